"""Tails fitted to a noisy histogram, as posteriors on a grid.

Above a threshold u the GPD's survival at y = amount / u is (1 + γ(y − 1)/s)^(−1/γ). Its scale s
is the index that the tail shows at u, and it bends from there towards γ. The Pareto tail has s = γ.

No one fit can be trusted: a Pareto tail cannot bend, and a GPD is either noisy or starts far down.
So every result is taken from an equal mixture of three fits, which is wide where they disagree.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError
from evicore.privacy.histogram import RUNGS_PER_DOUBLING, Histogram
from evicore.tail.rgpd import bend
from evicore.tail.sample import Floats

Singles = NDArray[np.float32]

LEAST_COUNT = 5
# Claims that a fit needs to outweigh the noise in a count: a Pareto for each standard deviation,
# and a GPD, which rests on the sparse cells, for each unit of variance.
_PARETO_NEEDS, _GPD_NEEDS = 50, 14
_HIGH, _DEEP = 0.6, 2.5  # the GPDs' claims, as multiples of the Pareto's when noise is slight
_RGPD_SPREAD = 0.3  # of δ/γ
_MOST_REFINEMENTS = 4


class GridAxis(NamedTuple):
    """Equal steps from `low` to `high`."""

    low: float
    high: float
    steps: int

    def at(self, places: Floats) -> Floats:
        """The coordinate this many steps from `low`."""
        return self.low + (self.high - self.low) / self.steps * places

    def refined(self, mass: Floats) -> "GridAxis":
        """The part that holds the mass, if these steps are too coarse for it; else the axis."""
        if self.steps == 1 or mass.max() < 0.5:
            return self
        held = np.flatnonzero(mass > 1e-6)
        low, high = self.at(np.clip([held[0] - 1, held[-1] + 2], 0, self.steps))
        part = GridAxis(float(low), float(high), self.steps)
        return self if part == self else part


class Grid(NamedTuple):
    """Values of log(1 + γ) and log s. With one step for the first, the tail is Pareto."""

    shape: GridAxis
    scale: GridAxis

    @property
    def is_pareto(self) -> bool:
        return self.shape.steps == 1

    def parameters(self, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
        """γ and s at these numbers of steps along the axes."""
        scale = np.exp(self.scale.at(columns))
        return (scale if self.is_pareto else np.expm1(self.shape.at(rows))), scale


_PARETO = Grid(GridAxis(0, 0, 1), GridAxis(math.log(0.02), math.log(10), 160))
_GPD = Grid(GridAxis(math.log(0.3), math.log(8), 44), GridAxis(math.log(0.03), math.log(10), 52))


class Prior(NamedTuple):
    """For γ, a Student's t of 4 degrees about ½; for γ − s, a normal about 0.

    It stops noise in empty cells from passing for a very heavy tail. Clear counts overrule it.
    """

    gamma_spread: float
    bend_spread: float = math.inf


# The fit with the fewest claims gets the most help. The deepest is left almost free, which keeps
# the interval wide when the counts say little.
_HIGH_PRIOR, _PARETO_PRIOR, _DEEP_PRIOR = Prior(0.4, 0.8), Prior(0.4), Prior(1.5)


class Cells:
    """The part of a histogram above one of its edges."""

    def __init__(self, histogram: Histogram, edge: int) -> None:
        self.edge = edge
        self.counts, self.variance = histogram.counts[edge + 2 :], histogram.variance[edge + 2 :]
        # Rungs from that edge to each cell's start.
        self.offsets = tuple((histogram.rungs[edge:] - histogram.rungs[edge]).tolist())
        # Relative to the first cell; None without censoring.
        uncapped = None if histogram.censored is None else histogram.uncapped_shares()[edge:]
        self.uncapped = None if uncapped is None else uncapped / uncapped[0]

    def shares(self, survival: Singles) -> Singles:
        """For each column of survivals at the cells' starts, each cell's share of the claims."""
        if self.uncapped is not None:
            survival = survival * self.uncapped[:, None].astype(np.float32)
        return _differences(survival)

    def likelihood(self, shares: Singles) -> tuple[Floats, Singles, Singles]:
        """For each column of shares: the log likelihood, the best count, and its precision.

        A count plus its noise's variance v is treated as Poisson, which gives it the right mean and
        variance. With no noise that is exact.
        """
        variance = self.variance[:, None].astype(np.float32) + np.float32(0.01)
        counts = np.maximum(self.counts.astype(np.float32), -variance[:, 0])
        claims = max(float(counts.sum()), LEAST_COUNT)
        work = shares + variance / claims  # used again and again, as it fits the cache
        weights = np.divide(shares, work, out=work)
        precision = np.einsum("ij,ij->j", weights, shares)
        total = np.maximum(counts @ weights / precision, 1)
        # As ratios to the counts, so that single precision is enough for millions of claims.
        shifted = counts + variance[:, 0]
        ratios = np.multiply(shares, total, out=work)
        ratios += variance
        ratios *= 1 / np.maximum(shifted, 1)[:, None]
        # The shares add up to 1, so the means add up to `total` and a constant.
        logs = shifted @ np.log(ratios, out=ratios)
        return np.subtract(logs, total, dtype=np.float64), total, precision / claims


class Posterior(NamedTuple):
    """One fit: the mass at each point of a grid, and the claims above the threshold given it."""

    edge: int
    grid: Grid
    mass: Floats
    claims: Singles
    precision: Singles
    # Values of γ, and the mass below each.
    gamma_cdf: tuple[Floats, Floats]

    @property
    def gamma_median(self) -> float:
        gammas, below = self.gamma_cdf
        return float(np.interp(0.5, below, gammas))

    def draw(self, rng: np.random.Generator, size: int) -> tuple[Floats, Floats, Floats]:
        """Draws of γ, s and the count above the threshold."""
        points = np.searchsorted(np.cumsum(self.mass), (np.arange(size) + 0.5) / size)
        rows, columns = np.unravel_index(points, self.mass.shape) + rng.random((2, size))
        count = self.claims[points].astype(np.float64)
        shape = np.maximum(count**2 * self.precision[points], 1)
        return *self.grid.parameters(rows, columns), count * rng.gamma(shape) / shape


class TailFits(NamedTuple):
    """The three fits. The synthetic values follow the first."""

    pareto: Posterior
    high_gpd: Posterior
    deep_gpd: Posterior

    def gamma(self, level: float) -> tuple[float, float, float]:
        """The mixture's median and interval."""
        curves = [fit.gamma_cdf for fit in self]
        gammas = np.sort(np.concatenate([values for values, _ in curves]))
        below = sum(np.interp(gammas, *curve) for curve in curves) / len(curves)
        median, lower, upper = np.interp([0.5, (1 - level) / 2, (1 + level) / 2], below, gammas)
        return float(median), float(lower), float(upper)


