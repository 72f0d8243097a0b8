"""What is asked for, on which assumptions, and what comes back."""

import math
from typing import Literal, NamedTuple

from evicore.risk.annual.loss import Terms
from evicore.risk.limits import Limits
from evicore.risk.measures import Basis
from evicore.risk.years.outlook import CountLaw, Trend

MeasureName = Literal[
    "quantile",
    "expected_shortfall",
    "return_level",
    "layer_per_claim",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
]
PER_YEAR: tuple[MeasureName, ...] = (
    "return_level",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
)


class Request(NamedTuple):
    """A measure with its arguments, named as the columns of `risk_measures` are."""

    measure: MeasureName
    probability: float | None = None
    return_period: float | None = None
    attachment: float | None = None
    layer_limit: float | None = None
    reinstatements: int | None = None
    aggregate_deductible: float | None = None
    reinstatement_rate: float | None = None

    @property
    def terms(self) -> Terms:
        width = self.layer_limit or math.inf
        cover = math.inf if self.reinstatements is None else (self.reinstatements + 1) * width
        return Terms(self.attachment or 0.0, width, self.aggregate_deductible or 0.0, cover)


class Assumptions(NamedTuple):
    """What holds for every price of a series."""

    counts: CountLaw = "negative_binomial"
    trend: Trend = None
    # With them, prices are after the policy limits.
    limits: Limits | None = None


class Price(NamedTuple):
    """The fields of `RiskMeasure` that depend on the request."""

    estimate: float
    lower: float
    upper: float
    basis: Basis
    gamma: float
    observed: float | None
    observed_count: int
    expected_count: float
    flags: tuple[str, ...]
    estimate_mean: float | None
    premium: float | None = None
    premium_lower: float | None = None
    premium_upper: float | None = None
    year_variation: float | None = None
    trend: float | None = None
    estimate_with_trend: float | None = None
    next_count_low: int | None = None
    next_count_high: int | None = None
    notes: tuple[str, ...] = ()
