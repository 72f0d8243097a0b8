"""Risk measures of one claim, and their yearly forms. A list has an element for each series."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from evicore.risk.model import Drawn, drawn, stacked
from evicore.risk.severity import Severities, Severity
from evicore.tail.draws import Statistic
from evicore.tail.sample import Floats

# `empirical` only where the fitted tail plays no part.
Basis = Literal["tail_model", "empirical"]

# An unlimited mean rests on remote draws if this share of them gives over that share of it, or if
# γ's interval reaches the third: many draws end there, and their means soar as 1/(1 - γ).
_REMOTE_DRAWS, _REMOTE_SHARE, _NEAR_ONE = 0.05, 0.5, 0.93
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


def quantile(severities: Severities, probability: float) -> list[Measure]:
    """The amount that one claim stays below with this probability."""
    return _amounts(severities, 1 - probability, poisson=False)


def return_level(severities: Severities, period: float, years: Sequence[Floats]) -> list[Measure]:
    """The amount exceeded once in `period` years on average."""
    claims = stacked([severity.model.claims for severity in severities.each])
    tails = stacked(years) / (period * claims)
    found = _amounts(severities, tails, poisson=True)
    return list(map(_as_years_vary, severities.each, found, np.atleast_2d(tails), years))


def _as_years_vary(severity: Severity, found: Measure, tail: Floats, years: Floats) -> Measure:
    if (found.basis, found.statistic) == ("tail_model", "predictive") or not np.ptp(years):
        return found
    if found.basis == "tail_model":
        central = severity.log_excess(tail * years[0] / years)
        return _centred(severity, found, severity.amount(central))
    # Order statistics allow for a Poisson count. Years that vary, or a trend, can go further.
    _, fewest, most = severity.model.summarise(tail)
    lower, upper = (severity.empirical.amount_at(min(p, 1)) for p in (most, fewest))
    upper = min(max(upper, found.upper), severity.max_loss or math.inf)
    return found._replace(lower=min(lower, found.lower), upper=upper)


def expected_shortfall(severity: Severity, probability: float, level: Measure) -> Measure:
    """The mean of the claims beyond the quantile `level`: it, plus the layer above it, scaled."""
    tail = 1 - probability

    def above_level() -> Measure:
        [values] = drawn(level.estimate + severity.layer(level.estimate, math.inf) / tail)
        return _expected(severity, values, "tail_model")

    if level.basis == "empirical":
        return infinite_from_one(severity, above_level())
    start = severity.log_excess(tail)
    [values] = drawn(severity.amount(start) + severity.area(start, math.inf) / tail)
    found = _of_draws(severity, values, "tail_model")
    if severity.model.predictive:
        quoted = above_level()
        # With a level that is far above most draws' own, only the median of theirs is of use.
        middle = max(found.estimate, level.estimate)
        is_mean = quoted.statistic == "predictive" and quoted.estimate <= found.upper
        found = found.quoting(*((quoted.estimate, "predictive") if is_mean else (middle, "median")))
    return infinite_from_one(severity, found)


def layer(
    severities: Severities, attachment: float, width: float, years: Sequence[Floats] = ()
) -> list[Measure]:
    """The expected loss to `width` in excess of `attachment`: a claim's, or a year's."""
    losses = np.array([severity.layer(attachment, width) for severity in severities.each])
    if years:
        losses *= np.array([severity.model.claims for severity in severities.each]) / years
    each = []
    for row, (severity, values) in enumerate(zip(severities.each, drawn(losses), strict=True)):
        found = _expected(severity, values, layer_basis(severity, attachment, width), width)
        if years and found.statistic != "predictive" and np.ptp(years[row]):
            found = _centred(severity, found, losses[row] * years[row] / years[row][0])
        each.append(infinite_from_one(severity, found) if math.isinf(width) else found)
    return each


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


def has_mean(severity: Severity, values: Drawn, width: float) -> bool:
    """Whether to quote the mean of these draws of a layer's expected loss."""
    if not severity.model.predictive:
        return False
    _, ordered, mean = values
    if math.isfinite(width) or severity.bounded:
        # A finite layer's mean exists and adds up, so it stands as long as the interval holds it.
        # A level below 95% does not change that.
        upper = max(severity.model.summarise(values)[2], ordered.item(int(0.975 * len(ordered))))
        return mean <= upper * (1 + 1e-9)
    remote = ordered[-int(_REMOTE_DRAWS * len(ordered)) :].sum() / len(ordered)
    is_light = severity.model.gamma_summary[2] < _NEAR_ONE
    return bool(is_light and remote <= _REMOTE_SHARE * mean < math.inf)


