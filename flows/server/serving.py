"""Serving a config on its schedule, and finding that service again.

Prefect is imported late here: it must first be told where its server is.
"""

import asyncio
import json
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from flows.server import deployments
from flows.server.launch import PortError, Server, prefect_server, use_own_server
from tasks.atomic import write_text
from tasks.config.operations import Schedule
from tasks.errors import ConfigError, EviError
from tasks.notify.job import job_of
from tasks.notify.send import notify
from tasks.run.ending.outcome import KILLED, RunOutcome
from tasks.run.ending.summary import describe_warnings
from tasks.stopping import exit_within
from tasks.store.layout import Store, choose_store
from tasks.store.lock import is_locked
from tasks.store.snapshot import fetch, open_read_only
from tasks.store.warehouse import publish_pending, writing

if TYPE_CHECKING:
    from prefect.client.orchestration import SyncPrefectClient
    from prefect.client.schemas.objects import FlowRun, State
    from prefect.runner import Runner

NOT_IN_NAMES = "/%&><"

_USUAL_PORT = 4200
_POLL_SECONDS = 2
_SECONDS_TO_START = 60
_SECONDS_TO_SETTLE = 2
_SECONDS_BETWEEN_SWEEPS = 10
_SECONDS_TO_EXIT = 15


@contextmanager
def serving(store: Store, host: str, port: int | None) -> Iterator[Server]:
    """The store's one service, with a server that is ready."""
    with writing():
        store.create()
        store.prefect_home.mkdir(mode=0o700, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(_service_lock(store).acquire(timeout=1))
        except Timeout:
            raise EviError(f"`evi serve` is already running on {store.folder}.") from None
        _service_file(store).unlink(missing_ok=True)
        stack.callback(_service_file(store).unlink, missing_ok=True)
        try:
            wanted = _USUAL_PORT if port is None else port
            server = stack.enter_context(prefect_server(store.prefect_home, host, wanted))
        except PortError:
            if port is not None:
                raise
            server = stack.enter_context(prefect_server(store.prefect_home, host, 0))
        if server.password:
            stack.callback(password_file(store).unlink, missing_ok=True)
            write_text(password_file(store), f"{server.password}\n", private=True)
        import flows.pipeline  # noqa: F401  (while the server starts)

        server.wait_until_ready()
        yield server


def serve(
    config: Path,
    store: Store,
    name: str | None,
    schedule: Schedule | None,
    server: Server,
    on_ready: Callable[[str], None],
) -> None:
    """Register the deployment, tell `on_ready` its name, and carry out its runs until stopped."""
    import httpx
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        try:
            runner, name = _register(client, config, store, name, schedule, server)
            while missed := deployments.skip_missed_runs(client, name, keep_latest=False):
                _log(f"Scheduled runs that were missed, and are not made up: {missed}.")
            if not is_locked(store):
                deployments.end_orphaned_runs(client, name)
                publish_pending(store)
            for_trigger = {"url": server.api_url, "password": server.password, "deployment": name}
            write_text(_service_file(store), json.dumps(for_trigger), private=True)
            threading.Thread(target=_skip_backlog, args=[client, name], daemon=True).start()
            on_ready(name)
            asyncio.run(runner.start())
        except (httpx.HTTPError, RuntimeError, ExceptionGroup):
            if server.answers():
                raise
            lost = f"`evi serve` lost the Prefect server at {server.api_url} and has stopped."
            error = EviError(f"{lost} Nothing runs until both are started again.")
            notify(RunOutcome.of_failure(error), job_of(config, {}))
            raise error from None


def _register(
    client: "SyncPrefectClient",
    config: Path,
    store: Store,
    name: str | None,
    schedule: Schedule | None,
    server: Server,
) -> tuple["Runner", str]:
    """Under `name`, or else the config file's, with a suffix if another store has that."""
    from prefect.runner import Runner
    from prefect.schedules import Cron
    from prefect.types.entrypoint import EntrypointType

    from flows.pipeline import tail_risk

    events = ("on_running", "on_completion", "on_failure", "on_cancellation", "on_crashed")
    hooks: dict[str, Any] = {event: [_on_state] for event in events}
    tag = deployments.store_tag(store)
    stem = config.stem.translate(dict.fromkeys(map(ord, NOT_IN_NAMES), "-"))
    for choice in [name] if name else [stem, f"{stem}-{tag.rpartition('-')[2]}"]:
        runner = Runner(name=choice, query_seconds=_POLL_SECONDS, limit=1)
        if server.log or deployments.is_free(client, choice, store):
            runner.add_flow(
                tail_risk.with_options(**hooks),
                name=choice,
                schedule=Cron(schedule.cron, timezone=schedule.timezone) if schedule else None,
                parameters={"config": str(config.absolute()), "store": str(store.folder)},
                tags=[tag],
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
            if server.log:
                return runner, choice
            # Prefect lets the last of two that start together win. The other must notice.
            time.sleep(_SECONDS_TO_SETTLE)
            if deployments.is_free(client, choice, store):
                return runner, choice
    raise ConfigError(
        f"On this Prefect server, the deployment '{choice}' belongs to another store. Choose "
        "another --name, or delete that deployment if it is no longer used."
    )


def _skip_backlog(client: "SyncPrefectClient", name: str) -> None:
    """Of the runs that fell due during a long run, or while the machine slept, one is enough."""
    while True:
        time.sleep(_SECONDS_BETWEEN_SWEEPS)
        with suppress(Exception):  # the runner notices a lost server
            if missed := deployments.skip_missed_runs(client, name, keep_latest=True):
                _log(f"Scheduled runs that were missed, and are not made up: {missed}.")


def _on_state(flow: object, flow_run: "FlowRun", state: "State[Any]") -> None:
    """Prefect calls this in the run's process, or in ours if that one has died."""
    has_cause = state.is_failed() or state.is_crashed()
    cause = f" {deployments.cause_in(state.message)}" if has_cause else ""
    _log(f"{flow_run.name}: {state.name}.{cause}")
    if state.is_final() and multiprocessing.parent_process():
        _log_warnings(flow_run)
        exit_within(_SECONDS_TO_EXIT, 0)  # a thread that hangs would block the next run
    if state.is_crashed() and not _had_started(flow_run):  # so it had no watchdog yet
        job = job_of(Path(flow_run.parameters["config"]), {})
        for line in notify(RunOutcome("crashed", error=KILLED), job):
            _log(line)


def _log_warnings(flow_run: "FlowRun") -> None:
    with suppress(EviError), open_read_only(choose_store(flow_run.parameters["store"])) as results:
        runs = fetch(results, "SELECT run_id FROM runs WHERE flow_run_id = ?", str(flow_run.id))
        for (run_id,) in runs.values:
            for line in describe_warnings(results, run_id):
                _log(line)


def _had_started(flow_run: "FlowRun") -> bool:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        return client.read_flow_run(flow_run.id).start_time is not None


def _log(line: str) -> None:
    print(f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC  {line}", file=sys.stderr, flush=True)


def connect_to_service(store: Store) -> str | None:
    """Point Prefect at whatever serves this store, and return the deployment's name if known."""
    deadline = time.monotonic() + _SECONDS_TO_START
    while _is_served(store) and time.monotonic() < deadline:
        try:
            service = json.loads(_service_file(store).read_text())
        except FileNotFoundError:  # it is still starting
            time.sleep(0.2)
            continue
        if service["password"]:
            use_own_server(service["url"], service["password"])
        os.environ["PREFECT_API_URL"] = service["url"]
        return str(service["deployment"])
    if not os.environ.get("PREFECT_API_URL"):
        raise EviError(
            f"Nothing is serving {store.folder}. Start `evi serve CONFIG`, and give the same "
            "CONFIG or --store here. For a Prefect server of your own, set PREFECT_API_URL."
        )
    return None


def _is_served(store: Store) -> bool:
    try:
        if not store.prefect_home.is_dir():
            return False
        with _service_lock(store).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except PermissionError:
        raise EviError(f"Only the owner of {store.folder} can trigger its runs.") from None


def password_file(store: Store) -> Path:
    return store.prefect_home / "password"


def _service_file(store: Store) -> Path:
    return store.prefect_home / "service.json"


def _service_lock(store: Store) -> FileLock:
    return FileLock(store.prefect_home / "service.lock")
