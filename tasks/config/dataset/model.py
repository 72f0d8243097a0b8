"""One data set: where its claims are, how they are written and how they are prepared."""

import datetime as dt
import zoneinfo
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from tasks.config.base import Positive
from tasks.config.dataset.preparation import (
    Development,
    Filter,
    FirstDay,
    Inflation,
    LastDay,
    OneOrMore,
    Sum,
    Text,
)
from tasks.config.dataset.pricing import Pricing, SwitchedCredibility
from tasks.config.dataset.source import Source
from tasks.config.dataset.validation import Share, Validation

DateFormat = Literal[
    "day_first", "month_first", "year_first", "financial_year", "excel", "sas", "unix"
]
# UTF-8 in which any stray byte is read as cp1252, as when two exports were joined.
MIXED_ENCODING = "utf-8+cp1252"
# For a file of one column, where a comma belongs to the number. The reader drops this character.
NO_DELIMITER = "\x1a"
_DELIMITER_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "bar": "|",
    "space": " ",
    "none": NO_DELIMITER,
}
_Floor = Annotated[float, Field(ge=0)]


def _plain(name: str) -> str:
    return name.strip().casefold()


def _key(description: str) -> Any:
    """A key that may be left out."""
    return Field(default=None, description=description)


class Dataset(Pricing, Source):
    """A source of claims. docs/input.md describes every key."""

    amount: OneOrMore[Text | Sum] = Field(
        min_length=1,
        description="The column of claim sizes, `{sum: [paid, reserve]}` to add columns, or a list "
        "in which each entry is a series.",
    )
    series: OneOrMore[Text] = Field(
        default=[], description="The columns whose values name the series."
    )
    id: Text | None = _key("The column of claim numbers.")
    date: Text | None = _key("The column of loss dates or years.")
    event: Text | None = _key("The column that names each claim's event, in all series alike.")
    limit: str | Positive | None = _key("A column of policy limits, or one limit for all claims.")
    deductible: str | _Floor | None = _key(
        "A column of deductibles, or one for all claims, if a capped claim is its limit less this."
    )
    censored: Text | None = _key("A yes-or-no column that marks the claims capped at a limit.")
    censored_values: OneOrMore[Text] | None = _key("The words in that column that mean capped.")
    currency: Literal[False] | str | None = _key(
        "The column of currencies; one with such a name is used unless this is `false`."
    )

    encoding: Text | None = _key("A text file's encoding, such as `utf-8` or `cp1252`.")
    delimiter: str | None = _key(
        "What separates cells: `comma`, `semicolon`, `tab`, `bar`, `space`, `none` or a character."
    )
    quotes: bool | None = _key("Whether double quotes enclose cells, or are ordinary characters.")
    header_row: Annotated[int, Field(ge=1)] | None = _key("The header's line, counted from 1.")
    column_names: OneOrMore[Text] | None = _key("The columns of a file that has no header.")
    decimal: Literal["point", "comma"] | None = _key("The decimal mark of amounts written as text.")
    date_format: DateFormat | None = _key(
        "The order of day, month and year, `financial_year`, or the program that counted the days."
    )
    timezone: str | None = _key(
        "The time zone, such as `Europe/Berlin`, that decides on which day a timestamp falls."
    )
    missing: OneOrMore[Text] = Field(
        default=[], description="Further words or numbers that stand for no value."
    )
    suffixes: Literal["scale", "overpunch"] | None = _key(
        "Whether an amount's last letter is a scale such as K, or a mainframe's digit and sign."
    )
    totals: Literal["auto", "labelled", "strict", "keep"] = Field(
        default="auto", description="Which total and subtotal rows are set aside."
    )
    ragged_rows: Literal["mend", "stop"] = Field(
        default="mend", description="Whether a row whose cells have moved is mended or stops a run."
    )
    max_rejected: Share = Field(
        default=0.02, description="The run stops if a larger share of rows cannot be read."
    )

    filters: list[Filter] = Field(
        default=[], description="Conditions that a row must meet to be kept."
    )
    date_from: FirstDay | None = _key("The first date or year of loss to keep.")
    date_to: LastDay | None = _key("The last date or year of loss to keep.")
    as_of: LastDay | None = _key("Leaves out the rows that were not yet known on this day.")
    rates: dict[str, Positive] = Field(
        default={}, description="For each currency, the factor that converts its amounts."
    )
    default_currency: str | None = _key("The currency of amounts that name none.")
    flip_sign: bool = Field(
        default=False, description="Turns returns, or claims booked as negative, into losses."
    )
    combine: Literal["sum", "latest"] | None = _key(
        "Makes one claim of the rows with one `id`, by adding them or taking the latest."
    )
    latest_by: Text | None = _key("The column of dates or numbers that orders a claim's rows.")
    max_collapse: Share = Field(
        default=0.8, description="The run stops if `combine` would remove a larger share of rows."
    )
    inflation: Inflation | None = _key("Restates amounts in the money of one date.")
    floor: _Floor | dict[Text, _Floor] | None = _key(
        "The amount above which reporting is complete, for all series or for each by name."
    )
    development: Development | None = Field(
        default=None, description="Develops open and late claims to their final amounts."
    )
    credibility: SwitchedCredibility = Field(
        default=None,
        description="`true` lets the series learn γ from each other. Needs `headline: robust`.",
    )

    validation: Validation = Field(
        default_factory=Validation.model_construct,
        description="The checks that the prepared claims must pass.",
    )

    @field_validator("decimal", mode="before")
    @classmethod
    def _name_decimal_mark(cls, mark: Any) -> Any:
        return {".": "point", ",": "comma"}.get(mark, mark) if isinstance(mark, str) else mark

    @field_validator("delimiter")
    @classmethod
    def _check_delimiter(cls, delimiter: str) -> str:
        delimiter = _DELIMITER_NAMES.get(delimiter, delimiter)
        if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n':
            raise ValueError("write comma, semicolon, tab, bar, space, none or one ASCII character")
        return delimiter

    @field_validator("encoding")
    @classmethod
    def _check_encoding(cls, encoding: str) -> str:
        try:
            "".encode("utf-8" if encoding == MIXED_ENCODING else encoding)
        except LookupError:
            raise ValueError("unknown encoding; examples: utf-8, utf-16, cp1250, cp1251") from None
        return encoding

    @field_validator("timezone")
    @classmethod
    def _check_timezone(cls, name: str) -> str:
        known = {zone.lower(): zone for zone in zoneinfo.available_timezones() - {"localtime"}}
        if name.lower() not in known:
            raise ValueError("unknown time zone; examples: UTC, Europe/Berlin, America/New_York")
        return known[name.lower()]

    @model_validator(mode="after")
    def _check_combinations(self) -> Self:
        history = self.development and self.development.valuation
        has_factors = self.development and (self.development.amounts or self.development.counts)
        followed = self.development.columns if self.development and history else []
        filtered = {_plain(rule.column) for rule in self.filters}
        within = self.credibility and self.credibility.within
        faults = {
            "give `limit` or `censored`, not both": self.limit and self.censored,
            "`deductible` needs `limit`": self.deductible is not None and not self.limit,
            "`censored_values` needs `censored`, the column that holds them": (
                self.censored_values and not self.censored
            ),
            "give `header_row` or `column_names`, not both": self.header_row and self.column_names,
            "`combine` needs `id`, the column that identifies a claim": (
                self.combine and not self.id
            ),
            "`combine: latest` needs `latest_by` or `date` to order a claim's rows": (
                self.combine == "latest" and not (self.latest_by or self.date)
            ),
            "`latest_by` needs `combine: latest`": self.latest_by and self.combine != "latest",
            "`date_from`, `date_to`, `as_of`, `inflation` and `development` need `date`, the "
            "column of loss dates": self.needs_dates and not self.date,
            "stated factors need `as_of`, the date of the listing, to tell each claim's age": (
                has_factors and not self.listed_on
            ),
            "`development.valuation` needs `id`, to follow a claim through its valuations": (
                history and not self.id
            ),
            "`development.valuation` needs every valuation of a claim: remove `combine`": (
                history and self.combine
            ),
            "a filter on the valuation or status column would cut rows out of a claim's history: "
            "remove it, and set `as_of` to leave out later valuations": (
                filtered & set(map(_plain, followed))
            ),
            f"`credibility.within` must be one of the `series` columns: add '{within}' there": (
                within and self.series_column(within) is None
            ),
            "`date_from` is after `date_to` or `as_of`": (
                self.date_from and self.last_day and self.date_from > self.last_day
            ),
            "`amount` names a column twice": any(
                len(set(map(_plain, names))) < len(names)
                for names in (self.amount_names, *self.amount_parts)
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    def series_column(self, name: str) -> int | None:
        """The place of a column among those of `series`."""
        names = list(map(_plain, self.series))
        return names.index(_plain(name)) if _plain(name) in names else None

    @property
    def amount_parts(self) -> list[list[str]]:
        """For each amount, the columns that add up to it."""
        return [one.sum if isinstance(one, Sum) else [one] for one in self.amount]

    @property
    def amount_names(self) -> list[str]:
        """A sum is called "paid + reserve". In a wide layout these name the series."""
        return [" + ".join(parts) for parts in self.amount_parts]

    @property
    def amount_columns(self) -> list[str]:
        return list(dict.fromkeys(name for parts in self.amount_parts for name in parts))

    @property
    def has_rows_per_claim(self) -> bool:
        """Whether the config says that the rows with one `id` are one claim."""
        return bool(self.combine or (self.development and self.development.valuation))

    @property
    def needs_dates(self) -> bool:
        """Whether a claim without a date cannot be prepared."""
        return bool(self.window or self.as_of or self.inflation or self.development)

    @property
    def last_day(self) -> dt.date | None:
        """The last date of loss that is kept, if the config gives one."""
        return min(filter(None, (self.date_to, self.as_of)), default=None)

    @property
    def listed_on(self) -> dt.date | None:
        """The date of the listing, if the config gives one."""
        return (self.development and self.development.as_of) or self.as_of

    @property
    def window(self) -> tuple[dt.date, dt.date] | None:
        """The first and last day to keep, if either is given."""
        if self.date_from or self.date_to:
            return self.date_from or dt.date.min, self.date_to or dt.date.max
        return None

    @property
    def columns_by_key(self) -> dict[str, str]:
        """The columns that describe a claim, by the key that names each."""
        keys = "id", "date", "event", "limit", "deductible", "censored", "currency", "latest_by"
        named = {key: getattr(self, key) for key in keys}
        if own := self.development:
            named["development.valuation"] = own.valuation
            named["development.open"] = own.open and own.open.column
        return {key: name for key, name in named.items() if isinstance(name, str)}

    @property
    def columns(self) -> list[str]:
        """Every column that a file must have, the amount first."""
        named = self.columns_by_key.values()
        return [*self.amount_columns, *self.series, *named, *(rule.column for rule in self.filters)]

    @property
    def extras(self) -> list[str]:
        """The columns that are read only for the user's expectations."""
        names = (name for wanted in self.validation.expectations for name in wanted.columns)
        return [name for name in dict.fromkeys(names) if not self.prepared_column(name)]

    def prepared_column(self, name: str) -> str | None:
        """The column of the prepared claims that an expectation means by `name`, if any."""
        amount = self.amount_names[0] if len(self.amount) == 1 else None
        sources = {"amount": amount, "date": self.date, "claim_id": self.id}
        key = _plain(name)
        for prepared, source in sources.items():
            if source and key == _plain(source):
                return prepared
        present = sources | {"censored": self.limit or self.censored}
        return key if key in ("amount", "series") or present.get(key) else None
