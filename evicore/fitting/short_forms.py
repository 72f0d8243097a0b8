"""One answer from one call. Each function takes the keywords of `fit`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, Literal, Unpack

from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.fitting.api import Keywords, described_each, fit, fit_one, raise_first
from evicore.fitting.fitted import fit_all
from evicore.inference.api import Amounts
from evicore.results import Interval, Intervals
from evicore.risk.described import Described
from evicore.risk.request import probability
from evicore.risk.result import RiskMeasure
from evicore.risk.years.model import Timed, YearlyExperience, tabulated

_SERIES_A_BATCH, _AMOUNTS_A_BATCH = 1024, 4_000_000


def interval(y: Amounts, k: int | None = None, **keywords: Unpack[Keywords]) -> Interval:
    """Short for `fit(y, k, ...).interval`: a confidence interval for the extreme value index γ.

    γ says how fast the chance of a large claim falls: as amount^(−1/γ). From γ = 1 up the mean is
    infinite, and from 0.5 the variance. Always read the result's `flags`.

    >>> import numpy as np
    >>> r = interval((np.arange(1, 2001) / 2001) ** -0.5, method="rptb")
    >>> r.k, r.lower < 0.5 < r.upper
    (37, True)
    """
    return fit_one(y, k, keywords, priced=False).interval


def intervals(
    samples: Iterable[Amounts],
    k: int | Sequence[int | None] | None = None,
    *,
    errors: Literal["raise", "status"] = "raise",
    check_model: bool = True,
    **keywords: Any,
) -> Intervals:
    """Short for `fits(samples, k, ...).intervals`, in memory that does not grow with the series.

    `check_model=False` spares the paper's methods the second fit that raises `model_sensitive`.

    >>> import numpy as np
    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> found = intervals([y, y**2, y[:9]], errors="status")
    >>> found.hill.round(1).tolist(), found.status.tolist()
    ([0.5, 1.0, nan], ['ok', 'ok', 'too_few'])
    """
    options, noise, waiting = described_each(samples, k, errors, keywords)
    parts, start = [], 0
    while batch := _next_batch(waiting):
        seeds = noise[start : start + len(batch)]
        parts.append(
            fit_all(batch, options, seeds, priced=False, check_model=check_model).intervals
        )
        raise_first(parts[-1], errors, start)
        start += len(batch)
    return Intervals.joined(parts)


def _next_batch(waiting: Iterator[Described | AnalysisError]) -> list[Described | AnalysisError]:
    batch, amounts = [], 0
    for one in islice(waiting, _SERIES_A_BATCH):
        batch.append(one)
        amounts += one.sample.n if isinstance(one, Described) else 0
        if amounts > _AMOUNTS_A_BATCH:
            break
    return batch


def yearly_experience(
    y: ArrayLike, dates: ArrayLike, k: int | None = None, **keywords: Any
) -> YearlyExperience:
    """Claims and exceedances by year, and whether the years are alike, as prices assume.

    >>> import numpy as np
    >>> years = np.repeat([2021, 2022, 2023, 2024], [500, 500, 500, 100])
    >>> by_year = yearly_experience(np.random.default_rng(0).pareto(2, len(years)), years)
    >>> by_year.expected_claims.tolist(), "frequency_not_constant" in by_year.flags
    ([400.0, 400.0, 400.0, 400.0], True)
    """
    found = fit_one(y, k, {"rng": 0, **keywords, "dates": dates}, priced=False)
    if found.next_year is None:
        raise AnalysisError("dates must be each claim's date, or its year")
    timed = Timed(found.series.sample, found.interval.k, found.series.history, None)
    return tabulated(timed, found.next_year)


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
