"""From weighted perturbation pivots to each case's quantiles of γ."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evicore.inference.batch import Batch, EngineUsed
from evicore.inference.engines import analytic, confidence, monte_carlo
from evicore.inference.engines.pivot import Pivot
from evicore.tail.sample import Floats


class Answer(NamedTuple):
    confidence: confidence.Confidence | None  # None where a fit failed
    engine: EngineUsed


def invert_mixture(batch: Batch, pivots: Sequence[Pivot]) -> list[Answer]:
    """Each pivot's distribution counts by its weight."""
    fitted = ~np.isnan(pivots[0].weight)
    exact = {} if batch.options.engine == "monte_carlo" else analytic.invert(batch, pivots, fitted)
    answers = {i: Answer(found, "analytic") for i, found in dict(exact).items()}
    for i in np.flatnonzero(fitted).tolist():
        if i not in answers:
            answers[i] = _from_draws(batch, _draws(batch, pivots, i))
    return [answers.get(i, _FAILED) for i in range(len(fitted))]


def invert_sum(batch: Batch, pivots: Sequence[Pivot]) -> list[Answer]:
    """The pivots are drawn independently, and added with their weights."""

    def answer(i: int) -> Answer:
        total = np.sum([weight * gammas for gammas, weight in _draws(batch, pivots, i)], axis=0)
        return _from_draws(batch, [(total, 1)])

    return [_FAILED if np.isnan(w) else answer(i) for i, w in enumerate(pivots[0].weight)]


_FAILED = Answer(None, "monte_carlo")


def _draws(batch: Batch, pivots: Sequence[Pivot], i: int) -> list[tuple[Floats, float]]:
    """Each pivot's draws of γ for case i, and its weight."""
    case, excesses, count = batch.cases[i], batch.excesses, batch.options.enough_draws
    parts = []
    for stream, pivot in enumerate(pivots):
        ratios = monte_carlo.gpd_ratios if pivot.rgpd is None else monte_carlo.rgpd_ratios
        rate = monte_carlo.noise_rate(case.k, pivot.c1)
        noise = excesses.uniforms[excesses.row(i)], rate, count, case.bits(stream)
        parts.append(
            (excesses.hill.item(i) / ratios(*noise, *pivot.shape(i)), pivot.weight.item(i))
        )
    return parts


def _from_draws(batch: Batch, parts: Sequence[tuple[Floats, float]]) -> Answer:
    found = confidence.from_draws(parts, batch.probabilities, batch.options.gamma0)
    return Answer(found, "monte_carlo")
