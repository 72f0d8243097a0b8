"""The state of a store's last run, for a monitor. It needs no right to write."""

import json
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from tasks.config.operations import Schedule
from tasks.errors import EviError
from tasks.result_set import Record
from tasks.run.ending.outcome import KILLED, TIMED_OUT, UNPUBLISHED, RunOutcome, RunStatus
from tasks.store.layout import Store, now
from tasks.store.lock import is_locked
from tasks.store.recovery import UnpublishedRun, leave_ending, read_ending, read_unpublished
from tasks.store.snapshot import query

# A scheduled run is overdue this long after it should have started, or ended if it is running.
_GRACE = timedelta(hours=1)

_RUNS = """
    SELECT run_id, status, started_at, finished_at, error, config FROM runs
    WHERE NOT adhoc AND coalesce(config_file = ?, true) ORDER BY run_id DESC
"""


def read_status(store: Store, config_file: Path | None, max_age_hours: float | None) -> Record:
    """Of the last regular run that has ended. Ad-hoc runs say nothing of the nightly job.

    With `config_file`, of that config's runs. Without `max_age_hours`, its schedule decides.
    """
    running = is_locked(store.lock)
    name = str(config_file.resolve()) if config_file else None
    is_first = not store.results.exists() and (running or read_unpublished(store))
    runs = [] if is_first else query(store, _RUNS, name).records()
    good = next((run for run in runs if _is_good(run)), None)
    last = runs[0] if runs else None
    noted = None if running else read_unpublished(store)
    if noted and not noted.adhoc and name in (None, noted.config_file):
        last = _unpublished_run(store, noted)

    problem: str | None
    if last is None:
        problem = f"No regular run {'of this config ' * bool(name)}has ended yet."
    elif not _is_good(last):
        problem = last["error"] or KILLED
    else:
        problem = _displacement(store, last) or _lateness(last, max_age_hours, running)
    return {
        "healthy": problem is None,
        "run_id": last["run_id"] if last else None,
        "status": last["status"] if last else None,
        "age_hours": _age_hours(last),
        "last_good_run": good["run_id"] if good else None,
        "last_good_age_hours": _age_hours(good),
        "running": running,
        "problem": problem,
    }


def outcome_of_kill(store: Store, run_id: int | None, timed_out: bool) -> RunOutcome:
    """A run that was killed after its commit has completed. Any other's cause is left as a note."""
    status: RunStatus = "timed_out" if timed_out else "crashed"
    error = TIMED_OUT if timed_out else KILLED
    if run_id is None:
        return RunOutcome(status, None, error)
    noted = read_unpublished(store)
    if not (noted and noted.run_id == run_id):
        with suppress(EviError):
            completed = "SELECT error FROM runs WHERE run_id = ? AND status = 'completed'"
            for (left_out,) in query(store, completed, run_id).values:
                warning = "It was killed once it was published. `evi diff` has its changes."
                return RunOutcome("completed", run_id, left_out, warnings=[warning])
    elif noted.completed:
        return RunOutcome("unpublished", run_id, f"{KILLED} {UNPUBLISHED}")
    leave_ending(store, run_id, status, error)
    return RunOutcome(status, run_id, error)


def _is_good(run: Record) -> bool:
    """A completed run has an error if it left out a data set."""
    return run["status"] == "completed" and not run["error"]


def _unpublished_run(store: Store, run: UnpublishedRun) -> Record:
    """As a reader sees it, before anyone who may write has published it."""
    status, error = "crashed", KILLED
    if run.completed:
        status, error = "completed", f"Run {run.run_id} is not published. {UNPUBLISHED}"
    elif (ending := read_ending(store)) and ending.run_id == run.run_id:
        status, error = ending.status, ending.error
    ended = datetime.fromtimestamp(store.unpublished.stat().st_mtime, UTC)
    return {"run_id": run.run_id, "status": status, "error": error, "finished_at": ended}


def _displacement(store: Store, run: Record) -> str | None:
    later = query(
        store, "SELECT run_id, config_file FROM latest_run WHERE run_id > ?", run["run_id"]
    )
    for run_id, config_file in later.values:
        return (
            f"Its results are no longer in tail_index: run {run_id}, of "
            f"{config_file or 'no config file'}, displaced them. Give each config its own `store`."
        )
    return None


def _lateness(run: Record, max_age_hours: float | None, running: bool) -> str | None:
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


def _age_hours(run: Record | None) -> float | None:
    if run is None:
        return None
    ended: datetime = run["finished_at"] or run["started_at"]
    return round((now() - ended.replace(tzinfo=None)) / timedelta(hours=1), 2)
