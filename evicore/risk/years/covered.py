"""The time that a series covers, from its dates and from what is stated.

Times are in the units of `Span`. A seasonal book runs on its own clock: a stretch of the calendar
counts for its share of a year's claims, so three summers are three years.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from evicore.risk.years.history import Span
from evicore.tail.sample import Floats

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
    if 2 in (i, j):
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
