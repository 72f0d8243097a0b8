"""What all our Prefect tasks share: their arguments, results and errors leave no claim there."""

import functools
from collections.abc import Callable
from typing import Any

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.utilities.annotations import quote

from tasks.errors import SourceUnavailableError, StepError
from tasks.executor import P, R
from tasks.run.ending.outcome import without_claims
from tasks.stopping import raise_if_stopped

# Whatever the user's Prefect settings say. A task that writes must not be tried again.
KEEP_NOTHING: dict[str, Any] = {"cache_policy": NO_CACHE, "persist_result": False, "retries": 0}
_LONGEST_NAME = 200


class Sealed:
    """An argument that Prefect and Dask pass on unopened, rather than walk through every array.

    Prefect's own `quote` is a tuple, which Dask takes apart.
    """

    def __init__(self, value: object) -> None:
        self.value = value


def guarded(work: Callable[P, R]) -> Callable[P, R]:
    """Goes under `@task`. The task then heeds a request to stop, and its errors quote no claim."""

    @functools.wraps(work)
    def guard(*args: Any, **kwargs: Any) -> R:
        try:
            raise_if_stopped()
            result = work(*map(_unseal, args), **kwargs)
            raise_if_stopped()
            return result
        except BaseException as error:
            failure = without_claims(error, f"The task '{work.__name__}'")
        # Raised out here, it drags no earlier exception, which may quote a claim, into the logs.
        raise failure

    return guard


def as_task(work: Callable[P, R]) -> Task[P, R]:
    return work if isinstance(work, Task) else task(guarded(work), **KEEP_NOTHING)


def retrying(a_task: Task[P, R], retries: int) -> Task[P, R]:
    """For tasks that write nothing. Bad input is not tried again: it would still be bad."""
    return a_task.with_options(
        retries=retries, retry_delay_seconds=[1, 5, 15], retry_condition_fn=_may_pass
    )


def named(a_task: Task[P, R], name: str) -> Task[P, R]:
    """A name is users' text, and Prefect would read a string as a template."""
    shown = "".join(letter if letter.isprintable() else " " for letter in name[:_LONGEST_NAME])
    return a_task.with_options(task_run_name=lambda: shown)


def call(a_task: Task[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """Run a task in this thread. Without `quote`, Prefect would walk through every series."""
    run: Callable[..., R] = a_task
    return run(*map(quote, args), **{name: quote(value) for name, value in kwargs.items()})


def _unseal(argument: Any) -> Any:
    return argument.value if isinstance(argument, Sealed) else argument


def _may_pass(_task: Any, _run: Any, state: State[Any]) -> bool:
    return isinstance(state.result(raise_on_failure=False), StepError | SourceUnavailableError)
