"""Linear interpolation in many tables at once."""

import numpy as np

from evicore.tail.sample import Floats, Ints

_CACHE_ELEMENTS, _FEW_ROWS = 32_768, 8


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
