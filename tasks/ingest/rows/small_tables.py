"""Small tables of one layout are read as one, since each reading has a cost of its own.

That reading stands only if it finds nothing to remark on. Otherwise it is split and tried again,
so that every message is about one file.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

import numpy as np
import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import Table
from tasks.ingest.rows.table_reader import TableReader, TableRows

_SIZES = 256, 16, 1
# More than a small table has lines.
_STRIDE = 2**22


@dataclass(slots=True)
class Reading:
    tables: Sequence[Table]
    reader: TableReader
    # None if there are no rows.
    rows: TableRows | None

    def frame(self, first: int) -> pl.DataFrame:
        """The rows, with `table` counted from `first`."""
        assert self.rows
        if len(self.tables) == 1:
            return self.rows.frame.with_columns(table=pl.lit(first, pl.UInt32))
        line = pl.col("line")
        return self.rows.frame.with_columns(line % _STRIDE, table=first + line // _STRIDE)


def readings(
    tables: Sequence[Table],
    reader_of: Callable[[Table], TableReader],
    sizes: Sequence[int] = _SIZES,
) -> Iterator[Reading]:
    for _, group in groupby(tables, key=_layout):
        alike = list(group)
        for some in (alike[start : start + sizes[0]] for start in range(0, len(alike), sizes[0])):
            if len(some) == 1:
                reader = reader_of(some[0])
                yield Reading(some, reader, reader.read())
            elif joined := _as_one(some, reader_of):
                yield joined
            else:
                yield from readings(some, reader_of, sizes[1:])


def _layout(table: Table) -> object:
    if not table.is_small:
        return id(table)
    form = table.delimiter, table.can_be_ragged, table.encodings, table.counts_from_1904
    return table.header.names, form


def _as_one(tables: Sequence[Table], reader_of: Callable[[Table], TableReader]) -> Reading | None:
    # A table without rows raises a ValueError, and one of other types a SchemaError.
    with suppress(InputError, ValueError, pl.exceptions.PolarsError):
        reader = reader_of(replace(tables[0], chunks=partial(_chunks, tables)))
        rows = reader.read()
        if not rows or rows.notes or len(rows.rejected) or "doubt" in rows.frame:
            return None
        columns = deepcopy(reader.fields.columns)
        for column in columns:
            column.settle(())
        if (
            reader.keys.bulk
            or any(column.notes for column in columns)
            or reader.fields.infers_decimal
        ):
            return None
        return None if _may_hold_total(rows.sums) else Reading(tables, reader, rows)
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
