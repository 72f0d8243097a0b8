"""Many cases at once: each method's result, pooled over completions where claims may yet move."""

import math
from collections.abc import Iterator, Sequence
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
from evicore.tail.sample import Floats

_BATCH_CASES, _BATCH_EXCEEDANCES = 256, 200_000
_WEAK_NOISE_C1 = 5.0
# A threshold is low beyond this c₀, and so many times the method's own k.
_LOW_C0, _LOW_TIMES = 6, 2
_NO_PROBABILITIES = np.empty(0)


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
) -> list[Estimate]:
    """The method's result for each case. It does not depend on the other cases, to the last bit."""
    found = _estimates_of(cases, options, probabilities, with_fits)
    uncertain = [i for i, case in enumerate(cases) if case.sample.completions]
    each = {i: completed_cases(cases[i]) for i in uncertain if not found[i].failure}
    if each:
        flat = [case for own in each.values() for case in own.values()]
        results = iter(_estimates_of(flat, options, draws.PROBABILITIES, with_fits=False))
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
    cases: Sequence[Case], options: Options, probabilities: Floats, with_fits: bool
) -> list[Estimate]:
    wanted = _wanted(options, probabilities)
    used = [record_for(case, options) for case in cases]
    found: dict[int, Estimate] = {}
    for record in {record.name: record for record in used}.values():
        for places in _batches([i for i, its in enumerate(used) if its is record], cases):
            batch = Batch([cases[i] for i in places], options, wanted, with_fits)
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
    sample, k = case.sample, case.k
    beyond_rule = k > thresholds.paper_k(thresholds.counted(sample), _LOW_C0)
    beyond_rule = beyond_rule and k > _LOW_TIMES * record.k_rule.k(sample)
    return ("low_threshold",) if beyond_rule or k > sample.positive // 2 else ()
