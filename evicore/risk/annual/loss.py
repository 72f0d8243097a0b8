"""The year's total in a layer after its aggregate terms: the mean or a quantile, with an interval.

The total's distribution is too dear to compute for every draw of the model, and only the draws at
the estimate and at the interval's ends matter. So the layer is cut into slices, the draws are
ranked by the measure's linear approximation in the slices' expected losses, and the measure is
computed in full for the few draws around each rank that is wanted, and interpolated between them.
Where years vary, a draw's year factor enters its rank as the change in claim rate that it is worth.
"""

import copy
import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from evicore.risk import measures
from evicore.risk.annual.compound import Payouts, Total, differences
from evicore.risk.measures import Measure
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
# The mean over all draws is interpolated between those at these shares of their order.
_KNOTS = np.array([1, 0.997, 0.99, 0.96, 0.9, 0.8, 0.65, 0.5, 0.35, 0.2, 0.07, 0.01])
# Two more rows of a grid raise the first row's claim rate, and its year factor's variance, by this.
_NUDGE = 0.01
_MOST_WORTH = 10.0


class Terms(NamedTuple):
    """A layer. A year's payouts first bear `deductible`, and are then limited to `cover`."""

    attachment: float
    width: float = math.inf
    deductible: float = 0.0
    cover: float = math.inf

    @property
    def aggregate(self) -> bool:
        return bool(self.deductible) or math.isfinite(self.cover)

    def paid(self, total: Floats | float) -> Floats:
        paid: Floats = np.clip(np.asarray(total) - self.deductible, 0, self.cover)
        return paid


class _Local(NamedTuple):
    """A measure at some draws, and how much one more payout of each slice's size would raise it."""

    values: Floats
    gains: Floats
    # For each draw of the model, the factor on the claim rate that its year factor is worth.
    worth: Floats | float = 1.0


_MeasureAt = Callable[["AnnualLoss", Ints], _Local]


