"""The weighted years behind a programme's figures.

A figure needs many bad years under each draw of the fit, so most years are drawn from laws that
make them likelier, and weighted back (multiple importance sampling: Veach and Guibas 1995). The
uniforms are a Kronecker sequence, so that every draw's few years are evenly spread.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.programme.simulation import Large, Simulator
from evicore.tail.sample import Floats, Ints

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
# The largest claim that is drawn comes once in so many years.
REACH = 1e6
_YEARS_AT_ONCE = 4096


class Chance(NamedTuple):
    """What goes into a simulated year, whatever the book. The last axis is the year."""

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


class Years:
    """`YEARS` of them under each of `draws`. `parts` has the gross, the net and each layer."""

    def __init__(self, book: Simulator, draws: Ints) -> None:
        self.book, self.draws = book, draws
        self._chance = chance = oversampled(len(draws), len(book.slices))
        self._draws, self.weights = draws.repeat(YEARS), chance.weights / len(draws)
        self._levels = book.levels(self._draws, chance.scores[0])
        self.bulk = book.bulk(self._draws, self._levels, chance.scores[1:])
        self.totals, self.largest = self.bulk.copy(), np.empty(len(self.weights))
        for some, large, counts in self.large():
            self.largest[some] = large.amounts[0]
            reach = large.amounts.max(axis=1)
            for place, (low, _) in enumerate(book.slices):
                paid = book.sliced(large.amounts[: np.count_nonzero(reach > low)], place)
                self.totals[place, some] += (paid * counts[: len(paid)]).sum(axis=0)
        self.parts = book.parts(self.totals)

    def taken(self, part: int) -> Floats:
        """The share of each slice that falls to a part in each year, with its terms pro rata."""
        ceded = np.zeros_like(self.totals)
        for i, place in enumerate(self.book.places, 2):
            if part in (1, i):
                ceded[place] = self.parts[i] / (self.totals[place] + 1e-300)
        return ceded if part > 1 else 1 - ceded

    def large(self) -> Iterator[tuple[slice, Large, Floats]]:
        """Some years, their claims, and how many each stands for: the last one, for any more."""
        for start in range(0, len(self.weights), _YEARS_AT_ONCE):
            some = slice(start, start + _YEARS_AT_ONCE)
            draws, levels = self._draws[some], self._levels[some]
            arrivals = self._chance.arrivals[:, some]
            last, end = np.exp(arrivals[-1], dtype=np.float64), levels * self.book.large[draws]
            arrivals = np.vstack([arrivals, np.log((last + end) / 2)], dtype=np.float32)
            counts = np.ones_like(arrivals)
            counts[-1] = (end - last).clip(0)
            yield some, self.book.claims(draws, levels, arrivals), counts


class Ordered:
    """Rows of weighted years, each from its worst."""

    def __init__(self, values: Floats, weights: Floats) -> None:
        order = (-values).argsort(axis=1) + np.arange(len(values))[:, None] * values.shape[1]
        self._values, weights = values.take(order), weights.take(order)
        self._chances = weights.cumsum(axis=1)
        self._weights = weights / self._chances[:, -1:]
        self._chances /= self._chances[:, -1:]

    def quantile(self, tail: float) -> Floats:
        """The year that is passed with this chance."""
        places = (self._chances > tail * (1 + 1e-9)).argmax(axis=1)
        levels: Floats = self._values[np.arange(len(places)), places]
        return levels

    def chance(self, level: Floats) -> Floats:
        """Of a year above `level`. It is never less than that of the rarest claim drawn."""
        chances: Floats = ((self._values > level[:, None]) * self._weights).sum(axis=1)
        return np.maximum(chances, 1 / REACH)

    def excess(self, level: Floats) -> Floats:
        means: Floats = ((self._values - level[:, None]).clip(0) * self._weights).sum(axis=1)
        return means

    def tvar(self, tail: float) -> Floats:
        return (level := self.quantile(tail)) + self.excess(level) / tail
