"""A mixture of fitted tails under a prior for γ.

Each part is weighed by its own model's prior, and keeps its weight in the mixture. Pooling removes
noise but not bias, and the gap between the two pooled models is what still shows the bias.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.inference.engines.mixture import Component, Part
from evicore.tail.gpd.joint import TABLE_SCORES
from evicore.tail.prior import Prior, eta_of
from evicore.tail.sample import Floats

# The chance that a series is not like its group, when its claims agree with the group's. It grows
# as they disagree, and that share of each part is left to the series alone.
_OWN_SHARE = 0.05
# One-sided: how seldom a series from the prior would lie this far out.
_UNLIKE_P = 0.025

_TABLE_PLACES = np.arange(len(TABLE_SCORES), dtype=np.float64)
_FINE_PLACES = np.linspace(0, len(TABLE_SCORES) - 1, 3 * len(TABLE_SCORES) - 2)
# Linear interpolation from the first to the second.
_TO_THIRDS = np.maximum(1 - np.abs(_TABLE_PLACES[:, None] - _FINE_PLACES), 0)
# Where a prior needs points of its own, in units of its spread.
_AROUND_PRIOR = np.sinh(np.linspace(-3.5, 3.5, 41))
_ONE_SIGMA = np.array([-1.0, 1.0])


class Posterior(NamedTuple):
    """The prior changes the law of γ, and leaves that of σ given γ alone."""

    own: Component
    table: Floats

    @property
    def model(self) -> int:
        return self.own.model

    @property
    def threshold(self) -> float:
        return self.own.threshold

    @property
    def k(self) -> int:
        return self.own.k

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        gamma = np.interp(first, TABLE_SCORES, self.table[0])
        return gamma, self.scales(gamma, second)

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        return self.own.scales(gamma, scores)


class Informed(NamedTuple):
    parts: list[Part]
    # Bühlmann's Z: the prior's variance over the sum of the prior's and the claims'.
    own_weight: float
    unlike: bool


def informed(parts: Sequence[Part], prior: Prior) -> Informed:
    weighed, weights = _weigh([own for own, _ in parts], prior), [weight for _, weight in parts]
    prior_below, own_weight = (
        np.array([weighed.prior_below, weighed.own_weight]) @ weights
    ).tolist()
    own_share = 0.0  # a stated prior is taken at its word
    if prior.cells is not None:
        likeness = math.exp(-(float(special.ndtri(min(max(prior_below, 1e-9), 1 - 1e-9))) ** 2) / 2)
        own_share = _OWN_SHARE / (_OWN_SHARE + (1 - _OWN_SHARE) * likeness)
    cdf = (1 - own_share) * weighed.with_prior + own_share * weighed.alone
    scores = special.ndtri(cdf.clip(1e-15, 1 - 1e-15))
    found = [
        Part(Posterior(own, np.array([np.interp(TABLE_SCORES, *curve), TABLE_SCORES])), weight)
        for (own, weight), *curve in zip(parts, scores, weighed.gammas, strict=True)
    ]
    unlike = min(prior_below, 1 - prior_below) < _UNLIKE_P
    return Informed(found, own_share + (1 - own_share) * own_weight, unlike)


class _Weighed(NamedTuple):
    """With a row for each part."""

    # γ's distribution function at `gammas`, without the prior and with it.
    gammas: Floats
    alone: Floats
    with_prior: Floats
    own_weight: Floats
    # The chance that a γ from the prior is below one from the claims alone.
    prior_below: Floats


def _weigh(parts: Sequence[Component], prior: Prior) -> _Weighed:
    tables, models = np.array([own.table for own in parts]), [own.model for own in parts]
    gammas, central = tables[:, 0], {model: prior.central(model) for model in set(models)}
    centre, spread = np.array([central[model] for model in models]).T[:, :, None]
    near_prior = np.expm1(centre + spread * np.minimum(_AROUND_PRIOR, 5 / spread))
    points = np.concatenate([np.vecmat(gammas, _TO_THIRDS), near_prior], axis=1)
    points = np.sort(np.minimum(np.maximum(points, gammas[:, :1]), gammas[:, -1:]))
    alone = special.ndtr([np.interp(x, *table) for x, table in zip(points, tables, strict=True)])
    masses, eta = alone[:, 1:] - alone[:, :-1], eta_of((points[:, 1:] + points[:, :-1]) / 2)
    density, cdf = np.empty((2, *eta.shape))
    for model in central:
        rows = np.equal(models, model)
        density[rows], cdf[rows] = prior.density(model, eta[rows]), prior.cdf(model, eta[rows])
    below = (masses * density).cumsum(axis=1)
    low, high = eta_of(np.array([np.interp(_ONE_SIGMA, z, x) for x, z in tables])).T
    variance = spread[:, 0] ** 2
    return _Weighed(
        points[:, 1:],
        alone[:, 1:],
        below / below[:, -1:],
        variance / (variance + (high - low) ** 2 / 4),
        np.vecdot(masses, cdf),
    )
