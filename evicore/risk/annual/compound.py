"""The distribution of a year's total in a layer, by Fourier transform."""

import math
from functools import cached_property

import numpy as np

from evicore.risk.severity import Severity
from evicore.tail.sample import Floats, Ints

CELLS, _MOST_CELLS = 256, 2**17
# Totals beyond the grid wrap round to its start, damped by e^−_TILT.
_TILT = 12.0
# Rounding claims to the grid may add this share to the total's variance.
_ADDED_VARIANCE = 0.004
# With more payouts a year than this, no grid may be fine enough, and the total is smooth enough
# for the added variance to be taken out again. Nearly all of it comes from the first cells.
_MANY_PAYOUTS = 20
_FIRST_CELLS = np.union1d(np.geomspace(1e-4, 1, 100), np.arange(0, 16.01, 1 / 16))
# A coarse grid's first cells are integrated in steps of this ratio.
_LOG_STEP = 0.02


class Payouts:
    """A year's expected payouts to a layer, by their size, for each draw of the model."""

    def __init__(
        self, severity: Severity, attachment: float, width: float, years: Floats | float
    ) -> None:
        self.severity, self.attachment, self.width = severity, attachment, width
        self.years, self.rate = years, severity.model.claims / years
        # Payouts up to this size come from the data, and larger ones from the fitted tail.
        self.body = min(max(severity.threshold - attachment, 0), width)
        self._in_body = self.rate * severity.body_part(attachment, width)

    @cached_property
    def count(self) -> Floats:
        """How many claims a year reach the layer."""
        if not self.body:
            return self.rate * self.severity.survival(self.attachment)
        sizes, shares = self._body_shares
        return self._in_body * float(shares[1] / sizes[1])

    def expected(self, low: float, high: float) -> Floats:
        """The expected yearly loss to the part of the layer between these payouts."""
        loss = self.rate * self.severity.tail_part(self.attachment + low, high - low)
        if low < self.body:
            before, after = np.interp([low, high], *self._body_shares)
            loss += self._in_body * (after - before)
        return loss

    def limited(self, sizes: Floats, draws: Ints) -> Floats:
        """The expected yearly total if each payout were limited to each size. A row per draw."""
        sizes = np.minimum(sizes, self.width)
        total = np.zeros((len(draws), len(sizes)))
        if self.body:
            total += self._in_body[draws, None] * np.interp(sizes, *self._body_shares)
        if sizes[-1] > self.body:
            first = self.attachment + self.body
            wanted = np.maximum(sizes - self.body, 0)
            edges = _with_log_steps(wanted, first)
            chance = self.severity.take(draws[:, None]).survival_between(first + edges)
            areas = np.zeros((len(draws), len(edges)))
            (chance * differences(edges)).cumsum(axis=1, out=areas[:, 1:])
            total += self.rate[draws, None] * areas[:, edges.searchsorted(wanted)]
        return total

    @cached_property
    def _body_shares(self) -> tuple[Floats, Floats]:
        sizes, areas = self.severity.empirical.areas_from(self.attachment, self.body)
        return sizes, areas / areas[-1]


