"""From series to their recommended intervals: plan each k, estimate together, and flag."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.flags import Flag
from evicore.inference.batch import Case
from evicore.inference.estimates import NO_PROBABILITIES, Estimates, estimate, record_for
from evicore.inference.methods import METHODS
from evicore.inference.methods.gpd import excesses_of
from evicore.inference.methods.record import FITS
from evicore.inference.options import Options
from evicore.results import TEXT, Intervals
from evicore.tail import diagnostics, thresholds
from evicore.tail.rgpd import held_rho
from evicore.tail.sample import Bools, Floats, Ints, Sample
from evicore.tail.second_opinions import gpd_leads
from evicore.tail.thresholds import Choice, root_k

# How far a robust end must lie beyond the interval's, as a share of the interval's length: where
# the claims reject the Pareto tail, and where they do not. The robust interval is longer anyway.
_OVERHANG_IF_BENT, _OVERHANG = 0.25, 1.0
# The GPD's lead over the Pareto tail in AIC: a likelihood-ratio test at about 5%.
_BENT_AIC = 2.0


class MethodPlan(NamedTuple):
    """For one series and method: the k to recommend, then those to try if its fit fails."""

    choices: tuple[Choice, ...]
    rho: float = math.nan
    rho_clipped: bool = False


class Above(NamedTuple):
    amount: float


# The threshold that a user has fixed, if any: k itself, or the claims above an amount.
Fixed = int | Above | None


class Solved(NamedTuple):
    intervals: Intervals
    # Of the series that have an interval: their places, and a case and a row for each.
    places: Ints
    cases: Sequence[Case]
    estimates: Estimates


def plan(sample: Sample, options: Options, fixed: Fixed) -> MethodPlan:
    """Raises `AnalysisError` if there is no automatic k, or if the fixed one cannot be used."""
    if fixed is None:
        # Only the likelihood fit can fail at one k and succeed at the next.
        rule, may_fail = options.record.k_rule, options.fit == "ml"
        choices = (
            tuple(thresholds.choices(sample, rule))
            if may_fail
            else (thresholds.recommend(sample, rule),)
        )
    else:
        thresholds.check_series(sample)
        why = "fixed by the user"
        if isinstance(fixed, Above):
            why = f"the claims above {fixed.amount:,.15g}, {why}"
        k = thresholds.k_above(sample, fixed.amount) if isinstance(fixed, Above) else fixed
        thresholds.check_k(sample, k)
        choices = (Choice(int(k), why),)
    return MethodPlan(choices, *choose_rho(sample, options))


def choose_rho(sample: Sample, options: Options) -> tuple[float, bool]:
    """The ρ to fit with, and whether an estimate had to be replaced."""
    default = options.record.rho
    if default is None:
        return math.nan, False
    if options.rho == "estimate":
        return held_rho(sample)
    return default if options.rho is None else float(options.rho), False


@lru_cache(maxsize=4096)
def flags_of(
    series_flags: tuple[str, ...],
    at_k: tuple[Flag, ...],
    rho_clipped: bool,
    method: str,
    own: tuple[Flag, ...],
) -> tuple[str, ...]:
    """The flags that an interval has at any k. `own` are those of its `Estimates`."""
    record = METHODS.get(method)
    if record and not record.assumes_heavy_tail:
        series_flags = tuple(flag for flag in series_flags if flag != "heavy_tail_unconfirmed")
    return (*series_flags, *at_k, *(("rho_clipped",) if record and rho_clipped else ()), *own)


def analyse(
    samples: Sequence[Sample | AnalysisError],
    fixed: Sequence[Fixed],
    options: Options,
    seeds: Sequence[int],
    *,
    check_model: bool = True,
    probabilities: Floats = NO_PROBABILITIES,
) -> Solved:
    """Each series' interval at the first level, or why it has none."""
    errors: list[AnalysisError | None] = [None] * len(samples)
    planned: list[_Planned] = []
    for i, (sample, own, seed) in enumerate(zip(samples, fixed, seeds, strict=True)):
        try:
            if isinstance(sample, AnalysisError):
                raise sample
            its = plan(sample, options, own)
            k, reason = its.choices[0]
            planned.append(
                _Planned(i, Case(sample, k, its.rho, seed), reason, its, own is not None)
            )
        except AnalysisError as error:
            errors[i] = error
    found = estimate([one.case for one in planned], options, probabilities)
    for row in np.flatnonzero(~found.solved).tolist():
        place, case, _, its, _ = one = planned[row]
        for k, _ in its.choices[1:]:
            if (again := estimate([case._replace(k=k)], options, probabilities)).solved[0]:
                found.put([row], again)
                moved = f"moved from k = {case.k}, where the fit failed"
                planned[row] = one._replace(case=case._replace(k=k), reason=moved)
                break
        else:
            errors[place] = AnalysisError(found.failure[row], Status.FAILED)
    if not found.solved.all():
        planned, found = list(compress(planned, found.solved)), found.take(found.solved)
    places = np.array([one.place for one in planned], np.int64)
    intervals = _intervals(planned, found, options, check_model)
    if any(errors):
        sizes = [getattr(one, "n", 0) for one, error in zip(samples, errors, strict=True) if error]
        intervals = intervals.among(errors, n=sizes, level=options.levels[0], gamma0=options.gamma0)
    return Solved(intervals, places, [one.case for one in planned], found)


