import json
import os
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

import tasks  # noqa: F401  (switches telemetry off before any library is imported)

# No test may find, or leave anything in, the developer's own Prefect.
for _name in [name for name in os.environ if name.startswith("PREFECT_API")]:
    del os.environ[_name]
_PREFECT_HOME = tempfile.TemporaryDirectory(prefix="evi-tests-")
os.environ["PREFECT_HOME"] = _PREFECT_HOME.name

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

SHARED_DATA = Path(os.environ.get("EVICORE_DATA") or Path(__file__).parents[2] / "shared" / "data")

# Servers, the browser, and whole runs.
SLOW_FIXTURES = {
    *("shared_server", "prefect_api", "start", "postgres", "mariadb", "server", "keys_for"),
    *("s3_server", "bucket", "tls_bucket", "browser", "store_run"),
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return no_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return no_skip_in_ci((yield))


def no_skip_in_ci(report):
    """CI installs all that the tests need, so with the public data at hand a skip hides a fault."""
    if report.skipped and os.environ.get("CI") == "true" and SHARED_DATA.is_dir():
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the public loss data is absent: see EVICORE_DATA in CONTRIBUTING.md")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def comments_only_where_read(request, monkeypatch):
    """Commenting on every column takes a sixth of a small run, and most tests make several runs."""
    if "store_run" in request.fixturenames and not request.node.get_closest_marker("comments"):
        monkeypatch.setattr("tasks.store.schema.comment_on_views", lambda *_: None)


@pytest.fixture
def store(tmp_path):
    from tasks.store.layout import Store

    return Store(tmp_path / "store")


@pytest.fixture
def inbox(monkeypatch):
    """A notification service on loopback: `inbox.url` for `notify.urls`, and `inbox.messages`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            server.messages.append(json.loads(body))
            self.send_response(200)
            self.end_headers()

        def log_message(self, *_):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.messages, server.url = [], f"json://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="session")
def pareto():
    """`pareto(n, seed)`: amounts in whole cents with γ = 0.5."""

    def draw(n, seed, gamma=0.5):
        return (1000 * np.random.default_rng(seed).random(n) ** -gamma).round(2)

    return draw


@pytest.fixture(scope="session")
def write_claims():
    """`write_claims(path, {"motor": amounts})`: writes a CSV and returns its data set."""
    import polars as pl

    def write(path, series):
        lines = [name for name, amounts in series.items() for _ in amounts]
        pl.DataFrame({"line": lines, "loss": np.concatenate(list(series.values()))}).write_csv(path)
        return {"name": "book", "path": str(path), "amount": "loss", "series": "line"}

    return write


@pytest.fixture(scope="session")
def store_run():
    """`store_run(store, {"datasets": [...]})`: the flow's stages, with no Prefect server."""
    from flows.pipeline import run_stages
    from tasks.config.load import resolve_config
    from tasks.executor import Executor
    from tasks.run.lifetime import recorded_run
    from tasks.run.record import RunOptions
    from tasks.store.warehouse import open_warehouse

    def one_run(store, keys, *, adhoc=False, only=None, today=None, **options):
        config = resolve_config(None, keys)
        options = RunOptions(adhoc=adhoc or bool(only), only=only, **options)
        with (
            open_warehouse(store, create=True, wait=config.lock_wait_seconds) as warehouse,
            recorded_run(warehouse, config, options) as run,
        ):
            run.today = today or run.today
            run_stages(run, Executor())
        return run.run_id

    return one_run
