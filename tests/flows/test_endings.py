"""Runs that hang, are stopped, or lose their Prefect server."""

import json
import signal
import time

import psutil

OWN_SERVER = {"PREFECT_API_URL": ""}


def statuses(evi):
    return [row["status"] for row in json.loads(evi("runs", "--format", "json").stdout)]


def test_a_run_that_hangs_times_out_and_the_next_goes_ahead(evi, config, inbox, monkeypatch):
    def hang_and_swallow_the_signal(*_):
        try:
            time.sleep(600)
        except BaseException:
            raise ValueError("as a library might") from None

    path = config(timeout_minutes=0.02, notify={"urls": [inbox.url]})
    with monkeypatch.context() as patch:
        patch.setattr("tasks.run.stages.series_of", hang_and_swallow_the_signal)
        assert "timeout_minutes" in evi("run", path, code=1).stderr
    evi("run", path, "--set", "timeout_minutes=10")
    assert statuses(evi) == ["timed_out", "completed"]
    assert [message["title"][-9:] for message in inbox.messages] == ["timed out"]


def test_sigterm_is_a_crash_whatever_a_library_makes_of_it(evi, sql, config, inbox, monkeypatch):
    def turn_the_signal_into_an_error(*_):
        try:
            signal.raise_signal(signal.SIGTERM)
        except BaseException:
            raise ValueError("as a library might") from None

    monkeypatch.setattr("tasks.run.stages.series_of", turn_the_signal_into_an_error)
    evi("run", config(notify={"urls": [inbox.url]}), code=130)
    [run] = sql("FROM runs")
    assert run["status"] == "crashed"
    assert "signal" in run["error"]
    assert [message["title"][-7:] for message in inbox.messages] == ["crashed"]


def test_the_watchdog_ends_a_run_that_cannot_stop(start, evi, config, tmp_path, inbox):
    config(notify={"urls": [inbox.url]})
    stuck = """
import pathlib, time
from flows.runtime.supervisor import supervised
from tasks.config.load import resolve_config
from tasks.run.lifetime import recorded_run
from tasks.run.record import RunOptions
from tasks.store.layout import choose_store
from tasks.store.warehouse import open_warehouse

path, store = pathlib.Path("nightly.yaml"), choose_store(None)
with supervised(path, {}) as supervisor, open_warehouse(store, create=True) as warehouse:
    supervisor.name_store(store.folder)
    with recorded_run(warehouse, resolve_config(path), RunOptions()) as run:
        with supervisor.timing(run.run_id, -19.5):  # with its 20 s to stop
            time.sleep(600)
"""
    run = start("python", "-P", "-c", stuck)
    assert "Run 1 timed out" in run.communicate(timeout=120)[1]
    assert run.returncode == -signal.SIGKILL
    assert statuses(evi) == ["timed_out"]
    assert len(inbox.messages) == 1


def test_a_run_outlives_its_server(evi, sql, start, until, has_begun, config, tmp_path):
    run = start("evi", "run", config(), env=OWN_SERVER)
    until(lambda: has_begun(tmp_path / "evi-store", "claims.csv"))
    [server] = [
        p for p in psutil.Process(run.pid).children() if "flows.server.process" in p.cmdline()
    ]
    server.kill()
    until(lambda: (tmp_path / "evi-store" / "results.duckdb").exists())
    printed, told = run.communicate(timeout=30)
    assert run.returncode == 0, told
    assert "motor" in printed
    assert "did not record" in told
    assert "Traceback" not in told
    assert len(sql("FROM tail_index")) == 3
