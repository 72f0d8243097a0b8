"""What a data set states for its prices."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import Text
from tasks.config.risk import DatasetRisk

_Year = Annotated[int, Field(ge=1000, le=9999)]
_ByYear = Annotated[dict[_Year, Annotated[float, Field(ge=0)]], Field(min_length=1)]


class Pricing(Section):
    """Each key holds for every series, or maps the names of series to their own values."""

    exposure_years: Positive | dict[Text, Positive] | None = None
    exposure: _ByYear | dict[Text, _ByYear] | None = None
    next_exposure: Positive | dict[Text, Positive] | None = None
    max_loss: Positive | dict[Text, Positive] | None = None
    risk: DatasetRisk | None = None

    @model_validator(mode="after")
    def _check_exposure(self) -> Self:
        if self.exposure and "date" not in self.model_fields_set:
            raise ValueError("`exposure` needs `date`, the column of loss dates or years")
        if self.next_exposure and not self.exposure:
            raise ValueError("`next_exposure` needs `exposure`, the past years' to compare it with")
        return self
