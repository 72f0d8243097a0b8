"""What the config asks of one table's columns, and the reading of each from a chunk."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.preparation import Filter
from tasks.ingest.formats.table import MIXED, UNCALCULATED, Table, as_text, cell_name
from tasks.ingest.labels import ONLY_SERIES, PART_SEPARATOR, match_key
from tasks.ingest.parse.currencies import currency_column, currency_label, shared_currency
from tasks.ingest.parse.date_forms import instants, time_of_day, with_colons, without_time
from tasks.ingest.parse.dates import DateColumn, likely_dates
from tasks.ingest.parse.further import EXTRA, as_stored
from tasks.ingest.parse.number_shapes import MISSING_WORDS
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.rows.filters import RowFilter
from tasks.ingest.rows.ids import stated_ids

_YES = "1 1.0 true t yes y x ja j oui si sí wahr vrai censored capped"
_NO = "0 0.0 false f no n nein nee non falsch faux uncensored uncapped"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys([*_NO.split(), *MISSING_WORDS], False)
_NO_DATES = {
    "date": "If they number simulated years, remove `date` and set `exposure_years` to their count",
    "development.valuation": "Valuations must be dates, not ages: give each row its date",
}
_WORDED = "censored", "development.open"
_NUMBER_AS_DATE = r"^(?:19|20)[0-9]{2}(?:[0-9]{2}){0,2}$"
NEVER_CALCULATED = "a formula that was never calculated"
# So that 0.1 + 0.2 is the 0.3 that a column of such sums would hold.
_DIGITS_OF_SUM = 15


@dataclass(frozen=True, slots=True)
class Fault:
    """The rows of a chunk that cannot be read, because of one column.

    A cell that is not `needed` is left empty, and its claim is kept.
    """

    rows: pl.Series
    reason: str
    place: int
    needed: bool = True


class Fields:
    def __init__(self, table: Table, dataset: Dataset, also: Sequence[str] = ()) -> None:
        self.table = table = table.narrowed([*dataset.columns, *dataset.extras, *also])
        self.dataset, header = dataset, table.header
        # For each amount, the places of the columns that add up to it; and all of those places.
        self.parts = [[header.place(n, "amount") for n in names] for names in dataset.amount_parts]
        self.amounts = list(dict.fromkeys(place for places in self.parts for place in places))
        self.series = [header.place(name, "series") for name in dataset.series]
        self._places = {key: header.place(n, key) for key, n in dataset.columns_by_key.items()}
        if dataset.currency is None:
            found = currency_column(header.names, header.names[self.amounts[0]])
            if found is not None:
                self._places["currency"] = found
        self._checked = {n: header.place(n, "validation") for n in dataset.extras if n in header}
        self._extras = self._checked | {name: header.place(name, None) for name in also}

        self.numbers: dict[int, NumberColumn] = {}
        self.dates: dict[int, DateColumn] = {}
        self._spellings = {match_key(name): name for name in reversed(dataset.columns)}
        self.filters = list(map(self._filter, dataset.filters))
        # By a column's key, what finds the rows that have one of the words listed for it.
        self.words: dict[str, RowFilter] = {}
        if dataset.censored and dataset.censored_values:
            rule = Filter(column=dataset.censored, exclude=dataset.censored_values)
            self.words["censored"] = RowFilter("censored_values", rule, self._places["censored"])
        if status := dataset.development and dataset.development.open:
            key, rule = "development.open", Filter(column=status.column, exclude=status.values)
            self.words[key] = RowFilter(key, rule, self._places[key])

    @property
    def places(self) -> list[int]:
        return [*self.amounts, *self.series, *self._places.values()]

    @property
    def columns(self) -> list[NumberColumn | DateColumn]:
        return [*self.numbers.values(), *self.dates.values()]

    @property
    def infers_decimal(self) -> bool:
        """Whether some amounts were read by what others show of the decimal mark."""
        return not self.dataset.decimal and any(one.evidence[1] for one in self.numbers.values())

    @property
    def date_column(self) -> DateColumn | None:
        return self._date(self._places["date"]) if "date" in self._places else None

    def check_day_numbers(self) -> None:
        for key, remedy in _NO_DATES.items():
            if key in self._places:
                self._date(self._places[key]).check_numbers(remedy)

    def series_key(self, chunk: pl.DataFrame) -> pl.Expr:
        parts = [pl.lit(as_text(chunk[cell_name(place)])).fill_null("") for place in self.series]
        if len(parts) > 1:
            return pl.concat_str(parts, separator=PART_SEPARATOR)
        return parts[0] if parts else pl.lit(ONLY_SERIES)

    def amount(self, chunk: pl.DataFrame, place: int) -> tuple[pl.DataFrame, list[Fault]]:
        """`amount`, and `currency` if the row gives one."""
        found = self._number(place).read(chunk[cell_name(place)], chunk["line"])
        faults = [Fault(found["unreadable"], "not an amount", place)]
        columns = [found["value"].alias("amount")]
        marked = found.get_column("currency", default=None)
        if "currency" in self._places:
            stated = as_text(chunk[cell_name(self._places["currency"])])
            marked, clash = _row_currency(stated, marked)
            faults.append(Fault(clash, "the currency column says another currency", place))
        if marked is not None and marked.null_count() < len(marked):
            columns.append(marked.cast(pl.Categorical).alias("currency"))
        return pl.DataFrame(columns), faults

    def summed(
        self, read: Sequence[tuple[pl.DataFrame, list[Fault]]]
    ) -> tuple[pl.DataFrame, list[Fault]]:
        """The same for the sum of several columns, from what `amount` gives for each."""
        if len(read) == 1:
            return read[0]
        faults = [fault for _, own in read for fault in own]
        total = row_sums([part["amount"] for part, _ in read])
        columns = [total.round_sig_figs(_DIGITS_OF_SUM).alias("amount")]
        if marks := [part["currency"].cast(pl.String) for part, _ in read if "currency" in part]:
            agreed = marks[0]
            for other in marks[1:]:
                agreed, clash = _row_currency(other, agreed)
                faults.append(Fault(clash, "the amounts are in two currencies", faults[0].place))
            columns.append(agreed.cast(pl.Categorical).alias("currency"))
        return pl.DataFrame(columns), faults

    def uncalculated(self, chunk: pl.DataFrame) -> list[Fault]:
        places = [*self.places, *(one.place for one in self.filters)]
        columns = {p: cells for p in places if (cells := chunk[cell_name(p)]).dtype == MIXED}
        return [
            Fault(as_text(cells).eq_missing(UNCALCULATED), NEVER_CALCULATED, place)
            for place, cells in columns.items()
        ]

    def left_out(
        self, chunk: pl.DataFrame, details: Sequence[pl.Series]
    ) -> tuple[pl.Series, list[Fault]]:
        """The rows that the filters or the date window leave out, and those they cannot judge."""
        out, faults = pl.repeat(False, len(chunk), eager=True), []
        for row_filter in self.filters:
            failing, unreadable = row_filter.apply(chunk)
            out = out | failing
            faults.append(Fault(unreadable, "a filter cannot read the cell", row_filter.place))
        # A claim's rows are in or out together, by the date that the claim is given later.
        if (window := self.dataset.window) and not self.dataset.has_rows_per_claim:
            out = out | ~pl.DataFrame(details)["date"].is_between(*window).fill_null(True)
        return out, faults

    def details(self, chunk: pl.DataFrame, faults: list[Fault]) -> Iterator[pl.Series]:
        """The columns that describe a claim, whichever amount column it is in. Adds to `faults`."""
        dataset, places, lines = self.dataset, self._places, chunk["line"]
        worded = [places[key] for key in _WORDED if key in places]
        for place in (*self.series, *worded, *(one.place for one in self.filters)):
            self.table.check_spelling(chunk[cell_name(place)])
        cells = {key: chunk[cell_name(place)] for key, place in places.items()}
        if "id" in cells:
            ids = as_text(cells["id"]).str.strip_chars()
            if dataset.has_rows_per_claim:  # or all claims numbered "n/a" would be one
                unknown = ids.is_null() | ids.str.to_lowercase().is_in(list(MISSING_WORDS))
                purpose = "combine by" if dataset.combine else "follow the claim by"
                faults.append(Fault(unknown, f"no id to {purpose}", places["id"]))
            yield ids.alias("claim_id")
        if "date" in cells:
            found = self._date(places["date"]).read(cells["date"], lines)
            place, is_needed = places["date"], dataset.needs_dates
            faults.append(Fault(found["unreadable"], "not a date", place, is_needed))
            if is_needed:
                faults.append(Fault(found["value"].is_null(), "no date", place))
            yield found["value"].alias("date")
        if "event" in cells:
            yield stated_ids(cells["event"], dataset.missing).alias("event")
        for key in (key for key in ("limit", "deductible") if key in cells):
            found = self._number(places[key]).read(cells[key], lines)
            unlimited = as_text(cells[key]).str.contains(r"(?i)^\s*(unlimited|no limit|inf)")
            unreadable = found["unreadable"] & ~unlimited.fill_null(False)
            faults.append(Fault(unreadable, f"not a {key}", places[key]))
            yield found["value"].alias(key)
        if censoring := self.words.get("censored"):
            yield censoring.apply(chunk)[0].alias("censored")
        elif "censored" in cells:
            words = as_text(cells["censored"]).fill_null("").str.strip_chars().str.to_lowercase()
            flags = words.replace_strict(_FLAGS, default=None, return_dtype=pl.Boolean)
            faults.append(Fault(flags.is_null(), "neither yes nor no", places["censored"]))
            yield flags.alias("censored")
        if dataset.combine == "latest":
            place = places["latest_by" if dataset.latest_by else "date"]
            order, day = self._order(chunk, place)
            faults.append(Fault(order.is_null(), "no date or number to order by", place))
            yield from (order.alias("order"), day.alias("valuation"))
        if dataset.development:
            yield from self._development(chunk, faults)
        for name, place in self._extras.items():
            extra = chunk[cell_name(place)]
            yield as_stored(extra if name in self._checked else as_text(extra)).alias(EXTRA + name)

    def _development(self, chunk: pl.DataFrame, faults: list[Fault]) -> Iterator[pl.Series]:
        if (place := self._places.get("development.valuation")) is not None:
            found = self._date(place).read(chunk[cell_name(place)], chunk["line"], last_day=True)
            faults.append(Fault(found["value"].is_null(), "no valuation date", place))
            yield found["value"].alias("valuation")
        if (place := self._places.get("development.open")) is not None:
            cells = chunk[cell_name(place)]
            is_open = self.words["development.open"].apply(chunk)[0]
            # A listing may well mean open by an empty cell, such as a closing date's.
            yield is_open.set(cells.is_null() & ~is_open, None).alias("open")
            yield as_text(cells).alias("status_word")

    def _order(self, chunk: pl.DataFrame, place: int) -> tuple[pl.Series, pl.Series]:
        """A sequence number as it is, or a date and time as seconds; and the last day it means."""
        text, lines = as_text(chunk[cell_name(place)]).str.strip_chars(), chunk["line"]
        number = text.cast(pl.Float64, strict=False).fill_nan(None)
        if place == self._places.get("date"):
            number = number.clear(len(number))
        # Among sequence numbers, 2024 is no year.
        dated = text.clear(len(text))
        if text.filter(number.is_not_null()).str.contains(_NUMBER_AS_DATE).all():
            dated = text.set(number.is_null(), None)
        days = likely_dates(dated, last_day=True)
        text = text.set(number.is_not_null(), None)
        written = self._date(place).read(without_time(with_colons(text)), lines, last_day=True)
        days = written["value"].fill_null(days)
        seconds = days.to_physical().cast(pl.Float64) * 86_400 + time_of_day(text)
        if text.str.contains(":", literal=True).any():
            seconds = (instants(days, text).dt.epoch("us") / 1e6).fill_null(seconds)
        return number.fill_null(seconds), days

    def _filter(self, rule: Filter) -> RowFilter:
        place = self.table.header.place(rule.column, "filters")
        if rule.min is None and rule.max is None:
            return RowFilter("filters", rule, place)
        is_on_dates = isinstance(rule.min, dt.date) or isinstance(rule.max, dt.date)
        column = self._date(place) if is_on_dates else self._number(place)
        return RowFilter("filters", rule, place, column)

    def _number(self, place: int) -> NumberColumn:
        table, dataset = self.table, self.dataset
        if place not in self.numbers:
            self.numbers[place] = NumberColumn(
                table.name,
                self.label(place),
                dataset.decimal,
                dataset.missing,
                table.delimiter,
                dataset.suffixes,
            )
        return self.numbers[place]

    def _date(self, place: int) -> DateColumn:
        dataset = self.dataset
        if place not in self.dates:
            self.dates[place] = DateColumn(
                self.table.name,
                self.label(place),
                dataset.date_format,
                dataset.missing,
                dataset.timezone,
                self.table.counts_from_1904,
            )
        return self.dates[place]

    def label(self, place: int) -> str:
        """The column as the config spells it, which stays the same whatever the file does."""
        name = self.table.header.names[place]
        return self._spellings.get(match_key(name), f"#{self.table.header.numbers[place]}")


def row_sums(columns: Sequence[pl.Series]) -> pl.Series:
    """Null where every column is."""
    if len(columns) == 1:
        return columns[0]
    frame = pl.DataFrame(column.alias(str(number)) for number, column in enumerate(columns))
    present = pl.any_horizontal(pl.all().is_not_null())
    return frame.select(pl.when(present).then(pl.sum_horizontal(pl.all()))).to_series()


def _row_currency(stated: pl.Series, marked: pl.Series | None) -> tuple[pl.Series, pl.Series]:
    """Each row's currency from its column and its amount's sign, and where the two disagree."""
    pairs = pl.select(stated=stated, marked=pl.lit(marked, pl.String)).fill_null("")
    distinct = pairs.unique()
    agreed = [shared_currency([_stated_currency(cell), sign]) for cell, sign in distinct.rows()]
    labels = distinct.with_columns(label=pl.Series(agreed, dtype=pl.String))
    found = pairs.join(labels, on=["stated", "marked"], how="left", maintain_order="left")["label"]
    return found.replace("", None), found.is_null()


def _stated_currency(cell: str) -> str:
    return "" if cell.strip().lower() in MISSING_WORDS else currency_label(cell)
