"""Reads a column of dates, and settles the order of day and month on the whole column."""

import datetime as dt
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import as_text, line_numbers
from tasks.ingest.parse.date_forms import (
    EPOCHS,
    MONTHS_IN,
    ORDERS,
    Period,
    WrittenDate,
    instants,
    read_date,
    with_colons,
    without_time,
)
from tasks.ingest.parse.number_shapes import MISSING_WORDS

# What systems write for no date: zeros, nines, and the first or last day that they can hold.
_PLACEHOLDER = re.compile(r"[0\W]*|[9\W]{6,}|(?=.{8}).*\b(?:9999|0001)\b.*|99991231|00010101")
_FIRST_DAYS = [dt.date(1753, 1, 1), *(EPOCHS["excel"] + dt.timedelta(days) for days in range(3))]
_DAYS_TO_1904 = dt.date(1904, 1, 1) - EPOCHS["excel"]
# A two-digit year in front is believed only this far back, or 31/12/20 could be in 1931.
_YEARS_BACK = 60


class DateColumn:
    """Chunks are read by the evidence so far; `settle` says if they must be read again."""

    def __init__(
        self,
        file: str,
        name: str,
        given: str | None,
        missing: Sequence[str] = (),
        timezone: str | None = None,
        counts_from_1904: bool = False,
    ) -> None:
        self.file, self.name = file, name
        self.notes: list[str] = []
        self.periods: set[Period] = set()
        self._given, self._timezone = given, timezone
        self._near_new_year = False
        self._from_1904 = counts_from_1904 and given not in ("sas", "unix")
        self._settled = given if given in ORDERS else None
        self._missing = MISSING_WORDS | {word.strip().lower() for word in missing}
        self._used: set[str] = set()  # the ways in which chunks were read
        self._has_text = False
        self._known: dict[str, WrittenDate | None] = {}
        # For each order that some cell rules out, the first such line and cell.
        self._against: dict[str, tuple[int, str]] = {}
        self._ordered: list[tuple[int, str, WrittenDate]] = []

    def read(self, cells: pl.Series, lines: pl.Series, *, last_day: bool = False) -> pl.DataFrame:
        """`value`, and `unreadable` where a cell is neither a date nor missing.

        A year, quarter or month is dated by its first day, or else by its `last_day`.
        """
        self._has_text |= not cells.dtype.is_temporal()
        if cells.dtype == pl.String and self._missing == MISSING_WORDS:
            cells = _typed_if_iso(cells)
        if isinstance(cells.dtype, pl.Date | pl.Datetime):
            self.periods.add("day")
            days = pl.lit(self._days(cells))
            is_inside = days.is_between(dt.date(2, 1, 1), dt.date(9998, 12, 31))
            value = pl.when(is_inside, ~days.is_in(_FIRST_DAYS)).then(days)
            return pl.select(value=value).with_columns(unreadable=False)
        text = written_text = with_colons(as_text(cells))
        # Days are few, and are read once each. With their times nearly all cells would differ.
        has_times = text.head(100).str.contains(":", literal=True).any()
        if not has_times:
            spellings = text.unique()
            has_times = spellings.str.contains(":", literal=True).any()
        if has_times:
            text = without_time(text)
            spellings = text.unique()
        distinct = spellings.drop_nulls().to_list()
        if not self._known.keys() >= set(distinct):
            firsts = text.arg_unique()
            for cell, line in zip(text.gather(firsts), lines.gather(firsts), strict=True):
                if cell is not None and cell not in self._known:
                    self._learn(cell, line)
            self._notice_financial_years()

        order = self._settled or next(iter(self._possible()), ORDERS[0])
        if self._ordered:
            self._used.add(order)
        written, place = [self._known[cell] for cell in distinct], ORDERS.index(order)
        values = pl.Series([w and (w.date or w.by_order[place]) for w in written], dtype=pl.Date)
        if last_day:
            months = [f"{MONTHS_IN.get(w.period, 0) if w else 0}mo" for w in written]
            ends = values.dt.offset_by(pl.Series(months, dtype=pl.String))
            values = (ends - dt.timedelta(1)).zip_with(ends > values, values)
        present = pl.Series([w is not None for w in written], dtype=pl.Boolean)
        codes = text.cast(pl.Enum(distinct)).to_physical()
        unreadable = (present & values.is_null()).gather(codes).fill_null(False)
        dates = values.gather(codes)
        if has_times and self._timezone:
            dates = self._days(instants(dates, written_text)).fill_null(dates)
        return pl.DataFrame({"value": dates, "unreadable": unreadable})

    def _days(self, stamps: pl.Series) -> pl.Series:
        """Sources differ in the zone that they store with an instant, so that zone is not used."""
        if not getattr(stamps.dtype, "time_zone", None):
            return stamps.dt.date()
        stamps = stamps.dt.convert_time_zone(self._timezone or "UTC")
        if not self._timezone:
            timed = stamps.filter(stamps.dt.time() != dt.time())
            east, west = (timed + dt.timedelta(hours=hours) for hours in (14, -12))
            self._near_new_year |= (east.dt.year() != west.dt.year()).any()
        return stamps.dt.date()

    @property
    def shown(self) -> str | None:
        """The order that the column's own cells prove."""
        if self._settled or not self._ordered:
            return self._settled
        possible = self._possible()
        if not possible:
            (line, cell), (other_line, other) = (self._against[order] for order in ORDERS[:2])
            raise InputError(
                f"{self.file}: '{self.name}' mixes day-first and month-first dates (lines "
                f"{other_line} and {line}). Correct the file, or set `date_format: day_first` "
                "or `month_first` to read only those.",
                f"The values are {other!r} and {cell!r}.",
            )
        return possible[0] if len(possible) == 1 else None

    @property
    def settings(self) -> dict[str, str]:
        """The `date_format` that reads the cells as they were read, if they can be text."""
        if not self._has_text or self._given not in (None, "financial_year"):
            return {}
        if self._ordered and self._settled:
            return {"date_format": self._settled}
        cells = {cell: written for cell, written in self._known.items() if written and written.date}
        if any(written.financial and written.period == "year" for written in cells.values()):
            return {"date_format": "financial_year"}
        if any(written.serial for written in cells.values()):
            return {"date_format": "excel"}
        year_leads = all(re.match(r"\s*(?:1[89]|20)[0-9]{2}", cell) for cell in cells)
        return {"date_format": "year_first" if year_leads else "day_first"}

    @property
    def evidence(self) -> tuple[int, int]:
        """How many dates prove the order taken, and how many would read otherwise without it."""
        readings = [written.by_order[:2] for _, _, written in self._ordered]
        return sum(not all(two) for two in readings), sum(len({*two, None}) > 2 for two in readings)

    def settle(self, elsewhere: Collection[str]) -> bool:
        """Fix the order, given those proved by neighbouring columns. True: read it again."""
        order = self.shown or self._undecided(elsewhere)
        if not self._given:
            self._refuse_half_converted()
            if dates := self._day_numbers():
                self.notes.append(
                    f"{self.file}: numbers in '{self.name}' were read as Excel dates, from "
                    f"{min(dates).year} to {max(dates).year}. If those are not the years, set "
                    "`date_format: sas` for days since 1960, or `date_format: unix` since 1970."
                )
        if self._near_new_year:
            self.notes.append(
                f"{self.file}: the timestamps in '{self.name}' were dated in UTC, and some would "
                "fall in another year elsewhere. Set `timezone` to the book's own, such as "
                "Europe/Berlin, or to UTC."
            )
        self._settled = order
        return bool(self._used - {order})

    def check_numbers(self, remedy: str) -> None:
        """Stop at numbers that were not read as dates, or can be none. Then `remedy` applies."""
        cells = {cell.strip(): written for cell, written in self._known.items() if written}
        whole = [cell for cell in cells if re.fullmatch(r"-?[0-9]{1,10}(?:\.0)?", cell)]
        if 2 * len(whole) <= len(cells):
            return
        numbers = sorted(int(float(cell)) for cell in whole)
        # Ages and simulated years count up from 1, where no book's days do.
        counts_up = numbers[0] >= 0 and max(numbers[:3]) <= max(365, numbers[-1] / 25)
        unread = sum(not (cells[cell].date or any(cells[cell].by_order)) for cell in whole)
        if self._given in EPOCHS:
            if not (counts_up and numbers[-1] <= 3650):
                return
        elif unread < len(whole) and unread <= (1 if counts_up else max(1, len(whole) / 4)):
            return
        days = numbers[-1] // 86_400 if numbers[-1] > 10**8 else numbers[-1]
        fitting = [
            f"`date_format: {name}` if they count from {EPOCHS[name].year}"
            for name in ("unix", "sas")
            if not counts_up and days <= (dt.date.today() - EPOCHS[name]).days + 366
        ]
        advice = f"Set {', or '.join(fitting)}" if fitting else remedy
        raise InputError(f"{self.file}: '{self.name}' holds numbers, and not dates. {advice}.")

    def check_first_day(self) -> None:
        """Stop if numbers that were read as Excel's would not be in the future as SAS's either."""
        latest = dt.date(dt.date.today().year, 12, 31) - (EPOCHS["sas"] - EPOCHS["excel"])
        if not self._given and max(self._day_numbers(), default=dt.date.max) <= latest:
            raise InputError(
                f"{self.file}: the numbers in '{self.name}' may count days from 1900 or from "
                "1960. Set `date_format: sas` for 1960, as SAS and Stata write them, "
                "`date_format: unix` for 1970, or `date_format: excel`."
            )

    def _day_numbers(self) -> list[dt.date]:
        return [w.date for w in self._known.values() if w and w.serial and w.date]

    def _notice_financial_years(self) -> None:
        """Months would not all be the number of the year after, and 2012-13 is no month."""
        cells = {c: w for c, w in self._known.items() if w and (w.financial or w.period == "month")}
        years = {written.financial for written in cells.values()}
        has_months = any(written.period == "month" for written in cells.values())
        if self._given or None in years or len(years) < 2 or not has_months:
            return
        self._given = "financial_year"
        self._used.add("months")  # as earlier chunks have read the likes of 2004-05
        self._known |= {cell: read_date(cell.strip(), self._given) for cell in cells}
        self.periods.discard("month")
        self.periods.add("year")
        self.notes.append(
            f"{self.file}: '{self.name}' holds financial years, each dated by the year in which it "
            "starts. If they are months, set `date_format: year_first`."
        )

    def _undecided(self, elsewhere: Collection[str]) -> str:
        possible = self._possible()
        places = [ORDERS.index(order) for order in possible]
        for line, cell, written in self._ordered:
            if len({written.by_order[place] for place in places}) == 1:
                continue
            if len(elsewhere) == 1 and (order := next(iter(elsewhere))) in possible:
                self.notes.append(
                    f"{self.file}: '{self.name}' was read as {order}, as the data set's other "
                    "dates are. If that is wrong, set `date_format`."
                )
                return order
            raise InputError(
                f"{self.file}, line {line}: the dates in '{self.name}' are ambiguous: none shows "
                f"which part is the day. Set `date_format` to {' or '.join(possible)}.",
                f"The value is {cell!r}.",
            )
        return possible[0]

    def _refuse_half_converted(self) -> None:
        """Excel in the other locale swaps the dates that it can, and leaves the rest as text."""
        days = [w.date.day for w in self._known.values() if w and w.date and w.period == "day"]
        left = [written.by_order for _, _, written in self._ordered]
        if min(len(days), len(left)) >= 5 and max(days) <= 12 and not any(all(d[:2]) for d in left):
            raise InputError(
                f"{self.file}: in '{self.name}' the dates up to the 12th of a month are written in "
                f"one way and the later ones (line {self._ordered[0][0]}) in another, as when a "
                "spreadsheet has swapped day and month. Export the file again, or set "
                "`date_format` if the dates are right."
            )

    def _possible(self) -> list[str]:
        return [order for order in ORDERS if order not in self._against]

    def _learn(self, cell: str, line: int) -> None:
        text = cell.strip()
        written = read_date(text, self._given)
        if self._from_1904 and written.serial and written.date:
            written = replace(written, date=written.date + _DAYS_TO_1904)
        readings = {written.date, *written.by_order}
        is_first_day = written.period == "day" and readings.intersection(_FIRST_DAYS)
        if text.lower() in self._missing or is_first_day or _PLACEHOLDER.fullmatch(text):
            self._known[cell] = None
            return
        self._known[cell] = written
        *usual, year_first = written.by_order
        if year_first and year_first.year < dt.date.today().year - _YEARS_BACK:
            year_first = None
        if written.date or any(usual) or year_first:
            self.periods.add(written.period)
        if any(usual) or year_first:
            self._ordered.append((line, cell, written))
            for order, date in zip(ORDERS, (*usual, year_first), strict=True):
                if date is None:
                    self._against.setdefault(order, (line, cell))


def likely_dates(cells: pl.Series, *, last_day: bool = False) -> pl.Series:
    """For a look at cells that no key calls dates: nothing is settled, and nothing is refused."""
    lines = line_numbers(1, len(cells))
    return DateColumn("", "", None).read(cells, lines, last_day=last_day)["value"]


def _typed_if_iso(text: pl.Series) -> pl.Series:
    """Most large files write every date as 2024-12-31, which needs no evidence."""
    if not text.count() or (text.str.len_bytes() != len("2024-12-31")).any():
        return text
    if not text.drop_nulls().head(1).str.contains("^[0-9]{4}-").all():
        return text
    dates = text.str.to_date("%Y-%m-%d", strict=False, cache=False)
    return dates if (dates >= _FIRST_DAYS[0]).sum() == text.count() else text
