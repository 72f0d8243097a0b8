"""From the likelihoods of a group's series to the prior of each.

The series' η are Student's t around a centre μ, with scale τ. μ is flat and τ is half-Cauchy, both
on a grid. A series' prior is the law of one more η, given the other series only.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.inference.methods.robust import MODEL_WEIGHTS
from evicore.tail.prior import EDGES, GPD, ONE_SIGMA, T_SPREAD, Prior, t_cdf
from evicore.tail.sample import Floats

_MU = np.linspace(-0.7, 1.2, 191)
_TAU = np.geomspace(0.006, 0.8, 20)
_TAU_PRIOR_SCALE = 0.2
# Series are never quite alike, and they share a bias that more of them do not remove.
_LEAST_TAU = 0.05
# In log density. Under long tails, no one series can make up such a gap.
_NEGLIGIBLE = 45.0
_SERIES_AT_ONCE = 128
# In small series a score's variance is 1 to 1.3. Taken as exactly 1, a large group would show that.
_VARIANCE, _VARIANCE_FREEDOM = 1.1, 100
# The likelihood of a series that says nothing: the same in every cell.
_SILENT = np.zeros((len(MODEL_WEIGHTS), len(EDGES)))


class GroupFit(NamedTuple):
    """`priors` go with the likelihoods. The rest describes the whole group, on the scale of γ."""

    priors: list[Prior]
    centre: float
    spread: float
    # The p-value of one γ for all the series.
    p_same: float


def fit_group(likelihoods: Sequence[Floats | None]) -> GroupFit:
    """Needs two series with a likelihood. One that has none takes the prior of them all."""
    fitted = {i: one for i, one in enumerate(likelihoods) if one is not None}
    # One order for the arithmetic, so that the order of the series changes no last digit.
    order = sorted(fitted, key=lambda i: fitted[i].tobytes())
    scores = np.array([*(fitted[i] for i in order), _SILENT])
    cells, centre, tau = np.empty((*scores.shape[:2], len(EDGES) - 1)), 0.0, 0.0
    for model, weight in enumerate(MODEL_WEIGHTS):
        masses = np.diff(special.ndtr(scores[:, model])).clip(0) + 1e-12
        cells[:, model], posterior = _from_the_others(masses)
        centre += weight * float(posterior.sum(axis=1) @ _MU)
        tau += weight * float(np.interp(0.5, posterior.sum(axis=0).cumsum(), _TAU))
    own, of_all = dict(zip(order, map(_described, cells), strict=False)), _described(cells[-1])
    priors = [own.get(i, of_all) for i in range(len(likelihoods))]
    spread = T_SPREAD * tau * math.exp(centre)
    return GroupFit(priors, math.expm1(centre), spread, _p_same(scores[:-1, GPD]))


def _from_the_others(masses: Floats) -> tuple[Floats, Floats]:
    """Each series' prior, and the posterior of (μ, τ) given all the series."""
    fitting, predicting, total = _kernels()
    for rows in _blocks(len(masses)):
        chances = masses[rows] @ fitting.T
        # No chance is below 1e-15, so one logarithm can serve sixteen series.
        for start in range(0, len(chances), 16):
            total = total + np.log(chances[start : start + 16].prod(axis=0))
    total -= total.max()
    live = total > -_NEGLIGIBLE
    posterior, fitting, predicting = np.exp(total), fitting[live], predicting[live]
    priors = np.empty_like(masses)
    for rows in _blocks(len(masses)):
        priors[rows] = (posterior[live] / (masses[rows] @ fitting.T)) @ predicting
    priors /= priors.sum(axis=1, keepdims=True)
    return priors, (posterior / posterior.sum()).reshape(len(_MU), len(_TAU))


def _blocks(count: int) -> Iterator[slice]:
    return (slice(start, start + _SERIES_AT_ONCE) for start in range(0, count, _SERIES_AT_ONCE))


@cache
def _kernels() -> tuple[Floats, Floats, Floats]:
    """At each (μ, τ): the chance of each cell, the same with τ widened, and the log prior."""

    def cells(scales: Floats) -> Floats:
        chances = np.diff(t_cdf((EDGES - _MU[:, None, None]) / scales[:, None]))
        return chances.reshape(-1, len(EDGES) - 1).clip(1e-15)

    weights = _TAU / (1 + (_TAU / _TAU_PRIOR_SCALE) ** 2)
    weights[0] *= 0.5 + 1 / math.log(_TAU[1] / _TAU[0])  # it stands for every τ down to 0
    return cells(_TAU), cells(np.hypot(_TAU, _LEAST_TAU)), np.tile(np.log(weights), len(_MU))


def _described(cells: Floats) -> Prior:
    mixed = (MODEL_WEIGHTS @ cells).cumsum()
    low, median, high = np.expm1(np.interp(ONE_SIGMA, mixed, EDGES[1:])).tolist()
    return Prior(median, (high - low) / 2, cells=cells)


def _p_same(scores: Floats) -> float:
    """At the true γ each series' score is near standard normal: test their least sum of squares.

    It takes the free scale alone: Pareto fits differ by their biases even where γ is the same.
    """
    squares = (scores * scores).sum(axis=0)
    best = int(np.clip(squares.argmin(), 1, len(squares) - 2))
    before, least, after = squares[best - 1 : best + 2].tolist()
    if least < min(before, after):
        least -= (after - before) ** 2 / (8 * (before + after - 2 * least))
    freedom = len(scores) - 1
    return float(special.fdtrc(freedom, _VARIANCE_FREEDOM, max(least, 0) / freedom / _VARIANCE))
