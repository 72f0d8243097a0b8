"""Coverage and length, from the intervals of one law and size."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from evicore.tail.sample import Floats
from tasks.config.study import Study, StudyMeasure, Variant
from tasks.study.simulate import Outcomes, join
from tasks.study.targets import Target


@dataclass(frozen=True, slots=True)
class Failure:
    status: str
    samples: int
    commonest_reason: str


@dataclass(frozen=True, slots=True)
class Coverage:
    """One variant on one law and size.

    Shares are of all samples. A sample without an interval is a miss, so that no method gains by
    refusing the hard ones. Lengths and k are of the intervals that were given; None if none was.
    """

    law: str
    gamma: float | None  # None for a book
    n: int
    variant: Variant
    flags: dict[str, float]
    failures: tuple[Failure, ...]
    # The rest are the last columns of coverage.csv.
    level: float
    median_k: float | None
    samples: int
    failed: int
    coverage: float
    coverage_se: float
    too_low: float  # the whole interval is below the truth, which understates the risk
    too_high: float
    mean_length: float | None
    median_log_ratio: float | None
    flagged: float
    measure: StudyMeasure
    truth: float
    median_length: float | None
    # The interval score, which is least for honest intervals. For amounts, on the log scale.
    mean_score: float | None

    @property
    def subject(self) -> str:
        return self.law if self.measure == "gamma" else f"{self.law}: {self.measure}"


def summarise(
    study: Study, target: Target, n: int, batches: Sequence[Sequence[Outcomes]]
) -> list[Coverage]:
    """A cell for each variant, from what `simulate` gave for each batch."""
    pairs = zip(study.variants(), join(batches), strict=True)
    truth = target.truth(study, n)
    return [_cell(target, truth, study.level, n, *pair) for pair in pairs]


def _cell(
    target: Target, truth: float, level: float, n: int, variant: Variant, outcomes: Outcomes
) -> Coverage:
    gamma, lower, upper = target.law.gamma, outcomes.lower, outcomes.upper
    given, failed = len(lower), outcomes.failures.total()
    samples, flags = given + failed, Counter(chain.from_iterable(outcomes.flags.elements()))
    coverage = int(np.count_nonzero((lower <= truth) & (truth <= upper))) / samples
    # An interval that reaches 0 is infinitely long on the log scale.
    ratios = np.divide(upper, lower, out=np.full(given, np.inf), where=lower > 0)
    return Coverage(
        law=target.label,
        gamma=None if math.isnan(gamma) else gamma,
        n=n,
        variant=variant,
        samples=samples,
        failed=failed,
        level=level,
        coverage=coverage,
        coverage_se=math.sqrt(coverage * (1 - coverage) / samples),
        too_low=int(np.count_nonzero(upper < truth)) / samples,
        too_high=int(np.count_nonzero(lower > truth)) / samples,
        median_k=float(np.median(outcomes.k)) if given else None,
        mean_length=float(np.mean(upper - lower)) if given else None,
        median_log_ratio=float(np.median(np.log(ratios))) if given else None,
        flagged=(given - outcomes.flags[()]) / samples,
        flags={flag: count / samples for flag, count in sorted(flags.items())},
        failures=_failures(outcomes),
        measure=target.measure,
        truth=truth,
        median_length=float(np.median(upper - lower)) if given else None,
        mean_score=_mean_score(lower, upper, truth, level, target.measure) if given else None,
    )


def _mean_score(
    lower: Floats, upper: Floats, truth: float, level: float, measure: StudyMeasure
) -> float:
    """The length, plus 2/(1 − level) times the distance by which it misses."""
    if measure != "gamma":
        if lower.min() <= 0:
            return math.inf
        lower, upper, truth = np.log(lower), np.log(upper), math.log(truth)
    missed = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
    return float(np.mean(upper - lower + 2 / (1 - level) * missed))


def _failures(outcomes: Outcomes) -> tuple[Failure, ...]:
    by_status: dict[str, list[tuple[int, str]]] = {}
    for (status, reason), count in outcomes.failures.items():
        by_status.setdefault(status, []).append((count, reason))
    return tuple(
        Failure(status, sum(count for count, _ in reasons), max(reasons)[1])
        for status, reasons in sorted(by_status.items())
    )
