"""A warehouse restored from a backup takes up its ledger and its run ids where they had got to."""

import logging
import shutil
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import duckdb

from tasks.errors import StoreError
from tasks.store.layout import Connection, Store, connect, draft_of, read_sql, replace_durably
from tasks.store.schema import format_of, migrated_in_memory
from tasks.store.tables import is_of_ledger, tables_in

log = logging.getLogger("evicore")

_LAST_RUN = "last-run"
_LAST_RUN_ID = (
    "SELECT coalesce(max(run_id), 0) "
    "FROM (SELECT run_id FROM history.runs UNION SELECT run_id FROM history.ledger)"
)


class _Extent(NamedTuple):
    """How far a ledger goes. A withdrawal adds a row but no release, so both are counted."""

    last_release: int
    rows: int = 0

    def covers(self, other: "_Extent") -> bool:
        return self.last_release >= other.last_release and self.rows >= other.rows


def claim_run_id(warehouse: Connection, store: Store) -> int:
    """The next run's id. The last one is kept beside the warehouse, which may be an older copy."""
    note = store.folder / _LAST_RUN
    used = int(note.read_text()) if note.exists() else _last_published_run(store)
    run_id = max(used, warehouse.sql(_LAST_RUN_ID).fetchall()[0][0]) + 1
    try:
        _write(note, str(run_id))
    except OSError as error:
        raise StoreError.from_disk(error) from None
    return int(run_id)


def note_published_ledger(warehouse: Connection, store: Store) -> None:
    _write(store.last_release, " ".join(map(str, _extent(warehouse))))


def recover_spends(warehouse: Connection, store: Store) -> None:
    if not store.last_release.exists():
        return
    published = _Extent(*map(int, store.last_release.read_text().split()))
    known = _extent(warehouse)
    if known.covers(published):
        return
    store.unpublished.touch()
    with suppress(FileNotFoundError):  # told below
        _copy_missing_rows(warehouse, store)
    if not _extent(warehouse).covers(published):
        raise StoreError(
            f"{store.warehouse} is older than what was published from it: its ledger ends at "
            f"release {known.last_release} of {published.last_release}, so it has forgotten ε "
            "that was spent or a release that was exported or withdrawn. Restore a later copy of "
            "it, or of results.duckdb."
        )
    log.warning("The warehouse is an older copy. Its ledger was completed from the snapshot.")


def _write(path: Path, text: str) -> None:
    draft = draft_of(path)
    draft.write_text(text)
    replace_durably(draft, path)


def _last_published_run(store: Store) -> int:
    """For a store from a version that kept no note of it."""
    with suppress(duckdb.Error), connect(store.results, read_only=True) as snapshot:
        return int(snapshot.sql(_LAST_RUN_ID).fetchall()[0][0])
    return 0


def _copy_missing_rows(warehouse: Connection, store: Store) -> None:
    draft = draft_of(store.results)
    shutil.copyfile(store.results, draft)  # a reader may hold the original's lock
    with connect(draft, read_only=True) as copy:
        found = format_of(copy, store.results)
    with closing(migrated_in_memory(draft, found, confidential=False)) as snapshot:
        warehouse.begin()
        try:
            for table, columns in _published_ledger(warehouse).items():
                warehouse.register("published", snapshot.sql(f"FROM {table}").to_arrow_table())
                missing = (
                    f"ANTI JOIN {table} USING (release_id)"
                    if "release_id" in columns
                    else f"EXCEPT ALL FROM {table}"
                )
                warehouse.execute(f"INSERT INTO {table} BY NAME FROM published {missing}")
                warehouse.unregister("published")
            warehouse.execute(read_sql("ledger_erase"))
        except duckdb.Error:
            warehouse.rollback()
            raise
        warehouse.commit()
    draft.unlink()


def _published_ledger(warehouse: Connection) -> dict[str, list[str]]:
    return {
        table: columns
        for table, columns in tables_in(warehouse).items()
        if table.startswith("history.") and is_of_ledger(table, columns)
    }


def _extent(warehouse: Connection) -> _Extent:
    # Only rows that are never deleted count, so not those of a release that may yet be erased.
    lasting = "release_id IN (SELECT release_id FROM history.ledger WHERE exports_recorded IS NULL)"
    rows = " + ".join(
        f"(SELECT count(*) FROM {table} WHERE {'true' if '.ledger' in table else lasting})"
        for table in _published_ledger(warehouse)
    )
    query = f"SELECT coalesce(max(release_id), 0), {rows} FROM history.ledger"
    return _Extent(*warehouse.execute(query).fetchall()[0])