def _expected(severity: Severity, values: Drawn, basis: Basis, width: float = math.inf) -> Measure:
    found = _of_draws(severity, values, basis)
    return found.quoting(found.mean, "predictive") if has_mean(severity, values, width) else found


def _of_draws(severity: Severity, values: Drawn, basis: Basis) -> Measure:
    return summarised(severity, severity.model.summarise(values), basis, values.mean)


def summarised(
    severity: Severity, summary: tuple[float, float, float], basis: Basis, mean: float
) -> Measure:
    """From `TailModel.summarise`, which gives the central value or the median."""
    central = severity.model.tail.statistic == "central"
    return Measure(*summary, basis, mean, "central" if central else "median")


def _centred(severity: Severity, found: Measure, values: Floats) -> Measure:
    """An estimate is at the central number of years, so that their variation widens it alone."""
    return found.quoting(severity.model.summarise(values)[0], found.statistic)


def _amounts(severities: Severities, tail: Floats | float, *, poisson: bool) -> list[Measure]:
    logs = severities.tail.log_excess(tail)
    is_predictive = severities.tail.draws.statistic == "predictive"
    quoted = _predictive_amounts(severities, tail, logs) if is_predictive else None
    central = np.broadcast_to(tail, logs.shape)[..., 0].ravel().tolist()
    each = []
    for row, values in enumerate(drawn(severities.tail.amount(logs))):
        severity = severities.each[row]
        found = _of_draws(severity, values, "tail_model")
        is_in_body = central[row] > severity.exceeding
        found = found.quoting(quoted[row], "predictive") if quoted else found
        if is_in_body or found.lower <= severity.threshold:
            chance, level = min(central[row], 1), severity.model.level
            estimate, lower, upper = severity.empirical.quantile(chance, level, poisson=poisson)
            found = found._replace(lower=min(found.lower, lower))
        if is_in_body:
            upper = min(upper, severity.max_loss or math.inf)
            found = Measure(estimate, lower, upper, "empirical", estimate, found.statistic)
        each.append(found)
    return each


def _predictive_amounts(severities: Severities, tail: Floats | float, logs: Floats) -> list[float]:
    """The amounts that are exceeded as often as `tail` says, in the mean over the draws."""
    slopes = (severity.model.tail.gamma.item(0) for severity in severities.each)
    searches = list(map(_Search, drawn(logs), slopes))
    for _ in range(_MOST_STEPS):
        at = np.exp(np.minimum(stacked([search.at for search in searches]), 700))
        chances = severities.tail.survival(severities.tail.threshold * at) / tail
        if all(list(map(_Search.step, searches, severities.estimates(chances)))):
            break
    amounts = severities.tail.amount(np.array([[search.at] for search in searches]))
    return amounts.ravel().tolist()


class _Search:
    """Among the draws' own log amounts. Each step is a secant's, or halves the range left."""

    def __init__(self, logs: Drawn, slope: float) -> None:
        self._logs, self._first_slope, self._is_done = logs.ordered, slope, False
        self._low, self._high = self._logs.item(0), self._logs.item(-1)
        self.at = self._logs.item(len(self._logs) * 2 // 3)
        self._before: tuple[float, float] | None = None

    def step(self, too_often: float) -> bool:
        """Given how many times too often the amount `at` is exceeded. Says whether it is found."""
        if self._is_done:
            return True
        at, before, excess = self.at, self._before, math.log(too_often + 1e-300)
        low, high = self._low, self._high = (at, self._high) if excess > 0 else (self._low, at)
        slope = (at - before[0]) / (before[1] - excess) if before and before[1] != excess else 0
        self._before, at = (at, excess), at + excess * (slope or self._first_slope)
        self._is_done = bool(abs(excess) < _SETTLED**0.5 and slope and low <= at <= high)
        self.at = at if self._is_done or low < at < high else (low + high) / 2
        if not self._is_done and high - low < _SETTLED:  # the survival jumps, at a policy limit
            near = self._logs[np.abs(self._logs - self.at) <= _SETTLED]
            self.at, self._is_done = near.item(-1) if len(near) else self.at, True
        return self._is_done
