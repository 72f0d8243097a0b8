"""From weighted perturbation pivots to each case's quantiles of γ."""

from collections.abc import Sequence

import numpy as np

from evicore.inference.batch import Batch
from evicore.inference.engines import analytic, confidence, monte_carlo
from evicore.inference.engines.analytic import Pivot
from evicore.tail.sample import Bools, Floats

# The answers, and the cases that Monte Carlo gave them for.
Answers = tuple[confidence.Confidence, Bools]


def invert_mixture(batch: Batch, pivots: Sequence[Pivot]) -> Answers:
    """Each pivot's distribution counts by its weight."""
    found = confidence.Confidence.unknown(batch)
    left = ~np.isnan(pivots[0].weight)
    if batch.options.engine != "monte_carlo":
        left &= ~analytic.invert(batch, pivots, left, found)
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
