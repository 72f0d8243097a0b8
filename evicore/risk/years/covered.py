"""The time that a series covers, from its dates and from what is stated.

Times are in the units of `Span`. A seasonal book runs on its own clock: a stretch of the calendar
counts for its share of a year's claims, so three summers are three years.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr

from evicore.errors import AnalysisError
from evicore.inference.options import require_between
from evicore.risk.years.history import Days, History, Span, calendar_years, year_fractions
from evicore.tail.sample import Floats, require_same_labels

# Empty years matter when they are this share of the time, and evenly spread claims would leave
# such a gap less often than this.
_GAP_SHARE, _GAP_CHANCE = 0.2, 1e-3
# A series starts late or ends early if evenly spread claims would leave its gap less often than
# this. It is strict because real years vary, and leave longer gaps than that.
_END_CHANCE = 1e-4
# A gap under a month, and under this share of the time, may be a holiday.
_HOLIDAY, _HOLIDAY_SHARE = 1 / 12, 0.02
# An off season has less than this part of its even share of the claims, for two months.
_QUIET, _SHORTEST = 0.25, 0.13
# A series with fewer claims cannot show its seasons, and takes those of its data set.
_FEW = 30
_A_DAY = 1 / 365
_STARTS = ("`date_from`", "the data set's first date", "its own first claim")
_ENDS = ("the stated end", "the data set's last date", "its own last claim")
_WHOLES = ("the stated window", "the data set's span", "its own first claim to its last")
_FIRST_YEAR, _LAST_YEAR = 1000, 9999


@dataclass(frozen=True)
class Dates:
    """The start of each claim's day, month or year, and the end of the last one's."""

    starts: Floats = field(repr=False)
    end: float

    @cached_property
    def start(self) -> float:
        return float(self.starts.min())

    @cached_property
    def has_gap(self) -> bool:
        """One claim dated 1901 would otherwise cut every figure per year to a fraction."""
        counts = np.bincount(self.starts.astype(np.int64) - int(self.start))
        if counts.all():
            return False
        gap, n = (np.diff(counts.nonzero()[0]).max() - 1) / (self.end - self.start), counts.sum()
        return bool(gap >= _GAP_SHARE and (n - 1) * (1 - gap) ** (n - 2) < _GAP_CHANCE)

    def could_pause(self, gap: float) -> bool:
        """Whether the series could pass so long without a claim."""
        length = self.end - self.start
        if gap <= min(_HOLIDAY, _HOLIDAY_SHARE * length):
            return True
        # One claim marks the far end, and says nothing of the rate.
        if (length / (length + gap)) ** (len(self.starts) - 1) >= _END_CHANCE:
            return True
        if gap >= 1 or self.seasons is None:
            return False
        return bool(gap <= np.diff(self.seasons, append=self.seasons[0] + 1).max())

    @cached_property
    def seasons(self) -> Floats | None:
        """The times of year of the claims in its whole years, in order, if it has an off season."""
        parts = round(1 / max(self.end - float(self.starts.max()), 1 / 12))
        whole = int(self.end - self.start)
        if not whole or parts == 1:
            return None
        # A month starts a few days off its twelfth of the year.
        shifted = self.starts + 3 * _A_DAY
        counts = np.bincount((shifted * parts).astype(np.int64) % parts, minlength=parts)
        if counts.min() * parts >= len(shifted) / 2:
            return None
        steps = np.arange(int(self.start * parts), math.ceil(self.end * parts))
        even = np.bincount(steps % parts, minlength=parts) / len(steps)
        stretches = (np.arange(parts)[:, None] + np.arange(parts - 1)) % parts
        seen, shares, n = counts[stretches].cumsum(1), even[stretches].cumsum(1), len(shifted)
        quiet = (seen < _QUIET * n * shares) & (shares > _SHORTEST)
        if bdtr(seen[quiet], n, shares[quiet]).min(initial=1) * quiet.size >= _GAP_CHANCE:
            return None
        return np.sort(self.starts[self.starts < self.start + whole] % 1)


class Covered(NamedTuple):
    span: Span
    # From what to what it runs, in words.
    source: str
    # The end of the last claim, unless the span's end was stated.
    last_claim: float | None


def covered(
    dates: Dates, book: Dates | None = None, start: float | None = None, end: float | None = None
) -> Covered:
    """Each end is the stated one, or else its `book`'s, unless the series is silent too long."""
    book = book or dates
    starts, ends = (start or 0, book.start, dates.start), (end or 0, book.end, dates.end)
    i = next(i for i, one in enumerate(starts) if one and dates.could_pause(dates.start - one))
    j = next(j for j, one in enumerate(ends) if one and dates.could_pause(one - dates.end))
    source = _WHOLES[i] if i == j else f"{_STARTS[i]} to {_ENDS[j]}"
    if 2 in (i, j) or (start and i) or (end and j):
        source += ", as the time without claims beyond that is too long for chance"
    span = Span(starts[i], ends[j])
    if (by_season := _by_season(span, dates, book)) != span:
        source += ", counted in seasons"
    return Covered(by_season, source, None if j == 0 else min(dates.end, by_season.end))


