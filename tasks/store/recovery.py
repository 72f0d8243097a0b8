"""The notes beside a warehouse, which say what it or its snapshot may not know.

A warehouse restored from a backup takes up its ledger and its run ids where they had got to. A run
that was killed, or not published, is still told as it ended.
"""

import json
import logging
import os
import shutil
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from tasks.atomic import scratch_in, write_text
from tasks.errors import StoreError
from tasks.store.layout import Connection, Store, connect, now
from tasks.store.schema import format_of, is_of_ledger, migrated_in_memory, tables_in

log = logging.getLogger("evicore")

_LAST_RUN_ID = (
    "SELECT coalesce(max(run_id), 0) "
    "FROM (SELECT run_id FROM history.runs UNION SELECT run_id FROM history.ledger)"
)


class _Extent(NamedTuple):
    """How far a ledger goes. An export adds rows but no release, so both are counted."""

    last_release: int
    rows: int = 0
    format: int = 0  # a migration changes the number of rows

    def covers(self, other: "_Extent") -> bool:
        has_rows = self.rows >= other.rows or self.format != other.format
        return self.last_release >= other.last_release and has_rows


def claim_run_id(warehouse: Connection, store: Store) -> int:
    """The next run's id. The last one is kept beside the warehouse, which may be an older copy."""
    note = store.last_run
    used = int(note.read_text()) if note.exists() else _last_published_run(store)
    run_id = max(used, warehouse.sql(_LAST_RUN_ID).fetchall()[0][0]) + 1
    write_text(note, str(run_id))
    return int(run_id)


def note_published_ledger(warehouse: Connection, store: Store) -> None:
    write_text(store.last_release, " ".join(map(str, _extent(warehouse))))


def recover_spends(warehouse: Connection, store: Store) -> None:
    if not store.last_release.exists():
        return
    published = _Extent(*map(int, store.last_release.read_text().split()))
    known = _extent(warehouse)
    if known.covers(published) and known.format == published.format:
        return
    store.unpublished.touch()
    # A copy, as a reader may hold the snapshot's lock. If there is none, that is told below.
    with suppress(FileNotFoundError), scratch_in(store.folder) as scratch:
        _copy_missing_rows(warehouse, shutil.copyfile(store.results, scratch / store.results.name))
    if not (completed := _extent(warehouse)).covers(published):
        raise StoreError(
            f"{store.warehouse} is older than what was published from it: its ledger ends at "
            f"release {known.last_release} of {published.last_release}, so it has forgotten ε "
            "that was spent or a release that was exported or withdrawn. Restore a later copy of "
            "it, or of results.duckdb."
        )
    if completed != known:
        log.warning("The warehouse is an older copy. Its ledger was completed from the snapshot.")


def _last_published_run(store: Store) -> int:
    """For a store from a version that kept no note of it."""
    with suppress(duckdb.Error), connect(store.results, read_only=True) as snapshot:
        return int(snapshot.sql(_LAST_RUN_ID).fetchall()[0][0])
    return 0


def _copy_missing_rows(warehouse: Connection, copy: Path) -> None:
    with connect(copy, read_only=True) as snapshot:
        found = format_of(snapshot, copy)
    with closing(migrated_in_memory(copy, found, confidential=False)) as snapshot:
        warehouse.begin()  # after a failure the warehouse is closed, which undoes it all
        for table, columns in _published_ledger(warehouse).items():
            warehouse.register("published", snapshot.sql(f"FROM {table}").to_arrow_table())
            missing = f"EXCEPT ALL FROM {table}"
            if columns[0] in ("release_id", "draw_id"):
                missing = f"ANTI JOIN {table} USING ({columns[0]})"
            warehouse.execute(f"INSERT INTO {table} BY NAME FROM published {missing}")
            warehouse.unregister("published")
        warehouse.commit()


def _published_ledger(warehouse: Connection) -> dict[str, list[str]]:
    return {
        table: columns
        for table, columns in tables_in(warehouse).items()
        if table.startswith("history.") and is_of_ledger(table, columns)
    }


def _extent(warehouse: Connection) -> _Extent:
    rows = " + ".join(f"(SELECT count(*) FROM {table})" for table in _published_ledger(warehouse))
    format = "SELECT max(format) FROM history.formats"
    query = f"SELECT coalesce(max(release_id), 0), {rows}, ({format}) FROM history.ledger"
    return _Extent(*warehouse.execute(query).fetchall()[0])


class UnpublishedRun(NamedTuple):
    """What `Store.unpublished` holds, if it is a run that changed the warehouse."""

    run_id: int
    config_file: str | None
    adhoc: bool
    completed: bool


class Ending(NamedTuple):
    """Left by the watchdog of a killed run, for the next writer to record."""

    status: str
    error: str
    finished_at: str
    run_id: int


def note_unpublished(store: Store, run: UnpublishedRun) -> None:
    """In place, since that works on a full disk too. Whoever may enter the folder may read it."""
    store.unpublished.touch()
    with store.unpublished.open("r+", encoding="utf-8") as file:
        os.fchmod(file.fileno(), 0o644)
        file.write(json.dumps(run))
        file.truncate()


def read_unpublished(store: Store) -> UnpublishedRun | None:
    return UnpublishedRun(*found) if (found := _read(store.unpublished)) else None


def leave_ending(store: Store, run_id: int, status: str, error: str) -> None:
    ending = Ending(status, error, f"{now():%Y-%m-%d %H:%M:%S}", run_id)
    with suppress(OSError):  # the run is then marked as crashed, with no cause
        write_text(store.killed_run, json.dumps(ending))


def read_ending(store: Store) -> Ending | None:
    return Ending(*found) if (found := _read(store.killed_run)) else None


def _read(path: Path) -> list[Any] | None:
    with suppress(OSError, ValueError):
        return list(json.loads(path.read_text(encoding="utf-8")))
    return None
