"""What a release consists of. Every field here may be published."""

from dataclasses import dataclass, field
from typing import Literal

from evicore.errors import AnalysisError
from evicore.tail.sample import Floats

Calibration = Literal["private", "public", "holdout"]
Model = Literal["gpd", "rgpd"]

PROTECTS: dict[Calibration, str] = {
    "private": "every claim",
    "public": "every claim",
    "holdout": "only the claims outside the holdout part",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class FittedTail:
    """The law that synthetic values follow, and what is known of it.

    Attributes:
        threshold: The amount above which the tail starts.
        size: The number of synthetic values: an estimate of the claims above the threshold.
            Under `holdout` it counts only those outside the holdout part.
        gamma: The extreme value index.
        lower, upper, level: An interval for it; None under the `public` calibration.
        rgpd_delta, rgpd_tau: The RGPD's other parameters; None for the GPD.
        noisy_n: The noisy number of positive claims; only under `private`.
        noisy_count, noisy_sum: The statistics behind `gamma`; only under `private`.
        epsilon_split: The ε of each step.
    """

    threshold: float
    size: int
    gamma: float
    lower: float | None = None
    upper: float | None = None
    level: float | None = None
    rgpd_delta: float | None = None
    rgpd_tau: float | None = None
    noisy_n: int | None = None
    noisy_count: int | None = None
    noisy_sum: float | None = None
    epsilon_split: dict[str, float]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Release(FittedTail):
    """A fitted tail and its synthetic `exceedances`: amounts less the threshold, ascending."""

    exceedances: Floats = field(repr=False)
    epsilon: float
    calibration: Calibration
    model: Model
    protects: str

    @property
    def amounts(self) -> Floats:
        """The synthetic claims."""
        return self.threshold + self.exceedances


class Refusal(AnalysisError):
    """Nothing worth releasing was found. This is an outcome of the mechanism, and costs its ε.

    The message and attributes may be published.
    """

    def __init__(
        self,
        message: str,
        status: str = "too_few",
        epsilon_split: dict[str, float] | None = None,
        noisy_n: int | None = None,
    ) -> None:
        super().__init__(message, status)
        self.epsilon_split = epsilon_split or {}
        self.noisy_n = noisy_n
