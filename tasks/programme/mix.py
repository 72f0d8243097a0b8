"""The series' parts in simulated years. A claim takes the mix of a past event of like size."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from evicore.programme.figures import Figures
from evicore.tail.sample import Floats, Ints

# A claim among or beyond so many of the largest events is like any of them, by their amounts.
_TOP = 10


class Mix:
    """`members` has each series' `share` of the event at each `place`, in the order of those."""

    def __init__(self, names: Sequence[str], events: pl.DataFrame, members: pl.DataFrame) -> None:
        self.names, self.members = names, members
        self._amounts, self._weights, self._limits = (
            events[name].to_numpy() for name in ("amount", "weight", "limit")
        )
        # The place of each event that was fitted, unless they all were.
        self.picks: Ints | None = None

    def large(self, k: int) -> Floats:
        """Each series' part in the k largest of the fitted events. It is never quite 0."""
        return self._by_series(np.bincount(self._places(np.arange(k + 1)))) + 1e-6

    def like(self, ranks: Ints, amounts: Floats, rng: np.random.Generator) -> Ints:
        """For each claim, the place of an event whose limits allow its amount."""
        top = (self._weights[:_TOP] * self._amounts[:_TOP].clip(0)).cumsum()
        places = self._places(ranks)
        places[ranks < _TOP] = top.searchsorted(top[-1] * rng.random(int((ranks < _TOP).sum())))
        highest = np.maximum.accumulate(self._limits)
        allowed = highest.searchsorted(np.minimum(amounts * (1 - 1e-6), highest[-1]))
        return np.where(amounts * (1 - 1e-6) > self._limits[places], allowed, places)

    def shares(
        self, figures: Figures, wanted: Sequence[tuple[int, float | None, float]]
    ) -> Iterator[Floats]:
        """Of each part's mean, or its TVaR at a probability, given the estimate.

        The largest events take what the others leave of that, as it may be a median or infinite.
        """
        years, book = figures.years, figures.years.book
        _, large, stands_for = zip(*years.large(), strict=True)
        amounts, counts = np.hstack([one.amounts for one in large]), np.hstack(stands_for)
        found = (amounts * counts).nonzero()
        ranks = (np.hstack([one.shares for one in large])[found] * book.count).astype(np.int64)
        amounts, counts, year = amounts[found], counts[found], found[1]
        like, is_top = self.like(ranks, amounts, np.random.default_rng(0)), ranks < _TOP
        slices = range(len(book.slices))
        sliced = np.array([book.sliced(amounts, place) for place in slices]) * counts
        first = int(self._places(np.array([book.count - 1]))[0]) + 1 if book.count else 0
        small = np.zeros((len(slices), len(self.names)))
        for place in np.flatnonzero(years.bulk.any(axis=1)).tolist():
            end = max(int(np.count_nonzero(self._amounts > book.slices[place][0])), first)
            paid = book.sliced(self._amounts[first:end], place) * self._weights[first:end]
            small[place] = self._by_series(paid / (paid.sum() or 1), first)
        # So that a few claims of the heaviest draws do not decide who the largest events are.
        most = figures.quantile(0, 0.999).upper
        for part, probability, estimate in wanted:
            weights, total = years.weights, years.parts[part]
            if probability:
                level = figures.pooled[part].quantile(1 - probability).item()
                above, at = total > level, total == level
                left = (1 - probability - weights[above].sum()) / weights[at].sum()
                weights = weights * (above + left * at) / (1 - probability)
            taken = years.taken(part)
            paid = np.einsum("sc,sc->c", taken[:, year], sliced)
            rest = self._by_series(np.bincount(like, paid * weights[year] * ~is_top))
            rest += (taken * years.bulk) @ weights @ small
            top = self._by_series(np.bincount(like, paid.clip(max=most) * weights[year] * is_top))
            each = rest + top * min(max(estimate - rest.sum(), 0), 1e200) / (top.sum() or 1)
            yield each / (each.sum() or 1)

    def _places(self, ranks: Ints) -> Ints:
        if self.picks is None:
            return ranks.clip(0, len(self._amounts) - 1)
        return self.picks.take(ranks, mode="clip")

    def _by_series(self, values: Floats | Ints, first: int = 0) -> Floats:
        """`values` go with the events from the place `first` on."""
        start, end = self.members["place"].to_numpy().searchsorted([first, first + len(values)])
        place, series, share = (
            self.members[name][start:end].to_numpy() for name in ("place", "series", "share")
        )
        totals = np.bincount(series, values[place - first] * share, len(self.names))
        return totals.astype(np.float64)
