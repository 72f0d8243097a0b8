"""The warehouse, held by its one writer."""

import logging
import os
import stat
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from tasks.errors import StoreError, is_disk_full
from tasks.store import recovery, schema
from tasks.store.ending import forget_ending, read_ending
from tasks.store.layout import Connection, Store, connect, draft_of, literal, replace_durably
from tasks.store.lock import StoreBusyError, locked

if TYPE_CHECKING:
    import polars as pl

log = logging.getLogger("evicore")

# DuckDB would take 80% of the machine for its cache; past this it writes to disk instead.
_MEGABYTES_A_THREAD = 250
_MOST_THREADS = 6
_ROWS_PER_APPEND = 1_000_000  # Arrow takes a copy of text


class Warehouse:
    def __init__(self, store: Store, connection: Connection, public_mode: int) -> None:
        self.store = store
        self.connection = connection
        self._public_mode = public_mode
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
        self.connection.register("incoming", stream)
        self.connection.execute(f"INSERT INTO {table} BY NAME FROM incoming")
        self.connection.unregister("incoming")

    def insert(self, table: str, **values: object) -> None:
        slots = ", ".join("?" * len(values))
        self.rows(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({slots})", *values.values())

    def publish(self) -> None:
        """Replace the snapshot with a copy of everything that is committed and not confidential."""
        draft = draft_of(self.store.results)
        try:
            self._copy_history(draft)
            with connect(draft) as snapshot:
                snapshot.begin()
                schema.create_views(snapshot, confidential=False)
                snapshot.commit()
                snapshot.execute("CHECKPOINT")  # closing would swallow a failure to write
            self._give_permissions(draft)
            recovery.note_published_ledger(self.connection, self.store)
            # A client that wrote to the old snapshot may have left a log, which fits no other.
            self.store.results.with_suffix(".duckdb.wal").unlink(missing_ok=True)
            replace_durably(draft, self.store.results)
        finally:
            draft_of(self.store.results)
        self.store.unpublished.unlink(missing_ok=True)

    def compact(self) -> None:
        """Rewrite the file: DuckDB reuses the space of deleted rows but does not give it back."""
        draft = draft_of(self.store.warehouse)
        try:
            self.connection.execute("CHECKPOINT")
            with self._attached(draft):
                self.connection.execute("COPY FROM DATABASE warehouse TO draft")
            with connect(draft) as copy:
                schema.create_views(copy, confidential=True)
                copy.execute("CHECKPOINT")
            self.connection.close()
            replace_durably(draft, self.store.warehouse)
            self.connection = _connect(self.store)
        finally:
            draft_of(self.store.warehouse)

    def _copy_history(self, draft: Path) -> None:
        tables = self.rows("SELECT table_name FROM duckdb_tables() WHERE schema_name = 'history'")
        with self._attached(draft):
            self.connection.execute("CREATE SCHEMA draft.history")
            for (name,) in tables:
                self.connection.execute(
                    f"CREATE TABLE draft.history.{name} AS FROM warehouse.history.{name}"
                )

    @contextmanager
    def _attached(self, draft: Path) -> Iterator[None]:
        self.connection.execute(f"ATTACH {literal(draft)} AS draft (STORAGE_VERSION 'v1.0.0')")
        try:
            yield
            self.connection.execute("CHECKPOINT draft")
        finally:
            with suppress(duckdb.Error):  # after a failed write, that error is the one to tell
                self.connection.execute("DETACH draft")

    def _give_permissions(self, draft: Path) -> None:
        """Whoever could read the last snapshot can read this one."""
        if not self.store.results.exists():
            draft.chmod(0o600)
            return
        last = self.store.results.stat()
        mode = stat.S_IMODE(last.st_mode)
        try:
            if last.st_gid != draft.stat().st_gid:
                os.chown(draft, -1, last.st_gid)
        except PermissionError:
            mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3  # our own group gains nothing
            self.warnings.append(
                f"{self.store.results} could not keep its group ({last.st_gid}), since this user "
                "is not a member, so that group may no longer be able to read it. Add the user "
                "to the group, or give the store's folder that group and `chmod g+s`; then set "
                "the file's group and mode again."
            )
            log.warning("Warning: %s", self.warnings[-1])
        draft.chmod(mode)


@contextmanager
def open_warehouse(
    store: Store,
    *,
    wait: float = 0,
    create: bool = False,
    migrations: Sequence[Path] = schema.MIGRATIONS,
) -> Iterator[Warehouse]:
    """Take the store's lock, bring its format up to date, and mark runs that were killed."""
    if not create and not store.warehouse.exists():
        raise StoreError(
            f"There is no store in {store.folder}. Make one with `evi run`, or give --store."
        )
    with writing():
        store.create()
    with writing(), locked(store, wait), _owner_only() as public_mode:
        if not store.warehouse.exists():
            _create(store, migrations)
        warehouse = Warehouse(store, _connect(store), public_mode)
        try:
            found = schema.format_of(warehouse.connection, store.warehouse, len(migrations))
            if found < len(migrations):
                backup = schema.back_up(warehouse.connection, store, found)
                warehouse.connection = _connect(store)
                store.unpublished.touch()
                schema.migrate(warehouse.connection, found, migrations)
                log.warning("Upgraded the store to format %d. Backup: %s", len(migrations), backup)
            recovery.recover_spends(warehouse.connection, store)
            _mark_killed_runs(warehouse)
            yield warehouse
        finally:
            warehouse.connection.close()


def _mark_killed_runs(warehouse: Warehouse) -> None:
    """We hold the lock, so nothing else is running."""
    if ending := read_ending(warehouse.store.folder):
        warehouse.rows(
            "UPDATE history.runs SET status = ?, error = ?, finished_at = ? "
            "WHERE run_id = ? AND status IN ('running', 'crashed') AND finished_at IS NULL",
            *ending,
        )
        forget_ending(warehouse.store.folder)
    warehouse.rows("UPDATE history.runs SET status = 'crashed' WHERE status = 'running'")


def publish_pending(store: Store) -> None:
    """After a crash, bring the snapshot up to date, unless a run is under way."""
    stale = store.unpublished.exists() or not store.results.exists()
    if stale and all(os.access(path, os.W_OK) for path in (store.folder, store.warehouse)):
        try:
            with open_warehouse(store) as warehouse:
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


@contextmanager
def _owner_only() -> Iterator[int]:
    """DuckDB makes its log and spill files whenever it needs them, and they hold claims too."""
    usual = os.umask(0o077)
    try:
        yield 0o666 & ~usual
    finally:
        os.umask(usual)


def _create(store: Store, migrations: Sequence[Path]) -> None:
    if store.results.exists():
        raise StoreError(
            f"{store.warehouse} is missing, though results were published from it. Starting "
            "afresh would forget the history and the privacy budget already spent. Restore the "
            "file, or choose another --store."
        )
    draft = draft_of(store.warehouse)
    with connect(draft) as connection:
        schema.migrate(connection, 0, migrations)
        connection.execute("CHECKPOINT")
    replace_durably(draft, store.warehouse)
    log.warning("Starting a new store in %s.", store.folder)


def _connect(store: Store) -> Connection:
    try:
        threads = min(os.cpu_count() or 1, _MOST_THREADS)
        limit = f"{_MEGABYTES_A_THREAD * max(threads, 2)}MB"
        return connect(store.warehouse, memory_limit=limit, threads=str(threads))
    except (duckdb.IOException, duckdb.ConnectionException) as error:
        if is_disk_full(error):
            raise StoreError.from_disk(error) from None
        if isinstance(error, duckdb.IOException) and "lock" not in str(error).lower():
            raise StoreError(
                f"Cannot open {store.warehouse}: {str(error).splitlines()[0]}\n"
                "Nothing was changed. If the file is damaged, restore it from a backup."
            ) from None
        raise StoreBusyError(
            f"Another program has {store.warehouse} open. Close it there, and point it at "
            f"{store.results}, which never blocks a run."
        ) from None
