"""Claims as they stood at the last valuation, and at each anniversary before it.

A year here is twelve months that end on such an anniversary, so the last valuation need not be a
year-end. A claim's age is 0 in the year of its loss.
"""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError
from evicore.risk.years.history import Days, Span, calendar_years, year_fractions
from evicore.tail.sample import Bools, Floats, Ints, Sample
from evicore.tail.thresholds import root_k

Keys = NDArray[np.uint64]

# A valuation stands for an anniversary that is at most this many days away.
_NEAR_DAYS, _YEAR_DAYS = 62, 365.25


def keys_of(ids: Iterable[str]) -> Keys:
    return np.fromiter((zlib.crc32(text.encode()) for text in ids), dtype=np.uint64)


class Standing(NamedTuple):
    """A row for each claim, and a column for each year back from `valued_on`, which is the first.

    An amount is NaN before the claim was listed, and at an anniversary with no valuation.
    """

    valued_on: np.datetime64
    amounts: Floats
    open: Bools
    # Whether the last valuation leaves the claim out. It then stays as last seen, and closed.
    vanished: Bools
    # The row of the input that has each claim's latest valuation.
    latest: Ints


def standing(claims: Ints, valuations: Days, amounts: Floats, is_open: Bools) -> Standing:
    """From a row for each claim and valuation. `claims` numbers the claims from 0, with no gaps."""
    dates, places = np.unique(valuations, return_inverse=True)
    order = np.argsort(claims * len(dates) + places)
    ranked = (claims * len(dates) + places)[order]
    if twice := np.count_nonzero(ranked[1:] == ranked[:-1]):
        raise AnalysisError(
            f"{twice:,} rows repeat the id and the valuation date of another: keep one row for "
            "each claim and valuation, adding up its parts if it has several"
        )
    count = int(claims.max()) + 1
    first = np.arange(count) * len(dates)
    latest = order[np.searchsorted(ranked, first + len(dates)) - 1]
    anniversaries = _anniversaries(dates)
    past = np.full((count, len(anniversaries)), np.nan)
    still_open = np.zeros(past.shape, dtype=np.bool_)
    for back, place in enumerate(anniversaries):
        if place is not None:
            # Each claim's last row up to this valuation, which carries it over a gap.
            found = np.searchsorted(ranked, first + place, side="right") - 1
            listed = (found >= 0) & (ranked[found] >= first)
            rows = order[found[listed]]
            past[listed, back] = amounts[rows]
            still_open[listed, back] = is_open[rows] & (places[latest[listed]] >= place)
    return Standing(dates[-1], past, still_open, places[latest] < len(dates) - 1, latest)


def _anniversaries(dates: Days) -> list[int | None]:
    """For each year back from the last date, the place of the valuation that stands for it."""
    ago = (dates[-1] - dates).astype(np.float64)
    found: list[int | None] = []
    for back in range(int((ago[0] + _NEAR_DAYS) / _YEAR_DAYS) + 1):
        away = np.abs(ago - back * _YEAR_DAYS)
        found.append(int(away.argmin()) if away.min() <= _NEAR_DAYS else None)
    return found


@dataclass(frozen=True)
class Listing:
    """One population's claims, in the order of their ids. See `Standing` for the arrays."""

    valued_on: np.datetime64
    keys: Keys = field(repr=False)
    dates: Days = field(repr=False)
    amounts: Floats = field(repr=False)
    open: Bools = field(repr=False)
    # Infinite where a claim has none.
    limits: Floats = field(repr=False)
    span: Span
    # Whether there was a valuation at each anniversary.
    valued: Bools = field(default_factory=lambda: np.ones(1, np.bool_))

    def take(self, claims: Ints | Bools) -> "Listing":
        names = "keys", "dates", "amounts", "open", "limits"
        return replace(self, **{name: getattr(self, name)[claims] for name in names})

    @property
    def end(self) -> float:
        """The end of the day of the last valuation, in the units of `Span`."""
        return float(year_fractions(np.array([self.valued_on + 1]))[0])

    @cached_property
    def years(self) -> Ints:
        """The calendar year of each loss."""
        return calendar_years(self.dates)

    @cached_property
    def large(self) -> Bools:
        """Whether each claim is among those that a price rests on."""
        amounts = self.amounts[:, 0]
        positive = int(np.count_nonzero(amounts > 0))
        k = max(root_k(Sample.of_counts(len(amounts), positive, positive), 2), 1)
        return np.asarray(amounts >= np.partition(amounts, -k)[-k])

    @property
    def mature_until(self) -> int:
        """The first immature year: where closed large claims have most outnumbered open ones.

        A low reserve keeps an open claim out of the large ones, and those settle no sooner than the
        rest. So all the claims are asked too.
        """
        years = self.span.years
        places = (self.years - years.start).clip(0, len(years) - 1)
        votes = np.where(self.open[:, 0], -1.001, 1)  # half open is not mostly closed
        leads = (
            np.bincount(places + 1, votes * among, len(years) + 1).cumsum()
            for among in (self.large, self.amounts[:, 0] > 0)
        )
        return years.stop - max(int(lead[::-1].argmax()) for lead in leads)

    @property
    def claim_rate(self) -> float:
        """Claims per unit of exposure."""
        return len(self.keys) / float(self.exposure.sum())

    @cached_property
    def ages(self) -> Ints:
        """Each claim's age at the last valuation."""
        middays = (year_fractions(self.dates) + year_fractions(self.dates + 1)) / 2
        return np.floor(self.end - middays).astype(np.int64).clip(0)

    @cached_property
    def exposure(self) -> Floats:
        """A row for each age now, and a column for each calendar year of the span."""
        span, years = self.span, np.array(self.span.years)
        oldest = max(int(self.ages.max(initial=0)), int(np.ceil(self.end - span.start)) - 1)
        ends = self.end - np.arange(oldest + 1)[:, None]
        first = np.maximum(np.maximum(ends - 1, years), span.start)
        last = np.minimum(np.minimum(ends, years + 1), span.end)
        shares: Floats = (last - first).clip(0) * (span.exposure or 1)
        return shares

    @cached_property
    def scale(self) -> float:
        """The size of a typical claim, by which one series' amounts compare with another's."""
        positive = self.amounts[self.amounts[:, 0] > 0, 0]
        return float(np.exp(np.log(positive).mean())) if len(positive) else 1.0
