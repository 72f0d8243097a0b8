"""Parquet files, with the columns that a partitioned folder keeps in its names."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import Header, Table
from tasks.ingest.formats.typed import from_frame
from tasks.ingest.sources.files import File

# Columns of one value pack to almost nothing, so a few bytes can declare any number of cells.
_MAX_CELLS = 20_000_000_000


def open_parquet(file: File) -> Table:
    with _reading(file):
        scan = pl.scan_parquet(file.path_or_bytes(), glob=False, hive_partitioning=False)
        names = scan.collect_schema().names()
        rows: int = scan.select(pl.len()).collect().item()
    if rows * len(names) > _MAX_CELLS:
        raise InputError(f"{file.name} has over {_MAX_CELLS:,} cells, the limit. Split it.")
    partitions = {key: value for key, value in _partitions(file).items() if key not in names}
    header = Header(file.name, [*names, *partitions])
    scan = scan.with_columns(pl.lit(value, pl.String).alias(k) for k, value in partitions.items())
    step = max(1, limits.CELLS_A_CHUNK // max(4, len(header.names)))

    def chunks() -> Iterator[pl.DataFrame]:
        for start in range(0, rows, step):
            with _reading(file):
                frame = scan.slice(start, step).collect()
            yield from_frame(file.name, frame, start + 1)

    return Table(header, chunks)


def _partitions(file: File) -> dict[str, str | None]:
    pairs = (re.fullmatch(r"([^=]+)=(.*)", folder) for folder in file.path.parent.parts)
    return {
        unquote(pair[1]): None if pair[2] == "__HIVE_DEFAULT_PARTITION__" else unquote(pair[2])
        for pair in pairs
        if pair
    }


@contextmanager
def _reading(file: File) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(
            f"Cannot read {file.name} as Parquet: it is damaged or cut short. Export it again.",
            str(error).partition("\n")[0],
        ) from None
