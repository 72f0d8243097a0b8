"""The parts of a data set's config that add up, filter, index and develop its claims."""

import datetime as dt
import re
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from evicore.development.completion import FADE
from tasks.config.base import ConfigPath, Positive, Section, as_list

T = TypeVar("T")


def _as_text(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("YAML reads yes, no, on, off, true and false as booleans: quote it")
    return str(value) if isinstance(value, int | float | dt.date) else value


def _is_year(value: Any) -> bool:
    return re.fullmatch(r"\d{4}", str(value)) is not None


def _first_day(value: Any) -> Any:
    if _is_year(value):
        return f"{value}-01-01"
    if isinstance(value, int | float):
        raise ValueError("write a year, or a date as 2024-12-31")
    return f"{value}-01" if re.fullmatch(r"\d{4}-\d\d", str(value)) else value


def _last_day(value: Any) -> Any:
    if _is_year(value):
        return f"{value}-12-31"
    if isinstance(value, int | float):
        raise ValueError("write a year, or a date as 2024-12-31")
    return value


def _year_or_date(value: Any) -> Any:
    return int(value) if _is_year(value) else _first_day(value)


# YAML reads a column or series called 2024 as a number.
Text = Annotated[str, BeforeValidator(_as_text)]
OneOrMore = Annotated[list[T], BeforeValidator(as_list)]
FirstDay = Annotated[dt.date, BeforeValidator(_first_day)]
LastDay = Annotated[dt.date, BeforeValidator(_last_day)]


class Sum(Section):
    """An amount that is the sum of several columns."""

    sum: list[Text] = Field(
        min_length=2, description="The columns to add. An empty cell counts as 0 beside a number."
    )


class Filter(Section):
    """Keeps the rows whose cell in `column` meets every condition given."""

    column: Text = Field(description="The column whose cells are tested.")
    include: OneOrMore[Text] | None = Field(default=None, description="The only values to keep.")
    exclude: OneOrMore[Text] | None = Field(default=None, description="The values to leave out.")
    min: float | dt.date | None = Field(
        default=None, description="The smallest number or earliest date to keep."
    )
    max: float | dt.date | None = Field(
        default=None, description="The largest number or latest date to keep."
    )

    @model_validator(mode="after")
    def _check_conditions(self) -> Self:
        if all(given is None for given in (self.include, self.exclude, self.min, self.max)):
            raise ValueError("a filter needs `include`, `exclude`, `min` or `max`")
        if self.min is not None and self.max is not None:
            if isinstance(self.min, float) != isinstance(self.max, float):
                raise ValueError("`min` and `max` must both be numbers or both be dates")
            if self.min > self.max:  # type: ignore[operator]
                raise ValueError("`min` is above `max`")
        return self


class Inflation(Section):
    """Restates amounts in the money of `to`, by a yearly rate or by an index."""

    to: Annotated[int | dt.date, BeforeValidator(_year_or_date)] = Field(
        description="The year or date in whose money the amounts are restated."
    )
    rate: float | None = Field(default=None, description="The yearly rate: 0.03 is 3%.")
    index: dict[Text, Positive] | ConfigPath | None = Field(
        default=None, description="An index by year, quarter, month or date, or a file with one."
    )
    levels: bool = Field(
        default=False, description="Confirms that an index which falls or jumps holds price levels."
    )

    @model_validator(mode="after")
    def _check_basis(self) -> Self:
        if (self.rate is None) == (self.index is None):
            raise ValueError("give either `rate` or `index`")
        if self.rate is not None and not -1 < self.rate < 1:
            raise ValueError("`rate` is a fraction between -1 and 1: write 3% as 0.03")
        return self


class OpenClaims(Section):
    """Which claims are still open."""

    column: Text = Field(description="The column of each claim's status.")
    values: Annotated[OneOrMore[Text], Field(min_length=1)] = Field(
        description="The statuses that mean open. Any other means closed."
    )
    closed: OneOrMore[Text] = Field(
        default=[], description="Statuses that mean closed, where a run asks about them."
    )


class Development(Section):
    """By the book's history (`valuation`), stated factors (`amounts`, `counts`) or `open` alone."""

    valuation: Text | None = Field(
        default=None, description="The column of valuation dates, where a claim has a row for each."
    )
    open: OpenClaims | None = Field(
        default=None,
        description="Which claims are open. Alone, it leaves immature years out of the prices.",
    )
    as_of: LastDay | None = Field(
        default=None,
        description="The date of the listing. With `valuation`, later valuations are left out.",
    )
    movements: bool | None = Field(
        default=None,
        description="Whether a row of the history holds the change since the claim's last row.",
    )
    fade: float = Field(
        default=FADE,
        ge=0,
        le=1,
        description="Past the oldest age seen, each year keeps this share of the last one's "
        "movement. 0 stops there.",
    )
    amounts: OneOrMore[Positive] = Field(
        default=[],
        description="The factors that take a claim's amount to its final one, from age 0 up.",
    )
    counts: OneOrMore[Positive] = Field(
        default=[],
        description="The factors that take a year's number of claims to its final one, likewise.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        stated = bool(self.amounts or self.counts)
        faults = {
            "give `open`, the column of statuses; `valuation`, the column of valuation dates; or "
            "the factors `amounts` and `counts`": not (self.open or self.valuation or stated),
            "`valuation` takes the pattern from the book, and `amounts` and `counts` state it: "
            "keep one": self.valuation and stated,
            "`fade` needs `valuation`, and so does `movements`": (
                not self.valuation and (self.fade != FADE or self.movements)
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    @property
    def by_status(self) -> bool:
        """Whether only the claims' statuses are given, and so no amount is changed."""
        return not (self.valuation or self.amounts or self.counts)

    @property
    def columns(self) -> list[str]:
        """Those that a file must have."""
        return [name for name in (self.valuation, self.open and self.open.column) if name]
