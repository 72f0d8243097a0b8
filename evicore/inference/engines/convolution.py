"""The analytic engine's exact form, for the few short tails on which the saddlepoint is off.

One outlier over a cluster at the threshold makes the RGPD's terms so skewed that their mean has no
single bell. Each term's distribution function is known, so they are convolved by FFT instead.
"""

import math

import numpy as np

from evicore.tail import rgpd
from evicore.tail.sample import Floats

MAX_K = 100
# Chances smaller than this are lost in the FFT's rounding.
RESOLUTION = 1e-6
_ZOOM = 4


def ratio_law(
    uniforms: Floats, rate: float, gamma: float = 1, delta: float = 0, tau: float = -1
) -> tuple[Floats, Floats]:
    """Ascending values of γ*/γ and the distribution function there. δ = 0 is the GPD."""
    k = len(uniforms)
    cells = max(512, 2 ** math.ceil(math.log2(32 * k)))
    # Damping keeps the mass beyond the grid's end from wrapping round to its start.
    damping = np.exp(np.arange(cells) * (-16 / cells))

    def up_to(reach: float) -> tuple[Floats, Floats]:
        terms = np.linspace(0, reach * k, 2 * cells + 1)
        cdf = _term_cdf(rgpd.bend(gamma * terms, delta, tau) / gamma, uniforms, rate)
        # Averaging over each cell (Simpson's rule) keeps the mean of each term.
        averaged = (cdf[:, :-1:2] + 4 * cdf[:, 1::2] + cdf[:, 2::2]) / 6
        spectra = np.fft.rfft(np.diff(averaged, prepend=0) * damping)
        return terms[1::2] / k, np.cumsum(np.fft.irfft(spectra.prod(axis=0)) / damping)

    reach = float(_ZOOM)
    ratios, cdf = up_to(reach)
    while cdf.max() < 1 - RESOLUTION:
        reach *= _ZOOM
        ratios, cdf = up_to(reach)
    # The terms are positive, so the start of the grid can be redone on a finer one.
    coarse = cells // _ZOOM
    while cdf[coarse] > RESOLUTION:
        reach /= _ZOOM
        finer, finer_cdf = up_to(reach)
        ratios, cdf = np.append(finer, ratios[coarse:]), np.append(finer_cdf, cdf[coarse:])
    return ratios, np.maximum.accumulate(np.clip(cdf, 0, 1))


def _term_cdf(scores: Floats, uniforms: Floats, b: float) -> Floats:
    """P(E ≤ score) for each exceedance: the noise must stay below R⁻¹(1 − e^−score) − U."""
    c = -math.expm1(-b) / (2 * b)
    share = np.maximum(-np.expm1(-scores), 1e-300)
    x = np.linspace(0, 1, 513)
    inside = np.interp(share, x + (np.exp(-b * x) - np.exp(-b * (1 - x))) / (2 * b), x)
    outside = np.minimum(np.log(share / c), 0) + np.maximum(scores + math.log(c), 0)
    noise = b * (inside - uniforms[:, None]) + outside
    half = np.exp(-np.abs(noise)) / 2
    cdf: Floats = np.where(noise < 0, half, 1 - half)
    return cdf
