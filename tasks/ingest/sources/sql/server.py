"""A table or query on a SQL server, fetched by one statement in a read-only transaction."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import polars as pl
import sqlalchemy as sa

from tasks.config.dataset.address import ServerAddress, server_address
from tasks.config.dataset.source import Source, database_file, unquoted
from tasks.errors import ConfigError, InputError, SourceUnavailableError, keep_secret
from tasks.ingest import limits
from tasks.ingest.formats.table import line_numbers
from tasks.ingest.formats.typed import Number, from_rows
from tasks.ingest.sources.contents import FetchedRows
from tasks.ingest.sources.extras import install_command, require_extra
from tasks.ingest.sources.sql import postgres
from tasks.ingest.sources.sql.statements import Tables, choose_table, not_a_select, one_select

_MYSQL_SETUP = (
    "SET SESSION TRANSACTION READ ONLY",
    "SET time_zone = '+00:00', lock_wait_timeout = 60, net_write_timeout = 600",
)
_SETUP = {
    "postgresql": postgres.SETUP,
    "mysql": _MYSQL_SETUP,
    "mariadb": _MYSQL_SETUP,
    "oracle": ("SET TRANSACTION READ ONLY",),
}
_SYSTEM_SCHEMAS = ("information_schema", "performance_schema", "mysql", "sys")

# A failure to connect has no SQLSTATE, and a host with two addresses gives two causes.
_REFUSED = re.compile(r"password|authenticat|denied|login failed|pg_hba|role .* does not", re.I)
_MAY_PASS = re.compile(
    r"refused|timeout|timed out|closed|reset|lost|gone away|unreachable|no route|temporar"
    r"|can't connect|starting up|shutting down|recovery|too many|slots|accepting|deadlock|\bEOF\b"
    r"|was killed|shutdown",
    re.IGNORECASE,
)
# Connection, rollback, resources, lock not available, shutdown.
_PASSING_STATES = ("08", "40", "53", "55P03", "57P0")
_READ_ONLY_STATE = "25006"


def fetch_rows(source: Source) -> FetchedRows:
    address = _address(source)
    query = one_select(str(address), source.query) if source.query else None
    with _connected(address) as connection:
        settings = {}
        if query is None:
            wanted = source.table and unquoted(source.table)
            tables = _tables(connection, wanted)
            settings["table"] = choose_table(str(address), tables, wanted)
            quote = connection.dialect.identifier_preparer
            parts = (
                quote.quote_identifier(_stored(connection, p)) for p in tables[settings["table"]]
            )
            query = f"SELECT * FROM {'.'.join(parts)}"
        name = settings.get("table", "the query")
        if address.dialect == "postgresql":
            rows = postgres.copy_rows(connection.connection.driver_connection, query, name)
        else:
            result = connection.execution_options(stream_results=True).exec_driver_sql(query)
            rows = FetchedRows(name, list(result.keys()), _chunks(result, name))
    rows.settings |= settings
    return rows


def server_tables(source: Source) -> Tables:
    with _connected(_address(source)) as connection:
        return _tables(connection, None)


def _address(source: Source) -> ServerAddress:
    url = source.url.reveal() if source.url else ""
    address = server_address(url)
    if database_file(url) or (address and address.dialect in ("sqlite", "duckdb")):
        raise ConfigError("`url` names a DuckDB or SQLite file. Give the file in `path` instead.")
    if address is None:
        raise ConfigError(
            "`url` should have the form postgresql://USER@HOST:PORT/DATABASE, with any password "
            "after USER and a colon."
        )
    keep_secret(address.password or "")
    return address


def _tables(connection: sa.Connection, wanted: str | None) -> Tables:
    """Those that need no schema's name, and those of other schemas if they may be meant."""
    inspector = sa.inspect(connection)

    def names_in(schema: str | None) -> Iterator[str]:
        for kind in ("table", "view", "materialized_view", "foreign_table"):
            try:
                yield from getattr(inspector, f"get_{kind}_names")(schema)
            except (AttributeError, NotImplementedError):  # this server has none of the kind
                continue

    has_default = inspector.default_schema_name or connection.dialect.name == "postgresql"
    tables: Tables = {name: (name,) for name in (names_in(None) if has_default else ())}
    if (wanted or "").casefold() in map(str.casefold, tables) or (tables and not wanted):
        return tables
    schemas = [name for name in inspector.get_schema_names() if name not in _SYSTEM_SCHEMAS]
    named = [
        name for name in schemas if (wanted or "").casefold().startswith(f"{name.casefold()}.")
    ]
    for schema in named or (name for name in schemas if name != inspector.default_schema_name):
        tables |= {f"{schema}.{name}": (schema, name) for name in names_in(schema)}
    return tables


