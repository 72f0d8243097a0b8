"""Opens a source, and makes sure that it does not change while it is read."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from tasks.config.dataset.source import Source
from tasks.errors import InputError, SourceUnavailableError
from tasks.ingest.sources import delta
from tasks.ingest.sources.contents import Contents, FetchedRows
from tasks.ingest.sources.files import DATABASES, File
from tasks.ingest.sources.sql import embedded
from tasks.ingest.sources.sql.statements import Tables, not_a_database
from tasks.ingest.sources.storage import CHANGED, Selection, Storage, short_names

Result = TypeVar("Result")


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
    for group in () if source.url else _locate(source)[0][:1]:
        file = group.storage.file(group.keys[0], group.keys[0].name)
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
