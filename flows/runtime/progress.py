"""A run's progress and summary, as Prefect artifacts and for whoever is watching."""

import queue
import re
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar, copy_context
from functools import partial
from itertools import accumulate, pairwise
from typing import cast
from uuid import UUID

from prefect.artifacts import (
    create_markdown_artifact,
    create_progress_artifact,
    create_table_artifact,
    update_progress_artifact,
)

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

SUMMARY_KEY, SUMMARY_TITLE = "evicore-run", "Summary of the run"
_MARKUP = re.compile(r"[^\w ,.;:+=']|_|(?<=www)\.")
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
        markdown = as_markdown_list(summary)
        self._requests.put(partial(create_markdown_artifact, markdown, SUMMARY_KEY, SUMMARY_TITLE))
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


def as_markdown_list(sentences: Sequence[str]) -> str:
    """Users' names stay text: every sign that could start markup becomes a character reference."""
    lines = (" ".join(sentence.split()) for sentence in sentences)
    return "\n".join("- " + _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", line) for line in lines)
