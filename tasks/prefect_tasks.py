"""Makes a stage's plain function a Prefect task of the same name."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State

from tasks.errors import SourceUnavailableError, StepError
from tasks.run.ending.failures import without_claims
from tasks.stopping import raise_if_stopped

P = ParamSpec("P")
R = TypeVar("R")

_LONGEST_NAME = 200


class Sealed:
    """An argument that Prefect and Dask pass on unopened, rather than walk through every array.

    Prefect's own `quote` is a tuple, which Dask takes apart.
    """

    def __init__(self, value: object) -> None:
        self.value = value


def as_task(work: Callable[P, R]) -> Task[P, R]:
    """A task whose arguments, result and errors leave no claim in Prefect."""
    return cast("Task[P, R]", _guarded_task(work))


@functools.cache
def _guarded_task(work: Callable[P, R]) -> Task[P, R]:
    name = work.__name__

    @functools.wraps(work)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            raise_if_stopped()
            opened: Callable[..., R] = work
            result = opened(*map(_unseal, args), **{k: _unseal(v) for k, v in kwargs.items()})
            raise_if_stopped()
            return result
        except BaseException as error:
            failure = without_claims(error, f"The task '{name}'")
        # Raised out here, it drags no earlier exception, which may quote a claim, into the logs.
        raise failure

    keep_nothing = task(
        name=name, cache_policy=NO_CACHE, persist_result=False, log_prints=False, retries=0
    )
    return keep_nothing(guarded)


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
    """Run a task in this thread."""
    run: Callable[..., R] = a_task
    return run(*map(Sealed, args), **{name: Sealed(value) for name, value in kwargs.items()})


def _unseal(argument: object) -> object:
    return argument.value if isinstance(argument, Sealed) else argument


def _may_pass(_task: Any, _run: Any, state: State[Any]) -> bool:
    return isinstance(state.result(raise_on_failure=False), StepError | SourceUnavailableError)
