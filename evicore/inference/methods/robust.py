"""`robust`: a mixture of the Pareto pivot and `gpd`, each above its own threshold.

Where claims are close to Pareto the two agree. Where they are not, the mixture spans both, and the
free scale holds the true γ. k is the deepest claim used: `gpd` takes all k, and the Pareto pivot
the paper's 3n^⅓ or k, whichever is less.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from evicore.inference.batch import Case
from evicore.inference.engines.mixture import Component, Part
from evicore.inference.methods import gpd
from evicore.tail import thresholds
from evicore.tail.gpd.excesses import Above
from evicore.tail.gpd.joint import MIN_UNCAPPED, TABLE_SCORES, JointLaw, inverse_gamma, joint_laws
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
        logs = np.log(np.ascontiguousarray(sample.amounts[: k + 1]))
        total = float((logs - logs[k]).sum())
        return cls(threshold, k, total, k - capped + 0.5 if capped else k)

    @property
    def model(self) -> int:
        return PARETO

    @property
    def table(self) -> Floats:
        table = _pivot(self.shape).copy()
        table[0] *= self.total
        return table

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        gamma = self.total * np.interp(first, TABLE_SCORES, _pivot(self.shape)[0])
        return gamma, self.scales(gamma, second)

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        return gamma * self.threshold


def parts_of(case: Case, free: JointLaw, half_free: JointLaw | None) -> list[Part]:
    sample = case.sample
    pareto = _pareto(case)
    half_k = min(thresholds.centre_on_ties(sample, pareto.k // 2), pareto.k)
    half_pareto = ParetoPivot.of(sample, half_k, thresholds.MIN_K)
    return [
        *_shared(_PARETO_WEIGHT, pareto, half_pareto),
        *_shared(1 - _PARETO_WEIGHT, free, half_free),
    ]


def two_models(cases: Sequence[Case]) -> list[tuple[Component, Component] | None]:
    """Each case's Pareto and GPD fits, without its prior. None where the GPD has too few claims."""
    tails = [Above.of(case.sample, case.k) for case in cases]
    laws = iter(joint_laws([t for t in tails if t.uncapped_count >= MIN_UNCAPPED], _PRIOR_POWER))
    return [
        (_pareto(case), next(laws)) if tail.uncapped_count >= MIN_UNCAPPED else None
        for case, tail in zip(cases, tails, strict=True)
    ]


def _pareto(case: Case) -> ParetoPivot:
    sample, k = case.sample, _pareto_k(case.sample, case.k)
    pareto = ParetoPivot.of(sample, k, 1) or ParetoPivot.of(sample, case.k, 1)
    assert pareto is not None  # `check_k` sees to that
    return pareto


def _pareto_k(sample: Sample, most: int) -> int:
    """The paper's k, or as many more as hold half that number of uncapped claims."""
    k = min(max(thresholds.PAPER_RULE.k(sample), thresholds.MIN_K), most)
    k = thresholds.holding_uncapped(sample, k, max(thresholds.MIN_K, k // 2), most) or most
    return min(thresholds.centre_on_ties(sample, k), most)


def _shared(weight: float, whole: Component, half: Component | None) -> list[Part]:
    return [Part(whole, weight - _HALF_WEIGHT), Part(half or whole, _HALF_WEIGHT)]


@lru_cache(maxsize=1024)
def _pivot(shape: float) -> Floats:
    """The table for a total of 1."""
    return np.array([inverse_gamma(shape, TABLE_SCORES), TABLE_SCORES])


RECORD = replace(
    gpd.RECORD,
    name="robust",
    label="robust mixture",
    solve=partial(gpd.solve, parts_of=parts_of, prior_power=_PRIOR_POWER),
    takes_prior=True,
    seconds=3e-4,
)
