"""How many of the largest amounts to use: the rules for k, and what rules a k out."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from numbers import Integral
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError, Status
from evicore.tail.sample import Sample

MIN_K = 10
MIN_CLAIMS = 3 * MIN_K
# With a prior for γ, the claims need only place the tail.
MIN_CLAIMS_WITH_PRIOR, _MIN_UNCAPPED_WITH_PRIOR = 10, 3
_MIN_DISTINCT = 10
_MIN_DISTINCT_IN_TAIL = 8
PRIOR_HINT = "; `credibility` gives it an interval, with a prior from other series"
_CAP_HINT = "if claims are capped at a policy limit, declare the limit or censored column"


class Choice(NamedTuple):
    k: int
    reason: str


class Rule(NamedTuple):
    """A method's automatic k. It is never below the paper's, at c₀ = 3."""

    k: Callable[[Sample], int]
    reason: str
    # The `origin` of a candidate that only this rule asks for.
    origin: str = "automatic"
    # A free scale can reach half of the positive amounts, takes capped claims as they come, and
    # leaves out those tied with the threshold.
    free_scale: bool = False
    # A smaller k, where the method's model cannot follow the claims down to the one given.
    retreat: Callable[[Sample, int], Choice | None] | None = None


@lru_cache(maxsize=4096)
def paper_k(n: int, c0: float) -> int:
    """⌊c₀·n^⅓⌋, safe from 1000^⅓ being 9.999… in floating point."""
    return math.floor(c0 * math.cbrt(n) + 1e-9)


def counted(sample: Sample) -> int:
    """The n of the rules for k. A mass of zeros must not push the threshold into the body."""
    return min(sample.n, 5 * sample.positive // 2)


def root_k(sample: Sample, parts: int) -> int:
    """⌊4.25·√n⌋, within the top one of so many parts of the positive amounts.

    With k in proportion to √n, the bias left by a wrong ρ stays a fixed share of the noise as n
    grows, for any true ρ up to −½. With n^⅔ it would outgrow the interval.
    """
    return min(math.floor(4.25 * math.sqrt(counted(sample))), sample.positive // parts)


PAPER_RULE = Rule(lambda sample: paper_k(counted(sample), 3), "c0 = 3, the default")
FREE_SCALE_RULE = Rule(
    lambda sample: root_k(sample, 2),
    "4.25 sqrt(n), at most half of the claims: the default for a free scale",
    origin="free_scale",
    free_scale=True,
)


def largest_k(sample: Sample, rule: Rule = PAPER_RULE) -> int:
    """The most that an automatic k may be: a share of the positive amounts, above any floor."""
    return min(sample.positive // (2 if rule.free_scale else 3), sample.usable - 1)


def holding_uncapped(sample: Sample, k: int, needed: int, most: int) -> int | None:
    """k, raised until it takes in so many uncensored amounts. None if `most` has too few."""
    if sample.censored is None or k - sample.n_censored(k) >= needed:
        return k
    uncensored = np.flatnonzero(~sample.censored[:most])
    return int(uncensored[needed - 1]) + 1 if len(uncensored) >= needed else None


def check_series(sample: Sample) -> None:
    """Refuse a series that has no tail to analyse at any k."""
    amounts, positive = sample.amounts, sample.positive
    if positive == 0:
        raise AnalysisError(
            f"none of the {sample.n} amounts is positive, so any threshold is at or below 0: "
            "if losses are recorded as negative numbers, flip the sign",
            Status.TOO_FEW,
        )
    if sample.n > 1 and amounts[0] == amounts[-1]:
        raise AnalysisError(
            f"the data are constant: all {sample.n} amounts are equal", Status.TOO_MANY_TIES
        )
    if positive < 2 * _MIN_DISTINCT or _distinct(sample, 2 * _MIN_DISTINCT) >= _MIN_DISTINCT:
        return
    if (distinct := _distinct(sample, positive)) < _MIN_DISTINCT:
        raise AnalysisError(
            f"the {positive} positive amounts take only {distinct} distinct values: they are "
            "tied in bands, and a tail index needs the amounts themselves",
            Status.TOO_MANY_TIES,
        )


def check_k(sample: Sample, k: int) -> None:
    """Refuse a k at which no interval can be computed."""
    if not isinstance(k, int | Integral) or k < 2:
        raise AnalysisError(f"k must be a whole number of at least 2, not {k!r}")
    if k >= sample.n:
        raise AnalysisError(
            f"k = {k} must be less than the number of amounts, n = {sample.n}", Status.TOO_FEW
        )
    if k >= sample.positive:
        raise AnalysisError(
            f"the threshold at k = {k} is not positive: only {sample.positive} amounts are above "
            "0, and k must be less than that",
            Status.TOO_FEW,
        )
    if k >= sample.usable:
        raise AnalysisError(
            f"the threshold at k = {k} is below the reporting floor: only {sample.usable} amounts "
            "reach the floor, and k must be less than that",
            Status.TOO_FEW,
        )
    if (censored := sample.n_censored(k)) > k - 2:
        raise AnalysisError(
            f"{censored} of the {k} largest amounts are censored: use a larger k",
            Status.TOO_MANY_CENSORED,
        )
    if sample.amounts.item(0) == sample.amounts.item(k):
        raise AnalysisError(
            f"the {k + 1} largest amounts are tied at one value: use a larger k; {_CAP_HINT}",
            Status.TOO_MANY_TIES,
        )


def k_above(sample: Sample, amount: float) -> int:
    if (k := int(np.count_nonzero(sample.amounts > amount))) < 2:
        raise AnalysisError("fewer than two claims exceed the fixed amount", Status.TOO_FEW)
    return k


def centre_on_ties(sample: Sample, k: int) -> int:
    """Move k to the middle of the run of equal amounts that holds the threshold.

    Amounts rounded to one value came from both sides of it, so that value stands for the middle
    one of them. Cutting at either end of the run would bias Hill by half a rounding step.
    """
    first, last = _tied_run(sample, k)
    return k if first >= last else min((first + last) // 2, sample.usable - 1)


def tie_problem(sample: Sample, k: int) -> str | None:
    """Why the amounts are too coarse at this k, if they are."""
    if k + 1 < sample.plain:
        return None
    if (tied := k - _tied_run(sample, k)[0]) > k / 4:
        return f"{tied} of the {k} exceedances are tied with the threshold"
    uncensored = k - sample.n_censored(k)
    distinct = _distinct(sample, k + 1)
    if distinct < min(_MIN_DISTINCT_IN_TAIL, uncensored // 2 + 1):
        return f"the {k + 1} largest amounts take only {distinct} distinct values"
    return None


def recommend(sample: Sample, rule: Rule = PAPER_RULE) -> Choice:
    """The automatic k, or an `AnalysisError` that says why there is none."""
    return next(choices(sample, rule))


def choices(sample: Sample, rule: Rule = PAPER_RULE) -> Iterator[Choice]:
    """Usable values of k, best first. Raises before the first if there is none."""
    check_series(sample)
    try:
        yield from _choices_alone(sample, rule)
    except AnalysisError as error:
        coarse = error.status == Status.TOO_MANY_TIES and sample.positive >= 2 * MIN_CLAIMS
        if sample.prior is None or sample.positive < MIN_CLAIMS_WITH_PRIOR or coarse:
            raise
        yield _choice_with_prior(sample)


def _choice_with_prior(sample: Sample) -> Choice:
    """The k nearest to a free scale's that has enough uncapped claims above its threshold."""
    wanted, amounts = min(root_k(sample, 2), sample.usable - 1), sample.amounts
    for k in sorted(range(2, sample.usable), key=lambda k: (abs(k - wanted), -k)):
        above = int(np.count_nonzero(amounts[:k] > amounts[k]))
        if above - sample.n_censored(above) >= _MIN_UNCAPPED_WITH_PRIOR:
            return Choice(k, "as many claims as can be used, up to half: too few without the prior")
    raise AnalysisError(
        f"fewer than {_MIN_UNCAPPED_WITH_PRIOR} uncapped claims lie above any threshold that "
        "reaches the reporting floor, which is too few even with a prior",
        Status.TOO_FEW,
    )


