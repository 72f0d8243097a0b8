"""The distribution below the threshold, from the data: Kaplan–Meier, with Greenwood's variance.

Without censoring these are the empirical distribution and its binomial variance.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from evicore.tail.sample import Floats, Sample


@dataclass(frozen=True, slots=True)
class Empirical:
    """`survival[j]` is the chance of exceeding `amounts[j]`; `steps` are Greenwood's terms."""

    amounts: Floats
    survival: Floats
    steps: Floats

    @classmethod
    def of(cls, sample: Sample) -> "Empirical":
        larger = np.arange(sample.n, dtype=np.float64)
        steps = 1 / (np.maximum(larger, 1) * (larger + 1))
        if sample.censored is None:
            return cls(sample.amounts, larger / sample.n, steps)
        factors = np.where(sample.censored, 1, larger / (larger + 1))
        return cls(sample.amounts, factors[::-1].cumprod()[::-1], steps * ~sample.censored)

    def effective_size(self, position: int) -> float:
        """How many uncensored claims would estimate the survival here equally well."""
        p, variance = self.survival[position], self.steps[position:].sum()
        return float((1 - p) / (p * variance)) if variance > 0 else len(self.amounts)

    def amount_at(self, tail: float) -> float:
        """The amount exceeded with probability `tail`; infinite if capped claims hide it."""
        position = self._position(tail)
        return float(self.amounts[position]) if position >= 0 else math.inf

    def quantile(self, tail: float, level: float, *, poisson: bool) -> tuple[float, float, float]:
        """The amount exceeded with probability `tail`, between two order statistics.

        With `poisson`, the number of claims is random too, as it is for a return level.
        """
        position = self._position(tail)
        size = max(round(self.effective_size(max(position, 1))), 1)
        ends = np.array([1 + level, 1 - level]) / 2
        counts = special.pdtrik(ends, size * tail) if poisson else special.bdtrik(ends, size, tail)
        most = self._position(math.ceil(counts[0]) / size)
        least = self._position(math.floor(counts[1]) / size) if counts[1] > 0 else -1
        estimate, lower, upper = (
            float(self.amounts[j]) if j >= 0 else math.inf for j in (position, most, least)
        )
        return estimate, lower, upper

    def area(self, low: float, high: float, k: int) -> tuple[float, float, float]:
        """∫ survival from `low` to `high`, where the tail above position k has not begun.

        Returns the area, its relative standard error, and its correlation with the survival at k.
        """
        first = k if high <= self.amounts[k] else int(np.count_nonzero(self.amounts[:k] > high)) - 1
        edges = np.clip(self.amounts[first:], low, high)
        strips = np.append(-np.diff(edges) * self.survival[first + 1 :], edges[-1] - low)
        total = float(strips.sum())
        beyond = (strips.cumsum() - strips) / total
        steps = self.steps[first:]
        error = math.sqrt((beyond * beyond * steps).sum())
        shared = float((beyond * steps).sum()) / (error * math.sqrt(steps.sum())) if error else 0.0
        return total, error, min(shared, 1)

    def areas_from(self, low: float, width: float) -> tuple[Floats, Floats]:
        """Each distance above `low` at which the survival steps, and ∫ survival up to there."""
        distances = np.append(0, np.clip(self.amounts[::-1] - low, 0, width))
        strips = np.diff(distances) * np.append(1, self.survival[:0:-1])
        steps, first = np.unique(distances, return_index=True)
        return steps, np.append(0, strips.cumsum())[first]

    def _position(self, tail: float) -> int:
        return int(np.searchsorted(self.survival, tail * (1 + 1e-12), side="right")) - 1
