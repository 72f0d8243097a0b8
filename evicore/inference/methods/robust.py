"""`robust`: γ from a mixture of the curve and `gpd`, and every price from the curve.

The curve's γ is its local index at the largest claim. That is always positive, so the GPD stays in
the mixture: it alone reaches γ ≤ 0.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.inference.batch import Batch, Case
from evicore.inference.engines import confidence
from evicore.inference.methods import gpd
from evicore.inference.methods.record import Solutions
from evicore.tail.curve.bins import bins_of
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.curve.process import evidence_of
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.joint import TABLE_SCORES, eta_of, eta_summary
from evicore.tail.numerics import interp_rows
from evicore.tail.prior import Prior
from evicore.tail.sample import Bools, Floats

# A flat prior on γ leans to heavy tails. This one is flat in log(1 + γ), on which the estimate's
# variance is the same for every γ.
PRIOR_POWER = 1.0
# Under half, so that where the two models part the median does not fall in the gap.
CURVE_WEIGHT = 0.4
# An index that drifts mostly falls, so its limit is seldom far above it: the upper half of the
# curve's distribution is narrowed. A tail that grows heavier is the GPD's to show.
_CURVE_SCORES = np.minimum(TABLE_SCORES, 0.6 * TABLE_SCORES)
# A tail may go on bending above a threshold, so some of the GPD's weight goes to its fit at k/2.
_HALF_WEIGHT = 0.025
_WEIGHTS = np.array([1 - CURVE_WEIGHT - _HALF_WEIGHT, _HALF_WEIGHT, CURVE_WEIGHT])
# The chance that a series is not like its group, when its claims agree with the group's. It grows
# as they disagree, and that share is left to the series alone. It is least where the claims have
# an error like this, in η, since so few would only blur the interval.
_OWN_SHARES, _VAGUE = (0.05, 0.15), 0.23
# Claims are unlike their prior from this one-sided p, or these odds that start from evens at most.
_UNLIKE_P, _UNLIKE_ODDS = 0.025, 19
# Half of the central 68% of Student's t with four degrees of freedom, over its scale.
_T_SPREAD = 1.1416

_TABLE_PLACES = np.arange(len(TABLE_SCORES), dtype=np.float64)
_FINE_PLACES = np.linspace(0, len(TABLE_SCORES) - 1, 3 * len(TABLE_SCORES) - 2)
# Linear interpolation from the first to the second.
_TO_THIRDS = np.maximum(1 - np.abs(_TABLE_PLACES[:, None] - _FINE_PLACES), 0)
# Where a prior needs points of its own, in units of its scale.
_AROUND_PRIOR = np.sinh(np.linspace(-3.5, 3.5, 41))


def _solve(batch: Batch, cases: Sequence[Case], excesses: FreeExcesses) -> Solutions:
    # 1. The distribution of the GPD's γ, at k and at k/2.
    free = gpd.free_fits(cases, excesses, PRIOR_POWER)
    tables = np.empty((len(cases), len(_WEIGHTS), 2, len(TABLE_SCORES)))
    tables[:, 0], tables[:, 1] = free.laws.tables[free.whole], free.laws.tables[free.half]
    # 2. That of the curve's local index at the largest claim.
    bins = bins_of([case.sample for case in cases], [case.k for case in cases])
    curves = curves_of(bins, list(map(evidence_of, (case.sample.prior for case in cases), bins)))
    tables[:, 2] = _of_the_index([Curve(*curve[:2]) for curve in curves])
    # 3. What is known from elsewhere weighs them.
    fits, unlike = _informed(tables, cases, curves)
    # 4. The quantiles of the mixture give the interval.
    found = confidence.from_fits(tables, _WEIGHTS, batch.probabilities, batch.options.gamma0)
    flags = {"unstable": gpd.drifts(free), "unlike_its_group": unlike}
    return Solutions(found, None, fits, flags, tails=curves)  # type: ignore[arg-type]


def _of_the_index(curves: Sequence[Curve]) -> Floats:
    mean, sd = np.array([curve.edge for curve in curves]).T[:, :, None]
    return np.stack(np.broadcast_arrays(np.exp(mean + sd * _CURVE_SCORES), TABLE_SCORES), axis=1)


def _informed(
    tables: Floats, cases: Sequence[Case], curves: Sequence[Curve]
) -> tuple[dict[str, Floats], np.ndarray]:
    """Changes the tables of each case that has a prior, and says how much that counts."""
    gamma, weight = np.full((2, len(cases)), np.nan)
    unlike = np.zeros(len(cases), np.bool_)
    if priors := {i: case.sample.prior for i, case in enumerate(cases) if case.sample.prior}:
        rows = list(priors)
        whole, half, index = (inform(tables[rows, j], [*priors.values()]) for j in range(3))
        tables[rows, :, 0] = np.stack([whole.gammas, half.gammas, index.gammas], axis=1)
        tables[rows, :, 1] = TABLE_SCORES
        for j, (i, prior) in enumerate(priors.items()):
            if prior.group:  # it speaks of the whole curve, where a stated γ speaks of its end
                tables[i, 2], index.own_weight[j] = _of_the_index([curves[i]]), curves[i].own_weight
            odds = np.exp(curves[i].against) * min(curves[i].odds, 1)
            gamma[i], unlike[i] = prior.gamma, whole.unlike[j] or odds > _UNLIKE_ODDS
        weight[rows] = CURVE_WEIGHT * index.own_weight + (1 - CURVE_WEIGHT) * whole.own_weight
    return {"group_gamma": gamma, "credibility_weight": weight}, unlike


class Informed(NamedTuple):
    """A row for each table."""

    # At `TABLE_SCORES`.
    gammas: Floats
    # Bühlmann's Z: the prior's variance over the sum of the prior's and the claims'.
    own_weight: Floats
    unlike: Bools


def inform(tables: Floats, priors: Sequence[Prior]) -> Informed:
    """Each table has ascending values of γ, and the normal score of its distribution at each.

    Priors go by η = log(1 + γ), on which an estimate's variance is about the same for every γ.
    """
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


RECORD = replace(
    gpd.RECORD,
    name="robust",
    label="the curve and the GPD",
    solve=partial(gpd.solve_where_enough, _solve),
    takes_prior=True,
    completions=50,
    seconds=2e-4,
)
