"""The candidate thresholds of each series, and which of them to recommend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import MethodPlan, choose_rho, plan
from evicore.inference.methods import METHODS
from evicore.inference.options import Method, Options
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample, from_sorted
from evicore.tail.thresholds import Choice, Rule
from tasks.config.analysis import Analysis, Thresholds
from tasks.series.model import Series


class Candidate(NamedTuple):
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
        methods, status, reason = {}, str(Status.OK), None
        by_rule: dict[Rule, tuple[Choice, ...]] = {}
        for options in asked:
            rule = options.record.k_rule
            try:
                if rule in by_rule:
                    planned = MethodPlan(by_rule[rule], *choose_rho(sample, options))
                else:
                    planned = plan_method(sample, options, config)
                methods[options.method], by_rule[rule] = planned, planned.choices
            except AnalysisError as error:
                methods[options.method] = MethodPlan((), *choose_rho(sample, options))
                if options.method == analysis.headline:
                    status, reason = error.status, _reason(error, one)
        # What the user fixed is still computed, even where nothing is recommended.
        found = list(_fixed(sample, config))
        if status == Status.OK:
            found += _automatic(sample, config, methods)
        plans.append(SeriesPlan(status, reason, flags, _unique(found), methods))
    return plans


def _reason(error: AnalysisError, series: Series) -> str:
    alone = "; no other series of its group can be fitted, so state a `credibility.prior`"
    return str(error).replace(thresholds.PRIOR_HINT, alone) if series.group else str(error)


def plan_method(sample: Sample, options: Options, config: Thresholds) -> MethodPlan:
    """At the k or the amount that the config recommends, or else at the method's own k."""
    if config.recommend_amount is None:
        return plan(sample, options, config.recommend_k)
    planned = plan(sample, options, _k_above(sample, config.recommend_amount))
    why = f"the claims above {config.recommend_amount:,.15g}, fixed by the user"
    return planned._replace(choices=(planned.choices[0]._replace(reason=why),))


def sample_of(series: Series) -> Sample:
    """The series as the statistics take it."""
    if series.developed:
        return series.developed.sample(series.prior, series.floor)
    return from_sorted(series.amounts, series.censored, series.floor, series.prior)


def _automatic(
    sample: Sample, config: Thresholds, methods: dict[Method, MethodPlan]
) -> list[Candidate]:
    found = []
    most = min(sample.positive // 2, sample.usable - 1)
    for wanted, origin in _grid(sample.n, tuple(config.c0), config.ladder):
        if 2 <= wanted <= (most if origin == "ladder" else sample.usable - 1):
            k = thresholds.centre_on_ties(sample, wanted)
            found.append(_checked(sample, k, origin, strict=True))
    for method, planned in methods.items():
        found += [Candidate(k, METHODS[method].k_rule.origin) for k, _ in planned.choices]
    return found


@lru_cache(maxsize=4096)
def _grid(n: int, c0s: tuple[float, ...], ladder: int) -> tuple[tuple[int, str], ...]:
    grid = [(thresholds.paper_k(n, c0), f"c0={c0:g}") for c0 in c0s]
    top = max((k for k, _ in grid), default=thresholds.paper_k(n, 3))
    return *grid, *((top * 2**step, "ladder") for step in range(1, ladder + 1))


def _fixed(sample: Sample, config: Thresholds) -> Iterator[Candidate]:
    forced = () if config.recommend_k is None else (config.recommend_k,)
    for k in (*forced, *config.k):
        yield _checked(sample, k, "fixed")
    recommended = () if config.recommend_amount is None else (config.recommend_amount,)
    for amount in (*recommended, *config.amounts):
        try:
            yield _checked(sample, _k_above(sample, amount), "amount")
        except AnalysisError as error:
            count = int(np.count_nonzero(sample.amounts > amount))
            yield Candidate(count, "amount", error.status, str(error))


def _k_above(sample: Sample, amount: float) -> int:
    if (k := int(np.count_nonzero(sample.amounts > amount))) < 2:
        raise AnalysisError("fewer than two claims exceed the fixed amount", Status.TOO_FEW)
    return k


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
