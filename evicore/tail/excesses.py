"""The log-excesses of many series in one flat array, so that numpy works across series.

Every sum runs over one series' own segment, which makes a result independent, to the last bit,
of the other series in the batch.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from evicore.tail.sample import Floats, Ints, Sample

T = TypeVar("T", bound=np.generic)


@dataclass(frozen=True)
class Excesses:
    """`logs` holds log(Y/u) of each series' k largest amounts, largest first, from `starts`."""

    logs: Floats
    k: Ints
    starts: Ints
    hill: Floats

    @cached_property
    def uniforms(self) -> Floats:
        """The fitted GPD's distribution function at each exceedance."""
        return -np.expm1(-self.logs / self.spread(self.hill))

    @classmethod
    def from_logs(cls, logs: Floats, k: Ints) -> "Excesses":
        starts = np.cumsum(k) - k
        hill = np.add.reduceat(logs, starts) / k
        return cls(logs, k, starts, hill)

    @classmethod
    def from_samples(cls, samples: Sequence[Sample], ks: Sequence[int]) -> "Excesses":
        k = np.array(ks, dtype=np.int64)
        tops = np.concatenate([one.amounts[:at] for one, at in zip(samples, ks, strict=True)])
        lowest = [one.amounts.item(at) for one, at in zip(samples, ks, strict=True)]
        thresholds = np.array(lowest).repeat(k)
        with np.errstate(over="ignore"):
            logs = np.log(tops / thresholds)
        if (overflowed := np.isinf(logs)).any():
            logs[overflowed] = np.log(tops[overflowed]) - np.log(thresholds[overflowed])
        return cls.from_logs(logs, k)

    def total(self, values: Floats) -> Floats:
        """Sum over each series."""
        return np.add.reduceat(values, self.starts)

    def mean(self, values: Floats) -> Floats:
        return self.total(values) / self.k

    def spread(self, per_series: NDArray[T]) -> NDArray[T]:
        """Repeat each series' value for each of its exceedances."""
        return per_series.repeat(self.k)

    def row(self, i: int) -> slice:
        return slice(self.starts[i], self.starts[i] + self.k[i])

    def cramer_von_mises(self, fitted: Floats) -> Floats:
        """W² of a fit, from its distribution function at each exceedance."""
        rank_from_top = np.arange(len(self.logs)) - self.spread(self.starts)
        expected = 1 - (rank_from_top + 0.5) / self.spread(self.k)
        return self.total((fitted - expected) ** 2) + 1 / (12 * self.k)
