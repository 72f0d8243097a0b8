"""The chance that goes into a simulated year, whatever the book.

A figure needs many bad years under each draw of the fit, so most years are drawn from laws that
make them likelier, and weighted back (multiple importance sampling: Veach and Guibas 1995). The
uniforms are a Kronecker sequence, so that every draw's few years are evenly spread.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.sample import Floats

# The years of each draw, and the largest claims of each year.
YEARS, _CLAIMS = 128, 16
# Each law's years; how many of the largest claims come sooner, and how many times; and the shifts
# of the year's level and of the bulk. The first law is the true one.
_LAWS = (
    (32, 0, 1.0, 0.0, 0.0),
    (8, 2, 15.0, 0.5, 0.0),
    (8, 3, 6.0, 0.7, 0.0),
    (8, 6, 3.0, 0.7, 0.3),
    (8, 16, 1.7, 0.7, 1.0),
    (8, 16, 1.25, 2.2, 0.7),
    (8, 16, 1.25, 1.5, 1.8),
    (8, 0, 1.0, 2.7, 0.0),
    (8, 0, 1.0, 0.0, 2.7),
)
# In the other years the largest claim's arrival is uniform in its log, from this to 1.
_REMOTE_YEARS, _SOONEST = YEARS - sum(law[0] for law in _LAWS), 1e-7


class Chance(NamedTuple):
    """The last axis is the year."""

    # The logs of a unit Poisson process. The j-th largest claim is passed so often in that year.
    arrivals: Floats
    # Normal scores: of the year's level, and then of each slice's bulk.
    scores: Floats
    weights: Floats


@lru_cache(maxsize=2)
def oversampled(draws: int, slices: int) -> Chance:
    """`YEARS` years for each draw in turn. The weights of a draw's years add up to 1."""
    sizes = [*(law[0] for law in _LAWS), _REMOTE_YEARS]
    starts = np.cumsum([0, *sizes[:-1]])
    place = np.hstack([np.arange(draws * size).reshape(draws, size) for size in sizes])
    place += 1 + np.repeat(starts, sizes) * draws
    roots = np.sqrt([5 / 4, *_primes(_CLAIMS + slices)]) + np.append(0.5, [0] * (_CLAIMS + slices))
    uniforms = roots[:, None, None] * place % 1
    gaps, scores = -np.log(uniforms[:_CLAIMS]), special.ndtri(uniforms[_CLAIMS:])
    for start, (size, claims, speed, *shifts) in zip(starts, _LAWS, strict=False):
        gaps[:claims, :, start : start + size] /= speed
        scores[:2, :, start : start + size] += np.array(shifts)[:, None, None]
    gaps[0, :, starts[-1] :] = _SOONEST ** uniforms[0, :, starts[-1] :]

    times = gaps.cumsum(axis=0)
    first = times[0].clip(_SOONEST, 1)
    density = _REMOTE_YEARS * (first == times[0]) * np.exp(first) / (first * -math.log(_SOONEST))
    for size, claims, speed, level, bulk in _LAWS:
        logs = claims * math.log(speed) + (1 - speed) * times[claims - 1]
        logs += level * (scores[0] - level / 2) + bulk * (scores[1] - bulk / 2)
        density += size * np.exp(logs)
    weights = 1 / density / (1 / density).sum(axis=1, keepdims=True)
    arrivals = np.log(times).astype(np.float32).reshape(_CLAIMS, -1)
    return Chance(arrivals, scores.reshape(slices + 1, -1), weights.ravel())


def _primes(count: int) -> list[int]:
    """Without 5, whose root is in the golden ratio that the largest claim takes."""
    odd = (n for n in range(7, 20 * count, 2) if all(n % d for d in range(3, math.isqrt(n) + 1)))
    return [2, 3, *odd][:count]
