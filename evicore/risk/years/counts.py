"""Next year's number of large claims, from that of each past year. A row is a series.

Year t's count is Poisson around exposureₜ·exp(a + b·t) times a gamma year factor, whose coefficient
of variation is v: a negative binomial. Priors: a is flat, v is 0 or else half-normal, and b depends
on the `Trend`. v is tabulated on a grid, and at each v Laplace's method integrates a and b out.
"""

import math
from functools import lru_cache
from numbers import Real
from typing import Literal, NamedTuple, get_args

import numpy as np
from scipy import special

from evicore.errors import AnalysisError
from evicore.tail.sample import Bools, Floats, Ints

CountLaw = Literal["negative_binomial", "poisson"]
Trend = Literal["auto", "fit"] | float

# Under `fit` b is normal. A fall is as likely to be late reporting as a trend, so under `auto` b is
# 0, or else half-normal.
_FIT_SD, _RISE_SD = 0.06, 0.08
# The prior chance of a rise, and the same where all of a series' claims clearly rise.
_RISE_CHANCE, _SHARED_RISE_CHANCE = 0.25, 0.75
# A smaller one would be stated as +0.0% a year.
_LEAST_RISE = 0.0005
_VARIATION_SCALE = 0.4
_MOST_STEPS = 30
# The draws give v = 0 this share of the estimate's odds. At even odds, ten years that look alike
# by chance rule out a variation that is really there, and intervals for a bad year cover 0.89.
_ALIKE_IN_DRAWS = 0.2

_V = np.geomspace(0.01, 3, 32)
# The first stands for v = 0, which has half of the prior.
_VARIANCES = np.append(1e-9, _V**2)
_half_normal = _V * np.exp(-0.5 * (_V / _VARIATION_SCALE) ** 2)
_LOG_PRIOR = np.log(np.append(1, _half_normal / _half_normal.sum()))


def count_law(counts: CountLaw) -> CountLaw:
    if counts not in get_args(CountLaw):
        raise AnalysisError(f"counts must be 'negative_binomial' or 'poisson', not {counts!r}")
    return counts


def yearly_trend(trend: object) -> Trend:
    """None is the default, and False is how YAML reads `off`."""
    if trend is None or (isinstance(trend, str) and trend in ("auto", "fit")):
        return "fit" if trend == "fit" else "auto"
    if trend is True or not isinstance(trend, Real) or not -1 < float(trend) < 1:
        raise AnalysisError(
            "trend must be `auto`, `fit`, 0 for none, or a yearly rate between -1 and 1, not "
            f"{trend!r}: write 3% as 0.03"
        )
    return float(trend)


