"""Reading the published results, which never waits for a run or holds one up."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import duckdb

from tasks.errors import EviError, StoreError
from tasks.store.layout import Connection, Store, connect
from tasks.store.schema import format_of


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    values: list[tuple[Any, ...]]

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.values]


@contextmanager
def open_read_only(store: Store, *, confidential: bool = False) -> Iterator[Connection]:
    """The snapshot, or with `confidential` the warehouse, with no way to reach another file."""
    path = store.warehouse if confidential else store.results
    if not path.exists():
        raise StoreError(
            f"There are no results in {store.folder}. Make some with `evi run`, or give --store."
        )
    try:
        connection = connect(path, read_only=True, enable_external_access=False)
    except duckdb.Error as error:
        busy = "lock" in str(error).lower()
        remedy = "A run or another program is writing to it; try again later." if busy else ""
        raise StoreError(f"Cannot open {path}. {remedy or error}") from None
    with connection:
        format_of(connection, path)
        yield connection


def query(store: Store, sql: str, *parameters: object, confidential: bool = False) -> Rows:
    with open_read_only(store, confidential=confidential) as connection:
        try:
            cursor = connection.execute(sql, parameters or None)
            if cursor is None or not cursor.description:
                raise EviError("The query is empty. Try: SELECT * FROM tail_index")
            return Rows([column[0] for column in cursor.description], cursor.fetchall())
        except duckdb.Error as error:
            raise EviError(f"The query failed. {error}") from None
