"""How a run ended: all that reaches logs, Prefect and the published store. It holds no claim."""

import traceback
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import duckdb

from tasks.errors import EviError, HeldError, InputError, RunTimeoutError, StepError, StoreError
from tasks.run.ending.changes import Change
from tasks.stopping import TimeLimitReached, stop_request

# The store calls an unpublished run completed.
RunStatus = Literal["completed", "unpublished", "failed", "held", "timed_out", "crashed"]

_STATUS_WORDS = {"unpublished": "completed, but is not published", "held": "was held"}
KILLED = "It was killed: by a signal, for lack of memory, or with its machine."
UNPUBLISHED = "Its results are stored, and `evi runs` or the next run will publish them."
TIMED_OUT = "The run took longer than `timeout_minutes` and was stopped. No result was changed."


@dataclass(frozen=True)
class RunOutcome:
    status: RunStatus
    run_id: int | None = None  # None if it ended before it had the store
    error: str | None = None  # of a completed run: why it left data sets out
    summary: Sequence[str] = ()
    changes: Sequence[Change] = ()
    warnings: Sequence[str] = ()  # about the store, and not about the data

    @staticmethod
    def of_failure(error: BaseException, run_id: int | None = None) -> "RunOutcome":
        """`error` has been through `without_claims`."""
        if not isinstance(error, Exception):
            return RunOutcome("crashed", run_id, "It was stopped by a signal, such as Ctrl-C.")
        statuses: dict[type, RunStatus] = {HeldError: "held", RunTimeoutError: "timed_out"}
        return RunOutcome(statuses.get(type(error), "failed"), run_id, str(error))

    @property
    def ending(self) -> str:
        words = _STATUS_WORDS.get(self.status, self.status.replace("_", " "))
        return "left out a data set" if self.status == "completed" and self.error else words

    @property
    def headline(self) -> str:
        return f"{f'Run {self.run_id}' if self.run_id else 'A run'} {self.ending}."

    @property
    def sentences(self) -> list[str]:
        return [self.headline, *filter(None, [self.error]), *self.summary, *self.warnings]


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
        lines.insert(0, "The run is held: no result was published and no release drawn.")
    if HeldError in kinds:
        lines.append(
            "If the source is at fault, correct it. If the change is real, run once with "
            "--accept-changes (evi run or evi trigger)."
        )
    kind = kinds.pop() if len(kinds) == 1 and not published else InputError
    return kind("\n".join(lines), "\n".join(filter(None, (one.detail for one in failures))))
