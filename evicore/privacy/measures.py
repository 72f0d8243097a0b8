"""Quantiles, layers and return levels from a noisy histogram.

Each is worked out on many draws of the book, which carry both the sampling error and the noise.
Above a draw's threshold the claims follow its fitted tail. Below it the histogram tells only which
cell a claim is in, so an interval's lower end puts those claims at the bottom of their cells and
its upper end at the top.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal

import numpy as np

from evicore.errors import AnalysisError
from evicore.privacy.fit import fit_tails
from evicore.privacy.histogram import LOWEST_CELL_SPAN, Histogram
from evicore.risk.request import probability
from evicore.tail.gpd.draws import hazard, scaled_excess
from evicore.tail.sample import Floats, Ints

_DRAWS_PER_FIT = 2000
_POINTS_PER_CELL = 64
MOSTLY_NOISE = "mostly_noise"
_CLEAR_OF_NOISE = 3  # standard deviations


@dataclass(frozen=True, slots=True)
class ReleasedMeasure:
    """A figure worked out from a release. It costs no further ε, and may be published.

    Attributes:
        estimate: The median of what the noisy counts allow. A layer with no limit is infinite
            where γ may be 1 or more, and so may either end be.
        lower, upper: The interval. It allows for sampling error, for the noise and for a bent tail.
        level: The interval's level.
        basis: `tail_model`, or `histogram` where amounts below the threshold play a part.
        flags: `mostly_noise` if fewer claims are expected to reach a layer than the noise could
            add to its counts. Its price then rests on the smaller claims, and may be far off.
    """

    estimate: float
    lower: float
    upper: float
    level: float
    basis: Literal["tail_model", "histogram"]
    flags: tuple[str, ...] = ()


class BookDraws:
    """Books that could have given a histogram. The same histogram always gives the same draws."""

    def __init__(self, histogram: Histogram, level: float) -> None:
        require_range("level", level, 0.5, 0.9999)
        self._level, self._weight = float(level), histogram.weight
        self._histogram, self._fits = histogram, fit_tails(histogram)
        rng = np.random.default_rng(0)
        draws = [fit.draw(rng, _DRAWS_PER_FIT) for fit in self._fits]
        self._gamma, self._scale, in_tail = np.concatenate(draws, axis=1)
        self._edge: Ints = np.repeat([fit.edge for fit in self._fits], _DRAWS_PER_FIT)
        self._threshold = histogram.edges[self._edge]

        # Column i is for the cell from `_bounds[i]` to `_bounds[i + 1]`, up to the top threshold.
        cells = int(self._edge.max()) + 1
        self._bounds = np.append(0, histogram.edges[:cells])
        counts = histogram.counts[: cells + 1]
        spread = np.sqrt(np.maximum(counts, 0) + histogram.variance[: cells + 1])
        drawn = counts + spread * rng.standard_normal((len(self._edge), cells + 1))
        self._in_body = np.arange(cells) <= self._edge[:, None]
        above = np.cumsum(np.column_stack([drawn[:, 1:] * self._in_body, in_tail])[:, ::-1], axis=1)
        # Losses before any policy limit: those that a lower limit capped are put back.
        uncapped = np.append(1, histogram.uncapped_shares())
        above /= uncapped[np.minimum(np.arange(cells, -1, -1), self._edge[:, None] + 1)]
        self._above = np.maximum.accumulate(above, axis=1)[:, ::-1]
        self._claims = np.maximum(self._above[:, 0] + drawn[:, 0], self._above[:, -1])

    def gamma(self) -> ReleasedMeasure:
        return ReleasedMeasure(*self._fits.gamma(self._level), self._level, "tail_model")

    def quantile(self, p: float) -> ReleasedMeasure:
        """The amount that a claim stays below with probability p."""
        return self._amount_exceeded_by((1 - probability("p", p)) * self._claims)

    def return_level(self, period: float) -> ReleasedMeasure:
        """The amount exceeded once in `period` times the histogram's exposure, on average."""
        require_range("period", period, 1e-9, 1e12)
        count = 1 / (period * self._weight)
        if count >= np.median(self._above[:, 0]):
            raise AnalysisError(
                f"fewer than one claim is expected in {period:g} years: use a longer return period",
                "period_too_short",
            )
        return self._amount_exceeded_by(np.full(len(self._edge), count))

    def layer_loss(
        self, attachment: float, limit: float | None, years: float | None = None
    ) -> ReleasedMeasure:
        """The expected loss per claim, or per year if the histogram covers `years`."""
        require_range("attachment", attachment, 0, 1e300)
        if limit is not None:
            require_range("limit", limit, 1e-300, math.inf)
        if years is not None:
            require_range("years", years, 1e-9, 1e12)
        bottom, width = float(attachment), math.inf if limit is None else float(limit)
        in_tail = self._above[:, -1] * self._tail_payment(bottom, width)
        in_cells = -np.diff(self._above, axis=1)
        spread = self._within_cells((np.arange(_POINTS_PER_CELL)[:, None] + 0.5) / _POINTS_PER_CELL)
        per = 1 / self._claims if years is None else self._weight / years
        losses = [
            per * (in_tail + in_cells @ np.clip(amounts - bottom, 0, width).mean(axis=0))
            for amounts in (spread, self._bounds[None, :-1], self._bounds[None, 1:])
        ]
        flags = (MOSTLY_NOISE,) if self._signal_to_noise(bottom, width) < _CLEAR_OF_NOISE else ()
        return replace(self._summary(losses, bottom), flags=flags)

    def _signal_to_noise(self, bottom: float, width: float) -> float:
        """The claims expected to reach a layer, over the noise in the counts of its cells."""
        sliver = 1e-6 * max(bottom, self._bounds[1])
        in_tail = self._above[:, -1] * self._tail_payment(bottom, sliver) / sliver
        in_body = -np.diff(self._above, axis=1) @ (self._bounds[1:] > bottom)
        first, last = self._histogram.edges.searchsorted([bottom, bottom + width]) + 1
        noise = math.sqrt(self._histogram.variance[first : last + 1].sum())
        return float(np.mean(in_tail + in_body)) / noise if noise else math.inf

    @np.errstate(over="ignore")
    def _amount_exceeded_by(self, count: Floats) -> ReleasedMeasure:
        depth = np.log(self._above[:, -1] / count)
        excess = self._scale * scaled_excess(depth, self._gamma)
        cell = np.count_nonzero(self._above[:, 1:-1] > count[:, None], axis=1)
        rows = np.arange(len(cell))
        entering, passing = self._above[rows, cell], self._above[rows, cell + 1]
        share = np.clip((entering - count) / np.maximum(entering - passing, 1e-9), 0, 1)
        in_body = self._within_cells(share[:, None])[rows, cell], *self._bounds[[cell, cell + 1]]
        amounts = [
            np.where(depth >= 0, self._threshold * (1 + excess), amount * (count < entering))
            for amount in in_body
        ]
        return self._summary(amounts, float(np.median(amounts[0])))

    def _within_cells(self, shares: Floats) -> Floats:
        """For each cell, the amount with this share of its claims below, on a power law."""
        typical = np.median(self._above, axis=0)
        passing = np.clip(typical[1:] / typical[:-1], 0.01, 0.999)
        places = np.log1p(shares * (passing - 1)) / np.log(passing)
        bottoms = np.append(self._bounds[1] / LOWEST_CELL_SPAN, self._bounds[1:-1])
        amounts: Floats = bottoms * (self._bounds[1:] / bottoms) ** places
        return amounts

    @np.errstate(over="ignore", divide="ignore", invalid="ignore")
    def _tail_payment(self, bottom: float, width: float) -> Floats:
        """The layer's mean payment on a claim above the threshold: the area under its survival."""
        gamma, u = self._gamma, self._threshold
        below = np.clip(u - bottom, 0, width)
        scale = self._scale * u
        # Above the layer's start the claims follow a GPD again, with this scale.
        local = np.maximum(scale + gamma * np.maximum(bottom - u, 0), 0)
        survival = (local / scale) ** (-1 / gamma)
        area = survival * local * scaled_excess(hazard((width - below) / local, gamma), gamma - 1)
        return below + np.where(survival > 0, area, 0)

    def _summary(self, draws: Sequence[Floats], lowest_amount: float) -> ReleasedMeasure:
        """`draws` has the body's claims spread in their cells, at the bottom, and at the top."""
        shares = 0.5, (1 - self._level) / 2, (1 + self._level) / 2
        estimate, lower, upper = (
            float(np.quantile(values, share, method="inverted_cdf"))
            for values, share in zip(draws, shares, strict=True)
        )
        in_tail = lowest_amount >= self._bounds[-1]
        return ReleasedMeasure(
            estimate, lower, upper, self._level, "tail_model" if in_tail else "histogram"
        )


def require_range(name: str, value: object, lowest: float, highest: float) -> None:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not lowest <= number <= highest:
        raise AnalysisError(
            f"{name} must be a number from {lowest:g} to {highest:g}, not {value!r}"
        )
