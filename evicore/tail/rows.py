"""Linear interpolation in many tables at once."""

import numpy as np

from evicore.tail.sample import Floats

_CACHE_ELEMENTS = 32_768


def interp_rows(x: Floats, xp: Floats, fp: Floats) -> Floats:
    """`np.interp` for each row of `xp` and `fp`. `x` has as many rows, or is one for all."""
    points = np.maximum(x, xp[:, :1])
    np.minimum(points, xp[:, -1:], out=points)
    step = max(_CACHE_ELEMENTS // points.shape[1], 1)
    for rows in (slice(start, start + step) for start in range(0, len(xp), step)):
        _interpolate(points[rows], xp[rows].ravel(), fp[rows].ravel())
    return points


def _interpolate(points: Floats, knots: Floats, values: Floats) -> None:
    """In place. Every point takes the same halvings, which is quicker than a search each."""
    size = len(knots) // len(points)
    cell, cells = np.arange(0, len(knots), size)[:, None], size - 1
    while half := cells // 2:
        beyond = knots[half:].take(cell) <= points
        cell = cell + beyond * np.min_scalar_type(half).type(half)
        cells -= half
    start, first = knots.take(cell), values.take(cell)
    points -= start
    points /= knots[1:].take(cell) - start + 1e-300
    points *= values[1:].take(cell) - first
    points += first
