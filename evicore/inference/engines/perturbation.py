"""From weighted perturbation pivots to each case's quantiles of γ, by the engine that suits it.

The analytic engine's limits keep endpoints within 0.5% of exact: see benchmarks/engine_accuracy.py.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evicore.inference.batch import Batch
from evicore.inference.engines import confidence, convolution, monte_carlo, saddlepoint
from evicore.inference.engines.monte_carlo import noise_rate
from evicore.tail.rgpd import RgpdFit
from evicore.tail.sample import Bools, Floats

# Below this every case would need the convolution, which is slower than Monte Carlo.
MIN_K = 7
_HIGHEST_RATE = 4.0
# The answers, and the cases that Monte Carlo gave them for.
Answers = tuple[confidence.Confidence, Bools]


class Pivot(NamedTuple):
    """Noise of rate c1·k^−0.51, mapped back to the RGPD, or without one to the GPD."""

    c1: float
    rgpd: RgpdFit | None
    # One per case; NaN where a fit failed.
    weight: Floats

    def shape(self, i: int) -> tuple[float, ...]:
        """Case i's γ, δ and τ under the RGPD. The GPD's pivot depends on no parameter."""
        fit = self.rgpd
        return () if fit is None else (fit.gamma.item(i), fit.delta.item(i), fit.tau.item(i))


def _invert_analytically(
    batch: Batch, pivots: Sequence[Pivot], wanted: Bools, found: confidence.Confidence
) -> Bools:
    """Put the mixture's answers in `found`, and say for which cases. Others need Monte Carlo."""
    excesses, question = batch.excesses, (batch.probabilities, batch.options.gamma0)
    smooth, short = _suits_saddlepoint(batch, pivots), excesses.k <= convolution.MAX_K
    if batch.options.engine == "analytic":
        smooth |= ~short
    else:
        wanted = wanted & (excesses.k >= MIN_K)

    if (rows := wanted & smooth).any():
        data = excesses.k[rows], saddlepoint.knot_shares(excesses)[rows]
        curves = [
            (saddlepoint.score_curve(*data, p.c1, p.rgpd and p.rgpd.select(rows)), p.weight[rows])
            for p in pivots
        ]
        found.put(rows, confidence.from_curves(excesses.hill[rows], curves, *question))

    for i in np.flatnonzero(wanted & short & ~smooth).tolist():
        uniforms, k = excesses.uniforms[excesses.row(i)], excesses.k[i]
        tables = [
            (convolution.ratio_law(uniforms, noise_rate(k, p.c1), *p.shape(i)), p.weight[i])
            for p in pivots
        ]
        found.put(i, confidence.from_tables(excesses.hill[i], tables, *question))
    return wanted & (smooth | short)


def _suits_saddlepoint(batch: Batch, pivots: Sequence[Pivot]) -> Bools:
    """Whether k is large enough for the skew of one term, for the noise and for the level."""
    k, options, fit = batch.excesses.k, batch.options, pivots[-1].rgpd
    # 1 − δτ is the RGPD's density at the threshold over that of a Pareto law with its γ.
    skew = 1 if fit is None else np.maximum(1 - fit.delta * fit.tau, 1)
    least_k = np.maximum(skew / 0.3, MIN_K) * (2 if max(options.levels) > 0.99 else 1)
    return (k >= least_k) & (2 * options.c1 * k**-0.51 <= _HIGHEST_RATE)


def invert_mixture(batch: Batch, pivots: Sequence[Pivot]) -> Answers:
    """Each pivot's distribution counts by its weight."""
    found = confidence.Confidence.unknown(batch)
    left = ~np.isnan(pivots[0].weight)
    if batch.options.engine != "monte_carlo":
        left &= ~_invert_analytically(batch, pivots, left, found)
    for i in left.nonzero()[0].tolist():
        found.put(i, confidence.from_draws(_draws(batch, pivots, i), batch))
    return found, left


def invert_sum(batch: Batch, pivots: Sequence[Pivot]) -> Answers:
    """The pivots are drawn independently, and added with their weights."""
    found = confidence.Confidence.unknown(batch)
    fitted = ~np.isnan(pivots[0].weight)
    for i in fitted.nonzero()[0].tolist():
        total = np.sum([weight * gammas for gammas, weight in _draws(batch, pivots, i)], axis=0)
        found.put(i, confidence.from_draws([(total, 1)], batch))
    return found, fitted


def _draws(batch: Batch, pivots: Sequence[Pivot], i: int) -> list[tuple[Floats, float]]:
    """Each pivot's draws of γ for case i, and its weight."""
    case, excesses, count = batch.cases[i], batch.excesses, batch.options.enough_draws
    parts = []
    for stream, pivot in enumerate(pivots):
        ratios = monte_carlo.gpd_ratios if pivot.rgpd is None else monte_carlo.rgpd_ratios
        rate = monte_carlo.noise_rate(case.k, pivot.c1)
        noise = excesses.uniforms[excesses.row(i)], rate, count, case.bits(stream)
        gammas = excesses.hill.item(i) / ratios(*noise, *pivot.shape(i))
        parts.append((gammas, pivot.weight.item(i)))
    return parts
