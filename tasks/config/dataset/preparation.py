"""The parts of a data set's config that add up, filter and index its claims."""

import datetime as dt
import re
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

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
