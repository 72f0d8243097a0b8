"""One figure from one call. Each takes the keywords of `fit`, and gives a `RiskMeasure`."""

from collections.abc import Iterable
from typing import Unpack

from evicore.errors import AnalysisError
from evicore.fitting.api import Keywords, fit
from evicore.inference.api import Amounts
from evicore.risk.arguments import probability
from evicore.risk.result import RiskMeasure


def quantile(
    y: Amounts, level_of_loss: float, k: int | None = None, **keywords: Unpack[Keywords]
) -> RiskMeasure:
    """Short for `fit(y, k, ...).quantile(level_of_loss)`: the value at risk of one claim.

    >>> import numpy as np
    >>> q = quantile((np.arange(1, 2001) / 2001) ** -0.5, 0.999)
    >>> q.lower < 1000**0.5 < q.upper, q.basis
    (True, 'tail_model')
    """
    p = probability("level_of_loss", level_of_loss)
    return fit(y, k, **keywords).quantile(p)


def expected_shortfall(
    y: Amounts, level_of_loss: float, k: int | None = None, **keywords: Unpack[Keywords]
) -> RiskMeasure:
    """Short for `fit(y, k, ...).expected_shortfall(level_of_loss)`: the mean claim beyond that."""
    p = probability("level_of_loss", level_of_loss)
    return fit(y, k, **keywords).expected_shortfall(p)


def return_level(
    y: Amounts, period: float, k: int | None = None, **keywords: Unpack[Keywords]
) -> RiskMeasure:
    """Short for `fit(y, k, years=...).return_level(period)`: one claim in so many years."""
    return fit(y, k, **keywords).return_level(period)


def layer_loss(
    y: Amounts,
    attachment: float,
    limit: float | None = None,
    k: int | None = None,
    **keywords: Unpack[Keywords],
) -> RiskMeasure:
    """Short for `fit(y, k, ...).layer_loss(attachment, limit)`. Without `years` it is per claim."""
    per_claim = keywords.get("years") is None
    if per_claim and (keywords.get("exposure") is not None or keywords.get("trend")):
        raise AnalysisError("exposure and trend are for a figure per year: give years with them")
    return fit(y, k, **keywords).layer_loss(attachment, limit, per_claim=per_claim)


def annual_loss(
    y: Amounts,
    attachment: float,
    limit: float | None,
    *,
    reinstatements: int | None = None,
    reinstatement_rate: float | Iterable[float] | None = None,
    aggregate_deductible: float = 0,
    aggregate_limit: float | None = None,
    quantile: float | None = None,
    k: int | None = None,
    **keywords: Unpack[Keywords],
) -> RiskMeasure:
    """Short for `fit(y, k, years=...).annual_loss(...)`: the year's total in a layer."""
    return fit(y, k, **keywords).annual_loss(
        attachment,
        limit,
        reinstatements=reinstatements,
        reinstatement_rate=reinstatement_rate,
        aggregate_deductible=aggregate_deductible,
        aggregate_limit=aggregate_limit,
        quantile=quantile,
    )
