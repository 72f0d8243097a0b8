"""A run's ending as Prefect events, for users' own automations. They hold no claim."""

import hashlib
from itertools import groupby
from uuid import UUID

from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import ArtifactCreate
from prefect.events import emit_event
from prefect.states import Crashed

from flows.prefect_internals import send_queued
from flows.runtime.progress import SUMMARY_KEY, SUMMARY_TITLE, as_markdown_list
from tasks.notify import Job
from tasks.run.ending.outcome import RunOutcome

_MOST_LISTED = 100  # Prefect refuses a large event


def emit_outcome(outcome: RunOutcome, job: Job, flow_run_id: str | None = None) -> None:
    """One event for the run, and one for each kind of change. Inside a flow, its id is known."""
    identity = hashlib.sha256(job.place.encode()).hexdigest()[:12]
    resource = {"prefect.resource.id": f"evicore.job.{identity}", "prefect.resource.name": job.name}
    link = {
        "prefect.resource.id": f"prefect.flow-run.{flow_run_id}",
        "prefect.resource.role": "flow-run",
    }

    def emit(name: str, **payload: object) -> None:
        payload |= {"run_id": outcome.run_id, "store": job.store}
        emit_event(f"evicore.{name}", resource, related=[link] * bool(flow_run_id), payload=payload)

    emit(f"run.{outcome.status}", error=outcome.error, warnings=list(outcome.warnings))
    if outcome.status == "completed" and outcome.error:
        emit("dataset.failed", error=outcome.error)
    by_kind = sorted(outcome.changes, key=lambda change: change.change)
    for kind, group in groupby(by_kind, lambda change: change.change):
        changes = [change._asdict() for change in group]
        subject = "dataset" if changes[0]["series"] is None else "series"
        emit(f"{subject}.{kind}", count=len(changes), changes=changes[:_MOST_LISTED])


def report_killed_run(outcome: RunOutcome, job: Job, flow_run_id: str) -> None:
    """What the run would have told Prefect itself."""
    with get_client(sync_client=True) as client:
        client.set_flow_run_state(flow_run_id, Crashed(message=outcome.error))
        client.create_artifact(
            ArtifactCreate(
                key=SUMMARY_KEY,
                type="markdown",
                description=SUMMARY_TITLE,
                data=as_markdown_list(outcome.sentences),
                flow_run_id=UUID(flow_run_id),
            )
        )
    emit_outcome(outcome, job, flow_run_id)
    send_queued(10)
