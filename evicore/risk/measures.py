"""Risk measures of a fitted tail. Below the threshold they come from the data."""

import math
from typing import Literal, NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk.empirical import Empirical
from evicore.risk.model import TailModel
from evicore.tail.sample import Floats

Basis = Literal["tail_model", "empirical"]


class Measure(NamedTuple):
    estimate: float
    lower: float
    upper: float
    basis: Basis


@np.errstate(over="ignore", invalid="ignore")
def quantile(model: TailModel, probability: float) -> Measure:
    """The amount that one claim stays below with this probability."""
    return _amount(model, np.array([1 - float(probability)]), poisson=False)


@np.errstate(over="ignore", invalid="ignore")
def return_level(model: TailModel, period: float, years: float) -> Measure:
    """The amount exceeded once in `period` years on average."""
    tail = 1 / (float(period) * model.claim_rate(years))
    if tail[0] >= 1:
        raise AnalysisError(
            f"fewer than one claim is expected in {period:g} years: use a longer return period",
            "period_too_short",
        )
    return _amount(model, tail, poisson=True)


@np.errstate(over="ignore", invalid="ignore")
def expected_shortfall(model: TailModel, probability: float) -> Measure:
    """The mean of the claims beyond the quantile: the quantile plus the layer above it, scaled."""
    tail = 1 - float(probability)
    if tail <= model.exceeding[0]:
        start = model.log_excess(tail)
        values = model.threshold * np.exp(start) + model.area(start, math.inf) / tail
        return _unlimited(model, values, "tail_model")
    amount = Empirical.of(model.sample).quantile(tail, model.level, poisson=False)[0]
    return _unlimited(model, amount + _layer_draws(model, amount, math.inf) / tail, "empirical")


@np.errstate(over="ignore", invalid="ignore")
def layer(model: TailModel, attachment: float, limit: float | None, years: float | None) -> Measure:
    """The expected loss to `limit` in excess of `attachment`: a claim's, or a year's."""
    # As floats: the sum of two of numpy's 32-bit amounts wraps round or loses the smaller.
    attachment = float(attachment)
    values = _layer_draws(model, attachment, float(limit or math.inf))
    if years is not None:
        values = values * model.claim_rate(years)
    basis: Basis = "tail_model" if attachment >= model.threshold else "empirical"
    if limit is None:
        return _unlimited(model, values, basis)
    return Measure(*model.summarise(values), basis)


def _amount(model: TailModel, tail: Floats, *, poisson: bool) -> Measure:
    def from_data() -> tuple[float, float, float]:
        return Empirical.of(model.sample).quantile(tail[0], model.level, poisson=poisson)

    if tail[0] > model.exceeding[0]:
        return Measure(*from_data(), "empirical")
    estimate, lower, upper = model.summarise(model.threshold * np.exp(model.log_excess(tail)))
    if lower <= model.threshold:
        lower = min(lower, from_data()[1])
    return Measure(estimate, lower, upper, "tail_model")


def _layer_draws(model: TailModel, bottom: float, width: float) -> Floats:
    u = model.threshold
    start, top = max(bottom, u), min(bottom + width, u)
    values = np.zeros_like(model.gamma)
    if (above := width - (start - bottom)) > 0:
        values += model.area(math.log(start / u), math.log1p(above / start))
    if bottom < top:
        area, error, shared = Empirical.of(model.sample).area(bottom, top, model.k)
        score = shared * model.scores[1] + math.sqrt(1 - shared**2) * model.scores[2]
        values += np.minimum(area * np.exp(error * score), top - bottom)
    return values


def _unlimited(model: TailModel, values: Floats, basis: Basis) -> Measure:
    """A mean over the whole tail is infinite wherever γ's estimate or endpoint reaches 1."""
    estimate, lower, upper = (
        math.inf if gamma >= 1 else value
        for value, gamma in zip(model.summarise(values), model.gamma_summary, strict=True)
    )
    return Measure(estimate, lower, upper, basis)
