"""The prior for log g. Its five numbers were chosen with fifteen real books in view."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from evicore.tail.curve.bins import STEP, Bins
from evicore.tail.prior import Evidence, Prior
from evicore.tail.sample import Floats

# Far enough for any book: the last bin is at a tail probability of e⁻⁴⁰.
_Y = (np.arange(100) + 0.5) * STEP
_FADE = 4 * np.log(np.maximum(_Y, 0.5) / 4)


def _kernel(level: float, drift: float, walk: float, wiggle: float) -> Floats:
    """From the standard deviations of a level, a steady drift, a random walk and a wiggle."""
    kernel: Floats = (
        level**2
        + drift**2 * np.outer(_FADE, _FADE)
        + walk**2 * np.minimum.outer(_Y, _Y)
        + wiggle**2 * np.exp(-np.abs(_Y[:, None] - _Y))
    )
    return kernel


# Most real books grow lighter as they go.
MEAN: Floats = math.log(0.5) - 0.11 * _FADE
COVARIANCE = _kernel(0.55, 0.09, 0.15, 0.22)
_SMOOTH = _kernel(0.55, 0.09, 0.15, 0)
_DEVIATION = _kernel(0.55, 0.072, 0.12, 0.1)
# Series are never quite alike, however many of them seem so.
_LEAST_DEVIATION = _kernel(0.05, 0.05, 0.06, 0.14)


class Normal(NamedTuple):
    """The law of log g in consecutive bins."""

    mean: Floats
    covariance: Floats


def usual(first: int, end: int) -> Normal:
    return Normal(MEAN[first:end], COVARIANCE[first:end, first:end])


@lru_cache(maxsize=1024)
def usual_precision(first: int, end: int) -> Floats:
    return np.asarray(np.linalg.inv(usual(first, end).covariance), np.float64)


@lru_cache(maxsize=1024)
def smoothing(first: int, end: int) -> tuple[Floats, float, float]:
    """Given log g in these bins, its value in the last one without the wiggle.

    That is the weights times log g, plus a constant, with an error of this variance.
    """
    across = _SMOOTH[first:end, end - 1]
    weights = usual_precision(first, end) @ across
    constant = MEAN[end - 1] - weights @ MEAN[first:end]
    return weights, float(constant), float(across[-1] - weights @ across)


def deviation(tau: float, first: int, end: int) -> Floats:
    """The covariance of a series' curve around its group's."""
    own = np.s_[first:end, first:end]
    return tau**2 * _DEVIATION[own] + _LEAST_DEVIATION[own]


def evidence_of(prior: Prior | None, bins: Bins) -> Evidence | None:
    """A stated γ is one observation, just beyond the claims, of the g that such a GPD has there."""
    if prior is None:
        return None
    if prior.group:
        return prior.group.curve
    gammas = prior.gamma + prior.sd * np.array([-1, 0, 1]) + 1e-9
    low, log_g, high = np.log(gammas / -np.expm1(-gammas * _Y[bins.end]))
    precision = np.array([[4 / (high - low) ** 2]])
    return Evidence(bins.end, precision, precision[0] * (log_g - MEAN[bins.end]))


def after(evidence: Evidence, first: int, end: int) -> Normal:
    """A series' prior in these bins."""
    start, precision, shift, tau = evidence
    seen = np.s_[start : start + len(shift)]
    across = COVARIANCE[first:end, seen]
    damping = np.eye(len(shift)) + precision @ COVARIANCE[seen, seen]
    gain = np.linalg.solve(damping, np.column_stack([shift, precision @ across.T]))
    mean, covariance = usual(first, end)
    covariance = covariance - across @ gain[:, 1:]
    if tau is not None:
        covariance += deviation(tau, first, end)
    return Normal(mean + across @ gain[:, 0], covariance)
