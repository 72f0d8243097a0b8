"""Whether the years are alike, as every figure per year assumes.

A price is judged on the large claims that it rests on. They are often too few to show a change
alone, so one that all the claims show counts where the large ones clearly follow it.
benchmarks/pricing.py measures how often each flag is raised on steady books.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.flags import TIME_FLAGS, PriceFlag
from evicore.risk.years.history import UNDATED, History
from evicore.tail.sample import Bools, Floats, Ints, Sample

_LARGE_PER_ROOT_N = 4.5
_TREND_LEVEL, _STEP_LEVEL, _IMMATURE_LEVEL = 0.015, 0.005, 0.012
_DISPERSION_LEVEL, _DRIFT_LEVEL = 0.012, 0.015
_DRIFT_SCORE = float(special.ndtri(_DRIFT_LEVEL / 2))
_IMMATURE_YEARS = 2
# The normal score from which large claims follow a trend of all the claims: 4% by chance.
_FOLLOWING = 1.75
# A year with no claim where so many are expected is missing from the data, or was not insured.
_NEVER_EMPTY = 20
# A few years cannot show how much years vary, so this much variation counts as so many more years.
_USUAL_VARIATION, _USUAL_WEIGHT = 0.1, 4
# Less variation than this beyond Poisson's is no doubt about a price, however many claims show it.
_HARMLESS_VARIATION = 0.03
# Nor is a weaker correlation of size with year. At this one γ moves by a sixth between the halves.
_HARMLESS_DRIFT = 0.1


class Dated(NamedTuple):
    """A series with dates, and how many of its claims count as large: 0 if it has no threshold."""

    sample: Sample
    k: int
    history: History


class Findings(NamedTuple):
    # Raised by the large claims, and by them or all the claims.
    flags: tuple[PriceFlag, ...] = ()
    flags_of_all: tuple[PriceFlag, ...] = ()
    # How many of the last years have too few large claims, as immature years do.
    short_years: int = 0
    # A year that has no claim at all, where many are expected.
    empty_year: int | None = None


class _Counts(NamedTuple):
    """Some of a series' claims, in each of its exposed years."""

    years: Ints
    earned: Floats
    claims: Ints


class _Tests(NamedTuple):
    changes: bool
    short_years: int
    overdispersed: bool


def findings(batch: Sequence[Dated]) -> list[Findings]:
    """What each series' years show."""
    counts: dict[int, tuple[_Counts, _Counts]] = {}
    for place, (sample, k, history) in enumerate(batch):
        earned = history.span.earned
        (exposed,) = earned.nonzero()
        if k and len(exposed) > 1:
            large, every = (
                _Counts(exposed, earned[exposed], history.counts(depth)[exposed])
                for depth in (exceedances(sample, k), sample.usable)
            )
            counts[place] = large, every
    tests = iter(_tested([row for pair in counts.values() for row in pair]))
    return [
        _judged(dated, *counts[place], next(tests), next(tests)) if place in counts else Findings()
        for place, dated in enumerate(batch)
    ]


def _tested(rows: Sequence[_Counts]) -> list[_Tests]:
    found = [_Tests(False, 0, False)] * len(rows)
    by_length: defaultdict[int, list[int]] = defaultdict(list)
    for place, row in enumerate(rows):
        if row.claims.any():
            by_length[len(row.years)].append(place)
    for places in by_length.values():
        years, earned, claims = map(np.array, zip(*(rows[i] for i in places), strict=True))
        expected = earned * (_total(claims) / _total(earned))
        # Anscombe's residuals: nearly normal, with variance at most 1, for Poisson counts.
        residuals = 2 * (np.sqrt(claims + 0.375) - np.sqrt(expected + 0.375))
        results = *_frequency_changes(residuals, expected, years), _dispersed(residuals, expected)
        for place, *tests in zip(places, *(column.tolist() for column in results), strict=True):
            found[place] = _Tests(*tests)
    return found


def _judged(dated: Dated, large: _Counts, every: _Counts, own: _Tests, wide: _Tests) -> Findings:
    sample, k, history = dated
    short, empty = own.short_years, None
    # Large claims are too few to show immature years alone, and are no quicker than the rest.
    if not short and (last := wide.short_years):
        short = last if 2 * _last_share(large, last) < 1 + _last_share(every, last) else 0
    # Empty years widen the scatter that a change is tested against, and so can hide it.
    if not every.claims.all():
        expected = every.earned * (every.claims.sum() / every.earned.sum())
        missing = every.years[(every.claims == 0) & (expected >= _NEVER_EMPTY)]
        empty = history.span.years[missing[0]] if len(missing) else None
    drifts = _size_drifts(sample, history, exceedances(sample, k))
    more = min(round(_LARGE_PER_ROOT_N * math.sqrt(sample.usable)), sample.usable)
    follows = wide.changes and np.sign(_trend_score(every)) * _trend_score(large) > _FOLLOWING
    of_large = own.changes or bool(follows or short or empty), drifts, own.overdispersed
    of_all = (
        of_large[0] or wide.changes,
        drifts or (more > k and _size_drifts(sample, history, exceedances(sample, more))),
        own.overdispersed or wide.overdispersed,
    )
    flags, flags_of_all = (tuple(compress(TIME_FLAGS, raised)) for raised in (of_large, of_all))
    return Findings(flags, flags_of_all, short, empty)


