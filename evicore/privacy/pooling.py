"""The noisy histograms of several books as one.

Counts add up, and so do the variances of their noise. The books' edges differ, though, and
inflation moves them. An edge is kept if the books that have it hold most of the claims near it, so
a small book cannot blur a large one. The other books' cells are split there along a power law.
"""

from collections.abc import Sequence

import numpy as np

from evicore.privacy.histogram import LOWEST_CELL_SPAN, Histogram, amounts_at, rungs_nearest
from evicore.tail.sample import Floats, Ints

_TAIL_SHARE = 0.15
_NEAR = 1.2  # the factor within which claims are near an edge
_WIDEST_CELL = 4  # in rungs
# A count shows a slope if it is this many times its noise.
_CLEAR = 4
_TYPICAL_SLOPE, _LEAST_SLOPE = 2.0, 0.01


class Survival:
    """The number of a book's claims, each times `factor`, above any amount: a power law by cell."""

    def __init__(self, histogram: Histogram, factor: float = 1.0) -> None:
        starts = factor * np.append(histogram.edges[0] / LOWEST_CELL_SPAN, histogram.edges)
        above = np.maximum(np.append(histogram.positive, histogram.above_edges()), 1)
        noise = np.sqrt(np.cumsum(histogram.variance[:1:-1])[::-1])
        clear = np.logical_and.accumulate(above[1:] > _CLEAR * np.maximum(noise, 1))
        widths = np.diff(np.log(starts))
        seen = np.maximum(-np.diff(np.log(above)) / widths, _LEAST_SLOPE)[clear]
        # Where the counts sink into the noise, the last clear slope goes on.
        last = max(seen[-1], 1 / _TYPICAL_SLOPE) if len(seen) > 1 else _TYPICAL_SLOPE
        slopes = np.append(seen, np.full(len(starts) - len(seen), last))
        falls = np.append(0, np.cumsum(slopes[:-1] * widths))
        self.starts, self.above, self.slopes = starts, above[0] * np.exp(-falls), slopes

    def at(self, amounts: Floats) -> Floats:
        amounts = np.maximum(amounts, self.starts[0])
        cell = np.searchsorted(self.starts, amounts, side="right") - 1
        above: Floats = self.above[cell] * (amounts / self.starts[cell]) ** -self.slopes[cell]
        return above

    @property
    def tail_start(self) -> float:
        """The amount above which the tail's share of the claims lies."""
        depth = np.log(self.above[0] / self.above)
        return float(np.exp(np.interp(-np.log(_TAIL_SHARE), depth, np.log(self.starts))))

    def shares(self, edges: Floats) -> Floats:
        """For each cell of a histogram with these edges, its share of each of this book's cells."""
        passing = np.append(self.above[1:], 0)
        beyond = (self.at(edges)[:, None] - passing) / (self.above - passing)
        shares = np.zeros((len(edges) + 2, len(self.starts) + 1))
        shares[0, 0] = 1
        shares[1:, 1:] = -np.diff(np.clip(beyond, 0, 1), axis=0, prepend=1, append=0)
        return shares


def pool_histograms(
    parts: Sequence[Histogram],
    *,
    factors: Sequence[float] | None = None,
    years: Sequence[float] | None = None,
) -> Histogram:
    """The histogram of all the books' claims.

    Args:
        parts: One histogram per book. No claim may be in two.
        factors: What each book's amounts are multiplied by, to bring them to one date's money.
        years: Each book's years of exposure. The result is then of one year of all the books.
    """
    factors = factors or [1.0] * len(parts)
    books = [Survival(part, factor) for part, factor in zip(parts, factors, strict=True)]
    weights = np.array([part.weight for part in parts]) / (1 if years is None else np.array(years))
    rungs = _shared_rungs(books, weights)
    shares = [book.shares(amounts_at(rungs)) for book in books]

    def moved(rows: Sequence[Floats]) -> Floats:
        return np.array([share @ row for share, row in zip(shares, rows, strict=True)])

    # Unequal weights waste information. Kish's effective count, taken in the tail, gives the sum
    # the variance of a plain count, which is what the fit assumes.
    above = np.array([book.at(amounts_at(rungs)) for book in books])
    beyond = weights @ above / (weights @ [book.above[0] for book in books])
    in_tail = above[:, np.argmin(np.abs(beyond - _TAIL_SHARE))]
    weight = float(weights**2 @ in_tail / (weights @ in_tail))
    weights /= weight
    censored = None
    if any(part.censored is not None for part in parts):
        rows = [0 * part.counts if part.censored is None else part.censored for part in parts]
        censored = weights @ moved(rows)
    counts = weights @ moved([part.counts for part in parts])
    variance = weights**2 @ moved([part.variance for part in parts])
    return Histogram(rungs, counts, censored, variance, weight)


def _shared_rungs(books: Sequence[Survival], weights: Floats) -> Ints:
    own = [rungs_nearest(book.starts[1:]) for book in books]
    rungs = np.unique(np.concatenate(own))
    edges = amounts_at(rungs)
    near = np.array([book.at(edges / _NEAR) - book.at(edges * _NEAR) for book in books])
    has = np.array([np.isin(rungs, one) for one in own])
    kept = weights @ (near * has) >= weights @ near / 2
    shared: Ints = rungs[kept | (rungs % _WIDEST_CELL == 0)]
    return shared