def listed_years(
    years: range,
    dates: Dates,
    book: Dates | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Span:
    """The `years` that have an exposure or a claim count whole, up to the data's or a stated end.

    Those before the first claim do not count if the book cannot have been silent for so long.
    """
    book = book or dates
    first = math.floor(book.start)
    start = start or (years.start if book.could_pause(first - years.start) else first)
    span = Span(max(start, years.start), min(end or book.end, years.stop))
    return _by_season(span, dates, book)


def _by_season(span: Span, dates: Dates, book: Dates) -> Span:
    seasons = dates.seasons
    if seasons is None and len(dates.starts) < _FEW:
        seasons = book.seasons
    if seasons is None or len(span.years) < 2:
        return span
    first, last = span.years[0], span.years[-1]
    # The shares of a year's claims that come before its start and its end. Each year keeps some.
    before, within = seasons.searchsorted([span.start - first, span.end - last]) / len(seasons)
    before, within = min(before, 1 - 1 / len(seasons)), max(within, 1 / len(seasons))
    # By chance, the first and last seasons may lack so much of a year's claims.
    slack = min(-math.log(_END_CHANCE) * int(dates.end - dates.start) / len(seasons), 0.75)
    if before + 1 - within <= slack:
        before, within = 0, 1
    elif -slack <= within - before <= min(slack, 0.1):  # seasons over New Year
        before = within = (before + within) / 2
    elif before <= min(slack, 0.1):
        before = 0
    return Span(first + float(before), last + float(within))


def history_of(
    y: ArrayLike,
    censored: ArrayLike | None,
    dates: ArrayLike,
    exposure: Mapping[int, float] | None,
    next_exposure: float | None,
    stated: float | None = None,
) -> History:
    """For amounts and marks that `prepare` has accepted. `stated` is the time covered, in years."""
    first, last = days_of(beside(y, dates, "dates"), "dates")
    marks = np.zeros(len(first)) if censored is None else np.asarray(censored, dtype=np.bool_)
    order = np.lexsort((marks, np.asarray(y, dtype=np.float64)))[::-1]
    years = calendar_years(first).astype(np.int16)
    return History(span_of(first, last, exposure, next_exposure, stated), years[order])


def beside(y: ArrayLike, given: ArrayLike, name: str) -> np.ndarray:
    """A user's value for each amount of `y`."""
    if np.shape(given) != np.shape(y):
        raise AnalysisError(
            f"{name} has shape {np.shape(given)} but the amounts have {np.shape(y)}: give one each"
        )
    require_same_labels(y, given, name)
    return np.asarray(given)


def days_of(given: object, name: str) -> tuple[Days, Days]:
    """The first and last day of each date: 2020 and "2020-03" stand for a year and a month."""
    values = np.asarray(given)
    try:
        if values.dtype.kind in "iuf":
            if not ((values >= _FIRST_YEAR) & (values <= _LAST_YEAR) & (values % 1 == 0)).all():
                raise ValueError
            values = (values.astype(np.int64) - 1970).astype("datetime64[Y]")
        times = values.astype("datetime64")
        if np.datetime_data(times.dtype)[0] not in ("Y", "M"):
            times = times.astype("datetime64[D]")
        years = calendar_years(times)
        if not ((years >= _FIRST_YEAR) & (years <= _LAST_YEAR)).all():
            raise ValueError
    except (TypeError, ValueError):
        raise AnalysisError(
            f"{name} must all be dates, such as '2024-12-31', or all years, such as 2024, with "
            "none missing"
        ) from None
    return times.astype("datetime64[D]"), (times + 1).astype("datetime64[D]") - 1


def periods_of(days: Days, longest: int = 12) -> tuple[Days, Days]:
    """The starts of each day's period and the next. A warehouse dates a month by one fixed day."""
    months = days.astype("datetime64[M]")
    if np.ptp(days - months) and np.ptp(months + 1 - days):
        return days, days + 1
    step = np.gcd.reduce(np.diff(months.astype(np.int64)), initial=longest)
    months -= months.astype(np.int64) % step
    return months.astype("datetime64[D]"), (months + step).astype("datetime64[D]")


def span_of(
    first: Days,
    last: Days,
    exposure: Mapping[int, float] | None,
    next_exposure: float | None,
    stated: float | None = None,
) -> Span:
    """The time that claims with these `days_of` cover, with its exposure."""
    first, after = periods_of(first) if (first == last).all() else (first, last + 1)
    dates = Dates(year_fractions(first), year_fractions(after.max(keepdims=True)).item())
    if exposure is None:
        if next_exposure is not None:
            raise AnalysisError("next_exposure is compared with the past years': give exposure too")
        return covered(dates).span
    if next_exposure is not None:
        require_between("next_exposure", next_exposure, 0, math.inf, "it is the one to price for")
    if not hasattr(exposure, "items") or not all(
        isinstance(year, Integral) for year, _ in exposure.items()
    ):
        raise AnalysisError("exposure must map each year to its exposure, as {2023: 95, 2024: 100}")
    by_year = {int(year): value for year, value in exposure.items()}
    for year, value in by_year.items():
        if value != 0:
            require_between(f"the exposure of {year}", value, 0, math.inf, "0 is allowed too")
    claims = Counter(calendar_years(first).tolist())
    listed = range(min([*by_year, *claims]), max([*by_year, *claims]) + 1)
    span = listed_years(listed, dates)
    # Years without a claim count at their own exposure, so their place in the calendar matters.
    if stated and dates.end <= listed.start + stated <= _LAST_YEAR:
        span = Span(listed.start, listed.start + stated)
    elif stated and abs(stated - span.length) > 1:
        raise AnalysisError(
            f"years is {stated:g} but the dates span {span.length:.3g}: give the time that the "
            "claims cover, and start exposure at the first of those years"
        )
    return span.exposed(by_year, next_exposure, claims)
