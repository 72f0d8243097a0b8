"""Many cases at once: each method's result, pooled over completions where claims may yet move."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.completed import completed_cases, pooled_quantiles
from evicore.inference.engines import analytic
from evicore.inference.engines.confidence import Confidence
from evicore.inference.methods import censored
from evicore.inference.methods.record import DrawTail, Fits, MethodRecord
from evicore.inference.options import Options
from evicore.tail import draws, thresholds
from evicore.tail.excesses import Excesses
from evicore.tail.sample import Floats, Sample

_BATCH_CASES, _BATCH_EXCEEDANCES = 512, 200_000
_WEAK_NOISE_C1 = 5.0
# A threshold is low beyond this c₀, and so many times the method's own k.
_LOW_C0, _LOW_TIMES = 6, 2
_NO_PROBABILITIES = np.empty(0)

# By the places of a batch's cases.
SharedExcesses = dict[tuple[int, ...], Excesses]


class Estimate(NamedTuple):
    """One case's result, with an endpoint for each level. If it failed, these are NaN."""

    method: str
    gamma: float
    lower: list[float]
    upper: list[float]
    hill: float
    n_censored: int
    p_two_sided: float
    p_less: float
    engine: str
    draws: int | None
    fits: Fits
    flags: tuple[Flag, ...]
    failure: str | None
    # At the probabilities that `estimate` was asked for. The tail is kept only if there were any.
    quantiles: Floats
    tail: DrawTail | None
    # Likewise kept: for each completion that was pooled, its place, its case and its own result.
    completed: Sequence[tuple[int, Case, "Estimate"]] = ()


def estimate(
    cases: Sequence[Case],
    options: Options,
    probabilities: Floats = _NO_PROBABILITIES,
    *,
    with_fits: bool = True,
    shared: SharedExcesses | None = None,
) -> list[Estimate]:
    """The method's result for each case. It does not depend on the other cases, to the last bit.

    Calls on the same amounts at the same k save work by passing one `shared`, which starts empty.
    """
    found = _estimates_of(cases, options, probabilities, with_fits, shared)
    uncertain = [i for i, case in enumerate(cases) if case.sample.completions]
    each = {i: completed_cases(cases[i]) for i in uncertain if not found[i].failure}
    if each:
        flat = [case for own in each.values() for case in own.values()]
        results = iter(_estimates_of(flat, options, draws.PROBABILITIES, False, None))
        for i, own in each.items():
            completed = [(place, case, next(results)) for place, case in own.items()]
            completed = [one for one in completed if not one[2].failure]
            if completed:
                found[i] = _pooled(found[i], completed, options, probabilities)
    return found


def _wanted(options: Options, probabilities: Floats) -> Floats:
    """The median, each level's lower end, each one's upper end, and then `probabilities`."""
    ends = [(1 + side * level) / 2 for side in (-1, 1) for level in options.levels]
    return np.concatenate([[0.5, *ends], probabilities])


def _pooled(
    middle: Estimate,
    completed: Sequence[tuple[int, Case, Estimate]],
    options: Options,
    probabilities: Floats,
) -> Estimate:
    """γ's distribution is the mean of those of the completions. The fits are the middle one's."""
    each = [one for _, _, one in completed]
    wanted, count = _wanted(options, probabilities), len(options.levels)
    quantiles = pooled_quantiles(np.array([one.quantiles for one in each]), wanted)
    hill, above = np.mean([(one.hill, one.p_less) for one in each], axis=0).tolist()
    gamma = hill if middle.gamma == middle.hill else quantiles.item(0)
    return middle._replace(
        gamma=gamma,
        lower=np.minimum(quantiles[1 : 1 + count], gamma).tolist(),
        upper=np.maximum(quantiles[1 + count : 1 + 2 * count], gamma).tolist(),
        hill=hill,
        p_two_sided=min(2 * min(above, 1 - above), 1),
        p_less=above,
        quantiles=quantiles[1 + 2 * count :],
        completed=completed if probabilities.size else (),
    )


