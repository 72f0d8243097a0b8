"""A run's progress and summary, as Prefect artifacts and for whoever is watching."""

import re
import time
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import cast
from uuid import UUID

from prefect.artifacts import (
    create_markdown_artifact,
    create_progress_artifact,
    update_progress_artifact,
)

# Called with the stage and the share of the run that is done. The terminal's bar sets it.
watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)

# Each stage's part of the bar.
_STAGES = {
    "Reading claims": (0.0, 0.15),
    "Validating": (0.15, 0.3),
    "Computing intervals": (0.3, 0.7),
    "Computing risk measures": (0.7, 0.8),
    "Drawing private releases": (0.8, 0.92),
    "Storing": (0.92, 1.0),
}
_SECONDS_BETWEEN_UPDATES = 2.0


class Progress:
    def __init__(self) -> None:
        self._artifact = cast(UUID, create_progress_artifact(0.0, description="Starting"))
        self._updated = time.monotonic()
        self._done = 0.0

    def report(self, stage: str, share_of_stage: float = 0.0) -> None:
        start, end = _STAGES[stage]
        self._done = max(self._done, start + (end - start) * share_of_stage)
        if watch := watcher.get():
            watch(stage, self._done)
        if time.monotonic() - self._updated >= _SECONDS_BETWEEN_UPDATES:
            update_progress_artifact(self._artifact, 100 * self._done, description=stage)
            self._updated = time.monotonic()

    def finish(self, summary: Sequence[str]) -> None:
        update_progress_artifact(self._artifact, 100.0, description="Done")
        markdown = "\n".join(f"- {as_markdown_text(line)}" for line in summary)
        create_markdown_artifact(markdown, key="evicore-run", description="Summary of the run")


def as_markdown_text(text: str) -> str:
    """Users' names stay text: every sign that could start markup becomes a character reference."""
    return re.sub(r"[^\w ,.;:+=']|_|(?<=www)\.", lambda sign: f"&#{ord(sign[0])};", text)
