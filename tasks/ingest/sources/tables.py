"""Opens a file as tables, by what it holds and not by its name."""

from pathlib import PurePath

from tasks.config.dataset.model import Dataset
from tasks.ingest.formats.delimited import open_delimited
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.json_lines import is_json, open_json
from tasks.ingest.formats.table import Table
from tasks.ingest.labels import match_key
from tasks.ingest.sources.files import DATABASES, File, Format
from tasks.ingest.sources.parquet import open_parquet
from tasks.ingest.sources.partitions import partitions_in, with_partitions
from tasks.ingest.sources.sql.embedded import open_duckdb, open_sqlite
from tasks.ingest.sources.sql.statements import not_a_database


def open_tables(file: File, dataset: Dataset) -> list[Table]:
    kind, partitions = file.format(), partitions_in(file.path)
    if kind != "parquet":
        # In a listing, one more filled cell would make its titles and footers look like claims.
        named = {*map(match_key, [*dataset.columns, *dataset.extras])}
        varying = partitions_in(PurePath(file.name))
        partitions = {k: v for k, v in partitions.items() if match_key(k) in named or k in varying}
    return [with_partitions(table, partitions) for table in _open(file, kind, dataset)]


def _open(file: File, kind: Format, dataset: Dataset) -> list[Table]:
    if kind in DATABASES:
        return [open_duckdb(file, dataset) if kind == "duckdb" else open_sqlite(file, dataset)]
    if dataset.table or dataset.query:
        raise not_a_database(file.name)
    if kind == "workbook":
        from tasks.ingest.formats.workbook import open_workbook

        return open_workbook(file, dataset)
    if kind == "parquet":
        return [open_parquet(file)]
    if kind != "text":
        from tasks.ingest.sources.statistical import open_statistical

        return [open_statistical(file, kind, dataset.encoding)]
    text = Text(file, dataset.encoding)
    return [open_json(text, dataset) if is_json(text) else open_delimited(text, dataset)]
