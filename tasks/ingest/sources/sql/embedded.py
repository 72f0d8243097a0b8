"""A table or query in the user's DuckDB or SQLite file, which is opened read-only."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import Header, Table, line_numbers
from tasks.ingest.formats.typed import from_frame, from_rows
from tasks.ingest.labels import listed, match_key
from tasks.ingest.sources.files import File

if TYPE_CHECKING:
    import duckdb

# Each table's name as users write it, and its parts.
Tables = dict[str, tuple[str, ...]]

_KEPT_TYPES = re.compile(
    r"U?(TINY|SMALL|BIG)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\([\d,]+\)|DATE|TIMESTAMP"
)
_SQLITE_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}


def open_sqlite(file: File, dataset: Dataset) -> Table:
    query = dataset.query or _select(file, sqlite_tables(file), dataset.table)
    with _sqlite(file) as connection:
        names = [column[0] for column in connection.execute(query).description or []]
    if not names:
        raise _not_a_select(file)

    def chunks() -> Iterator[pl.DataFrame]:
        with _sqlite(file) as connection:
            cursor, first = connection.execute(query), 1
            while rows := cursor.fetchmany(max(1, limits.CELLS_A_CHUNK // 8 // len(names))):
                yield from_rows(file.name, rows, line_numbers(first, len(rows)))
                first += len(rows)

    return Table(Header(file.name, names), chunks)


def open_duckdb(file: File, dataset: Dataset) -> Table:
    query = dataset.query or _select(file, duckdb_tables(file), dataset.table)
    with _duckdb(file) as connection:
        if [statement.type.name for statement in connection.extract_statements(query)] != [
            "SELECT"
        ]:
            raise _not_a_select(file)
        names = connection.sql(query).columns

    def chunks() -> Iterator[pl.DataFrame]:
        with _duckdb(file) as connection:
            first = 1
            step = max(1, limits.CELLS_A_CHUNK // max(4, len(names)))
            relation = connection.sql(query)
            # Polars lacks some types, such as INTERVAL. Columns go by position, never by name.
            columns = ", ".join(
                f"#{number}{'' if _KEPT_TYPES.fullmatch(str(kind)) else '::VARCHAR'} AS c{number}"
                for number, kind in enumerate(relation.types, start=1)
            )
            for batch in relation.project(columns).to_arrow_reader(step):
                frame = pl.DataFrame(batch)
                yield from_frame(file.name, frame, first)
                first += len(frame)

    return Table(Header(file.name, names), chunks)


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


def _select(file: File, tables: Tables, wanted: str | None) -> str:
    """Only a name that the database itself lists is put into SQL, and in quotes."""
    keys = {match_key(wanted), match_key(wanted).removeprefix("main.")} if wanted else None
    matches = [parts for name, parts in tables.items() if not keys or match_key(name) in keys]
    if len(matches) != 1:
        problem = f"has no table '{wanted}'" if wanted else f"has {len(tables)} tables"
        choices = listed(sorted(tables), 40)
        raise InputError(f"{file.name} {problem}. Set `query`, or `table` to one of: {choices}.")
    return "SELECT * FROM " + ".".join('"' + part.replace('"', '""') + '"' for part in matches[0])


@contextmanager
def _sqlite(file: File) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{file.path.as_uri()}?mode=ro", uri=True)) as connection:
            connection.text_factory = lambda text: text.decode(errors="replace")
            connection.set_authorizer(
                lambda action, *_: (
                    sqlite3.SQLITE_OK if action in _SQLITE_READS else sqlite3.SQLITE_DENY
                )
            )
            yield connection
    except sqlite3.Error as error:
        raise _failed(file, error) from None


@contextmanager
def _duckdb(file: File) -> Iterator["duckdb.DuckDBPyConnection"]:
    import duckdb

    settings: dict[str, str | bool | int | float | list[str]] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "enable_external_access": False,
    }
    try:
        with duckdb.connect(file.path, read_only=True, config=settings) as connection:
            # Otherwise a timestamp's date would depend on the machine's time zone.
            connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
            yield connection
    except (duckdb.Error, OSError) as error:
        raise _failed(file, error) from None


def _not_a_select(file: File) -> InputError:
    return InputError(f"`query` must be one SELECT statement; {file.name} is only ever read.")


def _failed(file: File, error: Exception) -> InputError:
    # The database's own message may quote a cell.
    return InputError(
        f"Cannot read the database {file.name}. Check `table` or `query` (one SELECT on this file "
        "alone), and that no other program has it open for writing.",
        str(error),
    )
