"""Coverage and length, from the intervals of one law and size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tasks.config.study import LawChoice, Study, Variant
from tasks.study.simulate import Outcomes, join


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
    gamma: float
    n: int
    variant: Variant
    samples: int
    coverage: float
    too_low: float  # the whole interval is below γ, which understates the risk
    too_high: float
    median_k: float | None
    mean_length: float | None
    median_log_ratio: float | None
    flagged: float
    flags: dict[str, float]
    failures: tuple[Failure, ...]

    @property
    def coverage_se(self) -> float:
        return math.sqrt(self.coverage * (1 - self.coverage) / self.samples)

    @property
    def failed(self) -> int:
        return sum(failure.samples for failure in self.failures)


def summarise(
    study: Study, law: LawChoice, n: int, batches: Sequence[Sequence[Outcomes]]
) -> list[Coverage]:
    """A cell for each variant, from what `simulate` gave for each batch."""
    pairs = zip(study.variants(), join(batches), strict=True)
    return [_cell(law, n, variant, outcomes) for variant, outcomes in pairs]


def _cell(law: LawChoice, n: int, variant: Variant, outcomes: Outcomes) -> Coverage:
    gamma, lower, upper = law.build().gamma, outcomes.lower, outcomes.upper
    given = len(lower)
    samples = given + outcomes.failures.total()
    # An interval that reaches 0 is infinitely long on the log scale.
    ratios = np.divide(upper, lower, out=np.full(given, np.inf), where=lower > 0)
    return Coverage(
        law=law.label,
        gamma=gamma,
        n=n,
        variant=variant,
        samples=samples,
        coverage=int(np.count_nonzero((lower <= gamma) & (gamma <= upper))) / samples,
        too_low=int(np.count_nonzero(upper < gamma)) / samples,
        too_high=int(np.count_nonzero(lower > gamma)) / samples,
        median_k=float(np.median(outcomes.k)) if given else None,
        mean_length=float(np.mean(upper - lower)) if given else None,
        median_log_ratio=float(np.median(np.log(ratios))) if given else None,
        flagged=outcomes.flagged / samples,
        flags={flag: count / samples for flag, count in sorted(outcomes.flags.items())},
        failures=_failures(outcomes),
    )


def _failures(outcomes: Outcomes) -> tuple[Failure, ...]:
    by_status: dict[str, list[tuple[int, str]]] = {}
    for (status, reason), count in outcomes.failures.items():
        by_status.setdefault(status, []).append((count, reason))
    return tuple(
        Failure(status, sum(count for count, _ in reasons), max(reasons)[1])
        for status, reasons in sorted(by_status.items())
    )
