"""The years that a series covers, and its claims in each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError
from evicore.tail.sample import Floats, Ints

# The calendar year of each claim, with this for a claim that has no date.
ClaimYears = NDArray[np.int16]
UNDATED = 0
Days = NDArray[np.datetime64]


@dataclass(frozen=True)
class Span:
    """A stretch of time in fractions of calendar years: 2020.5 is the middle of 2020."""

    start: float
    end: float
    # A whole year's exposure in each calendar year, and in the year that is being priced.
    exposure: tuple[float, ...] | None = None
    next_exposure: float = 1.0
    # How many later years were left out as immature. The year that is priced follows them.
    skipped: int = 0

    @cached_property
    def years(self) -> range:
        return range(math.floor(self.start), math.ceil(self.end))

    @property
    def priced(self) -> int:
        return math.ceil(self.end) + self.skipped

    @property
    def length(self) -> float:
        return self.end - self.start

    @cached_property
    def by_year(self) -> Floats:
        """The rows `shares`, `earned` and `lags`."""
        table = _calendar(self.start, self.end).copy()
        table[1] *= self.exposure or 1.0
        table[2] -= self.priced + 0.5
        return table

    @property
    def shares(self) -> Floats:
        """How much of each calendar year is covered."""
        return self.by_year[0, :]

    @property
    def earned(self) -> Floats:
        """The exposure in the covered part of each year."""
        return self.by_year[1, :]

    @property
    def lags(self) -> Floats:
        """From the middle of the year that is priced to that of each."""
        return self.by_year[2, :]

    @property
    def growth(self) -> float:
        """Next year's exposure over that of the average year."""
        return self.next_exposure * self.length / float(self.earned.sum()) if self.exposure else 1.0

    def trended(self, slope: float) -> "Span":
        """With a trend in the log of the claim rate, taken as one more kind of exposure."""
        each = np.exp(slope * self.lags) * (self.exposure or 1.0)
        return replace(self, exposure=tuple(each.tolist()))

    def until(self, end: float) -> "Span":
        if not self.start < end < self.end:
            return self
        exposure = self.exposure and self.exposure[: math.ceil(end) - self.years.start]
        return replace(self, end=end, exposure=exposure)

    def exposed(
        self, exposure: Mapping[int, float], next_exposure: float | None, claims: Mapping[int, int]
    ) -> "Span":
        """With an exposure for each year, given the number of `claims` in each.

        Next year's defaults to that of the year after the span, or else of its last exposed year.
        """
        for year in self.years:
            if claims.get(year) and not exposure.get(year):
                raise AnalysisError(
                    f"{year} has claims ({claims[year]:,}) but no exposure: add the year to "
                    "`exposure`, or leave its claims out"
                )
            if year not in exposure:
                raise AnalysisError(
                    f"`exposure` leaves out {year}: give 0 if nothing was insured that year"
                )
        each = tuple(float(exposure[year]) for year in self.years)
        if not any(each):
            raise AnalysisError("`exposure` is 0 in every year that the claims cover")
        latest = next(value for value in reversed(each) if value)
        following = next_exposure or exposure.get(self.years.stop) or latest
        return Span(self.start, self.end, each, float(following))


@lru_cache(maxsize=1024)
def _calendar(start: float, end: float) -> Floats:
    """The series of one data set mostly cover the same time."""
    edges = np.arange(math.floor(start), math.ceil(end) + 1.0).clip(start, end)
    shares = np.diff(edges)
    return np.array([shares, shares, edges[1:] - shares / 2])


def calendar_years(days: Days) -> Ints:
    return days.astype("datetime64[Y]").astype(np.int64) + 1970


def year_fractions(days: Days) -> Floats:
    """The start of each day, in the units of `Span`."""
    years = days.astype("datetime64[Y]")
    first, following = years.astype("datetime64[D]"), (years + 1).astype("datetime64[D]")
    return np.asarray(calendar_years(days) + (days - first) / (following - first))


@dataclass(frozen=True, slots=True)
class History:
    """When a series' claims happened. `claim_years` goes with its amounts, largest first."""

    span: Span
    claim_years: ClaimYears = field(repr=False)

    def counts(self, largest: int) -> Ints:
        """How many of the `largest` claims fall in each year. `UNDATED` is before them all."""
        years = self.span.years
        places = np.maximum(self.claim_years[:largest] - (years.start - 1), 0)
        return np.bincount(places, minlength=len(years) + 1)[1:]

    def totals(self, values: Floats) -> Floats | None:
        """Each year's sum of `values`, which go with the largest claims. None if one is undated."""
        years = self.claim_years[: len(values)]
        if (years == UNDATED).any():
            return None
        places = years - self.span.years.start
        return np.bincount(places, values, len(self.span.years)).astype(np.float64)
