"""Doubts that follow from the data, whatever the method."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from evicore.flags import Flag
from evicore.tail import thresholds
from evicore.tail.sample import Floats, Sample

# One-sided 1% for γ ≤ 0: at k = n/10 the moment estimator is biased upwards on light tails.
_HEAVY_SCORE = 2.33
_DRIFT_SCORE = 3.0
# Shares of the exceedances.
_MANY_REPEATS, _HEAVILY_CENSORED = 0.1, 0.5
# So many of the largest claims are compared with the rest of so many times as many.
_BUNCHES, _BELOW_BUNCH = (4, 6, 9, 14), 6
# On real books the local index is usually lower at the top by this factor. A tail whose index is
# below the second number is light, and ends by itself.
_USUAL_FALL, _LIGHT_INDEX, _BUNCH_LEVEL = 0.8, 0.15, 0.005
# Claims further apart than this are at no one cap, however fast the index falls.
_WIDEST_BUNCH = math.log(1.3)


def series_flags(sample: Sample, *, test_heavy: bool = True) -> tuple[Flag, ...]:
    """The flags that hold at every k."""
    flags: list[Flag] = ["heavy_tail_unconfirmed"] if test_heavy and not _is_heavy(sample) else []
    if sign_of_cap(sample):
        flags.append("cap_suspected")
    return *sample.doubts, *flags


def threshold_flags(sample: Sample, k: int) -> tuple[Flag, ...]:
    """The flags that follow from the data at this k, whatever the method."""
    flags = [] if k + 1 < sample.plain else _tie_flags(sample, k)
    if censored := sample.n_censored(k):
        flags += (
            ["censored", "heavily_censored"] if censored / k > _HEAVILY_CENSORED else ["censored"]
        )
    if k - censored < thresholds.MIN_K and sample.prior is None:
        flags.append("few_exceedances")
    return tuple(flags)


def _tie_flags(sample: Sample, k: int) -> list[Flag]:
    flags: list[Flag] = []
    top = sample.amounts[: k + 2]
    equal = top[1:] == top[:-1]
    if sample.censored is not None:
        equal &= ~sample.censored[: len(equal)]
    if repeats := np.count_nonzero(equal):
        if repeats / k > _MANY_REPEATS or equal[k - 1 :].any():
            flags.append("ties")
        if thresholds.tie_problem(sample, k):
            flags.append("coarse_amounts")
    return flags


def drifts(sample: Sample, k: int) -> bool:
    """Whether Hill's estimate at k/2 or 2k is too far from that at k."""
    return estimates_differ(sample, k, (k // 2, _farthest(sample, k)), lambda hill, _logs: hill)


def estimates_differ(
    sample: Sample,
    k: int,
    others: Sequence[int],
    correct: Callable[[float, Floats], float],
    spread: float = 1,
) -> bool:
    """Whether the estimate at any of `others` is further from that at k than chance explains.

    Under a Pareto tail the log-ratio of two Hill estimates has variance |1/k − 1/k′|. `correct`
    turns Hill and the log-excesses into the estimate, whose error is `spread` times as large.
    """
    far = _farthest(sample, k)
    logs = np.log(np.ascontiguousarray(sample.amounts[: far + 1]))
    sums = logs.cumsum()

    def estimate(at: int) -> tuple[float, int]:
        count = at - sample.n_censored(at)
        hill = (sums.item(at - 1) - at * logs.item(at)) / count if count else 0.0
        return correct(hill, logs[:at] - logs[at]) if hill > 0 else hill, count

    here, count = estimate(k)
    allowed = _DRIFT_SCORE * spread
    for at in others:
        if at < 5:
            continue
        there, other = estimate(min(thresholds.centre_on_ties(sample, at), far))
        if min(here, there) <= 0 or other < 5 or other == count:
            continue
        if abs(math.log(there / here)) > allowed * math.sqrt(abs(1 / count - 1 / other)):
            return True
    return False


def _farthest(sample: Sample, k: int) -> int:
    return min(2 * k, sample.usable - 1, max(k, sample.positive // 2))


def _is_heavy(sample: Sample) -> bool:
    """Test γ ≤ 0 with the moment estimator (Dekkers, Einmahl and de Haan 1989)."""
    k = min(max(sample.positive // 10, 30), sample.positive // 2, sample.usable - 1)
    if k < 5:
        return False
    k = max(thresholds.centre_on_ties(sample, k), 5)
    logs = np.log(np.ascontiguousarray(sample.amounts[: k + 1]))
    logs -= logs[k]
    first, second = float(logs.sum()) / k, float(logs.dot(logs)) / k
    if first * first >= second:
        return False
    return (first + 1 - 0.5 / (1 - first * first / second)) * math.sqrt(k) > _HEAVY_SCORE


def sign_of_cap(sample: Sample) -> str | None:
    """What suggests that the claims are capped, if anything does."""
    if _piles_up(sample):
        return "several of the largest amounts are equal"
    if count := _bunched(sample):
        spread = sample.amounts.item(0) / sample.amounts.item(count - 1) - 1
        return f"the {count} largest claims lie within {math.ceil(100 * spread)}% of each other"
    return None


def _bunched(sample: Sample) -> int:
    """How many of the largest claims lie closer together than those below them allow, or 0.

    Scaled gaps between log amounts are exponential, so the ratio of two means of them follows F.
    """
    count = min(sample.usable // 3, _BELOW_BUNCH * _BUNCHES[-1])
    if count < _BELOW_BUNCH * _BUNCHES[0] or sample.n_censored(_BUNCHES[-1]):
        return 0
    logs = np.log(np.ascontiguousarray(sample.amounts[: count + 1]))
    sums = (np.arange(1, count + 1) * (logs[:-1] - logs[1:])).cumsum().tolist()
    for size in _BUNCHES:
        gaps, depth = size - 1, min(_BELOW_BUNCH * size, count)
        own, below = sums[gaps - 1] / gaps, (sums[depth - 1] - sums[gaps - 1]) / (depth - gaps)
        if logs[0] - logs[gaps] > _WIDEST_BUNCH:
            break
        if below < _LIGHT_INDEX or own > _USUAL_FALL * below / 2 or depth < 2 * size:
            continue
        if special.fdtr(2 * gaps, 2 * (depth - gaps), own / below / _USUAL_FALL) < _BUNCH_LEVEL:
            return size
    return 0


def _piles_up(sample: Sample) -> bool:
    """Three amounts equal the maximum, or the largest pile near the top is high and stands alone.

    Rounding makes piles too, but side by side, and they grow towards smaller amounts.
    """
    top = sample.amounts[: min(max(40, thresholds.paper_k(sample.n, 3)), sample.positive)]
    if len(top) < 5 or len(top) <= sample.plain:
        return False
    if sample.censored is not None:
        # Limits were declared, yet they miss this pile: they may be gross of a deductible.
        return bool(top[0] == top[2] and not sample.censored[0])
    if top[0] == top[2]:
        return True
    if not np.count_nonzero(top[:-4] == top[4:]):
        return False
    _, first, counts = np.unique(
        -sample.amounts[: min(sample.positive, 3 * len(top) // 2)],
        return_index=True,
        return_counts=True,
    )
    pile = np.flatnonzero(counts == counts.max())[-1]
    return bool(first[pile] < len(top) / 3 and counts[pile + 1 : pile + 3].sum() < counts[pile] / 2)
