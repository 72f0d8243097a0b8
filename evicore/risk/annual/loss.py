"""The year's total in a layer after its aggregate terms: the mean or a quantile, with an interval.

The total's distribution is too dear to compute for every draw of the model. So the layer is cut
into slices, and the draws are ranked by the measure's linear approximation in the slices' expected
losses. One survey computes the measure in full for a few draws that stand for them all, and for a
few around each end of the interval. Where years vary, a draw's year factor enters its rank as the
change in claim rate that it is worth.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from evicore.risk import measures
from evicore.risk.annual.compound import CELLS, Payouts, Total, differences
from evicore.risk.annual.ranks import between, nearest, strata
from evicore.risk.limits import LimitedSeverity
from evicore.risk.measures import Measure
from evicore.risk.model import drawn
from evicore.risk.request import Reinstated, Terms
from evicore.tail.draws import Statistic
from evicore.tail.sample import Floats, Ints

# Slices for each factor of e in the amounts, and in all. Too few rank a wide layer's draws badly.
_SLICES, _MOST_SLICES = 10, 40
_MOST_PASSES = 3
# The slices reach the claim that is expected once in this many years.
_FAR_PERIOD = 1e5
# A quantile is found on a grid that reaches at most this many times as far.
_MOST_SPARE = 4
# One that lies beyond the last or the highest grid is infinite.
_MOST_GRIDS, _HIGHEST = 60, 1e100
# A deductible or a quantile that spans fewer cells of a grid gets a grid of its own.
_FEWEST_CELLS = 8
# The survey has so many draws at each end of the interval, and a coarser grid.
_SURVEYED, _SURVEY_CELLS = 3, 128
# Payouts at policy limits fall between the points of a grid, so an estimate needs a finer one.
_LIMITED_CELLS = 2048
# Two more rows of a grid raise the first row's claim rate, and its year factor's variance, by this.
_NUDGE = 0.01
_MOST_WORTH = 10.0


class _Local(NamedTuple):
    """A measure at some draws."""

    values: Floats
    # At one of those draws, how much one more payout of each slice's size would raise the measure.
    gains: Callable[[int], Floats]
    # For each draw of the model, the factor on the claim rate that its year factor is worth.
    worth: Floats | float = 1.0
    # In a survey, the measure of the draws' mixture.
    mixed: float = math.nan
    # Whether the grid is fine enough for one of those draws.
    resolved: Callable[[int], bool] = lambda _: True


class _Grid(NamedTuple):
    """Which draws to compute. Those of a survey have `weights`, and a `guess` at their measure."""

    draws: Ints
    weights: Floats | None = None
    guess: float = 0.0


_MeasureAt = Callable[["AnnualLoss", _Grid], _Local]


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
        self._totals: dict[tuple[bytes, float], Total] = {}  # a mean and its premium share them

    def mean(self) -> Measure:
        """For a layer with a deductible or a limited cover."""
        found = self._summary(AnnualLoss._mean_at)
        is_endless = math.isinf(self._terms.width) and math.isinf(self._terms.cover)
        return measures.infinite_from_one(self._severity, found) if is_endless else found

    def premium(
        self, reinstated: Sequence[Reinstated], statistic: Statistic
    ) -> tuple[float, float, float]:
        """Paid upfront. With the reinstatement premiums, it pays the mean year (Sundt 1991)."""
        is_mean = statistic == "predictive"
        return self._summary(lambda loss, grid: loss._mean_at(grid, reinstated), is_mean)[:3]

    def quantile(self, probability: float) -> Measure:
        tail, is_mixed = 1 - probability, self._severity.model.predictive
        totals = self._summary(
            lambda loss, grid: loss._quantile_at(grid, tail), is_mixed, self._terms.paid
        )
        estimate, lower, upper = self._terms.paid(np.array(totals[:3])).tolist()
        mean = estimate if is_mixed else totals.mean
        return totals._replace(estimate=estimate, lower=lower, upper=upper, mean=mean)

    def _slice_edges(self) -> Floats:
        """Payouts from 0 to the layer's width or, where that is further, to a very rare claim."""
        severity, body = self._severity, self._payouts.body
        first = self._terms.attachment + body
        rare = severity.amount(severity.log_excess(1 / (_FAR_PERIOD * self._payouts.rate)))
        far = min(max(severity.model.summarise(rare)[2], 2 * first), 1e12 * first)
        span = math.log1p(min(far - first, self._terms.width - body) / first)
        # Thinnest at the bottom, where all of a light tail's loss may be.
        steps = span * np.linspace(0, 1, int(min(_SLICES * max(span, 1), _MOST_SLICES)) + 1) ** 2
        return np.unique(np.append(0, body + first * np.expm1(steps)))

    def _summary(
        self,
        measure_at: _MeasureAt,
        is_mixed: bool | None = None,
        paid: Callable[[Floats], Floats] = np.asarray,
    ) -> Measure:
        """If it `is_mixed`, the estimate is of the draws' mixture. `paid` is for the mean."""
        model = self._severity.model
        central = measure_at(self, _Grid(np.zeros(1, dtype=np.int64)))
        ranks, estimate = self._ranking(central.gains(0)) * central.worth, central.values.item()
        order = ranks[1:].argsort() + 1
        beyond = max(int(len(order) * (1 - model.level) / 2) - _SURVEYED // 2, 0)
        ends = order[beyond:][:_SURVEYED], order[::-1][beyond:][:_SURVEYED]
        some, weights = strata(ranks, order)
        draws = np.concatenate([some, *ends])
        highest = ends[1][0] if model.predictive else order[-1]
        guess = estimate * math.sqrt(ranks[highest] / ranks[0]) if ranks[0] else 0.0
        survey = measure_at(self, _Grid(draws, np.append(weights, [0] * 2 * _SURVEYED), guess))

        def at(end: int) -> float:
            first = len(some) + _SURVEYED * (end - 1)
            own = self._ranking(survey.gains(first)) * central.worth
            values = survey.values[first : first + _SURVEYED]
            target, places = model.summarise(own)[end], own[ends[end - 1]]
            if survey.resolved(first) and (found := between(target, places, values))[1]:
                return found[0]
            return self._at(end, own, measure_at)

        lower, upper = at(1), at(2)
        mean = float(weights @ paid(survey.values[: len(some)]))
        found = measures.summarised(self._severity, (lower, lower, upper), self._basis, mean)
        if is_mixed is None:
            values = np.interp(ranks, np.sort(ranks[draws]), np.sort(survey.values))
            most = min(self._terms.width, self._terms.cover)
            is_mixed = measures.has_mean(self._severity, drawn(values)[0], most)
        if is_mixed:
            return found.quoting(survey.mixed, "predictive")
        if found.statistic == "median":
            loss = self._in_central_years()
            gains = np.interp(loss._edges, self._edges, central.gains(0))
            estimate = loss._at(0, loss._ranking(gains), measure_at)
        return found.quoting(estimate, found.statistic)

    def _at(self, end: int, ranks: Floats, measure_at: _MeasureAt) -> float:
        """The approximation is made afresh at the draws that it points to, until that holds."""
        summarise = self._severity.model.summarise
        target = summarise(ranks)[end]
        for _ in range(_MOST_PASSES):
            draws = nearest(ranks, target)
            local = measure_at(self, _Grid(draws))
            ranks = self._ranking(local.gains(0)) * local.worth
            target = summarise(ranks)[end]
            # A grid that is far too coarse for a draw gives it 0.
            known = [v if v or local.resolved(i) else math.inf for i, v in enumerate(local.values)]
            found, holds = between(target, ranks[draws], np.array(known))
            if holds:
                break
        return found

    def _in_central_years(self) -> "AnnualLoss":
        """Every draw of the tail with the central trend and year factor, as an estimate has."""
        if not np.ptp(years := self._payouts.years):
            return self
        payouts = Payouts(self._severity, *self._terms[:2], np.ravel(years)[0])
        own = self._variance
        return AnnualLoss(payouts, self._terms, None if own is None else np.full_like(own, own[0]))

    def _ranking(self, gains: Floats) -> Floats:
        slopes = np.maximum(differences(gains) / differences(self._edges), 0)
        # Where the measure is flat, the expected loss orders the draws.
        slopes = slopes / (slopes.max() or 1)
        slopes[:-1] += 1e-9
        return slopes @ self._slices

    def _total(self, grid: _Grid, top: float) -> Total:
        """A row for each draw. Where years vary, two nudged rows follow, except in a survey."""
        if (key := (grid.draws.tobytes(), top)) in self._totals:
            return self._totals[key]
        draws, is_survey = grid.draws, grid.weights is not None
        cells = _SURVEY_CELLS if is_survey else CELLS
        has_estimate = self._severity.model.predictive == is_survey
        if has_estimate and isinstance(self._severity, LimitedSeverity):
            cells = _LIMITED_CELLS
        sizes = variances = None
        if self._variance is not None and is_survey:
            variances = self._variance[draws]
        elif self._variance is not None:
            draws = np.concatenate([draws, draws[:1], draws[:1]])
            sizes, variances = np.ones(len(draws)), self._variance[draws]
            sizes[-2] += _NUDGE
            variances[-1] += _NUDGE**2 + _NUDGE * variances[-1]
        total = Total(self._payouts, draws, top, cells, sizes=sizes, variances=variances)
        return self._totals.setdefault(key, total)

    def _worth(self, grid: _Grid, total: Total, rows: Floats) -> Floats | float:
        """From what the nudges do to a smooth measure of the `rows`.

        Measures are nearly linear in the total's coefficient of variation.
        """
        if self._variance is None or grid.weights is not None:
            return 1.0
        poisson, own = total.poisson_variation(), self._variance.item(total.draws[0])
        variation = math.sqrt(poisson + own)
        nudged = math.sqrt(poisson + own + _NUDGE**2 + _NUDGE * own) - variation
        by_rate, by_variance = rows[-2] - rows[0], rows[-1] - rows[0]
        if not (by_rate > 0 and nudged > 0):
            return 1.0
        slope = min(max(by_variance / nudged * _NUDGE / by_rate, -_MOST_WORTH), _MOST_WORTH)
        change = slope * (np.sqrt(poisson + self._variance) - variation)
        return np.where(change > 0, 1 + change, np.exp(change))

    def _mean_at(self, grid: _Grid, reinstated: Sequence[Reinstated] = ()) -> _Local:
        """The stop loss at the deductible, less that where the cover ends; or the premium."""
        start, width = self._terms.deductible, self._terms.width
        end = start + self._terms.cover
        total = self._total(grid, start if math.isinf(end) else end)
        shared = not 0 < start < _FEWEST_CELLS * total.step
        total = total.fine_enough_at(start if start and shared else end)
        own = total if shared else self._total(grid, start).fine_enough_at(start)

        def stop_loss(paid: float) -> Floats:
            """Of each row, and then of their mixture."""
            losses = (total if paid else own).stop_loss(start + paid)
            return np.append(losses, math.nan if grid.weights is None else losses @ grid.weights)

        values = stop_loss(0) - (stop_loss(end - start) if math.isfinite(end) else 0)
        worth = self._worth(grid, total, values[:-1])
        costs = (rate * (stop_loss(low) - stop_loss(high)) for rate, low, high in reinstated)
        values = np.maximum(values / (1 + sum(costs) / width), 0)

        def gains(row: int) -> Floats:
            lost = own.limited_mean(start - self._edges, row)
            return -lost if math.isinf(end) else total.limited_mean(end - self._edges, row) - lost

        return _Local(values[: len(grid.draws)], gains, worth, values.item(-1))

    def _quantile_at(self, grid: _Grid, tail: float) -> _Local:
        """Of the total before the aggregate terms, which keep the order of years.

        The grid suits the median of the draws' quantiles. That of a survey suits their mixture if
        the estimate is of that, and otherwise the largest.
        """
        draws, weights = grid.draws, grid.weights if self._severity.model.predictive else None
        pivot = len(draws) // 2 if grid.weights is None else -1
        count = self._payouts.count[draws]
        if self._variance is not None:  # −log of the chance of a year without a payout
            count = np.log1p(self._variance[draws] * count) / self._variance[draws]
        is_free = count <= -math.log1p(-tail)
        if is_free[count.argsort()[pivot]]:
            return _Local(np.zeros(len(count)), lambda _: np.sign(self._edges), mixed=0.0)
        is_mostly_free = weights is not None and np.exp(-count) @ weights >= 1 - tail
        top = 1.5 * grid.guess or self._first_top(draws[0], tail)
        for _ in range(_MOST_GRIDS):
            top = min(_HIGHEST, top)
            total = self._total(grid, top).fine_enough_at(top / 2)
            values = total.quantile(tail)[: len(draws)]
            found = np.sort(values)[pivot] if weights is None else total.quantile(tail, weights)[0]
            if top / _MOST_SPARE <= found <= top or is_mostly_free:
                break
            top = 3 * top if found > top else 1.5 * (found + total.step)

        def gains(row: int) -> Floats:
            return total.chance_above(min(values[row], top) - self._edges, row)

        def resolved(row: int) -> bool:
            cells = int(min(values[row], top) / total.step)
            if cells < _FEWEST_CELLS:
                return bool(is_free[row])
            return values[row] <= top and total.resolves(values[row], row, cells)

        chances = total.survival[:, min(int(min(values[0], top) / total.step), total.cells - 1)]
        return _Local(values, gains, self._worth(grid, total, chances), float(found), resolved)

    def _first_top(self, draw: int, tail: float) -> float:
        """A guess at the quantile: the largest likely payout, on top of a bad year of others."""
        losses, edges = self._slices[:, draw], self._edges
        count = max(int(np.count_nonzero(losses > tail * differences(edges))), 1)
        count = min(count, len(losses) - math.isinf(self._terms.width))
        losses, edges = losses[:count], edges[: count + 1]
        varying = 0 if self._variance is None else 2 * self._variance[draw] * losses.sum() ** 2
        spread = math.sqrt(losses @ (edges[1:] + edges[:-1]) + varying)
        return 1.25 * float(edges[-1] + losses.sum() + 2 * spread)