def _choices_alone(sample: Sample, rule: Rule) -> Iterator[Choice]:
    most = largest_k(sample, rule)
    if largest_k(sample) < MIN_K:
        raise AnalysisError(_shortage(sample), Status.TOO_FEW)
    start, why = _past_censoring(sample, _by_size(sample, most, rule), most, rule)
    problem, found = "", set()
    for factor in (1, 4 / 3, 2 / 3, 5 / 3, 1 / 2, 2, 3):
        wanted = min(max(round(start * factor), MIN_K), most)
        k, part = _among_ties(sample, wanted, rule)
        trouble = tie_problem(sample, k)
        if k - sample.n_censored(k) < MIN_K - 2 or k > sample.positive // 2:
            trouble = trouble or f"the threshold is one of a long run of ties at k = {wanted}"
        if trouble or k in found:
            problem = problem or trouble or ""
            continue
        found.add(k)
        if factor != 1:
            yield Choice(k, f"moved from k = {start}" + (problem and f", where {problem}"))
        elif k != wanted:
            yield Choice(k, f"{why}; moved from k = {wanted} to the {part} of a run of ties")
        else:
            yield Choice(k, why)
    if not found:
        raise AnalysisError(
            f"too many ties at every threshold tried ({problem}): use unrounded amounts; "
            + _CAP_HINT,
            Status.TOO_MANY_TIES,
        )


