"""A layer's total in each past year, beside the model's distribution for a year of that size."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from evicore.risk.annual.compound import Payouts, Total, quantile_of, survival_of
from evicore.risk.request import Terms
from evicore.risk.years.model import NextYear
from evicore.tail.sample import Floats, Ints

# Of the worst year, and of Chernoff's bound on the years' sum, which is several times too high.
_WORST_LEVEL, _SUM_LEVEL = 0.01, 0.03
_TILTS = np.concatenate([-np.geomspace(0.1, 300, 20), np.geomspace(0.1, 300, 20)])
# The model's band for a year leaves this chance on each side.
_OUTSIDE_BAND = 0.025
_CELLS, _MOST_SCALE = 128, 3.0
# In a layer up to so many times its attachment, payouts may be taken to fill it.
_NARROW = 5


class LayerYears(NamedTuple):
    """A layer's cost before aggregate terms, in each calendar year of the series."""

    year: Ints
    cost: Floats
    # The model's mean for a year of that exposure, and the range of 95% of such years.
    expected_cost: Floats
    low_cost: Floats
    high_cost: Floats


class PastYears:
    """`totals` has one element for each year of the series."""

    def __init__(self, payouts: Payouts, next_year: NextYear, totals: Floats) -> None:
        assert next_year.history
        self._years = np.array(next_year.history.span.years)
        self._totals, self._sizes, self._kept = totals, next_year.sizes, next_year.kept
        # Years of the same size share a row of the grid.
        rounded = -self._sizes.astype(np.float32)
        distinct = np.array(sorted(set(rounded.tolist())))
        self._rows = distinct.searchsorted(rounded)
        self._payouts, self._distinct = payouts, -distinct
        self._variance = 1e-9 if next_year.variance is None else next_year.variance.item(0)

    @cached_property
    def _total(self) -> Total | None:
        payouts, worst = self._payouts, float(self._totals.max())
        draw, scale = _typical_draw(payouts, worst)
        sizes = scale * self._distinct
        top = max(1.02 * worst, _bad_year(payouts, draw, sizes.item(0), self._variance))
        if top <= 0:
            return None
        rows = {"sizes": sizes, "variances": np.full(len(sizes), self._variance)}
        return Total(payouts, np.array([draw]), top, _CELLS, **rows).fine_enough_at(top)

    @staticmethod
    def tables(each: Sequence["PastYears"], mean_years: Sequence[float]) -> list[LayerYears]:
        """For one layer of several series. Those with equal grids share one transform."""
        bands = {past: np.zeros((2, len(past._totals))) for past in each if not past._total}
        for cells in {past._total.cells for past in each if past._total}:
            totals = {p: p._total for p in each if p._total and p._total.cells == cells}
            grids = [(total.step, past._variance) for past, total in totals.items()]
            counts = [len(past._distinct) for past in totals]
            steps, variances = np.repeat(grids, counts, axis=0).T
            survival = survival_of(np.vstack([one.masses for one in totals.values()]), variances)
            width, tails = each[0]._payouts.width, (1 - _OUTSIDE_BAND, _OUTSIDE_BAND)
            ends = np.array([quantile_of(survival, steps, width, tail) for tail in tails])
            for past, first in zip(totals, accumulate(counts, initial=0), strict=False):
                bands[past] = ends[:, first + past._rows]
        return [
            LayerYears(
                past._years,
                past._totals,
                np.where(past._sizes, mean * past._sizes, 0),
                *bands[past],
            )
            for past, mean in zip(each, mean_years, strict=True)
        ]

    def doubt(self, terms: Terms) -> str | None:
        """Whether the worst year, or all the years' sum after the terms, is beyond chance."""
        if (total := self._total) is None:
            return None
        rows = self._rows[self._kept]
        survival, paid = total.survival[rows], terms.paid(self._totals[self._kept])
        (years,) = paid.nonzero()
        cells = ((paid[years] + terms.deductible) / total.step).astype(np.int64) - 1
        chances = survival[years, cells.clip(0, total.cells - 1)]
        if (chances < _WORST_LEVEL / np.count_nonzero(self._sizes)).any():
            return "the worst year cost more than the model allows"
        values = terms.paid(total.edges)
        if not terms.aggregate or not values[-1]:
            return None
        masses = np.maximum(-np.diff(total.survival, prepend=1, append=0), 0)
        tilts = _TILTS / values[-1]
        logs = np.log(np.maximum(masses @ np.exp(np.outer(values, tilts)), 1e-300))
        bounds = logs[rows].sum(axis=0) - tilts * paid.sum()
        doubt = (
            "after the aggregate terms, the years' sum is further from the model than chance allows"
        )
        return doubt if bounds.min() < math.log(_SUM_LEVEL) else None


def _typical_draw(payouts: Payouts, worst: float) -> tuple[int, float]:
    """A draw, and a factor on its claim rate, that give the layer the estimate's loss."""
    model = payouts.severity.model
    if model.tail.statistic == "central":
        return 0, 1.0
    reach = payouts.width if payouts.width < math.inf else max(worst, model.threshold)
    losses = payouts.rate * payouts.severity.layer(payouts.attachment, reach)
    middle = model.estimate(losses)
    if model.predictive:
        return 0, min(middle / (losses.item(0) or 1), _MOST_SCALE)
    away = np.abs(losses / (middle or 1) - 1)
    return int((5 * away + np.abs(model.tail.gamma - model.gamma)).argmin()), 1.0


def _bad_year(payouts: Payouts, draw: int, size: float, variance: float) -> float:
    """A total that is passed less than once in 40 years: a rare payout on top of many others."""
    count = size * payouts.count.item(draw)
    if payouts.width <= _NARROW * payouts.attachment:
        return payouts.width * (1 + count + 3 * math.sqrt(count + variance * count**2))
    one = payouts.severity.take(np.array([draw]))
    rare = one.amount(one.log_excess(0.01 / (size * payouts.rate[draw]))).item()
    largest = min(rare - payouts.attachment, payouts.width)
    if largest <= 0:
        return 0.0
    steps = largest * np.linspace(0, 1, 17) ** 3
    limited = size * payouts.limited(steps, np.array([draw]))[0]
    spread = np.diff(limited) @ (steps[1:] + steps[:-1]) + variance * limited[-1] ** 2
    return float(largest + limited[-1] + 3 * math.sqrt(spread))
