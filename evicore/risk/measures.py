"""Risk measures of one claim, and their yearly forms."""

import math
from typing import Literal, NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk.severity import Severity
from evicore.tail.sample import Floats

# `empirical` only where the fitted tail plays no part.
Basis = Literal["tail_model", "empirical"]


class Measure(NamedTuple):
    estimate: float
    lower: float
    upper: float
    basis: Basis
    # Of the draws. It may be infinite where the estimate is not.
    mean: float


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
    if found.basis == "tail_model":
        central = severity.amount(severity.log_excess(tail * years[0] / years))
        return _centred(found, severity.estimate(central))
    # Order statistics allow for a Poisson count. Years that vary, or a trend, can go further.
    _, fewest, most = severity.model.summarise(tail)
    lower, upper = (severity.empirical.amount_at(min(p, 1)) for p in (most, fewest))
    upper = min(max(upper, found.upper), severity.max_loss or math.inf)
    return found._replace(lower=min(lower, found.lower), upper=upper)


def expected_shortfall(severity: Severity, probability: float) -> Measure:
    """The mean of the claims beyond the quantile: the quantile plus the layer above it, scaled."""
    tail = 1 - probability
    if tail <= severity.exceeding:
        start = severity.log_excess(tail)
        values = severity.amount(start) + severity.area(start, math.inf) / tail
    else:
        amount = severity.empirical.amount_at(tail)
        values = amount + severity.layer(amount, math.inf) / tail
    return infinite_from_one(severity, _of_draws(severity, values, "tail_model"))


def layer(severity: Severity, attachment: float, width: float, years: Floats | None) -> Measure:
    """The expected loss to `width` in excess of `attachment`: a claim's, or a year's."""
    values = severity.layer(attachment, width)
    if years is not None:
        values = values * severity.model.claim_rate(years)
    found = _of_draws(severity, values, layer_basis(severity, attachment, width))
    if years is not None and np.ptp(years):
        found = _centred(found, severity.estimate(values * years / years[0]))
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
    return Measure(estimate, lower, upper, found.basis, math.inf)


def mean_of(values: Floats) -> float:
    """Of the draws, which follow the central value."""
    return float(values[1:].sum()) / (len(values) - 1)


def _of_draws(severity: Severity, values: Floats, basis: Basis) -> Measure:
    return Measure(*severity.model.summarise(values), basis, mean_of(values))


def _centred(found: Measure, estimate: float) -> Measure:
    """An estimate is at the central number of years, so that their variation widens it alone."""
    lower, upper = min(found.lower, estimate), max(found.upper, estimate)
    return found._replace(estimate=estimate, lower=lower, upper=upper)


def _amount(severity: Severity, tail: Floats, *, poisson: bool) -> Measure:
    model = severity.model

    def from_data() -> tuple[float, float, float]:
        estimate, lower, upper = severity.empirical.quantile(tail[0], model.level, poisson=poisson)
        return estimate, lower, min(upper, severity.max_loss or math.inf)

    if tail[0] > severity.exceeding:
        estimate, lower, upper = from_data()
        return Measure(estimate, lower, upper, "empirical", estimate)
    logs = severity.log_excess(tail if poisson else tail.item(0))
    found = _of_draws(severity, severity.amount(logs), "tail_model")
    if found.lower <= model.threshold:
        return found._replace(lower=min(found.lower, from_data()[1]))
    return found
