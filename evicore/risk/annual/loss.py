"""The year's total in a layer after its aggregate terms: the mean or a quantile, with an interval.

The total's distribution is too dear to compute for every draw of the model, and only the draws at
the estimate and at the interval's ends matter. So the layer is cut into slices, the draws are
ranked by the measure's linear approximation in the slices' expected losses, and the measure is
computed in full for the few draws around each rank that is wanted, and interpolated between them.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from evicore.risk import measures
from evicore.risk.annual.compound import Payouts, Total, differences
from evicore.risk.measures import Measure
from evicore.risk.severity import Severity
from evicore.tail.sample import Floats, Ints

_SLICES = 10
_NEIGHBOURS = 5
_MOST_PASSES = 3
# The ranking holds if the measure differs by less than this factor among neighbours.
_AGREEMENT = 1.1
# The slices reach the claim that is expected once in this many years.
_FAR_PERIOD = 1e5
# A quantile is found on a grid that reaches at most this many times as far.
_MOST_SPARE = 4
_MOST_GRIDS = 60
# A deductible that spans fewer cells of the cover's grid gets a grid of its own.
_FEWEST_CELLS = 8


class Terms(NamedTuple):
    """A layer. A year's payouts first bear `deductible`, and are then limited to `cover`."""

    attachment: float
    width: float = math.inf
    deductible: float = 0.0
    cover: float = math.inf

    def paid(self, total: Floats | float) -> Floats:
        paid: Floats = np.clip(np.asarray(total) - self.deductible, 0, self.cover)
        return paid


class _Local(NamedTuple):
    """A measure at some draws, and how much one more payout of each slice's size would raise it."""

    values: Floats
    gains: Floats


class AnnualLoss:
    def __init__(self, severity: Severity, terms: Terms, years: float) -> None:
        self._severity, self._terms = severity, terms
        self._payouts = Payouts(severity, terms.attachment, terms.width, years)
        self._basis = measures.layer_basis(severity, terms.attachment, terms.width)
        self._edges = self._slice_edges()
        ends = [*self._edges[:-1].tolist(), terms.width]
        slices = [self._payouts.expected(*pair) for pair in pairwise(ends)]
        self._slices = np.minimum(slices, 1e300)

    def mean(self) -> Measure:
        """For a layer with a deductible or a limited cover."""
        found = self._summary(self._mean_at)
        if math.isinf(self._terms.width):
            found = measures.infinite_from_one(self._severity, found)
        return Measure(*found, self._basis)

    def quantile(self, probability: float) -> Measure:
        totals = self._summary(lambda draws: self._quantile_at(draws, 1 - probability))
        estimate, lower, upper = self._terms.paid(np.array(totals)).tolist()
        return Measure(estimate, lower, upper, self._basis)

    def _slice_edges(self) -> Floats:
        """Payouts from 0 to the layer's width or, where that is further, to a very rare claim."""
        severity, body = self._severity, self._payouts.body
        first = self._terms.attachment + body
        rare = severity.amount(severity.log_excess(1 / (_FAR_PERIOD * self._payouts.rate)))
        far = min(max(severity.model.summarise(rare)[2], 2 * first), 1e12 * first)
        reach = min(far - first, self._terms.width - body)
        # Thinnest at the bottom, where all of a light tail's loss may be.
        steps = math.log1p(reach / first) * np.linspace(0, 1, _SLICES + 1) ** 2
        return np.unique(np.append(0, body + first * np.expm1(steps)))

    def _summary(self, measure_at: Callable[[Ints], _Local]) -> tuple[float, float, float]:
        summarise = self._severity.model.summarise
        central = measure_at(np.zeros(1, dtype=np.int64))
        first_ranks = self._ranking(central)
        first_targets = summarise(first_ranks)

        def at(end: int) -> float:
            """The approximation is made afresh at the draws that it points to, until that holds."""
            ranks, target = first_ranks, first_targets[end]
            for _ in range(_MOST_PASSES):
                draws = _nearest(ranks, target)
                local = measure_at(draws)
                ranks = self._ranking(local)
                target = summarise(ranks)[end]
                known = np.isfinite(local.values)  # a quantile may lie beyond its grid
                if not known.any():
                    return math.inf
                places, values = np.sort(ranks[draws][known]), np.sort(local.values[known])
                if places[0] <= target <= places[-1] and values[-1] <= _AGREEMENT * values[0]:
                    break
            return float(np.interp(target, places, values))

        estimate = central.values.item() if first_targets[0] == first_ranks[0] else at(0)
        return estimate, min(at(1), estimate), max(at(2), estimate)

    def _ranking(self, local: _Local) -> Floats:
        slopes = np.maximum(differences(local.gains) / differences(self._edges), 0)
        # Where the measure is flat, the expected loss orders the draws.
        slopes = slopes / (slopes.max() or 1)
        slopes[:-1] += 1e-9
        ranks: Floats = slopes @ self._slices
        return ranks

    def _mean_at(self, draws: Ints) -> _Local:
        """The stop loss at the deductible, less that where the cover ends."""
        start = self._terms.deductible
        end = start + self._terms.cover
        total = Total(self._payouts, draws, start if math.isinf(end) else end)
        shared = not 0 < start < _FEWEST_CELLS * total.step
        total = total.fine_enough_at(start if start and shared else end)
        own = total if shared else Total(self._payouts, draws, start).fine_enough_at(start)
        values, gains = own.stop_loss(start), -own.limited_mean(start - self._edges)
        if math.isfinite(end):
            values -= total.stop_loss(end)
            gains += total.limited_mean(end - self._edges)
        return _Local(np.maximum(values, 0), gains)

    def _quantile_at(self, draws: Ints, tail: float) -> _Local:
        """Of the total before the aggregate terms, which keep the order of years."""
        if _median(self._payouts.count[draws]) <= -math.log1p(-tail):
            return _Local(np.zeros(len(draws)), np.sign(self._edges))
        top = self._first_top(draws[0], tail)
        for _ in range(_MOST_GRIDS):
            total = Total(self._payouts, draws, top).fine_enough_at(top / 2)
            values = total.quantile(tail)
            found = _median(values)
            if top / _MOST_SPARE <= found <= top:
                break
            top = 3 * top if found > top else 1.5 * (found + total.step)
        return _Local(values, total.chance_above(min(values[0], top) - self._edges))

    def _first_top(self, draw: int, tail: float) -> float:
        """A guess at the quantile: the largest likely payout, on top of a bad year of others."""
        losses, edges = self._slices[:, draw], self._edges
        count = max(int(np.count_nonzero(losses > tail * differences(edges))), 1)
        count = min(count, len(losses) - math.isinf(self._terms.width))
        losses, edges = losses[:count], edges[: count + 1]
        spread = math.sqrt(losses @ (edges[1:] + edges[:-1]))
        return 1.25 * float(edges[-1] + losses.sum() + 2 * spread)


def _median(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2])


def _nearest(ranks: Floats, target: float) -> Ints:
    """The draws whose places in the order of `ranks` are nearest to that of `target`."""
    place = int(np.count_nonzero(ranks[1:] < target))
    first = min(max(place - _NEIGHBOURS // 2, 0), len(ranks) - 1 - _NEIGHBOURS)
    return ranks[1:].argsort()[first : first + _NEIGHBOURS] + 1
