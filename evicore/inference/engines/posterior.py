"""The GPD's distribution of γ, weighed by a prior.

Priors go by η = log(1 + γ), on which an estimate's variance is about the same for every γ.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.gpd.joint import TABLE_SCORES, eta_of, eta_summary
from evicore.tail.numerics import interp_rows
from evicore.tail.prior import Prior
from evicore.tail.sample import Bools, Floats

# The chance that a series is not like its group, when its claims agree with the group's. It grows
# as they disagree, and that share is left to the series alone. It is least where the claims have
# an error like this, in η, since so few would only blur the interval.
_OWN_SHARES, _VAGUE = (0.05, 0.15), 0.23
# One-sided: how seldom a series from the prior would lie this far out.
_UNLIKE_P = 0.025
# Half of the central 68% of Student's t with four degrees of freedom, over its scale.
_T_SPREAD = 1.1416

_TABLE_PLACES = np.arange(len(TABLE_SCORES), dtype=np.float64)
_FINE_PLACES = np.linspace(0, len(TABLE_SCORES) - 1, 3 * len(TABLE_SCORES) - 2)
# Linear interpolation from the first to the second.
_TO_THIRDS = np.maximum(1 - np.abs(_TABLE_PLACES[:, None] - _FINE_PLACES), 0)
# Where a prior needs points of its own, in units of its scale.
_AROUND_PRIOR = np.sinh(np.linspace(-3.5, 3.5, 41))


class Informed(NamedTuple):
    """A row for each table."""

    # At `TABLE_SCORES`.
    gammas: Floats
    # Bühlmann's Z: the prior's variance over the sum of the prior's and the claims'.
    own_weight: Floats
    unlike: Bools


def inform(tables: Floats, priors: Sequence[Prior]) -> Informed:
    """Each table has ascending values of γ, and the normal score of its distribution at each."""
    gammas, scores = tables[:, 0], tables[:, 1]
    centre, scale = np.array([prior.of_gpd for prior in priors]).T[:, :, None]
    near_prior = np.expm1(centre + np.minimum(scale * _AROUND_PRIOR, 5))
    points = np.concatenate([np.vecmat(gammas, _TO_THIRDS), near_prior], axis=1)
    points = np.sort(np.minimum(np.maximum(points, gammas[:, :1]), gammas[:, -1:]))
    alone = special.ndtr(interp_rows(points, gammas, scores))
    masses = alone[:, 1:] - alone[:, :-1]
    t = (eta_of((points[:, 1:] + points[:, :-1]) / 2) - centre) / scale
    inverse = 1 / np.sqrt(4 + t * t)
    with_prior = (masses * inverse * (inverse * inverse) ** 2).cumsum(axis=1)
    # The chance that a γ from the prior is below one from the claims alone.
    below = np.vecdot(masses, 0.5 + t * inverse * (0.75 - (t * inverse) ** 2 / 4))
    likeness = np.exp(-(special.ndtri(below.clip(1e-9, 1 - 1e-9)) ** 2) / 2)
    error = eta_summary(tables)[1]
    share = np.clip(_OWN_SHARES[0] * (_VAGUE / error) ** 2, *_OWN_SHARES)
    share /= share + (1 - share) * likeness
    share[[not prior.group for prior in priors]] = 0  # a stated prior is taken at its word
    cdf = (1 - share[:, None]) * with_prior / with_prior[:, -1:] + share[:, None] * alone[:, 1:]
    variance = (_T_SPREAD * scale[:, 0]) ** 2
    return Informed(
        interp_rows(TABLE_SCORES, special.ndtri(cdf.clip(1e-15, 1 - 1e-15)), points[:, 1:]),
        share + (1 - share) * variance / (variance + error**2),
        np.minimum(below, 1 - below) < _UNLIKE_P,
    )
