"""Our deployments on a Prefect server, which other stores may share, and their runs.

Import this once Prefect has been told where its server is.
"""

import asyncio
import hashlib
import json
import multiprocessing
import sys
import threading
import time
import uuid
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import httpx
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas.filters import DeploymentFilter, FlowFilter, FlowRunFilter
from prefect.client.schemas.objects import FlowRun, State, StateType
from prefect.client.schemas.responses import DeploymentResponse
from prefect.client.schemas.sorting import FlowRunSort
from prefect.schedules import Cron
from prefect.states import Cancelled, Crashed
from prefect.types.entrypoint import EntrypointType

from flows import FLOW_NAME
from flows.server.launch import Server
from flows.server.serving import NOT_IN_NAMES
from tasks.atomic import write_text
from tasks.config.explain import nearest
from tasks.config.operations import Schedule
from tasks.errors import ConfigError, EviError
from tasks.notify import job_of, notify
from tasks.run.ending.outcome import KILLED, RunOutcome
from tasks.run.ending.summary import describe_warnings
from tasks.stopping import exit_within
from tasks.store.layout import Store, choose_store
from tasks.store.lock import is_locked
from tasks.store.snapshot import fetch, open_read_only
from tasks.store.warehouse import publish_pending

if TYPE_CHECKING:
    from prefect.runner import Runner

_OURS = FlowFilter.model_validate({"name": {"any_": [FLOW_NAME]}})
_POLL_SECONDS = 2
_SECONDS_TO_SETTLE = 2
_SECONDS_BETWEEN_SWEEPS = 10
_SECONDS_TO_EXIT = 15


def serve(
    config: Path, store: Store, name: str | None, schedule: Schedule | None, server: Server
) -> None:
    """Register the deployment, say how to reach it, and carry out its runs until stopped."""
    when = f"at '{schedule.cron}' ({schedule.timezone})" if schedule else "only when triggered"
    with get_client(sync_client=True) as client:
        try:
            runner, name = _register(client, config, store, name, schedule, server)
            while _skip_missed_runs(client, name, keep_latest=False):
                pass  # Prefect lists them a page at a time
            if not is_locked(store.lock):
                # After an unclean stop, Prefect would show these as running for ever.
                for run in _flow_runs(client, name, StateType.PENDING, StateType.RUNNING):
                    cause = "`evi serve` was killed during it."
                    client.set_flow_run_state(run.id, Crashed(message=cause))
                publish_pending(store)
            for_trigger = {"url": server.api_url, "password": server.password, "deployment": name}
            write_text(store.service, json.dumps(for_trigger), private=True)
            threading.Thread(target=_skip_backlog, args=[client, name], daemon=True).start()
            print(f"Prefect UI: {server.ui_url}")
            print(f"Serving '{name}', which runs {when}. Ctrl-C stops it.")
            print(f'To run it now: evi trigger --wait --store "{store.folder}"')
            if server.password:  # not printed, since others may read a service's log
                print(f"To log in, paste the line in {store.password}")
            sys.stdout.flush()
            asyncio.run(runner.start())
        except (httpx.HTTPError, RuntimeError, ExceptionGroup):
            if server.answers():
                raise
            lost = f"`evi serve` lost the Prefect server at {server.api_url} and has stopped."
            error = EviError(f"{lost} Nothing runs until both are started again.")
            notify(RunOutcome.of_failure(error), job_of(config, {}))
            raise error from None


def _register(
    client: SyncPrefectClient,
    config: Path,
    store: Store,
    name: str | None,
    schedule: Schedule | None,
    server: Server,
) -> tuple["Runner", str]:
    """Under `name`, or else the config file's, with a suffix if another store has that."""
    from prefect.runner import Runner

    from flows.pipeline import tail_risk

    events = ("on_running", "on_completion", "on_failure", "on_cancellation", "on_crashed")
    hooks: dict[str, Any] = {event: [_on_state] for event in events}
    tag = store_tag(store)
    stem = config.stem.translate(dict.fromkeys(map(ord, NOT_IN_NAMES), "-"))
    for choice in [name] if name else [stem, f"{stem}-{tag.rpartition('-')[2]}"]:
        runner = Runner(name=choice, query_seconds=_POLL_SECONDS, limit=1)
        if server.log or _is_free(client, choice, store):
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
            if _is_free(client, choice, store):
                return runner, choice
    raise ConfigError(
        f"On this Prefect server, the deployment '{choice}' belongs to another store. Choose "
        "another --name, or delete that deployment if it is no longer used."
    )


def _skip_backlog(client: SyncPrefectClient, name: str) -> None:
    """Of the runs that fell due during a long run, or while the machine slept, one is enough."""
    while True:
        time.sleep(_SECONDS_BETWEEN_SWEEPS)
        with suppress(Exception):  # the runner notices a lost server
            _skip_missed_runs(client, name, keep_latest=True)


def _on_state(flow: object, flow_run: FlowRun, state: State[Any]) -> None:
    """Prefect calls this in the run's process, or in ours if that one has died."""
    has_cause = state.is_failed() or state.is_crashed()
    cause = f" {_cause_in(state.message)}" if has_cause else ""
    _log(f"{flow_run.name}: {state.name}.{cause}")
    if state.is_final() and multiprocessing.parent_process():
        _log_warnings(flow_run)
        exit_within(_SECONDS_TO_EXIT, 0)  # a thread that hangs would block the next run
    if state.is_crashed():
        with get_client(sync_client=True) as client:
            had_watchdog = client.read_flow_run(flow_run.id).start_time is not None
        if not had_watchdog:
            job = job_of(Path(flow_run.parameters["config"]), {})
            _log(*notify(RunOutcome("crashed", error=KILLED), job))


