"""Interpolation, maxima and integrals, for many series at once."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial import hermite_e, legendre

from evicore.tail.sample import Floats, Ints

_CACHE_ELEMENTS, _FEW_ROWS = 32_768, 8
_GOLDEN = (3 - 5**0.5) / 2
_GOLDEN_STEPS, _PARABOLA_STEPS = 7, 2


def interp_rows(x: Floats, xp: Floats, fp: Floats) -> Floats:
    """`np.interp` for each row of `xp` and `fp`. `x` has as many rows, or is one for all."""
    points = np.maximum(x, xp[:, :1])
    np.minimum(points, xp[:, -1:], out=points)
    step = max(_CACHE_ELEMENTS // points.shape[1], 1)
    for rows in (slice(start, start + step) for start in range(0, len(xp), step)):
        _interpolate(points[rows], xp[rows].ravel(), fp[rows].ravel())
    return points


def _interpolate(points: Floats, knots: Floats, values: Floats) -> None:
    """In place, from rows of knots and their values in one flat array."""
    cell = _cells(points, knots)
    start, first = knots.take(cell), values.take(cell)
    points -= start
    points /= knots[1:].take(cell) - start + 1e-300
    points *= values[1:].take(cell) - first
    points += first


def _cells(points: Floats, knots: Floats) -> Ints:
    """The place of the knot at which each point's stretch starts."""
    size = len(knots) // len(points)
    cell, cells = np.arange(0, len(knots), size)[:, None], size - 1
    if len(points) <= _FEW_ROWS:
        rows = zip(knots.reshape(-1, size)[:, 1:-1], points, strict=True)
        within: Ints = np.array([inner.searchsorted(own, "right") for inner, own in rows])
        return cell + within
    # Every point takes the same halvings, which is quicker than a search each.
    while half := cells // 2:
        beyond = knots[half:].take(cell) <= points
        cell = cell + beyond * np.min_scalar_type(half).type(half)
        cells -= half
    return cell


def maximise(height: Callable[[Floats], Floats], grid: Floats, count: int) -> Floats:
    """Where each of `count` smooth functions is highest, between the ends of an even grid.

    `height` takes a row of points for each trial, with a column for each function. Every function
    gets the same steps, so its answer does not depend on the others.
    """
    heights = height(grid[:, None].repeat(count, axis=1))
    best: Floats = grid[heights.argmax(axis=0)]
    highest = heights.max(axis=0)
    step = grid[1] - grid[0]
    low, high = np.maximum(best - step, grid[0]), np.minimum(best + step, grid[-1])

    def try_at(trial: Floats) -> None:
        nonlocal best, highest, low, high
        there = height(trial[None])[0]
        better = there > highest
        best, worse = np.where(better, trial, best), np.where(better, best, trial)
        highest = np.maximum(highest, there)
        low, high = np.where(worse < best, worse, low), np.where(worse > best, worse, high)

    for _ in range(_GOLDEN_STEPS):
        try_at(best + _GOLDEN * (np.where(high - best > best - low, high, low) - best))
    for _ in range(_PARABOLA_STEPS):
        before, after = height(best + np.array([[-1e-4], [1e-4]]) * step)
        with np.errstate(divide="ignore", invalid="ignore"):
            shift = (after - before) / (2 * highest - before - after) / 2
        shift[np.isnan(shift)] = 0
        try_at(np.minimum(np.maximum(best + shift * 1e-4 * step, low), high))
    return best


@lru_cache(maxsize=8)
def gauss_rule(points: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=8)
def normal_rule(points: int) -> tuple[Floats, Floats]:
    """Gauss–Hermite nodes and weights for the standard normal law."""
    nodes, weights = hermite_e.hermegauss(points)
    return nodes, weights / weights.sum()
