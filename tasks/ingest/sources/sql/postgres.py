"""PostgreSQL's COPY, parsed by Polars: many times faster than a row of Python objects at a time."""

import re
import selectors
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import FetchedRows, cell_name, mixed

OPTIONS = {
    "application_name": "evicore",
    "client_encoding": "UTF8",
    "connect_timeout": "10",
    "keepalives_idle": "60",
}
SETUP = (
    "SET TRANSACTION READ ONLY",
    "SET LOCAL lock_timeout = '60s'",
    # The text of a value, and the order of a table's rows, must not depend on the server's setup.
    # Its time zone stays, since the user's views and casts select claims by it.
    "SET LOCAL DateStyle = 'ISO'",
    "SET LOCAL extra_float_digits = 3",
    "SET LOCAL synchronize_seqscans = off",
)
# Written for NULL. With nothing in its place, a row of one NULL would be an empty line.
_NULL = " "
_TIMESTAMP = "%Y-%m-%d %H:%M:%S%.f"


def copy_rows(connection: Any, query: str, name: str) -> FetchedRows:
    """`connection` is psycopg's."""
    with connection.cursor() as cursor:
        # The line break ends a closing comment. In binary, only one statement is accepted.
        cursor.execute(f"SELECT * FROM ({query}\n) AS claims LIMIT 0", binary=True)
        if not cursor.description:
            raise InputError(f"{name} has no columns. Check `table` or `query`.")
        columns = [column.name for column in cursor.description]
        # An array of numeric(12,2) shows as numeric(12,2)[], and must not pass for a numeric.
        types = [re.sub(r"\(.*\)", "", column.type_display) for column in cursor.description]
        with cursor.copy(f"COPY ({query}\n) TO STDOUT (FORMAT csv, NULL '{_NULL}')"):
            blocks = _blocks(connection.pgconn, len(types))
            return FetchedRows(name, columns, (_frame(block, types) for block in blocks))


def _blocks(libpq: Any, width: int) -> Iterator[bytes]:
    """Whole rows under a header, so that no cell is taken for the mark of a compressed file.

    libpq is asked directly: with psycopg's own iterator, a reading takes over three times as long.
    """
    from psycopg import errors, pq

    header = ",".join(map(cell_name, range(width))).encode() + b"\n"
    block, next_row = bytearray(header), libpq.get_copy_data
    with selectors.DefaultSelector() as arrivals:
        arrivals.register(libpq.socket, selectors.EVENT_READ)
        while True:
            size, row = next_row(1)
            while size > 0:
                block += row
                size, row = next_row(1)
            if size < 0:
                break
            if len(block) >= limits.BLOCK_BYTES:
                yield bytes(block)
                block = bytearray(header)
            arrivals.select(1)  # TLS may hold bytes that the socket no longer shows
            libpq.consume_input()
    # A copy that fails halfway ends like any other. Only its result tells.
    for result in list(iter(libpq.get_result, None)):
        if result.status != pq.ExecStatus.COMMAND_OK:
            raise errors.error_from_result(result)
    if len(block) > len(header):
        yield bytes(block)


def _frame(block: bytes, types: Sequence[str]) -> pl.DataFrame:
    text = pl.read_csv(block, infer_schema=False, null_values=_NULL)
    return pl.DataFrame([_typed(cells, kind) for cells, kind in zip(text, types, strict=True)])


def _typed(text: pl.Series, kind: str) -> pl.Series:
    """Text stays text where the type cannot hold it, as for the date 'infinity'."""
    if kind == "numeric":
        # The text keeps every digit of an id, and the number says that 1.250 is not 1250.
        cell = pl.lit(text)
        return pl.select(mixed(cell, cell.cast(pl.Float64)).alias(text.name)).to_series()
    if kind in ("int2", "int4", "int8"):
        return text.cast(pl.Int64)
    if kind in ("float4", "float8"):
        return text.cast(pl.Float64)
    if kind == "bool":
        return text == "t"
    if kind == "date":
        typed = text.str.to_date("%Y-%m-%d", strict=False)
    elif kind == "timestamp":
        typed = text.str.to_datetime(_TIMESTAMP, strict=False)
    elif kind == "timestamptz":
        typed = _instants(text)
    else:
        return text
    return typed if typed.null_count() == text.null_count() else text


def _instants(text: pl.Series) -> pl.Series:
    """The offset has hours, and may have minutes and, in old years, seconds: +00:53:28."""
    parts = text.str.extract_groups(r"^(.+)([-+])(\d\d)(?::(\d\d))?(?::(\d\d))?$").struct.unnest()
    hours, minutes, seconds = (pl.col(group).cast(pl.Int64).fill_null(0) for group in "345")
    sign = pl.when(pl.col("2") == "-").then(-1).otherwise(1)
    offset = pl.duration(seconds=sign * (3600 * hours + 60 * minutes + seconds))
    instants = pl.col("1").str.to_datetime(_TIMESTAMP, strict=False) - offset
    return parts.select(instants.dt.replace_time_zone("UTC").alias(text.name)).to_series()
