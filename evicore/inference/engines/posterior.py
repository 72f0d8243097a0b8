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
    weighed = [_weigh(own, prior) for own, _ in parts]
    pairs = list(zip(weighed, parts, strict=True))
    prior_below = sum(one.prior_below * part.weight for one, part in pairs)
    own_weight = sum(one.own_weight * part.weight for one, part in pairs)
    own_share = 0.0  # a stated prior is taken at its word
    if prior.cells is not None:
        likeness = math.exp(-(float(special.ndtri(np.clip(prior_below, 1e-9, 1 - 1e-9))) ** 2) / 2)
        own_share = _OWN_SHARE / (_OWN_SHARE + (1 - _OWN_SHARE) * likeness)
    found = []
    for one, (own, weight) in pairs:
        cdf = (1 - own_share) * one.with_prior + own_share * one.alone
        gammas = np.interp(TABLE_SCORES, special.ndtri(cdf.clip(1e-15, 1 - 1e-15)), one.gammas)
        found.append(Part(Posterior(own, np.array([gammas, TABLE_SCORES])), weight))
    unlike = min(prior_below, 1 - prior_below) < _UNLIKE_P
    return Informed(found, own_share + (1 - own_share) * own_weight, unlike)


class _Weighed(NamedTuple):
    # γ's distribution function at `gammas`, without the prior and with it.
    gammas: Floats
    alone: Floats
    with_prior: Floats
    own_weight: float
    # The chance that a γ from the prior is below one from the claims alone.
    prior_below: float


def _weigh(own: Component, prior: Prior) -> _Weighed:
    gammas, scores = own.table
    centre, spread = prior.central(own.model)
    near_prior = np.expm1(centre + spread * _AROUND_PRIOR.clip(max=5 / spread))
    points = np.concatenate([np.interp(_FINE_PLACES, _TABLE_PLACES, gammas), near_prior])
    points = np.sort(points.clip(gammas[0], gammas[-1]))
    alone = special.ndtr(np.interp(points, gammas, scores))
    masses, eta = alone[1:] - alone[:-1], eta_of((points[1:] + points[:-1]) / 2)
    below = (masses * prior.density(own.model, eta)).cumsum()
    low, high = eta_of(np.interp(_ONE_SIGMA, scores, gammas)).tolist()
    return _Weighed(
        points[1:],
        alone[1:],
        below / below[-1],
        spread**2 / (spread**2 + (high - low) ** 2 / 4),
        float(masses @ prior.cdf(own.model, eta)),
    )
