"""Balancing back: together, a group's series expect as many large claims as their pooled fit does.

A group's curve sees no further out than one of its series, and the pooled claims do. So at each
amount every series' survival gets the same factor, and any layer then adds up to the book's.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from evicore.errors import AnalysisError
from evicore.tail import draws, thresholds
from evicore.tail.curve.bins import bins_of
from evicore.tail.curve.draws import CurveDraws, draw_count
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.empirical import Empirical
from evicore.tail.prior import Balance
from evicore.tail.sample import Floats, Sample, prepare

_SIZE = draw_count(0.95)
# The factors are found where the pooled tail has fallen by so much, and stay level beyond.
_FALLS = np.arange(0, 13.0)
# In a large group each series gives only every so many of its draws, as their sum evens out.
_MANY_SERIES, _LONGEST_STEP = 32, 15


def balance_of(
    samples: Sequence[Sample], ks: Sequence[int], curves: Sequence[Curve]
) -> Balance | None:
    """None if the pooled claims have no threshold, or no one tail above it."""
    with suppress(AnalysisError):
        pooled = _pooled(samples)
        k = thresholds.recommend(pooled, thresholds.FREE_SCALE_RULE).k
        if any(_is_a_step(sample, pooled.amounts.item(k), k) for sample in samples):
            return None
        whole = _draws(pooled, k, curves_of(bins_of([pooled], [k]), [None])[0], np.s_[1:])
        logs = np.median(whole.log_excess(whole.exceeding * np.exp(-_FALLS[:, None])), axis=1)
        amounts = whole.threshold * np.exp(logs)
        expected, step = np.zeros(len(logs)), min(1 + len(samples) // _MANY_SERIES, _LONGEST_STEP)
        for place, (sample, own_k, curve) in enumerate(zip(samples, ks, curves, strict=True)):
            columns = 1 + np.arange(place % step, _SIZE, step)
            expected += _claims_above(sample, _draws(sample, own_k, curve, columns), amounts)
        factors = np.log(_claims_above(pooled, whole, amounts) / (expected + 1e-300) + 1e-300)
        usual = min(np.quantile([curve.against for curve in curves], 0.75).item(), 0)
        # The factors fade out below the pooled threshold, where the series' own claims speak.
        return Balance(np.log(np.append(amounts[0] / 2, amounts)), np.append(0, factors), usual)
    return None


def _is_a_step(sample: Sample, threshold: float, k: int) -> bool:
    """Whether the body of this series lies in the pooled tail, where the curve would smooth it."""
    return bool(np.count_nonzero(sample.amounts > threshold) > max(sample.positive / 2, k / 10))


def _pooled(samples: Sequence[Sample]) -> Sample:
    amounts = np.concatenate([sample.amounts for sample in samples])
    floor = max((s.amounts.item(s.usable - 1) for s in samples if s.usable < s.positive), default=0)
    if all(sample.censored is None for sample in samples):
        return prepare(amounts, floor=floor)
    marks = [np.zeros(s.n, np.bool_) if s.censored is None else s.censored for s in samples]
    return prepare(amounts, np.concatenate(marks), floor=floor)


def _draws(sample: Sample, k: int, curve: Curve, columns: np.ndarray | slice) -> CurveDraws:
    exceeding = draws.exceeding(sample, k, _SIZE)
    return CurveDraws.of([curve], [sample.amounts.item(k)], [exceeding], columns)[0]


def _claims_above(sample: Sample, tail: CurveDraws, amounts: Floats) -> Floats:
    """How many the series expects above each amount, in as many claims as it has."""
    logs = np.log(amounts / tail.threshold)
    chances: Floats = tail.survival(np.maximum(logs, 0)[:, None]).mean(axis=1)
    if (below := logs < 0).any():
        above = sample.n - sample.amounts[::-1].searchsorted(amounts[below], "right")
        chances[below] = np.append(Empirical.of(sample).survival, 1)[above]
    return sample.n * chances