def fit_tails(histogram: Histogram) -> TailFits:
    """Raises AnalysisError, of status `no_tail`, if no edge has a tail above it."""
    high, middle, deep = (Cells(histogram, edge) for edge in _threshold_edges(histogram))
    return TailFits(
        _posterior(middle, _PARETO, _PARETO_PRIOR),
        _posterior(high, _GPD, _HIGH_PRIOR),
        _posterior(deep, _GPD, _DEEP_PRIOR),
    )


def fit_rgpd(cells: Cells, gamma: float) -> tuple[float, float, float]:
    """The RGPD's γ, δ and τ at ρ = −1, given the Pareto's γ. A noisy δ is shrunk towards 0."""
    tau = -1 / gamma
    bends, changes = np.meshgrid(np.linspace(-0.9, 0.9, 61), np.linspace(-0.8, 0.8, 65))
    deltas, gammas = min(gamma, 1) * bends.ravel(), gamma * np.exp(changes.ravel())
    logs = np.log(_ratios(cells.offsets))
    survival = np.exp(-bend(logs, deltas, tau) / gammas).astype(np.float32)
    log_likelihood, _, _ = cells.likelihood(cells.shares(survival))
    mass = _normalised(log_likelihood - (bends.ravel() / _RGPD_SPREAD) ** 2 / 2)
    return float(mass @ gammas), float(mass @ deltas), tau


def _tail_sizes(n: float, noise: float) -> list[float]:
    """The claims wanted in the high GPD, the Pareto and the deep GPD: at most half of n."""
    # In a short series as many as are needed would reach into the body, so noise and bias meet.
    pareto, gpd = (
        max(min(needed, math.sqrt(8 * noise * n)), n ** (2 / 3))
        for needed in (_PARETO_NEEDS * noise, _GPD_NEEDS * noise**2)
    )
    return [min(size, n / 2) for size in (_HIGH * gpd, pareto, _DEEP * gpd)]