def _stored(connection: sa.Connection, name: str) -> str:
    """SQLAlchemy lists in lower case the names that Oracle keeps in upper case."""
    dialect = connection.dialect
    return str(dialect.denormalize_name(name)) if dialect.requires_name_normalize else name


def _chunks(result: sa.CursorResult[Any], name: str) -> Iterator[pl.DataFrame]:
    first = 1
    for rows in result.partitions(max(1, limits.CELLS_A_CHUNK // 8 // len(result.keys()))):
        cells = [[_cell(value) for value in row] for row in rows]
        yield from_rows(name, cells, line_numbers(first, len(rows)))
        first += len(rows)


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return Number(f"{value:f}")
    if isinstance(value, bytes):  # a BIT, or a binary id
        return value[0] if len(value) == 1 else value.hex()
    return value


@contextmanager
def _connected(address: ServerAddress) -> Iterator[sa.Connection]:
    """Nothing is committed: closing the connection rolls back."""
    engine = _engine(address)
    failures = (sa.exc.SQLAlchemyError, engine.dialect.loaded_dbapi.Error)
    try:
        connection = engine.connect()
    except (*failures, TypeError, ValueError) as error:  # the last two for an unknown option
        raise _cannot_connect(address, getattr(error, "orig", None) or error) from None
    try:
        connection.execution_options(no_parameters=True)
        for statement in _SETUP.get(address.dialect, ()):
            connection.exec_driver_sql(statement)
        yield connection
    except failures as error:
        raise _cannot_read(address, getattr(error, "orig", None) or error) from None
    finally:
        connection.invalidate()  # a rollback would first wait for the rest of the rows
        connection.close()


def _engine(address: ServerAddress) -> sa.Engine:
    driver, options = address.driver, address.options
    if address.dialect == "postgresql":
        require_extra("postgres", "from PostgreSQL")
        driver, options = "psycopg", postgres.OPTIONS | options
    elif address.dialect in ("mysql", "mariadb"):
        require_extra("mysql", "from MySQL or MariaDB")
        driver = "pymysql"
    url = sa.URL.create(
        "+".join(filter(None, [address.dialect, driver])),
        address.user,
        address.password,
        address.host,
        address.port,
        address.database,
        options,
    )
    try:
        return sa.create_engine(url, poolclass=sa.NullPool)
    except ImportError as error:
        raise InputError(
            f"Reading from {address} needs its driver, {error.name}. Install it with:\n"
            f"  {install_command(str(error.name))}"
        ) from None
    except sa.exc.NoSuchModuleError:
        raise ConfigError(
            f"`url` starts with {url.drivername}, which is no kind of server that SQLAlchemy "
            "knows here. Write postgresql, mysql, mariadb, mssql or oracle, or install its dialect."
        ) from None
    except (sa.exc.ArgumentError, ValueError):
        raise ConfigError(f"An option after the ? in `url` does not suit {address}.") from None


def _says(words: re.Pattern[str], error: BaseException) -> bool:
    """Quoted names do not count: a database may be called closed_claims."""
    return bool(words.search(re.sub(r"""["'`][^\s"'`]+["'`]""", "", str(error))))


def _cannot_connect(address: ServerAddress, error: BaseException) -> InputError:
    cause = str(error)
    if _says(_REFUSED, error):
        return InputError(
            f"{address} refused the login. Check the user and password in `url`, and that the "
            "user may connect to this database from here.",
            cause,
        )
    if _says(_MAY_PASS, error):
        return SourceUnavailableError(
            f"{address} does not answer. Check that it runs, and the host and port in `url`.", cause
        )
    return InputError(
        f"Cannot connect to {address}. Check the host, database and options in `url`.", cause
    )


def _cannot_read(address: ServerAddress, error: BaseException) -> InputError:
    """The server's own message may quote a cell, so it is only the detail."""
    state = getattr(error, "sqlstate", None) or ""
    if state == _READ_ONLY_STATE:
        return not_a_select(str(address))
    is_specific = state and not state.startswith(("HY", "70"))
    if state.startswith(_PASSING_STATES) if is_specific else _says(_MAY_PASS, error):
        return SourceUnavailableError(
            f"{address} broke off the reading, or the table is locked. Run again later.", str(error)
        )
    return InputError(
        f"{address} refused the query{f' (SQLSTATE {state})' * bool(state)}. Check that the tables "
        "and columns in `table` or `query` exist, and that the user may SELECT from them.",
        str(error),
    )
