"""From a series to its interval, in three steps. Python, `evi ci` and a run all take them.

1. `plan` looks at the whole series: its flags, and each method's ρ and values of k.
2. `estimates.estimate` computes many (series, k) cases at once, from their largest amounts alone.
3. `recommend` settles on the first planned k whose fit succeeded.

`analyse` takes them in one process. A run fans out the second, over further candidates too.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import compress, islice
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.flags import Flag
from evicore.inference.batch import Case
from evicore.inference.estimates import Estimate, estimate, record_for
from evicore.inference.methods import METHODS
from evicore.inference.options import Options
from evicore.inference.sensitivity import in_doubt, model_sensitive
from evicore.results import Row, Unanalysed
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample
from evicore.tail.second_order import held_rho
from evicore.tail.thresholds import Choice


class MethodPlan(NamedTuple):
    """For one series and method: the k to recommend, then those to try if its fit fails."""

    choices: tuple[Choice, ...]
    rho: float = math.nan
    rho_clipped: bool = False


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
) -> list[Row | Unanalysed]:
    """Each series' interval at the first level, or why it has none."""
    results: dict[int, Row | Unanalysed] = {}
    planned: dict[int, tuple[Case, MethodPlan]] = {}
    for i, (sample, k, seed) in enumerate(zip(samples, ks, seeds, strict=True)):
        try:
            if isinstance(sample, AnalysisError):
                raise sample
            its = plan(sample, options, k)
            planned[i] = Case(sample, its.choices[0].k, its.rho, seed), its
        except AnalysisError as error:
            results[i] = Unanalysed(error, getattr(sample, "n", 0))
    solved: dict[int, _Solved] = {}
    estimates = estimate([case for case, _ in planned.values()], options)
    for (i, (case, its)), first in zip(planned.items(), estimates, strict=True):
        try:
            solved[i] = _settled(case, its, first, options)
        except AnalysisError as error:
            results[i] = Unanalysed(error, case.sample.n)
    checks = check_model and options.method != "robust"
    sensitive = _sensitive(solved, ks, options.levels[0]) if checks else ()
    for i, one in solved.items():
        results[i] = _row(one, options, ("model_sensitive",) if i in sensitive else ())
    return [results[i] for i in range(len(samples))]


class _Solved(NamedTuple):
    sample: Sample
    planned: MethodPlan
    recommended: Recommendation
    found: Estimate


def _settled(case: Case, planned: MethodPlan, first: Estimate, options: Options) -> _Solved:
    tried = {case.k: first}

    def failure_at(k: int) -> str | None:
        if k not in tried:
            (tried[k],) = estimate([case._replace(k=k)], options)
        return tried[k].failure

    recommended = recommend(case.sample, planned, options, failure_at)
    return _Solved(case.sample, planned, recommended, tried[recommended.k])


def _sensitive(solved: Mapping[int, _Solved], ks: Sequence[int | None], level: float) -> set[int]:
    """The series whose interval is `model_sensitive`. `ks` has each k that the user fixed."""
    fixed = {i: Case(one.sample, int(k), math.nan, 0) for i, one in solved.items() if (k := ks[i])}
    cases = dict(compress(fixed.items(), in_doubt(list(fixed.values()))))
    if not cases and len(fixed) == len(solved):
        return set()
    robust = Options("robust", (level,))
    for i, one in solved.items():
        if i not in fixed:
            with suppress(AnalysisError):
                k = plan(one.sample, robust, None).choices[0].k
                cases[i] = Case(one.sample, k, math.nan, 0)
    found = estimate(list(cases.values()), robust, with_fits=False)
    ends, robust_ends = (
        np.array([(one.lower[0], one.upper[0]) for one in each]).reshape(-1, 2)
        for each in ([solved[i].found for i in cases], found)
    )
    return set(compress(cases, model_sensitive(ends, robust_ends, list(cases.values()))))


def _row(solved: _Solved, options: Options, further_flags: tuple[Flag, ...]) -> Row:
    sample, planned, (k, reason, last_flags), found = solved
    series_flags = diagnostics.series_flags(sample, test_heavy=options.record.assumes_heavy_tail)
    flags = flags_of(series_flags, diagnostics.threshold_flags(sample, k), planned, found)
    return (
        found.gamma,
        found.lower[0],
        found.upper[0],
        options.levels[0],
        found.method,
        sample.n,
        k,
        sample.amounts.item(k),
        found.hill,
        flags + last_flags + further_flags,
        reason,
        options.gamma0,
        found.p_two_sided,
        found.p_less,
        found.engine,
        found.draws,
        found.n_censored,
        *found.fits,
    )
