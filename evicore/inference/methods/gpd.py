"""`gpd`: the GPD with a free scale, for any real γ.

The paper's models tie the scale to the threshold, σ = γu, and so to the origin of the amounts.
Real claims seldom oblige, and then Hill is biased at any usable k. This model has no such tie.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.engines import confidence
from evicore.inference.engines.confidence import Confidence
from evicore.inference.methods.record import MethodRecord, Solutions
from evicore.tail import draws, thresholds
from evicore.tail.gpd.draws import GpdDraws
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.fit import fit_gpd, fit_p_values
from evicore.tail.gpd.joint import MIN_UNCAPPED, JointLaws, joint_laws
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


def excesses_of(cases: Sequence[Case]) -> tuple[FreeExcesses, Bools]:
    """Those of the cases that have enough uncapped claims for a GPD, and which they are."""
    excesses = FreeExcesses.of([case.sample for case in cases], [case.k for case in cases])
    enough = excesses.counts >= MIN_UNCAPPED
    return excesses.only(enough), enough


def solve_where_enough(
    solve: Callable[[Batch, Sequence[Case], FreeExcesses], Solutions], batch: Batch
) -> Solutions:
    """`solve`, for the cases that have enough claims, with the likeliest GPD of each beside it."""
    excesses, enough = excesses_of(batch.cases)
    cases, found = list(compress(batch.cases, enough.tolist())), Confidence.unknown(batch)
    if not cases:
        return Solutions(found, failure=_TOO_FEW)
    own, rows = solve(batch, cases, excesses), enough.cumsum() - 1
    found.put(enough, own.confidence)
    fits = {**own.fits, **(_fits(excesses) if batch.with_fits else {})}
    flags: dict[Flag, Bools] = {"poor_fit": fits["gpd_p"] < _POOR_FIT_P} if batch.with_fits else {}
    return Solutions(
        found,
        None,
        {name: np.where(enough, values[rows], np.nan) for name, values in fits.items()},
        {name: enough & raised[rows] for name, raised in {**flags, **own.flags}.items()},
        _TOO_FEW,
        [own.tails[row] for row in rows.tolist()],
    )


def _solve(batch: Batch, cases: Sequence[Case], excesses: FreeExcesses) -> Solutions:
    # The joint distribution of γ and σ at k, and at k/2 to see whether it holds there.
    free = free_fits(cases, excesses, prior_power=0)
    tables = free.laws.tables[free.whole][:, None]
    found = confidence.from_fits(tables, np.ones(1), batch.probabilities, batch.options.gamma0)
    tails = [partial(_tail, free.laws, i, case.sample) for i, case in enumerate(cases)]
    return Solutions(found, flags={"unstable": drifts(free)}, tails=tails)


def _tail(laws: JointLaws, row: int, sample: Sample, gammas: Floats) -> GpdDraws:
    threshold, size = laws.thresholds.item(row), len(gammas) - 1
    gamma, scale = laws.draws(row, draws.even_scores(size), draws.lattice(size)[4, 1:])
    # The lattice only comes close to γ's distribution. Prices must rest on the one that is shown.
    order = gamma.argsort()
    gamma[order] = gammas[1:]
    scale = np.append(scale[order[size // 2]], scale) / threshold
    exceeding = draws.exceeding(sample, laws.sizes.item(row), size)
    return GpdDraws(threshold, exceeding, np.append(gammas[0], gamma), scale)


def free_fits(cases: Sequence[Case], excesses: FreeExcesses, prior_power: float) -> FreeFits:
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


def drifts(free: FreeFits) -> Bools:
    laws, whole, half = free
    counts, gamma = laws.counts, laws.likeliest
    here, there = gamma[whole], gamma[half]
    # γ's standard error is (1 + γ)/√d, and nested fits differ by the gap in their variances.
    gap = np.maximum(1 / counts[half] - 1 / counts[whole], 0)
    allowed = _DRIFT_SCORE * (1 + np.maximum(np.abs(here), there)) * np.sqrt(gap)
    moved: Bools = (gap > 0) & (np.abs(there - here) > allowed)
    return moved


RECORD = MethodRecord(
    name="gpd",
    label="GPD with a free scale",
    solve=partial(solve_where_enough, _solve),
    engines=("analytic",),
    k_rule=thresholds.FREE_SCALE_RULE,
    corrects_bias=True,
    assumes_heavy_tail=False,
    seconds=1.5e-4,
    drifts=None,
)
