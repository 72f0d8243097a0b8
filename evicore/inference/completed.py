"""Fitting a series whose claims may yet move: fit each completion, and pool the results."""

from contextlib import suppress

import numpy as np
from scipy import special

from evicore.errors import AnalysisError
from evicore.inference.batch import Case
from evicore.tail import draws, thresholds
from evicore.tail.sample import Completion, Floats, Sample

# So many points stand for the pooled distribution.
_POINTS = 200


def completed_cases(case: Case, most: int | None) -> dict[int, Case]:
    """A case for each completion that can be fitted, or `most` evenly spread, by its place."""
    step = max(len(case.sample.completions) // most, 1) if most else 1
    each = list(enumerate(case.sample.completions))[step // 2 :: step]
    return {place: found for place, one in each if (found := _completed(case, one))}


def _completed(case: Case, completion: Completion) -> Case | None:
    """The completion above the same threshold, so its k differs. None if that k cannot be used."""
    middle, amounts = case.sample, completion.amounts
    threshold = middle.amounts.item(case.k)
    tied = int(np.count_nonzero(middle.amounts[: case.k] == threshold))
    ascending = amounts[::-1]
    above, reaching = (
        len(amounts) - ascending.searchsorted(threshold, s) for s in ("right", "left")
    )
    k = int(min(above + tied, reaching))
    with suppress(AnalysisError, IndexError):
        amounts = amounts.copy()
        amounts[k] = threshold
        positive = int(np.count_nonzero(amounts > 0))
        sample = Sample(
            amounts, completion.censored, len(amounts), positive, positive, middle.prior
        )
        thresholds.check_k(sample, k)
        return case._replace(sample=sample, k=k)
    return None


def pooled_quantiles(tables: Floats, probabilities: Floats) -> Floats:
    """Of an even mixture, from a row of each part's quantiles at `draws.PROBABILITIES`."""
    ordered = np.sort(tables, axis=None)
    points = ordered[np.linspace(0, len(ordered) - 1, _POINTS).astype(int)]
    cdf = special.ndtr([np.interp(points, row, draws.SCORES) for row in tables]).mean(axis=0)
    quantiles: Floats = np.interp(special.ndtri(probabilities), special.ndtri(cdf), points)
    return quantiles
