"""How a run ended: all that is told outside the store. It holds no claim."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from tasks.errors import HeldError, RunTimeoutError
from tasks.run.ending.changes import Change

# The store calls an unpublished run completed.
RunStatus = Literal["completed", "unpublished", "failed", "held", "timed_out", "crashed"]

STATUS_WORDS = {
    "running": "is under way",
    "completed": "completed",
    "unpublished": "completed, but is not published",
    "failed": "failed",
    "held": "was held",
    "timed_out": "timed out",
    "crashed": "crashed",
}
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
        is_partial = self.status == "completed" and self.error
        return "left out a data set" if is_partial else STATUS_WORDS[self.status]

    @property
    def headline(self) -> str:
        return f"{f'Run {self.run_id}' if self.run_id else 'A run'} {self.ending}."

    @property
    def sentences(self) -> list[str]:
        return [self.headline, *filter(None, [self.error]), *self.summary, *self.warnings]
