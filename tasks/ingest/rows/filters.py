"""The config's row filters."""

import re
from dataclasses import dataclass, field

import polars as pl

from tasks.config.dataset.preparation import Filter
from tasks.ingest.formats.table import as_text, cell_name
from tasks.ingest.labels import match_key
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn


@dataclass(slots=True)
class RowFilter:
    """The config's `key` on the column at `place`. With a `min` or a `max`, `column` reads it."""

    key: str
    rule: Filter
    place: int
    column: NumberColumn | DateColumn | None = None
    _matched: set[str] = field(default_factory=set)

    @property
    def unmatched(self) -> set[str]:
        """The listed values that no row has had: most likely misspelt."""
        listed = [*(self.rule.include or []), *(self.rule.exclude or [])]
        return {value for value in listed if value_key(value) not in self._matched}

    def apply(self, chunk: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
        """Which rows are left out, and which cannot be judged."""
        rule, cells = self.rule, chunk[cell_name(self.place)]
        out = unreadable = pl.repeat(False, len(cells), eager=True)
        if rule.include is not None:
            out = out | ~self._is_among(cells, rule.include)
        if rule.exclude is not None:
            out = out | self._is_among(cells, rule.exclude)
        if self.column:
            found = self.column.read(cells, chunk["line"])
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


def value_key(value: str) -> str:
    """A program that knows only floats writes the year 2020 as 2020.0."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", match_key(value))
