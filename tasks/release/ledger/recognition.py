"""Whether two sets of claims are the same claims, from their amounts, ids and dates alone.

Unrelated books share round amounts, and may both number their claims from 1. So only a
*distinctive* amount is evidence: one that occurs at most once in each set, and is written to far
more digits than it takes to tell it from its neighbours.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.special import bdtrc

from evicore.tail.sample import Floats, Ints

MOSTLY = 0.5
_NEARLY_ALL = 0.9
_ISOLATION = 20  # the gap to a distinctive amount's neighbours, in units of its last digit
_CHANCE = 1 / _ISOLATION  # at most this share of the distinctive amounts match by accident
_SIGNIFICANCE = 1e-5
_ENOUGH = 5  # distinctive amounts, for their failure to match to mean anything
_COMPARED = 5000  # the largest amounts of the smaller set
_SCALED = 50  # the largest distinct amounts, which are also compared up to a factor

_Keyed = tuple[NDArray[Any], Ints]  # distinct keys, and the place of a claim that has each


class Likeness(Enum):
    """From the most alike to the least."""

    SAME = auto()  # most of each set is in the other
    SHARED = auto()  # some claims are in both
    UNCLEAR = auto()
    UNALIKE = auto()  # different, unless the amounts were changed
    DIFFERENT = auto()  # by their ids or dates


@dataclass(frozen=True)
class ClaimSample:
    """Claims by ascending amount. Ids are hashed, and dates are day numbers; 0 stands for none."""

    amounts: Floats
    ids: NDArray[np.uint64]
    days: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.amounts)

    @cached_property
    def largest_by_id(self) -> _Keyed:
        return _last_of_each(self.ids)

    @cached_property
    def largest_by_day(self) -> _Keyed:
        return _last_of_each(self.days)


@dataclass(frozen=True)
class Matches:
    """The distinctive amounts that both sets have, and how many each set has in all."""

    found: int
    fewer: int
    more: int
    chance: float

    @property
    def are_significant(self) -> bool:
        return self.found > 0 and bdtrc(self.found - 1, self.fewer, self.chance) < _SIGNIFICANCE

    @property
    def are_most_of_one(self) -> bool:
        return self.found >= max(1, MOSTLY * self.fewer)


def match_amounts(ours: Floats, theirs: Floats) -> Matches:
    """Both ascending."""
    smaller = min(ours, theirs, key=len)
    if len(smaller) > _COMPARED:
        ours, theirs = (side[side.searchsorted(smaller[-_COMPARED]) :] for side in (ours, theirs))
    amounts, both = np.unique(np.concatenate([ours, theirs]), return_counts=True)
    in_ours = np.bincount(np.searchsorted(amounts, ours), minlength=len(amounts))
    in_theirs = both - in_ours
    isolated = _are_isolated(amounts)
    distinctive = isolated & (in_ours < 2) & (in_theirs < 2)
    # Round amounts less a deductible look distinctive. They give themselves away by repeating.
    repeating = 1 - distinctive.sum() / max(1, isolated.sum())
    fewer, more = sorted(int(side[distinctive].sum()) for side in (in_ours, in_theirs))
    found = int((distinctive & (both == 2)).sum())
    return Matches(found, fewer, more, min(1.0, _CHANCE + 2 * repeating))


def compare(ours: ClaimSample, theirs: ClaimSample) -> Likeness:
    if not (len(ours) and len(theirs)):
        return Likeness.DIFFERENT
    if np.array_equal(ours.amounts, theirs.amounts):
        return Likeness.SAME
    matches = match_amounts(ours.amounts, theirs.amounts)
    if matches.are_significant and matches.found >= MOSTLY * matches.more:
        return Likeness.SAME
    ids = sorted(len(side.largest_by_id[0]) for side in (ours, theirs))
    left, right = _paired(ours.largest_by_id, theirs.largest_by_id)
    by_id = ours.amounts[left], theirs.amounts[right]
    if _agree_beyond_chance(*by_id):
        return Likeness.SAME if len(by_id[0]) >= MOSTLY * ids[1] else Likeness.SHARED
    if matches.are_significant:
        return Likeness.SHARED
    if _are_apart_in_time(ours, theirs):
        return Likeness.DIFFERENT
    by_day = _paired(ours.largest_by_day, theirs.largest_by_day)
    # Books that are numbered in order of date agree on a few dates, so most must.
    days = ours.days[left], theirs.days[right]
    if (
        (_agree_beyond_chance(*days) and np.equal(*days).mean() >= MOSTLY)
        or (matches.are_most_of_one and matches.found > 1)
        or _rise_together(*by_id, least=0.2)
        or _rise_together(ours.amounts[by_day[0]], theirs.amounts[by_day[1]], least=0.8)
        or _are_proportional(ours.amounts, theirs.amounts)
    ):
        return Likeness.UNCLEAR
    if ids[0] and not len(by_id[0]):
        return Likeness.DIFFERENT
    is_blurred = matches.fewer < _ENOUGH and _one_holds_the_other(ours.amounts, theirs.amounts)
    return Likeness.UNCLEAR if is_blurred else Likeness.UNALIKE


def _are_isolated(amounts: Floats) -> NDArray[np.bool_]:
    """Of distinct, ascending amounts."""
    with np.errstate(all="ignore"):  # a zero never is
        gaps = np.diff(amounts, prepend=-np.inf, append=np.inf)
        gap = np.minimum(np.minimum(gaps[:-1], gaps[1:]), np.abs(amounts))
        steps = amounts / 10 ** np.ceil(np.log10(gap / _ISOLATION))
        isolated: NDArray[np.bool_] = np.abs(steps - np.round(steps)) > 1e-6
    return isolated


def _last_of_each(keys: NDArray[Any]) -> _Keyed:
    known = np.flatnonzero(keys)[::-1]
    distinct, first = np.unique(keys[known], return_index=True)
    return distinct, known[first]


def _paired(ours: _Keyed, theirs: _Keyed) -> tuple[Ints, Ints]:
    """Each set's claims under the keys that both have."""
    _, left, right = np.intersect1d(ours[0], theirs[0], assume_unique=True, return_indices=True)
    return ours[1][left], theirs[1][right]


