"""One data set: where its claims are, how they are written and how they are prepared."""

import datetime as dt
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from tasks.config.base import Positive
from tasks.config.dataset.credibility import SwitchedCredibility
from tasks.config.dataset.development import Development
from tasks.config.dataset.preparation import (
    Filter,
    FirstDay,
    Inflation,
    LastDay,
    OneOrMore,
    Text,
)
from tasks.config.dataset.pricing import Pricing
from tasks.config.dataset.source import Source
from tasks.config.dataset.validation import Share, Validation

DateFormat = Literal["day_first", "month_first", "year_first", "excel", "sas", "unix"]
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


def delimiter_name(delimiter: str) -> str:
    """As the config writes it."""
    return next((name for name, sign in _DELIMITER_NAMES.items() if sign == delimiter), delimiter)


class Dataset(Pricing, Source):
    """A source of claims. docs/input.md describes every key."""

    amount: Annotated[OneOrMore[Text], Field(min_length=1)]
    series: OneOrMore[Text] = Field(default_factory=list)
    id: Text | None = None
    date: Text | None = None
    limit: str | Positive | None = None
    censored: Text | None = None
    censored_values: OneOrMore[Text] | None = None
    # None looks for a column with a name such as "currency"; False ignores any such column.
    currency: Literal[False] | str | None = None

    encoding: Text | None = None
    delimiter: str | None = None
    quotes: bool | None = None
    header_row: Annotated[int, Field(ge=1)] | None = None
    column_names: OneOrMore[Text] | None = None
    decimal: Literal["point", "comma"] | None = None
    date_format: DateFormat | None = None
    missing: OneOrMore[Text] = Field(default_factory=list)
    suffixes: Literal["scale", "overpunch"] | None = None
    totals: Literal["auto", "labelled", "strict", "keep"] = "auto"
    ragged_rows: Literal["mend", "stop"] = "mend"
    max_rejected: Share = 0.02

    filters: list[Filter] = Field(default_factory=list)
    date_from: FirstDay | None = None
    date_to: LastDay | None = None
    rates: dict[str, Positive] = Field(default_factory=dict)
    default_currency: str | None = None
    flip_sign: bool = False
    combine: Literal["sum", "latest"] | None = None
    latest_by: Text | None = None
    max_collapse: Share = 0.8
    inflation: Inflation | None = None
    floor: _Floor | dict[Text, _Floor] | None = None
    development: Development | None = Field(
        default=None, description="Develops open and late claims to their final amounts."
    )
    credibility: SwitchedCredibility = Field(
        default=None,
        description="`true` lets the series learn γ from each other. Needs `headline: robust`.",
    )

    validation: Validation = Field(default_factory=Validation.model_construct)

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

    @model_validator(mode="after")
    def _check_combinations(self) -> Self:
        history = self.development and self.development.valuation
        within = self.credibility and self.credibility.within
        faults = {
            "give `limit` or `censored`, not both": self.limit and self.censored,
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
            "`date_from`, `date_to` and `inflation` need `date`, the column of loss dates": (
                (self.window or self.inflation) and not self.date
            ),
            "`development` needs `date`, the column of loss dates": (
                self.development and not self.date
            ),
            "`development.valuation` needs `id`, to follow a claim through its valuations": (
                history and not self.id
            ),
            "`development.valuation` needs every valuation of a claim: remove `combine`": (
                history and self.combine
            ),
            f"`credibility.within` must be one of the `series` columns: add '{within}' there": (
                within and self.series_column(within) is None
            ),
            "`date_from` is after `date_to`": (
                self.date_from and self.date_to and self.date_from > self.date_to
            ),
            "`amount` names a column twice": (
                len({name.strip().casefold() for name in self.amount}) < len(self.amount)
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    def series_column(self, name: str) -> int | None:
        """The place of a column among those of `series`."""
        names = [column.strip().casefold() for column in self.series]
        return names.index(key) if (key := name.strip().casefold()) in names else None

    @property
    def needs_dates(self) -> bool:
        """Whether a claim without a date cannot be prepared."""
        return bool(self.window or self.inflation or self.development)

    @property
    def window(self) -> tuple[dt.date, dt.date] | None:
        """The first and last day to keep, if either is given."""
        if self.date_from or self.date_to:
            return self.date_from or dt.date.min, self.date_to or dt.date.max
        return None

    @property
    def columns(self) -> list[str]:
        """Every column that a file must have, the amount first."""
        others = (self.id, self.date, self.limit, self.censored, self.currency, self.latest_by)
        named = [name for name in others if isinstance(name, str)]
        named += self.development.columns if self.development else []
        return [*self.amount, *self.series, *named, *(rule.column for rule in self.filters)]

    @property
    def extras(self) -> list[str]:
        """The columns that are read only for the user's expectations."""
        names = (name for wanted in self.validation.expectations for name in wanted.columns)
        return [name for name in dict.fromkeys(names) if not self.prepared_column(name)]

    def prepared_column(self, name: str) -> str | None:
        """The column of the prepared claims that an expectation means by `name`, if any."""
        sources = {
            "amount": self.amount[0] if len(self.amount) == 1 else None,
            "date": self.date,
            "claim_id": self.id,
        }
        key = name.strip().casefold()
        for prepared, source in sources.items():
            if source and key == source.strip().casefold():
                return prepared
        present = {
            "amount": True,
            "series": True,
            "date": self.date,
            "claim_id": self.id,
            "censored": self.limit or self.censored,
        }
        return key if present.get(key) else None
