"""From a series to its interval, in three steps. Python, `evi ci` and a run all take them.

1. `plan` looks at the whole series: its flags, and each method's ρ and values of k.
2. `estimates.estimate` computes many (series, k) cases at once, from their largest amounts alone.
3. `recommend` settles on the first planned k whose fit succeeded.

`analyse` takes them in one process. A run fans out the second, over further candidates too.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.flags import Flag
from evicore.inference.batch import Case
from evicore.inference.estimates import Estimates, estimate, record_for
from evicore.inference.methods import METHODS
from evicore.inference.methods.record import FITS
from evicore.inference.options import Options
from evicore.inference.sensitivity import in_doubt, model_sensitive
from evicore.results import TEXT, Intervals, Unanalysed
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
        rule, may_fail = options.record.k_rule, options.fit == "ml"
        choices = (
            tuple(thresholds.choices(sample, rule))
            if may_fail
            else (thresholds.recommend(sample, rule),)
        )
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
            drifts = record_for(sample.n_censored(k), options).drifts
            return Recommendation(
                k,
                reason if k == first.k else f"moved from k = {first.k}, where the fit failed",
                ("unstable",) if drifts and drifts(sample, k, planned.rho) else (),
            )
    raise AnalysisError(str(failure_at(first.k)), Status.FAILED)


@lru_cache(maxsize=4096)
def flags_of(
    series_flags: tuple[str, ...],
    at_k: tuple[Flag, ...],
    rho_clipped: bool,
    method: str,
    own: tuple[Flag, ...],
) -> tuple[str, ...]:
    """Every flag of an interval but those of its recommendation. `own` are its `Estimates`'."""
    record = METHODS.get(method)
    if record and not record.assumes_heavy_tail:
        series_flags = tuple(flag for flag in series_flags if flag != "heavy_tail_unconfirmed")
    return (*series_flags, *at_k, *(("rho_clipped",) if record and rho_clipped else ()), *own)


def analyse(
    samples: Sequence[Sample | AnalysisError],
    ks: Sequence[int | None],
    options: Options,
    seeds: Sequence[int],
    *,
    check_model: bool = True,
) -> Intervals:
    """Each series' interval at the first level, or why it has none."""
    unanalysed: dict[int, Unanalysed] = {}
    planned: dict[int, tuple[Case, MethodPlan]] = {}
    for i, (sample, k, seed) in enumerate(zip(samples, ks, seeds, strict=True)):
        try:
            if isinstance(sample, AnalysisError):
                raise sample
            its = plan(sample, options, k)
            planned[i] = Case(sample, its.choices[0].k, its.rho, seed), its
        except AnalysisError as error:
            unanalysed[i] = Unanalysed(error, getattr(sample, "n", 0))
    parts, solved = [], list[_Solved]()
    if planned:
        found = estimate([case for case, _ in planned.values()], options)
        for row, (i, (case, its)) in enumerate(planned.items()):
            failures = _retried(case, its, options, found, row) if found.failure[row] else {}
            try:
                best = recommend(case.sample, its, options, failures.get)
                solved.append(_Solved(i, case.sample, its.rho_clipped, best, ks[i] is not None))
            except AnalysisError as error:
                unanalysed[i] = Unanalysed(error, case.sample.n)
    if solved:
        found = found if len(solved) == len(planned) else found.take(found.solved)
        parts.append(_intervals(solved, found, options, check_model))
    if not unanalysed:
        return parts[0]
    shared = {"level": options.levels[0], "gamma0": options.gamma0}
    both = Intervals.joined([*parts, Intervals.of(list(unanalysed.values()), **shared)])
    order = np.argsort([*(one.place for one in solved), *unanalysed])
    return Intervals(*(getattr(both, column.name)[order] for column in fields(both)))


class _Solved(NamedTuple):
    place: int
    sample: Sample
    rho_clipped: bool
    recommended: Recommendation
    is_fixed: bool


def _retried(
    case: Case, planned: MethodPlan, options: Options, found: Estimates, row: int
) -> dict[int, str]:
    """Put the first further k that can be fitted in a failed row, and say why others failed."""
    failures = {case.k: found.failure[row]}
    for k, _ in planned.choices[1:]:
        again = estimate([case._replace(k=k)], options)
        if not again.failure[0]:
            found.put([row], again)
            break
        failures[k] = again.failure[0]
    return failures


def _sensitive(solved: Sequence[_Solved], found: Estimates, level: float) -> list[int]:
    """The rows whose interval is `model_sensitive`."""
    fixed = {
        row: Case(one.sample, one.recommended.k, math.nan, 0)
        for row, one in enumerate(solved)
        if one.is_fixed
    }
    cases = dict(compress(fixed.items(), in_doubt(list(fixed.values()))))
    if not cases and len(fixed) == len(solved):
        return []
    robust = Options("robust", (level,))
    for row, one in enumerate(solved):
        if not one.is_fixed:
            with suppress(AnalysisError):
                k = plan(one.sample, robust, None).choices[0].k
                cases[row] = Case(one.sample, k, math.nan, 0)
    if not cases:
        return []
    other = estimate(list(cases.values()), robust, with_fits=False)
    ends, robust_ends = (np.hstack([one.lower[:, :1], one.upper[:, :1]]) for one in (found, other))
    marked = model_sensitive(ends[list(cases)], robust_ends, list(cases.values()))
    return list(compress(cases, marked))


def _intervals(
    solved: Sequence[_Solved], found: Estimates, options: Options, check_model: bool
) -> Intervals:
    level, count, heavy = options.levels[0], len(solved), options.record.assumes_heavy_tail
    flags = [
        flags_of(
            diagnostics.series_flags(sample, test_heavy=heavy),
            diagnostics.threshold_flags(sample, best.k),
            rho_clipped,
            method,
            own,
        )
        + best.flags
        for (_, sample, rho_clipped, best, _), method, own in zip(
            solved, found.method, found.flags, strict=True
        )
    ]
    if check_model and options.method != "robust":
        for row in _sensitive(solved, found, level):
            flags[row] += ("model_sensitive",)
    status, reason = np.empty((2, count), np.object_)
    status[:], reason[:] = str(Status.OK), ""
    return Intervals(
        gamma=found.gamma,
        lower=found.lower[:, 0],
        upper=found.upper[:, 0],
        level=np.full(count, level),
        method=found.method.astype(TEXT),
        n=np.array([one.sample.n for one in solved]),
        k=np.array([one.recommended.k for one in solved]),
        threshold=np.array([one.sample.amounts.item(one.recommended.k) for one in solved]),
        hill=found.hill,
        flags=np.fromiter(flags, np.object_),
        k_reason=np.array([one.recommended.reason for one in solved], np.object_),
        gamma0=np.full(count, options.gamma0),
        p_two_sided=found.p_two_sided,
        p_less=found.p_less,
        engine=found.engine.astype(TEXT),
        draws=found.draws,
        n_censored=found.n_censored,
        status=status,
        reason=reason,
        **dict(zip(FITS, found.fits.T, strict=True)),
    )
