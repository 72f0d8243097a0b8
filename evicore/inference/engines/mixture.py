"""The distribution of γ under a weighted mixture of fitted tails."""

import numpy as np
from scipy import special

from evicore.inference.engines.confidence import Confidence
from evicore.tail.rows import interp_rows
from evicore.tail.sample import Floats

# The tables end at six standard deviations, so a smaller p-value is not known.
_LEAST_P = 1e-9


def confidences(
    tables: Floats, weights: Floats, probabilities: Floats, gamma0: float
) -> Confidence:
    """For each mixture and part, `tables` has ascending values of γ and their normal scores."""
    count, parts, _, size = tables.shape
    # The parts' points lie among one another, so two tables' worth of them is enough.
    gammas = np.sort(tables[:, :, 0].reshape(count, -1))[:, :: (parts + 1) // 2]
    points = np.column_stack([gammas, np.full(count, gamma0)]).repeat(parts, axis=0)
    scores = interp_rows(points, *tables.reshape(-1, 2, size).transpose(1, 0, 2))
    cdf = (weights[:, None] * special.ndtr(scores).reshape(count, parts, -1)).sum(axis=1)
    cdf, below = cdf[:, :-1], cdf[:, -1].clip(_LEAST_P, 1 - _LEAST_P)
    mixed, wanted = special.ndtri(cdf.clip(1e-300, 1 - 1e-15)), special.ndtri(probabilities)
    return Confidence(interp_rows(wanted, mixed, gammas), below, 1 - below)
