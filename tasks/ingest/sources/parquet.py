"""Parquet files."""

from collections.abc import Iterator
from contextlib import contextmanager

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import Header, Table
from tasks.ingest.formats.typed import from_frame
from tasks.ingest.sources.files import File


def open_parquet(file: File) -> Table:
    with _reading(file):
        scan = pl.scan_parquet(file.path_or_bytes(), glob=False, hive_partitioning=False)
        names = scan.collect_schema().names()
        rows: int = scan.select(pl.len()).collect().item()
    limits.check_rows(file.name, rows)
    header = Header(file.name, names)
    step = max(1, limits.CELLS_A_CHUNK // max(4, len(header.names)))

    def chunks() -> Iterator[pl.DataFrame]:
        for start in range(0, rows, step):
            with _reading(file):
                frame = scan.slice(start, step).collect()
            yield from_frame(file.name, frame, start + 1)

    return Table(header, chunks)


@contextmanager
def _reading(file: File) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(
            f"Cannot read {file.name} as Parquet: it is damaged or cut short. Export it again.",
            str(error).partition("\n")[0],
        ) from None
