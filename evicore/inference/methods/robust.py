"""`robust`: a mixture of the Pareto pivot and `gpd`, each above its own threshold.

Where claims are close to Pareto the two agree. Where they are not, the mixture spans both, and the
free scale holds the true γ. k is the deepest claim used: `gpd` takes all k, and the Pareto pivot
the paper's 3n^⅓ or k, whichever is less.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from evicore.inference.batch import Case
from evicore.inference.engines.mixture import Component, Mixtures
from evicore.inference.methods import gpd
from evicore.tail import thresholds
from evicore.tail.excesses import Excesses
from evicore.tail.gpd.joint import TABLE_SCORES, inverse_gamma, joint_laws
from evicore.tail.prior import GPD, PARETO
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

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        gamma = self.total * np.interp(first, TABLE_SCORES, _pivot(self.shape)[0])
        return gamma, self.scales(gamma, second)

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        return gamma * self.threshold


class _Pivots:
    """The `ParetoPivot` of each sample at its k, and at half of it."""

    def __init__(self, samples: Sequence[Sample], ks: Sequence[int]) -> None:
        halves = list(map(_half, samples, ks))
        self._samples, self._ks = samples, np.column_stack([ks, halves])
        excesses = Excesses.from_samples(samples, ks)
        self._totals = np.column_stack([excesses.total(excesses.logs), excesses.total_at(halves)])
        capped = np.array([list(map(Sample.n_censored, samples, at)) for at in (ks, halves)]).T
        self._shapes = self._ks - np.where(capped, capped - 0.5, 0)

    def both(self, i: int) -> list[ParetoPivot]:
        columns = (column[i].tolist() for column in (self._ks, self._totals, self._shapes))
        amounts = self._samples[i].amounts
        return [ParetoPivot(amounts.item(row[0]), *row) for row in zip(*columns, strict=True)]

    def tables(self) -> Floats:
        shapes, which = np.unique(self._shapes, return_inverse=True)
        tables: Floats = np.array([_pivot(shape) for shape in shapes.tolist()])[which]
        tables[:, :, 0] *= self._totals[:, :, None]
        return tables


def mixtures_of(cases: Sequence[Case], free: gpd.FreeFits) -> Mixtures:
    # A series' candidates mostly share the paper's k.
    known: dict[tuple[int, int], int] = {}
    samples, ks, rows = list[Sample](), list[int](), []
    for sample, most, _, _ in cases:
        k = _pareto_k(sample, most)
        rows.append(known.setdefault((id(sample), k), len(ks)))
        if rows[-1] == len(ks):
            samples.append(sample)
            ks.append(k)
    pivots = _Pivots(samples, ks)
    paretos = pivots.tables()[rows]
    gpds = free.laws.tables[np.column_stack([free.whole, free.half])]

    def components(i: int) -> list[Component]:
        laws = free.laws.law(free.whole[i]), free.laws.law(free.half[i])
        return [*pivots.both(rows[i]), *laws]

    tables = np.concatenate([paretos, gpds], axis=1)
    return Mixtures(tables, _PART_WEIGHTS, [PARETO, GPD], components)


def two_models(cases: Sequence[Case]) -> list[Floats | None]:
    """The tables of each case's Pareto and GPD fits, with no prior. None if the GPD has too few."""
    excesses, enough = gpd.excesses_of(cases)
    if not len(excesses):
        return [None] * len(cases)
    places = np.flatnonzero(enough).tolist()
    ks = [_pareto_k(cases[i].sample, cases[i].k) for i in places]
    paretos = _Pivots([cases[i].sample for i in places], ks).tables()[:, 0]
    free = joint_laws([excesses], _PRIOR_POWER).tables
    both = dict(zip(places, np.stack([paretos, free], axis=1), strict=True))
    return [both.get(i) for i in range(len(cases))]


def _has_pareto(sample: Sample, k: int, fewest: int) -> bool:
    return k - sample.n_censored(k) >= fewest and sample.amounts.item(0) != sample.amounts.item(k)


def _pareto_k(sample: Sample, most: int) -> int:
    """The paper's k, or as many more as hold half that number of uncapped claims."""
    k = min(max(thresholds.PAPER_RULE.k(sample), thresholds.MIN_K), most)
    if k + 1 < sample.plain:
        return k
    k = thresholds.holding_uncapped(sample, k, max(thresholds.MIN_K, k // 2), most) or most
    k = min(thresholds.centre_on_ties(sample, k), most)
    return k if _has_pareto(sample, k, 1) else most  # `check_k` has passed that one


def _half(sample: Sample, k: int) -> int:
    """k itself, if half of it has too few claims."""
    if k < sample.plain:
        return k // 2 if k // 2 >= thresholds.MIN_K else k
    half = min(thresholds.centre_on_ties(sample, k // 2), k)
    return half if _has_pareto(sample, half, thresholds.MIN_K) else k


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
