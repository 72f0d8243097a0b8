"""The intervals that the paper compares its own with: `an`, `para` and `boot`."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from evicore.inference.batch import Batch, Case, depth
from evicore.inference.engines import confidence, monte_carlo
from evicore.inference.methods.record import MethodRecord, Solutions
from evicore.tail.sample import Floats

_NO_THRESHOLD = "some resamples have a threshold at or below 0: use a smaller k"


def _normal(batch: Batch) -> Solutions:
    """The normal approximation (Cheng and Peng 2001), cut off at γ = 0."""
    hill = batch.excesses.hill
    error = hill / np.sqrt(batch.excesses.k)
    quantiles = hill[:, None] + error[:, None] * special.ndtri(batch.probabilities)
    score = (batch.options.gamma0 - hill) / error
    below, above = special.ndtr(score), special.ndtr(-score)
    return Solutions(confidence.Confidence(np.maximum(quantiles, 0), below, above))


def _parametric_draws(case: Case, hill: float, draws: int) -> Floats:
    """Hill's estimate of k Pareto exceedances is γ·Gamma(k)/k, so draw that directly."""
    return hill * case.k / np.random.Generator(case.bits(3)).standard_gamma(case.k, draws)


def _bootstrap_draws(case: Case, _hill: float, draws: int) -> Floats:
    """Hill's estimate of full resamples, drawing only the k + 1 largest of each."""
    sample, k, rng = case.sample, case.k, np.random.Generator(case.bits(4))
    top = sample.amounts[: depth(k)]
    logs = np.log(np.where(top > 0, top, np.nan))
    rows = max(1, monte_carlo.BLOCK // k)
    estimates = []
    for done in range(0, draws, rows):
        # The smallest of n uniforms are partial sums of n + 1 exponentials over their total.
        sums = rng.standard_exponential((min(rows, draws - done), k + 1)).cumsum(axis=1)
        total = sums[:, -1] + rng.standard_gamma(sample.n - k, len(sums))
        picked = logs.take((sums * (sample.n / total[:, None])).astype(np.intp), mode="clip")
        estimates.append((picked[:, :k] - picked[:, k:]).mean(axis=1))
    return np.concatenate(estimates)


def _simulate(draw: Callable[[Case, float, int], Floats], batch: Batch) -> Solutions:
    found = confidence.Confidence.unknown(batch)
    for i, case in enumerate(batch.cases):
        gammas = draw(case, batch.excesses.hill.item(i), batch.options.enough_draws)
        if not np.isnan(gammas).any():
            found.put(i, confidence.from_draws([(gammas, 1)], batch))
    return Solutions(found, failure=_NO_THRESHOLD)


RECORDS = (
    MethodRecord("an", "normal approximation", _normal, ("closed_form",)),
    MethodRecord(
        "para",
        "parametric bootstrap",
        partial(_simulate, _parametric_draws),
        ("monte_carlo",),
        seconds_a_draw=lambda _fit: 0,
    ),
    MethodRecord("boot", "bootstrap", partial(_simulate, _bootstrap_draws), ("monte_carlo",)),
)
