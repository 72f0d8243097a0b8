"""From a series to its interval, in three steps. Python, `evi ci` and a run all take them.

1. `plan` looks at the whole series: its flags, and each method's ρ and values of k.
2. `estimate` computes many (series, k) cases at once, from their largest amounts alone.
3. `recommend` settles on the first planned k whose fit succeeded.

`analyse` takes them in one process. A run fans out the second, over further candidates too.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, islice, repeat
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.completed import completed_cases, pooled_quantiles
from evicore.inference.engines import analytic
from evicore.inference.engines.confidence import Confidence
from evicore.inference.methods import METHODS, censored
from evicore.inference.methods.record import DrawTail, Fits, MethodRecord
from evicore.inference.options import Options
from evicore.inference.sensitivity import model_sensitive
from evicore.results import Interval, Unanalysed
from evicore.tail import diagnostics, draws, thresholds
from evicore.tail.sample import Floats, Sample
from evicore.tail.second_order import held_rho
from evicore.tail.thresholds import Choice

_BATCH_CASES, _BATCH_EXCEEDANCES = 256, 200_000
_WEAK_NOISE_C1 = 5.0
# A threshold is low beyond this c₀, and so many times the method's own k.
_LOW_C0, _LOW_TIMES = 6, 2
_NO_PROBABILITIES = np.empty(0)


class MethodPlan(NamedTuple):
    """For one series and method: the k to recommend, then those to try if its fit fails."""

    choices: tuple[Choice, ...]
    rho: float = math.nan
    rho_clipped: bool = False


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


class Recommendation(NamedTuple):
    k: int
    reason: str
    # Those that are tested at the recommended k only.
    flags: tuple[Flag, ...]


def plan(sample: Sample, options: Options, k: int | None) -> MethodPlan:
    """Raises `AnalysisError` if there is no automatic k, or if the given one cannot be used."""
    if k is None:
        # Only the likelihood fit can fail at one k and succeed at the next.
        count = None if options.fit == "ml" else 1
        choices = tuple(islice(thresholds.choices(sample, options.record.k_rule), count))
    else:
        thresholds.check_series(sample)
        thresholds.check_k(sample, k)
        choices = (Choice(int(k), "fixed by the user"),)
    return MethodPlan(choices, *choose_rho(sample, options))


def choose_rho(sample: Sample, options: Options) -> tuple[float, bool]:
    """The ρ to fit with, and whether an estimate had to be replaced."""
    default = options.record.rho
    if default is None:
        return math.nan, False
    if options.rho == "estimate":
        return held_rho(sample)
    return default if options.rho is None else float(options.rho), False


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


def _pooled(
    middle: Estimate,
    completed: Sequence[tuple[int, Case, Estimate]],
    options: Options,
    probabilities: Floats,
) -> Estimate:
    """γ's distribution is the mean of those of the completions. The fits are the middle one's."""
    each = [one for _, _, one in completed]
    levels, count = np.array(options.levels), len(options.levels)
    wanted = np.concatenate([[0.5], (1 - levels) / 2, (1 + levels) / 2, probabilities])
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
    levels = np.array(options.levels, dtype=np.float64)
    wanted = np.concatenate([[0.5], (1 - levels) / 2, (1 + levels) / 2, probabilities])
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
        asked if asked.k_rule.free_scale or not case.sample.n_censored(case.k) else censored.RECORD
    )


def recommend(
    sample: Sample, planned: MethodPlan, options: Options, failure_at: Callable[[int], str | None]
) -> Recommendation:
    """Raises `AnalysisError` if the fit failed at every planned k."""
    first = planned.choices[0]
    for k, reason in planned.choices:
        if failure_at(k) is None:
            case = Case(sample, k, planned.rho, 0)
            return Recommendation(
                k,
                reason if k == first.k else f"moved from k = {first.k}, where the fit failed",
                ("unstable",) if record_for(case, options).drifts(case) else (),
            )
    raise AnalysisError(str(failure_at(first.k)), Status.FAILED)


def flags_of(
    series_flags: Sequence[str], at_k: Sequence[Flag], planned: MethodPlan, found: Estimate
) -> tuple[str, ...]:
    """Every flag of an interval but those of its recommendation."""
    replaced = planned.rho_clipped and found.fits.rho is not None
    if found.method in METHODS and not METHODS[found.method].assumes_heavy_tail:
        series_flags = [flag for flag in series_flags if flag != "heavy_tail_unconfirmed"]
    return (*series_flags, *at_k, *(("rho_clipped",) if replaced else ()), *found.flags)


def analyse(
    samples: Sequence[Sample | AnalysisError],
    ks: Sequence[int | None],
    options: Options,
    seeds: Sequence[int],
    *,
    check_model: bool = True,
) -> list[Interval | Unanalysed]:
    """Each series' interval at the first level, or why it has none."""
    results: dict[int, Interval | Unanalysed] = {}
    planned: dict[int, tuple[Case, MethodPlan]] = {}
    for i, (sample, k, seed) in enumerate(zip(samples, ks, seeds, strict=True)):
        try:
            if isinstance(sample, AnalysisError):
                raise sample
            its = plan(sample, options, k)
            planned[i] = Case(sample, its.choices[0].k, its.rho, seed), its
        except AnalysisError as error:
            results[i] = Unanalysed(error, getattr(sample, "n", 0))
    estimates = estimate([case for case, _ in planned.values()], options)
    for (i, (case, its)), first in zip(planned.items(), estimates, strict=True):
        try:
            results[i] = _interval(case, its, first, options)
        except AnalysisError as error:
            results[i] = Unanalysed(error, case.sample.n)
    if check_model and options.method != "robust":
        solved = {i: one for i, one in results.items() if isinstance(one, Interval)}
        for i in _sensitive({i: (planned[i][0].sample, ks[i], solved[i]) for i in solved}, options):
            results[i] = replace(solved[i], flags=(*solved[i].flags, "model_sensitive"))
    return [results[i] for i in range(len(samples))]


