"""Risk measures of one series, each with an interval from the same pivot as γ's."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict, Unpack

from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.analysis import Case
from evicore.inference.api import Rng, analyse, seeds
from evicore.inference.options import Engine, Fit, Method, Options, Rho, require_between
from evicore.results import Interval, Intervals
from evicore.risk import measures
from evicore.risk.measures import Basis, Measure
from evicore.risk.model import TailModel, tail_models
from evicore.tail.sample import prepare


@dataclass(frozen=True, slots=True)
class RiskMeasure:
    """A risk measure and its interval. `tail` is the interval for γ that it rests on."""

    estimate: float
    lower: float
    upper: float
    basis: Basis
    level: float
    method: str
    k: int
    threshold: float
    flags: tuple[str, ...]
    tail: Interval


class Settings(TypedDict, total=False):
    """The keywords of `evicore.interval` that a risk measure takes, with the same defaults."""

    method: Method
    level: float
    engine: Engine
    draws: int
    rng: Rng
    censored: ArrayLike | None
    c1: float
    rho: Rho
    fit: Fit


def quantile(
    y: ArrayLike, level_of_loss: float, k: int | None = None, **settings: Unpack[Settings]
) -> RiskMeasure:
    """The amount that a claim stays below with probability `level_of_loss` (value at risk).

    Above the threshold u the estimate is Weissman's, u·((k+1)/((n+1)p))^Hill with p the tail
    probability, and the interval carries the uncertainty of γ and of P(Y > u). Below u it is the
    empirical quantile between two order statistics.

    >>> import numpy as np
    >>> q = quantile((np.arange(1, 2001) / 2001) ** -0.5, 0.999)
    >>> q.lower < 1000**0.5 < q.upper, q.basis
    (True, 'tail_model')
    """
    _require_probability(level_of_loss)
    return _measure(lambda model: measures.quantile(model, level_of_loss), y, k, settings)


def expected_shortfall(
    y: ArrayLike, level_of_loss: float, k: int | None = None, **settings: Unpack[Settings]
) -> RiskMeasure:
    """The mean of the claims beyond the `level_of_loss` quantile. Infinite where γ ≥ 1."""
    _require_probability(level_of_loss)
    return _measure(lambda model: measures.expected_shortfall(model, level_of_loss), y, k, settings)


def return_level(
    y: ArrayLike, period: float, k: int | None = None, *, years: float, **settings: Unpack[Settings]
) -> RiskMeasure:
    """The amount exceeded once in `period` years on average, if `y` covers `years` of exposure."""
    require_between("period", period, 0, math.inf, "it is the return period in years")
    _require_years(years)
    return _measure(lambda model: measures.return_level(model, period, years), y, k, settings)


def layer_loss(
    y: ArrayLike,
    attachment: float,
    limit: float | None = None,
    k: int | None = None,
    *,
    years: float | None = None,
    **settings: Unpack[Settings],
) -> RiskMeasure:
    """The expected loss to the layer `limit` in excess of `attachment`.

    It is per claim, or per year if `years` gives the exposure that `y` covers. A layer with no
    `limit` is infinite where γ ≥ 1.
    """
    if attachment != 0:
        require_between("attachment", attachment, 0, math.inf, "0 is allowed too")
    width = None if limit == math.inf else limit
    if width is not None:
        require_between("limit", width, 0, math.inf, "it is the layer's width; None is unlimited")
    if years is not None:
        _require_years(years)
    return _measure(lambda model: measures.layer(model, attachment, width, years), y, k, settings)


def _require_years(years: float) -> None:
    require_between("years", years, 0, math.inf, "it is the exposure that the claims cover")


def _require_probability(level_of_loss: float) -> None:
    require_between("level_of_loss", level_of_loss, 0, math.inf, "0.999 is the 99.9% quantile")
    if level_of_loss >= 1:
        raise AnalysisError(
            f"level_of_loss must be below 1, not {level_of_loss}: 0.999 is the 99.9% quantile"
        )


def _measure(
    of: Callable[[TailModel], Measure], y: ArrayLike, k: int | None, settings: Settings
) -> RiskMeasure:
    if unknown := settings.keys() - Settings.__optional_keys__:
        known = ", ".join(Settings.__annotations__)
        raise TypeError(f"unexpected keyword {min(unknown)!r}: choose from {known}")
    rest = dict(settings)
    sample = prepare(y, rest.pop("censored", None))  # type: ignore[arg-type]
    noise = seeds(rest.pop("rng", None), 1)  # type: ignore[arg-type]
    options = Options(levels=(rest.pop("level", 0.95),), **rest)  # type: ignore[arg-type]
    tail = Intervals(**analyse([sample], [k], options, noise))[0]
    (model,) = tail_models([Case(sample, tail.k, tail.rho or -1, noise[0])], options)
    return RiskMeasure(
        *of(model), tail.level, tail.method, tail.k, tail.threshold, tail.flags, tail
    )
