"""`robust`: γ from a mixture of the curve and `gpd`, and every price from the curve.

The curve's γ is its local index at the largest claim. That is always positive, so the GPD stays in
the mixture: it alone reaches γ ≤ 0.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from evicore.inference.batch import Batch, Case
from evicore.inference.engines import confidence, posterior
from evicore.inference.methods import gpd
from evicore.inference.methods.record import Solutions
from evicore.tail.curve.bins import bins_of
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.curve.process import evidence_of
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.joint import TABLE_SCORES
from evicore.tail.sample import Floats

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
        whole, half, index = (
            posterior.inform(tables[rows, j], [*priors.values()]) for j in range(3)
        )
        tables[rows, :, 0] = np.stack([whole.gammas, half.gammas, index.gammas], axis=1)
        tables[rows, :, 1] = TABLE_SCORES
        for j, (i, prior) in enumerate(priors.items()):
            if prior.group:  # it speaks of the whole curve, where a stated γ speaks of its end
                tables[i, 2], index.own_weight[j] = _of_the_index([curves[i]]), curves[i].own_weight
            gamma[i], unlike[i] = prior.gamma, whole.unlike[j] or curves[i].is_unlike
        weight[rows] = CURVE_WEIGHT * index.own_weight + (1 - CURVE_WEIGHT) * whole.own_weight
    return {"group_gamma": gamma, "credibility_weight": weight}, unlike


RECORD = replace(
    gpd.RECORD,
    name="robust",
    label="the curve and the GPD",
    solve=partial(gpd.solve_where_enough, _solve),
    takes_prior=True,
    completions=50,
    seconds=2e-4,
)
