"""What the risk functions return, and the way there from a user's array."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evicore.development.developed import Developed
from evicore.errors import AnalysisError
from evicore.inference.api import Amounts, Rng, seeds
from evicore.inference.options import Engine, Fit, Method, Options, Rho
from evicore.results import Interval
from evicore.risk import arguments
from evicore.risk.limits import Limits, reaches
from evicore.risk.measures import Basis
from evicore.risk.model import fit_tail
from evicore.risk.pricing import Pricer
from evicore.risk.request import PER_YEAR, Assumptions, Request
from evicore.risk.years.history import History
from evicore.risk.years.outlook import CountLaw, Trend
from evicore.risk.years.stability import Dated, findings
from evicore.tail.prior import Prior
from evicore.tail.sample import Sample, marks_for, prepare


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
        estimate_mean: the measure's mean over the uncertainty of the model, which is what a book
            of such risks costs on average. None where it is infinite.
        premium, premium_lower, premium_upper: the upfront premium and its interval, for a layer
            with a `reinstatement_rate`.
        year_variation: how far next year's level of claims may be from its mean, as a coefficient
            of variation. None where the count is Poisson.
        trend: the yearly rate by which the number of claims was projected, if any.
        estimate_with_trend: what the estimate would be under `trend="fit"`, if it is flagged for
            its years.
        notes: what was assumed of the years, and the direction and size of any change in them.
        next_count_low, next_count_high: for a layer per year, the range that next year's number of
            claims past the attachment stays in with probability `level`.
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
    estimate_mean: float | None = None
    premium: float | None = None
    premium_lower: float | None = None
    premium_upper: float | None = None
    year_variation: float | None = None
    trend: float | None = None
    estimate_with_trend: float | None = None
    notes: tuple[str, ...] = ()
    next_count_low: int | None = None
    next_count_high: int | None = None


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
    policy_limits: ArrayLike | None
    prior: Prior | None


class Timing(NamedTuple):
    """The arguments that a figure per year takes."""

    years: float | None = None
    dates: ArrayLike | None = None
    exposure: Mapping[int, float] | None = None
    next_exposure: float | None = None
    counts: CountLaw = "negative_binomial"
    trend: Trend = None


class _Claims(NamedTuple):
    sample: Sample
    history: History | None
    limits: Limits | None
    max_loss: float | None


def risk_measure(y: Amounts, request: Request, fitting: Fitting, timing: Timing) -> RiskMeasure:
    k, _, method, level, engine, draws, rng, _, c1, rho, fit, _, prior = fitting
    years, _, _, _, counts, trend = timing
    assumptions = Assumptions(arguments.count_law(counts), arguments.yearly_trend(trend))
    if assumptions.trend and request.measure not in PER_YEAR:
        raise AnalysisError("trend projects a figure per year: give dates and years with it")
    options = Options(method, (level,), engine, draws, c1, rho, fit)
    options.checked(prior)
    claims = _developed if isinstance(y, Developed) else _reported
    sample, history, limits, max_loss = claims(y, fitting, timing)  # type: ignore[arg-type]
    assumptions = assumptions._replace(limits=limits)

    tail, model = fit_tail(sample, k, options, seeds(rng, 1)[0])
    of_time = findings([Dated(sample, tail.k, history)])[0].flags if history else ()
    doubts = *tail.flags, *of_time
    price = Pricer(model, years, history, max_loss, doubts, assumptions).price(request)
    return RiskMeasure(
        **price._asdict(),
        level=tail.level,
        method=tail.method,
        k=tail.k,
        threshold=tail.threshold,
        tail=tail,
    )


def _reported(y: ArrayLike, fitting: Fitting, timing: Timing) -> _Claims:
    years, dates, exposure, next_exposure, _, _ = timing
    if exposure is not None and (dates is None or years is None):
        raise AnalysisError("exposure scales a figure per year: give dates and years with it")
    if next_exposure is not None and exposure is None:
        raise AnalysisError("next_exposure is compared with the past years': give exposure too")
    censored, mix, history = fitting.censored, None, None
    sample = prepare(y, censored, fitting.prior)
    if fitting.policy_limits is not None:
        amounts = np.asarray(y, dtype=np.float64)
        limits = arguments.limits_for(y, fitting.policy_limits)
        marked = censored is not None and marks_for(y, censored, "censored")
        censored = reaches(amounts, limits) | marked
        sample, mix = prepare(y, censored, fitting.prior), Limits.of(amounts, limits)
    max_loss = arguments.maximum_loss(fitting.max_loss, y)
    if dates is not None:
        history = arguments.history_of(y, censored, dates, exposure, next_exposure, years)
    return _Claims(sample, history, mix, max_loss)


def _developed(y: Developed, fitting: Fitting, timing: Timing) -> _Claims:
    own = timing.dates, timing.exposure, timing.next_exposure, fitting.censored
    if any(one is not None for one in own) or not isinstance(fitting.policy_limits, bool | None):
        raise AnalysisError(
            "developed claims bring their own dates, exposure and limits: give those to `develop`, "
            "and pass policy_limits=True here for a price after the limits"
        )
    max_loss = arguments.maximum_loss(fitting.max_loss, [y.largest_reported])
    y = y.at_most(max_loss) if max_loss else y
    if fitting.policy_limits and y.middle.censored is None:
        raise AnalysisError("these claims have no limits: give `policy_limits` to `develop`")
    mix = Limits.of(y.middle.amounts, y.middle.limits) if fitting.policy_limits else None
    return _Claims(y.sample(fitting.prior), y.history, mix, max_loss)
