"""Each year's claims beside what its exposure leads one to expect."""

from dataclasses import dataclass

from evicore.risk.flags import PriceFlag
from evicore.risk.years.changes import exceedances
from evicore.risk.years.model import NextYear, Timed
from evicore.tail.sample import Floats, Ints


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


def tabulated(timed: Timed, next_year: NextYear) -> YearlyExperience:
    """For a series with a history. The exceedances of one with no threshold mean nothing."""
    sample, k, history, _ = timed
    assert history
    span = history.span
    claims, above = history.counts(sample.positive), history.counts(exceedances(sample, k))
    share = span.earned / span.earned.sum()
    return YearlyExperience(
        span.calendar,
        span.shares.copy(),
        span.earned.copy(),
        claims,
        share * claims.sum(),
        above,
        share * above.sum(),
        sample.amounts.item(k),
        next_year.flags_of_all,
    )
