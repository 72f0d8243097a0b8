"""The stages as Prefect tasks."""

import functools
import traceback
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import duckdb
from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State

from tasks.analysis import candidates, intervals, risk
from tasks.errors import EviError, StepError, StoreError
from tasks.ingest import read_claims
from tasks.release import draw_releases
from tasks.run import stages

P = ParamSpec("P")
R = TypeVar("R")


class Sealed:
    """An argument that Prefect and Dask pass on unopened, rather than walk through every array.

    Prefect's own `quote` is a tuple, which Dask takes apart.
    """

    def __init__(self, value: object) -> None:
        self.value = value


def step(work: Callable[P, R], name: str) -> Task[P, R]:
    """A task whose arguments, result and errors leave no claim in Prefect."""

    @functools.wraps(work)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            opened: Callable[..., R] = work
            return opened(*map(_unseal, args), **{k: _unseal(v) for k, v in kwargs.items()})
        except EviError as error:
            failure = type(error)(str(error), error.detail)
        except (duckdb.OperationalError, duckdb.FatalException) as error:
            failure = StoreError.from_disk(error)
        except Exception as error:
            failure = StepError(
                f"The step '{name}' failed with {type(error).__name__}. No result was changed.",
                traceback.format_exc(),
            )
        # Raised out here, it drags no earlier exception, which may quote a claim, into the logs.
        raise failure

    keep_nothing = task(
        name=name, cache_policy=NO_CACHE, persist_result=False, log_prints=False, retries=0
    )
    return keep_nothing(guarded)


def retrying(a_step: Task[P, R], retries: int) -> Task[P, R]:
    """For steps that write nothing. Bad input is not tried again: it would still be bad."""
    return a_step.with_options(
        retries=retries, retry_delay_seconds=[1, 5, 15], retry_condition_fn=_may_pass
    )


def call(a_step: Task[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """Run a step in this thread."""
    run: Callable[..., R] = a_step
    return run(*map(Sealed, args), **{name: Sealed(value) for name, value in kwargs.items()})


def _unseal(argument: object) -> object:
    return argument.value if isinstance(argument, Sealed) else argument


def _may_pass(_task: Any, _run: Any, state: State[Any]) -> bool:
    return isinstance(state.result(raise_on_failure=False), StepError)


read = step(read_claims, "read")
ingest = step(stages.load, "ingest")
validate = step(stages.check, "validate")
pick_candidates = step(candidates.pick_candidates, "pick-candidates")
perturb = step(intervals.perturb, "perturb")
combine = step(intervals.combine, "combine")
risk_measures = step(risk.risk_measures, "risk-measures")
release = step(draw_releases, "release")
persist = step(stages.persist, "persist")
