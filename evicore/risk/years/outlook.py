"""Next year's number of claims, from the yearly counts of those that a price rests on.

Year t's count is Poisson around exposureₜ·exp(a + b·t) times a gamma year factor, whose coefficient
of variation is v: a negative binomial. Priors: a is flat, v is 0 or else half-normal, and b is 0,
stated, or normal. v is tabulated on a grid, and at each v Laplace's method integrates a and b out.
"""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from evicore.errors import AnalysisError
from evicore.risk.years.history import Span
from evicore.tail.draws import even_scores
from evicore.tail.sample import Floats, Ints

CountLaw = Literal["negative_binomial", "poisson"]
Trend = Literal["fit"] | float | None

FEWEST_TREND_YEARS = 5
# Fewer years than this cannot show that years vary.
FEWEST_VARYING_YEARS = 2
# Dates seldom reach the very ends of the years that they cover.
_SLACK = 0.5
_TREND_SD, _VARIATION_SCALE = 0.06, 0.4
_MOST_STEPS = 30
# The draws give v = 0 this share of the estimate's odds. At even odds, ten years that look alike
# by chance rule out a variation that is really there, and intervals for a bad year cover 0.89.
_ALIKE_IN_DRAWS = 0.2

_V = np.geomspace(0.002, 3, 48)
# The first stands for v = 0, which has half of the prior.
_VARIANCES = np.append(1e-9, _V**2)
_half_normal = _V * np.exp(-0.5 * (_V / _VARIATION_SCALE) ** 2)
_LOG_PRIOR = np.log(np.append(1, _half_normal / _half_normal.sum()))


class Outlook(NamedTuple):
    """What a figure per year needs. Element 0 of each array is central, and the rest are draws."""

    # How many years like the next one the claims amount to.
    years: Floats
    # The variance of the year factor, v². None where counts are Poisson. The central one also
    # holds the doubt that varying years and a fitted trend leave about next year's level.
    variance: Floats | None = None
    # The years, with any trend folded into their exposure.
    span: Span | None = None
    # The yearly rate of the trend, and its standard error on the log scale if it was fitted.
    trend: float | None = None
    trend_error: float = 0.0


class _Posterior(NamedTuple):
    """At each v: its chance, and the mean and variance of b."""

    variances: Floats
    chances: Floats
    slope: Floats
    slope_variance: Floats


def covers(span: Span, years: int) -> bool:
    return float(span.shares[span.earned > 0].sum()) > years - _SLACK


def require_years_for_trend(span: Span | None) -> None:
    if span is None:
        raise AnalysisError(
            "a trend needs the claims' dates: give them, or remove `trend`", "no_trend"
        )
    if not covers(span, FEWEST_TREND_YEARS):
        raise AnalysisError(
            f"a trend needs {FEWEST_TREND_YEARS} years of claims, and these cover "
            f"{span.shares[span.earned > 0].sum():.2g}: add earlier years, or remove `trend`",
            "no_trend",
        )


def outlook(
    span: Span, counts: Ints, years: float, law: CountLaw, trend: Trend, size: int, skip: int = 0
) -> Outlook:
    """From the `counts` in each year of `span`, with `size` draws. The claims cover `years`.

    The last `skip` years are left out of the fit of b and v.
    """
    varying = law == "negative_binomial" and covers(span, FEWEST_VARYING_YEARS)
    fitted = trend == "fit"
    if trend and trend != "fit":
        span = span.trended(math.log1p(trend))
    rate = None if trend == "fit" else trend or None
    if not varying and not fitted:
        return Outlook(np.full(size + 1, years / span.growth), None, span, rate)

    (used,) = span.earned.nonzero()
    used = used[: len(used) - skip]
    found = _posterior(counts[used], span.earned[used], span.lags[used], varying, fitted)
    slope, error = float(found.chances @ found.slope), 0.0
    if fitted:
        span, rate = span.trended(slope), math.expm1(slope)
        error = math.sqrt(found.chances @ (found.slope_variance + (found.slope - slope) ** 2))

    # The tail's draws already carry the error of a Poisson count. This is what comes on top.
    weights = span.earned / span.earned.sum()
    ahead = -float(weights @ span.lags)
    chances, scores = _lattice(size)
    below = np.append(_ALIKE_IN_DRAWS * found.chances[0], found.chances[1:]).cumsum()
    place = below.searchsorted(chances * below[-1])
    spread = np.sqrt(found.variances * (weights @ weights) + ahead**2 * found.slope_variance)
    logs = ahead * (found.slope - slope)[place] + spread[place] * scores
    drawn = years / span.growth * np.exp(-np.append(0, logs))
    # The estimate has one level, so the doubt about that level joins next year's own variation.
    doubt = found.chances @ (spread**2 + (ahead * (found.slope - slope)) ** 2)
    central = (1 + found.chances @ found.variances) * (1 + doubt) - 1
    variance = np.append(central, found.variances[place])
    return Outlook(drawn, variance if varying else None, span, rate, error)


