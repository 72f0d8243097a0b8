"""The Cramér–von Mises test of a fitted GPD, allowing for the fit (Choulakian and Stephens 2001).

In large samples W² is a weighted sum of χ² terms. The weights are the eigenvalues of the empirical
process's covariance, less what the two fitted parameters absorb, and so depend on γ.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from evicore.tail.gpd.draws import hazard
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.fit import GpdFit
from evicore.tail.sample import Floats

# The fit is asymptotically normal only above −½, and the law barely changes beyond 3.
_GAMMA_RANGE, _GAMMA_STEP = (-0.5, 3.0), 0.05
_POINTS = 64


def fit_p_values(excesses: FreeExcesses, fit: GpdFit) -> Floats:
    """NaN where claims are capped, as W² then has another law."""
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
    """Values of W², and the normal score of each by the saddlepoint approximation."""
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
