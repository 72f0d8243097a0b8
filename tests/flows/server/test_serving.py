import json
import os
import re
import shutil
import signal
import socket
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from importlib.metadata import version
from pathlib import Path
from unittest.mock import patch

import httpx
import psutil
import pytest

from flows import FLOW_NAME
from flows.server.deployments import store_tag
from flows.server.launch import Server, prefect_server
from tasks.store.layout import Store
from tasks.store.snapshot import query

OWN_SERVER = {"PREFECT_API_URL": ""}


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_schedule_fires_a_trigger_finishes_and_stopping_leaves_nothing(
    start, until, config, tmp_path, inbox
):
    (tmp_path / "tasks.py").write_text("raise SystemExit('the user\\'s own tasks.py')")
    (tmp_path / "flows").mkdir()
    (tmp_path / "flows" / "__init__.py").write_text("raise SystemExit('the user\\'s own flows')")
    rule = {"expectation": "expect_table_row_count_to_equal", "kwargs": {"value": 1}}
    dataset = {"path": "claims.csv", "amount": "loss", "series": "line"}
    path = config(
        datasets=[dataset | {"validation": {"expectations": [rule | {"severity": "warn"}]}}],
        schedule={"cron": "* * * * *", "timezone": "Europe/Oslo"},
        notify={"urls": [inbox.url]},
    )
    service = start("evi", "serve", path, "--port", 0, env=OWN_SERVER, umask=0o022)
    said = "".join(service.stdout.readline() for _ in range(4))
    address = re.search(r"http://127\.0\.0\.1:\d+", said)
    assert address, service.communicate()
    file = Path(re.search("log in.* in (.*)", said)[1])
    assert [place.stat().st_mode & 0o077 for place in (file, *file.parents[:2])] == [0, 0, 0]
    login = tuple(file.read_text().strip().split(":"))
    assert login[1] not in said
    with httpx.Client(base_url=address[0], trust_env=False, timeout=60) as client:
        assert "<html" in client.get("/", follow_redirects=True).text.lower()
        assert client.post("/api/deployments/filter").status_code == 401
        [deployment] = client.post("/api/deployments/filter", auth=login).json()
    schedule = deployment["schedules"][0]["schedule"]
    assert (schedule["cron"], schedule["timezone"]) == ("* * * * *", "Europe/Oslo")

    second = start("evi", "serve", path, env=OWN_SERVER)
    assert "already running" in second.communicate()[1]
    options = ["--series", "motor", "--level", 0.9, "--timeout", 240, "--format", "json"]
    trigger = start("evi", "trigger", *options, env=OWN_SERVER)
    printed, told = trigger.communicate()
    assert trigger.returncode == 0, told
    assert [(row["series"], row["level"]) for row in json.loads(printed)] == [("motor", 0.9)]

    store = Store(tmp_path / "evi-store")
    nightly = until(lambda: query(store, "SELECT series, level FROM tail_index").values, 240)
    assert nightly == [("aviation", None), ("marine", 0.95), ("motor", 0.95)]
    assert "a check newly fails: expect_table_row" in until(lambda: inbox.messages)[0]["message"]

    family = psutil.Process(service.pid).children(recursive=True)
    service.send_signal(signal.SIGTERM)
    _, told = service.communicate(timeout=90)
    assert service.returncode == 0
    assert "Traceback" not in told
    assert "Warning, claims: expect_table_row_count_to_equal" in told
    until(lambda: not any(map(is_alive, family)), 20)


