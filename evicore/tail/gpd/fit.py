"""The maximum-likelihood fit. γ is kept from −1 up: below that the likelihood has no bound."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.gpd.draws import hazard
from evicore.tail.gpd.excesses import Curves, FreeExcesses
from evicore.tail.numerics import maximise
from evicore.tail.sample import Floats, Ints

# The ends are θ·max x = −1 + 10⁻¹² and 10⁷¹.
_GRID = np.linspace(-4, 5.8, 13)
# The fit is asymptotically normal only above −½, and the law of W² barely changes beyond 3.
_GAMMA_RANGE, _GAMMA_STEP = (-0.5, 3.0), 0.05
_POINTS = 64


class GpdFit(NamedTuple):
    """One fit for each series."""

    gamma: Floats
    scale: Floats
    log_likelihood: Floats


def fit_gpd(excesses: FreeExcesses) -> GpdFit:
    counts, largest = excesses.counts, excesses.largest
    best = maximise(lambda v: _held(excesses.curves(v), counts)[2], _GRID, len(counts))
    gamma, log_scale, height = (row[0] for row in _held(excesses.curves(best[None]), counts))
    return GpdFit(gamma, np.exp(log_scale) * largest, height - counts * np.log(largest))


def _held(curves: Curves, counts: Ints) -> tuple[Floats, Floats, Floats]:
    """The likeliest γ from −1 up, its log scale, and the log-likelihood of x / max x."""
    gamma, log_scale, uncapped_sum, _ = curves
    excess = np.maximum(-gamma, 1)
    log_scale = log_scale - np.log(excess)
    return gamma / excess, log_scale, -counts * (log_scale + excess) - uncapped_sum


def fit_p_values(excesses: FreeExcesses, fit: GpdFit) -> Floats:
    """The Cramér–von Mises test, allowing for the fit (Choulakian and Stephens 2001).

    NaN where claims are capped, as W² then has another law.
    """
    x = excesses.values
    survival = np.exp(-hazard(x / excesses.spread(fit.scale), excesses.spread(fit.gamma)))
    ranks = np.arange(0.5, len(x))
    if excesses.any_tied:  # they share the middle of their ranks, so rounding alone is no misfit
        firsts, runs = excesses.runs()
        ranks = (firsts + runs / 2).repeat(runs)
    ranks -= excesses.spread(excesses.starts.astype(np.float64))
    misfit = survival - ranks / excesses.spread(excesses.sizes.astype(np.float64))
    statistics = excesses.total(misfit * misfit) + 1 / (12 * excesses.sizes)
    steps = np.round(fit.gamma.clip(*_GAMMA_RANGE) / _GAMMA_STEP).astype(int)
    scores = np.empty(len(steps))
    for step in set(steps.tolist()):
        scores[steps == step] = np.interp(statistics[steps == step], *_scores(step))
    return np.where(excesses.counts < excesses.sizes, np.nan, special.ndtr(-scores))


@lru_cache
def _scores(step: int) -> tuple[Floats, Floats]:
    """Values of W², and the normal score of each by the saddlepoint approximation.

    In large samples W² is a weighted sum of χ² terms. The weights are the eigenvalues of the
    empirical process's covariance, less what the two fitted parameters absorb, and so depend on γ.
    """
    gamma = step * _GAMMA_STEP or 1e-5
    q = (np.arange(_POINTS) + 0.5) / _POINTS
    by_scale = -np.expm1(gamma * np.log(q)) / gamma
    slopes = q * np.array([(-np.log(q) - by_scale) / gamma, by_scale])
    errors = (1 + gamma) * np.array([[1 + gamma, -1], [-1, 2]])
    covariance = np.minimum.outer(q, q) - np.outer(q, q) - slopes.T @ errors @ slopes
    weights = np.linalg.eigvalsh(covariance / _POINTS).clip(0)
    tilt = (1 - np.geomspace(300, 0.01, 200)) / (2 * weights[-1])
    shrink = 1 - 2 * np.outer(tilt, weights)
    w2, variance = (weights / shrink).sum(axis=1), 2 * ((weights / shrink) ** 2).sum(axis=1)
    root = np.sign(tilt) * np.sqrt(2 * tilt * w2 + np.log(shrink).sum(axis=1))
    return w2, root + np.log(tilt * np.sqrt(variance) / root) / root