def _trend_score(counts: _Counts) -> float:
    years, earned, claims = counts
    expected = earned * (max(claims.sum(), 1) / earned.sum())
    time = years - years @ earned / earned.sum()
    score = claims @ time / math.sqrt(expected @ time**2)
    usual = 1 + _USUAL_VARIATION**2 * expected.mean()
    return float(score / math.sqrt(usual))


def _last_share(counts: _Counts, last: int) -> float:
    """The claims of the last years, over those that their share of the exposure would have."""
    share = counts.earned[-last:].sum() / counts.earned.sum()
    return float(counts.claims[-last:].sum() / (share * max(counts.claims.sum(), 1)))


def exceedances(sample: Sample, k: int) -> int:
    """How many amounts are strictly above the (k+1)-th. Equal amounts are in no useful order."""
    if k >= sample.usable:
        return sample.usable
    return int(np.count_nonzero(sample.amounts[:k] > sample.amounts[k]))


def _frequency_changes(residuals: Floats, expected: Floats, years: Ints) -> tuple[Bools, Ints]:
    """t-tests of a trend and of a step after each year, against the scatter that each leaves.

    Years that merely vary a lot are therefore not taken for a change. Columns are years. Also gives
    the number of last years whose shortfall explains the counts better than a trend does.
    """
    total, root, length = _total(expected), np.sqrt(expected), years.shape[1]
    residuals = residuals - root * (_total(root * residuals) / total)
    weighted, time = root * residuals, years - _total(years * expected) / total
    before = expected.cumsum(axis=1)[:, :-1]
    trend = _total(weighted * time) / np.sqrt(_total(expected * time**2))
    steps = weighted.cumsum(axis=1)[:, :-1] / np.sqrt(before * (1 - before / total))
    effects = np.hstack([trend, steps])
    usual = 1 + _USUAL_VARIATION**2 * total / length
    freedom = length - 2 + _USUAL_WEIGHT
    scatter = (_total(residuals**2) - effects**2 + _USUAL_WEIGHT * usual) / freedom
    scores = effects / np.sqrt(np.maximum(scatter, 1))

    def chance(of: Floats) -> Floats:
        """Bonferroni's bound for the largest of these scores."""
        bound: Floats = of.shape[1] * special.stdtr(freedom, -of.max(axis=1))
        return bound

    last = scores[:, 1:][:, ::-1][:, :_IMMATURE_YEARS]
    immature = chance(last) < _IMMATURE_LEVEL
    changes = (
        (2 * chance(np.abs(scores[:, :1])) < _TREND_LEVEL)
        | (2 * chance(np.abs(scores[:, 1:])) < _STEP_LEVEL)
        | immature
    )
    short = immature & (last.max(axis=1) >= -scores[:, 0] - 1e-9)
    return changes, np.where(short, last.argmax(axis=1) + 1, 0)


def _dispersed(residuals: Floats, expected: Floats) -> Bools:
    scatter = (residuals**2 / (1 + _HARMLESS_VARIATION**2 * expected)).sum(axis=1)
    dispersed: Bools = special.chdtrc(expected.shape[1] - 1, scatter) < _DISPERSION_LEVEL
    return dispersed


def _total(by_year: Floats) -> Floats:
    totals: Floats = by_year.sum(axis=1, keepdims=True)
    return totals


def _hazard(uncapped: Floats | float, size: int) -> Floats:
    return (uncapped / np.arange(1.0, size + 1))[::-1].cumsum()[::-1]


@lru_cache(maxsize=256)
def _plain_hazard(size: int) -> Floats:
    return _hazard(1.0, size)


def _size_drifts(sample: Sample, history: History, depth: int) -> bool:
    """The log-rank test for a trend in size, among the `depth` largest claims."""
    (dated,) = (history.claim_years[:depth] != UNDATED).nonzero()
    if (size := len(dated)) < 3:
        return False
    order, years = -sample.amounts[dated], history.claim_years[dated].astype(np.float64)
    uncapped = 1.0 if sample.censored is None else 1.0 - sample.censored[dated]
    hazard = _plain_hazard(size) if sample.censored is None else _hazard(uncapped, size)
    # Equal amounts share the score of the first of them.
    scores = hazard[order.searchsorted(order)] - uncapped
    scores -= scores.sum() / size
    years -= years.sum() / size
    variance = scores.dot(scores) * years.dot(years) / (size - 1)
    least = max(_DRIFT_SCORE**2, _HARMLESS_DRIFT**2 * size)
    return bool(scores.dot(years) ** 2 > least * variance)
