"""Risk measures of one series, each with an interval from the same distribution as γ's."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from evicore.inference.api import Amounts, Rng
from evicore.inference.options import Engine, Fit, Method, Rho
from evicore.risk import arguments
from evicore.risk.arguments import with_shared_help
from evicore.risk.request import Request
from evicore.risk.result import Fitting, RiskMeasure, Timing, risk_measure
from evicore.risk.years.outlook import CountLaw, Trend
from evicore.tail.prior import Prior


@with_shared_help
def quantile(
    y: Amounts,
    level_of_loss: float,
    k: int | None = None,
    *,
    max_loss: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    policy_limits: ArrayLike | None = None,
    prior: Prior | None = None,
) -> RiskMeasure:
    """The amount that a claim stays below with probability `level_of_loss` (value at risk).

    Above the threshold u it comes from the fitted tail, and the interval carries the uncertainty
    of γ and of P(Y > u). Under `rptb` the estimate is Weissman's, u·((k+1)/((n+1)p))^Hill with p
    the tail probability. Below u it is the empirical quantile between two order statistics.

    Args:
        {y}
        level_of_loss: 0.999 asks for the 99.9% quantile.
        {fitting}

    >>> import numpy as np
    >>> q = quantile((np.arange(1, 2001) / 2001) ** -0.5, 0.999)
    >>> q.lower < 1000**0.5 < q.upper, q.basis
    (True, 'tail_model')
    """
    request = Request("quantile", arguments.probability("level_of_loss", level_of_loss))
    fitting = Fitting(
        k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit, policy_limits, prior
    )
    return risk_measure(y, request, fitting, Timing())


@with_shared_help
def expected_shortfall(
    y: Amounts,
    level_of_loss: float,
    k: int | None = None,
    *,
    max_loss: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    policy_limits: ArrayLike | None = None,
    prior: Prior | None = None,
) -> RiskMeasure:
    """The mean of the claims beyond the `level_of_loss` quantile.

    It is infinite where γ ≥ 1, unless there is a `max_loss`.

    Args:
        {y}
        level_of_loss: 0.99 asks for the mean of the largest 1% of claims.
        {fitting}

    >>> import numpy as np
    >>> shortfall = expected_shortfall((np.arange(1, 2001) / 2001) ** -0.5, 0.99)
    >>> shortfall.lower < 20 < shortfall.upper
    True
    """
    request = Request("expected_shortfall", arguments.probability("level_of_loss", level_of_loss))
    fitting = Fitting(
        k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit, policy_limits, prior
    )
    return risk_measure(y, request, fitting, Timing())


@with_shared_help
def return_level(
    y: Amounts,
    period: float,
    k: int | None = None,
    *,
    years: float,
    dates: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
    counts: CountLaw = "negative_binomial",
    trend: Trend = None,
    max_loss: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    policy_limits: ArrayLike | None = None,
    prior: Prior | None = None,
) -> RiskMeasure:
    """The amount that one claim exceeds once in `period` years on average.

    For a year's total, as capital needs, see `annual_loss`.

    Args:
        {y}
        period: the return period in years.
        years: how many years `y` covers.
        {time}
        {fitting}

    >>> import numpy as np
    >>> claim = return_level((np.arange(1, 2001) / 2001) ** -0.5, 50, years=10)
    >>> claim.lower < 100 < claim.upper
    True
    """
    period = arguments.positive("period", period, "it is the return period in years")
    timing = Timing(arguments.years_covered(years), dates, exposure, next_exposure, counts, trend)
    fitting = Fitting(
        k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit, policy_limits, prior
    )
    return risk_measure(y, Request("return_level", return_period=period), fitting, timing)


@with_shared_help
def layer_loss(
    y: Amounts,
    attachment: float,
    limit: float | None = None,
    k: int | None = None,
    *,
    years: float | None = None,
    dates: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
    counts: CountLaw = "negative_binomial",
    trend: Trend = None,
    max_loss: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    policy_limits: ArrayLike | None = None,
    prior: Prior | None = None,
) -> RiskMeasure:
    """The expected loss to the layer `limit` in excess of `attachment`.

    Args:
        {y}
        attachment: where the layer starts.
        limit: the layer's width. With None it is unlimited, and infinite where γ ≥ 1.
        years: how many years `y` covers, for the loss per year. Without it, the loss per claim.
        {time}
        {fitting}

    >>> import numpy as np
    >>> price = layer_loss((np.arange(1, 2001) / 2001) ** -0.5, 10, 10, years=10)
    >>> price.lower < 10 < price.upper, round(price.observed, 1), price.observed_count
    (True, 9.5, 20)
    """
    request = Request(
        "layer_per_claim" if years is None else "layer_per_year",
        attachment=arguments.not_negative("attachment", attachment),
        layer_limit=arguments.layer_width(limit),
    )
    years = None if years is None else arguments.years_covered(years)
    fitting = Fitting(
        k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit, policy_limits, prior
    )
    return risk_measure(
        y, request, fitting, Timing(years, dates, exposure, next_exposure, counts, trend)
    )


@with_shared_help
def annual_loss(
    y: Amounts,
    attachment: float,
    limit: float | None,
    *,
    years: float,
    reinstatements: int | None = None,
    reinstatement_rate: float | None = None,
    aggregate_deductible: float = 0,
    quantile: float | None = None,
    dates: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
    counts: CountLaw = "negative_binomial",
    trend: Trend = None,
    k: int | None = None,
    max_loss: float | None = None,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    policy_limits: ArrayLike | None = None,
    prior: Prior | None = None,
) -> RiskMeasure:
    """The year's total in the layer `limit` in excess of `attachment`: its mean, or a quantile.

    The number of claims is negative binomial with `dates`, and Poisson without. The year's payouts
    first bear `aggregate_deductible`, and the rest is covered up to (1 + `reinstatements`) ×
    `limit`. Nothing is simulated, and the interval carries the uncertainty of the tail, of the
    frequency and of how much years vary. With aggregate terms, `observed` needs `dates`.

    Args:
        {y}
        attachment: where the layer starts. With 0 and no limit, the total is of all the claims.
        limit: the layer's width; None is unlimited.
        years: how many years `y` covers.
        reinstatements: how often the limit is restored in a year; None is always.
        reinstatement_rate: what restoring the whole limit costs, as a share of the upfront
            premium: 1 is 100%, pro rata to amount. With it the result has that `premium`.
        aggregate_deductible: how much of the year's payouts is not covered.
        quantile: 0.995 asks for the total that is exceeded once in 200 years. None is the mean.
        {time}
        {fitting}

    >>> import numpy as np
    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> price = annual_loss(y, 10, 10, years=10, reinstatements=1)
    >>> capital = annual_loss(y, 10, 10, years=10, reinstatements=1, quantile=0.995)
    >>> round(price.estimate), capital.estimate
    (9, 20.0)
    """
    width = arguments.layer_width(limit)
    request = Request(
        "annual_loss" if quantile is None else "annual_loss_quantile",
        None if quantile is None else arguments.probability("quantile", quantile),
        attachment=arguments.not_negative("attachment", attachment),
        layer_limit=width,
        reinstatements=arguments.reinstatement_count(reinstatements, width),
        aggregate_deductible=arguments.not_negative("aggregate_deductible", aggregate_deductible),
        reinstatement_rate=arguments.reinstatement_share(reinstatement_rate, reinstatements),
    )
    timing = Timing(arguments.years_covered(years), dates, exposure, next_exposure, counts, trend)
    fitting = Fitting(
        k, max_loss, method, level, engine, draws, rng, censored, c1, rho, fit, policy_limits, prior
    )
    return risk_measure(y, request, fitting, timing)
