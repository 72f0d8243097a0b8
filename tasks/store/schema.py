"""The store's format: migrations, views and their comments.

Each topic in sql/views has a script, and a TOML file with the COMMENT on its views and columns.
`[columns]` applies wherever a name occurs; `[columns_of.VIEW]` says where it means something else.
The numbered scripts go into the snapshot too, so they keep to SQL that DuckDB 1.1 knows.

What a table's rows belong to is told by its columns, so that a new table needs no entry.
A table is the privacy ledger's if its name starts with `ledger`, or if it has a `release_id` and
no `result_id`. Any other table's rows belong to their result, or else to their run, or else to
their set of claims.
"""

import re
import shutil
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

from tasks.atomic import replacing
from tasks.errors import StoreError
from tasks.store.layout import SQL_FOLDER, Connection, Store, connect, literal, now

# Format N is what the scripts in the first N of these folders make.
MIGRATIONS = sorted((SQL_FOLDER / "migrations").glob("[0-9]*"))
_OWNER_KEYS = ("result_id", "run_id", "claim_set_id")
_VIEWS = SQL_FOLDER / "views"
_CHANGED = re.compile(r"(?:ALTER TABLE|DROP TABLE|INSERT INTO|UPDATE|DELETE FROM)\s+(\w+\.\w+)")
_ADDED = re.compile(r"^ALTER TABLE (\w+\.\w+) ADD COLUMN (\w+) ([\w\[\]]+);", re.MULTILINE)


def format_of(connection: Connection, path: Path) -> int:
    try:
        [(found,)] = connection.sql("SELECT max(format) FROM history.formats").fetchall()
    except duckdb.CatalogException:
        raise StoreError(f"{path} was not made by evicore. Choose another --store.") from None
    if found > len(MIGRATIONS):
        raise StoreError(
            f"{path} has store format {found}, from a newer evicore; this one knows formats up to "
            f"{len(MIGRATIONS)}. Nothing was changed. Upgrade evicore to use it."
        )
    return int(found)


def migrate(connection: Connection, start: int) -> None:
    """Apply the migrations after the first `start`: all of them or none."""
    connection.begin()
    _apply(connection, start, map(_script, MIGRATIONS[start:]))
    create_views(connection, confidential=True)
    connection.commit()


def migrated_in_memory(path: Path, found: int, *, confidential: bool) -> Connection:
    """A read-only database of an older format, as it would be after its migration.

    Only the tables that get more than empty columns are copied. The others are read from the file.
    """
    connection = connect(Path(":memory:"), temp_directory="")
    connection.execute(f"ATTACH {literal(path)} AS stored (READ_ONLY)")
    connection.execute("SET enable_external_access = false")
    for folder in MIGRATIONS[:found]:
        connection.execute(_script(folder))
    scripts = [_script(folder) for folder in MIGRATIONS[found:]]
    whole, stored = "\n".join(scripts), tables_in(connection, "stored").keys()
    linked = stored - {"history.formats", *_CHANGED.findall(_ADDED.sub("", whole))}
    for table in stored - linked:
        connection.execute(f"INSERT INTO {table} BY NAME FROM stored.{table}")
    for table in linked:
        added = (
            f", NULL::{kind} AS {name}" for of, name, kind in _ADDED.findall(whole) if of == table
        )
        connection.execute(f"DROP TABLE IF EXISTS memory.{table}")
        connection.execute(f"CREATE VIEW {table} AS SELECT *{''.join(added)} FROM stored.{table}")
    rest = (_ADDED.sub(lambda add: "" if add[1] in linked else add[0], text) for text in scripts)
    _apply(connection, found, rest)
    create_views(connection, confidential=confidential)
    connection.execute("BEGIN TRANSACTION READ ONLY")
    return connection


def _apply(connection: Connection, start: int, scripts: Iterable[str]) -> None:
    for number, script in enumerate(scripts, start + 1):
        connection.execute(script)
        connection.execute("INSERT INTO history.formats VALUES (?, ?)", [number, now()])


def _script(migration: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(migration.glob("*.sql")))


def back_up(connection: Connection, store: Store, found: int) -> Path:
    connection.execute("CHECKPOINT")
    backup = store.folder / "backups" / f"warehouse-format-{found}-{now():%Y%m%dT%H%M%S}.duckdb"
    backup.parent.mkdir(exist_ok=True)
    # Closing any handle on the file drops DuckDB's lock on it, so copy with none open.
    connection.close()
    for left in store.folder.glob("*_draft.duckdb*"):  # by a killed process of that release
        left.unlink()
    with replacing(backup) as draft:
        shutil.copyfile(store.warehouse, draft)
    return backup


def view_scripts(*, confidential: bool) -> list[Path]:
    return sorted(_VIEWS.glob("*.sql" if confidential else "[0-9]*.sql"))


def create_views(connection: Connection, *, confidential: bool) -> None:
    comments: dict[str, dict[str, Any]] = defaultdict(dict)
    for script in view_scripts(confidential=confidential):
        connection.execute(script.read_text(encoding="utf-8"))
        topic = tomllib.loads(script.with_suffix(".toml").read_text(encoding="utf-8"))
        for section, texts in topic.items():
            comments[section] |= texts
    comment_on_views(connection, comments)


def comment_on_views(connection: Connection, comments: dict[str, dict[str, Any]]) -> None:
    columns = connection.sql(
        "SELECT if(schema_name = 'main', '', schema_name || '.') || table_name, column_name "
        "FROM duckdb_columns() WHERE database_name = current_database() AND NOT internal"
    ).fetchall()
    ours = [(view, column) for view, column in columns if view in comments["views"]]
    statements = [
        f"COMMENT ON VIEW {view} IS {literal(comments['views'][view])}" for view in dict(ours)
    ]
    for view, column in ours:
        text = comments["columns_of"].get(view, {}).get(column) or comments["columns"][column]
        statements.append(f'COMMENT ON COLUMN {view}."{column}" IS {literal(text)}')
    for macro, text in comments["macros"].items():
        statements.append(f"COMMENT ON MACRO TABLE {macro} IS {literal(text)}")
    connection.execute(";".join(statements))


def tables_in(connection: Connection, database: str | None = None) -> dict[str, list[str]]:
    """The columns of each of the store's tables, by `schema.table`."""
    return dict(
        connection.execute(
            "SELECT schema_name || '.' || t.table_name, list(column_name ORDER BY column_index) "
            "FROM duckdb_tables() t JOIN duckdb_columns() USING (database_name, schema_name, "
            "table_name) WHERE database_name = coalesce(?, current_database()) "
            "AND schema_name IN ('history', 'confidential') GROUP BY 1 ORDER BY 1",
            [database],
        ).fetchall()
    )


def is_of_ledger(table: str, columns: list[str]) -> bool:
    return ".ledger" in table or ("release_id" in columns and "result_id" not in columns)


def owner_key(table: str, columns: list[str]) -> str | None:
    """The column that says what a row is deleted with. None if its rows are never deleted."""
    if is_of_ledger(table, columns):
        return None
    return next((key for key in _OWNER_KEYS if key in columns), None)
