import json
import os
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import patch

import httpx
import pytest
import yaml
from click.testing import CliRunner

from flows.cli import evi as command
from flows.prefect_internals import send_queued
from flows.server.launch import prefect_server

EVI = str(Path(sys.executable).parent / "evi")


@pytest.fixture(scope="session")
def shared_server():
    # Unlike a single run's, it keeps a history for the tests to look at.
    settings = {f"PREFECT_SERVER_{part}_ENABLED": "false" for part in ("UI", "SERVICES_TRIGGERS")}
    with patch.dict(os.environ), patch("flows.server.launch._FOR_ONE_RUN", settings):
        context = prefect_server()
        server = context.__enter__()
    server.wait_until_ready()
    yield server
    send_queued(10)
    context.__exit__(None, None, None)


@pytest.fixture
def prefect_api(shared_server, monkeypatch):
    """Points this process and its children at one real Prefect server. Gives a URL that logs in."""
    from prefect.settings import temporary_settings

    url, password = shared_server.api_url, shared_server.password
    monkeypatch.setenv("PREFECT_API_URL", url)
    monkeypatch.setenv("PREFECT_API_AUTH_STRING", password)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with temporary_settings({"api.url": url, "api.auth_string": password}):
        yield url.replace("//", f"//{password}@")


@pytest.fixture
def evi(prefect_api, tmp_path, monkeypatch):
    """`evi("run", path, code=0)`: the command in this process, working in `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, code=0):
        with patch.dict(os.environ):
            result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return invoke


@pytest.fixture
def sql(evi):
    return lambda query, *options: json.loads(
        evi("sql", query, "--format", "json", *options).stdout
    )


@pytest.fixture
def start(tmp_path):
    """`start("evi", "serve", ...)`: a real process, stopped by its id when the test ends."""
    started = []

    def start_process(program, *arguments, env=None, through=(), **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        line = [*through, str(Path(EVI).with_name(program)), *map(str, arguments)]
        started.append(
            subprocess.Popen(line, cwd=tmp_path, env=os.environ | (env or {}), text=True, **pipes)
        )
        return started[-1]

    yield start_process
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def until():
    def wait(condition, seconds=180):
        deadline = time.monotonic() + seconds
        while not (found := condition()):
            assert time.monotonic() < deadline, "timed out"
            time.sleep(0.05)
        return found

    return wait


@pytest.fixture
def ask_prefect(prefect_api):
    """`ask_prefect("artifacts", flow_runs={...})`: what the server has, by its filter endpoint."""

    def ask(kind, **filters):
        return httpx.post(f"{prefect_api}/{kind}/filter", json=filters, timeout=60).json()

    return ask


@pytest.fixture
def events_of(ask_prefect):
    """Our own events about one store, by name."""

    def events(folder):
        found = ask_prefect("events", filter={"event": {"prefix": ["evicore."]}})["events"]
        return {e["event"]: e for e in found if e["payload"]["store"] == str(folder)}

    return events


@pytest.fixture
def slow():
    """Config keys under which a run computes for a minute or more."""
    return {"intervals": {"engine": "monte_carlo", "draws": 400_000}, "batch_size": 1, "workers": 1}


@pytest.fixture
def has_begun():
    """Whether a store has the row of a run with these words in its config."""

    def look(folder, words="monte_carlo"):
        log = folder / "warehouse.duckdb.wal"
        return log.exists() and words.encode() in log.read_bytes()

    return look


@pytest.fixture
def book(pareto):
    return {"motor": pareto(900, 1), "marine": pareto(400, 2), "aviation": pareto(8, 3)}


@pytest.fixture
def config(tmp_path, book, write_claims):
    """`config(batch_size=1)`: writes nightly.yaml for the claims of `book`."""
    dataset = write_claims(tmp_path / "claims.csv", book) | {"path": "claims.csv"}

    def write(**keys):
        path = tmp_path / "nightly.yaml"
        path.write_text(yaml.safe_dump({"datasets": [dataset], **keys}))
        return path

    return write
