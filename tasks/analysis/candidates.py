"""The candidate thresholds of each series, and which of them to recommend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import MethodPlan, choose_rho, plan
from evicore.inference.methods import METHODS
from evicore.inference.options import Method
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample, from_sorted
from tasks.config.analysis import Analysis, Thresholds
from tasks.series.model import Series


@dataclass(frozen=True, slots=True)
class Candidate:
    """A value of k and where it came from. One that cannot be used has a status and a reason."""

    k: int
    origin: str
    status: str = Status.OK
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class SeriesPlan:
    """What to compute for one series. Unless `status` is ok, nothing will be recommended."""

    status: str
    reason: str | None = None
    flags: tuple[str, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    methods: dict[Method, MethodPlan] = field(default_factory=dict)


def pick_candidates(series: Sequence[Series], analysis: Analysis) -> list[SeriesPlan]:
    """One plan per series. A series that cannot be analysed gets a status and a reason."""
    asked = [analysis.options(method) for method in analysis.all_methods()]
    config, plans = analysis.thresholds, []
    for one in series:
        try:
            sample = sample_of(one)
            thresholds.check_series(sample)
        except AnalysisError as error:
            plans.append(SeriesPlan(error.status, str(error), one.flags))
            continue
        flags = (*one.flags, *diagnostics.series_flags(sample))
        try:
            methods = {o.method: plan(sample, o, config.recommend_k) for o in asked}
        except AnalysisError as error:
            # What the user fixed is still computed, though nothing is recommended.
            fixed = _unique(list(_fixed(sample, config)))
            methods = {o.method: MethodPlan((), *choose_rho(sample, o)) for o in asked}
            plans.append(SeriesPlan(error.status, str(error), flags, fixed, methods))
            continue
        plans.append(
            SeriesPlan(Status.OK, None, flags, _candidates(sample, config, methods), methods)
        )
    return plans


def sample_of(series: Series) -> Sample:
    """The series as the statistics take it."""
    return from_sorted(series.amounts, series.censored, series.floor)


def _candidates(
    sample: Sample, config: Thresholds, methods: dict[Method, MethodPlan]
) -> tuple[Candidate, ...]:
    found = list(_fixed(sample, config))
    grid = [(thresholds.paper_k(sample.n, c0), f"c0={c0:g}") for c0 in config.c0]
    top = max((k for k, _ in grid), default=thresholds.paper_k(sample.n, 3))
    grid += [(top * 2**step, "ladder") for step in range(1, config.ladder + 1)]
    most = min(sample.positive // 2, sample.usable - 1)
    for wanted, origin in grid:
        if 2 <= wanted <= (most if origin == "ladder" else sample.usable - 1):
            k = thresholds.centre_on_ties(sample, wanted)
            found.append(_checked(sample, k, origin, strict=True))
    for method, planned in methods.items():
        found += [Candidate(k, METHODS[method].k_rule.origin) for k, _ in planned.choices]
    return _unique(found)


def _fixed(sample: Sample, config: Thresholds) -> Iterator[Candidate]:
    forced = () if config.recommend_k is None else (config.recommend_k,)
    for k in (*forced, *config.k):
        yield _checked(sample, k, "fixed")
    for amount in config.amounts:
        k = int(np.count_nonzero(sample.amounts > amount))
        if k < 2:
            yield Candidate(
                k, "amount", Status.TOO_FEW, "fewer than two claims exceed the fixed amount"
            )
        else:
            yield _checked(sample, k, "amount")


def _checked(sample: Sample, k: int, origin: str, *, strict: bool = False) -> Candidate:
    try:
        thresholds.check_k(sample, k)
    except AnalysisError as error:
        return Candidate(k, origin, error.status, str(error))
    if strict and (problem := thresholds.tie_problem(sample, k)):
        return Candidate(k, origin, Status.TOO_MANY_TIES, problem)
    return Candidate(k, origin)


def _unique(candidates: list[Candidate]) -> tuple[Candidate, ...]:
    """In order of k, keeping the first origin of each."""
    by_k = {candidate.k: candidate for candidate in reversed(candidates)}
    return tuple(by_k[k] for k in sorted(by_k))