def _log_warnings(flow_run: FlowRun) -> None:
    with suppress(EviError), open_read_only(choose_store(flow_run.parameters["store"])) as results:
        runs = fetch(results, "SELECT run_id FROM runs WHERE flow_run_id = ?", str(flow_run.id))
        for (run_id,) in runs.values:
            _log(*describe_warnings(results, run_id))


def _log(*lines: str) -> None:
    for line in lines:
        print(f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC  {line}", file=sys.stderr, flush=True)


def store_tag(store: Store) -> str:
    """Marks a deployment as this store's. A path will not do: two machines may have the same."""
    token = store.prefect_home / "store-id"
    if not token.exists():
        token.write_text(uuid.uuid4().hex)
    identity = f"{token.read_text()} {store.folder.resolve()}"
    return "evicore-store-" + hashlib.sha256(identity.encode()).hexdigest()[:8]


def _is_free(client: SyncPrefectClient, name: str, store: Store) -> bool:
    """Whether no other store has a deployment of this name."""
    return all(store_tag(store) in one.tags for one in _deployments(client) if one.name == name)


def find_deployment(
    client: SyncPrefectClient, name: str | None, config: Path | None, store: Store | None
) -> DeploymentResponse:
    """The one deployment that fits whatever is given. It is never one of another config."""
    ours = _deployments(client)
    if not ours:
        raise EviError(f"The Prefect server has no deployment of {FLOW_NAME}. Run `evi serve`.")
    named = [deployment for deployment in ours if name in (None, deployment.name)]
    # On another machine the same files may have other paths, and then the name alone decides.
    matches = [d for d in named if _runs(d, config, store) or (name and not _is_within_reach(d))]
    if len(matches) == 1:
        return matches[0]
    if name and named:
        runs, on = (named[0].parameters.get(key) for key in ("config", "store"))
        raise ConfigError(
            f"The deployment '{name}' runs {runs} on {on or 'its own store'}, which is not what "
            "you gave. Nothing was started."
        )
    wanted = config or (store and store.folder)
    cause = f"No deployment runs {wanted}. " if named and not matches else ""
    choices = nearest(name or "", [deployment.name for deployment in ours])
    raise ConfigError(f"{cause}Choose a deployment with --name. {choices}")


def _skip_missed_runs(client: SyncPrefectClient, name: str, *, keep_latest: bool) -> int:
    """Cancel the scheduled runs whose time has passed, and count them. Triggered runs stay."""
    now = datetime.now(UTC)
    due = [
        run
        for run in _flow_runs(client, name, StateType.SCHEDULED)
        if run.auto_scheduled and run.expected_start_time and run.expected_start_time < now
    ]
    missed = due[:-1] if keep_latest else due
    for run in missed:
        client.set_flow_run_state(run.id, Cancelled(message="Its time was missed."))
    if missed:
        _log(f"Scheduled runs that were missed, and are not made up: {len(missed)}.")
    return len(missed)


def wait_for(client: SyncPrefectClient, run: FlowRun, timeout: float | None) -> None:
    """Return once the flow run has completed; raise if it ends otherwise."""
    started = time.monotonic()
    while not ((state := client.read_flow_run(run.id).state) and state.is_final()):
        if timeout is not None and time.monotonic() - started > timeout:
            raise EviError(f"The run '{run.name}' has not ended after {timeout:g} s. It goes on.")
        time.sleep(0.5)
    if not state.is_completed():
        raise EviError(f"The run '{run.name}' ended as {state.name}. {_cause_in(state.message)}")


def _cause_in(message: str | None) -> str:
    return (message or "").split("Error: ", 1)[-1]


def _deployments(client: SyncPrefectClient) -> list[DeploymentResponse]:
    found: list[DeploymentResponse] = []
    while page := client.read_deployments(flow_filter=_OURS, offset=len(found)):
        found += page
    return found


def _flow_runs(client: SyncPrefectClient, name: str, *states: StateType) -> list[FlowRun]:
    return client.read_flow_runs(
        flow_filter=_OURS,
        deployment_filter=DeploymentFilter.model_validate({"name": {"any_": [name]}}),
        flow_run_filter=FlowRunFilter.model_validate({"state": {"type": {"any_": states}}}),
        sort=FlowRunSort.EXPECTED_START_TIME_ASC,
    )


def _runs(deployment: DeploymentResponse, config: Path | None, store: Store | None) -> bool:
    """Whether the deployment has this config and this store, as far as each is given."""
    theirs = deployment.parameters
    wanted = {"config": config, "store": store and store.folder}
    if config and not theirs.get("store"):  # the config names it
        del wanted["store"]
    return all(
        theirs.get(key) and Path(theirs[key]).resolve() == path.resolve()
        for key, path in wanted.items()
        if path
    )


def _is_within_reach(deployment: DeploymentResponse) -> bool:
    config = deployment.parameters.get("config")
    return bool(config) and Path(str(config)).exists()
