import shutil
import stat

import pytest

from tasks.store import publish
from tasks.store.layout import connect
from tasks.store.schema import tables_in
from tasks.store.warehouse import open_warehouse


@pytest.fixture(autouse=True)
def always_a_spare(monkeypatch):
    monkeypatch.setattr(publish, "SPARE_FROM", 0)


def history_in(path):
    with connect(path, read_only=True) as database:
        tables = [table for table in tables_in(database) if table.startswith("history.")]
        return {table: repr(database.sql(f"FROM {table}").fetchall()) for table in tables}


def add_a_check(store, text):
    with open_warehouse(store) as warehouse:
        values = {"dataset": "book", "expectation": text, "severity": "warn", "success": True}
        warehouse.insert("history.validations", run_id=1, **values)
        warehouse.rows("UPDATE history.runs SET error = ?", text)
        warehouse.publish()
    assert history_in(store.results) == history_in(store.warehouse)
    return store.results.stat().st_ino


def test_two_files_take_turns_and_one_that_is_being_read_is_left_alone(frozen_store):
    store = frozen_store()
    files = [add_a_check(store, "first")]
    store.results.chmod(0o640)
    files += [add_a_check(store, text) for text in "abc"]
    assert files[:2] == files[2:]
    with store.results.open("rb") as copying:
        before = store.results.read_bytes()
        for text in "def":
            add_a_check(store, text)
        assert copying.read() == before
    assert stat.S_IMODE(store.results.stat().st_mode) == 0o640


def test_a_snapshot_that_the_warehouse_does_not_know_is_made_afresh(frozen_store, tmp_path):
    store = frozen_store()
    add_a_check(store, "a")
    shutil.copyfile(store.warehouse, tmp_path / "backup")
    for text in "bc":
        add_a_check(store, text)
    shutil.copyfile(tmp_path / "backup", store.warehouse)
    for text in "def":
        add_a_check(store, text)
    with connect(store.results) as client:
        client.execute("UPDATE history.intervals SET gamma = 9")
    for text in "gh":
        add_a_check(store, text)
