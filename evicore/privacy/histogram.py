"""Counts of claims in the cells of a public ladder of amounts."""

import math
from dataclasses import dataclass

import numpy as np

from evicore.tail.sample import Floats, Ints

RUNGS_PER_DOUBLING = 2
# The rungs at which a histogram can be located: every doubling from 6e-14 to 3e20.
LOCATIONS = RUNGS_PER_DOUBLING * np.arange(-44, 69)
# Keeps the rungs off round amounts, on which claims pile up.
_OFFSET = 1 / 32
_MOST_NARROW_CELLS = 16
# The lowest cell of positive claims starts at 0. To spread claims in it, it spans this factor.
LOWEST_CELL_SPAN = 4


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
