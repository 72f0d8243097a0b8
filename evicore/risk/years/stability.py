"""Whether the years are alike, as every figure per year assumes.

Exceedances alone are too few to show much, so each test is also made on more of the claims.
Each flag's levels add up to at most 5%; benchmarks/pricing.py measures how often it is raised.
"""

import math

import numpy as np
from scipy import special

from evicore.risk.flags import PriceFlag
from evicore.risk.years.history import UNDATED, History
from evicore.tail.sample import Floats, Ints, Sample

_LARGE_PER_ROOT_N = 4.5
_TREND_LEVEL, _STEP_LEVEL, _IMMATURE_LEVEL = 0.008, 0.005, 0.012
_DISPERSION_LEVEL, _DRIFT_LEVEL = 0.012, 0.012
_IMMATURE_YEARS = 2
# A few years cannot show how much years vary, so this much variation counts as so many more years.
_USUAL_VARIATION, _USUAL_WEIGHT = 0.1, 4
# Less variation than this beyond Poisson's is no doubt about a price, however many claims show it.
_HARMLESS_VARIATION = 0.03


def time_flags(sample: Sample, k: int, history: History) -> tuple[PriceFlag, ...]:
    """The flags that the claims' years raise, given the number of exceedances."""
    earned = history.span.earned
    exposed = np.flatnonzero(earned)
    if len(exposed) < 2:
        return ()
    many = max(k, round(_LARGE_PER_ROOT_N * math.sqrt(sample.usable)))
    large = sample.usable if many >= sample.usable else exceedances(sample, many)
    changes = dispersed = False
    for depth in {sample.usable, large}:
        counts = history.counts(depth)[exposed]
        if total := counts.sum():
            expected = earned[exposed] * (total / earned.sum())
            # Anscombe's residuals: nearly normal, with variance at most 1, for Poisson counts.
            residuals = 2 * (np.sqrt(counts + 0.375) - np.sqrt(expected + 0.375))
            changes |= _frequency_changes(residuals, expected, exposed)
            dispersed |= _overdispersed(residuals, expected)
    drifts = any(_size_drifts(sample, history, depth) for depth in {exceedances(sample, k), large})
    found: dict[PriceFlag, bool] = {
        "frequency_not_constant": changes,
        "tail_not_constant": drifts,
        "overdispersed": dispersed,
    }
    return tuple(flag for flag, raised in found.items() if raised)


def exceedances(sample: Sample, k: int) -> int:
    """How many amounts are strictly above the (k+1)-th. Equal amounts are in no useful order."""
    return int(np.count_nonzero(sample.amounts[:k] > sample.amounts[k]))


def _frequency_changes(residuals: Floats, expected: Floats, years: Ints) -> bool:
    """t-tests of a trend and of a step after each year, against the scatter that each leaves.

    Years that merely vary a lot are therefore not taken for a change.
    """
    total, root = expected.sum(), np.sqrt(expected)
    residuals = residuals - root * (root @ residuals / total)
    weighted, time = root * residuals, years - years @ expected / total
    before = expected.cumsum()[:-1]
    effects = np.append(
        weighted @ time / math.sqrt(expected @ time**2),
        weighted.cumsum()[:-1] / np.sqrt(before * (1 - before / total)),
    )
    usual = 1 + _USUAL_VARIATION**2 * total / len(years)
    freedom = len(years) - 2 + _USUAL_WEIGHT
    scatter = (residuals @ residuals - effects**2 + _USUAL_WEIGHT * usual) / freedom
    scores = effects / np.sqrt(np.maximum(scatter, 1))
    falls = scores[1:][-_IMMATURE_YEARS:]
    strongest = [abs(scores[0]), np.abs(scores[1:]).max(), falls.max()]
    trend, step, immature = special.stdtr(freedom, np.negative(strongest)).tolist()
    return bool(
        2 * trend < _TREND_LEVEL
        or 2 * step * (len(years) - 1) < _STEP_LEVEL
        or immature * len(falls) < _IMMATURE_LEVEL
    )


def _overdispersed(residuals: Floats, expected: Floats) -> bool:
    scatter = residuals @ (residuals / (1 + _HARMLESS_VARIATION**2 * expected))
    return bool(special.chdtrc(len(expected) - 1, scatter) < _DISPERSION_LEVEL)


def _size_drifts(sample: Sample, history: History, depth: int) -> bool:
    """The log-rank test for a trend in size, among the `depth` largest claims."""
    dated = history.claim_years[:depth] != UNDATED
    amounts, years = sample.amounts[:depth][dated], history.claim_years[:depth][dated]
    if len(years) < 3:
        return False
    uncapped = (
        np.ones(len(years)) if sample.censored is None else 1.0 - sample.censored[:depth][dated]
    )
    hazard = (uncapped / np.arange(1, len(years) + 1))[::-1].cumsum()[::-1]
    # Equal amounts share the score of the first of them.
    scores = hazard[(-amounts).searchsorted(-amounts)] - uncapped
    scores, time = scores - scores.sum() / len(years), years - years.sum() / len(years)
    variance = (scores @ scores) * (time @ time) / (len(years) - 1)
    return bool((scores @ time) ** 2 > special.ndtri(_DRIFT_LEVEL / 2) ** 2 * variance)