def _agree_beyond_chance(ours: NDArray[Any], theirs: NDArray[Any]) -> bool:
    """Whether more pairs have the same value than if they were made at random. A 0 is no value."""
    known = (ours != 0) & (theirs != 0)
    ours, theirs = ours[known], theirs[known]
    agreeing = int((ours == theirs).sum())
    if not agreeing:
        return False
    at_random = np.dot(*_counts(ours, theirs)) / len(ours) ** 2
    return bool(bdtrc(agreeing - 1, len(ours), at_random) < _SIGNIFICANCE)


def _counts(ours: Floats, theirs: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """How often each amount that both sets have occurs in each."""
    one, other = (np.unique(side, return_counts=True) for side in (ours, theirs))
    _, left, right = np.intersect1d(one[0], other[0], assume_unique=True, return_indices=True)
    return one[1][left], other[1][right]


def _one_holds_the_other(ours: Floats, theirs: Floats) -> bool:
    common = np.minimum(*_counts(ours, theirs)).sum()
    return bool(common >= _NEARLY_ALL * min(len(ours), len(theirs)))


def _are_apart_in_time(ours: ClaimSample, theirs: ClaimSample) -> bool:
    """Whether every claim has a date, and all of one side's come before the other's."""
    one, other = ours.days, theirs.days
    return bool(one.all() and other.all() and (one.max() < other.min() or other.max() < one.min()))


def _rise_together(ours: Floats, theirs: Floats, *, least: float) -> bool:
    """Amounts that were indexed, converted or developed keep most of their order."""
    pairs = pl.DataFrame({"ours": ours, "theirs": theirs}).head(100_000)
    if len(pairs) < 30:
        return False
    correlation = pairs.select(pl.corr("ours", "theirs", method="spearman")).item()
    return bool(correlation > max(least, 4.5 / len(pairs) ** 0.5))  # standard errors


def _are_proportional(ours: Floats, theirs: Floats) -> bool:
    """Whether one factor takes most of the largest amounts to the other set's."""
    tops = [side[-_COMPARED:][side[-_COMPARED:] > 0] for side in (ours, theirs)]
    one, other = (np.log(np.unique(top)[-_SCALED:]) for top in tops)
    factors = np.sort(np.subtract.outer(one, other), axis=None)
    factors = factors[factors != 0]  # equal amounts have been judged already
    needed = max(_ENOUGH, round(MOSTLY * min(len(one), len(other))))
    agreeing = np.searchsorted(factors, factors + 1e-4) - np.arange(len(factors))
    return bool((agreeing >= needed).any())