def _sensitive(
    solved: Mapping[int, tuple[Sample, int | None, Interval]], options: Options
) -> list[int]:
    """The series whose interval is `model_sensitive`, given each one's k if the user fixed it."""
    robust, cases = Options("robust", options.levels[:1]), {}
    for i, (sample, k, _) in solved.items():
        with suppress(AnalysisError):
            cases[i] = Case(sample, plan(sample, robust, k).choices[0].k, math.nan, 0)
    found = estimate(list(cases.values()), robust, with_fits=False)
    ends = np.array([(solved[i][2].lower, solved[i][2].upper) for i in cases]).reshape(-1, 2)
    robust_ends = np.array([(*one.lower, *one.upper) for one in found]).reshape(-1, 2)
    return list(compress(cases, model_sensitive(ends, robust_ends, list(cases.values()))))


def seconds(options: Options, k: int) -> float:
    """Roughly how long one case takes."""
    record = options.record
    asked = options.engine == "monte_carlo" or k < analytic.MIN_K
    total = record.seconds + 1e-7 * k
    if "monte_carlo" in (record.engines if asked else record.engines[:1]):
        total += 2e-4 + options.draws * k * record.seconds_a_draw(options.fit)
    return total


def _interval(case: Case, planned: MethodPlan, first: Estimate, options: Options) -> Interval:
    tried = {case.k: first}

    def failure_at(k: int) -> str | None:
        if k not in tried:
            (tried[k],) = estimate([case._replace(k=k)], options)
        return tried[k].failure

    sample = case.sample
    k, reason, last_flags = recommend(sample, planned, options, failure_at)
    found, at_k = tried[k], diagnostics.threshold_flags(sample, k)
    series_flags = diagnostics.series_flags(sample, test_heavy=options.record.assumes_heavy_tail)
    return Interval(
        gamma=found.gamma,
        lower=found.lower[0],
        upper=found.upper[0],
        level=options.levels[0],
        method=found.method,
        n=sample.n,
        k=k,
        threshold=sample.amounts.item(k),
        hill=found.hill,
        flags=flags_of(series_flags, at_k, planned, found) + last_flags,
        k_reason=reason,
        gamma0=options.gamma0,
        p_two_sided=found.p_two_sided,
        p_less=found.p_less,
        engine=found.engine,
        draws=found.draws,
        n_censored=found.n_censored,
        **found.fits._asdict(),
    )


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
    quantiles, below, above = map(
        np.array, zip(*(s.confidence or unknown for s in solutions), strict=True)
    )
    capped = [case.sample.n_censored(case.k) for case in cases]
    hill = batch.excesses.hill * (batch.excesses.k / (batch.excesses.k - capped))
    median = quantiles[:, 0]
    gamma = median if record.corrects_bias else np.where(np.isnan(median), median, hill)
    levels = len(options.levels)
    lower, upper, asked = np.hsplit(quantiles[:, 1:], [levels, 2 * levels])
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
            [one.engine for one in solutions],
            [count if one.engine == "monte_carlo" else None for one in solutions],
            [one.fits for one in solutions],
            [
                one.flags + _depth_flags(case, record) + last_flags
                for one, case in zip(solutions, cases, strict=True)
            ],
            [one.failure for one in solutions],
            asked,
            [one.tail if asked.size else None for one in solutions],
        )
    )


def _depth_flags(case: Case, record: MethodRecord) -> tuple[Flag, ...]:
    sample, k = case.sample, case.k
    beyond_rule = k > thresholds.paper_k(thresholds.counted(sample), _LOW_C0)
    beyond_rule = beyond_rule and k > _LOW_TIMES * record.k_rule.k(sample)
    return ("low_threshold",) if beyond_rule or k > sample.positive // 2 else ()
