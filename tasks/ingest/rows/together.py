"""Reads a data set's tables together, so that one may show how another is written.

Small tables of one layout are read as one, since each reading has a cost of its own. That reading
stands only if it finds nothing to remark on. Otherwise it is split and tried again, so that every
message is about one file.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import Table
from tasks.ingest.labels import listed, means_open
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.fields import Fields
from tasks.ingest.parse.further import stacked
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.rows.table_reading import TableReading

_Read = Callable[[Sequence[Table]], TableReading]

_MOST_NOTES = 30
_FEW = 10

_SIZES = 256, 16, 1
# More than a small table has lines.
_STRIDE = 2**22


def read_tables(
    tables: Sequence[Table], dataset: Dataset, also: Sequence[str], spellings: pl.Categorical
) -> list[TableReading]:
    """Their readings, once each convention is settled."""

    def read(some: Sequence[Table]) -> TableReading:
        table = replace(some[0], chunks=partial(_chunks, some)) if len(some) > 1 else some[0]
        return TableReading(some, Fields(table, dataset, also), spellings)

    found = list(_readings(tables, read, _SIZES))
    fields = [reading.fields for reading in found]
    numbers = [list(one.numbers.values()) for one in fields]
    dates = [list(one.dates.values()) for one in fields]
    # Files with the same delimiter and header come from the same program.
    layouts = [(one.table.delimiter, *one.table.header.names) for one in fields]
    for number in _settle(numbers, layouts) | _settle(dates, layouts):
        some = found.pop(number).tables  # frees the first reading
        found.insert(number, TableReading(some, fields[number], spellings))
    if all(reading.rows.is_empty() for reading in found):
        names = listed((one.table.name for one in fields), 3)
        raise InputError(f"{names} has no rows under its header. Check the export, and `path`.")
    return found


def all_rows(found: Sequence[TableReading], dataset: Dataset, notes: list[str]) -> pl.DataFrame:
    """With `table`, the number of each one's table."""
    said, frames, first, line = [], [], 0, pl.col("line")
    for reading in found:
        said += [note for table in reading.tables for note in table.notes] + reading.notes
        said += [note for column in reading.fields.columns for note in column.notes]
        if len(reading.tables) > 1:
            frames.append(reading.rows.with_columns(line % _STRIDE, table=first + line // _STRIDE))
        elif len(reading.rows):
            frames.append(reading.rows.with_columns(table=pl.lit(first, pl.UInt32)))
        first += len(reading.tables)
    notes += said[:_MOST_NOTES]
    if len(said) > _MOST_NOTES:
        notes.append(f"There are {len(said) - _MOST_NOTES:,} more notes on single files.")
    notes += [*_unmatched_values([one.fields for one in found]), *_open_as_censored(dataset)]
    limits.check_rows("The source", sum(map(len, frames)), frames)
    return stacked(frames)


def _unmatched_values(fields: Sequence[Fields]) -> Iterator[str]:
    """Notes on the values that the config lists and no row has: most likely misspelt."""
    for filters in zip(*([*one.filters, *one.words.values()] for one in fields), strict=True):
        if absent := set.intersection(*(one.unmatched for one in filters)):
            values = listed(f"'{value}'" for value in sorted(absent))
            yield f"No row has {values} in '{filters[0].rule.column}'. Check `{filters[0].key}`."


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
    fields: Sequence[Fields], dataset: Dataset, notes: list[str]
) -> tuple[dict[str, str], dict[str, str]]:
    """The `decimal` and `date_format` that were inferred, and those that a few cells settled."""
    proving, following = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for column in (column for one in fields for column in one.columns):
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


def _readings(tables: Sequence[Table], read: _Read, sizes: Sequence[int]) -> Iterator[TableReading]:
    for _, group in groupby(tables, key=_layout):
        alike = list(group)
        for some in (alike[start : start + sizes[0]] for start in range(0, len(alike), sizes[0])):
            if len(some) == 1:
                yield read(some)
            elif joined := _as_one(some, read):
                yield joined
            else:
                yield from _readings(some, read, sizes[1:])


def _layout(table: Table) -> object:
    if not table.is_small:
        return id(table)
    form = table.delimiter, table.can_be_ragged, table.encodings, table.counts_from_1904
    return table.header.names, form


def _as_one(tables: Sequence[Table], read: _Read) -> TableReading | None:
    # A table without rows raises a ValueError, and one of other types a SchemaError.
    with suppress(InputError, ValueError, pl.exceptions.PolarsError):
        one = read(tables)
        if one.notes or len(one.rejected) or "doubt" in one.rows or one.keys.bulk:
            return None
        for column in deepcopy(one.fields.columns):
            column.settle(())
            if column.notes:
                return None
        return None if one.fields.infers_decimal or _may_hold_total(one.sums) else one
    return None


def _chunks(tables: Sequence[Table]) -> Iterator[pl.DataFrame]:
    bodies = list(filter(None, (table.body() for table in tables)))
    if tables[0].parse and len(bodies) == len(tables):
        chunk = pl.concat(tables[0].parse(b"".join(bodies)))
        before = np.cumsum([0, *(body.count(b"\n") for body in bodies)])
        numbers = before.searchsorted(chunk["line"].to_numpy()) - 1
        offsets = numbers * _STRIDE - before[numbers]
    else:
        parts = [pl.concat(table.chunks()) for table in tables]
        chunk = pl.concat(parts, rechunk=True)
        offsets = np.repeat(np.arange(len(parts)) * _STRIDE, list(map(len, parts)))
    yield chunk.with_columns((pl.col("line") + offsets).cast(pl.UInt32))


def _may_hold_total(rows: pl.DataFrame) -> bool:
    """Whether in some table one row, or a few that lack cells, are about half of the sum."""
    amount, hollow = pl.col("amount").abs(), pl.col("gaps") > 0
    exact = (amount.sum() / amount.max()).is_close(2, abs_tol=1e-3) & (amount.count() > 2)
    stale = (amount.filter(hollow).sum() > 0.4 * amount.sum()) & (hollow.mean() < 0.3)
    return bool(rows.group_by(pl.col("line") // _STRIDE).agg(has=exact | stale)["has"].any())