def _estimates_of(
    cases: Sequence[Case],
    options: Options,
    probabilities: Floats,
    with_fits: bool,
    shared: SharedExcesses | None,
) -> list[Estimate]:
    wanted = _wanted(options, probabilities)
    any_capped = any(case.sample.censored is not None for case in cases)
    used = (
        [record_for(case, options) for case in cases]
        if any_capped
        else [options.record] * len(cases)
    )
    found: dict[int, Estimate] = {}
    for record in {record.name: record for record in used}.values():
        for places in _batches([i for i, its in enumerate(used) if its is record], cases):
            own, known = [cases[i] for i in places], {} if shared is None else shared
            if (key := tuple(places)) not in known:
                known[key] = Excesses.from_samples([c.sample for c in own], [c.k for c in own])
            batch = Batch(own, options, wanted, known[key], with_fits)
            found.update(zip(places, _estimates(batch, record), strict=True))
    return [found[i] for i in range(len(cases))]


def record_for(case: Case, options: Options) -> MethodRecord:
    """The method that is used: the one asked for, unless capped claims rule it out."""
    asked = options.record
    return (
        censored.RECORD if case.sample.n_censored(case.k) and not asked.k_rule.free_scale else asked
    )


def seconds(options: Options, k: int) -> float:
    """Roughly how long one case takes."""
    record = options.record
    asked = options.engine == "monte_carlo" or k < analytic.MIN_K
    total = record.seconds + 1e-7 * k
    if "monte_carlo" in (record.engines if asked else record.engines[:1]):
        total += 2e-4 + options.draws * k * record.seconds_a_draw(options.fit)
    return total


def _batches(places: Sequence[int], cases: Sequence[Case]) -> Iterator[Sequence[int]]:
    start = load = 0
    for end, place in enumerate(places, 1):
        load += cases[place].k
        if end - start == _BATCH_CASES or load >= _BATCH_EXCEEDANCES or end == len(places):
            yield places[start:end]
            start, load = end, 0


def _estimates(batch: Batch, record: MethodRecord) -> list[Estimate]:
    options, cases, solutions = batch.options, batch.cases, record.solve(batch)
    unknown = Confidence(np.full(len(batch.probabilities), math.nan), math.nan, math.nan)
    confidences, engines, fits, flags, failures, tails = zip(*solutions, strict=True)
    quantiles, below, above = map(np.array, zip(*(c or unknown for c in confidences), strict=True))
    capped = [case.sample.n_censored(case.k) for case in cases]
    hill = batch.excesses.hill * (batch.excesses.k / (batch.excesses.k - capped))
    median = quantiles[:, 0]
    gamma = median if record.corrects_bias else np.where(np.isnan(median), median, hill)
    levels = len(options.levels)
    lower, upper = quantiles[:, 1 : 1 + levels], quantiles[:, 1 + levels : 1 + 2 * levels]
    asked = quantiles[:, 1 + 2 * levels :]
    count = options.enough_draws
    narrow = record.undercovers or (record.perturbs and options.c1 > _WEAK_NOISE_C1)
    last_flags: tuple[Flag, ...] = ("undercovers",) if narrow else ()
    return list(
        map(
            Estimate,
            repeat(record.name),
            gamma.tolist(),
            # At very low levels Hill's estimate can fall outside the pivot's central part.
            np.minimum(lower, gamma[:, None]).tolist(),
            np.maximum(upper, gamma[:, None]).tolist(),
            hill.tolist(),
            capped,
            np.minimum(2 * np.minimum(below, above), 1).tolist(),
            above.tolist(),
            engines,
            [count if engine == "monte_carlo" else None for engine in engines],
            fits,
            [
                own + _depth_flags(case, record) + last_flags
                for own, case in zip(flags, cases, strict=True)
            ],
            failures,
            asked if asked.size else repeat(_NO_PROBABILITIES),
            tails if asked.size else repeat(None),
        )
    )


def _depth_flags(case: Case, record: MethodRecord) -> tuple[Flag, ...]:
    sample = case.sample
    is_low = case.k > _deepest(sample.n, sample.positive, record.k_rule.k)
    return ("low_threshold",) if is_low else ()


@lru_cache(maxsize=4096)
def _deepest(n: int, positive: int, own_k: Callable[[Sample], int]) -> int:
    """The largest k that is not low. The rules for k look at the counts only."""
    sample = Sample(np.empty(0), None, n, positive, positive)
    by_rule = max(
        thresholds.paper_k(thresholds.counted(sample), _LOW_C0), _LOW_TIMES * own_k(sample)
    )
    return min(by_rule, positive // 2)
