"""The maxima of many functions of one variable at once."""

from collections.abc import Callable

import numpy as np

from evicore.tail.sample import Floats

_GOLDEN = (3 - 5**0.5) / 2
_GOLDEN_STEPS, _PARABOLA_STEPS = 7, 2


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
