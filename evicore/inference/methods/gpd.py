"""`gpd`: the GPD with a free scale, for any real γ.

The paper's models tie the scale to the threshold, σ = γu, and so to the origin of the amounts.
Real claims seldom oblige, and then Hill is biased at any usable k. This model has no such tie.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.engines import mixture, posterior
from evicore.inference.engines.mixture import Mixtures
from evicore.inference.methods.record import Fits, MethodRecord, Solution
from evicore.tail import thresholds
from evicore.tail.gpd.draws import GpdDraws
from evicore.tail.gpd.excesses import Above, FreeExcesses
from evicore.tail.gpd.fit import fit_gpd
from evicore.tail.gpd.goodness import fit_p_values
from evicore.tail.gpd.joint import MIN_UNCAPPED, JointLaws, joint_laws
from evicore.tail.sample import Bools, Floats, Ints

_POOR_FIT_P = 0.01
_DRIFT_SCORE = 3.0
_NO_RGPD = (None,) * Fits._fields.index("gpd_threshold")
_TOO_FEW = (
    f"the GPD needs {MIN_UNCAPPED} uncapped claims above the threshold, and not tied with it: "
    "use a larger k"
)


class FreeFits(NamedTuple):
    """The GPD of each case, at its k and at half of it, as rows of `laws`."""

    laws: JointLaws
    whole: Ints
    # The same as `whole` where half has too few claims.
    half: Ints


MixturesOf = Callable[[Sequence[Case], FreeFits], Mixtures]


def _alone(_cases: Sequence[Case], free: FreeFits) -> Mixtures:
    laws, whole, _ = free
    return Mixtures(laws.tables[whole][:, None], np.ones(1), lambda i: [laws.law(whole[i])])


def solve(batch: Batch, mixtures_of: MixturesOf = _alone, prior_power: float = 0) -> list[Solution]:
    tails = [Above.of(case.sample, case.k) for case in batch.cases]
    solutions = [Solution(None, "analytic", failure=_TOO_FEW)] * len(tails)
    places = [i for i, above in enumerate(tails) if above.uncapped_count >= MIN_UNCAPPED]
    if not places:
        return solutions
    cases, tails = [batch.cases[i] for i in places], [tails[i] for i in places]
    # 1. The likeliest γ and σ, and how well they fit.
    fits = _fits(tails) if batch.with_fits else [Fits()] * len(cases)
    # 2. Their joint distribution at k, and at k/2 to see whether it holds there.
    free = _free_fits(cases, tails, prior_power)
    mixtures = mixtures_of(cases, free)
    flags = list(map(_flags, fits, _drifts(free).tolist()))
    # 3. What is known of γ from elsewhere weighs each part.
    informed = {}
    for j, case in enumerate(cases):
        if prior := case.sample.prior:
            informed[j], own_weight, unlike = posterior.informed(mixtures.parts(j), prior)
            mixtures.tables[j] = [part.model.table for part in informed[j]]
            fits[j] = fits[j]._replace(group_gamma=prior.gamma, credibility_weight=own_weight)
            flags[j] += ("unlike_its_group",) if unlike else ()
    # 4. The quantiles of γ give the interval.
    found = mixture.confidences(mixtures, batch.probabilities, batch.options.gamma0)

    def tail(j: int, gammas: Floats) -> GpdDraws:
        parts = informed.get(j) or mixtures.parts(j)
        return mixture.tail(parts, cases[j].sample, cases[j].k, gammas)

    for j, place in enumerate(places):
        solutions[place] = Solution(found[j], "analytic", fits[j], flags[j], None, partial(tail, j))
    return solutions


def _free_fits(cases: Sequence[Case], tails: list[Above], prior_power: float) -> FreeFits:
    """Half of one candidate's k is often another's, and is then fitted once."""
    tails, halves = list(tails), []
    rows = {(id(case.sample), case.k): row for row, case in enumerate(cases)}
    for whole, (sample, k, _, _) in enumerate(cases):
        half = rows.get((id(sample), k // 2), len(tails))
        if half == len(tails) and k // 2 >= thresholds.MIN_K:
            tails.append(Above.of(sample, k // 2))
            if tails[-1].uncapped_count < thresholds.MIN_K:
                tails.pop()
        enough = half < len(tails) and tails[half].uncapped_count >= thresholds.MIN_K
        halves.append(half if enough else whole)
    return FreeFits(joint_laws(tails, prior_power), np.arange(len(cases)), np.array(halves))


def _fits(series: list[Above]) -> list[Fits]:
    excesses = FreeExcesses(series)
    fit = fit_gpd(excesses)
    starts = [one.threshold for one in series]
    columns = starts, fit.gamma.tolist(), fit.scale.tolist(), fit_p_values(excesses, fit)
    return [Fits._make((*_NO_RGPD, *row, None, None)) for row in zip(*columns, strict=True)]


def _drifts(free: FreeFits) -> Bools:
    laws, whole, half = free
    counts, gamma = np.array([one.uncapped_count for one in laws.above]), laws.likeliest
    here, there = gamma[whole], gamma[half]
    # γ's standard error is (1 + γ)/√d, and nested fits differ by the gap in their variances.
    gap = np.maximum(1 / counts[half] - 1 / counts[whole], 0)
    allowed = _DRIFT_SCORE * (1 + np.maximum(np.abs(here), there)) * np.sqrt(gap)
    drifts: Bools = (gap > 0) & (np.abs(there - here) > allowed)
    return drifts


def _flags(fit: Fits, drifts: bool) -> tuple[Flag, ...]:
    poor = fit.gpd_p is not None and fit.gpd_p < _POOR_FIT_P
    return (*(("poor_fit",) if poor else ()), *(("unstable",) if drifts else ()))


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
