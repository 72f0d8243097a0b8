import json
from datetime import datetime, timedelta

import pytest

from tasks.run.ending.status import read_status
from tasks.store.layout import now
from tasks.store.recovery import UnpublishedRun, note_unpublished
from tasks.store.warehouse import open_warehouse

NIGHTLY = {"schedule": {"cron": "0 2 * * *", "timezone": "Europe/Oslo"}}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    """Runs of three config files: `late` ended 30 hours ago, `fine` one hour ago, `bad` failed."""
    from tasks.store.layout import Store

    store = Store(tmp_path_factory.mktemp("status"))
    runs = [
        ("late", "completed", 30, False),
        ("bad", "completed", 3, False),
        ("bad", "failed", 2, False),
        ("fine", "completed", 1, False),
        ("fine", "failed", 0, True),
    ]
    with open_warehouse(store, create=True) as warehouse:
        for run_id, (name, status, hours, adhoc) in enumerate(runs, 1):
            then = now() - timedelta(hours=hours)
            warehouse.insert(
                "history.runs",
                **{"run_id": run_id, "status": status, "adhoc": adhoc, "subset": False},
                **{"started_at": then, "finished_at": then, "config": json.dumps(NIGHTLY)},
                **{"config_hash": "", "version": "", "method_version": 1, "budget": 1},
                config_file=str(store.folder.resolve() / name),
                error="No file." if status == "failed" else None,
            )
        warehouse.publish()
    return store


@pytest.mark.parametrize(
    ("config", "max_age", "run_id", "problem"),
    [
        (None, None, 4, None),
        (None, 0.5, 4, "more than 0.5 hours old"),
        ("fine", None, 4, None),
        ("bad", 100, 3, "No file."),
        ("new", None, None, "No regular run"),
    ],
)
def test_the_last_regular_run_decides(store, config, max_age, run_id, problem):
    status = read_status(store, config and store.folder / config, max_age)
    assert (status["run_id"], status["healthy"]) == (run_id, problem is None)
    assert problem is None or problem in status["problem"]


def test_the_schedule_says_when_a_run_is_overdue(store, monkeypatch):
    class Later(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.now(zone) + timedelta(hours=29)

    monkeypatch.setattr("tasks.run.ending.status.datetime", Later)
    assert "overdue" in read_status(store, None, None)["problem"]
    assert read_status(store, None, 31)["healthy"]


def test_a_config_whose_results_were_displaced_is_not_healthy(store):
    assert "run 4, of " in read_status(store, store.folder / "late", 31)["problem"]


@pytest.mark.parametrize(
    ("noted", "status", "healthy"),
    [
        (UnpublishedRun(6, None, adhoc=False, completed=False), "crashed", False),
        (UnpublishedRun(6, None, adhoc=False, completed=True), "completed", False),
        (UnpublishedRun(6, None, adhoc=True, completed=False), "completed", True),
        (None, "completed", True),  # a pin or a prune
    ],
)
def test_a_reader_sees_a_kill_before_it_is_published(store, noted, status, healthy):
    note_unpublished(store, noted) if noted else store.unpublished.touch()
    try:
        found = read_status(store, None, None)
        with open_warehouse(store):
            under_way = read_status(store, None, None)
    finally:
        store.unpublished.unlink()
    assert (found["status"], found["healthy"]) == (status, healthy)
    assert (under_way["healthy"], under_way["running"]) == (True, True)
