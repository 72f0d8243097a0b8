"""The candidate thresholds of each series, and which of them to recommend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from evicore.errors import AnalysisError
from evicore.inference.options import FITS_RGPD, Method
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample, from_sorted
from evicore.tail.second_order import choose_rho
from evicore.tail.thresholds import Choice
from tasks.config.analysis import Analysis, Thresholds
from tasks.series.model import Series


@dataclass(frozen=True, slots=True)
class Candidate:
    """A value of k and where it came from. One that cannot be used has a status and a reason."""

    k: int
    origin: str
    status: str = "ok"
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class Plan:
    """What to compute for one series. Unless `status` is ok, nothing will be recommended."""

    status: str
    reason: str | None = None
    candidates: tuple[Candidate, ...] = ()
    # For each method, the k to recommend, then those to fall back on if its fit fails.
    preferred: dict[Method, tuple[Choice, ...]] = field(default_factory=dict)
    # For each method that fits the RGPD, its ρ and whether that was an estimate out of range.
    rho: dict[Method, tuple[float, bool]] = field(default_factory=dict)
    flags: tuple[str, ...] = ()


def pick_candidates(series: Sequence[Series], analysis: Analysis) -> list[Plan]:
    """One plan a series. A series that cannot be analysed gets a status and a reason."""
    fitted = [analysis.options(method) for method in analysis.all_methods() if method in FITS_RGPD]
    plans = []
    for one in series:
        try:
            sample = sample_of(one)
            thresholds.check_series(sample)
        except AnalysisError as error:
            plans.append(Plan(error.status, str(error), flags=one.flags))
            continue
        flags = (*one.flags, *diagnostics.series_flags(sample))
        rho = {options.method: choose_rho(sample, options) for options in fitted}
        try:
            preferred = _preferred(sample, analysis)
        except AnalysisError as error:
            # What the user fixed is still computed, though nothing is recommended.
            fixed = _unique(list(_fixed(sample, analysis.thresholds)))
            plans.append(Plan(error.status, str(error), fixed, {}, rho, flags))
            continue
        candidates = _candidates(sample, analysis.thresholds, preferred)
        plans.append(Plan("ok", None, candidates, preferred, rho, flags))
    return plans


def sample_of(series: Series) -> Sample:
    """The series as the statistics take it."""
    return from_sorted(series.amounts, series.censored, series.floor)


def _preferred(sample: Sample, analysis: Analysis) -> dict[Method, tuple[Choice, ...]]:
    methods = analysis.all_methods()
    if (forced := analysis.thresholds.recommend_k) is not None:
        thresholds.check_k(sample, forced)
        return dict.fromkeys(methods, (Choice(forced, "fixed by the user"),))
    # Only the likelihood fit can fail at one k and succeed at the next.
    count = None if analysis.intervals.fit == "ml" else 1
    ranked = {
        refit: tuple(islice(thresholds.choices(sample, refit=refit), count))
        for refit in {method == "refit" for method in methods}
    }
    return {method: ranked[method == "refit"] for method in methods}


def _candidates(
    sample: Sample, config: Thresholds, preferred: dict[Method, tuple[Choice, ...]]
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
    for method, choices in preferred.items():
        origin = "refit" if method == "refit" else "automatic"
        found += [Candidate(choice.k, origin) for choice in choices]
    return _unique(found)


def _fixed(sample: Sample, config: Thresholds) -> Iterator[Candidate]:
    forced = () if config.recommend_k is None else (config.recommend_k,)
    for k in (*forced, *config.k):
        yield _checked(sample, k, "fixed")
    for amount in config.amounts:
        k = int(np.count_nonzero(sample.amounts > amount))
        if k < 2:
            yield Candidate(k, "amount", "too_few", "fewer than two claims exceed the fixed amount")
        else:
            yield _checked(sample, k, "amount")


def _checked(sample: Sample, k: int, origin: str, *, strict: bool = False) -> Candidate:
    try:
        thresholds.check_k(sample, k)
    except AnalysisError as error:
        return Candidate(k, origin, error.status, str(error))
    if strict and (problem := thresholds.tie_problem(sample, k)):
        return Candidate(k, origin, "too_many_ties", problem)
    return Candidate(k, origin)


def _unique(candidates: list[Candidate]) -> tuple[Candidate, ...]:
    """In order of k, keeping the first origin of each."""
    by_k = {candidate.k: candidate for candidate in reversed(candidates)}
    return tuple(by_k[k] for k in sorted(by_k))
