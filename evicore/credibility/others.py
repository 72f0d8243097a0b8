"""What the other series of a group say of each one's tail: its curve, and its GPD's γ."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from evicore.tail.curve import process
from evicore.tail.curve.bins import Bins
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.prior import Evidence
from evicore.tail.sample import Floats

_TAUS = np.array([0.1, 0.2, 0.35, 0.6, 1.0])
_FIRST_TAU = 0.35
_ETA_TAU = np.geomspace(0.006, 0.8, 20)[:, None]
_LOG_PRIOR = np.log(_ETA_TAU / (1 + (_ETA_TAU / 0.2) ** 2))
# Series are never quite alike, and they share a bias that more of them do not remove.
_LEAST_TAU = 0.05
# In small series a score's variance is 1 to 1.3. Taken as exactly 1, a large group would show that.
_VARIANCE, _VARIANCE_FREEDOM = 1.1, 100


def from_the_others(bins: Sequence[Bins]) -> list[Evidence]:
    """What the others say of each series' curve, and last what they all say of one more.

    A series' log g is its group's curve plus a deviation of its own, whose scale τ is estimated.
    """
    curves = curves_of(bins, [None] * len(bins))
    evidence = _Sites(curves).evidence(_FIRST_TAU)
    # A likelihood is Gaussian only near the fit, so it is taken again where the group has put that.
    sites = _Sites(curves_of(bins, evidence[:-1]))
    supports = np.array([sites.support(tau) for tau in _TAUS])
    chances = np.exp(supports - supports.max())
    return sites.evidence(float(np.exp(chances @ np.log(_TAUS) / chances.sum())))


class _Sites:
    """Each series as a Gaussian observation of its curve, in all the bins that the group has."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self._first = min(curve.bins.first for curve in curves)
        self._end = max(curve.bins.end for curve in curves)
        self._roots, self._seen = np.zeros((2, len(curves), self._end - self._first))
        for row, (bins, alone, prior, informed, _) in enumerate(curves):
            usual, size = process.usual(bins.first, bins.end), len(bins.claims)
            mean, covariance = prior or usual
            centre = (informed or alone).mean
            pull = np.linalg.solve(covariance[:size, :size], centre - mean[:size])
            own = np.s_[row, bins.first - self._first : bins.end - self._first]
            self._roots[own] = np.sqrt(bins.claims)
            self._seen[own] = centre + pull / np.maximum(bins.claims, 1) - usual.mean

    def evidence(self, tau: float) -> list[Evidence]:
        precisions, shifts, _ = self._of_the_group(tau)
        total, shift = precisions.sum(axis=0), shifts.sum(axis=0)
        others = *zip(total - precisions, shift - shifts, strict=True), (total, shift)
        return [Evidence(self._first, *terms, tau) for terms in others]

    def support(self, tau: float) -> float:
        """The log of the chance of all the series' claims, up to a constant."""
        precisions, shifts, damping = self._of_the_group(tau)
        total = process.usual_precision(self._first, self._end) + precisions.sum(axis=0)
        shift = shifts.sum(axis=0)
        each = np.linalg.slogdet(damping)[1].sum() + (self._seen * shifts).sum()
        return float(shift @ np.linalg.solve(total, shift) - np.linalg.slogdet(total)[1] - each) / 2

    def _of_the_group(self, tau: float) -> tuple[Floats, Floats, Floats]:
        """Each series' precision and shift as an observation of the group's curve."""
        scales = self._roots[:, :, None] * self._roots[:, None]
        damping = scales * process.deviation(tau, self._first, self._end) + np.eye(scales.shape[1])
        precisions = scales * np.linalg.inv(damping)
        return precisions, np.matvec(precisions, self._seen), damping


def scatter_of(etas: Floats, errors: Floats) -> tuple[Floats, Floats, float]:
    """The centre and scale of each series' η = log(1 + γ), given the others, and the median of τ.

    The ηs scatter around one centre, whose prior is flat, with the scale τ, whose prior is
    half-Cauchy. The last centre and scale are those of one more series, given them all.
    """
    weights = 1 / (errors**2 + _ETA_TAU**2)
    terms = np.array([weights, weights * etas, weights * etas**2 - np.log(weights)])
    totals = terms.sum(axis=2, keepdims=True)
    weight, first, misfit = np.concatenate([totals - terms, totals], axis=2)
    means = first / weight
    supports = _LOG_PRIOR - (misfit - first * means + np.log(weight)) / 2
    chances = np.exp(supports - supports.max(axis=0))
    chances /= chances.sum(axis=0)
    centres = (chances * means).sum(axis=0)
    # The mean of the logs, as Student's t allows for the largest values of τ already.
    variances = 1 / weight + _ETA_TAU**2 + _LEAST_TAU**2 + (means - centres) ** 2
    scales = np.exp((chances * np.log(variances)).sum(axis=0) / 2)
    return centres, scales, float(np.interp(0.5, chances[:, -1].cumsum(), _ETA_TAU[:, 0]))


def p_same(etas: Floats, errors: Floats) -> float:
    """The p-value of one γ for all the series."""
    scores, freedom = (etas - np.average(etas, weights=errors**-2)) / errors, len(etas) - 1
    return float(special.fdtrc(freedom, _VARIANCE_FREEDOM, scores @ scores / freedom / _VARIANCE))
