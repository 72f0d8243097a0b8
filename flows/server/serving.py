"""Serving a config on its schedule, and starting runs of it by hand.

Prefect is imported late here: it must first be told where its server is.
"""

import asyncio
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from flows import FLOW_NAME
from flows.server.launch import PortError, Server, prefect_server, use_own_server
from tasks.config.explain import nearest
from tasks.config.operations import Schedule
from tasks.errors import ConfigError, EviError
from tasks.store.layout import Store
from tasks.store.warehouse import writing

if TYPE_CHECKING:
    from prefect.client.orchestration import SyncPrefectClient
    from prefect.client.schemas.objects import FlowRun, State
    from prefect.client.schemas.responses import DeploymentResponse

_USUAL_PORT = 4200
_POLL_SECONDS = 2
_SECONDS_TO_START = 60


@dataclass(frozen=True)
class Service:
    """What `evi serve` leaves in the store for `evi trigger`."""

    api_url: str
    own_server: bool
    deployment: str


@contextmanager
def serving(store: Store, host: str, port: int | None) -> Iterator[Server]:
    """The store's one service, with a server that is ready."""
    with writing():
        _home(store).mkdir(mode=0o700, parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(_service_lock(store).acquire(timeout=1))
        except Timeout:
            raise EviError(f"`evi serve` is already running on {store.folder}.") from None
        _service_file(store).unlink(missing_ok=True)
        stack.callback(_service_file(store).unlink, missing_ok=True)
        try:
            wanted = _USUAL_PORT if port is None else port
            server = stack.enter_context(prefect_server(_home(store), host, wanted))
        except PortError:
            if port is not None:
                raise
            server = stack.enter_context(prefect_server(_home(store), host, 0))
        import flows.pipeline  # noqa: F401  (while the server starts)

        server.wait_until_ready()
        yield server


def serve(
    config: Path, store: Store, name: str, schedule: Schedule | None, server: Server, ready: str
) -> None:
    """Register the deployment, say `ready`, and carry out its runs until stopped."""
    from prefect.runner import Runner
    from prefect.schedules import Cron
    from prefect.types.entrypoint import EntrypointType

    from flows.pipeline import tail_risk

    hooks: list[Any] = [_announce]
    runner = Runner(name=name, query_seconds=_POLL_SECONDS, limit=1)
    runner.add_flow(
        tail_risk.with_options(on_running=hooks, on_completion=hooks, on_failure=hooks),
        name=name,
        schedule=Cron(schedule.cron, timezone=schedule.timezone) if schedule else None,
        parameters={"config": str(config.absolute()), "store": str(store.folder)},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    draft = _service_file(store).with_suffix(".draft")
    draft.write_text(json.dumps(asdict(Service(server.api_url, bool(server.log), name))))
    draft.replace(_service_file(store))
    print(ready, flush=True)
    asyncio.run(runner.start())


def connect_to_service(store: Store) -> str | None:
    """Point Prefect at whatever serves this store, and return the deployment's name if known."""
    deadline = time.monotonic() + _SECONDS_TO_START
    while _is_served(store) and time.monotonic() < deadline:
        try:
            service = Service(**json.loads(_service_file(store).read_text()))
        except FileNotFoundError:  # it is still starting
            time.sleep(0.2)
            continue
        if service.own_server:
            use_own_server(service.api_url)
        os.environ["PREFECT_API_URL"] = service.api_url
        return service.deployment
    if not os.environ.get("PREFECT_API_URL"):
        raise EviError(
            f"Nothing is serving {store.folder}. Start `evi serve CONFIG`, and give the same "
            "CONFIG or --store here. For a Prefect server of your own, set PREFECT_API_URL."
        )
    return None


def find_deployment(client: "SyncPrefectClient", name: str | None) -> "DeploymentResponse":
    from prefect.client.schemas.filters import FlowFilter, FlowFilterName

    ours = client.read_deployments(flow_filter=FlowFilter(name=FlowFilterName(any_=[FLOW_NAME])))
    if not ours:
        raise EviError(f"The Prefect server has no deployment of {FLOW_NAME}. Run `evi serve`.")
    matches = [deployment for deployment in ours if name in (None, deployment.name)]
    if len(matches) != 1:
        names = [deployment.name for deployment in ours]
        raise ConfigError(f"Choose a deployment with --name. {nearest(name or '', names)}")
    return matches[0]


def wait_for(client: "SyncPrefectClient", run: "FlowRun", timeout: float | None) -> None:
    """Return once the flow run has completed; raise if it ends otherwise."""
    started = time.monotonic()
    while not ((state := client.read_flow_run(run.id).state) and state.is_final()):
        if timeout is not None and time.monotonic() - started > timeout:
            raise EviError(f"The run '{run.name}' has not ended after {timeout:g} s. It goes on.")
        time.sleep(0.5)
    if not state.is_completed():
        raise EviError(f"The run '{run.name}' ended as {state.name}. {_cause(state)}")


def _announce(flow: object, flow_run: "FlowRun", state: "State[Any]") -> None:
    cause = f" {_cause(state)}" if state.is_failed() else ""
    when = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC"
    print(f"{when}  {flow_run.name}: {state.name}.{cause}", file=sys.stderr, flush=True)


def _cause(state: "State[Any]") -> str:
    return (state.message or "").split("Error: ", 1)[-1]


def _is_served(store: Store) -> bool:
    if not _home(store).is_dir():
        return False
    try:
        with _service_lock(store).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except PermissionError:
        raise EviError(f"Only the owner of {store.folder} can trigger its runs.") from None


def _home(store: Store) -> Path:
    return store.folder / "prefect"


def _service_file(store: Store) -> Path:
    return _home(store) / "service.json"


def _service_lock(store: Store) -> FileLock:
    return FileLock(_home(store) / "service.lock")