def _threshold_edges(histogram: Histogram) -> list[int]:
    """The edges with nearest to `_tail_sizes` claims above them."""
    # As lists, which are quicker than arrays of twenty numbers.
    above, counts = histogram.above_edges().tolist(), histogram.counts.tolist()
    n, noise = histogram.positive, math.sqrt(histogram.variance[0])
    censored = histogram.censored
    uncapped = counts if censored is None else (histogram.counts - censored).tolist()
    # A threshold under nearly all claims may be under their floor. And a slope takes claims both in
    # the first cell and beyond it.
    least = max(LEAST_COUNT, noise)
    usable = {
        edge: math.log(max(above[edge], least))
        for edge in range(len(above) - 1)
        if above[edge] <= 0.9 * n
        and uncapped[edge + 2] >= least
        and max(above[edge + 1], counts[edge + 3]) >= least / 2  # far noise can hide the next cell
    }
    if n < 2 * LEAST_COUNT or not usable:
        raise AnalysisError(
            "no tail was found in the noisy counts. The series is small for its epsilon, or its "
            "largest claims are tied, capped or nearly equal, or its amounts lie outside 6e-14 to "
            "3e20",
            "no_tail",
        )
    wanted = map(math.log, _tail_sizes(n, noise))
    return [min((abs(log - size), edge) for edge, log in usable.items())[1] for size in wanted]


def _posterior(cells: Cells, grid: Grid, prior: Prior) -> Posterior:
    for _ in range(_MOST_REFINEMENTS):
        survival, uncensored, log_prior, gammas = _on_grid(grid, prior, cells.offsets)
        shares = uncensored if cells.uncapped is None else cells.shares(survival)
        log_likelihood, count, precision = cells.likelihood(shares)
        mass = _normalised(log_likelihood + log_prior)
        mass = mass.reshape(grid.shape.steps, grid.scale.steps)
        by_shape, by_scale = mass.sum(axis=1), mass.sum(axis=0)
        below = np.zeros(len(gammas))
        (by_scale if grid.is_pareto else by_shape).cumsum(out=below[1:])
        fit = Posterior(cells.edge, grid, mass, count, precision, (gammas, below))
        shape, scale = grid.shape.refined(by_shape), grid.scale.refined(by_scale)
        if shape is grid.shape and scale is grid.scale:
            break
        grid = Grid(shape, scale)
    return fit


@lru_cache(maxsize=256)
def _on_grid(
    grid: Grid, prior: Prior, offsets: tuple[int, ...]
) -> tuple[Singles, Singles, Floats, Floats]:
    """The survival at each cell's start, its fall across the cell, the log prior, and γ's steps."""
    centres = np.indices((grid.shape.steps, grid.scale.steps)).reshape(2, -1) + 0.5
    gamma, scale = grid.parameters(*centres)
    base = np.maximum(1 + gamma * (_ratios(offsets) - 1) / scale, 1e-300)
    # The floor keeps single precision clear of subnormal numbers, which are slow.
    survival = np.exp(np.maximum(-np.log(base) / gamma, -30)).astype(np.float32)
    student = -2.5 * np.log1p(((gamma - 0.5) / prior.gamma_spread) ** 2 / 4)
    log_prior = student - ((gamma - scale) / prior.bend_spread) ** 2 / 2
    places = np.arange((grid.scale if grid.is_pareto else grid.shape).steps + 1.0)
    return survival, _differences(survival), log_prior, grid.parameters(places, places)[0]


def _differences(survival: Singles) -> Singles:
    return np.maximum(-np.diff(survival, axis=0, append=np.float32(0)), 0)


def _ratios(offsets: tuple[int, ...]) -> Floats:
    ratios: Floats = np.exp2(np.array(offsets)[:, None] / RUNGS_PER_DOUBLING)
    return ratios


def _normalised(logs: Floats) -> Floats:
    # Single precision is several times as quick, and the floor keeps it clear of subnormal numbers.
    mass: Floats = np.exp(np.maximum(logs - logs.max(), -60, dtype=np.float32)).astype(np.float64)
    mass *= 1 / mass.sum()
    return mass
