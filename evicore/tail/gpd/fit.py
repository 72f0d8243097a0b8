"""The maximum-likelihood fit. γ is kept from −1 up: below that the likelihood has no bound."""

from typing import NamedTuple

import numpy as np

from evicore.tail.gpd.excesses import Curves, FreeExcesses
from evicore.tail.sample import Floats, Ints
from evicore.tail.search import maximise

# The ends are θ·max x = −1 + 10⁻¹² and 10⁷¹.
_GRID = np.linspace(-4, 5.8, 13)


class GpdFit(NamedTuple):
    """One fit for each series."""

    gamma: Floats
    scale: Floats
    log_likelihood: Floats


def fit_gpd(excesses: FreeExcesses) -> GpdFit:
    counts, largest = excesses.counts, excesses.largest
    best = maximise(lambda v: _held(excesses.curves(v), counts)[2], _GRID, len(counts))
    gamma, log_scale, height = (row[0] for row in _held(excesses.curves(best[None]), counts))
    return GpdFit(gamma, np.exp(log_scale) * largest, height - counts * np.log(largest))


def _held(curves: Curves, counts: Ints) -> tuple[Floats, Floats, Floats]:
    """The likeliest γ from −1 up, its log scale, and the log-likelihood of x / max x."""
    gamma, log_scale, uncapped_sum, _ = curves
    excess = np.maximum(-gamma, 1)
    log_scale = log_scale - np.log(excess)
    return gamma / excess, log_scale, -counts * (log_scale + excess) - uncapped_sum
