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


def quantile(severity: Severity, probability: float) -> Measure:
    """The amount that one claim stays below with this probability."""
    return _amount(severity, np.array([1 - probability]), poisson=False)


def return_level(severity: Severity, period: float, years: float) -> Measure:
    """The amount exceeded once in `period` years on average."""
    tail = 1 / (period * severity.model.claim_rate(years))
    if tail[0] >= 1:
        raise AnalysisError(
            f"fewer than one claim is expected in {period:g} years: use a longer return period",
            "period_too_short",
        )
    return _amount(severity, tail, poisson=True)


def expected_shortfall(severity: Severity, probability: float) -> Measure:
    """The mean of the claims beyond the quantile: the quantile plus the layer above it, scaled."""
    tail = 1 - probability
    if tail <= severity.model.exceeding[0]:
        start = severity.log_excess(tail)
        values = severity.amount(start) + severity.area(start, math.inf) / tail
    else:
        amount = severity.empirical.amount_at(tail)
        values = amount + severity.layer(amount, math.inf) / tail
    return Measure(*infinite_from_one(severity, severity.model.summarise(values)), "tail_model")


def layer(severity: Severity, attachment: float, width: float, years: float | None) -> Measure:
    """The expected loss to `width` in excess of `attachment`: a claim's, or a year's."""
    values = severity.layer(attachment, width)
    if years is not None:
        values = values * severity.model.claim_rate(years)
    found = severity.model.summarise(values)
    if math.isinf(width):
        found = infinite_from_one(severity, found)
    return Measure(*found, layer_basis(severity, attachment, width))


def layer_basis(severity: Severity, attachment: float, width: float) -> Basis:
    return "empirical" if attachment + width <= severity.threshold else "tail_model"


def infinite_from_one(
    severity: Severity, mean: tuple[float, float, float]
) -> tuple[float, float, float]:
    """A mean over an endless tail is infinite wherever γ's estimate or endpoint reaches 1."""
    if severity.max_loss is not None:
        return mean
    estimate, lower, upper = (
        math.inf if gamma >= 1 else value
        for value, gamma in zip(mean, severity.model.gamma_summary, strict=True)
    )
    return estimate, lower, upper


def _amount(severity: Severity, tail: Floats, *, poisson: bool) -> Measure:
    model = severity.model

    def from_data() -> tuple[float, float, float]:
        estimate, lower, upper = severity.empirical.quantile(tail[0], model.level, poisson=poisson)
        return estimate, lower, min(upper, severity.max_loss or math.inf)

    if tail[0] > model.exceeding[0]:
        return Measure(*from_data(), "empirical")
    log_excesses = np.array(model.summarise(severity.log_excess(tail)))
    estimate, lower, upper = severity.amount(log_excesses).tolist()
    if lower <= model.threshold:
        lower = min(lower, from_data()[1])
    return Measure(estimate, lower, upper, "tail_model")
