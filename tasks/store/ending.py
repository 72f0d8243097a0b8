"""Notes on how a run ended, for as long as the snapshot cannot say."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tasks.atomic import write_text
from tasks.store.layout import Store, now


class UnpublishedRun(NamedTuple):
    """What `Store.unpublished` holds, if it is a run that changed the warehouse."""

    run_id: int
    config_file: str | None
    adhoc: bool
    completed: bool


class Ending(NamedTuple):
    """Left by the watchdog of a killed run, for the next writer to record."""

    status: str
    error: str
    finished_at: str
    run_id: int


def note_unpublished(store: Store, run: UnpublishedRun) -> None:
    """In place, since that works on a full disk too. Whoever may enter the folder may read it."""
    store.unpublished.touch()
    with store.unpublished.open("r+", encoding="utf-8") as file:
        os.fchmod(file.fileno(), 0o644)
        file.write(json.dumps(run))
        file.truncate()


def read_unpublished(store: Store) -> UnpublishedRun | None:
    return UnpublishedRun(*found) if (found := _read(store.unpublished)) else None


def leave_ending(store: Store, run_id: int, status: str, error: str) -> None:
    ending = Ending(status, error, f"{now():%Y-%m-%d %H:%M:%S}", run_id)
    with suppress(OSError):  # the run is then marked as crashed, with no cause
        write_text(store.killed_run, json.dumps(ending))


def read_ending(store: Store) -> Ending | None:
    return Ending(*found) if (found := _read(store.killed_run)) else None


def _read(path: Path) -> list[Any] | None:
    with suppress(OSError, ValueError):
        return list(json.loads(path.read_text(encoding="utf-8")))
    return None
