"""Turns any exception into one that may reach logs, Prefect and the published store."""

import traceback
from pathlib import Path

import duckdb

from tasks.errors import EviError, RunTimeoutError, StepError, StoreError
from tasks.run.outcome import TIMED_OUT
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
