"""The config's row filters."""

import datetime as dt
import re

import polars as pl

from tasks.config.dataset.preparation import Filter
from tasks.ingest.formats.table import as_text
from tasks.ingest.labels import match_key
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn


class RowFilter:
    """One filter on one table. `column` reads the cells if the filter has a `min` or a `max`."""

    def __init__(self, rule: Filter, column: NumberColumn | DateColumn | None) -> None:
        self.rule = rule
        self._column = column
        self._matched: set[str] = set()

    @property
    def unmatched(self) -> set[str]:
        """The listed values that no row has had: most likely misspelt."""
        listed = [*(self.rule.include or []), *(self.rule.exclude or [])]
        return {value for value in listed if value_key(value) not in self._matched}

    def apply(self, cells: pl.Series, lines: pl.Series) -> tuple[pl.Series, pl.Series]:
        """Which rows are left out, and which cannot be judged."""
        rule = self.rule
        out = unreadable = pl.repeat(False, len(cells), eager=True)
        if rule.include is not None:
            out = out | ~self._is_among(cells, rule.include)
        if rule.exclude is not None:
            out = out | self._is_among(cells, rule.exclude)
        if self._column:
            found = self._column.read(cells, lines)
            value, unreadable = found["value"], found["unreadable"]
            inside = value.is_not_null()
            if rule.min is not None:
                inside = inside & (value >= rule.min)
            if rule.max is not None:
                inside = inside & (value <= rule.max)
            out = out | (~inside & ~unreadable)
        return out, unreadable

    def _is_among(self, cells: pl.Series, values: list[str]) -> pl.Series:
        text, keys = as_text(cells).fill_null(""), set(map(value_key, values))
        spellings = [cell for cell in text.unique() if value_key(cell) in keys]
        self._matched.update(map(value_key, spellings))
        return text.is_in(spellings)


def is_on_dates(rule: Filter) -> bool:
    return isinstance(rule.min, dt.date) or isinstance(rule.max, dt.date)


def value_key(value: str) -> str:
    """A program that knows only floats writes the year 2020 as 2020.0."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", match_key(value))
