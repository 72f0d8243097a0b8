"""The series' values of the GPD's η = log(1 + γ) scatter around one centre, with the scale τ.

The centre's prior is flat, and τ's is half-Cauchy on a grid.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.sample import Floats

_TAU = np.geomspace(0.006, 0.8, 20)[:, None]
_LOG_PRIOR = np.log(_TAU / (1 + (_TAU / 0.2) ** 2))
# Series are never quite alike, and they share a bias that more of them do not remove.
_LEAST_TAU = 0.05
# In small series a score's variance is 1 to 1.3. Taken as exactly 1, a large group would show that.
_VARIANCE, _VARIANCE_FREEDOM = 1.1, 100


class Scatter(NamedTuple):
    # Of one more η given the other series, for each series, and last given them all.
    centres: Floats
    scales: Floats
    # Given all the series: the median of τ, and the p-value of one γ for them all.
    tau: float
    p_same: float


def scatter_of(etas: Floats, errors: Floats) -> Scatter:
    """From each series' estimate and its standard error."""
    weights = 1 / (errors**2 + _TAU**2)
    terms = np.array([weights, weights * etas, weights * etas**2 - np.log(weights)])
    totals = terms.sum(axis=2, keepdims=True)
    weight, first, misfit = np.concatenate([totals - terms, totals], axis=2)
    means = first / weight
    supports = _LOG_PRIOR - (misfit - first * means + np.log(weight)) / 2
    chances = np.exp(supports - supports.max(axis=0))
    chances /= chances.sum(axis=0)
    centres = (chances * means).sum(axis=0)
    # The mean of the logs, as Student's t allows for the largest values of τ already.
    variances = 1 / weight + _TAU**2 + _LEAST_TAU**2 + (means - centres) ** 2
    scales = np.exp((chances * np.log(variances)).sum(axis=0) / 2)
    tau = float(np.interp(0.5, chances[:, -1].cumsum(), _TAU[:, 0]))
    return Scatter(centres, scales, tau, _p_same(etas, errors))


def _p_same(etas: Floats, errors: Floats) -> float:
    scores, freedom = (etas - np.average(etas, weights=errors**-2)) / errors, len(etas) - 1
    return float(special.fdtrc(freedom, _VARIANCE_FREEDOM, scores @ scores / freedom / _VARIANCE))