def _among_ties(sample: Sample, k: int, rule: Rule) -> tuple[int, str]:
    """The middle of the threshold's run, or for a free scale the start of one that is too long."""
    middle = centre_on_ties(sample, k)
    if rule.free_scale and middle != (start := _tied_run(sample, k)[0]):
        too_long = tie_problem(sample, middle) or middle > sample.positive // 2
        if too_long and start > PAPER_RULE.k(sample):
            return start, "start"
    return middle, "middle"


def _by_size(sample: Sample, most: int, rule: Rule) -> Choice:
    """The k that the numbers of amounts call for, before ties and censoring are looked at."""
    k, why = paper_k(sample.n, 3), PAPER_RULE.reason
    if (lowered := paper_k(counted(sample), 3)) < k:
        k, why = lowered, f"lowered from k = {k}, as most amounts are zero or negative"
    # Censored tails fall back on a method that does not correct for the bias of a large k.
    if (deeper := rule.k(sample)) > k and (rule.free_scale or not sample.n_censored(deeper)):
        k, why = deeper, rule.reason
    if rule.retreat and k > MIN_K and (smaller := rule.retreat(sample, min(k, most))):
        return smaller
    if k > most:
        bound = "a third of the positive amounts"
        if most == sample.usable - 1:
            bound = "the amounts above the reporting floor"
        return Choice(most, f"lowered from k = {k} to stay within {bound}")
    if k < MIN_K:
        return Choice(MIN_K, f"raised from k = {k} to the least that is recommended")
    return Choice(k, why)


def _shortage(sample: Sample) -> str:
    found, needed = f"{sample.usable} reach the reporting floor", MIN_K + 1
    if sample.positive < MIN_CLAIMS:
        found = f"{sample.positive} positive amounts"
        needed = MIN_CLAIMS if sample.prior is None else MIN_CLAIMS_WITH_PRIOR
    helped = sample.positive >= MIN_CLAIMS_WITH_PRIOR and sample.usable > _MIN_UNCAPPED_WITH_PRIOR
    hint = PRIOR_HINT if helped else ""
    return f"too few claims: {found}, and choosing a threshold needs at least {needed}{hint}"


def _past_censoring(sample: Sample, start: Choice, most: int, rule: Rule) -> Choice:
    """Under censoring take c₀ = 2, or as many more as hold enough uncensored amounts.

    The censored pivot has no correction for bias, and under-covers at c₀ = 3 where `rptb` does not.
    """
    if sample.censored is None or not sample.n_censored(start.k):
        return start
    if rule.free_scale:
        k, needed = start.k, max(MIN_K, min(start.k, PAPER_RULE.k(sample)) // 2)
    else:
        k, needed = min(paper_k(counted(sample), 2), start.k), max(MIN_K, start.k // 2)
    raised = holding_uncapped(sample, k, needed, most)
    if raised is None:
        raise AnalysisError(
            f"only {most - sample.n_censored(most)} of the {most} largest amounts are uncensored, "
            f"and an interval needs {needed}",
            Status.TOO_MANY_CENSORED,
        )
    if raised > k:
        return Choice(raised, f"raised from k = {k} to take in {needed} uncensored amounts")
    return Choice(k, "c0 = 2, the default for a censored tail") if k < start.k else start


def _distinct(sample: Sample, count: int) -> int:
    if count <= sample.plain:
        return count
    top = sample.amounts[:count]
    return 1 + int(np.count_nonzero(top[1:] != top[:-1]))


def _tied_run(sample: Sample, k: int) -> tuple[int, int]:
    """The first and last position of the uncensored amounts that equal the one at position k."""
    if k + 1 < sample.plain:
        return k, k
    amounts, value = sample.amounts, sample.amounts.item(k)
    if amounts.item(k - 1) != value and (k + 1 == len(amounts) or amounts.item(k + 1) != value):
        return k, k
    equal = amounts == value
    if sample.censored is not None:
        equal &= ~sample.censored
    run = np.flatnonzero(equal)
    return (int(run[0]), int(run[-1])) if len(run) else (k, k)
