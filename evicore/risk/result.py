"""What the risk functions return, and the way there from a user's array."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.api import Rng, seeds
from evicore.inference.options import Engine, Fit, Method, Options, Rho
from evicore.results import Interval
from evicore.risk import arguments
from evicore.risk.measures import Basis
from evicore.risk.model import fit_tail
from evicore.risk.pricing import Pricer, Request
from evicore.risk.years.stability import Dated, time_flags
from evicore.tail.sample import prepare


@dataclass(frozen=True, slots=True)
class RiskMeasure:
    """A risk measure with its confidence interval, and the experience to check it against.

    Attributes:
        estimate: the measure, in the units of the claims; `inf` for a mean that does not exist.
        lower, upper: the ends of its interval.
        basis: `empirical` if only the claims below the threshold enter, otherwise `tail_model`.
        level: the confidence level.
        method: the method of the interval for γ.
        k: the number of exceedances.
        threshold: the amount above which the fitted tail is used.
        flags: doubts about the tail or the measure; `evicore.FLAGS` explains each.
        tail: the interval for γ that the measure rests on.
        gamma: the γ behind the estimate. Under `rptb` it is Hill's, not `tail.gamma`.
        observed: the same measure of the claims themselves: a layer's burning cost, or the
            empirical value. None where they are too few, or lack the dates, to give it.
        observed_count: how many claims passed the attachment, or the level that was estimated.
        expected_count: how many the model expects to have done so.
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
    tail: Interval
    gamma: float
    observed: float | None
    observed_count: int
    expected_count: float


class Fitting(NamedTuple):
    """The arguments that every risk function takes."""

    k: int | None
    max_loss: float | None
    method: Method
    level: float
    engine: Engine
    draws: int
    rng: Rng
    censored: ArrayLike | None
    c1: float
    rho: Rho
    fit: Fit


class Timing(NamedTuple):
    """The arguments that a figure per year takes."""

    years: float | None = None
    dates: ArrayLike | None = None
    exposure: Mapping[int, float] | None = None
    next_exposure: float | None = None


def risk_measure(y: ArrayLike, request: Request, fitting: Fitting, timing: Timing) -> RiskMeasure:
    k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit = fitting
    years, dates, exposure, next_exposure = timing
    if exposure is not None and (dates is None or years is None):
        raise AnalysisError("exposure scales a figure per year: give dates and years with it")
    if next_exposure is not None and exposure is None:
        raise AnalysisError("next_exposure is compared with the past years': give exposure too")
    options = Options(method, (level,), engine, draws, c1, rho, fit)
    sample = prepare(y, censored)
    max_loss = arguments.maximum_loss(max_loss, y)
    history = None
    if dates is not None:
        history = arguments.history_of(y, censored, dates, exposure, next_exposure, years)

    tail, model = fit_tail(sample, k, options, seeds(rng, 1)[0])
    doubts = (*tail.flags, *(time_flags([Dated(sample, tail.k, history)])[0] if history else ()))
    price = Pricer(model, years, history, max_loss, doubts).price(request)
    return RiskMeasure(
        **price._asdict(),
        level=tail.level,
        method=tail.method,
        k=tail.k,
        threshold=tail.threshold,
        tail=tail,
    )
