"""The distribution of γ under a weighted mixture of fitted tails."""

import numpy as np
from scipy import special

from evicore.inference.engines.confidence import Confidence
from evicore.tail.rows import interp_rows
from evicore.tail.sample import Floats

# The tables end at six standard deviations, so a smaller p-value is not known.
_LEAST_P = 1e-9
_STRIDE, _WORTH_SPARING = 5, 1000


def confidences(
    tables: Floats, weights: Floats, probabilities: Floats, gamma0: float
) -> Confidence:
    """For each mixture and part, `tables` has ascending values of γ and their normal scores."""
    count, parts = tables.shape[:2]
    # The parts' points lie among one another, so two tables' worth of them is enough.
    gammas = np.sort(tables[:, :, 0].reshape(count, -1))[:, :: (parts + 1) // 2]
    size = gammas.shape[1]
    # Where it spares enough points, the stretches that hold the probabilities are found first.
    spared = count * (size - size // _STRIDE - (_STRIDE + 1) * len(probabilities))
    stride = _STRIDE if spared > _WORTH_SPARING else 1
    coarse = gammas[:, stride::stride] if stride > 1 else gammas
    cdf = _cdf(tables, weights, np.column_stack([coarse, np.full(count, gamma0)]))
    cdf, below = cdf[:, :-1], cdf[:, -1].clip(_LEAST_P, 1 - _LEAST_P)
    if stride > 1:
        starts = stride * (cdf[:, None] <= probabilities[:, None]).sum(axis=2)
        places = np.sort((starts[:, :, None] + np.arange(stride + 1)).reshape(count, -1))
        gammas = np.take_along_axis(gammas, np.minimum(places, size - 1), axis=1)
        cdf = _cdf(tables, weights, gammas)
    mixed, wanted = special.ndtri(cdf.clip(1e-300, 1 - 1e-15)), special.ndtri(probabilities)
    return Confidence(interp_rows(wanted, mixed, gammas), below, 1 - below)


def _cdf(tables: Floats, weights: Floats, gammas: Floats) -> Floats:
    count, parts, _, size = tables.shape
    rows = tables.reshape(-1, 2, size).transpose(1, 0, 2)
    chances = special.ndtr(interp_rows(gammas.repeat(parts, axis=0), *rows))
    cdf: Floats = (weights[:, None] * chances.reshape(count, parts, -1)).sum(axis=1)
    return cdf
