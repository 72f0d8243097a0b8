"""The candidate thresholds of a series."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import plan
from evicore.inference.options import Options
from evicore.tail import thresholds
from evicore.tail.sample import Sample
from tasks.config.analysis import Thresholds


class Candidate(NamedTuple):
    """A value of k and where it came from. One that cannot be used has a status and a reason."""

    k: int
    origin: str
    status: str = Status.OK
    reason: str | None = None


class Candidates(NamedTuple):
    # In order of k.
    by_k: dict[int, Candidate]
    # The k that each method recommends, unless its fit fails there. Empty if the headline has none.
    planned: dict[str, int]


def pick_candidates(
    sample: Sample | AnalysisError, config: Thresholds, methods: Sequence[Options]
) -> Candidates:
    """The first of `methods` is the headline."""
    try:
        if isinstance(sample, AnalysisError):
            raise sample
        thresholds.check_series(sample)
    except AnalysisError:
        return Candidates({}, {})
    assert isinstance(sample, Sample)
    # What the user fixed is still computed, even where nothing is recommended.
    found, planned, own = list(_fixed(sample, config)), {}, []
    for options in methods:
        with suppress(AnalysisError):
            choices = plan(sample, options, config.fixed).choices
            planned[options.method] = choices[0].k
            own += [Candidate(k, options.record.k_rule.origin) for k, _ in choices]
        if not planned:
            break
    if planned:
        found += [*_automatic(sample, config), *own]
    by_k = {candidate.k: candidate for candidate in reversed(found)}
    return Candidates({k: by_k[k] for k in sorted(by_k)}, planned)


def _automatic(sample: Sample, config: Thresholds) -> Iterator[Candidate]:
    most = min(sample.positive // 2, sample.usable - 1)
    for wanted, origin in _grid(sample.n, tuple(config.c0), config.ladder):
        if 2 <= wanted <= (most if origin == "ladder" else sample.usable - 1):
            yield _checked(sample, thresholds.centre_on_ties(sample, wanted), origin, strict=True)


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
            yield _checked(sample, thresholds.k_above(sample, amount), "amount")
        except AnalysisError as error:
            count = int(np.count_nonzero(sample.amounts > amount))
            yield Candidate(count, "amount", error.status, str(error))


def _checked(sample: Sample, k: int, origin: str, *, strict: bool = False) -> Candidate:
    try:
        thresholds.check_k(sample, k)
    except AnalysisError as error:
        return Candidate(k, origin, error.status, str(error))
    if strict and (problem := thresholds.tie_problem(sample, k)):
        return Candidate(k, origin, Status.TOO_MANY_TIES, problem)
    return Candidate(k, origin)
