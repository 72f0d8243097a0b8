"""The weighted years behind a programme's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from evicore.programme.design import YEARS, oversampled
from evicore.programme.simulation import Large, Simulator
from evicore.risk.request import Terms
from evicore.tail.sample import Floats, Ints

# The largest claim that is drawn comes once in so many years.
REACH = 1e6
_YEARS_AT_ONCE = 4096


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
        self.parts = parts_of(self.totals, book.terms, book.places)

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


def parts_of(totals: Floats, terms: Sequence[Terms], places: Sequence[int]) -> list[Floats]:
    """From the totals in each slice. The net is no difference, which a huge claim would blur."""
    paid = [one.paid(totals[place]) for one, place in zip(terms, places, strict=True)]
    kept = totals.copy()
    for one, place in zip(terms, places, strict=True):
        kept[place] = np.minimum(kept[place], one.deductible)
        kept[place] += (totals[place] - one.deductible - one.cover).clip(0)
    return [totals.sum(axis=0), kept.sum(axis=0), *paid]
