"""Opens a file as tables, by what it holds and not by its name."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.delimited import open_delimited
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.json_lines import is_json, open_json
from tasks.ingest.formats.table import Header, Table, cell_name, from_frames, rows_a_chunk
from tasks.ingest.labels import match_key
from tasks.ingest.sources.files import DATABASES, File, Format, partitions_in
from tasks.ingest.sources.sql.embedded import open_duckdb, open_sqlite
from tasks.ingest.sources.sql.statements import not_a_database


def open_tables(file: File, dataset: Dataset) -> list[Table]:
    kind, partitions = file.format(), partitions_in(file.path)
    if kind != "parquet":
        # In a listing, one more filled cell would make its titles and footers look like claims.
        named = {*map(match_key, [*dataset.columns, *dataset.extras])}
        varying = partitions_in(PurePath(file.name))
        partitions = {k: v for k, v in partitions.items() if match_key(k) in named or k in varying}
    return [_with_partitions(table, partitions) for table in _open(file, kind, dataset)]


def _open(file: File, kind: Format, dataset: Dataset) -> list[Table]:
    if kind in DATABASES:
        return [open_duckdb(file, dataset) if kind == "duckdb" else open_sqlite(file, dataset)]
    if dataset.table or dataset.query:
        raise not_a_database(file.name)
    if kind == "workbook":
        from tasks.ingest.formats.workbook import open_workbook

        return open_workbook(file, dataset)
    if kind == "parquet":
        return [_open_parquet(file)]
    if kind != "text":
        from tasks.ingest.sources.statistical import open_statistical

        return [open_statistical(file, kind, dataset.encoding)]
    text = Text(file, dataset.encoding)
    return [open_json(text, dataset) if is_json(text) else open_delimited(text, dataset)]


def _open_parquet(file: File) -> Table:
    with _as_parquet(file):
        scan = pl.scan_parquet(file.path_or_bytes(), glob=False, hive_partitioning=False)
        names = scan.collect_schema().names()
        rows: int = scan.select(pl.len()).collect().item()
    limits.check_rows(file.name, rows)

    def frames() -> Iterator[pl.DataFrame]:
        step = rows_a_chunk(len(names))
        with _as_parquet(file):
            yield from (scan.slice(start, step).collect() for start in range(0, rows, step))

    return Table(Header(file.name, names), lambda: from_frames(file.name, frames()))


@contextmanager
def _as_parquet(file: File) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(
            f"Cannot read {file.name} as Parquet: it is damaged or cut short. Export it again.",
            str(error).partition("\n")[0],
        ) from None


def _with_partitions(table: Table, partitions: Mapping[str, str | None]) -> Table:
    """A column that the file has itself wins over a folder's."""
    added = {name: value for name, value in partitions.items() if name not in table.header}
    if not added:
        return table
    own = [cell_name(place) for place in range(len(table.header.names))]
    is_row = pl.any_horizontal(pl.col(own).is_not_null())  # a blank line stays blank
    cells = [
        pl.when(is_row).then(pl.lit(value or None, pl.String)).alias(cell_name(place))
        for place, value in enumerate(added.values(), len(own))
    ]

    def chunks() -> Iterator[pl.DataFrame]:
        return (chunk.with_columns(cells) for chunk in table.chunks())

    header = Header(table.name, [*table.header.names, *added])
    return replace(table, header=header, chunks=chunks, body=lambda: None)
