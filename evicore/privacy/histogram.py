"""Counts of claims in the cells of a public ladder of amounts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from evicore.errors import AnalysisError
from evicore.tail.sample import Floats, Ints

RUNGS_PER_DOUBLING = 2
# The rungs at which a histogram can be located: every doubling from 6e-14 to 3e20.
LOCATIONS = RUNGS_PER_DOUBLING * np.arange(-44, 69)
# Keeps the rungs off round amounts, on which claims pile up.
_OFFSET = 1 / 32
_MOST_NARROW_CELLS = 16
_TAIL_SHARE = 0.15


def amounts_at(rungs: Ints) -> Floats:
    return 2.0 ** (rungs / RUNGS_PER_DOUBLING + _OFFSET)


def rungs_nearest(amounts: Floats) -> Ints:
    return np.rint((np.log2(amounts) - _OFFSET) * RUNGS_PER_DOUBLING).astype(np.int64)


def choose_rungs(start: int, claims_above: float, noise_scale: float) -> Ints:
    """The edges of a histogram whose tail starts in the doubling above the rung `start`.

    Noise in a nearly empty cell passes for a heavy tail, so cells widen where a typical tail's
    counts sink into the noise. Wide cells end on multiples of their width, which lets different
    senders' edges coincide.
    """
    halvings = math.log2(max(claims_above / noise_scale, 1))
    narrow = min(2 * max(round(halvings - 3.5), 1), _MOST_NARROW_CELLS)
    last = start + narrow
    widest = last + 4 + last % 4
    return np.array(
        [
            *range(start - narrow - 2, start, 2),
            *range(start, last),
            *range(last, widest, 2),
            *range(widest, widest + narrow + 1, 4)[:3],
        ]
    )


@dataclass(frozen=True, slots=True, eq=False)
class Histogram:
    """Noisy counts of claims by amount. All that a release says of its claims comes from these.

    Attributes:
        rungs: The places of `edges` on the public ladder.
        counts: The claims at or below zero, from there to the first edge, between edges, and
            above the last. A cell includes its upper edge. Noise can make a count negative.
        censored: Those of `counts` that are capped at a policy limit; None if none can be.
        variance: The variance of the noise in each of `counts`.
        weight: The claims that one count stands for: above 1 if only a holdout part was counted.
    """

    rungs: Ints
    counts: Floats
    censored: Floats | None
    variance: Floats
    weight: float = 1.0

    @property
    def edges(self) -> Floats:
        """The amounts between the cells of positive claims."""
        return amounts_at(self.rungs)

    @property
    def positive(self) -> float:
        """The count of positive claims."""
        return float(self.counts[1:].sum())

    def above_edges(self) -> Floats:
        """The count above each edge."""
        return np.cumsum(self.counts[:1:-1])[::-1]

    def uncapped_shares(self) -> Floats:
        """For each edge, the share of the losses above it that no lower policy limit has capped.

        This is the Kaplan–Meier estimate of the limits' survival, cell by cell.
        """
        if self.censored is None:
            return np.ones(len(self.rungs))
        passing = np.maximum(self.above_edges(), 1e-9)
        entering = np.maximum(passing + self.counts[1:-1], passing)
        # Where few claims are left, what looks censored is mostly noise.
        capped = self.censored[1:-1] * entering**2 / (entering**2 + 4 * self.variance[1:-1])
        # Limits lie mid-cell on average, so only some capped losses would have passed the cell.
        would_pass = capped * np.sqrt(passing / np.maximum(entering - capped, passing))
        return np.cumprod(passing / np.maximum(passing + would_pass, 0.75 * passing))


def add_histograms(parts: Sequence[Histogram], years: Sequence[float] | None = None) -> Histogram:
    """The histogram of several books as one, on the edges that they share.

    Given each book's `years` of exposure, it is the histogram of one year of them all.
    """
    rungs = reduce(np.intersect1d, [part.rungs for part in parts])
    if len(rungs) < 3:
        raise AnalysisError(
            "the claims differ so much in size that their histograms hardly overlap: check that "
            "all are in the same units, or price them apart",
            "no_overlap",
        )
    starts = [np.r_[0, 1, 2 + np.searchsorted(part.rungs, rungs)] for part in parts]

    def merged(rows: Sequence[Floats]) -> Floats:
        return np.array([np.add.reduceat(row, at) for row, at in zip(rows, starts, strict=True)])

    counts = merged([part.counts for part in parts])
    weights = np.array([part.weight for part in parts]) / (1 if years is None else np.array(years))
    # Unequal weights waste information. Kish's effective count, taken in the tail, gives the sum
    # the variance of a plain count, which is what the fit assumes.
    above = np.maximum(np.cumsum(counts[:, :0:-1], axis=1)[:, ::-1], 1)
    shares = weights @ above / (weights @ above[:, 0])
    in_tail = above[:, np.argmin(np.abs(shares - _TAIL_SHARE))]
    weight = float(weights**2 @ in_tail / (weights @ in_tail))
    weights /= weight
    censored = None
    if any(part.censored is not None for part in parts):
        rows = [0 * part.counts if part.censored is None else part.censored for part in parts]
        censored = weights @ merged(rows)
    variance = weights**2 @ merged([part.variance for part in parts])
    return Histogram(rungs, weights @ counts, censored, variance, weight)
