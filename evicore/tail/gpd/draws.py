"""A tail each of whose draws is a GPD, with its own threshold and any real γ."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from evicore.tail.draws import TailDraws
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
    """A draw's GPD starts at its `knot`. Up to there its survival falls as a power of the amount.

    So models fitted above different thresholds can be mixed above the lowest of them.
    """

    # No one draw is the estimate of a mixture.
    by_median: ClassVar[bool] = True

    # log(the GPD's threshold / `threshold`).
    knot: Floats
    # log of P(amount > `threshold`) over P(amount > the GPD's threshold).
    drop: Floats
    # σ over the GPD's threshold.
    scale: Floats

    def survival(self, logs: Floats | float) -> Floats:
        bridged = self.drop * np.minimum(np.maximum(logs, 1e-300) / self._knot, 1)
        return self.exceeding * np.exp(-bridged - self._hazard(logs))

    def log_excess(self, tail: Floats | float) -> Floats:
        total = np.maximum(self._log_exceeding - np.log(tail), 0)
        beyond = self.scale * scaled_excess(np.maximum(total - self.drop, 0), self.gamma)
        return self.knot * np.minimum(total / np.maximum(self.drop, 1e-200), 1) + np.log1p(beyond)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        low = np.minimum(start, self.knot)
        span = np.clip(self.knot - start, 0, width)
        power = 1 - self.drop / self._knot
        bridge = np.exp(power * low) * span * special.exprel(power * span)

        # Above any amount the excesses are a GPD again, whose scale has grown by γ times the way.
        first = np.maximum(start - self.knot, 0)
        scale = self.scale + self.gamma * np.expm1(first)
        alive = scale > 0
        reach = np.exp(first) * np.expm1(width - span) / np.where(alive, scale, 1)
        mean = scale * scaled_excess(hazard(reach, self.gamma), self.gamma - 1)
        beyond = np.exp(self.knot - self.drop - self._hazard(start)) * np.where(alive, mean, 0)
        area: Floats = self.exceeding * self.threshold * (bridge + beyond)
        return area

    def _hazard(self, logs: Floats | float) -> Floats:
        return hazard(np.expm1(np.maximum(logs - self.knot, 0)) / self.scale, self.gamma)

    @cached_property
    def _log_exceeding(self) -> Floats:
        return np.log(self.exceeding)

    @cached_property
    def _knot(self) -> Floats:
        return np.maximum(self.knot, 1e-300)
