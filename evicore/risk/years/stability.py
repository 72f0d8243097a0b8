"""Whether the years are alike, as every figure per year assumes.

Exceedances alone are too few to show much, so each test is also made on more of the claims.
Each flag's levels add up to at most 5%; benchmarks/pricing.py measures how often it is raised.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.flags import PriceFlag
from evicore.risk.years.history import UNDATED, History
from evicore.tail.sample import Bools, Floats, Ints, Sample

_LARGE_PER_ROOT_N = 4.5
_TREND_LEVEL, _STEP_LEVEL, _IMMATURE_LEVEL = 0.008, 0.005, 0.012
_DISPERSION_LEVEL, _DRIFT_LEVEL = 0.012, 0.012
_DRIFT_SCORE = float(special.ndtri(_DRIFT_LEVEL / 2))
_IMMATURE_YEARS = 2
# A year with no claim where so many are expected is missing from the data, or was not insured.
_NEVER_EMPTY = 20
# A few years cannot show how much years vary, so this much variation counts as so many more years.
_USUAL_VARIATION, _USUAL_WEIGHT = 0.1, 4
# Less variation than this beyond Poisson's is no doubt about a price, however many claims show it.
_HARMLESS_VARIATION = 0.03


class Dated(NamedTuple):
    """A series with dates, and its number of exceedances: 0 if it has no threshold."""

    sample: Sample
    k: int
    history: History


class _Counts(NamedTuple):
    """The largest claims of the series at `place`, in each of its exposed years."""

    place: int
    years: Ints
    earned: Floats
    claims: Ints


def time_flags(batch: Sequence[Dated]) -> list[tuple[PriceFlag, ...]]:
    """The flags that each series' years raise."""
    drifting = set()
    by_length: defaultdict[int, list[_Counts]] = defaultdict(list)
    for place, (sample, k, history) in enumerate(batch):
        earned = history.span.earned
        (exposed,) = earned.nonzero()
        if not k or len(exposed) < 2:
            continue
        many = max(k, round(_LARGE_PER_ROOT_N * math.sqrt(sample.usable)))
        large = sample.usable if many >= sample.usable else exceedances(sample, many)
        by_length[len(exposed)] += [
            _Counts(place, exposed, earned[exposed], history.counts(depth)[exposed])
            for depth in {sample.usable, large}
        ]
        if any(_size_drifts(sample, history, depth) for depth in {exceedances(sample, k), large}):
            drifting.add(place)

    changing, dispersed = set(), set()
    for rows in by_length.values():
        columns = [np.array(column) for column in zip(*rows, strict=True)]
        places, years, earned, claims = (column[columns[-1].any(axis=1)] for column in columns)
        expected = earned * (_total(claims) / _total(earned))
        # Anscombe's residuals: nearly normal, with variance at most 1, for Poisson counts.
        residuals = 2 * (np.sqrt(claims + 0.375) - np.sqrt(expected + 0.375))
        changing.update(places[_frequency_changes(residuals, expected, years)].tolist())
        # Empty years widen the scatter that a change is tested against, and so can hide it.
        changing.update(places[((claims == 0) & (expected >= _NEVER_EMPTY)).any(axis=1)].tolist())
        dispersed.update(places[_overdispersed(residuals, expected)].tolist())
    raised: dict[PriceFlag, set[int]] = {
        "frequency_not_constant": changing,
        "tail_not_constant": drifting,
        "overdispersed": dispersed,
    }
    return [tuple(flag for flag in raised if place in raised[flag]) for place in range(len(batch))]


def exceedances(sample: Sample, k: int) -> int:
    """How many amounts are strictly above the (k+1)-th. Equal amounts are in no useful order."""
    return int(np.count_nonzero(sample.amounts[:k] > sample.amounts[k]))


def _frequency_changes(residuals: Floats, expected: Floats, years: Ints) -> Bools:
    """t-tests of a trend and of a step after each year, against the scatter that each leaves.

    Years that merely vary a lot are therefore not taken for a change. Columns are years.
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

    return (
        (2 * chance(np.abs(scores[:, :1])) < _TREND_LEVEL)
        | (2 * chance(np.abs(scores[:, 1:])) < _STEP_LEVEL)
        | (chance(scores[:, 1:][:, -_IMMATURE_YEARS:]) < _IMMATURE_LEVEL)
    )


def _overdispersed(residuals: Floats, expected: Floats) -> Bools:
    scatter = (residuals**2 / (1 + _HARMLESS_VARIATION**2 * expected)).sum(axis=1)
    dispersed: Bools = special.chdtrc(expected.shape[1] - 1, scatter) < _DISPERSION_LEVEL
    return dispersed


def _total(by_year: Floats) -> Floats:
    totals: Floats = by_year.sum(axis=1, keepdims=True)
    return totals


def _size_drifts(sample: Sample, history: History, depth: int) -> bool:
    """The log-rank test for a trend in size, among the `depth` largest claims."""
    (dated,) = (history.claim_years[:depth] != UNDATED).nonzero()
    if (size := len(dated)) < 3:
        return False
    order, years = -sample.amounts[dated], history.claim_years[dated].astype(np.float64)
    uncapped = 1.0 if sample.censored is None else 1.0 - sample.censored[dated]
    hazard = (uncapped / np.arange(1.0, size + 1))[::-1].cumsum()[::-1]
    # Equal amounts share the score of the first of them.
    scores = hazard[order.searchsorted(order)] - uncapped
    scores -= scores.sum() / size
    years -= years.sum() / size
    variance = scores.dot(scores) * years.dot(years) / (size - 1)
    return bool(scores.dot(years) ** 2 > _DRIFT_SCORE**2 * variance)
