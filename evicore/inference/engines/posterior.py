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
from evicore.tail.prior import EDGES, ONE_SIGMA, T_SPREAD, Prior, eta_of, t_cdf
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


class _Stated:
    """Priors that are Student's t, with a row for each part of each series."""

    own_share = 0.0  # they are taken at their word

    def __init__(self, priors: Sequence[Prior], models: Sequence[int]) -> None:
        gamma, sd = np.array([(one.gamma, one.sd) for one in priors for _ in models]).T[:, :, None]
        self._scale = sd / (1 + gamma) / np.sqrt(2)
        # η's median, and half the width of its central 68%.
        self.centre, self.spread = np.log1p(gamma), T_SPREAD * self._scale

    def at(self, eta: Floats) -> tuple[Floats, Floats]:
        """The density, up to a constant factor, and the distribution function."""
        t = (eta - self.centre) / self._scale
        return (4 + t * t) ** -2.5, t_cdf(t)


class _OfGroups:
    """The same for priors that give the chance of each cell."""

    own_share = _OWN_SHARE

    def __init__(self, priors: Sequence[Prior], models: Sequence[int]) -> None:
        cells = np.array([one.cells for one in priors])[:, models].reshape(-1, len(EDGES) - 1)
        self._cells, self._below = cells, cells.cumsum(axis=1)
        edges = np.broadcast_to(EDGES[1:], cells.shape)
        low, self.centre, high = interp_rows(ONE_SIGMA, self._below, edges).T[:, :, None]
        self.spread = (high - low) / 2

    def at(self, eta: Floats) -> tuple[Floats, Floats]:
        cells = (eta - EDGES[0]) / (EDGES[1] - EDGES[0])
        return _between(self._cells, cells - 0.5), _between(self._below, cells - 1)


def _between(rows: Floats, places: Floats) -> Floats:
    """Each row, interpolated at these fractional places."""
    size = rows.shape[1]
    places = places.clip(0, size - 1)
    before = np.minimum(places.astype(np.intp), size - 2)
    places -= before
    before += np.arange(0, rows.size, size)[:, None]
    first = rows.take(before)
    found: Floats = first + places * (rows.take(before + 1) - first)
    return found


def inform(
    tables: Floats, weights: Floats, models: Sequence[int], priors: Sequence[Prior | None]
) -> tuple[Floats, Bools]:
    """Change the `Mixtures.tables` of each series that has a prior.

    Gives Bühlmann's Z, the prior's variance over the sum of the prior's and the claims', and
    whether the claims are unlike their prior.
    """
    own_weight, unlike = np.full(len(priors), np.nan), np.zeros(len(priors), np.bool_)
    given = [(i, prior) for i, prior in enumerate(priors) if prior]
    for kind in (_Stated, _OfGroups):
        alike = [one for one in given if (one[1].cells is None) is (kind is _Stated)]
        for start in range(0, len(alike), _SERIES_AT_ONCE):
            places, own = zip(*alike[start : start + _SERIES_AT_ONCE], strict=True)
            rows = list(places)
            gammas, own_weight[rows], unlike[rows] = _mixed(
                tables[rows], weights, kind(own, models)
            )
            tables[rows, :, 0], tables[rows, :, 1] = gammas, TABLE_SCORES
    return own_weight, unlike


def _mixed(
    tables: Floats, weights: Floats, priors: _Stated | _OfGroups
) -> tuple[Floats, Floats, Bools]:
    count, parts = tables.shape[:2]
    rows = tables.reshape(count * parts, 2, -1)
    weighed = _weigh(rows[:, 0], rows[:, 1], priors)
    prior_below, own_weight = (
        np.vecdot(each.reshape(count, parts), weights)
        for each in (weighed.prior_below, weighed.own_weight)
    )
    likeness = np.exp(-(special.ndtri(prior_below.clip(1e-9, 1 - 1e-9)) ** 2) / 2)
    own_share = priors.own_share / (priors.own_share + (1 - priors.own_share) * likeness)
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


def _weigh(gammas: Floats, scores: Floats, priors: _Stated | _OfGroups) -> _Weighed:
    spread = priors.spread
    near_prior = np.expm1(priors.centre + spread * np.minimum(_AROUND_PRIOR, 5 / spread))
    points = np.concatenate([np.vecmat(gammas, _TO_THIRDS), near_prior], axis=1)
    points = np.sort(np.minimum(np.maximum(points, gammas[:, :1]), gammas[:, -1:]))
    alone = special.ndtr(interp_rows(points, gammas, scores))
    masses = alone[:, 1:] - alone[:, :-1]
    density, cdf = priors.at(eta_of((points[:, 1:] + points[:, :-1]) / 2))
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
