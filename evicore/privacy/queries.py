"""What is asked of the protected claims, and how far one claim can move each answer.

A claim is only ever compared with public amounts, and all that follows is integer arithmetic. So
no rounding error can add to a sensitivity. Every bound is for one claim added or removed.
"""

from dataclasses import dataclass, field

import numpy as np

from evicore.tail.sample import Bools, Floats, Ints


@dataclass(frozen=True, slots=True)
class Query:
    """Exact answers, which are confidential, and a bound on their distance to a neighbour's."""

    answers: Ints = field(repr=False)
    sensitivity: int


@dataclass(frozen=True, slots=True)
class SortedClaims:
    """Finite amounts in ascending order, of which there may be none."""

    amounts: Floats = field(repr=False)
    # None when no claim can be censored. That is a setting, and so is public.
    censored: Bools | None = field(repr=False)

    def count_positive(self) -> Query:
        return Query(_count_above(self.amounts, np.zeros(1)), 1)

    def location_scores(self, edges: Floats, one_in: int) -> Query:
        """For each cell between edges, a score that peaks where 1 in `one_in` claims lie above.

        Only positive claims count. An added claim lowers no score, and raises none by more than
        the sensitivity (L∞, monotonic).
        """
        above = _count_above(self.amounts, edges)
        up_to = self.count_positive().answers - above
        return Query(np.minimum((one_in - 1) * above[:-1], up_to[1:]), one_in - 1)

    def cell_counts(self, edges: Floats) -> Query:
        """The claims up to the first edge, between edges, and above the last.

        If claims can be censored, the uncensored ones' counts are followed by the censored ones'.
        Either way a claim is in exactly one count (L1).
        """
        kinds = [self.amounts]
        if self.censored is not None:
            kinds = [self.amounts[~self.censored], self.amounts[self.censored]]
        bounds = np.concatenate([[-np.inf], edges, [np.inf]])
        ends = np.array([kind.searchsorted(bounds, side="right") for kind in kinds])
        return Query((ends[:, 1:] - ends[:, :-1]).ravel(), 1)

    def largest(self, k: int, edges: Floats, step: int) -> Query:
        """`step` times the edges below each of the k largest claims, ascending, padded with zeros.

        A claim added, removed or even changed replaces at most one of these values. Between the
        old value and the new, the others shift one place, so the differences telescope to at most
        the range (L1).
        """
        top = self.amounts[::-1][:k]
        below = np.zeros(k, dtype=np.int64)
        # Should rounding leave two edges out of order, the search could depend on the other claims.
        below[: len(top)] = np.searchsorted(np.maximum.accumulate(edges), top, side="left")
        return Query(step * below[::-1], step * len(edges))


def _count_above(amounts: Floats, edges: Floats) -> Ints:
    return len(amounts) - amounts.searchsorted(edges, side="right")
