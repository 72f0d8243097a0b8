"""A tail each of whose draws is a GPD, with any real γ."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from evicore.tail.draws import Statistic, TailDraws
from evicore.tail.sample import Floats

# Keeps a γ of exactly 0 from dividing, and leaves every other as it is.
_NOT_ZERO = 1e-100


def hazard(scaled: Floats, gamma: Floats) -> Floats:
    """−log survival at an excess over σ. Infinite beyond the endpoint of a γ below 0."""
    gamma = gamma + _NOT_ZERO
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(gamma * scaled, -1)) / gamma


def scaled_excess(hazards: Floats, gamma: Floats) -> Floats:
    """The inverse of `hazard`."""
    gamma = gamma + _NOT_ZERO
    return np.expm1(gamma * hazards) / gamma


@dataclass(frozen=True)
class GpdDraws(TailDraws):
    """Its threshold lies above any claims that are tied with the series' own."""

    statistic: ClassVar[Statistic] = "median"

    # σ over the threshold.
    scale: Floats

    def survival(self, logs: Floats | float) -> Floats:
        return self.exceeding * np.exp(-hazard(np.expm1(logs) / self.scale, self.gamma))

    def log_excess(self, tail: Floats | float) -> Floats:
        fallen = np.maximum(np.log(self.exceeding / tail), 0)
        return np.log1p(self.scale * scaled_excess(fallen, self.gamma))

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        # Above any amount the excesses are a GPD again, whose scale has grown by γ times the way.
        scale = self.scale + self.gamma * np.expm1(start)
        alive = scale > 0
        reach = np.exp(start) * np.expm1(width) / np.where(alive, scale, 1)
        mean = scale * scaled_excess(hazard(reach, self.gamma), self.gamma - 1)
        return self.threshold * self.survival(start) * np.where(alive, mean, 0)
