"""Doubts about an interval, raised as flags."""

import math

import numpy as np

from evicore.inference.options import Method, Options
from evicore.tail import rgpd, thresholds
from evicore.tail.sample import Sample

FLAGS: dict[str, str] = {
    "heavy_tail_unconfirmed": (
        "The data do not show that the tail is heavy (γ > 0), which the method assumes. If it is "
        "light or capped, γ and the risk measures are overstated. Small series often get this flag."
    ),
    "cap_suspected": (
        "The largest amounts pile up on one value, as claims capped at a policy limit do. If they "
        "are capped, γ is understated: declare the limit or censored column."
    ),
    "censored": (
        "Some of the largest claims are capped. The method asked for cannot handle that, so the "
        "censoring-aware one was used."
    ),
    "heavily_censored": (
        "Over half of the exceedances are capped, so γ rests on the amounts just above the "
        "threshold and says little about claims far beyond the limits."
    ),
    "ties": (
        "The threshold equals another amount, or over a tenth of the exceedances repeat a value, "
        "as when amounts are heaped on round numbers."
    ),
    "coarse_amounts": (
        "At this fixed k the amounts are so heavily tied that the interval may be biased. The "
        "automatic choice would have refused it."
    ),
    "unstable": (
        "The estimate changes with the threshold by more than chance explains. Look at the Hill "
        "plot before relying on it."
    ),
    "few_exceedances": "Fewer than 10 uncensored claims are above the threshold.",
    "low_threshold": (
        "The threshold is far lower than the automatic one. Unless the tail is very close to "
        "Pareto, bias can exceed the width of the interval."
    ),
    "rgpd_clipped": (
        "The RGPD's δ reached its lower bound and was held there: claims just above the "
        "threshold are sparser than the model allows."
    ),
    "rho_clipped": "The estimate of ρ was outside −4 to −0.5, or undefined, and was replaced.",
    "undercovers": (
        "This method or this c1 is known to give intervals that are too narrow. Use it for "
        "comparison only."
    ),
}

# One-sided 1% for γ ≤ 0: at k = n/10 the moment estimator is biased upwards on light tails.
_HEAVY_SCORE = 2.33
_DRIFT_SCORE = 3.0
_WEAK_NOISE_C1 = 5.0


def series_flags(sample: Sample) -> list[str]:
    """The flags that hold at every k."""
    flags = [] if _is_heavy(sample) else ["heavy_tail_unconfirmed"]
    if _piles_up(sample):
        flags.append("cap_suspected")
    return flags


def threshold_flags(sample: Sample, k: int) -> list[str]:
    """The flags that follow from the data at this k, whatever the method."""
    flags = []
    top = sample.amounts[: k + 2]
    equal = top[1:] == top[:-1]
    if sample.censored is not None:
        equal &= ~sample.censored[: len(equal)]
    if repeats := np.count_nonzero(equal):
        if repeats > k / 10 or equal[k - 1 :].any():
            flags.append("ties")
        if thresholds.tie_problem(sample, k):
            flags.append("coarse_amounts")
    if censored := sample.n_censored(k):
        flags += ["censored", "heavily_censored"] if censored > k / 2 else ["censored"]
    if k - censored < thresholds.MIN_K:
        flags.append("few_exceedances")
    return flags


def method_flags(
    sample: Sample, k: int, options: Options, *, censored: bool, clipped: bool, rho_clipped: bool
) -> list[str]:
    """The flags that follow from the method, its settings and its fit."""
    flags = ["rgpd_clipped"] if clipped else []
    if rho_clipped and not censored:
        flags.append("rho_clipped")
    method = "censored" if censored else options.method
    trusted = thresholds.paper_k(thresholds.counted(sample), 6)
    if method == "refit":
        trusted = max(trusted, 2 * thresholds.refit_k(sample))
    if k > min(trusted, sample.positive // 2):
        flags.append("low_threshold")
    perturbs = method in ("ptb", "rptb", "refit")
    if method == "rptb_sum" or (perturbs and options.c1 > _WEAK_NOISE_C1):
        flags.append("undercovers")
    return flags


def drifts(sample: Sample, k: int, method: Method, rho: float) -> bool:
    """Whether the estimate at k/2 or 2k is too far from that at k.

    Under a Pareto tail the log-ratio of two Hill estimates has variance |1/k − 1/k′|. `refit`
    expects Hill to drift, so its own estimate is compared, with k/2 only and a larger variance.
    """
    far = min(2 * k, sample.usable - 1, max(k, sample.positive // 2))
    logs = np.log(np.ascontiguousarray(sample.amounts[: far + 1]))
    sums = logs.cumsum()
    refits = method == "refit" and not sample.n_censored(k)

    def estimate(at: int) -> tuple[float, int]:
        count = at - sample.n_censored(at)
        hill = (sums.item(at - 1) - at * logs.item(at)) / count if count else 0.0
        if refits and hill > 0:
            mean_power = np.exp(rho / hill * (logs[:at] - logs[at])).mean()
            return float(rgpd.linear_fit(np.array(hill), mean_power, rho).gamma), count
        return hill, count

    here, count = estimate(k)
    allowed = _DRIFT_SCORE * ((rho - 1) / rho if refits else 1)
    for at in (k // 2,) if refits else (k // 2, far):
        if at < 5:
            continue
        there, other = estimate(min(thresholds.centre_on_ties(sample, at), far))
        if min(here, there) <= 0 or other < 5 or other == count:
            continue
        if abs(math.log(there / here)) > allowed * math.sqrt(abs(1 / count - 1 / other)):
            return True
    return False


def _is_heavy(sample: Sample) -> bool:
    """Test γ ≤ 0 with the moment estimator (Dekkers, Einmahl and de Haan 1989)."""
    k = min(max(sample.positive // 10, 30), sample.positive // 2, sample.usable - 1)
    if k < 5:
        return False
    k = max(thresholds.centre_on_ties(sample, k), 5)
    logs = np.log(np.ascontiguousarray(sample.amounts[: k + 1]))
    logs -= logs[k]
    first, second = float(logs.sum()) / k, float(logs.dot(logs)) / k
    if first * first >= second:
        return False
    return (first + 1 - 0.5 / (1 - first * first / second)) * math.sqrt(k) > _HEAVY_SCORE


def _piles_up(sample: Sample) -> bool:
    """Three amounts equal the maximum, or the largest pile near the top is high and stands alone.

    Rounding makes piles too, but side by side, and they grow towards smaller amounts.
    """
    top = sample.amounts[: min(max(40, thresholds.paper_k(sample.n, 3)), sample.positive)]
    if len(top) < 5:
        return False
    if sample.censored is not None:
        # Limits were declared, yet they miss this pile: they may be gross of a deductible.
        return bool(top[0] == top[2] and not sample.censored[0])
    if top[0] == top[2]:
        return True
    if not np.count_nonzero(top[:-4] == top[4:]):
        return False
    _, first, counts = np.unique(
        -sample.amounts[: min(sample.positive, 3 * len(top) // 2)],
        return_index=True,
        return_counts=True,
    )
    pile = np.flatnonzero(counts == counts.max())[-1]
    return bool(first[pile] < len(top) / 3 and counts[pile + 1 : pile + 3].sum() < counts[pile] / 2)
