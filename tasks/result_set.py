"""A small table of plain values, which costs no import."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class ResultSet:
    columns: list[str]
    values: list[tuple[Any, ...]]

    def records(self) -> list[dict[str, Any]]:
        names: list[str] = []
        for name in self.columns:  # a join can repeat a name, and a record must lose no value
            while name in names:
                name += "_1"
            names.append(name)
        return [dict(zip(names, row, strict=True)) for row in self.values]

    def select(self, names: Sequence[str]) -> "ResultSet":
        places = [self.columns.index(name) for name in names]
        return ResultSet(
            list(names), [tuple(row[place] for place in places) for row in self.values]
        )
