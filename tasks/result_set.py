"""Small tables of plain values, which cost no import."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Record = dict[str, Any]


@dataclass(frozen=True)
class ResultSet:
    columns: Sequence[str]
    values: Sequence[tuple[Any, ...]]

    @staticmethod
    def of(records: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> "ResultSet":
        """A column that a record lacks is NULL there."""
        return ResultSet(columns, [tuple(map(record.get, columns)) for record in records])

    def records(self) -> list[Record]:
        names: list[str] = []
        for name in self.columns:  # a join can repeat a name, and a record must lose no value
            while name in names:
                name += "_1"
            names.append(name)
        return [dict(zip(names, row, strict=True)) for row in self.values]

    def select(self, names: Sequence[str]) -> "ResultSet":
        places = [self.columns.index(name) for name in names]
        return ResultSet(names, [tuple(row[place] for place in places) for row in self.values])

    def without(self, names: Collection[str]) -> "ResultSet":
        return self.select([name for name in self.columns if name not in names])


@dataclass(frozen=True)
class Answer:
    """What the user should know of a run, and its rows of three views."""

    messages: list[str]
    index: ResultSet
    prices: ResultSet | None  # None if no measure was asked for
    programme: ResultSet
