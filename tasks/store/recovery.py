"""A warehouse restored from a backup takes the later entries of its ledger from the snapshot."""

import logging
import shutil
from contextlib import closing, suppress
from typing import NamedTuple

import duckdb

from tasks.errors import StoreError
from tasks.store.layout import Connection, Store, connect, draft_of, replace_durably
from tasks.store.schema import format_of, migrated_in_memory
from tasks.store.tables import is_of_ledger, tables_in

log = logging.getLogger("evicore")


class _Extent(NamedTuple):
    """How far a ledger goes. A withdrawal adds a row but no release, so both are counted."""

    last_release: int
    rows: int = 0

    def covers(self, other: "_Extent") -> bool:
        return self.last_release >= other.last_release and self.rows >= other.rows


def note_published_ledger(warehouse: Connection, store: Store) -> None:
    draft = draft_of(store.last_release)
    draft.write_text(" ".join(map(str, _extent(warehouse))))
    replace_durably(draft, store.last_release)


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
            "that was spent or a release that was withdrawn. Restore a later copy of it, or of "
            "results.duckdb."
        )
    log.warning("The warehouse is an older copy. Its ledger was completed from the snapshot.")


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
    rows = " + ".join(f"(SELECT count(*) FROM {table})" for table in _published_ledger(warehouse))
    query = f"SELECT coalesce(max(release_id), 0), {rows} FROM history.ledger"
    return _Extent(*warehouse.execute(query).fetchall()[0])
