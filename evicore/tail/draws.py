"""A fitted tail with its uncertainty, as draws of its parameters.

Any function of the tail has an interval: evaluate it on every draw and take percentiles. The draws
are an evenly spread lattice, so they add no randomness of their own. Element 0 of each array is
a central value.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Literal, Self

import numpy as np
from scipy import special

from evicore.tail import rgpd
from evicore.tail.empirical import Empirical
from evicore.tail.numerics import gauss_rule
from evicore.tail.sample import Floats, Ints, Sample

# A measure's estimate: its value at element 0, the median of its draws, or its value under the mean
# of their survival functions.
Statistic = Literal["central", "median", "predictive"]

# Each source of uncertainty is tabulated at these normal scores.
SCORES = np.linspace(-4.5, 4.5, 61)
PROBABILITIES = special.ndtr(SCORES)


@dataclass(frozen=True)
class TailDraws:
    """A Pareto tail, and what every other kind offers. Amounts go by log(amount / threshold)."""

    statistic: ClassVar[Statistic] = "central"

    threshold: float
    # P(amount > threshold).
    exceeding: Floats
    gamma: Floats

    def survival(self, logs: Floats | float) -> Floats:
        return self.exceeding * np.exp(-logs / self.gamma)

    def log_excess(self, tail: Floats | float) -> Floats:
        """The inverse of `survival`: Weissman's formula. Never below 0."""
        return self.gamma * np.maximum(np.log(self.exceeding / tail), 0)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        """∫ survival over amounts whose log-excess runs from `start` to `start + width`."""
        growth = np.expm1(self._power * width)
        area: Floats = (
            self.exceeding * self.threshold * np.exp(self._power * start) * growth / self._power
        )
        return area

    def take(self, places: Ints) -> Self:
        """Only these draws."""
        return type(self)(self.threshold, *(v.take(places, axis=-1) for _, v in self._arrays()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The draws of each part in turn."""
        names = [name for name, _ in parts[0]._arrays()]
        return replace(parts[0], **{n: np.hstack([getattr(p, n) for p in parts]) for n in names})  # type: ignore[arg-type]

    def centred(self, centrals: Ints, others: Ints) -> Self:
        """With the mean of `centrals` as element 0, and then `others`."""
        arrays = {
            name: np.concatenate([v[..., centrals].mean(-1, keepdims=True), v[..., others]], -1)
            for name, v in self._arrays()
        }
        return replace(self, **arrays)  # type: ignore[arg-type]

    def _arrays(self) -> list[tuple[str, Any]]:
        return [(field.name, getattr(self, field.name)) for field in fields(self)[1:]]

    @cached_property
    def _power(self) -> Floats:
        power = 1 - 1 / self.gamma
        return np.where(power == 0, 1e-300, power)


@dataclass(frozen=True)
class RgpdDraws(TailDraws):
    delta: Floats
    tau: Floats

    def survival(self, logs: Floats | float) -> Floats:
        return super().survival(rgpd.bend(np.asarray(logs), self.delta, self.tau))

    def log_excess(self, tail: Floats | float) -> Floats:
        return rgpd.unbend(super().log_excess(tail), self.delta, self.tau)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        pareto, power = super().area(start, width), self._power
        # The RGPD's factor, averaged over the Pareto integrand. Squaring smooths the far end.
        t, weights = gauss_rule(16)
        logs = start + np.log1p((1 - t * t)[:, None] * np.expm1(power * width)) / power
        factor = (1 - self.delta * np.expm1(self.tau * logs)) ** (-1 / self.gamma)
        bent: Floats = pareto * ((2 * t * weights)[:, None] * factor).sum(axis=0)
        return np.where(np.isinf(pareto), np.inf, bent)


def exceeding(sample: Sample, k: int, size: int) -> Floats:
    """P(amount > threshold). Claims capped at or below the threshold may have been above it."""
    if sample.censored is None or not sample.censored[k:].any():
        return _beta(k + 1, sample.n - k, size)
    empirical = Empirical.of(sample)
    n, p = empirical.effective_size(k), float(empirical.survival[k])
    return _beta(n * p + 1, max(n * (1 - p), 0.5), size)


@lru_cache(maxsize=1024)
def _beta(a: float, b: float, size: int) -> Floats:
    table = np.log(special.betaincinv(a, b, PROBABILITIES))
    draws: Floats = np.exp(np.interp(lattice(size)[1], SCORES, table))
    draws[0] = a / (a + b)
    return draws


def lattice_size(level: float) -> int:
    """A Fibonacci number, for which the lattice is most even, with 35 points beyond each end."""
    size, following = 1597, 2584
    while size * (1 - level) < 70:
        size, following = following, size + following
    return size


@lru_cache(maxsize=4)
def lattice(size: int) -> Floats:
    """Six nearly independent rows of normal scores, after a column of zeros."""
    index, scores = np.arange(size), even_scores(size)
    strides = ((math.sqrt(5) - 1) / 2, *np.sqrt([2, 3, 7, 13]))
    rows = [scores, *(scores[((index + 0.5) * s % 1).argsort().argsort()] for s in strides)]
    return np.hstack([np.zeros((len(rows), 1)), rows])


@lru_cache(maxsize=32)
def even_scores(size: int) -> Floats:
    scores: Floats = special.ndtri((np.arange(size) + 0.5) / size)
    return scores