class _Planned(NamedTuple):
    place: int
    case: Case
    reason: str
    plan: MethodPlan
    is_fixed: bool


def _sensitive(solved: Sequence[_Planned], found: Estimates, level: float) -> list[int]:
    """The rows whose interval is `model_sensitive`."""
    fixed = {row: one.case for row, one in enumerate(solved) if one.is_fixed}
    cases = dict(compress(fixed.items(), in_doubt(list(fixed.values()))))
    robust = Options("robust", (level,))
    for row, one in enumerate(solved):
        if not one.is_fixed:
            with suppress(AnalysisError):
                cases[row] = one.case._replace(k=plan(one.case.sample, robust, None).choices[0].k)
    if not cases:
        return []
    other = estimate(list(cases.values()), robust, with_fits=False)
    ends, robust_ends = (np.hstack([one.lower[:, :1], one.upper[:, :1]]) for one in (found, other))
    marked = model_sensitive(ends[list(cases)], robust_ends, list(cases.values()))
    return list(compress(cases, marked))


def _flags(one: _Planned, method: str, own: tuple[Flag, ...], options: Options) -> tuple[str, ...]:
    sample, k, rho, _ = one.case
    of_series = diagnostics.series_flags(sample, test_heavy=options.record.assumes_heavy_tail)
    at_k = diagnostics.threshold_flags(sample, k)
    flags = flags_of(of_series, at_k, one.plan.rho_clipped, method, own)
    drifts = record_for(sample.n_censored(k), options).drifts
    return (*flags, "unstable") if drifts and drifts(sample, k, rho) else flags


def _intervals(
    solved: Sequence[_Planned], found: Estimates, options: Options, check_model: bool
) -> Intervals:
    level, count, cases = options.levels[0], len(solved), [one.case for one in solved]
    each = zip(solved, found.method, found.flags, strict=True)
    flags = [_flags(*row, options) for row in each]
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
        n=np.array([case.sample.n for case in cases], np.int64),
        k=np.array([case.k for case in cases], np.int64),
        threshold=np.array([case.sample.amounts.item(case.k) for case in cases]),
        hill=found.hill,
        flags=np.fromiter(flags, np.object_),
        k_reason=np.array([one.reason for one in solved], np.object_),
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


def model_sensitive(ends: Floats, robust_ends: Floats, robust_cases: Sequence[Case]) -> Bools:
    """For each series, from a row of the interval's two ends and one of `robust`'s.

    Where the user has fixed the threshold, a series must be `in_doubt` too.
    """
    (lower, upper), (robust_lower, robust_upper) = ends.T, robust_ends.T
    overhang, length = np.maximum(lower - robust_lower, robust_upper - upper), upper - lower
    sensitive: Bools = overhang > _OVERHANG * length
    unsure = np.flatnonzero(~sensitive & (overhang > _OVERHANG_IF_BENT * length)).tolist()
    sensitive[unsure] = _bent([robust_cases[i] for i in unsure])
    return sensitive


def in_doubt(cases: Sequence[Case]) -> Bools:
    """For fixed thresholds: whether the claims reject the Pareto tail, down to `robust`'s own k.

    Held to the interval's claims, `robust` is over twice as long even on a Pareto tail, so its ends
    alone prove nothing. And those few claims would seldom show a bend.
    """
    deep = (max(k, min(root_k(sample, 2), sample.usable - 1)) for sample, k, _, _ in cases)
    return _bent([case._replace(k=k) for case, k in zip(cases, deep, strict=True)])


def _bent(cases: Sequence[Case]) -> Bools:
    """Whether the claims above each threshold reject the Pareto tail."""
    excesses, bent = excesses_of(cases)
    if len(excesses):
        bent[bent] = gpd_leads(excesses, _BENT_AIC)
    return bent
