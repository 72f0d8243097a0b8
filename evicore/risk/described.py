"""All that is known of one series, checked. Every fit starts from this."""

from typing import NamedTuple

from evicore.inference.analysis import Fixed
from evicore.risk.limits import Limits
from evicore.risk.years.counts import CountLaw, Trend
from evicore.risk.years.history import History
from evicore.tail.sample import Sample


class Described(NamedTuple):
    sample: Sample
    fixed: Fixed = None
    # The time that its claims cover, and where dates gave that: from what to what, in words.
    years: float | None = None
    years_source: str | None = None
    history: History | None = None
    counts: CountLaw = "negative_binomial"
    trend: Trend = "auto"
    # With them, prices are after the policy limits.
    limits: Limits | None = None
    max_loss: float | None = None
    # The amount below which claims are not reported.
    floor: float | None = None