class AnnualLoss:
    """`variance` is that of the year factor under each draw. With None the count is Poisson."""

    def __init__(self, payouts: Payouts, terms: Terms, variance: Floats | None = None) -> None:
        self._payouts, self._terms, self._variance = payouts, terms, variance
        self._severity = payouts.severity
        self._basis = measures.layer_basis(self._severity, terms.attachment, terms.width)
        self._edges = self._slice_edges()
        ends = [*self._edges[:-1].tolist(), terms.width]
        slices = [self._payouts.expected(*pair) for pair in pairwise(ends)]
        self._slices = np.minimum(slices, 1e300)

    def mean(self) -> Measure:
        """For a layer with a deductible or a limited cover."""
        found, ranks = self._summary(AnnualLoss._mean_at)
        draws = _knots(ranks)
        values = _spread(ranks, draws, self._mean_at(draws).values)
        mean = Measure(*found, self._basis, measures.mean_of(values))
        if math.isinf(self._terms.width):
            return measures.infinite_from_one(self._severity, mean)
        return mean

    def premium(self, rate: float) -> tuple[float, float, float]:
        """Paid upfront, where reinstating the whole limit costs `rate` times as much (Sundt 1991).

        With the reinstatement premiums that it brings, it equals the mean year's recoveries.
        """
        return self._summary(lambda loss, draws: loss._mean_at(draws, rate))[0]

    def quantile(self, probability: float) -> Measure:
        tail = 1 - probability
        totals, ranks = self._summary(lambda loss, draws: loss._quantile_at(draws, tail))
        estimate, lower, upper = self._terms.paid(np.array(totals)).tolist()
        draws = _knots(ranks)
        values = _spread(ranks, draws, self._quantile_at(draws, tail, np.max).values)
        mean = measures.mean_of(self._terms.paid(values))
        return Measure(estimate, lower, upper, self._basis, mean)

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

    def _summary(self, measure_at: _MeasureAt) -> tuple[tuple[float, float, float], Floats]:
        """The estimate with its interval, and numbers that put the draws in the measure's order."""
        central = measure_at(self, np.zeros(1, dtype=np.int64))
        ranks, estimate = self._ranking(central), central.values.item()
        if self._severity.model.tail.by_median:
            loss = self._in_central_years()
            estimate = loss._at(0, loss._ranking(central._replace(worth=1.0)), measure_at)
        lower, upper = (self._at(end, ranks, measure_at) for end in (1, 2))
        return (estimate, min(lower, estimate), max(upper, estimate)), ranks

    def _at(self, end: int, ranks: Floats, measure_at: _MeasureAt) -> float:
        """The approximation is made afresh at the draws that it points to, until that holds."""
        summarise = self._severity.model.summarise
        target = summarise(ranks)[end]
        for _ in range(_MOST_PASSES):
            draws = _nearest(ranks, target)
            local = measure_at(self, draws)
            ranks = self._ranking(local)
            target = summarise(ranks)[end]
            known = np.isfinite(local.values)  # a quantile may lie beyond its grid
            if not known.any():
                return math.inf
            places, values = np.sort(ranks[draws][known]), np.sort(local.values[known])
            if places[0] <= target <= places[-1] and values[-1] <= _AGREEMENT * values[0]:
                break
        return float(np.interp(target, places, values))

    def _in_central_years(self) -> "AnnualLoss":
        """Every draw of the tail with the central trend and year factor, as an estimate has."""
        if not np.ptp(self._payouts.years):
            return self
        loss = copy.copy(self)
        loss._payouts = self._payouts.central
        loss._slices = self._slices * (loss._payouts.rate / self._payouts.rate)
        if self._variance is not None:
            loss._variance = np.full_like(self._variance, self._variance[0])
        return loss

    def _ranking(self, local: _Local) -> Floats:
        slopes = np.maximum(differences(local.gains) / differences(self._edges), 0)
        # Where the measure is flat, the expected loss orders the draws.
        slopes = slopes / (slopes.max() or 1)
        slopes[:-1] += 1e-9
        ranks: Floats = (slopes @ self._slices) * local.worth
        return ranks

    def _total(self, draws: Ints, top: float) -> Total:
        """A row for each draw. Where years vary, the two nudged rows follow."""
        if self._variance is None:
            return Total(self._payouts, draws, top)
        draws = np.append(draws, [draws[0]] * 2)
        sizes, variances = np.ones(len(draws)), self._variance[draws]
        sizes[-2] += _NUDGE
        variances[-1] += _NUDGE**2 + _NUDGE * variances[-1]
        return Total(self._payouts, draws, top, sizes=sizes, variances=variances)

    def _worth(self, total: Total, rows: Floats) -> Floats | float:
        """From what the nudges do to a smooth measure of the `rows`.

        Measures are nearly linear in the total's coefficient of variation.
        """
        if self._variance is None:
            return 1.0
        poisson, own = total.poisson_variation(), self._variance.item(total.draws[0])
        variation = math.sqrt(poisson + own)
        nudged = math.sqrt(poisson + own + _NUDGE**2 + _NUDGE * own) - variation
        by_rate, by_variance = rows[-2] - rows[0], rows[-1] - rows[0]
        if not (by_rate > 0 and nudged > 0):
            return 1.0
        slope = min(max(by_variance / nudged * _NUDGE / by_rate, -_MOST_WORTH), _MOST_WORTH)
        change = slope * (np.sqrt(poisson + self._variance) - variation)
        worth: Floats = np.where(change > 0, 1 + change, np.exp(change))
        return worth

    def _mean_at(self, draws: Ints, reinstatement_rate: float = 0) -> _Local:
        """The stop loss at the deductible, less that where the cover ends; or the premium."""
        start, width = self._terms.deductible, self._terms.width
        end = start + self._terms.cover
        total = self._total(draws, start if math.isinf(end) else end)
        shared = not 0 < start < _FEWEST_CELLS * total.step
        total = total.fine_enough_at(start if start and shared else end)
        own = total if shared else self._total(draws, start).fine_enough_at(start)
        values = above = own.stop_loss(start)
        gains = -own.limited_mean(start - self._edges)
        if math.isfinite(end):
            values = above - total.stop_loss(end)
            gains += total.limited_mean(end - self._edges)
        if reinstatement_rate:
            reinstated = above - total.stop_loss(end - width)
            values = values / (1 + reinstatement_rate * reinstated / width)
        return _Local(np.maximum(values[: len(draws)], 0), gains, self._worth(total, values))

    def _quantile_at(
        self, draws: Ints, tail: float, pivot: Callable[[Floats], float] | None = None
    ) -> _Local:
        """Of the total before the aggregate terms, which keep the order of years.

        The grid suits the `pivot` of the draws' quantiles, by default their median.
        """
        pivot, count = pivot or _median, self._payouts.count[draws]
        if self._variance is not None:  # −log of the chance of a year without a payout
            count = np.log1p(self._variance[draws] * count) / self._variance[draws]
        if pivot(count) <= -math.log1p(-tail):
            return _Local(np.zeros(len(draws)), np.sign(self._edges))
        top = self._first_top(draws[0], tail)
        for _ in range(_MOST_GRIDS):
            total = self._total(draws, top).fine_enough_at(top / 2)
            values = total.quantile(tail)[: len(draws)]
            found = pivot(values)
            if top / _MOST_SPARE <= found <= top:
                break
            top = 3 * top if found > top else 1.5 * (found + total.step)
        point = min(values[0], top)
        chances = total.survival[:, min(int(point / total.step), total.cells - 1)]
        return _Local(values, total.chance_above(point - self._edges), self._worth(total, chances))

    def _first_top(self, draw: int, tail: float) -> float:
        """A guess at the quantile: the largest likely payout, on top of a bad year of others."""
        losses, edges = self._slices[:, draw], self._edges
        count = max(int(np.count_nonzero(losses > tail * differences(edges))), 1)
        count = min(count, len(losses) - math.isinf(self._terms.width))
        losses, edges = losses[:count], edges[: count + 1]
        varying = 0 if self._variance is None else 2 * self._variance[draw] * losses.sum() ** 2
        spread = math.sqrt(losses @ (edges[1:] + edges[:-1]) + varying)
        return 1.25 * float(edges[-1] + losses.sum() + 2 * spread)


def _median(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2])


def _knots(ranks: Floats) -> Ints:
    """Draws that span the order of `ranks`, the highest first."""
    draws: Ints = ranks[1:].argsort()[(_KNOTS * (len(ranks) - 2)).astype(np.int64)] + 1
    return draws


def _spread(ranks: Floats, draws: Ints, values: Floats) -> Floats:
    """A measure at every draw, from its `values` at these."""
    if not np.isfinite(values).all():
        return np.full(len(ranks), math.inf)
    return np.interp(ranks, ranks[draws][::-1], np.sort(values))


def _nearest(ranks: Floats, target: float) -> Ints:
    """The draws whose places in the order of `ranks` are nearest to that of `target`."""
    place = int(np.count_nonzero(ranks[1:] < target))
    first = min(max(place - _NEIGHBOURS // 2, 0), len(ranks) - 1 - _NEIGHBOURS)
    return ranks[1:].argsort()[first : first + _NEIGHBOURS] + 1