def count_band(rates: Floats, variance: Floats | None, level: float) -> tuple[int, int]:
    """The range of next year's number of claims, from each draw's mean number and year factor.

    The mixture over the draws is taken as the negative binomial with its mean and variance.
    """
    rates, factors = rates[1:], 1 if variance is None else 1 + variance[1:]
    if not 1e-9 < (mean := float(rates.mean())) < math.inf:
        return 0, 0
    shape = 1 / max(float((rates**2 * factors).mean()) / mean**2 - 1, 1e-6)
    ends, chance = np.array([1 - level, 1 + level]) / 2, shape / (shape + mean)
    counts = np.ceil(special.nbdtrik(ends, shape, chance))
    low, high = np.where(ends <= chance**shape, 0, counts).tolist()
    return int(low), int(high)


def _posterior(
    counts: Ints, earned: Floats, lags: Floats, varying: bool, fitted: bool
) -> _Posterior:
    variances = _VARIANCES if varying else _VARIANCES[:1]
    log_prior, v2 = _LOG_PRIOR[: len(variances)], variances[:, None]
    slope, slope_variance = np.zeros((2, len(variances)))
    if not counts.any():
        chances = np.exp(log_prior) / np.exp(log_prior).sum()
        return _Posterior(variances, chances, slope, slope_variance + fitted * _TREND_SD**2)

    means = np.tile(earned * counts.sum() / earned.sum(), (len(variances), 1))
    for _ in range(_MOST_STEPS):  # Newton's, on a concave function
        damping = 1 + v2 * means
        residuals, weights = (counts - means) / damping, means * (1 + v2 * counts) / damping**2
        information = weights.sum(axis=1)
        step = (residuals.sum(axis=1) / information)[:, None]
        turn = np.zeros(len(variances))
        if fitted:
            time = lags - (weights @ lags / information)[:, None]
            slope_variance = 1 / ((weights * time**2).sum(axis=1) + _TREND_SD**-2)
            turn = ((residuals * time).sum(axis=1) - slope / _TREND_SD**2) * slope_variance
            step = step + turn[:, None] * time
        longest = np.abs(step).max(axis=1)
        if longest.max() < 1e-4:
            break
        shortened = 1 / np.maximum(longest, 1)
        means, slope = means * np.exp(step * shortened[:, None]), slope + turn * shortened

    shape = 1 / v2
    by_year = (
        special.xlogy(counts, v2 * means)
        - (counts + shape) * np.log1p(v2 * means)
        # log Γ(count + shape) / Γ(shape), up to a term of the count alone.
        - np.where(counts > 0, special.betaln(np.maximum(counts, 1), shape), 0)
    )
    evidence = log_prior + by_year.sum(axis=1) - 0.5 * np.log(information)
    if fitted:
        evidence += 0.5 * (np.log(slope_variance) - (slope / _TREND_SD) ** 2)
    chances = np.exp(evidence - evidence.max())
    return _Posterior(variances, chances / chances.sum(), slope, slope_variance)


@lru_cache(maxsize=4)
def _lattice(size: int) -> tuple[Floats, Floats]:
    """Even chances and normal scores, nearly independent of the rows of the tail's lattice."""
    first, second = (
        ((np.arange(size) + 0.5) * math.sqrt(root) % 1).argsort().argsort() for root in (11, 19)
    )
    return (first + 0.5) / size, even_scores(size)[second]
