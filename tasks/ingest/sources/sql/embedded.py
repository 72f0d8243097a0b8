"""A table or query in the user's DuckDB or SQLite file, which is opened read-only."""

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError, SourceUnavailableError, is_disk_full
from tasks.ingest.formats.table import Header, Table, from_frames, mixed_frame, rows_a_chunk
from tasks.ingest.sources.files import File
from tasks.ingest.sources.sql.statements import Tables, choose_table, not_a_select

if TYPE_CHECKING:
    import duckdb

_KEPT_TYPES = re.compile(
    r"U?(TINY|SMALL|BIG)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\([\d,]+\)|BOOLEAN|DATE"
    r"|TIMESTAMP(_S|_MS|_NS| WITH TIME ZONE)?"
)
_SQLITE_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}


def open_sqlite(file: File, dataset: Dataset) -> Table:
    query = _query(file, dataset, sqlite_tables)
    with _sqlite(file) as connection:
        names = [column[0] for column in connection.execute(query).description or []]
    if not names:
        raise not_a_select(file.name)

    def frames() -> Iterator[pl.DataFrame]:
        with _sqlite(file) as connection:
            cursor = connection.execute(query)
            while rows := cursor.fetchmany(rows_a_chunk(8 * len(names))):
                yield mixed_frame(rows)

    return Table(Header(file.name, names), lambda: from_frames(file.name, frames()))


def open_duckdb(file: File, dataset: Dataset) -> Table:
    query = _query(file, dataset, duckdb_tables)
    with _duckdb(file, dataset.timezone) as connection:
        statements = connection.extract_statements(query)
        if [statement.type.name for statement in statements] != ["SELECT"]:
            raise not_a_select(file.name)
        names = connection.sql(query).columns

    def frames() -> Iterator[pl.DataFrame]:
        with _duckdb(file, dataset.timezone) as connection:
            relation = connection.sql(query)
            # Polars lacks some types, such as INTERVAL. Columns go by position, never by name.
            columns = ", ".join(
                f"#{number}{'' if _KEPT_TYPES.fullmatch(str(kind)) else '::VARCHAR'} AS c{number}"
                for number, kind in enumerate(relation.types, start=1)
            )
            for batch in relation.project(columns).to_arrow_reader(rows_a_chunk(len(names))):
                yield pl.DataFrame(batch)

    return Table(Header(file.name, names), lambda: from_frames(file.name, frames()))


def sqlite_tables(file: File) -> Tables:
    with _sqlite(file) as connection:
        rows = connection.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
        return {name: (name,) for (name,) in rows if not name.startswith("sqlite_")}


def duckdb_tables(file: File) -> Tables:
    with _duckdb(file) as connection:
        rows = connection.sql(
            "SELECT table_catalog, table_schema, table_name FROM information_schema.tables"
        ).fetchall()
    return {".".join(parts[1:]).removeprefix("main."): parts for parts in rows}


def _query(file: File, dataset: Dataset, tables_of: Callable[[File], Tables]) -> str:
    if dataset.query:
        return dataset.query
    tables = tables_of(file)
    name = choose_table(file.name, tables, dataset.table)
    quoted = ".".join('"' + part.replace('"', '""') + '"' for part in tables[name])
    return f"SELECT * FROM {quoted}"


def _on_disk(file: File) -> Path:
    if file.content is not None:
        raise InputError(f"The database {file.name} is on S3. Give `path` a copy on this machine.")
    return file.path


@contextmanager
def _sqlite(file: File) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{_on_disk(file).as_uri()}?mode=ro", uri=True)) as connection:
            connection.text_factory = lambda text: text.decode(errors="replace")
            allow, deny = sqlite3.SQLITE_OK, sqlite3.SQLITE_DENY
            connection.set_authorizer(lambda action, *_: allow if action in _SQLITE_READS else deny)
            yield connection
    except sqlite3.Error as error:
        raise _failed(file, error) from None


@contextmanager
def _duckdb(file: File, timezone: str | None = None) -> Iterator["duckdb.DuckDBPyConnection"]:
    import duckdb

    settings: dict[str, str | bool | int | float | list[str]] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "enable_external_access": False,
    }
    try:
        with duckdb.connect(_on_disk(file), read_only=True, config=settings) as connection:
            # A file has no time zone of its own, and the machine's must not select the claims.
            connection.execute("SET TimeZone = ?", [timezone or "UTC"])
            connection.execute("SET enable_progress_bar = false")
            yield connection
    except (duckdb.Error, OSError) as error:
        raise _failed(file, error) from None


def _failed(file: File, error: Exception) -> InputError:
    # The database's own message may quote a cell.
    if re.search("is locked|set lock on file|being used by another process", str(error)):
        return SourceUnavailableError(
            f"The database {file.name} is locked. Close the program that has it open for writing.",
            str(error),
        )
    if is_disk_full(error):
        return InputError(
            f"The query on {file.name} needs temporary files, and the disk is full. Free space."
        )
    return InputError(
        f"Cannot read the database {file.name}. Check `table` or `query` (one SELECT on this file "
        "alone), and that no other program has it open for writing.",
        str(error),
    )
