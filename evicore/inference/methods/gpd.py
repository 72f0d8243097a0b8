"""`gpd`: the GPD with a free scale, for any real γ.

The paper's models tie the scale to the threshold, σ = γu, and so to the origin of the amounts.
Real claims seldom oblige, and then Hill is biased at any usable k. This model has no such tie.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.engines import mixture, posterior
from evicore.inference.engines.confidence import Confidence
from evicore.inference.engines.mixture import Mixtures
from evicore.inference.methods.record import MethodRecord, Solutions
from evicore.tail import thresholds
from evicore.tail.gpd.draws import GpdDraws
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.fit import fit_gpd
from evicore.tail.gpd.goodness import fit_p_values
from evicore.tail.gpd.joint import MIN_UNCAPPED, JointLaws, joint_laws
from evicore.tail.prior import GPD
from evicore.tail.sample import Bools, Floats, Ints, Sample

_POOR_FIT_P = 0.01
_DRIFT_SCORE = 3.0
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
    return Mixtures(laws.tables[whole][:, None], np.ones(1), [GPD], lambda i: [laws.law(whole[i])])


def excesses_of(cases: Sequence[Case]) -> tuple[FreeExcesses, Bools]:
    """Those of the cases that have enough uncapped claims for a GPD, and which they are."""
    excesses = FreeExcesses.of([case.sample for case in cases], [case.k for case in cases])
    enough = excesses.counts >= MIN_UNCAPPED
    return excesses.only(enough), enough


def solve(batch: Batch, mixtures_of: MixturesOf = _alone, prior_power: float = 0) -> Solutions:
    excesses, enough = excesses_of(batch.cases)
    cases, found = list(compress(batch.cases, enough.tolist())), Confidence.unknown(batch)
    if not cases:
        return Solutions(found, failure=_TOO_FEW)
    # 1. The likeliest γ and σ, and how well they fit.
    fits = _fits(excesses) if batch.with_fits else {}
    flags: dict[Flag, Bools] = {"poor_fit": fits["gpd_p"] < _POOR_FIT_P} if fits else {}
    # 2. Their joint distribution at k, and at k/2 to see whether it holds there.
    free = _free_fits(cases, excesses, prior_power)
    mixtures, flags["unstable"] = mixtures_of(cases, free), _drifts(free)
    # 3. What is known of γ from elsewhere weighs each part.
    priors = [case.sample.prior for case in cases]
    if any(priors):
        fits["group_gamma"] = np.array([prior.gamma if prior else np.nan for prior in priors])
        fits["credibility_weight"], flags["unlike_its_group"] = posterior.inform(
            mixtures.tables, mixtures.weights, mixtures.models, priors
        )
    # 4. The quantiles of γ give the interval.
    found.put(enough, mixture.confidences(mixtures, batch.probabilities, batch.options.gamma0))
    rows = enough.cumsum() - 1

    def tail(i: int, gammas: Floats) -> GpdDraws:
        j = rows.item(i)
        parts = mixtures.components(j)
        if priors[j]:
            parts = list(map(posterior.Posterior, parts, mixtures.tables[j, :, 0]))
        return mixture.tail(parts, mixtures.weights, cases[j].sample, cases[j].k, gammas)

    fits = {name: np.where(enough, values[rows], np.nan) for name, values in fits.items()}
    flags = {name: enough & raised[rows] for name, raised in flags.items()}
    return Solutions(found, None, fits, flags, _TOO_FEW, tail)


def _free_fits(cases: Sequence[Case], excesses: FreeExcesses, prior_power: float) -> FreeFits:
    """Half of one candidate's k is often another's, and is then fitted once."""
    rows = {(id(case.sample), case.k): row for row, case in enumerate(cases)}
    samples, ks, halves = list[Sample](), list[int](), []
    for row, (sample, k, _, _) in enumerate(cases):
        key = id(sample), k // 2
        if key not in rows and k // 2 >= thresholds.MIN_K:
            rows[key] = len(cases) + len(ks)
            samples.append(sample)
            ks.append(k // 2)
        halves.append(rows.get(key, row))
    parts, kept = [excesses], excesses.counts >= thresholds.MIN_K
    if ks:
        further = FreeExcesses.of(samples, ks)
        kept = np.append(kept, further.counts >= thresholds.MIN_K)
        if kept[len(cases) :].any():
            parts.append(further.only(kept[len(cases) :]))
    whole = np.arange(len(cases))
    half = np.where(kept[halves], halves, whole)
    kept[whole] = True
    return FreeFits(joint_laws(parts, prior_power), whole, kept.cumsum()[half] - 1)


def _fits(excesses: FreeExcesses) -> dict[str, Floats]:
    fit = fit_gpd(excesses)
    return {
        "gpd_threshold": excesses.thresholds,
        "gpd_gamma": fit.gamma,
        "gpd_scale": fit.scale,
        "gpd_p": fit_p_values(excesses, fit),
    }


def _drifts(free: FreeFits) -> Bools:
    laws, whole, half = free
    counts, gamma = laws.counts, laws.likeliest
    here, there = gamma[whole], gamma[half]
    # γ's standard error is (1 + γ)/√d, and nested fits differ by the gap in their variances.
    gap = np.maximum(1 / counts[half] - 1 / counts[whole], 0)
    allowed = _DRIFT_SCORE * (1 + np.maximum(np.abs(here), there)) * np.sqrt(gap)
    drifts: Bools = (gap > 0) & (np.abs(there - here) > allowed)
    return drifts


RECORD = MethodRecord(
    name="gpd",
    label="GPD with a free scale",
    solve=solve,
    engines=("analytic",),
    k_rule=thresholds.FREE_SCALE_RULE,
    corrects_bias=True,
    assumes_heavy_tail=False,
    seconds=2.5e-4,
    drifts=None,
)
