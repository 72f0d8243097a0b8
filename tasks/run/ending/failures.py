"""Turns exceptions into one that may reach logs, Prefect and the published store."""

import traceback
from collections.abc import Collection
from pathlib import Path

import duckdb

from tasks.errors import EviError, HeldError, InputError, RunTimeoutError, StepError, StoreError
from tasks.run.ending.outcome import TIMED_OUT
from tasks.stopping import TimeLimitReached, stop_request


def without_claims(error: BaseException, step: str = "The run") -> BaseException:
    """Only our own messages are known to be free of claims. Raise the result outside `except`.

    After a request to stop, that is the cause, whatever a library has made of it.
    """
    error = stop_request() or error
    if isinstance(error, TimeLimitReached):
        return RunTimeoutError(TIMED_OUT)
    if isinstance(error, EviError):
        return type(error)(str(error), error.detail)
    if isinstance(error, duckdb.OperationalError | duckdb.FatalException):
        return StoreError.from_disk(error)
    if not isinstance(error, Exception):
        error.__context__ = error.__cause__ = None
        return error
    # The detail does not come back from a Dask worker, so the message names the place.
    frames = traceback.extract_tb(error.__traceback__)
    place = f" at {Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else ""
    return StepError(
        f"{step} failed with {type(error).__name__}{place}. No result was changed.",
        "".join(traceback.format_exception(error)),
    )


def joined(failures: Collection[EviError], *, published: bool) -> EviError:
    """The failures of a run's data sets as one. `published`: the run went on without them."""
    kinds = {type(failure) for failure in failures}
    lines = list(map(str, failures))
    if published:
        lines.append("Any other data set was published. Those above keep their last results.")
    elif kinds == {HeldError}:
        lines.insert(0, "The run is held: no result was published and no ε spent.")
    if HeldError in kinds:
        lines.append(
            "If the source is at fault, correct it. If the change is real, run once with "
            "--accept-changes (evi run or evi trigger)."
        )
    kind = kinds.pop() if len(kinds) == 1 and not published else InputError
    return kind("\n".join(lines), "\n".join(filter(None, (one.detail for one in failures))))
