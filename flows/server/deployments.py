"""Our deployments on a Prefect server, which other stores may share."""

import hashlib
import time
import uuid
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from flows import FLOW_NAME
from tasks.config.explain import nearest
from tasks.errors import ConfigError, EviError
from tasks.store.layout import Store

if TYPE_CHECKING:
    from prefect.client.orchestration import SyncPrefectClient
    from prefect.client.schemas.objects import FlowRun, StateType
    from prefect.client.schemas.responses import DeploymentResponse


def store_tag(store: Store) -> str:
    """Marks a deployment as this store's. A path will not do: two machines may have the same."""
    token = store.prefect_home / "store-id"
    if not token.exists():
        token.write_text(uuid.uuid4().hex)
    identity = f"{token.read_text()} {store.folder.resolve()}"
    return "evicore-store-" + hashlib.sha256(identity.encode()).hexdigest()[:8]


def is_free(client: "SyncPrefectClient", name: str, store: Store) -> bool:
    """Whether no other store has a deployment of this name."""
    return all(store_tag(store) in one.tags for one in _deployments(client) if one.name == name)


def find_deployment(
    client: "SyncPrefectClient", name: str | None, config: Path | None, store: Store | None
) -> "DeploymentResponse":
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


def skip_missed_runs(client: "SyncPrefectClient", name: str, *, keep_latest: bool) -> int:
    """Cancel the scheduled runs whose time has passed, and count them. Triggered runs stay."""
    from prefect.client.schemas.objects import StateType
    from prefect.states import Cancelled

    now = datetime.now(UTC)
    due = [
        run
        for run in _flow_runs(client, name, StateType.SCHEDULED)
        if run.auto_scheduled and run.expected_start_time and run.expected_start_time < now
    ]
    missed = due[:-1] if keep_latest else due
    for run in missed:
        client.set_flow_run_state(run.id, Cancelled(message="Its time was missed."))
    return len(missed)


def end_orphaned_runs(client: "SyncPrefectClient", name: str) -> None:
    """After an unclean stop, Prefect would show them as running for ever."""
    from prefect.client.schemas.objects import StateType
    from prefect.states import Crashed

    for run in _flow_runs(client, name, StateType.PENDING, StateType.RUNNING):
        client.set_flow_run_state(run.id, Crashed(message="`evi serve` was killed during it."))


def wait_for(client: "SyncPrefectClient", run: "FlowRun", timeout: float | None) -> None:
    """Return once the flow run has completed; raise if it ends otherwise."""
    started = time.monotonic()
    while not ((state := client.read_flow_run(run.id).state) and state.is_final()):
        if timeout is not None and time.monotonic() - started > timeout:
            raise EviError(f"The run '{run.name}' has not ended after {timeout:g} s. It goes on.")
        time.sleep(0.5)
    if not state.is_completed():
        raise EviError(f"The run '{run.name}' ended as {state.name}. {cause_in(state.message)}")


def cause_in(message: str | None) -> str:
    return (message or "").split("Error: ", 1)[-1]


def _deployments(client: "SyncPrefectClient") -> list["DeploymentResponse"]:
    from prefect.client.schemas.filters import FlowFilter, FlowFilterName

    ours = FlowFilter(name=FlowFilterName(any_=[FLOW_NAME]))
    found: list[DeploymentResponse] = []
    while page := client.read_deployments(flow_filter=ours, offset=len(found)):
        found += page
    return found


def _flow_runs(client: "SyncPrefectClient", name: str, *states: "StateType") -> list["FlowRun"]:
    from prefect.client.schemas.filters import DeploymentFilter, FlowFilter, FlowRunFilter
    from prefect.client.schemas.sorting import FlowRunSort

    return client.read_flow_runs(
        flow_filter=FlowFilter.model_validate({"name": {"any_": [FLOW_NAME]}}),
        deployment_filter=DeploymentFilter.model_validate({"name": {"any_": [name]}}),
        flow_run_filter=FlowRunFilter.model_validate({"state": {"type": {"any_": states}}}),
        sort=FlowRunSort.EXPECTED_START_TIME_ASC,
    )


def _runs(deployment: "DeploymentResponse", config: Path | None, store: Store | None) -> bool:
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


def _is_within_reach(deployment: "DeploymentResponse") -> bool:
    config = deployment.parameters.get("config")
    return bool(config) and Path(str(config)).exists()
