"""The rule: the most that one claim may have cost. It reads configs, and never a claim.

A draw is what one run releases of one amount column of one data set. A claim is in at most one of
its series, so the draw costs that claim ε. Every draw is taken to hold every claim, unless

- its window leaves out the claim's date of loss, or
- `release.new_claims` says that its data set and the claim's have none in common.

The ε of the remaining draws add up, and the total is the largest such sum for any claim.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from itertools import accumulate
from typing import NamedTuple


class Window(NamedTuple):
    """Dates of loss. Only windows of one `calendar`, which says how a claim is dated, compare."""

    calendar: str = ""
    first: date = date.min
    last: date = date.max


class Charge(NamedTuple):
    dataset: str
    window: Window
    epsilon: float


class Rule:
    """
    Args:
        first_run: For every data set, the run that first drew it; infinite if none has.
        declared: Those of `release.new_claims`.
    """

    def __init__(self, first_run: Mapping[str, float], declared: Collection[str]) -> None:
        others = first_run.keys() - set(declared)
        # Each book is the data sets that may all hold one claim. Claims that were declared new are
        # in no data set that was there by then, but one that came later may hold them again.
        self._books = [others] + [
            {name, *(other for other in others if first_run[other] > first_run[name])}
            for name in first_run.keys() - others
        ]

    def cost(self, of: Charge, charges: Collection[Charge]) -> float:
        """The most that `charges` may have cost a claim which the draw `of` may hold."""
        return max(
            _peak((charge for charge in charges if charge.dataset in book), of.window)
            for book in self._books
            if of.dataset in book
        )

    def most(self, of: Iterable[Charge], charges: Collection[Charge]) -> float:
        return max((self.cost(one, charges) for one in set(of)), default=0.0)


def _peak(charges: Iterable[Charge], within: Window) -> float:
    """The sum on the worst day. A claim has a date in each calendar, so their worst days add."""
    steps = defaultdict[str, list[tuple[int, float]]](list)
    for _, (calendar, first, last), epsilon in charges:
        if calendar == within.calendar:
            first, last = max(first, within.first), min(last, within.last)
        if first <= last:
            steps[calendar] += [(first.toordinal(), epsilon), (last.toordinal() + 1, -epsilon)]
    peaks = (max(accumulate(step for _, step in sorted(days))) for days in steps.values())
    return round(math.fsum(peaks), 9)  # so that thirty draws at 0.1 fit a budget of 3
