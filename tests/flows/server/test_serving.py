import json
import re
import signal
import socket

import httpx
import psutil
import pytest

from tasks.store.layout import Store
from tasks.store.snapshot import query

OWN_SERVER = {"PREFECT_API_URL": ""}


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_schedule_fires_a_trigger_finishes_and_stopping_leaves_nothing(
    start, until, config, tmp_path
):
    (tmp_path / "tasks.py").write_text("raise SystemExit('the user\\'s own tasks.py')")
    (tmp_path / "flows").mkdir()
    (tmp_path / "flows" / "__init__.py").write_text("raise SystemExit('the user\\'s own flows')")
    path = config(schedule={"cron": "* * * * *", "timezone": "Europe/Oslo"})
    guarded = OWN_SERVER | {"PREFECT_SERVER_API_AUTH_STRING": "actuary:secret"}
    service = start("evi", "serve", path, "--port", 0, env=guarded)
    address = re.search(r"http://127\.0\.0\.1:\d+", service.stdout.readline())
    assert address, service.communicate()
    with httpx.Client(base_url=address[0], trust_env=False, timeout=60) as client:
        assert "<html" in client.get("/", follow_redirects=True).text.lower()
        assert client.post("/api/deployments/filter").status_code == 401
        [deployment] = client.post("/api/deployments/filter", auth=("actuary", "secret")).json()
    schedule = deployment["schedules"][0]["schedule"]
    assert (schedule["cron"], schedule["timezone"]) == ("* * * * *", "Europe/Oslo")

    second = start("evi", "serve", path, env=OWN_SERVER)
    assert "already running" in second.communicate()[1]
    options = ["--series", "motor", "--level", 0.9, "--timeout", 240, "--format", "json"]
    trigger = start("evi", "trigger", *options, env=guarded)
    printed, told = trigger.communicate()
    assert trigger.returncode == 0, told
    assert [(row["series"], row["level"]) for row in json.loads(printed)] == [("motor", 0.9)]

    store = Store(tmp_path / "evi-store")
    nightly = until(lambda: query(store, "SELECT series, level FROM tail_index").values, 240)
    assert nightly == [("aviation", None), ("marine", 0.95), ("motor", 0.95)]

    family = psutil.Process(service.pid).children(recursive=True)
    service.send_signal(signal.SIGTERM)
    _, told = service.communicate(timeout=90)
    assert service.returncode == 0
    assert "Traceback" not in told
    until(lambda: not any(map(is_alive, family)), 20)


def test_serving_on_the_users_own_server(evi, start, config, tmp_path):
    service = start("evi", "serve", config(), "--name", "own")
    assert "Prefect UI" in service.stdout.readline(), service.communicate()
    assert "intervals.levels" in evi("trigger", "--level", 7, code=2).stderr
    failed = evi("trigger", "--series", "motr", "--timeout", 240, "--store", "evi-store", code=1)
    assert "Did you mean 'motor'" in failed.stderr
    service.send_signal(signal.SIGINT)
    _, told = service.communicate(timeout=90)
    assert service.returncode == 0
    assert "Failed. There is no series" in told


def test_an_idle_server_keeps_no_core_busy(shared_server):
    [server] = [p for p in psutil.Process().children() if "flows.server.process" in p.cmdline()]
    assert min(server.cpu_percent(interval=0.5) for _ in range(4)) < 20


def test_listening_beyond_loopback_needs_a_password(evi, config, monkeypatch):
    monkeypatch.delenv("PREFECT_API_URL")
    told = evi("serve", config(), "--host", "0.0.0.0", code=2).stderr
    assert "PREFECT_SERVER_API_AUTH_STRING" in told


def test_a_taken_port_is_named(evi, config, monkeypatch):
    monkeypatch.delenv("PREFECT_API_URL")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"127.0.0.1:{port}" in evi("serve", config(), "--port", port, code=1).stderr


def test_a_trigger_needs_a_service(evi, monkeypatch):
    monkeypatch.delenv("PREFECT_API_URL")
    assert "evi serve" in evi("trigger", code=1).stderr


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_run_that_is_stopped_is_marked_and_takes_its_server_along(
    evi, sql, start, until, config, tmp_path, how
):
    evi("run", config())
    before = sql("FROM tail_index")
    slow = config(intervals={"engine": "monte_carlo", "draws": 400_000}, batch_size=1)
    run = start("evi", "run", slow, env=OWN_SERVER if how == signal.SIGKILL else None)
    log = tmp_path / "evi-store" / "warehouse.duckdb.wal"
    until(lambda: log.exists() and b"monte_carlo" in log.read_bytes())
    assert sql("FROM tail_index") == before
    family = psutil.Process(run.pid).children(recursive=True)
    run.send_signal(how)
    assert "Traceback" not in run.communicate(timeout=90)[1]
    until(lambda: not any(map(is_alive, family)), 20)
    statuses = [row["status"] for row in json.loads(evi("runs", "--format", "json").stdout)]
    assert statuses == ["completed", "crashed"]
    assert sql("FROM tail_index") == before
