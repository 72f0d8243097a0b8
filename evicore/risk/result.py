"""What the risk functions return. `risk_measures` takes its columns from these fields."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.results import Interval
from evicore.risk.measures import Basis
from evicore.tail.draws import Statistic
from evicore.tail.sample import Floats


@dataclass(frozen=True, slots=True)
class RiskMeasure:
    """A risk measure with its confidence interval, and the experience to check it against.

    Attributes:
        estimate: the figure to quote, in the units of the claims; `inf` for a mean that does not
            exist.
        lower, upper: the ends of its interval.
        basis: `empirical` if only the claims below the threshold enter, otherwise `tail_model`.
        level: the confidence level.
        method: the method of the interval for γ.
        k: the number of exceedances.
        threshold: the amount above which the fitted tail is used.
        flags: doubts about the tail or the measure; `evicore.FLAGS` explains each.
        tail: the interval for γ of the same fit.
        gamma: the γ of that fit. Under `rptb` it is Hill's, on which the estimate rests.
        observed: the same measure of the claims themselves: a layer's burning cost, or the
            empirical value. None where they are too few, or lack the dates, to give it.
        observed_count: how many claims passed the attachment, or the level that was estimated.
        expected_count: how many the model expects to have done so.
        statistic: what the estimate is. Under `robust` it is `predictive`, from the mean of the
            plausible tails, or their `median` where that mean is infinite or rests on a few.
            The paper's methods give the `central` figure, of their fitted tail.
        estimate_mean: the measure's mean over the uncertainty of the model, or None where that is
            infinite. Under `robust` it is `estimate`, unless that is a median.
        premium, premium_lower, premium_upper: the upfront premium and its interval, for a layer
            with a `reinstatement_rate`.
        year_variation: how far next year's level of claims may be from its mean, as a coefficient
            of variation. None where the count is Poisson.
        trend: the yearly rate by which the number of claims was projected. None without dates.
        estimate_with_trend: what the estimate would be under `trend="fit"`, if it is flagged for
            its years.
        notes: what was assumed, and what raised a flag.
        next_count_low, next_count_high: for a layer per year, the range that next year's number of
            claims past the attachment stays in with probability `level`.
        after_limits: whether the measure is of what is paid after policy limits.
    """

    estimate: float
    lower: float
    upper: float
    basis: Basis
    level: float
    method: str
    k: int
    threshold: float
    flags: tuple[str, ...]
    tail: Interval = field(repr=False)
    gamma: float
    observed: float | None
    observed_count: int
    expected_count: float
    statistic: Statistic
    after_limits: bool
    notes: tuple[str, ...]
    estimate_mean: float | None = None
    premium: float | None = None
    premium_lower: float | None = None
    premium_upper: float | None = None
    year_variation: float | None = None
    trend: float | None = None
    estimate_with_trend: float | None = None
    next_count_low: int | None = None
    next_count_high: int | None = None


@dataclass(frozen=True, slots=True, eq=False)
class RiskMeasures:
    """One measure of many series. `result[i]` is the i-th series' `RiskMeasure`.

    Attributes:
        estimate, lower, upper: arrays, with NaN for a series that has no figure.
        status: `ok`, or the short name of why a series has none.
    """

    estimate: Floats
    lower: Floats
    upper: Floats
    status: np.ndarray
    _each: Sequence[RiskMeasure | AnalysisError] = field(repr=False)

    @classmethod
    def of(cls, each: Sequence[RiskMeasure | AnalysisError]) -> "RiskMeasures":
        estimate, lower, upper = (
            np.array([getattr(one, name, np.nan) for one in each])
            for name in ("estimate", "lower", "upper")
        )
        status = np.array([getattr(one, "status", Status.OK.value) for one in each], np.object_)
        return cls(estimate, lower, upper, status, each)

    def __len__(self) -> int:
        return len(self._each)

    def __getitem__(self, i: int) -> RiskMeasure:
        if isinstance(found := self._each[i], AnalysisError):
            raise found
        return found

    def __iter__(self) -> Iterator[RiskMeasure]:
        return (self[i] for i in range(len(self)))
