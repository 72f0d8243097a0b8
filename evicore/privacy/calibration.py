"""The three sources of a release's threshold, γ and size."""

import math
from dataclasses import replace

import numpy as np

from evicore.errors import AnalysisError
from evicore.privacy import budget, estimation, noise
from evicore.privacy.estimation import LOG_UNIT, RESIDUAL_UNIT, Measured
from evicore.privacy.queries import Claims, Query
from evicore.privacy.results import FittedTail, Model, Refusal
from evicore.tail.sample import from_sorted
from evicore.tail.thresholds import recommend

# The public ladder: cells of ratio √2 from 6e-14 to 3e20, each made of eight subcells. The half
# step keeps its rungs off round amounts, on which claims pile up.
_SUBCELLS = 8
_RUNGS = 2.0 ** ((np.arange(-44 * 16, 68 * 16 + 1) + 0.5) / 16)
_UP_TO_THE_COUNT = ("n", "threshold", "threshold_refinement", "count")


def calibrate_privately(claims: Claims, epsilon: float, model: Model, level: float) -> FittedTail:
    """Fit the tail through noise. Spends each part of the plan once, but for `sample`."""
    for_n = budget.epsilon_for_n(epsilon)
    noisy_n = max(0, round(_measure(claims.count_above(0), for_n).value))
    if noisy_n < budget.least_n(epsilon):
        raise Refusal(
            f"too few claims for a release at epsilon = {epsilon:g}: the noisy count of positive "
            f"claims is under {budget.least_n(epsilon)}. Pool series or raise epsilon",
            "too_few",
            {"n": for_n},
            noisy_n,
        )
    plan = budget.plan(noisy_n, epsilon, rgpd=model == "rgpd", censored=claims.censored is not None)
    split = plan.split
    threshold = choose_threshold(claims, plan)

    count = _measure(estimation.count_query(claims, threshold), split["count"])
    # A threshold far above the claims leaves none to count, and one far below clips them all.
    if count.value < plan.least_count:
        raise Refusal(
            "no tail was found: the noisy count of claims just above the noisy threshold is too "
            "low. The series is small for this epsilon, or its largest claims are tied or capped, "
            f"or its amounts lie outside {_RUNGS[0]:.0e} to {_RUNGS[-1]:.0e}",
            "no_tail",
            {step: part for step, part in split.items() if step in _UP_TO_THE_COUNT},
            noisy_n,
        )
    total = _measure(estimation.sum_query(claims, threshold), split["log_excess_sum"], LOG_UNIT)
    gamma = estimation.estimate_gamma(count, total)
    size = estimation.estimate_size(count, gamma)
    if "size" in split:
        size = round(max(_measure(claims.count_above(threshold), split["size"]).value, count.value))
    size = min(size, noisy_n)
    lower, upper = estimation.gamma_interval(count, total, size / noisy_n, level)
    tail = FittedTail(
        threshold=threshold,
        size=size,
        gamma=gamma,
        lower=lower,
        upper=upper,
        level=level,
        noisy_n=noisy_n,
        noisy_count=round(count.value),
        noisy_sum=total.value,
        epsilon_split=split,
    )
    if model == "gpd":
        return tail
    query = estimation.residual_query(claims, threshold, gamma)
    return _bent(tail, size, _measure(query, split["rgpd_delta"], RESIDUAL_UNIT))


def choose_threshold(claims: Claims, plan: budget.Plan) -> float:
    """A rung of the ladder with about the planned share of the positive claims above it."""
    scores = claims.rank_scores(_RUNGS[::_SUBCELLS], plan.share)
    first = _SUBCELLS * noise.noisy_best(scores, plan.split["threshold"])
    if "threshold_refinement" not in plan.split:
        return float(_RUNGS[first + _SUBCELLS // 2])
    scores = claims.rank_scores(_RUNGS[first : first + _SUBCELLS + 1], plan.share)
    return float(_RUNGS[first + noise.noisy_best(scores, plan.split["threshold_refinement"])])


def calibrate_on_holdout(
    holdout: Claims, share: float, epsilon: float, model: Model, level: float
) -> FittedTail:
    """Fit the tail to the holdout part, without noise. No protected claim is passed in."""
    censored = None if holdout.censored is None else holdout.censored[::-1]
    try:
        sample = from_sorted(holdout.amounts[::-1], censored)
        recommend(sample)
    except AnalysisError as error:
        raise Refusal(f"in the holdout part, {error}", error.status) from None
    # The rung under the k-th largest claim: the part is not protected, but nor is it quoted.
    claim = sample.amounts[budget.tail_size(sample.positive) - 1]
    threshold = float(_RUNGS[max(int(np.searchsorted(_RUNGS, claim)) - 1, 0)])
    k = int(holdout.count_above(threshold).answers[0])
    count = _exactly(estimation.count_query(holdout, threshold))
    if count.value < budget.LEAST_COUNT:
        raise Refusal(
            f"in the holdout part, fewer than {budget.LEAST_COUNT} uncensored claims lie just "
            "above the threshold. Pool series or raise the holdout share",
            "no_tail",
        )
    total = _exactly(estimation.sum_query(holdout, threshold), LOG_UNIT)
    lower, upper = estimation.gamma_interval(count, total, k / sample.positive, level)
    tail = FittedTail(
        threshold=threshold,
        size=math.ceil(k * (1 - share) / share),
        gamma=estimation.estimate_gamma(count, total),
        lower=lower,
        upper=upper,
        level=level,
        epsilon_split={"sample": epsilon},
    )
    if model == "gpd":
        return tail
    query = estimation.residual_query(holdout, threshold, tail.gamma)
    return _bent(tail, k, _exactly(query, RESIDUAL_UNIT))


def _measure(query: Query, epsilon: float, unit: float = 1) -> Measured:
    value = int(noise.noisy(query, epsilon)[0])
    return Measured(unit * value, unit * noise.noise_scale(query.sensitivity, epsilon))


def _exactly(query: Query, unit: float = 1) -> Measured:
    return Measured(unit * int(query.answers[0]))


def _bent(tail: FittedTail, k: int, residual: Measured) -> FittedTail:
    """The GPD's tail made an RGPD. Its interval is stretched, if need be, to hold the new γ."""
    gamma, delta, tau = estimation.fit_rgpd(tail.gamma, k, residual)
    assert tail.lower is not None and tail.upper is not None
    lower, upper = min(tail.lower, gamma), max(tail.upper, gamma)
    return replace(tail, gamma=gamma, lower=lower, upper=upper, rgpd_delta=delta, rgpd_tau=tau)
