"""The arguments of the risk functions: their checks, and the help that they share."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.options import require_between
from evicore.risk.years.history import History, Span, year_fractions
from evicore.risk.years.outlook import CountLaw, Trend
from evicore.tail.sample import Floats, require_same_labels

_Function = TypeVar("_Function", bound=Callable[..., object])

_HELP = {
    "{y}": "y: every amount of the series, zeros and negatives too, or the result of `develop`.",
    "{time}": """\
dates: each claim's date, or its year as a whole number. With them the result is flagged
            where the years are not alike; see `evicore.yearly_experience`.
        exposure: a whole year's premium, policies or sums insured, for each calendar year
            covered, with claims or not. The claim rate is scaled by `next_exposure` over their
            mean. Where `years` is longer than the dates span, it runs from the first year listed.
        next_exposure: the exposure to price for. By default that of the year after those
            covered if `exposure` has it, and otherwise the last year's.
        counts: the law of a year's number of claims where there are `dates`: `negative_binomial`,
            which lets the years vary as much as they have, or `poisson`.
        trend: "fit", or a yearly rate such as 0.03, projects the rate of large claims to the
            calendar year after the last. It needs `dates` that cover five years.""",
    "{fitting}": """\
k: how many exceedances to use, exactly. By default it is chosen from the data.
        max_loss: the largest possible claim. The tail is truncated there, so every mean is finite.
        method: the method of the interval for γ, as in `evicore.interval`.
        level: the confidence level.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate.
        draws: the number of Monte Carlo samples.
        rng: a seed or a generator for Monte Carlo; fresh entropy by default.
        censored: true for each amount that was capped. The measure is of the loss before the cap.
        policy_limits: each claim's limit, with `inf` for none, or one limit for all. Claims at
            their limit count as capped, and the measure is of what is paid after the limits.
            With developed claims, which know their limits, pass True.
        prior: what is known of γ from elsewhere, under `robust`; see `evicore.group_priors`.
        c1: sets the rate of the noise, b = c1·k^−0.51.
        rho: the second-order index, or "estimate".
        fit: how the RGPD is fitted, `linear` or `ml`.

    Returns:
        A `RiskMeasure`: the `estimate`, its interval from `lower` to `upper`, and beside them
        `observed`, what the claims themselves give.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.""",
}
_FIRST_YEAR, _LAST_YEAR = 1000, 9999
# A higher reinstatement rate was meant as a percentage.
MOST_REINSTATEMENT_RATE = 10


def with_shared_help(function: _Function) -> _Function:
    for mark, text in _HELP.items():
        function.__doc__ = (function.__doc__ or "").replace(mark, text)
    return function


# Each check returns a float: two of numpy's 32-bit amounts would wrap round when added.
def positive(name: str, value: float, hint: str) -> float:
    require_between(name, value, 0, math.inf, hint)
    return float(value)


def not_negative(name: str, value: float) -> float:
    return 0.0 if value == 0 else positive(name, value, "0 is allowed too")


def probability(name: str, value: float) -> float:
    hint = "0.999 is the 99.9% quantile"
    if positive(name, value, hint) >= 1:
        raise AnalysisError(f"{name} must be below 1, not {value}: {hint}")
    return float(value)


def years_covered(years: float) -> float:
    return positive("years", years, "it is the time that the claims cover")


def layer_width(limit: float | None) -> float | None:
    if limit is None or limit == math.inf:
        return None
    return positive("limit", limit, "it is the layer's width; None is unlimited")


def reinstatement_count(reinstatements: int | None, width: float | None) -> int | None:
    if reinstatements is None:
        return None
    whole = isinstance(reinstatements, Integral) and not isinstance(reinstatements, bool)
    if not whole or reinstatements < 0:
        raise AnalysisError(
            f"reinstatements must be a whole number from 0, not {reinstatements!r}: None is any "
            "number of them"
        )
    if width is None:
        raise AnalysisError(
            "an unlimited layer has nothing to reinstate: give a limit, or no reinstatements"
        )
    return int(reinstatements)


def reinstatement_share(rate: float | None, reinstatements: int | None) -> float | None:
    if rate is None:
        return None
    if not reinstatements:
        raise AnalysisError(
            "reinstatement_rate prices the reinstatements, and there are none: give 1 or more "
            "reinstatements, or no rate"
        )
    if (rate := not_negative("reinstatement_rate", rate)) > MOST_REINSTATEMENT_RATE:
        raise AnalysisError(f"reinstatement_rate is a fraction, not {rate:g}: write 100% as 1")
    return rate


def count_law(counts: CountLaw) -> CountLaw:
    if counts not in get_args(CountLaw):
        raise AnalysisError(f"counts must be 'negative_binomial' or 'poisson', not {counts!r}")
    return counts


def yearly_trend(trend: Trend) -> Trend:
    if trend is None or (isinstance(trend, str) and trend == "fit"):
        return trend
    if isinstance(trend, bool) or not isinstance(trend, Real) or not -1 < trend < 1:
        raise AnalysisError(
            f"trend must be 'fit' or a yearly rate from -1 to 1, not {trend!r}: write 3% as 0.03"
        )
    return float(trend) or None


def limits_for(y: ArrayLike, policy_limits: ArrayLike) -> Floats:
    """One limit for each amount."""
    demand = "policy_limits must be each claim's limit, or one for all, with inf for no limit"
    try:
        if np.asarray(policy_limits).dtype == np.bool_:
            raise TypeError
        limits = np.ma.filled(np.asanyarray(policy_limits, dtype=np.float64), np.nan)
    except (TypeError, ValueError):
        raise AnalysisError(demand) from None
    if limits.ndim and limits.shape != np.shape(y):
        raise AnalysisError(
            f"policy_limits has shape {limits.shape} but the amounts have {np.shape(y)}: {demand}"
        )
    require_same_labels(y, policy_limits, "policy_limits")
    if unusable := np.count_nonzero(~(limits > 0)):
        raise AnalysisError(f"{unusable:,} of the limits are missing or not positive: {demand}")
    return np.broadcast_to(limits, np.shape(y))


def maximum_loss(max_loss: float | None, y: ArrayLike) -> float | None:
    if max_loss is None or max_loss == math.inf:
        return None
    most = positive("max_loss", max_loss, "it is the largest possible claim")
    amounts = np.asarray(y, dtype=np.float64)
    if above := np.count_nonzero(amounts > most):
        raise AnalysisError(
            f"the claim of {amounts.max():,.15g} at position {amounts.argmax()} is above max_loss, "
            f"{most:,.15g} ({above:,} in all): raise max_loss, or correct the claim"
        )
    return most


def history_of(
    y: ArrayLike,
    censored: ArrayLike | None,
    dates: ArrayLike,
    exposure: Mapping[int, float] | None,
    next_exposure: float | None,
    covered: float | None = None,
) -> History:
    """For amounts and marks that `prepare` has accepted. `covered` is the time stated, in years."""
    if np.shape(dates) != np.shape(y):
        raise AnalysisError(
            f"dates has shape {np.shape(dates)} but the amounts have {np.shape(y)}: give one each"
        )
    require_same_labels(y, dates, "dates")
    starts, end = times(dates)
    marks = np.zeros(len(starts)) if censored is None else np.asarray(censored, dtype=np.bool_)
    years = starts[np.lexsort((marks, np.asarray(y, dtype=np.float64)))[::-1]].astype(np.int16)
    span = Span(float(starts.min()), end)
    if exposure is not None:
        if next_exposure is not None:
            next_exposure = positive("next_exposure", next_exposure, "it is the one to price for")
        exposed = by_year(exposure)
        if covered and exposed:
            span = _stated_span(span, covered, min(exposed))
        span = span.exposed(exposed, next_exposure, Counter(years.tolist()))
    return History(span, years)


def _stated_span(dated: Span, covered: float, first_listed: int) -> Span:
    """Years without a claim count at their own exposure, so their place in the calendar matters."""
    if first_listed <= dated.start and dated.end <= first_listed + covered <= _LAST_YEAR:
        return Span(first_listed, first_listed + covered)
    if abs(covered - (length := dated.end - dated.start)) > 1:
        raise AnalysisError(
            f"years is {covered:g} but the dates span {length:.3g}: give the time that the claims "
            "cover, and start exposure at the first of those years"
        )
    return dated


def times(dates: ArrayLike) -> tuple[np.ndarray, float]:
    """The start of each claim's day or year, and the end of the last one."""
    given = np.asarray(dates)
    try:
        if given.dtype.kind in "iuf":
            starts = given.astype(np.float64)
            end, usable = starts.max() + 1, (starts == starts.round()).all()
        else:
            # "2020" and "2020-03" keep their own unit, and so cover a year or a month.
            times = given.astype("datetime64")
            if np.datetime_data(times.dtype)[0] not in ("Y", "M"):
                times = times.astype("datetime64[D]")
            starts = year_fractions(times.astype("datetime64[D]"))
            end = year_fractions((times.max(keepdims=True) + 1).astype("datetime64[D]"))[0]
            usable = not np.isnat(times).any()
    except (TypeError, ValueError):
        usable = False
    if not usable or not _FIRST_YEAR <= starts.min() < end <= _LAST_YEAR + 1:
        raise AnalysisError(
            "dates must all be dates, such as '2024-12-31', or all years, such as 2024, with none "
            "missing"
        )
    return starts, float(end)


def by_year(exposure: Mapping[int, float]) -> dict[int, float]:
    if not hasattr(exposure, "items") or not all(
        isinstance(y, Integral) for y, _ in exposure.items()
    ):
        raise AnalysisError("exposure must map each year to its exposure, as {2023: 95, 2024: 100}")
    return {int(year): not_negative(f"the exposure of {year}", e) for year, e in exposure.items()}