def test_two_jobs_of_one_name_share_a_server_and_a_kill_is_told(
    evi, start, until, has_begun, config, slow, tmp_path, inbox, events_of, shared_server
):
    from prefect.client.orchestration import get_client
    from prefect.states import Scheduled

    services, stores = {}, {}
    for job in ("motor", "prop"):
        (folder := tmp_path / job).mkdir()
        shutil.copy(tmp_path / "claims.csv", folder)
        keys = {"schedule": {"cron": "0 0 29 2 *"}, "notify": {"urls": [inbox.url]}}
        shutil.copy(config(store="store", **keys), folder)
        stores[job] = Store(folder / "store")
    # What an unclean stop leaves: a deployment that is not paused, and runs whose time has passed.
    with get_client(sync_client=True) as client:
        ours = {
            "config": str(tmp_path / "motor/nightly.yaml"),
            "store": str(stores["motor"].folder),
        }
        flow_id = client.create_flow_from_name(FLOW_NAME)
        stores["motor"].prefect_home.mkdir(parents=True)
        tags = [store_tag(stores["motor"])]
        deployment = client.create_deployment(flow_id, "nightly", parameters=ours, tags=tags)
        nights = [
            client.create_flow_run_from_deployment(
                deployment, state=Scheduled(scheduled_time=then)
            ).id
            for then in (datetime.now(UTC) - timedelta(days=days) for days in (1, 2))
        ]
        with closing(sqlite3.connect(shared_server.log.with_name("prefect.db"), 60)) as db, db:
            db.execute("UPDATE flow_run SET auto_scheduled = 1 WHERE state_type = 'SCHEDULED'")
        for job in stores:
            services[job] = start("evi", "serve", f"{job}/nightly.yaml")
        names = {}
        for job, service in services.items():
            assert "Prefect UI" in service.stdout.readline(), service.communicate()
            names[job] = service.stdout.readline().split("'")[1]
        assert [client.read_flow_run(night).state_name for night in nights] == ["Cancelled"] * 2
    assert names["motor"] == "nightly"
    assert names["prop"].startswith("nightly-")

    assert "intervals.levels" in evi("trigger", "motor/nightly.yaml", "--level", 7, code=2).stderr
    evi("trigger", "motor/nightly.yaml", "--name", names["prop"], code=2)
    evi("trigger", "nightly.yaml", code=2)
    told = evi("trigger", "motor/nightly.yaml", "--set", f"notify.urls={inbox.url}", code=2).stderr
    assert "may hold no secret" in told
    evi("trigger", "motor/nightly.yaml", "--accept-changes", "--timeout", 240)
    assert query(stores["motor"], "SELECT accepted_changes FROM latest_run").values == [(True,)]
    assert not stores["prop"].warehouse.exists()

    settings = [f"--set={key}={json.dumps(value)}" for key, value in slow.items()]
    evi("trigger", "prop/nightly.yaml", "--regular", *settings)
    until(lambda: has_begun(stores["prop"].folder))
    family = psutil.Process(services["prop"].pid).children(recursive=True)
    [watchdog] = [p for p in family if "flows.runtime.watchdog" in p.cmdline()]
    watchdog.parent().kill()
    until(lambda: "evicore.run.crashed" in events_of(stores["prop"].folder))
    assert [m["title"] for m in inbox.messages] == ["evicore: prop/nightly.yaml crashed"]
    assert "killed" in evi("status", "prop/nightly.yaml", code=1).stderr

    for service in services.values():
        service.send_signal(signal.SIGINT)
    logs = {job: service.communicate(timeout=90)[1] for job, service in services.items()}
    assert [service.returncode for service in services.values()] == [0, 0]
    assert "missed, and are not made up: 2" in logs["motor"]
    assert re.findall(r"UTC  [\w-]+: (\w+)\.", logs["prop"]) == ["Running", "Crashed"]


def test_a_schedule_that_prefect_cannot_keep_is_refused(evi, config):
    refused = evi("serve", config(schedule={"cron": "0 2 L * 5#2"}), code=2)
    assert "cannot schedule" in refused.stderr


def test_links_to_prefect_cloud_use_its_pages(monkeypatch):
    api = "https://api.prefect.cloud/api/accounts/1/workspaces/2"
    monkeypatch.setenv("PREFECT_API_URL", api)  # nothing is sent there
    assert Server(api).ui_url == "https://app.prefect.cloud/account/1/workspace/2"


def test_an_idle_server_keeps_no_core_busy(shared_server):
    [server] = [p for p in psutil.Process().children() if "flows.server.process" in p.cmdline()]
    assert min(server.cpu_percent(interval=0.5) for _ in range(4)) < 20


def test_a_single_runs_server_refuses_a_request_without_its_password(shared_server):
    for login in (None, ("evi", ""), ("evi", "wrong")):
        answer = httpx.post(f"{shared_server.api_url}/flows/filter", auth=login, trust_env=False)
        assert answer.status_code == 401


@pytest.mark.slow
def test_a_given_password_is_used_and_an_empty_cached_database_is_rebuilt(tmp_path):
    cached = tmp_path / "evicore" / f"prefect-{version('prefect')}.db"
    cached.parent.mkdir()
    cached.touch()
    given = {"XDG_CACHE_HOME": str(tmp_path), "PREFECT_SERVER_API_AUTH_STRING": "actuary:secret"}
    with patch.dict(os.environ, given), prefect_server() as server:
        server.wait_until_ready()
        assert httpx.post(f"{server.api_url}/flows/filter", auth=("actuary", "secret")).json() == []
    with closing(sqlite3.connect(cached)) as rebuilt:
        assert rebuilt.execute("SELECT count(*) FROM flow_run").fetchall() == [(0,)]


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
    evi, sql, start, until, has_begun, config, slow, tmp_path, inbox, how
):
    evi("run", config())
    before = sql("FROM tail_index")
    path = config(**slow, notify={"urls": [inbox.url]})
    run = start("evi", "run", path, env=OWN_SERVER if how == signal.SIGKILL else None)
    until(lambda: has_begun(tmp_path / "evi-store"))
    assert sql("FROM tail_index") == before
    family = psutil.Process(run.pid).children(recursive=True)
    run.send_signal(how)
    assert "Traceback" not in run.communicate(timeout=90)[1]
    until(lambda: not any(map(is_alive, family)), 20)
    statuses = [row["status"] for row in json.loads(evi("runs", "--format", "json").stdout)]
    assert statuses == ["completed", "crashed"]
    assert [message["message"].splitlines()[0] for message in inbox.messages] == ["Run 2 crashed."]
    assert sql("FROM tail_index") == before
