"""`gpd`: the GPD with a free scale, for any real γ.

The paper's models tie the scale to the threshold, σ = γu, and so to the origin of the amounts.
Real claims seldom oblige, and then Hill is biased at any usable k. This model has no such tie.
"""

import math
from collections.abc import Callable
from functools import partial

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.engines import mixture, posterior
from evicore.inference.engines.mixture import Part
from evicore.inference.methods.record import Fits, MethodRecord, Solution
from evicore.tail import thresholds
from evicore.tail.gpd.excesses import Above, FreeExcesses
from evicore.tail.gpd.fit import fit_gpd
from evicore.tail.gpd.goodness import fit_p_values
from evicore.tail.gpd.joint import MIN_UNCAPPED, JointLaw, joint_laws

_POOR_FIT_P = 0.01
_DRIFT_SCORE = 3.0
_TOO_FEW = (
    f"the GPD needs {MIN_UNCAPPED} uncapped claims above the threshold, and not tied with it: "
    "use a larger k"
)

# From a case and the GPD at its k and at half of it, the parts of the mixture.
Parts = Callable[[Case, JointLaw, JointLaw | None], list[Part]]


def _alone(_case: Case, law: JointLaw, _half: JointLaw | None) -> list[Part]:
    return [Part(law, 1)]


def solve(batch: Batch, parts_of: Parts = _alone, prior_power: float = 0) -> list[Solution]:
    excesses = [Above.of(case.sample, case.k) for case in batch.cases]
    solutions = [Solution(None, "analytic", failure=_TOO_FEW)] * len(excesses)
    places = [i for i, above in enumerate(excesses) if above.uncapped_count >= MIN_UNCAPPED]
    if not places:
        return solutions
    cases, excesses = [batch.cases[i] for i in places], [excesses[i] for i in places]
    # 1. The likeliest γ and σ, and how well they fit.
    fits = _fits(excesses) if batch.with_fits else [Fits()] * len(cases)
    # 2. Their joint distribution at k, and at k/2 to see whether it holds there.
    laws, halves = joint_laws(excesses, prior_power), _halves(cases, prior_power)
    mixtures = list(map(parts_of, cases, laws, halves))
    flags = list(map(_flags, laws, halves, fits))
    # 3. What is known of γ from elsewhere weighs each part.
    for j, case in enumerate(cases):
        if prior := case.sample.prior:
            mixtures[j], own_weight, unlike = posterior.informed(mixtures[j], prior)
            fits[j] = fits[j]._replace(group_gamma=prior.gamma, credibility_weight=own_weight)
            flags[j] += ("unlike_its_group",) if unlike else ()
    # 4. The quantiles of γ give the interval.
    found = mixture.confidences(mixtures, batch.probabilities, batch.options.gamma0)
    for j, (place, case) in enumerate(zip(places, cases, strict=True)):
        tail = partial(mixture.tail, mixtures[j], case.sample, case.k)
        solutions[place] = Solution(found[j], "analytic", fits[j], flags[j], tail=tail)
    return solutions


def _halves(cases: list[Case], prior_power: float) -> list[JointLaw | None]:
    excesses = [Above.of(case.sample, case.k // 2) for case in cases]
    enough = [one for one in excesses if one.uncapped_count >= thresholds.MIN_K]
    laws = iter(joint_laws(enough, prior_power))
    return [next(laws) if one.uncapped_count >= thresholds.MIN_K else None for one in excesses]


def _fits(series: list[Above]) -> list[Fits]:
    excesses = FreeExcesses(series)
    fit = fit_gpd(excesses)
    columns = series, fit.gamma.tolist(), fit.scale.tolist(), fit_p_values(excesses, fit)
    return [
        Fits(gpd_threshold=one.threshold, gpd_gamma=gamma, gpd_scale=scale, gpd_p=p)
        for one, gamma, scale, p in zip(*columns, strict=True)
    ]


def _flags(law: JointLaw, half: JointLaw | None, fit: Fits) -> tuple[Flag, ...]:
    flags: tuple[Flag, ...] = ()
    if fit.gpd_p is not None and fit.gpd_p < _POOR_FIT_P:
        flags += ("poor_fit",)
    if half and half.above.uncapped_count < law.above.uncapped_count:
        here, there = (one.gamma.item(one.cdf.searchsorted(0.5)) for one in (law, half))
        # γ's standard error is (1 + γ)/√d, and nested fits differ by the gap in their variances.
        gap = 1 / half.above.uncapped_count - 1 / law.above.uncapped_count
        if abs(there - here) > _DRIFT_SCORE * (1 + max(abs(here), there)) * math.sqrt(gap):
            flags += ("unstable",)
    return flags


RECORD = MethodRecord(
    name="gpd",
    label="GPD with a free scale",
    solve=solve,
    engines=("analytic",),
    k_rule=thresholds.FREE_SCALE_RULE,
    corrects_bias=True,
    assumes_heavy_tail=False,
    seconds=2.5e-4,
    drifts=lambda _case: False,
)
