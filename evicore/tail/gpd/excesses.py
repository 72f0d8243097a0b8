"""The excesses of many series in one flat array, and their likelihood as curves in θ = γ/σ.

With S(θ) = Σ log(1 + θx), the likeliest γ given θ is S/d, where d counts the uncapped excesses.
The curves go by v = asinh log(1 + θ·max x), which has no bounds and no units.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, Self

import numpy as np

from evicore.tail.sample import Bools, Floats, Ints, Sample

# The fourth power of 1 + θ·max x must stay within floating point.
WIDEST_V = math.asinh(170)
# The tail within one rounding step. The true γ would do little better.
_CELL_GAMMA = 0.3
_QUARTICS_A_BLOCK = 8
_CACHE_ELEMENTS = 32_768
_LARGEST_LOG = 700.0


class Curves(NamedTuple):
    """At each v: the likeliest γ, the log of its scale over max x, and S of the uncapped alone."""

    gamma: Floats
    log_scale: Floats
    uncapped_sum: Floats
    sinh_v: Floats


class FreeExcesses:
    """Each series' amounts over its threshold, less it, largest first.

    Every sum runs over one series' own segment, so a result does not depend on the batch.
    """

    def __init__(self, thresholds: Floats, sizes: Ints, values: Floats, uncapped: Bools) -> None:
        self.thresholds, self.sizes, self.values = thresholds, sizes, values
        self.starts = sizes.cumsum() - sizes
        # A capped amount is only a lower bound.
        self.uncapped, self.any_capped = uncapped, not uncapped.all()
        self.counts = sizes
        if self.any_capped:
            before = np.append(0, uncapped.cumsum())
            self.counts = before[self.starts + sizes] - before[self.starts]

    @classmethod
    def of(cls, samples: Sequence[Sample], ks: Sequence[int]) -> Self:
        """Those among each sample's k largest. Ties can leave a series with none."""
        if not samples:
            return cls(np.empty(0), np.empty(0, np.int64), np.empty(0), np.empty(0, np.bool_))
        sizes, thresholds = zip(*map(_clear_of_ties, samples, ks), strict=True)
        pairs = list(zip(samples, sizes, strict=True))
        values = np.concatenate([sample.amounts[:k] for sample, k in pairs])
        uncapped = np.ones(len(values), np.bool_)
        for (sample, k), end in zip(pairs, accumulate(sizes), strict=True):
            if sample.censored is not None:
                uncapped[end - k : end] = ~sample.censored[:k]
        lowest, lengths = np.array(thresholds), np.array(sizes)
        values -= lowest.repeat(lengths)
        return cls(lowest, lengths, values, uncapped)

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def largest(self) -> Floats:
        largest: Floats = self.values[self.starts]
        return largest

    @cached_property
    def any_tied(self) -> bool:
        return bool((self.values[1:] == self.values[:-1]).any())

    def only(self, rows: Bools) -> "FreeExcesses":
        if rows.all():
            return self
        each = rows.repeat(self.sizes)
        own = self.thresholds[rows], self.sizes[rows], self.values[each], self.uncapped[each]
        return FreeExcesses(*own)

    def runs(self) -> tuple[Ints, Ints]:
        """The start and the length of each run of equal amounts within a series."""
        is_new = np.ones(len(self.values) + 1, dtype=np.bool_)
        np.not_equal(self.values[1:], self.values[:-1], out=is_new[1:-1])
        is_new[self.starts] = True
        edges = is_new.nonzero()[0]
        return edges[:-1], edges[1:] - edges[:-1]

    def unrounded(self) -> "FreeExcesses":
        """Each run of equal amounts, spread over the amounts that would be rounded to it.

        Taken as exact, a coarse grid lowers γ, and equal largest amounts look like an endpoint.
        A run reaches halfway to its nearer neighbour on both sides, and thins out as a tail does.
        """
        x = self.values
        if not self.any_tied:
            return self
        firsts, counts = self.runs()
        exact = np.add.reduceat(self.uncapped, firsts, dtype=int) if self.any_capped else counts
        firsts, counts = firsts[exact > 1], counts[exact > 1]
        owners = self.starts.searchsorted(firsts, side="right") - 1
        ranks, amounts = firsts - self.starts[owners], x[firsts]
        # The threshold is the lower end of the last run's range.
        is_last = ranks + counts == self.sizes[owners]
        below = amounts - np.where(is_last, -amounts, x.take(firsts + counts, mode="clip"))
        width = np.minimum(below, np.where(ranks, x[firsts - 1] - amounts, np.inf))
        # Quantiles go as rank^−γ.
        top, bottom = (
            ((edge + 0.5) ** -_CELL_GAMMA).repeat(counts) for edge in (ranks, ranks + counts)
        )
        within = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
        place = ((ranks.repeat(counts) + within + 1) ** -_CELL_GAMMA - bottom) / (top - bottom)
        spread = x.copy()
        spread[firsts.repeat(counts) + within] += width.repeat(counts) * (place - 0.5)
        return FreeExcesses(self.thresholds, self.sizes, spread, self.uncapped)

    @cached_property
    def _log_sums(self) -> tuple["LogSums", "LogSums | None"]:
        """Over all the excesses, and over the uncapped ones if those are fewer."""
        shares = self.values / self.spread(self.largest)
        own = LogSums(shares * self.uncapped, self.sizes) if self.any_capped else None
        return LogSums(shares, self.sizes), own

    def spread(self, per_series: Floats) -> Floats:
        """Repeat each series' value for each of its excesses, along the last axis."""
        return per_series.repeat(self.sizes, axis=-1)

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=-1)

    def uncapped_total(self, values: Floats) -> Floats:
        return self.total(np.where(self.uncapped, values, 0) if self.any_capped else values)

    def curves(self, v: Floats) -> Curves:
        """`v` has a row for each point and a column for each series."""
        rising = np.exp(v)
        t = (rising - 1 / rising) / 2
        t[np.abs(t) < 1e-6] = 1e-6  # θ/S is 0/0 at the exponential law
        growth = np.exp(t)
        of_all, of_uncapped = self._log_sums
        sums = of_all(growth)
        own = of_uncapped(growth) if of_uncapped else sums
        gamma = sums / self.counts
        return Curves(gamma, np.log(gamma / (growth - 1)), own, t)