class Total:
    """The year's total from 0 to at least `top`, on a grid. Arrays have a row per draw.

    Each payout is shared between its two neighbours on the grid so as to keep its mean, and the
    layer's width is a point of the grid, since whole losses of the layer are common.
    `sizes` multiply each row's claim rate, and may share one draw.
    `variances` are those of its gamma year factor,
    which makes the count negative binomial. Without them it is Poisson.
    """

    def __init__(
        self,
        payouts: Payouts,
        draws: Ints,
        top: float,
        cells: int = CELLS,
        *,
        sizes: Floats | None = None,
        variances: Floats | None = None,
    ) -> None:
        self.payouts, self.draws, self.top, self.cells = payouts, draws, top, cells
        self._sizes = np.ones(len(draws)) if sizes is None else sizes
        self._variances = variances if variances is not None and variances.any() else None
        self.step = top / (cells - 1)
        if self.step <= payouts.width <= top:
            self.step = payouts.width / math.floor(payouts.width / self.step)
        self.edges = self.step * np.arange(cells + 1.0)
        limited = payouts.limited(self.edges, draws) * self._sizes[:, None]
        self._mean = limited[:, -1]
        # How many payouts a year exceed each point of the grid.
        self._rates = differences(limited) / self.step

    @cached_property
    def survival(self) -> Floats:
        """P(total > each point of the grid). A payout beyond the grid is beyond all its points."""
        return survival_of(self.masses, self._variances)

    @property
    def masses(self) -> Floats:
        """How many payouts a year fall on each point of the grid. The first is minus their sum."""
        rates = np.zeros((len(self._sizes), self.cells + 1))
        rates[:, 1:] = self._rates
        if self._rates[0, 0] > _MANY_PAYOUTS:
            rates[:, 1:3] += self._added_variance()[:, None] * [0.5, -0.5]
        return rates[:, :-1] - rates[:, 1:]

    def _added_variance(self) -> Floats:
        """What sharing payouts between points adds to the total's variance, in squared steps."""
        limited = self.payouts.limited(self.step * _FIRST_CELLS, self.draws) / self.step
        on_grid = _FIRST_CELLS % 1 == 0
        return (2 * self._sizes) * np.asarray(
            np.trapezoid(limited, _FIRST_CELLS) - np.trapezoid(limited[:, on_grid])
        )

    @cached_property
    def _limited_means(self) -> Floats:
        means = np.zeros((len(self._sizes), self.cells + 1))
        (self.survival * self.step).cumsum(axis=1, out=means[:, 1:])
        return means

    def fine_enough_at(self, point: float) -> "Total":
        """This grid or a finer one. Many small claims need it, unless `point` is far from them."""
        if self.cells >= _MOST_CELLS or self.resolves(point, 0, self.cells):
            return self
        rows = {"sizes": self._sizes, "variances": self._variances}
        finer = Total(self.payouts, self.draws, self.top, 2 * self.cells, **rows)
        return finer.fine_enough_at(point)

    def resolves(self, point: float, row: int, cells: int) -> bool:
        """Whether rounding adds little to the spread of the payouts within so many `cells`."""
        rates, mean = self._rates[row, :cells], self._mean[row]
        added = rates[0] - 5 / 6 * rates[1]
        variance = rates @ (2 * np.arange(len(rates)) + 1.0)
        if self._variances is not None:
            variance += self._variances[row] * (mean / self.step) ** 2
        return bool(added <= _ADDED_VARIANCE * (variance + ((point - mean) / self.step / 4) ** 2))

    def poisson_variation(self) -> float:
        """The total's squared coefficient of variation under the first draw, were years alike."""
        mean = self._mean[0] / self.step
        return float(self._rates[0] @ (2 * np.arange(self.cells) + 1.0) / (mean**2 or 1))

    def limited_mean(self, points: Floats, row: int) -> Floats:
        """E min(total, point), for points up to `top`."""
        means = np.interp(points, self.edges, self._limited_means[row])
        return np.asarray(means + np.minimum(points, 0))

    def chance_above(self, points: Floats, row: int) -> Floats:
        """P(total > point), for points up to `top`."""
        chances: Floats = np.interp(points, self.edges[:-1], self.survival[row], left=1)
        return chances

    def stop_loss(self, point: float) -> Floats:
        """E max(total − point, 0)."""
        mean = self._mean
        if self.edges[-1] < self.payouts.width:
            beyond = self.payouts.expected(self.edges.item(-1), self.payouts.width)
            mean = mean + self._sizes * beyond[self.draws]
        cell = min(int(point / self.step), self.cells - 1)
        below = self._limited_means[:, cell] + self.survival[:, cell] * (point - self.edges[cell])
        losses: Floats = np.maximum(mean - below, 0)
        return losses

    def quantile(self, tail: float, weights: Floats | None = None) -> Floats:
        """With `weights` there is one, of that mixture of the rows."""
        survival = self.survival if weights is None else weights[None] @ self.survival
        return quantile_of(survival, self.step, self.payouts.width, tail)


def survival_of(masses: Floats, variances: Floats | None) -> Floats:
    """The transform goes by its parts, as NumPy's complex functions take four times as long."""
    damping: Floats = np.exp(np.arange(masses.shape[1]) * (-_TILT / masses.shape[1]))
    exponent = np.fft.rfft(masses * damping)
    real, imaginary = exponent.real, exponent.imag
    if variances is not None:
        v = variances[:, None]
        x, y = -v * real, -v * imaginary
        real, imaginary = np.log1p(x * (2 + x) + y * y) / (-2 * v), np.arctan2(y, 1 + x) / -v
    growth, half = np.expm1(real), np.tan(imaginary / 2)
    sine = 2 * (growth + 1) * half / (1 + half * half)
    return (np.fft.irfft(growth - sine * half + 1j * sine) / -damping).cumsum(axis=1)


def quantile_of(survival: Floats, step: Floats | float, width: float, tail: float) -> Floats:
    """Each row's total that is exceeded with probability `tail`; infinite if beyond the grid."""
    rows, cell = np.arange(len(survival)), (survival <= tail).argmax(axis=1)
    before, after = survival[rows, cell - 1], survival[rows, cell]
    share = (before - tail) / np.where(before > after, before - after, 1)
    point, between = cell * step, (cell - 0.5 + share) * step
    # A whole number of the layer's widths has a chance of its own, and is not interpolated.
    whole = np.rint(point / width) * width if math.isfinite(width) else 0 * point
    found = np.where(np.abs(point - whole) <= 1e-9 * point, whole, between)
    return np.where(after > tail, math.inf, found)


def differences(values: Floats) -> Floats:
    """As `np.diff`, which takes several times as long on arrays this small."""
    return values[..., 1:] - values[..., :-1]


def _with_log_steps(excesses: Floats, start: float) -> Floats:
    """The distinct `excesses` over `start`, with more between those that are far apart."""
    distinct = excesses[excesses.searchsorted(0, "right") : excesses.searchsorted(excesses[-1]) + 1]
    points = np.concatenate([[0], distinct])
    coarse_until = min(differences(points).max() / _LOG_STEP - start, points[-1])
    if coarse_until <= 0:
        return points
    steps = np.arange(_LOG_STEP, math.log1p(coarse_until / start), _LOG_STEP)
    return np.sort(np.concatenate([points, start * np.expm1(steps)]))
