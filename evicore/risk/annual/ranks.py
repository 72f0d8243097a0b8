"""Finding a place in the order of the draws, from the few that were computed in full."""

import math

import numpy as np

from evicore.tail.sample import Floats, Ints

_NEIGHBOURS = 5
# The ranking holds if the measure differs by less than this factor among neighbours.
_AGREEMENT = 1.1
# And if the rank that is wanted lies among theirs, or within this share of their middle one.
_NEAR = 0.005
# Where each stratum of the draws starts. They are thinnest at the ends, which decide a rare year.
_STRATA = (1 - np.cos(np.linspace(0, np.pi, 96, endpoint=False))) / 2


def between(target: float, places: Floats, values: Floats) -> tuple[float, bool]:
    """The value at the rank `target`, and whether these draws are near enough to it to tell."""
    known = np.isfinite(values)  # a quantile may lie beyond its grid
    if not known.any():
        return math.inf, True
    places, values = np.sort(places[known]), np.sort(values[known])
    middle = float(places[len(places) // 2])
    near = abs(target - middle) <= _NEAR * middle or places[0] <= target <= places[-1]
    return float(np.interp(target, places, values)), near and values[-1] <= _AGREEMENT * values[0]


def nearest(ranks: Floats, target: float) -> Ints:
    """The draws whose places in the order of `ranks` are nearest to that of `target`."""
    place = int(np.count_nonzero(ranks[1:] < target))
    first = min(max(place - _NEIGHBOURS // 2, 0), len(ranks) - 1 - _NEIGHBOURS)
    return ranks[1:].argsort()[first : first + _NEIGHBOURS] + 1


def strata(ranks: Floats, order: Ints) -> tuple[Ints, Floats]:
    """A few draws and their weights, which stand for them all. The middle one comes first."""
    starts = np.unique(np.append(_STRATA * len(order), len(order) - 1).astype(np.int64))
    sizes, ordered = np.diff(starts, append=len(order)), ranks[order]
    means = np.add.reduceat(ordered, starts) / sizes
    places = np.searchsorted((ordered[1:] + ordered[:-1]) / 2, means).clip(
        starts, starts + sizes - 1
    )
    turned = np.arange(len(starts)) - len(starts) // 2
    return order[places[turned]], sizes[turned] / len(order)
