"""Each year's claims beside what its exposure leads one to expect."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from evicore.inference.api import interval
from evicore.inference.options import Method
from evicore.risk.flags import PriceFlag
from evicore.risk.years.changes import exceedances
from evicore.risk.years.dates import history_of
from evicore.risk.years.model import NextYear, Timed, next_years
from evicore.tail.sample import Floats, Ints, prepare


@dataclass(frozen=True, slots=True, eq=False)
class YearlyExperience:
    """A series by calendar year. Each array has one element per year.

    Attributes:
        year: every year from the first to the last.
        share_of_year: how much of the year is covered; below 1 for a partial first or last year.
        exposure: that share of the year's exposure, which is 1 unless one was given.
        claims: the number of claims above zero.
        expected_claims: all the claims, spread over the years in proportion to `exposure`.
        exceedances: the number of claims above the threshold.
        expected_exceedances: all the exceedances, spread in the same way.
        threshold: that of the interval for γ.
        flags: `frequency_not_constant`, `tail_not_constant` and `overdispersed`, where the
            large claims or all the claims raise them.
    """

    year: Ints
    share_of_year: Floats
    exposure: Floats
    claims: Ints
    expected_claims: Floats
    exceedances: Ints
    expected_exceedances: Floats
    threshold: float
    flags: tuple[PriceFlag, ...]


def yearly_experience(
    y: ArrayLike,
    dates: ArrayLike,
    k: int | None = None,
    *,
    exposure: Mapping[int, float] | None = None,
    method: Method = "robust",
    censored: ArrayLike | None = None,
) -> YearlyExperience:
    """Claims and exceedances by year, and whether the years are alike, as prices assume.

    Args:
        y, dates, k, exposure, method, censored: as for `evicore.fit`.

    Returns:
        A `YearlyExperience`.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.

    >>> rng = np.random.default_rng(0)
    >>> years = np.repeat([2021, 2022, 2023, 2024], [500, 500, 500, 100])
    >>> by_year = yearly_experience(rng.pareto(2, len(years)), years)
    >>> by_year.expected_claims.tolist(), "frequency_not_constant" in by_year.flags
    ([400.0, 400.0, 400.0, 400.0], True)
    """
    tail = interval(y, k, method=method, censored=censored, rng=0)
    history = history_of(y, censored, dates, exposure, None)
    timed = Timed(prepare(y, censored), tail.k, history, None)
    return tabulated(timed, next_years([timed], "poisson", 0.0, 1)[0])


def tabulated(timed: Timed, next_year: NextYear) -> YearlyExperience:
    """For a series with a history. The exceedances of one with no threshold mean nothing."""
    sample, k, history, _ = timed
    assert history
    span = history.span
    claims, above = history.counts(sample.positive), history.counts(exceedances(sample, k))
    share = span.earned / span.earned.sum()
    return YearlyExperience(
        np.arange(span.years.start, span.years.stop),
        span.shares.copy(),
        span.earned.copy(),
        claims,
        share * claims.sum(),
        above,
        share * above.sum(),
        sample.amounts.item(k),
        next_year.flags_of_all,
    )
