"""The joint distribution of γ and σ, with no optimiser and no simulation.

Under the prior 1/σ, θ has density ∝ (θ/S)^(d−1)·exp(−S′), where S′ is the uncapped part of S.
Given θ, γ is S/Gamma(d − 1).
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.gpd.excesses import WIDEST_V, Curves, FreeExcesses
from evicore.tail.numerics import interp_rows, normal_rule
from evicore.tail.sample import Floats, Ints

# With fewer, θ's density has no finite integral.
MIN_UNCAPPED = 3
# Distributions of γ are tabulated near these normal scores.
TABLE_SCORES = np.linspace(-6, 6, 37)

_NEGLIGIBLE = 20.0  # in log density
_FIRST_V = WIDEST_V * np.linspace(-1, 1, 13)[:, None]
_NODES, _FINE = np.linspace(0, 1, 25), np.linspace(0, 1, 193)
_MOST_PASSES, _LEAST_FILL = 12, 0.35
_RULE_POINTS = 10
_SMALLEST = 1e-12


class JointLaws(NamedTuple):
    """What the excesses say of γ and σ, with a row for each series."""

    thresholds: Floats
    sizes: Ints
    counts: Ints
    # At each θ: its distribution function, and the likeliest γ and (at `_NODES` only) log σ.
    cdf: Floats
    gamma: Floats
    log_scale: Floats
    # Ascending values of γ, and the normal score of its distribution function at each.
    tables: Floats

    def draws(self, i: int, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """Series i's γ and σ at these normal scores of θ, and of γ given θ."""
        chances = special.ndtr(first)
        factor = np.interp(second, TABLE_SCORES, _factors(self.counts.item(i))[0])
        scale = np.exp(np.interp(chances, self.cdf[i], self.log_scale[i] @ _TO_FINE))
        return np.interp(chances, self.cdf[i], self.gamma[i]) * factor, scale * factor

    @property
    def likeliest(self) -> Floats:
        """The likeliest γ at the median of θ."""
        gamma: Floats = self.gamma[np.arange(len(self.cdf)), (self.cdf >= 0.5).argmax(axis=1)]
        return gamma


def joint_laws(parts: Sequence[FreeExcesses], prior_power: float = 0) -> JointLaws:
    """For the series of each part in turn. Each must have `MIN_UNCAPPED` uncapped excesses.

    The prior weighs each θ by (1 + γ)^−`prior_power`, at its likeliest γ from −½ up.
    """
    curves = np.concatenate([_tabulate(part.unrounded()) for part in parts])
    thresholds, sizes, counts = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("thresholds", "sizes", "counts")
    )
    # One small product for each series, so that its result does not depend on the batch.
    gamma, density = np.vecmat(curves[:, ::2], _TO_FINE).transpose(1, 0, 2)
    mass = np.exp(density - density.max(axis=1, keepdims=True))
    if prior_power:
        mass /= (1 + np.maximum(gamma, -0.5)) ** prior_power
    below = mass.cumsum(axis=1)
    cdf = (below - mass / 2) / below[:, -1:]
    gamma = _ascending(gamma)
    tables = _tables(counts, cdf, gamma)
    return JointLaws(thresholds, sizes, counts, cdf, gamma, curves[:, 1], tables)


def _tables(counts: Ints, cdf: Floats, gamma: Floats) -> Floats:
    """P(γ ≤ g) is the mean over the Gamma variable G of P(S/d ≤ gG/d)."""
    distinct, which = np.unique(counts, return_inverse=True)
    along, across = map(np.array, zip(*map(_factors, distinct.tolist()), strict=True))
    likeliest = interp_rows(_TABLE_CHANCES, cdf, gamma)
    # γ spreads wider than its likeliest value does, so the points are stretched to span it.
    stretch = (along**0.7)[which]
    gammas = likeliest * np.where(likeliest > 0, stretch, stretch[:, ::-1])
    gammas = _ascending(gammas)
    points = gammas[:, None, :] * (1 / across)[which][:, :, None]
    cdf = cdf.copy()
    cdf[:, 0], cdf[:, -1] = 0, 1
    chances = interp_rows(points.reshape(len(gamma), -1), gamma, cdf).reshape(points.shape)
    chances = normal_rule(_RULE_POINTS)[1] @ chances
    scores = special.ndtri(chances.clip(_SMALLEST, 1 - _SMALLEST))
    return np.stack([gammas, scores], axis=1)


