"""Whether the years are alike, as every figure per year assumes. A row is a series.

A price is judged on the large claims that it rests on. They are often too few to show a change
alone, so one that all the claims show counts where the large ones clearly follow it.
benchmarks/next_year.py measures how often each flag is raised.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.years.counts import posterior
from evicore.risk.years.history import UNDATED, History
from evicore.tail.sample import Bools, Floats, Ints, Sample

_TREND_LEVEL, _STEP_LEVEL = 0.015, 0.005
_DISPERSION_LEVEL, _DRIFT_SCORE = 0.012, 2.43
# For a shortfall of the last year, of the last two, and so on.
_IMMATURE_LEVELS = np.array([0.012, 0.004, 0.002, 0.002])
# The last year of an immature book has at most this share of the rate of so many years before.
_CLEARLY_SHORT, _RECENT_YEARS = 0.75, 5
# Immature years are commoner than a lasting fall, which must fit better by this much of χ².
_FALL_MARGIN = 2
# The scores from which large claims follow a trend of all the claims, and all claims clearly rise.
_FOLLOWING, _CLEAR_RISE = 1.75, 2.5
# A year with no claim where so many are expected is missing from the data, or was not insured.
_NEVER_EMPTY = 20
# A few years cannot show how much years vary, so this much variation counts as so many more years.
_USUAL_VARIATION, _USUAL_WEIGHT = 0.1, 4
# Less variation than this beyond Poisson's is no doubt about a price, however many claims show it.
_HARMLESS_VARIATION = 0.03
# Nor is a weaker correlation of size with year. At this one γ moves by a sixth between the halves.
_HARMLESS_DRIFT = 0.1


class Changes(NamedTuple):
    """The first two have a layer for the large claims, and one for them or all the claims."""

    frequency: Bools
    overdispersed: Bools
    # How many of the last years have too few large claims, as immature years do.
    short: Ints
    # The years that have no claim at all, where many are expected.
    empty: Bools
    all_rise: Bools


def changes(counts: Ints, earned: Floats, lags: Floats) -> Changes:
    """`counts` has a layer for the large claims and one for all. Columns are the exposed years."""
    length = earned.shape[1]
    expected = earned * _total(counts) / _total(earned)
    # Empty years widen the scatter that a change is tested against, and so can hide it.
    empty = (counts[1] == 0) & (expected[1] >= _NEVER_EMPTY)
    if length == 1:
        never = np.zeros(counts.shape[:2], dtype=np.bool_)
        return Changes(never, never, np.zeros(len(earned), dtype=np.int64), empty, never[0])
    # Anscombe's residuals: nearly normal, with variance at most 1, for Poisson counts.
    residuals = 2 * (np.sqrt(counts + 0.375) - np.sqrt(expected + 0.375))
    scatter = (residuals**2 / (1 + _HARMLESS_VARIATION**2 * expected)).sum(axis=2)
    dispersed = special.chdtrc(length - 1, scatter) < _DISPERSION_LEVEL
    changed, (own, wide), trend = _trend_or_step(residuals, expected, lags)

    # Large claims are too few to show immature years alone, and are no quicker than the rest.
    last = np.arange(length) >= length - np.maximum(wide, 1)[:, None]
    large, every = (counts * last).sum(axis=2) / (expected * last).sum(axis=2)
    short = np.where(own > 0, own, wide * (2 * large < 1 + every))
    follows = changed[1] & (np.sign(trend[1]) * trend[0] > _FOLLOWING)
    changed[0] |= follows | (short > 0) | empty.any(axis=1)
    changed[1] |= changed[0]
    dispersed[1] |= dispersed[0]
    return Changes(changed, dispersed, short, empty, trend[1] > _CLEAR_RISE)


def short_years(counts: Ints, earned: Floats, lags: Floats, rising: Bools) -> Ints:
    """How many last years clearly fall short. A series that may be `rising` is held to it."""
    back = np.arange(earned.shape[1])[::-1]
    rising = rising & counts[0, :, :-1].any(axis=1)
    earlier = back >= rising[:, None]
    rise = posterior(counts[0] * earlier, earned * earlier, lags, rising, "auto", rising).supported
    short = changes(counts, earned * np.exp(rise[:, None] * lags), lags).short
    # The last year must be clearly below those before the short ones, as a pause in a rise is not.
    # Of three or more it must be below the first, as after a lasting fall it is not.
    first = np.where(short > 2, short - 1, short)[:, None]
    before = (back >= first) & (back < first + np.where(short > 2, 1, _RECENT_YEARS)[:, None])
    expected = earned[:, -1] * (counts * before).sum(axis=2) / (earned * before).sum(axis=1)
    return np.where((counts[..., -1] < _CLEARLY_SHORT * expected).any(axis=0), short, 0)


def _trend_or_step(residuals: Floats, expected: Floats, lags: Floats) -> tuple[Bools, Ints, Floats]:
    """t-tests of a trend and of a step after each year, against the scatter that each leaves.

    Years that merely vary a lot are therefore not taken for a change. Also gives the number of last
    years whose shortfall explains the counts best, and the trend's score.
    """
    total, root, length = _total(expected), np.sqrt(expected), lags.shape[1]
    residuals = residuals - root * (_total(root * residuals) / total)
    weighted, time = root * residuals, lags - _total(lags * expected) / total
    before, after = expected.cumsum(axis=2)[..., :-1], expected[..., :0:-1].cumsum(axis=2)
    trend = _total(weighted * time) / np.sqrt(_total(expected * time**2))
    # From the latest step back. A fall is positive.
    steps = (weighted.cumsum(axis=2)[..., :-1] / np.sqrt(before / total))[..., ::-1] / after**0.5
    effects = np.concatenate([-trend, steps], axis=2)
    usual = 1 + _USUAL_VARIATION**2 * total / length
    freedom = length - 2 + _USUAL_WEIGHT
    scatter = (_total(residuals**2) - effects**2 + _USUAL_WEIGHT * usual) / freedom
    scores = effects / np.sqrt(np.maximum(scatter, 1))

    # Most of the years must be left to show the level.
    levels = _IMMATURE_LEVELS[: max((length - 1) // 2, 1)]
    last = scores[..., 1 : 1 + len(levels)]
    immature = (last > -special.stdtrit(freedom, levels)).any(axis=2)
    two_sided = np.append(_TREND_LEVEL, np.full(length - 1, _STEP_LEVEL / (length - 1))) / 2
    changed = immature | (np.abs(scores) > -special.stdtrit(freedom, two_sided)).any(axis=2)
    best = (last.max(axis=2) ** 2 + _FALL_MARGIN >= scores.max(axis=2) ** 2) & (length > 2)
    return changed, (immature & best) * (last.argmax(axis=2) + 1), -scores[..., 0]


def _total(by_year: Floats | Ints) -> Floats:
    totals: Floats = by_year.sum(axis=-1, keepdims=True)
    return totals


def exceedances(sample: Sample, k: int) -> int:
    """How many amounts are strictly above the (k+1)-th. Equal amounts are in no useful order."""
    if k >= sample.usable or k <= sample.plain:
        return min(k, sample.usable)
    return int(np.count_nonzero(sample.amounts[:k] > sample.amounts[k]))


def size_drift(sample: Sample, history: History, depth: int) -> tuple[float, int] | None:
    """If the log-rank test finds a trend in size: how much larger claims are from which year."""
    (dated,) = (history.claim_years[:depth] != UNDATED).nonzero()
    if (size := len(dated)) < 3:
        return None
    amounts, years = sample.amounts[dated], history.claim_years[dated]
    uncapped = 1.0 if sample.censored is None else 1.0 - sample.censored[dated]
    hazard = (uncapped / np.arange(1.0, size + 1))[::-1].cumsum()[::-1]
    # Equal amounts share the score of the first of them.
    scores = hazard[(-amounts).searchsorted(-amounts)] - uncapped
    scores, time = scores - scores.sum() / size, years - years.sum() / size
    variance = scores.dot(scores) * time.dot(time) / (size - 1)
    if scores.dot(time) ** 2 <= max(_DRIFT_SCORE**2, _HARMLESS_DRIFT**2 * size) * variance:
        return None
    logs, later = np.log(amounts), time > 0
    return np.expm1(logs[later].mean() - logs[~later].mean()), years[later].min()
