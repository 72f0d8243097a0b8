"""Risk measures of one claim, and their yearly forms."""

import math
from typing import Literal, NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk.model import mean_of
from evicore.risk.severity import Severity
from evicore.tail.draws import Statistic
from evicore.tail.sample import Floats

# `empirical` only where the fitted tail plays no part.
Basis = Literal["tail_model", "empirical"]

# An unlimited mean rests on remote draws if this share of them gives over that share of it.
_REMOTE_DRAWS, _REMOTE_SHARE = 0.05, 0.5
_MOST_STEPS, _SETTLED = 60, 1e-7


class Measure(NamedTuple):
    estimate: float
    lower: float
    upper: float
    basis: Basis
    # Of the draws. It may be infinite where the estimate is not.
    mean: float
    statistic: Statistic

    def quoting(self, estimate: float, statistic: Statistic) -> "Measure":
        """With the interval stretched to hold this estimate."""
        mean = estimate if statistic == "predictive" else self.mean
        lower, upper = min(self.lower, estimate), max(self.upper, estimate)
        return Measure(estimate, lower, upper, self.basis, mean, statistic)


def quantile(severity: Severity, probability: float) -> Measure:
    """The amount that one claim stays below with this probability."""
    return _amount(severity, np.array([1 - probability]), poisson=False)


def return_level(severity: Severity, period: float, years: Floats) -> Measure:
    """The amount exceeded once in `period` years on average."""
    tail = 1 / (period * severity.model.claim_rate(years))
    if tail[0] >= 1:
        raise AnalysisError(
            f"fewer than one claim is expected in {period:g} years: use a longer return period",
            "period_too_short",
        )
    found = _amount(severity, tail, poisson=True)
    if not np.ptp(years):
        return found
    if found.basis == "empirical":
        # Order statistics allow for a Poisson count. Years that vary, or a trend, can go further.
        _, fewest, most = severity.model.summarise(tail)
        lower, upper = (severity.empirical.amount_at(min(p, 1)) for p in (most, fewest))
        upper = min(max(upper, found.upper), severity.max_loss or math.inf)
        return found._replace(lower=min(lower, found.lower), upper=upper)
    if found.statistic == "predictive":
        return found
    return _centred(severity, found, severity.amount(severity.log_excess(tail * years[0] / years)))


def expected_shortfall(severity: Severity, probability: float, level: Measure) -> Measure:
    """The mean of the claims beyond the quantile `level`: it, plus the layer above it, scaled."""
    tail = 1 - probability

    def above(amount: float) -> Floats:
        return amount + severity.layer(amount, math.inf) / tail

    if level.basis == "empirical":
        return infinite_from_one(severity, _expected(severity, above(level.estimate), "tail_model"))
    start = severity.log_excess(tail)
    values = severity.amount(start) + severity.area(start, math.inf) / tail
    found = _of_draws(severity, values, "tail_model")
    if severity.model.predictive:
        quoted = _expected(severity, above(level.estimate), "tail_model")
        # With a level that is far above most draws' own, only the median of theirs is of use.
        middle = max(found.estimate, level.estimate)
        is_mean = quoted.statistic == "predictive" and quoted.estimate <= found.upper
        found = found.quoting(*((quoted.estimate, "predictive") if is_mean else (middle, "median")))
    return infinite_from_one(severity, found)


def layer(severity: Severity, attachment: float, width: float, years: Floats | None) -> Measure:
    """The expected loss to `width` in excess of `attachment`: a claim's, or a year's."""
    values = severity.layer(attachment, width)
    if years is not None:
        values = values * severity.model.claim_rate(years)
    found = _expected(severity, values, layer_basis(severity, attachment, width), width)
    if years is not None and found.statistic != "predictive" and np.ptp(years):
        found = _centred(severity, found, values * years / years[0])
    return infinite_from_one(severity, found) if math.isinf(width) else found


def layer_basis(severity: Severity, attachment: float, width: float) -> Basis:
    return "empirical" if attachment + width <= severity.threshold else "tail_model"


