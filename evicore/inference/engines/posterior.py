"""Mixtures of fitted tails, each under its own prior for γ.

Each part is weighed by its own model's prior, and keeps its weight in the mixture. Pooling removes
noise but not bias, and the gap between the two pooled models is what still shows the bias.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.inference.engines.mixture import Component
from evicore.tail.gpd.joint import TABLE_SCORES
from evicore.tail.prior import Prior, eta_of
from evicore.tail.rows import interp_rows
from evicore.tail.sample import Bools, Floats

# The chance that a series is not like its group, when its claims agree with the group's. It grows
# as they disagree, and that share of each part is left to the series alone.
_OWN_SHARE = 0.05
# One-sided: how seldom a series from the prior would lie this far out.
_UNLIKE_P = 0.025
_SERIES_AT_ONCE = 64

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
    # At `TABLE_SCORES`.
    gammas: Floats

    @property
    def threshold(self) -> float:
        return self.own.threshold

    @property
    def k(self) -> int:
        return self.own.k

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        gamma = np.interp(first, TABLE_SCORES, self.gammas)
        return gamma, self.scales(gamma, second)

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        return self.own.scales(gamma, scores)


def inform(
    tables: Floats, weights: Floats, models: Sequence[int], priors: Sequence[Prior | None]
) -> tuple[Floats, Bools]:
    """Change the `Mixtures.tables` of each series that has a prior.

    Gives Bühlmann's Z, the prior's variance over the sum of the prior's and the claims', and
    whether the claims are unlike their prior.
    """
    own_weight, unlike = np.full(len(priors), np.nan), np.zeros(len(priors), np.bool_)
    given = {i: prior for i, prior in enumerate(priors) if prior}
    places = list(given)
    for start in range(0, len(places), _SERIES_AT_ONCE):
        rows = places[start : start + _SERIES_AT_ONCE]
        found = _mixed(tables[rows], weights, models, [given[i] for i in rows])
        tables[rows, :, 0], own_weight[rows], unlike[rows] = found
        tables[rows, :, 1] = TABLE_SCORES
    return own_weight, unlike


def _mixed(
    tables: Floats, weights: Floats, models: Sequence[int], priors: Sequence[Prior]
) -> tuple[Floats, Floats, Bools]:
    count, parts = tables.shape[:2]
    rows = tables.reshape(count * parts, 2, -1)
    weighed = _weigh(rows[:, 0], rows[:, 1], [(one, model) for one in priors for model in models])
    prior_below, own_weight = (
        np.vecdot(each.reshape(count, parts), weights)
        for each in (weighed.prior_below, weighed.own_weight)
    )
    likeness = np.exp(-(special.ndtri(prior_below.clip(1e-9, 1 - 1e-9)) ** 2) / 2)
    own_share = _OWN_SHARE / (_OWN_SHARE + (1 - _OWN_SHARE) * likeness)
    own_share[[one.cells is None for one in priors]] = 0  # a stated prior is taken at its word
    share = own_share.repeat(parts)[:, None]
    cdf = (1 - share) * weighed.with_prior + share * weighed.alone
    gammas = interp_rows(TABLE_SCORES, special.ndtri(cdf.clip(1e-15, 1 - 1e-15)), weighed.gammas)
    unlike = np.minimum(prior_below, 1 - prior_below) < _UNLIKE_P
    return gammas.reshape(count, parts, -1), own_share + (1 - own_share) * own_weight, unlike


class _Weighed(NamedTuple):
    """With a row for each part."""

    # γ's distribution function at `gammas`, without the prior and with it.
    gammas: Floats
    alone: Floats
    with_prior: Floats
    own_weight: Floats
    # The chance that a γ from the prior is below one from the claims alone.
    prior_below: Floats


def _weigh(gammas: Floats, scores: Floats, priors: Sequence[tuple[Prior, int]]) -> _Weighed:
    """Each prior, under its model, goes with equally many rows."""
    central = np.array([prior.central(model) for prior, model in priors])
    centre, spread = central.repeat(len(gammas) // len(priors), axis=0).T[:, :, None]
    near_prior = np.expm1(centre + spread * np.minimum(_AROUND_PRIOR, 5 / spread))
    points = np.concatenate([np.vecmat(gammas, _TO_THIRDS), near_prior], axis=1)
    points = np.sort(np.minimum(np.maximum(points, gammas[:, :1]), gammas[:, -1:]))
    alone = special.ndtr(interp_rows(points, gammas, scores))
    masses = alone[:, 1:] - alone[:, :-1]
    eta = eta_of((points[:, 1:] + points[:, :-1]) / 2).reshape(len(priors), -1)
    density, cdf = (
        np.reshape([of(*prior, own) for prior, own in zip(priors, eta, strict=True)], masses.shape)
        for of in (Prior.density, Prior.cdf)
    )
    below = (masses * density).cumsum(axis=1)
    low, high = eta_of(interp_rows(_ONE_SIGMA, scores, gammas)).T
    variance = spread[:, 0] ** 2
    return _Weighed(
        points[:, 1:],
        alone[:, 1:],
        below / below[:, -1:],
        variance / (variance + (high - low) ** 2 / 4),
        np.vecdot(masses, cdf),
    )