def _clear_of_ties(sample: Sample, k: int) -> tuple[int, float]:
    """How many excesses, and over what. An excess of 0 would let the likelihood grow without end.

    So claims tied with the threshold are left out. They were rounded to it from both sides, and the
    next amount up stands for everything beyond halfway: excesses count from there.
    """
    amounts, threshold = sample.amounts, sample.amounts.item(k)
    if k + 1 >= sample.plain and threshold in amounts[k - 1 : k + 2 : 2].tolist():
        k = int(np.count_nonzero(amounts[:k] > threshold))
        halfway = threshold + (amounts.item(k - 1) - threshold) / 2
        threshold = halfway if k and halfway < amounts.item(k - 1) else threshold
    return k, threshold


class LogSums:
    """Each series' Σ log(1 − s + s·g) over its shares s of the largest excess, at any g.

    The logarithms would take most of a fit's time. So four factors are multiplied out once into a
    quartic in g, whose coefficients are positive, and one logarithm serves a block of quartics.
    """

    def __init__(self, shares: Floats, sizes: Ints) -> None:
        width = 4 * _QUARTICS_A_BLOCK
        self._blocks = (sizes + width - 1) // width
        ends = self._blocks.cumsum()
        self._starts = ends - self._blocks
        # A share of 0 gives a factor of 1.
        padded = np.zeros(width * ends.item(-1))
        stretches = np.array([sizes, width * self._blocks - sizes]).T.ravel()
        padded[(np.arange(len(stretches)) % 2 == 0).repeat(stretches)] = shares
        share = padded.reshape(-1, width).T.copy().reshape(4, _QUARTICS_A_BLOCK, -1)
        rest = 1 - share
        # Two quadratics, a + bg + cg², and then their product.
        a, c = rest[:2] * rest[2:], share[:2] * share[2:]
        b = rest[:2] * share[2:] + share[:2] * rest[2:]
        self._coefficients = (
            a[0] * a[1],
            a[0] * b[1] + b[0] * a[1],
            a[0] * c[1] + b[0] * b[1] + c[0] * a[1],
            b[0] * c[1] + c[0] * b[1],
            c[0] * c[1],
        )

    def __call__(self, growth: Floats) -> Floats:
        """`growth` has a row for each g and a column for each series."""
        by_block = growth.repeat(self._blocks, axis=1)
        step = max(_CACHE_ELEMENTS // self._coefficients[0].size, 1)
        for start in range(0, len(growth), step):
            rows = by_block[start : start + step]
            rows[:] = self._of_blocks(rows[:, None])
        return np.add.reduceat(by_block, self._starts, axis=1)

    @np.errstate(over="ignore", divide="ignore")
    def _of_blocks(self, g: Floats) -> Floats:
        quartics = self._coefficients[4] * g
        for coefficient in self._coefficients[3:0:-1]:
            quartics += coefficient
            quartics *= g
        quartics += self._coefficients[0]
        logs: Floats = np.log(quartics.prod(axis=1))
        # All the factors lie on one side of 1, so a product that leaves the range stays out.
        if (too_far := np.abs(logs) > _LARGEST_LOG).any():
            logs[too_far] = np.log(quartics.transpose(0, 2, 1)[too_far]).sum(axis=1)
        return logs