class Posterior(NamedTuple):
    """A mixture, with a column for each part: one v, and a normal law of b."""

    variances: Floats
    chances: Floats
    centre: Floats
    spread: Floats
    # The share of that normal law that is kept, from the top: under `auto`, what lies above 0.
    kept: Floats

    @property
    def slope(self) -> Floats:
        """The mean of b."""
        density = np.exp(-0.5 * special.ndtri(self.kept) ** 2) / math.sqrt(math.tau)
        mean: Floats = (self.chances * (self.centre + self.spread * density / self.kept)).sum(1)
        return mean

    @property
    def supported(self) -> Floats:
        """Under `auto`: the mean rise, weighted by how far the years have raised its chance.

        The mean of b would add 7% to small steady books, whose years hardly move the prior.
        """
        chance = (self.chances * (self.spread > 0)).sum(axis=1).clip(_RISE_CHANCE)
        rise: Floats = self.slope * (1 - _RISE_CHANCE / chance) / (1 - _RISE_CHANCE)
        return rise * (rise >= _LEAST_RISE)

    def draws(
        self, size: int, exposure: Floats, lags: Floats, doubt: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Next year's level over its mean, and v², central and then drawn; and the error of b.

        `doubt` is a further variance of the level's logarithm.
        """
        part, of_slope, scores = _lattice(size)
        odds = np.where(self.variances > _VARIANCES[0], 1, _ALIKE_IN_DRAWS) * self.chances
        parts = np.array([row.searchsorted(part * row[-1]) for row in odds.cumsum(axis=1)])
        slopes, spread, kept = (np.take_along_axis(x, parts, 1) for x in self[2:])
        sloped = spread > 0
        slopes[sloped] -= spread[sloped] * special.ndtri((of_slope * kept)[sloped])
        weights = exposure / exposure.sum(axis=1, keepdims=True)
        squares, ahead = (weights**2).sum(axis=1), -(weights * lags).sum(axis=1)
        variances, errors = self.variances[parts], slopes.std(axis=1)
        noise = np.sqrt((variances - _VARIANCES[0]) * squares[:, None] + doubt[:, None]) * scores
        levels = np.exp(ahead[:, None] * slopes + noise)
        levels = np.insert(levels / levels.mean(axis=1, keepdims=True), 0, 1, axis=1)
        # The estimate has one level, so the doubt about it joins next year's own variation.
        mean = (self.chances * self.variances).sum(axis=1)
        central = (1 + mean) * (1 + mean * squares + (ahead * errors) ** 2) - 1
        return levels, np.insert(variances, 0, central, axis=1), errors


def posterior(
    counts: Ints,
    earned: Floats,
    lags: Floats,
    varying: Bools,
    trend: Trend,
    sloped: Bools,
    all_rise: Bools | bool = False,
) -> Posterior:
    """Columns are years. v is 0 unless a series is `varying`, and b unless it is `sloped`."""
    variances = _VARIANCES if varying.any() else _VARIANCES[:1]
    prior = np.where(varying[:, None] | (variances == variances[0]), 0, -np.inf)
    # log Γ(count + shape) / Γ(shape), up to a term of the count alone.
    distinct, places = np.unique(counts, return_inverse=True)
    terms = special.betaln(np.maximum(distinct, 1)[:, None], 1 / variances)
    prior += _LOG_PRIOR[: len(variances)] - (terms * (distinct > 0)[:, None])[places.T].sum(axis=0)

    by_year = np.array([counts.T, earned.T, lags.T])[..., None]
    parts = [_laplace(by_year, variances, 0.0)]
    parts[0][0] += prior
    if sloped.any():
        parts.append(_laplace(by_year, variances, _RISE_SD if trend == "auto" else _FIT_SD))
        evidence, centre, spread, kept = parts[1]
        evidence += np.where(sloped[:, None], prior, -np.inf)
        if trend == "auto":
            kept[:] = special.ndtr(centre / spread).clip(1e-100)
            chance = np.where(all_rise, _SHARED_RISE_CHANCE, _RISE_CHANCE)[..., None]
            evidence += np.log(2 * kept) + special.logit(chance)
        else:
            parts[0][0, sloped] = -np.inf
    evidence, centre, spread, kept = np.concatenate(parts, axis=2)
    chances = special.softmax(evidence, axis=1)
    return Posterior(np.tile(variances, len(parts)), chances, centre, spread, kept)


def _laplace(by_year: Floats, v2: Floats, sd: float) -> Floats:
    """The log evidence, b's mode and its error, and 1. The axes are year, series and v."""
    counts, earned, lags = by_year
    means = earned * (counts.sum(axis=0) / earned.sum(axis=0)) * np.ones(len(v2))
    slope, variance, turn = np.zeros((3, *means.shape[1:]))
    lift = 1 + v2 * counts
    for _ in range(_MOST_STEPS):  # Newton's, on a concave function
        damping = 1 / (1 + v2 * means)
        residuals, weights = (counts - means) * damping, means * lift * damping**2
        information = weights.sum(axis=0)
        step = residuals.sum(axis=0, keepdims=True) / information
        if sd:
            time = lags - (weights * lags).sum(axis=0) / information
            variance = 1 / ((weights * time**2).sum(axis=0) + sd**-2)
            turn = ((residuals * time).sum(axis=0) - slope / sd**2) * variance
            step = step + turn * time
        longest = np.abs(step).max(axis=0)
        # Each stops by itself, so that no series depends on the others in its batch.
        if not (taken := (longest > 1e-3) / np.maximum(longest, 1)).any():
            break
        means, slope = means * np.exp(step * taken), slope + turn * taken
    logs = counts * np.log(v2 * means + 1e-300) - lift / v2 * np.log1p(v2 * means)
    evidence = logs.sum(axis=0) - 0.5 * np.log(information)
    if sd:
        evidence += 0.5 * (np.log(variance / sd**2) - (slope / sd) ** 2)
    return np.array([evidence, slope + turn, np.sqrt(variance), np.ones_like(slope)])


@lru_cache(maxsize=4)
def _lattice(size: int) -> tuple[Floats, Floats, Floats]:
    """Two rows of even chances and one of normal scores, nearly independent of the tail's draws."""
    first, second, third = (
        (((np.arange(size) + 0.5) * math.sqrt(root) % 1).argsort().argsort() + 0.5) / size
        for root in (11, 19, 23)
    )
    return first, second, special.ndtri(third)


def count_bands(rates: Floats, variances: Floats, level: float) -> list[list[int]]:
    """The range of next year's number of claims, from each draw's mean number and year factor.

    The mixture over the draws is taken as the negative binomial with its mean and variance.
    """
    rates, factors = rates[:, 1:], 1 + variances[:, 1:]
    mean = rates.mean(axis=1, keepdims=True)
    mean[~((mean > 1e-9) & (mean < math.inf))] = 1e-9
    shape = 1 / np.fmax(((rates / mean) ** 2 * factors).mean(axis=1, keepdims=True) - 1, 1e-6)
    ends, chance = np.array([1 - level, 1 + level]) / 2, shape / (shape + mean)
    counts = np.ceil(special.nbdtrik(ends, shape, chance))
    return np.where(ends > chance**shape, counts, 0).astype(np.int64).tolist()  # type: ignore[no-any-return]
