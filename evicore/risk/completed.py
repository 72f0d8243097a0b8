"""The experience of claims that may yet move: the mean over their completions.

A sample with no completions is final, and gives its own.
"""

import numpy as np

from evicore.risk import experience
from evicore.risk.experience import Counts
from evicore.risk.request import Request
from evicore.risk.years.history import History, Span
from evicore.tail.sample import Completion, Floats, Sample


def observed_in_layer(
    sample: Sample, request: Request, years: float | None, history: History | None
) -> float | None:
    if not sample.completions:
        return experience.observed_in_layer(sample, request, years, history)
    each = [
        experience.observed_in_layer(
            _sample(one), request, years, history and _history(one, history.span)
        )
        for one in sample.completions
    ]
    return None if None in each else float(np.mean(np.array(each, dtype=np.float64)))


def count_above(sample: Sample, amount: float) -> float:
    each = [*map(_sample, sample.completions)] or [sample]
    return sum(experience.count_above(one, amount) for one in each) / len(each)


def counts_in_layer(sample: Sample, middle: Counts, attachment: float) -> Counts:
    """`middle` is of the middle completion, and stands where there is only one."""
    if not sample.completions:
        return middle
    mean = count_above(sample, attachment)
    # Below the threshold the model's count is the claims' own.
    expected = mean if middle.expected == middle.observed else middle.expected
    return middle._replace(observed=round(mean), expected=expected)


def cost_by_year(sample: Sample, request: Request, span: Span) -> Floats:
    each = [
        _history(one, span).totals(experience.payouts(_sample(one), *request.terms[:2]))
        for one in sample.completions
    ]
    mean: Floats = np.mean(np.array(each), axis=0)
    return mean


def _sample(completion: Completion) -> Sample:
    n = len(completion.amounts)
    return Sample(completion.amounts, None, n, n, n)


def _history(completion: Completion, span: Span) -> History:
    return History(span, completion.years.astype(np.int16))
