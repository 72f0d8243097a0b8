"""γ, its interval and the RGPD's δ, from statistics to which each claim adds a bounded amount.

Above the threshold, log-excesses are exponential with mean γ. One beyond `CLIP` is treated like a
claim capped at a policy limit: it adds `CLIP` to the sum and nothing to the count. Sum over count
is then the maximum likelihood estimate, and needs no further correction for the clipping.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from evicore.privacy.queries import Claims, Query
from evicore.tail.rgpd import lowest_delta
from evicore.tail.sample import Floats

CLIP = 1.5
_STEPS = 512
# Log-excesses are counted in half steps, so that each can stand at the middle of its step.
LOG_UNIT = CLIP / (2 * _STEPS)
_LOG_EDGES = np.linspace(0, CLIP, _STEPS + 1)
_LOG_EXCESS = np.minimum(2 * np.arange(_STEPS + 1) + 1, 2 * _STEPS)
_UNDER_CLIP = (np.arange(_STEPS + 1) < _STEPS).astype(np.int64)

RESIDUAL_UNIT = 1 / 1024
# The bounds of `_residuals`, whatever γ is.
_RESIDUAL_RANGE = (-360, 664)
# The spread of δ/γ expected before the data are seen; a noisy estimate is shrunk by it.
_BEND_SPREAD = 0.3


@dataclass(frozen=True, slots=True)
class Measured:
    """A statistic, and the scale of the Laplace noise in it."""

    value: float
    scale: float = 0.0


def count_query(claims: Claims, threshold: float) -> Query:
    """The exceedances that are neither clipped nor censored."""
    return claims.total(_edges(threshold), _UNDER_CLIP, np.zeros_like(_UNDER_CLIP))


def sum_query(claims: Claims, threshold: float) -> Query:
    """The sum of the clipped log-excesses, in `LOG_UNIT`."""
    return claims.total(_edges(threshold), _LOG_EXCESS, _LOG_EXCESS)


def residual_query(claims: Claims, threshold: float, gamma: float) -> Query:
    """The score for δ at the fitted GPD, in `RESIDUAL_UNIT`: about 0 when the GPD holds."""
    observed, censored = (
        np.clip(np.rint(terms / RESIDUAL_UNIT), *_RESIDUAL_RANGE).astype(np.int64)
        for terms in _residuals(gamma)
    )
    # The same bound for every γ, so that one OpenDP measurement serves.
    answers = claims.total(_edges(threshold), observed, censored).answers
    return Query(answers, _RESIDUAL_RANGE[1] - _RESIDUAL_RANGE[0])


def estimate_gamma(count: Measured, total: Measured) -> float:
    """A sum that the noise has all but cancelled is taken to be as large as that noise."""
    return max(total.value, total.scale) / count.value


def estimate_size(count: Measured, gamma: float) -> int:
    """The number of exceedances, those beyond the clip included, when none is censored."""
    return round(count.value / -math.expm1(-CLIP / gamma))


def gamma_interval(
    count: Measured, total: Measured, share: float, level: float
) -> tuple[float, float]:
    """The γ for which sum − γ × count is within its error of 0, widened for the threshold's bias.

    That error has three parts: sampling, of variance γ² × count, and the two Laplace noises.
    The lower end is 0, or the upper infinite, where noise alone could explain the sum or count.
    """
    normal, laplace = NormalDist().inv_cdf((1 + level) / 2), -math.log1p(-level)
    # At low levels, a sum of Laplace noises lies further out than one of them would suggest.
    laplace = max(laplace, math.sqrt(2) * normal)
    gamma = estimate_gamma(count, total)
    events, exposure = count.value, gamma * count.value
    # The ends are the roots of a·γ² − 2b·γ + c.
    a = events**2 - normal**2 * events - (laplace * count.scale) ** 2
    b = events * exposure
    c = exposure**2 - (laplace * total.scale) ** 2
    far = b + math.sqrt(max(b * b - a * c, 0))
    below = math.log(gamma * far / c) if c > 0 else math.inf
    above = math.log(far / a / gamma) if a > 0 else math.inf
    # A tail is Pareto only in the limit. With a second-order index of −½, the relative bias from
    # using the top `share` of the claims is of the order of √share.
    bias = normal * math.sqrt(share) / 2
    return gamma * math.exp(-math.hypot(below, bias)), gamma * math.exp(math.hypot(above, bias))


def fit_rgpd(gamma: float, size: int, residual: Measured) -> tuple[float, float, float]:
    """The RGPD's γ, δ and τ at ρ = −1: the linear fit, with δ shrunk as far as it is uncertain."""
    lowest = _lowest_survival(gamma)
    information = size * (1 - lowest) ** 3 / 12
    variance = information + 2 * residual.scale**2
    bend = residual.value * information / (information**2 + variance / _BEND_SPREAD**2)
    tau = -1 / gamma
    delta = max(gamma * bend, float(lowest_delta(np.array(tau))))
    return gamma + delta * (1 + lowest) / 2, delta, tau


def _edges(threshold: float) -> Floats:
    return threshold * np.exp(_LOG_EDGES)


def _lowest_survival(gamma: float) -> float:
    """Where the residuals are clipped: at `CLIP`, or sooner at the GPD's 95th percentile."""
    return math.exp(-min(CLIP / gamma, 3))


def _residuals(gamma: float) -> tuple[Floats, Floats]:
    """What an observed and a censored exceedance add to the score for δ, at each step.

    To first order the RGPD multiplies the GPD's hazard by 1 + (δ/γ)·x, with x the GPD's survival.
    Centring x makes the score insensitive to an error in γ.
    """
    lowest = _lowest_survival(gamma)
    centre = (1 + lowest) / 2
    survival = np.exp(-_LOG_EXCESS * LOG_UNIT / gamma)
    seen = (survival > lowest) & (_UNDER_CLIP == 1)
    survival = np.maximum(survival, lowest)
    expected = 1 - survival + centre * np.log(survival)
    return seen * (survival - centre) - expected, -expected
