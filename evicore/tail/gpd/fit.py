"""The maximum-likelihood fit. γ is kept from −1 up: below that the likelihood has no bound."""

from typing import NamedTuple

import numpy as np

from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.sample import Floats
from evicore.tail.search import maximise

# The ends are θ·max x = −1 + 10⁻¹² and 10⁷¹.
_GRID = np.linspace(-4, 5.8, 13)


class GpdFit(NamedTuple):
    """One fit for each series."""

    gamma: Floats
    scale: Floats
    log_likelihood: Floats


def fit_gpd(excesses: FreeExcesses) -> GpdFit:
    counts = excesses.counts

    def held(v: Floats) -> tuple[Floats, Floats, Floats]:
        """The likeliest γ from −1 up, its log scale, and the log-likelihood of x / max x."""
        gamma, log_scale, uncapped_sum = excesses.curves(v)
        excess = np.maximum(-gamma, 1)
        log_scale = log_scale - np.log(excess)
        return gamma / excess, log_scale, -counts * (log_scale + excess) - uncapped_sum

    best = maximise(lambda v: held(v)[2], _GRID, len(counts))
    gamma, log_scale, height = (row[0] for row in held(best[None]))
    largest = excesses.largest
    return GpdFit(gamma, np.exp(log_scale) * largest, height - counts * np.log(largest))
