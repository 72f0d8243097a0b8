"""Risk measures of one series, each with an interval from the same pivot as γ's."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypedDict, TypeVar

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
    """A risk measure with its confidence interval.

    Attributes:
        estimate: the measure, in the units of the claims; `inf` for a mean that does not exist.
        lower, upper: the ends of its interval.
        basis: `tail_model` above the threshold, `empirical` below it.
        level: the confidence level.
        method: the method of the interval for γ.
        k: the number of exceedances.
        threshold: the amount above which the fitted tail is used.
        flags: doubts about the result; `evicore.FLAGS` explains each.
        tail: the interval for γ that the measure rests on.
    """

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


class _Fitting(NamedTuple):
    k: int | None
    method: Method
    level: float
    engine: Engine
    draws: int
    rng: Rng
    censored: ArrayLike | None
    c1: float
    rho: Rho
    fit: Fit


_Function = TypeVar("_Function", bound=Callable[..., object])
_FITTING_HELP = """k: how many exceedances to use, exactly. By default it is chosen from the data.
        method: the method of the interval for γ, as in `evicore.interval`.
        level: the confidence level.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate.
        draws: the number of Monte Carlo samples.
        rng: a seed or a generator for Monte Carlo; fresh entropy by default.
        censored: true for each amount that was capped. The measure is of the loss before the cap.
        c1: sets the rate of the noise, b = c1·k^−0.51.
        rho: the second-order index, or "estimate".
        fit: how the RGPD is fitted, `linear` or `ml`.

    Returns:
        A `RiskMeasure`: the `estimate`, and its interval from `lower` to `upper`.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed."""


def _with_shared_help(function: _Function) -> _Function:
    function.__doc__ = (function.__doc__ or "").replace("{fitting}", _FITTING_HELP)
    return function


@_with_shared_help
def quantile(
    y: ArrayLike,
    level_of_loss: float,
    k: int | None = None,
    *,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
) -> RiskMeasure:
    """The amount that a claim stays below with probability `level_of_loss` (value at risk).

    Above the threshold u the estimate is Weissman's, u·((k+1)/((n+1)p))^Hill with p the tail
    probability, and the interval carries the uncertainty of γ and of P(Y > u). Below u it is the
    empirical quantile between two order statistics.

    Args:
        y: every amount of the series, zeros and negatives too, in any order.
        level_of_loss: 0.999 asks for the 99.9% quantile.
        {fitting}

    >>> import numpy as np
    >>> q = quantile((np.arange(1, 2001) / 2001) ** -0.5, 0.999)
    >>> q.lower < 1000**0.5 < q.upper, q.basis
    (True, 'tail_model')
    """
    _require_probability(level_of_loss)
    fitting = _Fitting(k, method, level, engine, draws, rng, censored, c1, rho, fit)
    return _measure(lambda model: measures.quantile(model, level_of_loss), y, fitting)


@_with_shared_help
def expected_shortfall(
    y: ArrayLike,
    level_of_loss: float,
    k: int | None = None,
    *,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
) -> RiskMeasure:
    """The mean of the claims beyond the `level_of_loss` quantile. Infinite where γ ≥ 1.

    Args:
        y: every amount of the series, zeros and negatives too, in any order.
        level_of_loss: 0.99 asks for the mean of the largest 1% of claims.
        {fitting}

    >>> import numpy as np
    >>> shortfall = expected_shortfall((np.arange(1, 2001) / 2001) ** -0.5, 0.99)
    >>> shortfall.lower < 20 < shortfall.upper
    True
    """
    _require_probability(level_of_loss)
    fitting = _Fitting(k, method, level, engine, draws, rng, censored, c1, rho, fit)
    return _measure(lambda model: measures.expected_shortfall(model, level_of_loss), y, fitting)


@_with_shared_help
def return_level(
    y: ArrayLike,
    period: float,
    k: int | None = None,
    *,
    years: float,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
) -> RiskMeasure:
    """The amount that one claim exceeds once in `period` years on average.

    Args:
        y: every amount of the series, zeros and negatives too, in any order.
        period: the return period in years.
        years: how many years `y` covers.
        {fitting}

    >>> import numpy as np
    >>> claim = return_level((np.arange(1, 2001) / 2001) ** -0.5, 50, years=10)
    >>> claim.lower < 100 < claim.upper
    True
    """
    require_between("period", period, 0, math.inf, "it is the return period in years")
    _require_years(years)
    fitting = _Fitting(k, method, level, engine, draws, rng, censored, c1, rho, fit)
    return _measure(lambda model: measures.return_level(model, period, years), y, fitting)


@_with_shared_help
def layer_loss(
    y: ArrayLike,
    attachment: float,
    limit: float | None = None,
    k: int | None = None,
    *,
    years: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
) -> RiskMeasure:
    """The expected loss to the layer `limit` in excess of `attachment`.

    Args:
        y: every amount of the series, zeros and negatives too, in any order.
        attachment: where the layer starts.
        limit: the layer's width. With None it is unlimited, and infinite where γ ≥ 1.
        years: how many years `y` covers, for the loss per year. Without it, the loss per claim.
        {fitting}

    >>> import numpy as np
    >>> price = layer_loss((np.arange(1, 2001) / 2001) ** -0.5, 10, 10, years=10)
    >>> price.lower < 10 < price.upper
    True
    """
    if attachment != 0:
        require_between("attachment", attachment, 0, math.inf, "0 is allowed too")
    width = None if limit == math.inf else limit
    if width is not None:
        require_between("limit", width, 0, math.inf, "it is the layer's width; None is unlimited")
    if years is not None:
        _require_years(years)
    fitting = _Fitting(k, method, level, engine, draws, rng, censored, c1, rho, fit)
    return _measure(lambda model: measures.layer(model, attachment, width, years), y, fitting)


def _require_years(years: float) -> None:
    require_between("years", years, 0, math.inf, "it is the exposure that the claims cover")


def _require_probability(level_of_loss: float) -> None:
    require_between("level_of_loss", level_of_loss, 0, math.inf, "0.999 is the 99.9% quantile")
    if level_of_loss >= 1:
        raise AnalysisError(
            f"level_of_loss must be below 1, not {level_of_loss}: 0.999 is the 99.9% quantile"
        )


def _measure(of: Callable[[TailModel], Measure], y: ArrayLike, fitting: _Fitting) -> RiskMeasure:
    k, method, level, engine, draws, rng, censored, c1, rho, fit = fitting
    sample, noise = prepare(y, censored), seeds(rng, 1)
    options = Options(method, (level,), engine, draws, c1, rho, fit)
    tail = Intervals(**analyse([sample], [k], options, noise))[0]
    (model,) = tail_models([Case(sample, tail.k, tail.rho or -1, noise[0])], options)
    return RiskMeasure(
        *of(model), tail.level, tail.method, tail.k, tail.threshold, tail.flags, tail
    )
