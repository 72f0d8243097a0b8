"""What is asked of the protected claims, and how far one claim can move each answer.

A claim is only ever compared with public amounts, and all that follows is integer arithmetic. So
no rounding error can add to a sensitivity. Every bound holds for a claim added, removed or changed.
"""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from evicore.tail.sample import Bools, Floats, Ints


@dataclass(frozen=True, slots=True)
class Query:
    """Exact answers, which are confidential, and a bound on their distance to a neighbour's."""

    answers: Ints = field(repr=False)
    sensitivity: int


@dataclass(frozen=True, slots=True)
class Claims:
    """Finite amounts in ascending order, of which there may be none."""

    amounts: Floats = field(repr=False)
    # None when no claim can be censored. That is a setting, and so is public.
    censored: Bools | None = field(repr=False)

    def select(self, rows: Bools) -> "Claims":
        return Claims(self.amounts[rows], None if self.censored is None else self.censored[rows])

    def count_above(self, amount: float) -> Query:
        return Query(self._above(np.array([amount])), 1)

    def rank_scores(self, edges: Floats, share: Fraction) -> Query:
        """For each cell between edges, minus the ranks by which it misses the top `share`.

        One claim moves the wanted rank and each count by at most one, and never in opposite
        directions. The sensitivity is that of each score (L∞).
        """
        wanted = int(share * int(self._above(np.zeros(1))[0]))
        surplus = self._above(edges) - wanted
        return Query(-np.maximum(0, np.maximum(surplus[1:], -surplus[:-1])), 1)

    def total(self, edges: Floats, if_observed: Ints, if_censored: Ints) -> Query:
        """The sum of what each claim is worth: entry i of a table if it is above i + 1 edges.

        A claim at or below the first edge is worth 0, like one that is absent.
        """
        start = int(np.searchsorted(self.amounts, edges[0], side="right"))
        steps = _edges_below(self.amounts[start:], edges) - 1
        worth = if_observed[steps]
        if self.censored is not None:
            worth = np.where(self.censored[start:], if_censored[steps], worth)
        possible = np.concatenate([if_observed, if_censored, [0]])
        return Query(worth.sum(keepdims=True), int(np.ptp(possible)))

    def largest(self, k: int, edges: Floats, unit: int) -> Query:
        """`unit` times the edges below each of the k largest claims, ascending, padded with zeros.

        One claim replaces at most one of these values. Between the old value and the new, the
        others shift one place, so the differences telescope to at most the range (L1).
        """
        top = self.amounts[::-1][:k]
        steps = np.zeros(k, dtype=np.int64)
        steps[: len(top)] = _edges_below(top, edges)
        return Query(unit * steps[::-1], unit * len(edges))

    def _above(self, edges: Floats) -> Ints:
        return len(self.amounts) - np.searchsorted(self.amounts, edges, side="right")


def _edges_below(amounts: Floats, edges: Floats) -> Ints:
    # Should rounding leave two edges out of order, the search could depend on the other claims.
    return np.searchsorted(np.maximum.accumulate(edges), amounts, side="left")
