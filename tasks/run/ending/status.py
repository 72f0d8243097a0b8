"""The state of a store's last run, for a monitor. It needs no right to write."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from tasks.config.operations import Schedule
from tasks.run.ending.outcome import KILLED
from tasks.store.ending import read_ending
from tasks.store.layout import Store, now
from tasks.store.lock import is_locked
from tasks.store.snapshot import query

# A scheduled run is overdue this long after it should have started, or ended if it is running.
_GRACE = timedelta(hours=1)

_RUNS = """
    SELECT run_id, status, started_at, finished_at, error, config FROM runs
    WHERE NOT adhoc AND coalesce(config_file = ?, true) ORDER BY run_id DESC
"""


@dataclass(frozen=True)
class StoreStatus:
    """The last regular run that has ended. Ad-hoc runs say nothing of the nightly job."""

    healthy: bool
    run_id: int | None
    status: str | None
    age_hours: float | None
    last_good_run: int | None
    last_good_age_hours: float | None
    running: bool
    problem: str | None


def read_status(store: Store, config_file: Path | None, max_age_hours: float | None) -> StoreStatus:
    """With `config_file`, of that config's runs. Without `max_age_hours`, its schedule decides."""
    running = is_locked(store)
    name = str(config_file.resolve()) if config_file else None
    runs = [] if running and not store.results.exists() else query(store, _RUNS, name).records()
    good = next((run for run in runs if _is_good(run)), None)
    last = runs[0] if runs else None
    if store.unpublished.exists() and not running:
        last = _unpublished_run(store)

    problem: str | None
    if last is None:
        problem = f"No regular run {'of this config ' * bool(name)}has ended yet."
    elif not _is_good(last):
        problem = last["error"] or KILLED
    else:
        problem = _lateness(last, max_age_hours, running)
    return StoreStatus(
        healthy=problem is None,
        run_id=last["run_id"] if last else None,
        status=last["status"] if last else None,
        age_hours=_age_hours(last),
        last_good_run=good["run_id"] if good else None,
        last_good_age_hours=_age_hours(good),
        running=running,
        problem=problem,
    )


def _is_good(run: dict[str, Any]) -> bool:
    """A completed run has an error if it left out a data set."""
    return run["status"] == "completed" and not run["error"]


def _unpublished_run(store: Store) -> dict[str, Any]:
    """A killed run, as a reader sees it before anyone who may write has looked."""
    ending = read_ending(store.folder)
    return {
        "run_id": ending.run_id if ending else None,
        "status": ending.status if ending else "crashed",
        "error": ending.error if ending else None,
        "finished_at": datetime.fromtimestamp(store.unpublished.stat().st_mtime, UTC),
    }


def _lateness(run: dict[str, Any], max_age_hours: float | None, running: bool) -> str | None:
    if max_age_hours is not None:
        too_old = now() - run["finished_at"] > timedelta(hours=max_age_hours)
        return f"It is more than {max_age_hours:g} hours old." if too_old else None
    settings = json.loads(run["config"])
    if not settings.get("schedule"):
        return None
    schedule = Schedule.model_construct(**settings["schedule"])
    due = schedule.next_after(run["finished_at"].replace(tzinfo=UTC))
    allowed = _GRACE + timedelta(minutes=running * (settings.get("timeout_minutes") or 0))
    if due and datetime.now(UTC) > due + allowed:
        return f"The run that was due at {due:%Y-%m-%d %H:%M %Z} is overdue."
    return None


def _age_hours(run: dict[str, Any] | None) -> float | None:
    if run is None:
        return None
    ended: datetime = run["finished_at"] or run["started_at"]
    return round((now() - ended.replace(tzinfo=None)) / timedelta(hours=1), 2)
