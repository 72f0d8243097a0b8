"""What each table's rows belong to, told by its columns, so that a new table needs no entry.

A table is the privacy ledger's if its name starts with `ledger`, or if it has a `release_id` and
no `result_id`. Any other table's rows belong to their result, or else to their run, or else to
their set of claims.

Publishing relies on this: in `history`, only `runs` has rows that change once they are committed.
"""

from tasks.store.layout import Connection

_OWNER_KEYS = ("result_id", "run_id", "claim_set_id")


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
