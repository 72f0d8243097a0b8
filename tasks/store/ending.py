"""A note of how a killed run ended, left by its watchdog for the next writer to record."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

_NOTE = "killed-run.json"


class Ending(NamedTuple):
    status: str
    error: str
    finished_at: str
    run_id: int


def leave_ending(folder: Path, run_id: int, status: str, error: str) -> None:
    ending = Ending(status, error, f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}", run_id)
    with suppress(OSError):  # the run is then marked as crashed, with no cause
        (folder / _NOTE).write_text(json.dumps(ending), encoding="utf-8")


def read_ending(folder: Path) -> Ending | None:
    try:
        return Ending(*json.loads((folder / _NOTE).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return None


def forget_ending(folder: Path) -> None:
    (folder / _NOTE).unlink(missing_ok=True)
