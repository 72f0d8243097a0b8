"""Opens a source, and makes sure that it does not change while it is read.

Nothing that is fetched is written to disk.
"""

import datetime as dt
import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import TypeVar

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.source import Source
from tasks.errors import InputError, SourceUnavailableError
from tasks.ingest import limits
from tasks.ingest.formats.delimited import open_delimited
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.json_lines import is_json, open_json
from tasks.ingest.formats.table import (
    FetchedRows,
    Header,
    Table,
    cell_name,
    from_frames,
    rows_a_chunk,
)
from tasks.ingest.labels import listed, match_key
from tasks.ingest.sources import delta
from tasks.ingest.sources.files import DATABASES, File, Format, database_logs, partitions_in
from tasks.ingest.sources.sql import embedded
from tasks.ingest.sources.sql.embedded import open_duckdb, open_sqlite
from tasks.ingest.sources.sql.statements import Tables, not_a_database
from tasks.ingest.sources.storage import CHANGED, Selection, Storage, short_names

Result = TypeVar("Result")

_SMALL_BYTES = 200_000


@dataclass(frozen=True)
class Contents:
    """`written` has the time of each part's last change, in UTC. A SQL server does not tell."""

    parts: Sequence[File | FetchedRows]
    written: Sequence[dt.datetime] = ()
    notes: list[str] = field(default_factory=list)
    delta_versions: dict[str, int] = field(default_factory=dict)
    # The places in `parts` of those that were found to have rows.
    with_rows: set[int] = field(default_factory=set)

    @property
    def modified(self) -> dt.datetime | None:
        """Of the newest part that has rows: a feed that has died may still deliver empty files."""
        times = [time for place, time in enumerate(self.written) if place in self.with_rows]
        return max(times or self.written, default=None)

    @cached_property
    def digests(self) -> list[str]:
        return [part.digest() for part in self.parts]

    @property
    def places(self) -> list[str]:
        """The files' whole paths, whose folders may stand for columns."""
        return [str(part.path) if isinstance(part, File) else part.name for part in self.parts]

    @property
    def has_database(self) -> bool:
        """Whether any part is a DuckDB or SQLite file."""
        return any(p.format() in DATABASES for p in self.parts if isinstance(p, File))

    def tables(self, dataset: Dataset) -> list[Table]:
        return [
            replace(table, part=place, is_small=part.size < _SMALL_BYTES)
            for place, part in enumerate(self.parts)
            for table in (open_tables(part, dataset) if isinstance(part, File) else [part.table()])
        ]

    @cached_property
    def identical(self) -> str:
        """A note, if some parts are copies of each other."""
        copies = Counter(self.digests)
        parts = zip(self.parts, self.digests, strict=True)
        same = listed(part.name for part, digest in parts if copies[digest] > 1)
        return same and f"Some files are identical, so their claims count twice: {same}."

    def input_hash(self, dataset: Dataset) -> str:
        """Of the parts, the columns that their folders stand for, and `files_beside`."""
        files = [part for part in self.parts if isinstance(part, File)]
        logs = database_logs(file.path for file in files if file.content is None)
        beside = [*logs, *filter(Path.is_file, files_beside(dataset))]
        digests = sorted(
            f"{digest}{partitions_in(PurePath(place)) or ''}"
            for digest, place in zip(self.digests, self.places, strict=True)
        ) + [File(path, path.name).digest() for path in beside]
        if digests == self.digests[:1]:
            return digests[0]
        return hashlib.sha256(" ".join(digests).encode()).hexdigest()


def files_beside(dataset: Dataset) -> list[Path]:
    """Those that the claims depend on, beside the source."""
    index = dataset.inflation and dataset.inflation.index
    return [index] if isinstance(index, Path) else []


def read_source(source: Source, read: Callable[[Contents], Result]) -> Result:
    """Call `read` on the source's contents.

    Raises `SourceUnavailableError` if the source is locked or out of reach, or changes meanwhile.
    """
    if source.url:
        from tasks.ingest.sources.sql.server import fetch_rows

        return read(Contents([fetch_rows(source)]))

    groups, tables = _locate(source)
    try:
        contents = _contents(groups, tables)
        result = read(contents)
    except (InputError, FileNotFoundError) as error:
        # A file that is half written can fail in any way.
        if not isinstance(error, SourceUnavailableError) and any(g.has_changed() for g in groups):
            raise SourceUnavailableError(CHANGED) from None
        raise
    # A query sees one state of a database, which others may write to all the time.
    if any(group.has_changed() for group in groups) and not _are_databases(contents):
        raise SourceUnavailableError(CHANGED)
    return result


def source_parts(source: Source) -> tuple[str, list[str]]:
    """The key, and the sheets or tables that are yet to be chosen from, the likeliest first."""
    if source.sheet or source.table or source.query:
        return "table", []
    tables: Tables = {}
    if source.url:
        from tasks.ingest.sources.sql.server import server_tables

        tables = server_tables(source)
    elif groups := _locate(source)[0]:
        storage, key = groups[0].storage, groups[0].keys[0]
        file = storage.file(key, key.name)
        if (kind := file.format()) == "workbook":
            from tasks.ingest.formats.workbook import sheets_with_cells

            return "sheet", sheets_with_cells(file)
        if kind in DATABASES:
            tables = (embedded.duckdb_tables if kind == "duckdb" else embedded.sqlite_tables)(file)
    return "table", sorted(tables, key=lambda name: (not re.search("(?i)claim|loss", name), name))


def _locate(source: Source) -> tuple[list[Selection], list[tuple[Storage, Path]]]:
    """The source's files, and its Delta tables."""
    storages = {Storage(): [str(place) for place in source.path if isinstance(place, Path)]}
    if remote := [place for place in source.path if isinstance(place, str)]:
        from tasks.ingest.sources.s3 import Buckets

        storages[Buckets(source.s3)] = remote
    databases = bool(source.table or source.query)
    groups, tables = [], []
    for storage, places in storages.items():
        roots = [place for place in places if storage.has(storage.key(place), delta.LOG)]
        if roots and databases:
            raise not_a_database(roots[0])
        tables += [(storage, key) for key in dict.fromkeys(map(storage.key, roots))]
        if others := [place for place in places if place not in roots]:
            groups.append(Selection(storage, others, databases))
            delta.refuse_files_of_tables(storage, groups[-1].keys)
    return groups, tables


def _contents(groups: Sequence[Selection], tables: Sequence[tuple[Storage, Path]]) -> Contents:
    parts: list[File | FetchedRows] = []
    times = [group.storage.modified(key) for group in groups for key in group.keys]
    versions = {}
    for group in groups:
        parts += map(group.storage.file, group.keys, short_names(group.keys))
    for storage, root in tables:
        address = storage.address(root)
        rows, versions[address], modified = delta.fetch_table(address, storage.delta_options())
        parts.append(rows)
        times.append(modified)
    return Contents(parts, times, [note for group in groups for note in group.notes], versions)


def _are_databases(contents: Contents) -> bool:
    try:
        return all(isinstance(part, File) and part.format() in DATABASES for part in contents.parts)
    except InputError:
        return False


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
