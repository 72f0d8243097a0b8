"""Reads a data set's tables together, so that one may show how another is written."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.labels import (
    listed,
    means_open,
)
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.further import stacked
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.rows.small_tables import Reading
from tasks.ingest.rows.table_reader import TableReader

_MOST_NOTES = 30
_FEW = 10


def read_tables(
    found: Sequence[Reading], dataset: Dataset, notes: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame, int]:
    """All rows, the rejected ones, and the number of totals, once each convention is settled."""
    readers = [reading.reader for reading in found]
    numbers = [list(reader.fields.numbers.values()) for reader in readers]
    dates = [list(reader.fields.dates.values()) for reader in readers]
    # Files with the same delimiter and header come from the same program.
    layouts = [(reader.table.delimiter, *reader.table.header.names) for reader in readers]
    for number in _settle(numbers, layouts) | _settle(dates, layouts):
        found[number].rows = None  # frees the first reading
        found[number].rows = readers[number].read()
    if not (results := [reading.rows for reading in found if reading.rows]):
        names = listed((reader.table.name for reader in readers), 3)
        raise InputError(f"{names} has no rows under its header. Check the export, and `path`.")

    said, frames, first = [], [], 0
    for reading in found:
        said += [note for table in reading.tables for note in table.notes]
        said += reading.rows.notes if reading.rows else [f"{reading.tables[0].name} has no rows."]
        said += [note for column in reading.reader.fields.columns for note in column.notes]
        frames += [reading.frame(first)] if reading.rows else []
        first, reading.rows = first + len(reading.tables), None
    notes += said[:_MOST_NOTES]
    if len(said) > _MOST_NOTES:
        notes.append(f"There are {len(said) - _MOST_NOTES:,} more notes on single files.")
    notes += [*_unmatched_values(readers, dataset), *_open_as_censored(dataset)]
    limits.check_rows("The source", sum(map(len, frames)), frames)
    rejected = pl.concat(rows.rejected for rows in results)
    return stacked(frames), rejected, sum(rows.totals for rows in results)


def _unmatched_values(readers: Sequence[TableReader], dataset: Dataset) -> Iterator[str]:
    """Notes on the values that the config lists and no row has: most likely misspelt."""
    users = [
        ("filters", [reader.fields.filters[position][1] for reader in readers])
        for position in range(len(dataset.filters))
    ]
    users += [(key, [r.fields.words[key] for r in readers]) for key in readers[0].fields.words]
    for key, filters in users:
        if absent := set.intersection(*(one.unmatched for one in filters)):
            values = listed(f"'{value}'" for value in sorted(absent))
            yield f"No row has {values} in '{filters[0].rule.column}'. Check `{key}`."


def _open_as_censored(dataset: Dataset) -> Iterator[str]:
    if words := [f"'{word}'" for word in dataset.censored_values or () if means_open(word)]:
        yield (
            f"`censored_values` lists {listed(words)}, which seems to mean open. An open claim is "
            "an estimate, not a lower bound, and treating it as censored can triple a price. "
            "Remove `censored`, and set `development` for open claims."
        )


def _settle(
    tables: Sequence[Sequence[NumberColumn | DateColumn]], layouts: Sequence[Hashable]
) -> set[int]:
    """Fix each column's convention, and give the tables that were read under another.

    A column that proves none follows its table, or else the tables of its layout, if they agree.
    """
    shown = [{kind for column in columns if (kind := column.shown)} for columns in tables]
    by_layout: defaultdict[Hashable, set[str]] = defaultdict(set)
    for layout, kinds in zip(layouts, shown, strict=True):
        by_layout[layout] |= kinds
    return {
        number
        for number, columns in enumerate(tables)
        for column in columns
        if column.settle(shown[number] or by_layout[layouts[number]])
    }


def conventions(
    readers: Sequence[TableReader], dataset: Dataset, notes: list[str]
) -> tuple[dict[str, str], dict[str, str]]:
    """The `decimal` and `date_format` that were inferred, and those that a few cells settled."""
    proving, following = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for column in (column for reader in readers for column in reader.fields.columns):
        for key, value in column.settings.items():
            if getattr(dataset, key) is None:
                proving[key, value] += column.evidence[0]
                following[key, value] += column.evidence[1]
    few = dict(one for one, count in proving.items() if 0 < count < min(_FEW, following[one]))
    notes += [
        f"Only a few cells show `{key}: {value}`, by which the others were read. Check and set it."
        for key, value in few.items()
    ]
    return dict(proving.keys()), few
