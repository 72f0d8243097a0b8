"""A tail each of whose draws is Pareto between knots.

Within the claims the knots are amounts, and the steps in y between them are random. Beyond the
claims the knots are steps of y. With steps of y throughout, a layer's lower end is far too low.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Self

import numpy as np

from evicore.tail.curve.bins import STEP
from evicore.tail.curve.posterior import AHEAD, Curve
from evicore.tail.draws import Statistic, TailDraws, lattice
from evicore.tail.prior import Balance
from evicore.tail.sample import Floats, Ints

_FEWEST_DRAWS, _DRAWS_OUTSIDE = 512, 24
_MOST_BINS, _NEAR_PIECES = 64, 3
# The quantile of γ that bounds the far draws, whatever the level of the intervals.
HEAVIEST = np.array([0.975])
# Balancing may slow a draw's fall between two knots to this share, and never reverse it.
_SLOWEST = 0.25


@dataclass(frozen=True)
class CurveDraws(TailDraws):
    """The arrays below have a row for each piece, and the last piece has no end.

    `gamma` is the local index at the largest claim.
    """

    statistic: ClassVar[Statistic] = "predictive"

    # Where each piece starts: log(amount / threshold), and how far the log survival has fallen.
    knots: Floats
    falls: Floats
    index: Floats

    @classmethod
    def of(
        cls,
        curves: Sequence[Curve],
        thresholds: Sequence[float],
        exceeding: Sequence[Floats],
        columns: Ints | slice = slice(None),
        heaviest: Sequence[float] = (math.inf,),
    ) -> Self:
        """For curves with equally many bins. The last two axes are the series and the draws.

        `exceeding` has the central value and every draw, of which only `columns` are made.
        Far beyond the claims the prior alone speaks. So no draw ends above `heaviest`, a high
        quantile of γ, and on the way there none has an infinite mean unless γ may.
        """
        mean, covariance = map(np.array, zip(*(curve.whole() for curve in curves), strict=True))
        widths = np.array([curve.bins.width for curve in curves])
        pieces, seen, most = mean.shape[1], widths.shape[1], np.array(heaviest)[:, None]
        index = _times(
            _root(covariance, seen), _noise(len(exceeding[0]) - 1)[:pieces, None, columns]
        )
        index += mean.T[..., None]
        np.exp(index, out=index)
        far = index[seen + _NEAR_PIECES :]
        np.minimum(far, np.maximum(most, (1 + most) / 2), out=far)
        np.minimum(far[-1], np.maximum(most, 0.01), out=far[-1])
        # These add up the steps before each piece, far quicker than `cumsum` does along that axis.
        sums = np.tri(pieces, pieces - 1, -1)
        within, ahead = sums[:, :seen] * widths[:, None], sums[:, seen:] * (STEP * AHEAD[:-1])
        knots, falls = _times(ahead[None], index[seen:-1]), _times(within, 1 / index[:seen])
        knots += within.sum(axis=2).T[..., None]
        falls += ahead.sum(axis=1)[:, None, None]
        starts: Any = np.array(thresholds)[:, None]
        return cls(starts, np.array(exceeding)[:, columns], index[seen - 1], knots, falls, index)

    def __getitem__(self, row: int) -> Self:
        """One series of those that `of` made."""
        arrays = self.knots[:, row], self.falls[:, row], self.index[:, row]
        threshold = np.asarray(self.threshold).item(row)
        return type(self)(threshold, self.exceeding[row], self.gamma[row], *arrays)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The draws of each part in turn. Shorter curves repeat their last piece."""
        pieces = np.arange(max(len(part.index) for part in parts))
        rows = [
            np.hstack([getattr(part, name).take(pieces, axis=0, mode="clip") for part in parts])
            for name in ("knots", "falls", "index")
        ]
        exceeding, gamma = np.hstack([(part.exceeding, part.gamma) for part in parts])
        return cls(parts[0].threshold, exceeding, gamma, *rows)

    def balanced(self, balance: Balance) -> Self:
        factors = np.interp(self.knots + math.log(self.threshold), *balance[:2])
        factors[self.knots == 0] = 0  # at the threshold the tail must still meet the claims
        falls, index = self.falls - factors, self.index.copy()
        for row in range(1, len(falls)):
            before = self.falls[row] - self.falls[row - 1]
            step = np.maximum(falls[row] - falls[row - 1], _SLOWEST * before)
            falls[row] = falls[row - 1] + step
            index[row - 1] *= (before + 1e-12) / (step + 1e-12)
        return replace(self, falls=falls, index=index)

    def survival(self, logs: Floats | float) -> Floats:
        knot, fall, index = self._piece(self.knots, logs)
        return self.exceeding * np.exp((knot - logs) / index - fall)

    def log_excess(self, tail: Floats | float) -> Floats:
        fallen = np.maximum(np.log(self.exceeding / tail), 0)
        knot, fall, index = self._piece(self.falls, fallen)
        return knot + index * (fallen - fall)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        end, (least, most) = start + width, self._extremes
        lowest, highest = np.asarray(start).min(), np.asarray(end).max()
        first = max(int(most.searchsorted(lowest, "right")) - 1, 0)
        rows = np.s_[first : max(int(least.searchsorted(highest)), first + 1)]
        knots, power = self.knots[rows], 1 - 1 / self.index[rows]
        power[power == 0] = 1e-300
        # How far into each piece the range starts and ends. The last piece has no end.
        low, high = np.maximum(start - knots, 0), np.maximum(end - knots, 0)
        widths = knots[1:] - knots[:-1]
        for way in (low, high):
            np.minimum(way[:-1], widths, out=way[:-1])
        areas = np.exp(knots - self.falls[rows] + power * low) * np.expm1(power * (high - low))
        area: Floats = self.exceeding * self.threshold * np.add.reduce(areas / power)
        return area

    @cached_property
    def _extremes(self) -> tuple[Floats, Floats]:
        """Each knot's least and greatest value among the draws."""
        knots = self.knots.reshape(len(self.knots), -1)
        return knots.min(axis=1), knots.max(axis=1)

    def _piece(self, starts: Floats, at: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The knot, the fall and the index of the piece in which each draw reaches `at`."""
        shape, size = self.exceeding.shape, self.exceeding.size
        if size == 1:
            places = starts.ravel()[1:].searchsorted(at + np.zeros(shape), "right")
        else:
            starts = starts[1:].reshape(-1, *(1,) * (np.ndim(at) - len(shape)), *shape)
            places = np.add.reduce((starts <= at).view(np.int8), dtype=np.int8).astype(np.intp)
            places *= size
            places += np.arange(size).reshape(shape)
        return self.knots.take(places), self.falls.take(places), self.index.take(places)


def draw_count(level: float) -> int:
    """A power of two, with a dozen draws beyond each end of the interval."""
    return max(_FEWEST_DRAWS, 1 << math.ceil(math.log2(_DRAWS_OUTSIDE / (1 - level))))


def _times(matrices: Floats, rows: Floats) -> Floats:
    """One product for each series, so that none depends on the others."""
    found = np.empty((matrices.shape[1], max(len(matrices), rows.shape[1]), rows.shape[2]))
    np.matmul(matrices, rows.swapaxes(0, 1), out=found.swapaxes(0, 1))
    return found


def _root(covariance: Floats, seen: int) -> Floats:
    """Roots whose first column moves the amounts just beyond the claims, and no other does.

    That column gets evenly spread noise, so a few hundred draws give accurate percentiles.
    """
    root = np.linalg.cholesky(covariance)
    mirror = root[:, : seen + 1].sum(axis=1)
    mirror[:, 0] += np.linalg.norm(mirror, axis=1)
    mirror *= math.sqrt(2) / np.linalg.norm(mirror, axis=1, keepdims=True)
    turned: Floats = np.matvec(root, mirror)[..., None] * mirror[:, None] - root
    return turned


@lru_cache(maxsize=2)
def _noise(size: int) -> Floats:
    """A column of zeros, and then draws that are exactly uncorrelated, with the lattice's too."""
    half = np.random.default_rng(0).standard_normal((_MOST_BINS, size // 2))
    rows = np.vstack([lattice(size)[:4, 1:], np.stack([half, -half], 2).reshape(-1, size)])
    white = np.linalg.solve(np.linalg.cholesky(rows @ rows.T / size), rows)
    return np.insert(np.delete(white, [1, 2, 3], axis=0), 0, 0, axis=1)
