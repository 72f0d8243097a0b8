import os
import resource
import shutil
import sys
from contextlib import contextmanager
from datetime import date

import pytest

from tasks.config.operations import Retention
from tasks.errors import StoreError
from tasks.run.ending.status import outcome_of_kill, read_status
from tasks.store.layout import SQL_FOLDER, Store
from tasks.store.lock import StoreBusyError
from tasks.store.prune import prune
from tasks.store.snapshot import open_read_only
from tasks.store.warehouse import open_warehouse, publish_pending

NEXT_YEAR = date(date.today().year + 1, 6, 1)  # when the next releases are due
STATE = (
    "SELECT (SELECT list(DISTINCT run_id) FROM tail_index), (SELECT count(*) FROM tail_index), "
    "(SELECT count(*) FROM latest_intervals), (SELECT count(*) FROM latest_risk_measures), "
    "(SELECT count(*) FROM privacy_ledger), (SELECT count(*) FROM history.exceedances)"
)


@contextmanager
def images_of(store, folder):
    """Copies of what a kill would leave, at every line of the store's code where that differs.

    A draft is never read back, so only its presence counts.
    """
    images, seen = [], set()

    def state(file):
        found = file.stat()
        return file.is_dir() or (file.name, found.st_size, found.st_mtime_ns)

    def on_line(frame, event, argument):
        disk = frozenset(state(file) for file in os.scandir(store.folder))
        if disk not in seen:
            seen.add(disk)
            images.append(Store(shutil.copytree(store.folder, folder / f"image{len(images)}")))
        return on_line

    code, previous = str(SQL_FOLDER.parent), sys.gettrace()
    sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename.startswith(code) else None)
    try:
        yield images
    finally:
        sys.settrace(previous)


def test_a_kill_at_any_write_leaves_a_whole_run_or_none(night, rows, store, book, pareto, tmp_path):
    later = book | {"motor": pareto(1000, 7), "new": pareto(2000, 8)}
    night(book)
    before = rows(STATE)
    with images_of(store, tmp_path) as images:
        night(later, today=NEXT_YEAR)
    after, endings = rows(STATE), set()
    assert len(images) >= 8
    for image in images:
        seen = rows(STATE, of=image)
        told = outcome_of_kill(image, 2, timed_out=False).status
        publish_pending(image)
        ending = tuple(status for (status,) in rows("SELECT status FROM runs", of=image))
        assert rows(STATE, of=image) == (after if ending.count("completed") == 2 else before)
        assert seen in (before, rows(STATE, of=image))
        endings.add((ending[-1], told))
        night(later, into=image, today=NEXT_YEAR)
        assert rows("SELECT count(*) FROM privacy_ledger", of=image) == [(7,)]
    assert endings >= {("crashed", "crashed"), ("completed", "unpublished"), ("completed",) * 2}
    assert not endings & {("crashed", "unpublished"), ("crashed", "completed")}


def test_a_kill_while_the_store_is_made_or_pruned_needs_no_repair(
    night, rows, store, book, tmp_path
):
    store.folder.mkdir()
    with images_of(store, tmp_path / "made") as made, open_warehouse(store, create=True):
        pass
    night(book)
    night(book | {"motor": book["motor"][1:]})
    with images_of(store, tmp_path / "pruned") as pruned, open_warehouse(store) as warehouse:
        prune(warehouse, Retention(keep_runs=1))
    for image in pruned:
        assert rows(STATE, of=image) == rows(STATE)
        assert read_status(image, None, None)["healthy"]
    for image in made + pruned:
        night(book, into=image)
        assert rows("SELECT count(*) FROM privacy_ledger", of=image) == [(3,)]
        assert len(list(image.folder.rglob("*.duckdb"))) == 2


@contextmanager
def disk_with(room):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_undoes_no_completed_run_and_a_prune_then_deletes_nothing(
    night, rows, store, book
):
    night(book)
    room = store.results.stat().st_size // 2
    with disk_with(room), pytest.raises(StoreError, match="Run 2 completed, but is not published"):
        night(book)
    found = read_status(store, None, None)
    assert (found["run_id"], found["status"], found["healthy"]) == (2, "completed", False)
    publish_pending(store)
    with (
        pytest.raises(StoreError, match="disk's space"),
        open_warehouse(store) as warehouse,
        disk_with(room),
    ):
        prune(warehouse, Retention(keep_runs=1))
    for confidential in (False, True):
        assert rows("SELECT status FROM runs", confidential=confidential) == [("completed",)] * 2
    assert read_status(store, None, None)["healthy"]


@pytest.mark.parametrize("room", [0, 20_000, 600_000])
def test_a_full_disk_keeps_the_last_results(
    night, rows, store, store_run, write_claims, book, pareto, tmp_path, room
):
    night(book)
    before = rows(STATE)
    keys = {"datasets": [write_claims(tmp_path / "more.csv", book | {"new": pareto(200_000, 9)})]}
    with pytest.raises(StoreError, match="disk's space"), disk_with(room):
        store_run(store, keys, today=NEXT_YEAR)
    assert rows(STATE) == before
    store_run(store, keys, today=NEXT_YEAR)
    assert rows("SELECT count(*) FROM tail_index") == [(4,)]
    assert rows("SELECT count(*) FROM privacy_ledger") == [(7,)]
    assert rows("FROM runs WHERE status = 'running'") == []


def test_a_second_writer_leaves_with_a_message_while_sql_still_works(night, rows, store, book):
    night(book)
    with open_warehouse(store):
        with pytest.raises(StoreBusyError, match="Another run"):
            night(book, lock_wait_seconds=0.1)
        assert rows("SELECT count(*) FROM tail_index") == [(3,)]


def test_readers_of_the_warehouse_share_it_and_keep_a_writer_out(night, rows, store, book):
    night(book)
    with open_read_only(store, confidential=True):
        assert rows("SELECT count(*) FROM tail_index", confidential=True) == [(3,)]
        assert not read_status(store, None, None)["running"]
        with pytest.raises(StoreBusyError, match="Another run"):
            night(book, lock_wait_seconds=0.1)


def test_a_damaged_warehouse_is_left_as_it_is(night, store, book):
    night(book)
    store.warehouse.write_bytes(b"not a database" * 1000)
    with pytest.raises(StoreError, match="restore"):
        night(book)
    assert store.warehouse.read_bytes() == b"not a database" * 1000
