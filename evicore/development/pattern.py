"""What a listing's history shows: how claims move in a year, and which were reported late."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evicore.development.listing import Listing
from evicore.tail.sample import Bools, Floats, Ints

# With less history than this, the backtests were far too low.
_ENOUGH_VALUATIONS, _ENOUGH_MOVEMENTS = 5, 50
_POOL_SIZE = 50


class Movements(NamedTuple):
    """One-year steps, by ascending `before`. `claim` is a place in the pattern's keys."""

    claim: Ints
    before: Floats
    after: Floats
    open_after: Bools

    @property
    def any_change(self) -> bool:
        return bool((self.before != self.after).any())


class LateClaims(NamedTuple):
    """Claims that were first listed at an age above 0, as they then stood."""

    claim: Ints
    age: Ints
    amount: Floats
    open: Bools
    limit: Floats
    # The exposure of the years that were seen to reach that age.
    exposure: Floats


class Experience(NamedTuple):
    """How much a listing's history shows."""

    valuations: int
    open_movements: int

    @classmethod
    def of(cls, listing: Listing) -> "Experience":
        before = listing.amounts[:, 1:]
        stepped = ~np.isnan(listing.amounts[:, :-1] + before)
        moved = stepped & listing.open[:, 1:] & (before < listing.limits[:, None])
        return cls(int(stepped.any(axis=0).sum()) + 1, int(moved.sum()))

    def suffices_for(self, listing: Listing) -> bool:
        needed = _ENOUGH_MOVEMENTS if listing.open[:, 0].any() else 0
        return self.valuations >= _ENOUGH_VALUATIONS and self.open_movements >= needed


class Pattern:
    """Amounts are in units of each listing's `scale`."""

    def __init__(self, listing: Listing) -> None:
        self.keys, self.experience = listing.keys, Experience.of(listing)
        amounts, limits = listing.amounts / listing.scale, listing.limits / listing.scale
        ages = listing.ages[:, None] - np.arange(amounts.shape[1])
        listed = ~np.isnan(amounts)
        # A claim at its limit cannot show how far it would have moved.
        claim, back = np.nonzero(listed[:, :-1] & (amounts[:, 1:] < limits[:, None]))
        steps = Movements(
            claim, amounts[claim, back + 1], amounts[claim, back], listing.open[claim, back]
        )
        was_open, age = listing.open[claim, back + 1], ages[claim, back + 1].clip(0)
        oldest = int(age.max(initial=-1)) + 1
        # For each age up to the oldest seen, the closed claims' pool and the open ones'.
        self.pools = [
            (_pool(steps, ~was_open, age, at, oldest), _pool(steps, was_open, age, at, oldest))
            for at in range(oldest)
        ]

        stepped = listing.valued[:-1] & listing.valued[1:]
        seen_before = np.logical_or.accumulate(listed[:, ::-1], axis=1)[:, ::-1]
        claim, back = np.nonzero(
            listed[:, :-1] & ~seen_before[:, 1:] & stepped & (ages[:, :-1] > 0)
        )
        by_age = np.append(listing.exposure.sum(axis=1), np.zeros(len(stepped)))
        reached = np.correlate(by_age, stepped) if len(stepped) else by_age
        self.late = LateClaims(
            claim,
            ages[claim, back],
            amounts[claim, back],
            listing.open[claim, back],
            limits[claim],
            reached[ages[claim, back]],
        )

    @property
    def is_still(self) -> bool:
        """Whether no claim ever moved or came late."""
        moved = any(pool.any_change for pools in self.pools for pool in pools)
        return not moved and not len(self.late.claim)


def _pool(steps: Movements, status: Bools, ages: Ints, age: int, oldest: int) -> Movements:
    """The movements at this age, widened to older ages and then to younger until enough."""
    nearest: Sequence[int] = [*range(age, oldest), *range(age - 1, -1, -1)]
    gathered = np.bincount(ages[status], minlength=oldest)[nearest].cumsum()
    used = nearest[: int(np.searchsorted(gathered, _POOL_SIZE)) + 1]
    rows = np.flatnonzero(status & (ages >= min(used)) & (ages <= max(used)))
    rows = rows[np.argsort(steps.before[rows], kind="stable")]
    return Movements(*(column[rows] for column in steps))  # type: ignore[arg-type]