def infinite_from_one(severity: Severity, found: Measure) -> Measure:
    """A mean over an endless tail is infinite wherever γ's estimate or endpoint reaches 1."""
    if severity.bounded or max(severity.model.gamma_summary) < 1:
        return found
    estimate, lower, upper = (
        math.inf if gamma >= 1 else value
        for value, gamma in zip(found[:3], severity.model.gamma_summary, strict=True)
    )
    return found._replace(estimate=estimate, lower=lower, upper=upper, mean=math.inf)


def has_mean(severity: Severity, values: Floats, width: float) -> bool:
    """Whether to quote the mean of these draws of a layer's expected loss."""
    if not severity.model.predictive:
        return False
    ordered = np.sort(values[1:])
    total = ordered.sum()
    if math.isfinite(width) or severity.bounded:
        # A finite layer's mean exists and adds up, so it stands as long as the interval holds it.
        # A level below 95% does not change that.
        upper = ordered[max(severity.model.ends[1], int(0.975 * len(ordered)))]
        return bool(total <= len(ordered) * upper * (1 + 1e-9))
    remote = ordered[-int(_REMOTE_DRAWS * len(ordered)) :].sum()
    return bool(severity.model.gamma_summary[2] < 1 and remote <= _REMOTE_SHARE * total < math.inf)


def _expected(severity: Severity, values: Floats, basis: Basis, width: float = math.inf) -> Measure:
    found = _of_draws(severity, values, basis)
    return found.quoting(found.mean, "predictive") if has_mean(severity, values, width) else found


def _of_draws(severity: Severity, values: Floats, basis: Basis) -> Measure:
    return summarised(severity, severity.model.summarise(values), basis, mean_of(values))


def summarised(
    severity: Severity, summary: tuple[float, float, float], basis: Basis, mean: float
) -> Measure:
    """From `TailModel.summarise`, which gives the central value or the median."""
    central = severity.model.tail.statistic == "central"
    return Measure(*summary, basis, mean, "central" if central else "median")


def _centred(severity: Severity, found: Measure, values: Floats) -> Measure:
    """An estimate is at the central number of years, so that their variation widens it alone."""
    return found.quoting(severity.model.summarise(values)[0], found.statistic)


def _amount(severity: Severity, tail: Floats, *, poisson: bool) -> Measure:
    model = severity.model

    def from_data() -> tuple[float, float, float]:
        estimate, lower, upper = severity.empirical.quantile(tail[0], model.level, poisson=poisson)
        return estimate, lower, min(upper, severity.max_loss or math.inf)

    if tail[0] > severity.exceeding:
        ends = from_data()
        return Measure(*ends, "empirical", ends[0], model.tail.statistic)
    logs = severity.log_excess(tail if poisson else tail.item(0))
    found = _of_draws(severity, severity.amount(logs), "tail_model")
    if model.predictive:
        found = found.quoting(_predictive_amount(severity, tail, np.sort(logs[1:])), "predictive")
    if found.lower <= model.threshold:
        return found._replace(lower=min(found.lower, from_data()[1]))
    return found


def _predictive_amount(severity: Severity, tail: Floats, logs: Floats) -> float:
    """The amount that is exceeded as often as `tail` says, in the mean over the draws.

    It lies among the draws' own `logs`. Each step is a secant's, or halves the range that is left.
    """
    low, high = logs.item(0), logs.item(-1)
    at, before = logs.item(len(logs) * 2 // 3), None
    for _ in range(_MOST_STEPS):
        chances = severity.survival(severity.threshold * math.exp(min(at, 700))) / tail
        excess = math.log(mean_of(chances) + 1e-300)
        low, high = (at, high) if excess > 0 else (low, at)
        slope = (at - before[0]) / (before[1] - excess) if before and before[1] != excess else 0
        before, at = (at, excess), at + excess * (slope or severity.model.tail.gamma.item(0))
        if abs(excess) < _SETTLED**0.5 and slope and low <= at <= high:
            break
        if not low < at < high:
            at = (low + high) / 2
        if high - low < _SETTLED:  # the survival jumps here, at a policy limit
            near = logs[np.abs(logs - at) <= _SETTLED]
            at = near.item(-1) if len(near) else at
            break
    return severity.amount(np.array([at])).item()
