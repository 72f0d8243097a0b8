"""The analytic engine: the law of the perturbed Hill estimate at infinitely many draws.

Given the data, γ* is a mean of k independent terms g(E(Uⱼ + e)). Each term's cumulant generating
function is smooth in Uⱼ, so it is integrated at a few knots in [0, 1] and interpolated. The
saddlepoint formula r* (Barndorff-Nielsen 1986) then gives the normal score of γ* along a grid of
tilts, and a cubic joins those points.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from evicore.inference.engines.monte_carlo import noise_rate
from evicore.tail import rgpd
from evicore.tail.excesses import Excesses
from evicore.tail.numerics import gauss_rule
from evicore.tail.sample import Floats, Ints

_KNOTS = -np.cos(np.linspace(0, np.pi, 5))
_FROM_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(_KNOTS, len(_KNOTS) - 1))
# Roughly the normal scores of the tilts. r* is 0/0 at no tilt, so the grid steps over it.
_SCORES = np.array([-6, -4.4, -3.3, -2.5, -1.8, -1.1, -0.4, 0.4, 1.1, 1.8, 2.5, 3.3, 4.4, 6])


@dataclass(frozen=True, slots=True)
class ScoreCurve:
    """For each series, the normal score of the cube root of γ*/γ, on which it is nearly linear."""

    roots: Floats
    # The cubic on each stretch between roots, and the straight lines beyond both ends.
    pieces: Floats

    @classmethod
    def through(cls, roots: Floats, scores: Floats) -> "ScoreCurve":
        width = np.diff(roots)
        chord = np.diff(scores) / width
        left, right = width[:, :-1], width[:, 1:]
        inner = (right * chord[:, :-1] + left * chord[:, 1:]) / (left + right)
        # Slopes within three times each neighbouring chord keep the cubic increasing.
        inner = np.minimum(inner, 3 * np.minimum(chord[:, :-1], chord[:, 1:]))
        slope = np.hstack([chord[:, :1], inner, chord[:, -1:]])
        pieces = np.zeros((5, len(roots), roots.shape[1] + 1))
        for piece, values in zip(pieces, (roots, scores, slope), strict=False):
            piece[:, 1:], piece[:, 0] = values, values[:, 0]
        pieces[3, :, 1:-1] = (3 * chord - 2 * slope[:, :-1] - slope[:, 1:]) / width
        pieces[4, :, 1:-1] = (slope[:, :-1] + slope[:, 1:] - 2 * chord) / width**2
        return cls(np.ascontiguousarray(roots.T)[:, None, :], pieces.reshape(5, -1))

    def __call__(self, root: Floats) -> Floats:
        """The scores at `root`, of shape (points, series): a long last axis is quickest."""
        first_piece = np.arange(root.shape[1]) * (len(self.roots) + 1)
        piece = (root >= self.roots).view(np.uint8).sum(axis=0, dtype=np.uint8) + first_piece
        start, value, slope, square, cube = self.pieces.take(piece, axis=1)
        x = root - start
        scores: Floats = value + x * (slope + x * (square + x * cube))
        return scores


def score_curve(k: Ints, shares: Floats, c1: float, fit: rgpd.RgpdFit | None) -> ScoreCurve:
    """The law of γ*/γ̂ under the GPD, or of γ*/γ̂_d under `fit`, with noise of rate c1·k^−0.51.

    `shares` are each series' `knot_shares`.
    """
    sizes, which = np.unique(k, return_inverse=True)
    rules = [_quadrature(noise_rate(size, c1)) for size in sizes]
    terms = np.array([nodes for nodes, _ in rules])
    weights = np.array([weights for _, weights in rules])
    if fit is None:
        # Nothing but the knots' shares depends on the data.
        tilts, cumulants = (part[which] for part in _tilted(terms, weights, sizes))
    else:
        gamma, delta, tau = fit.gamma[:, None], fit.delta[:, None], fit.tau[:, None]
        terms = rgpd.unbend(gamma * terms[which], delta, tau) / gamma
        tilts, cumulants = _tilted(terms, weights[which], k)
    summed = np.matmul(shares[:, None, None, :], cumulants)[:, :, 0]
    generating, total, variance = summed.transpose(1, 0, 2)
    r = np.copysign(np.sqrt(2 * (tilts * total - generating)), tilts)
    scores = r + np.log(tilts * np.sqrt(variance) / r) / r
    return ScoreCurve.through(np.cbrt(total / k[:, None]), scores)


def _tilted(terms: Floats, weights: Floats, k: Ints) -> tuple[Floats, Floats]:
    """Tilts, and K, K′ and K″ of one term with shape (series, 3, knots, tilts)."""
    middle = weights[:, len(_KNOTS) // 2]
    mean = (middle * terms).sum(axis=1, keepdims=True)
    variance = (middle * (terms - mean) ** 2).sum(axis=1, keepdims=True)
    spread = np.sqrt(variance * k[:, None])
    # The tilts of a gamma law with these moments, bent to stay below 1, where K ends.
    below = variance / mean
    tilts = np.where(
        _SCORES < 0, -np.expm1(-_SCORES * below / spread) / below, -np.expm1(-_SCORES / spread)
    )
    tilted = np.exp(terms[:, :, None] * tilts[:, None, :])
    once = weights * terms[:, None, :]
    moments = np.matmul(np.hstack([weights, once, once * terms[:, None, :]]), tilted)
    zeroth, first, second = moments.reshape(len(terms), 3, len(_KNOTS), -1).transpose(1, 0, 2, 3)
    first = first / zeroth
    return tilts, np.stack([np.log(zeroth), first, second / zeroth - first * first], axis=1)


def knot_shares(excesses: Excesses) -> Floats:
    """Weights w with Σⱼ f(Uⱼ) = Σ w·f(knot) for every polynomial f of low degree."""
    x = 2 * excesses.uniforms - 1
    previous, current = np.ones_like(x), x
    sums = [excesses.k.astype(np.float64)]
    for _ in _KNOTS[1:]:
        sums.append(excesses.total(current))
        previous, current = current, 2 * x * current - previous
    shares: Floats = np.matmul(np.stack(sums, axis=1)[:, None, :], _FROM_CHEBYSHEV)[:, 0]
    return shares


@lru_cache(maxsize=4096)
def _quadrature(b: float) -> tuple[Floats, Floats]:
    """Scores E and, for each knot U, their probabilities under E = −log(1 − R(U + e))."""
    knots = (_KNOTS[:, None] + 1) / 2
    c = -math.expm1(-b) / (2 * b)

    # Below 0, R is uniform on (0, c). Cubing crowds the nodes where negative tilts look.
    t, w = gauss_rule(14)
    low = -np.log1p(-c * t**3)
    low_weights = np.exp(-b * knots) / 2 * 3 * t**2 * w

    # Inside [0, 1] the density has a kink at each knot, so each stretch has its own rule.
    t, w = gauss_rule(3)
    x = (knots[:-1] + np.diff(knots, axis=0) * t).ravel()
    dx = (np.diff(knots, axis=0) * w).ravel()
    mid = -np.log(1 - x - math.exp(-b / 2) * np.sinh(b * (0.5 - x)) / b)
    mid_weights = b / 2 * np.exp(-b * np.abs(x - knots)) * dx

    # Above 1, E is a shifted exponential, which positive tilts stretch far out.
    t, w = gauss_rule(24)
    excess = np.expm1(t * math.log(80)) * 2
    high = excess - math.log(c)
    high_weights = np.exp(-b * (1 - knots) - excess) / 2 * (excess + 2) * math.log(80) * w

    weights = np.hstack([low_weights, mid_weights, high_weights])
    return np.concatenate([low, mid, high]), weights / weights.sum(axis=1, keepdims=True)
