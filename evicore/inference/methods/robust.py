"""`robust`: a mixture of the Pareto pivot and `gpd`, each above its own threshold.

Where claims are close to Pareto the two agree. Where they are not, the mixture spans both, and the
free scale holds the true γ. k is the deepest claim used: `gpd` takes all k, and the Pareto pivot
the paper's 3n^⅓ or k, whichever is less.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from evicore.inference.batch import Case
from evicore.inference.engines.mixture import Component, Mixtures
from evicore.inference.methods import gpd
from evicore.tail import thresholds
from evicore.tail.gpd.excesses import Above
from evicore.tail.gpd.joint import MIN_UNCAPPED, TABLE_SCORES, inverse_gamma, joint_laws
from evicore.tail.prior import PARETO
from evicore.tail.sample import Floats, Sample

# A flat prior on γ leans to heavy tails, and overstates the far quantiles of real books. This one
# is flat in log(1 + γ), on which the estimate's variance is the same for every γ.
_PRIOR_POWER = 1.0
# Just under half, so that where the two models part the median does not fall in the gap.
_PARETO_WEIGHT = 0.45
MODEL_WEIGHTS = np.array([_PARETO_WEIGHT, 1 - _PARETO_WEIGHT])
# A tail may go on bending above a threshold, so some of each model's weight goes to its fit at k/2.
_HALF_WEIGHT = 0.025
_PART_WEIGHTS = np.array([(w - _HALF_WEIGHT, _HALF_WEIGHT) for w in MODEL_WEIGHTS]).ravel()


class ParetoPivot(NamedTuple):
    """γ is the sum of the log-excesses over Gamma(k), or over Gamma(d + ½) with d uncapped."""

    threshold: float
    k: int
    total: float
    shape: float

    @classmethod
    def of(cls, sample: Sample, k: int, fewest: int) -> Self | None:
        threshold, capped = sample.amounts.item(k), sample.n_censored(k)
        if k - capped < fewest or sample.amounts.item(0) == threshold:
            return None
        total = float(np.add.reduce(np.log(sample.amounts[:k].copy()) - math.log(threshold)))
        return cls(threshold, k, total, k - capped + 0.5 if capped else k)

    @property
    def model(self) -> int:
        return PARETO

    @property
    def table(self) -> Floats:
        table: Floats = _pareto_tables([self])[0]
        return table

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        gamma = self.total * np.interp(first, TABLE_SCORES, _pivot(self.shape)[0])
        return gamma, self.scales(gamma, second)

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        return gamma * self.threshold


def mixtures_of(cases: Sequence[Case], free: gpd.FreeFits) -> Mixtures:
    # A series' candidates mostly share the paper's k.
    known: dict[tuple[int, int], tuple[ParetoPivot, ParetoPivot]] = {}
    pivots = []
    for sample, most, _, _ in cases:
        k = _pareto_k(sample, most)
        if not (both := known.get((id(sample), k))):
            whole = _pareto(sample, k, most)
            half_k = min(thresholds.centre_on_ties(sample, whole.k // 2), whole.k)
            both = whole, ParetoPivot.of(sample, half_k, thresholds.MIN_K) or whole
            known[id(sample), whole.k] = both
        pivots.append(both)
    tables = np.empty((len(cases), 4, 2, len(TABLE_SCORES)))
    tables[:, :2] = _pareto_tables([one for both in pivots for one in both]).reshape(
        -1, 2, 2, len(TABLE_SCORES)
    )
    tables[:, 2], tables[:, 3] = free.laws.tables[free.whole], free.laws.tables[free.half]

    def components(i: int) -> list[Component]:
        return [*pivots[i], free.laws.law(free.whole[i]), free.laws.law(free.half[i])]

    return Mixtures(tables, _PART_WEIGHTS, components)


def two_models(cases: Sequence[Case]) -> list[Floats | None]:
    """The tables of each case's Pareto and GPD fits, with no prior. None if the GPD has too few."""
    tails = {i: Above.of(case.sample, case.k) for i, case in enumerate(cases)}
    tails = {i: tail for i, tail in tails.items() if tail.uncapped_count >= MIN_UNCAPPED}
    if not tails:
        return [None] * len(cases)
    pivots = [_pareto(s, _pareto_k(s, k), k) for s, k, _, _ in (cases[i] for i in tails)]
    free = joint_laws(list(tails.values()), _PRIOR_POWER).tables
    both = dict(zip(tails, np.stack([_pareto_tables(pivots), free], axis=1), strict=True))
    return [both.get(i) for i in range(len(cases))]


def _pareto_tables(pivots: Sequence[ParetoPivot]) -> Floats:
    tables = np.array([_pivot(one.shape) for one in pivots])
    tables[:, 0] *= np.array([one.total for one in pivots])[:, None]
    return tables


def _pareto(sample: Sample, k: int, most: int) -> ParetoPivot:
    pareto = ParetoPivot.of(sample, k, 1) or ParetoPivot.of(sample, most, 1)
    assert pareto is not None  # `check_k` sees to that
    return pareto


def _pareto_k(sample: Sample, most: int) -> int:
    """The paper's k, or as many more as hold half that number of uncapped claims."""
    k = min(max(thresholds.PAPER_RULE.k(sample), thresholds.MIN_K), most)
    k = thresholds.holding_uncapped(sample, k, max(thresholds.MIN_K, k // 2), most) or most
    return min(thresholds.centre_on_ties(sample, k), most)


@lru_cache(maxsize=1024)
def _pivot(shape: float) -> Floats:
    """The table for a total of 1."""
    return np.array([inverse_gamma(shape, TABLE_SCORES), TABLE_SCORES])


RECORD = replace(
    gpd.RECORD,
    name="robust",
    label="robust mixture",
    solve=partial(gpd.solve, mixtures_of=mixtures_of, prior_power=_PRIOR_POWER),
    takes_prior=True,
    seconds=3e-4,
)
