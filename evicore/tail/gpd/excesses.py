"""The excesses of many series in one flat array, and their likelihood as curves in θ = γ/σ.

With S(θ) = Σ log(1 + θx), the likeliest γ given θ is S/d, where d counts the uncapped excesses.
The curves go by v = asinh log(1 + θ·max x), which has no bounds and no units.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from evicore.tail.sample import Bools, Floats, Ints, Sample

# The fourth power of 1 + θ·max x must stay within floating point.
WIDEST_V = math.asinh(170)
_CACHE_ELEMENTS = 32_768
# The tail within one rounding step. The true γ would do little better.
_CELL_GAMMA = 0.3


class Above(NamedTuple):
    """One series' amounts over `threshold`, less it, largest first."""

    threshold: float
    values: Floats
    # None if none is capped. A capped amount is only a lower bound.
    capped: Bools | None
    uncapped_count: int

    @classmethod
    def of(cls, sample: Sample, k: int) -> Self:
        """Those among the k largest. An excess of 0 would let the likelihood grow without end.

        So claims tied with the threshold are left out. They were rounded to it from both sides,
        and the next amount up stands for everything beyond halfway: excesses count from there.
        """
        amounts, threshold = sample.amounts, sample.amounts.item(k)
        tied_below = k + 1 < len(amounts) and amounts.item(k + 1) == threshold
        if tied_below or amounts.item(k - 1) == threshold:
            k = int(np.count_nonzero(amounts[:k] > threshold))
            halfway = threshold + (amounts.item(k - 1) - threshold) / 2
            threshold = halfway if k and halfway < amounts.item(k - 1) else threshold
        count = sample.n_censored(k)
        capped = sample.censored[:k] if count and sample.censored is not None else None
        return cls(threshold, amounts[:k] - threshold, capped, k - count)

    def unrounded(self) -> Self:
        """Each run of equal amounts, spread over the amounts that would be rounded to it.

        Taken as exact, a coarse grid lowers γ, and equal largest amounts look like an endpoint.
        A run reaches halfway to its nearer neighbour on both sides, and thins out as a tail does.
        """
        x = self.values
        differs = x[1:] != x[:-1]
        if differs.all():
            return self
        firsts = np.append(0, differs.nonzero()[0] + 1)
        counts = np.diff(firsts, append=len(x))
        # The threshold is the lower end of the last run's range.
        below = -np.diff(x[firsts], append=-x[-1])
        width = np.minimum(below, np.append(np.inf, below[:-1]))
        exact = counts if self.capped is None else np.add.reduceat(~self.capped, firsts, dtype=int)
        width[exact < 2] = 0
        # Quantiles go as rank^−γ.
        top, bottom = (
            np.repeat((ranks + 0.5) ** -_CELL_GAMMA, counts) for ranks in (firsts, firsts + counts)
        )
        place = (np.arange(1, len(x) + 1) ** -_CELL_GAMMA - bottom) / (top - bottom)
        return self._replace(values=x + np.repeat(width, counts) * (place - 0.5))


class Curves(NamedTuple):
    """At each v: the likeliest γ, the log of its scale over max x, and S of the uncapped alone."""

    gamma: Floats
    log_scale: Floats
    uncapped_sum: Floats


class FreeExcesses:
    """Every sum runs over one series' own segment, so a result does not depend on the batch."""

    def __init__(self, series: Sequence[Above]) -> None:
        self.series = series
        self.sizes = np.array([len(one.values) for one in series])
        self.starts = self.sizes.cumsum() - self.sizes
        self.counts = np.array([one.uncapped_count for one in series])
        self.values = np.concatenate([one.values for one in series])
        self.largest = self.values[self.starts]
        self.any_capped = bool((self.counts < self.sizes).any())

    def unrounded(self) -> "FreeExcesses":
        """See `Above.unrounded`."""
        tied = np.append(self.values[1:] == self.values[:-1], False)
        if not tied.any():
            return self
        pairs = zip(self.series, np.logical_or.reduceat(tied, self.starts).tolist(), strict=True)
        return FreeExcesses([one.unrounded() if has_ties else one for one, has_ties in pairs])

    @cached_property
    def uncapped(self) -> Bools:
        return ~np.concatenate(
            [np.zeros(len(s.values), bool) if s.capped is None else s.capped for s in self.series]
        )

    @cached_property
    def _log_sums(self) -> tuple["_LogSums", "_LogSums | None"]:
        """Over all the excesses, and over the uncapped ones if those are fewer."""
        shares = self.values / self.spread(self.largest)
        own = _LogSums(shares * self.uncapped, self.sizes) if self.any_capped else None
        return _LogSums(shares, self.sizes), own

    def spread(self, per_series: Floats) -> Floats:
        """Repeat each series' value for each of its excesses, along the last axis."""
        return np.repeat(per_series, self.sizes, axis=-1)

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=-1)

    def uncapped_total(self, values: Floats) -> Floats:
        return self.total(np.where(self.uncapped, values, 0) if self.any_capped else values)

    def curves(self, v: Floats) -> Curves:
        """`v` has a row for each point and a column for each series."""
        t = np.sinh(v)
        t[np.abs(t) < 1e-6] = 1e-6  # θ/S is 0/0 at the exponential law
        of_all, of_uncapped = self._log_sums
        growth = np.exp(t)
        sums = of_all(growth)
        gamma = sums / self.counts
        return Curves(
            gamma, np.log(gamma / np.expm1(t)), of_uncapped(growth) if of_uncapped else sums
        )


class _LogSums:
    """Each series' Σ log(1 − s + s·g) over its shares s of the largest excess, at any g.

    Nearly all the time goes here. Four factors are multiplied out once into a quartic in g, whose
    coefficients are positive, so that one logarithm serves all four.
    """

    def __init__(self, shares: Floats, sizes: Ints) -> None:
        self._groups = (sizes + 3) // 4
        self._starts = self._groups.cumsum() - self._groups
        padded = np.zeros(4 * self._groups.sum())
        shifts = 4 * self._starts - (sizes.cumsum() - sizes)
        padded[np.arange(len(shares)) + np.repeat(shifts, sizes)] = shares
        self._coefficients = np.zeros((5, len(padded) // 4))
        self._coefficients[0] = 1
        for degree, share in enumerate(padded.reshape(-1, 4).T, 1):
            raised = self._coefficients[:degree] * share
            self._coefficients[:degree] *= 1 - share
            self._coefficients[1 : degree + 1] += raised

    def __call__(self, growth: Floats) -> Floats:
        sums = np.empty_like(growth)
        step = max(_CACHE_ELEMENTS // self._coefficients.shape[1], 1)
        for rows in (slice(start, start + step) for start in range(0, len(growth), step)):
            g = np.repeat(growth[rows], self._groups, axis=1)
            product = self._coefficients[4] * g
            for coefficient in self._coefficients[3:0:-1]:
                product += coefficient
                product *= g
            product += self._coefficients[0]
            sums[rows] = np.add.reduceat(np.log(product, out=product), self._starts, axis=1)
        return sums
