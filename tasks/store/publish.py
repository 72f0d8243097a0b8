"""Publishing: the snapshot is brought up to date aside, and then replaced in one step.

Only the rows that it lacks are written. They are added to a copy of it or, once it is large, to the
one before it, which is kept as a spare. So publishing costs what is new, however long the history.
It relies on this: in `history`, only `runs` has rows that change once they are committed.
"""

import fcntl
import hashlib
import os
import shutil
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from tasks.atomic import replacing
from tasks.store import recovery, schema
from tasks.store.layout import SQL_FOLDER, Connection, Store, attached, connect

# Below this many bytes a copy takes too little time to be worth the space of a spare.
SPARE_FROM = 100_000_000


def publish(warehouse: Connection, store: Store, warn: Callable[[str], None]) -> None:
    """Everything that is committed and not confidential."""
    known = {stamp for (stamp,) in warehouse.sql("FROM confidential.snapshots").fetchall()}
    last = _stamp(store.results)
    with replacing(store.results, warn=warn) as draft:
        if _stamp(store.spare) in known and _is_unread(store.spare):
            store.spare.rename(draft)
        store.spare.unlink(missing_ok=True)
        if last in known and not draft.exists():
            shutil.copyfile(store.results, draft)
        _bring_up_to_date(warehouse, draft)
        warehouse.execute("DELETE FROM confidential.snapshots WHERE stamp <> ?", [last])
        warehouse.execute("INSERT INTO confidential.snapshots VALUES (?)", [_stamp(draft)])
        warehouse.execute("CHECKPOINT")
        recovery.note_published_ledger(warehouse, store)
        # A client that wrote to the old snapshot may have left a log, which fits no other.
        store.results.with_suffix(".duckdb.wal").unlink(missing_ok=True)
        if last in known and draft.stat().st_size >= SPARE_FROM and sys.platform == "linux":
            with suppress(OSError):  # not every disk has links
                store.spare.parent.mkdir(mode=0o700, exist_ok=True)
                store.spare.hardlink_to(store.results)


def _bring_up_to_date(warehouse: Connection, draft: Path) -> None:
    is_new = not draft.exists()
    tables = "SELECT table_name FROM duckdb_tables() WHERE schema_name = 'history'"
    names = [name for (name,) in warehouse.sql(tables).fetchall()]
    with attached(warehouse, draft):
        if is_new:
            warehouse.execute("CREATE SCHEMA draft.history")
        for name in names:
            ours, theirs = f"warehouse.history.{name}", f"draft.history.{name}"
            if is_new or name == "runs" or not _add_rows(warehouse, ours, theirs):
                warehouse.execute(f"CREATE OR REPLACE TABLE {theirs} AS FROM {ours}")
    if is_new:
        with connect(draft) as snapshot:
            snapshot.begin()
            schema.create_views(snapshot, confidential=False)
            snapshot.commit()
            snapshot.execute("CHECKPOINT")  # closing would swallow a failure to write


def _add_rows(warehouse: Connection, ours: str, theirs: str) -> bool:
    """A table only grows, so the new rows are its last. Says whether the two now agree."""
    counts = f"SELECT (SELECT count(*) FROM {ours}), (SELECT count(*) FROM {theirs})"
    [(wanted, held)] = warehouse.execute(counts).fetchall()
    if held < wanted:
        adding = f"INSERT INTO {theirs} FROM {ours} WHERE rowid >= {held}"
        held += warehouse.execute(adding).fetchall()[0][0]
    return bool(held == wanted)


def _stamp(snapshot: Path) -> str:
    """A warehouse adds only to a snapshot that it made, with today's views, and nobody changed."""
    with suppress(FileNotFoundError):
        found = snapshot.stat()
        return f"{found.st_size} {found.st_mtime_ns} {_hash_of_sql()}"
    return ""


@cache
def _hash_of_sql() -> str:
    files = sorted(path for path in SQL_FOLDER.glob("*/**/*") if path.is_file())
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]


def _is_unread(spare: Path) -> bool:
    """Linux grants a lease only on a file that nobody else has open, with or without a lock."""
    with suppress(OSError), spare.open("rb") as file:
        fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)  # if it is broken; SIGIO would kill us
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_WRLCK)
        return os.fstat(file.fileno()).st_nlink == 1
    return False