def _ascending(rows: Floats) -> Floats:
    """Nearly all are so already, and to see that is far quicker than to make sure of it."""
    if (dips := (rows[:, 1:] < rows[:, :-1]).any(axis=1)).any():
        rows[dips] = np.maximum.accumulate(rows[dips], axis=1)
    return rows


def _tabulate(excesses: FreeExcesses) -> Floats:
    """γ, log σ and the log density at `_NODES`. Each range narrows until its density fills it."""
    places = np.arange(len(excesses))
    found = np.empty((len(places), 3, len(_NODES)))
    v = _FIRST_V.repeat(len(places), axis=1)
    low, high = _holding(_density(excesses.curves(v), excesses.counts), v)
    log_largest = np.log(excesses.largest)[:, None]
    for _ in range(_MOST_PASSES):
        v = low + (high - low) * _NODES[:, None]
        curves = excesses.curves(v)
        density = _density(curves, excesses.counts)
        found[places] = np.array([curves.gamma, curves.log_scale, density]).transpose(2, 0, 1)
        first, last = _holding(density, v)
        again = last - first < _LEAST_FILL * (high - low)
        if not again.any():
            break
        places, low, high = places[again], first[again], last[again]
        excesses = excesses.only(again)
    found[:, 1] += log_largest
    return found


def _density(curves: Curves, counts: Ints) -> Floats:
    """Its log, in v."""
    _, log_scale, own, t = curves
    return (1 - counts) * log_scale - own + t + np.log(1 + t * t) / 2


def _holding(density: Floats, v: Floats) -> tuple[Floats, Floats]:
    """The nodes on either side of those that hold the density."""
    inside, last = density > density.max(axis=0) - _NEGLIGIBLE, len(v) - 1
    before, after = (np.maximum(side.argmax(axis=0) - 1, 0) for side in (inside, inside[::-1]))
    columns = np.arange(v.shape[1])
    return v[before, columns], v[last - after, columns]


def eta_of(gamma: Floats) -> Floats:
    """log(1 + γ), from γ = −0.7 up."""
    return np.log1p(np.maximum(gamma, -0.7))


def eta_summary(tables: Floats) -> tuple[Floats, Floats]:
    """The median of log(1 + γ) in each table, and half the width of its central 68%."""
    scores = np.array([-1.0, 0.0, 1.0])
    low, median, high = eta_of(interp_rows(scores, tables[:, 1], tables[:, 0])).T
    return median, np.maximum(high - low, 1e-3) / 2


@lru_cache(maxsize=4096)
def _factors(count: int) -> tuple[Floats, Floats]:
    """d/Gamma(d − 1), at `TABLE_SCORES` and at the nodes of a normal rule."""
    chances = _TABLE_CHANCES, special.ndtr(normal_rule(_RULE_POINTS)[0])
    along, across = (count / special.gammainccinv(count - 1, at) for at in chances)
    return along, across


def _interpolation() -> Floats:
    """Weights from `_NODES` to `_FINE`: the polynomial through the six nearest nodes."""
    position = _FINE * (len(_NODES) - 1)
    start = np.clip(position.astype(int) - 2, 0, len(_NODES) - 6)
    powers = np.vander(position - start, 6) @ np.linalg.inv(np.vander(np.arange(6.0)))
    weights = np.zeros((len(_FINE), len(_NODES)))
    np.put_along_axis(weights, start[:, None] + np.arange(6), powers, axis=1)
    return np.ascontiguousarray(weights.T)


_TO_FINE = _interpolation()
_TABLE_CHANCES = special.ndtr(TABLE_SCORES)
