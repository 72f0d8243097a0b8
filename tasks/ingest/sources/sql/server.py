"""A table or query on a SQL server, fetched by one statement in a read-only transaction."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal

import polars as pl
import sqlalchemy as sa

from tasks.config.dataset.address import ServerAddress, server_address
from tasks.config.dataset.source import Source, database_file, unquoted
from tasks.errors import ConfigError, InputError, SourceUnavailableError, is_disk_full, keep_secret
from tasks.ingest.formats.table import FetchedRows, Number, cell_name, mixed_frame, rows_a_chunk
from tasks.ingest.sources.extras import install_command, require_extra
from tasks.ingest.sources.sql import postgres
from tasks.ingest.sources.sql.statements import Tables, choose_table, not_a_select, one_select

# DEFAULT would be the server's global limit, past which rows are left out in silence.
_ALL_ROWS = f"SET sql_select_limit = {2**64 - 1}"
_MYSQL_SETUP = (
    _ALL_ROWS,
    "SET SESSION TRANSACTION READ ONLY",
    "SET lock_wait_timeout = 60, net_write_timeout = 600",
)
_SETUP = {
    "postgresql": postgres.SETUP,
    "mysql": _MYSQL_SETUP,
    "mariadb": _MYSQL_SETUP,
    "oracle": ("SET TRANSACTION READ ONLY",),
}
_SYSTEM_SCHEMAS = ("information_schema", "performance_schema", "mysql", "sys")

_MYSQL_TIMESTAMP = 7  # the type's code in the protocol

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
_LIGHTER = "or make `query` lighter"
# Each by PostgreSQL's SQLSTATE, and MySQL's and MariaDB's numbers.
_DISK_FULL = ("53100", 1021, 1114)
_LIMITS = {
    _DISK_FULL: f"has run out of disk space. Have some freed there, {_LIGHTER}",
    ("53400",): f"stopped the query at its `temp_file_limit`. Have that raised, {_LIGHTER}",
    ("53200", 1037, 1038, 1041): f"has run out of memory. Have it given more, {_LIGHTER}",
    ("57014", 1969, 3024): (
        "cancelled the query, as it does at its statement timeout. Have `statement_timeout` "
        f"(MariaDB: `max_statement_time`; MySQL: `max_execution_time`) raised, {_LIGHTER}"
    ),
}


def fetch_rows(source: Source) -> FetchedRows:
    address = _address(source)
    query = one_select(str(address), source.query) if source.query else None
    with _connected(address) as connection:
        name = "the query"
        if query is None:
            wanted = source.table and unquoted(source.table)
            tables = _tables(connection, wanted)
            name = choose_table(str(address), tables, wanted)
            quote = connection.dialect.identifier_preparer.quote_identifier
            query = "SELECT * FROM " + ".".join(quote(_stored(connection, p)) for p in tables[name])
        if address.dialect == "postgresql":
            return postgres.copy_rows(connection.connection.driver_connection, query, name)
        return _row_by_row(connection, query, name)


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
            with suppress(AttributeError, NotImplementedError):  # this server has none of the kind
                yield from getattr(inspector, f"get_{kind}_names")(schema)

    has_default = inspector.default_schema_name or connection.dialect.name == "postgresql"
    tables: Tables = {name: (name,) for name in (names_in(None) if has_default else ())}
    key = (wanted or "").casefold()
    if key in map(str.casefold, tables) or (tables and not wanted):
        return tables
    schemas = [name for name in inspector.get_schema_names() if name not in _SYSTEM_SCHEMAS]
    named = [name for name in schemas if key.startswith(f"{name.casefold()}.")]
    for schema in named or (name for name in schemas if name != inspector.default_schema_name):
        tables |= {f"{schema}.{name}": (schema, name) for name in names_in(schema)}
    return tables


def _stored(connection: sa.Connection, name: str) -> str:
    """SQLAlchemy lists in lower case the names that Oracle keeps in upper case."""
    dialect = connection.dialect
    return str(dialect.denormalize_name(name)) if dialect.requires_name_normalize else name


def _row_by_row(connection: sa.Connection, query: str, name: str) -> FetchedRows:
    columns, instants = None, list[int]()
    if connection.dialect.name in ("mysql", "mariadb"):
        query, columns, instants = _with_unix_times(connection, query)
    result = connection.execution_options(stream_results=True).exec_driver_sql(query)
    frames = (
        mixed_frame([list(map(_cell, row)) for row in rows]).with_columns(
            _from_unix_times(cell_name(place)) for place in instants
        )
        for rows in result.partitions(rows_a_chunk(8 * len(result.keys())))
    )
    return FetchedRows(name, columns or list(result.keys()), frames)


def _with_unix_times(connection: sa.Connection, query: str) -> tuple[str, list[str], list[int]]:
    """MySQL sends a TIMESTAMP in the session's time zone, and does not say which that is.

    Returns a query that sends seconds since 1970 instead, its columns, and the places of those.
    """
    connection.exec_driver_sql("SET sql_select_limit = 0")
    with connection.exec_driver_sql(query) as empty:
        columns, types = list(empty.keys()), [column[1] for column in empty.cursor.description]
    connection.exec_driver_sql(_ALL_ROWS)
    instants = [place for place, kind in enumerate(types) if kind == _MYSQL_TIMESTAMP]
    if instants:
        names = list(map(cell_name, range(len(columns))))
        cells = (f"UNIX_TIMESTAMP({n})" if p in instants else n for p, n in enumerate(names))
        query = f"WITH evi ({', '.join(names)}) AS ({query}\n) SELECT {', '.join(cells)} FROM evi"
    return query, columns, instants


def _from_unix_times(column: str) -> pl.Expr:
    seconds = pl.col(column).struct.field("number")
    microseconds = pl.when(seconds > 0).then(seconds * 1e6).round()  # 0 is MySQL's zero date
    return microseconds.cast(pl.Int64).cast(pl.Datetime("us", "UTC")).alias(column)


def _cell(value: object) -> object:
    if isinstance(value, dt.datetime) and value.tzinfo:
        return value.astimezone(dt.UTC)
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
    (host, port), *others = address.hosts
    if others:
        if address.dialect != "postgresql":
            raise ConfigError(f"Only PostgreSQL's `url` may list several hosts, not {address}.")
        hosts, ports = zip(*address.hosts, strict=True)
        usual = options.get("port", 5432)
        numbers = (str(port or usual) for port in ports)
        options = options | {"host": ",".join(hosts), "port": ",".join(numbers)}
        host, port = "", None
    if address.dialect == "postgresql":
        require_extra("postgres", "from PostgreSQL")
        driver, options = "psycopg", postgres.OPTIONS | options
    elif address.dialect in ("mysql", "mariadb"):
        require_extra("mysql", "from MySQL or MariaDB")
        driver = "pymysql"
    scheme = "+".join(filter(None, [address.dialect, driver]))
    login = address.user, address.password
    url = sa.URL.create(scheme, *login, host or None, port, address.database, options)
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


def _cannot_connect(address: ServerAddress, error: BaseException) -> InputError:
    """Here and in `_cannot_read`, the server's message is only the detail: it may quote a cell."""
    cause = str(error)
    if is_disk_full(error):
        return InputError(f"{address} has run out of disk space. Have some freed there.", cause)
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
    state = getattr(error, "sqlstate", None) or ""
    if state == _READ_ONLY_STATE:
        return not_a_select(str(address))
    is_specific = state and not state.startswith(("HY", "70"))
    codes = [state, *error.args[:1], *(_DISK_FULL if is_disk_full(error) else ())]
    for known, words in _LIMITS.items():
        if any(code in known for code in codes):
            return InputError(f"{address} {words}.", str(error))
    if state.startswith(_PASSING_STATES) if is_specific else _says(_MAY_PASS, error):
        return SourceUnavailableError(
            f"{address} broke off the reading, or the table is locked. Run again later.", str(error)
        )
    return InputError(
        f"{address} refused the query{f' (SQLSTATE {state})' * bool(state)}. Check that the tables "
        "and columns in `table` or `query` exist, and that the user may SELECT from them.",
        str(error),
    )


def _says(words: re.Pattern[str], error: BaseException) -> bool:
    """Quoted names do not count: a database may be called closed_claims."""
    return bool(words.search(re.sub(r"""["'`][^\s"'`]+["'`]""", "", str(error))))
