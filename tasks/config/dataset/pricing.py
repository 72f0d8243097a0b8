"""What a data set states for its prices."""

from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import Text


class Pricing(Section):
    exposure_years: Positive | dict[Text, Positive] | None = None
