"""The warehouse, held by its one writer."""

import logging
import os
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from tasks.atomic import replacing
from tasks.errors import StoreError, is_disk_full
from tasks.store import recovery, schema
from tasks.store.layout import Connection, Store, attached, connect
from tasks.store.lock import DEFAULT_WAIT, StoreBusyError, locked
from tasks.store.publish import publish
from tasks.store.schema import tables_in

if TYPE_CHECKING:
    import polars as pl

log = logging.getLogger("evicore")

# DuckDB would take 80% of the machine for its cache; past this it writes to disk instead.
_MEGABYTES_A_THREAD = 250
_MOST_THREADS = 6
_ROWS_PER_APPEND = 1_000_000  # Arrow takes a copy of text


class Warehouse:
    def __init__(self, store: Store, connection: Connection) -> None:
        self.store = store
        self.connection = connection
        self.warnings: list[str] = []  # what publishing could not do

    def rows(self, query: str, *parameters: object) -> list[tuple[Any, ...]]:
        return self.connection.execute(query, parameters).fetchall()

    def next_id(self, table: str, column: str) -> int:
        return int(self.rows(f"SELECT coalesce(max({column}), 0) + 1 FROM {table}")[0][0])

    def append(self, table: str, frame: "pl.DataFrame") -> None:
        """As a stream: DuckDB keeps whatever was registered until the transaction ends."""
        from pyarrow import RecordBatchReader

        if frame.is_empty():
            return
        slices = deque(frame.iter_slices(_ROWS_PER_APPEND))
        batches = (b for _ in range(len(slices)) for b in slices.popleft().to_arrow().to_batches())
        stream = RecordBatchReader.from_batches(frame.head(1).to_arrow().schema, batches)
        with self.given(stream):
            self.connection.execute(f"INSERT INTO {table} BY NAME FROM incoming")

    @contextmanager
    def given(self, rows: object) -> Iterator[None]:
        """A frame or stream, for queries to read as `incoming`."""
        self.connection.register("incoming", rows)
        yield
        self.connection.unregister("incoming")

    def insert(self, table: str, **values: object) -> None:
        slots = ", ".join("?" * len(values))
        self.rows(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({slots})", *values.values())

    def publish(self) -> None:
        publish(self.connection, self.store, self._warn)
        self.store.unpublished.unlink(missing_ok=True)

    def rewrite(self, kept: Mapping[str, str]) -> None:
        """Keep of each table the rows that its query gives, and publish: all of that, or nothing.

        It makes a new file, since DuckDB does not give the space of deleted rows back.
        """
        self.connection.execute("CHECKPOINT")  # a log that stayed would not fit the new file
        self.store.spare.unlink(missing_ok=True)
        self.store.unpublished.touch()
        with replacing(self.store.warehouse, warn=self._warn) as draft:
            with attached(self.connection, draft):
                self.connection.execute("COPY FROM DATABASE warehouse TO draft (SCHEMA)")
                for table in tables_in(self.connection).keys() - {"confidential.snapshots"}:
                    self.rows(f"INSERT INTO draft.{table} {kept.get(table, f'FROM {table}')}")
            with _connect(draft) as copy:
                schema.create_views(copy, confidential=True)
                publish(copy, self.store, self._warn)
            self.connection.close()
        self.connection = _connect(self.store.warehouse)
        self.store.unpublished.unlink()

    def _warn(self, text: str) -> None:
        self.warnings.append(text)
        log.warning("Warning: %s", text)


@contextmanager
def open_warehouse(
    store: Store, *, wait: float = DEFAULT_WAIT, create: bool = False
) -> Iterator[Warehouse]:
    """Take the store's lock, bring its format up to date, and mark runs that were killed."""
    if not create and not store.warehouse.exists():
        raise StoreError(
            f"There is no store in {store.folder}. Make one with `evi run`, or give --store."
        )
    with writing(), ExitStack() as stack:
        store.create()
        stack.enter_context(locked(store, wait))
        # DuckDB makes its log and spill files whenever it needs them, and they hold claims too.
        stack.callback(os.umask, os.umask(0o077))
        if not store.warehouse.exists():
            _create(store)
        warehouse = Warehouse(store, _connect(store.warehouse))
        stack.callback(lambda: warehouse.connection.close())  # whichever it has by then
        found = schema.format_of(warehouse.connection, store.warehouse)
        if found < len(schema.MIGRATIONS):
            backup = schema.back_up(warehouse.connection, store, found)
            warehouse.connection = _connect(store.warehouse)
            store.unpublished.touch()
            schema.migrate(warehouse.connection, found)
            log.warning("Upgraded the store from format %d. Backup: %s", found, backup)
        recovery.recover_spends(warehouse.connection, store)
        _mark_killed_runs(warehouse)
        yield warehouse


def _mark_killed_runs(warehouse: Warehouse) -> None:
    """We hold the lock, so nothing else is running."""
    if ending := recovery.read_ending(warehouse.store):
        warehouse.rows(
            "UPDATE history.runs SET status = ?, error = ?, finished_at = ? "
            "WHERE run_id = ? AND status IN ('running', 'crashed') AND finished_at IS NULL",
            *ending,
        )
        warehouse.store.killed_run.unlink()
    warehouse.rows("UPDATE history.runs SET status = 'crashed' WHERE status = 'running'")


def publish_pending(store: Store) -> None:
    """After a crash, bring the snapshot up to date, unless a run is under way."""
    stale = store.unpublished.exists() or not store.results.exists()
    if stale and all(os.access(path, os.W_OK) for path in (store.folder, store.warehouse)):
        try:
            with open_warehouse(store, wait=0) as warehouse:
                warehouse.publish()
        except StoreBusyError:
            log.warning("A run is under way. It will show here when it has ended.")
        except StoreError as error:
            log.warning("The latest run may be missing here. %s", error)


@contextmanager
def writing() -> Iterator[None]:
    """Turn a failure of the disk into advice."""
    try:
        yield
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        raise StoreError.from_disk(error) from None


def _create(store: Store) -> None:
    if store.results.exists():
        raise StoreError(
            f"{store.warehouse} is missing, though results were published from it. Starting "
            "afresh would forget the history and the privacy budget already spent. Restore the "
            "file, or choose another --store."
        )
    with replacing(store.warehouse) as draft, connect(draft) as connection:
        schema.migrate(connection, 0)
        connection.execute("CHECKPOINT")
    log.warning("Starting a new store in %s.", store.folder)


def _connect(path: Path) -> Connection:
    try:
        threads = min(os.cpu_count() or 1, _MOST_THREADS)
        limit = f"{_MEGABYTES_A_THREAD * max(threads, 2)}MB"
        # A commit never checkpoints: on a full disk that would fail after the run was stored.
        return connect(path, memory_limit=limit, threads=str(threads), checkpoint_threshold="1TB")
    except (duckdb.IOException, duckdb.ConnectionException) as error:
        if is_disk_full(error):
            raise StoreError.from_disk(error) from None
        if isinstance(error, duckdb.IOException) and "lock" not in str(error).lower():
            raise StoreError(
                f"Cannot open {path}: {str(error).splitlines()[0]}\n"
                "Nothing was changed. If the file is damaged, restore it from a backup."
            ) from None
        raise StoreBusyError(
            f"Another program has {path} open. Close it there, and point it at "
            f"{Store(path.parent).results}, which never blocks a run."
        ) from None
