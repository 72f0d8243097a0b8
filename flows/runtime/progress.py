"""What a run tells Prefect: its progress, its summary, and its ending as events. Never a claim."""

import hashlib
import queue
import re
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar, copy_context
from functools import partial
from itertools import accumulate, groupby, pairwise
from typing import cast
from uuid import UUID

from prefect.artifacts import (
    create_markdown_artifact,
    create_progress_artifact,
    create_table_artifact,
    update_progress_artifact,
)
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import ArtifactCreate
from prefect.events import emit_event
from prefect.states import Crashed

from flows.prefect_internals import send_queued
from tasks.notify import Job
from tasks.run.ending.outcome import RunOutcome
from tasks.store.layout import Store
from tasks.store.snapshot import query

# Called with the stage and the share of the run that is done. The terminal's bar sets it.
watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)

# Each stage's share of the bar, in their order.
_STAGES = {
    "Reading claims": 0.15,
    "Validating": 0.15,
    "Comparing the series of each group": 0.05,
    "Analysing series": 0.45,
    "Drawing private releases": 0.12,
    "Storing": 0.08,
}
_SECONDS_BETWEEN_UPDATES = 2.0
_SECONDS_TO_FINISH = 6.0

_SUMMARY_KEY, _SUMMARY_TITLE = "evicore-run", "Summary of the run"
_MARKUP = re.compile(r"[^\w ,.;:+=']|_|(?<=www)\.")
_MOST_LISTED = 100  # Prefect refuses a large event
_MOST_ROWS = 500
# No threshold and no price, since either can be a claim.
_RESULTS = f"""
    SELECT dataset, series, status, n, k, round(COLUMNS('^gamma(_lower|_upper)?$'), 3),
        array_to_string(flags, ', ') AS flags
    FROM tail_index_history WHERE run_id = ? ORDER BY dataset, series LIMIT {_MOST_ROWS}
"""


class Progress:
    """A thread of its own talks to the server, which so can neither fail a run nor delay it."""

    def __init__(self, stages: Mapping[str, float] = _STAGES) -> None:
        ends = list(accumulate(stages.values(), initial=0.0))
        self._stages = dict(zip(stages, pairwise(end / ends[-1] for end in ends), strict=True))
        self._artifact: UUID | None = None
        self._updated = time.monotonic()
        self._done = 0.0
        self._requests: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._requests.put(partial(self._show, 0.0, "Starting"))
        self._sender = threading.Thread(target=copy_context().run, args=[self._send], daemon=True)
        self._sender.start()

    def report(self, stage: str, share_of_stage: float = 0.0) -> None:
        start, end = self._stages.get(stage, (0.0, 0.0))  # any other leaves the bar where it is
        self._done = max(self._done, start + (end - start) * share_of_stage)
        if watch := watcher.get():
            watch(stage, self._done)
        if time.monotonic() - self._updated >= _SECONDS_BETWEEN_UPDATES and self._requests.empty():
            self._requests.put(partial(self._show, self._done, stage))
            self._updated = time.monotonic()

    def show_results(self, store: Store, run_id: int) -> None:
        def create() -> None:
            rows = query(store, _RESULTS, run_id).records()
            part = f": the first {_MOST_ROWS} series" * (len(rows) == _MOST_ROWS)
            create_table_artifact(rows, "evicore-results", f"Results of run {run_id}{part}")

        self._requests.put(create)

    def finish(self, summary: Sequence[str], *, completed: bool) -> None:
        markdown = _as_markdown_list(summary)
        self._requests.put(
            partial(create_markdown_artifact, markdown, _SUMMARY_KEY, _SUMMARY_TITLE)
        )
        last = (1.0, "Done") if completed else (self._done, "Stopped")
        self._requests.put(partial(self._show, *last))
        self._requests.put(None)
        self._sender.join(_SECONDS_TO_FINISH)

    def _send(self) -> None:
        while request := self._requests.get():
            with suppress(Exception):
                request()

    def _show(self, done: float, stage: str) -> None:
        if self._artifact:
            update_progress_artifact(self._artifact, 100 * done, description=stage)
        else:
            self._artifact = cast(UUID, create_progress_artifact(100 * done, description=stage))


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
                key=_SUMMARY_KEY,
                type="markdown",
                description=_SUMMARY_TITLE,
                data=_as_markdown_list(outcome.sentences),
                flow_run_id=UUID(flow_run_id),
            )
        )
    emit_outcome(outcome, job, flow_run_id)
    send_queued(10)


def _as_markdown_list(sentences: Sequence[str]) -> str:
    """Users' names stay text: every sign that could start markup becomes a character reference."""
    lines = (" ".join(sentence.split()) for sentence in sentences)
    return "\n".join("- " + _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", line) for line in lines)
