"""The executor of a flow: every call is a Prefect task, and batches go to the workers."""

import inspect
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import cached_property
from typing import Any

from prefect.settings import get_current_settings
from prefect.task_runners import TaskRunner

from flows.runtime.batches import pack
from flows.runtime.processes import Processes
from flows.runtime.progress import Progress
from flows.runtime.workers import start_workers, usable_cores
from tasks.config.load import Config
from tasks.errors import EviError, StepError
from tasks.executor import Executor, Item, P, R
from tasks.prefect_tasks import Sealed, as_task, call, named, retrying

_MOST_CELLS = 200
# Enough to repay its start.
_SERIES_A_PROCESS, _BATCHES_A_PROCESS = 2000, 4


class PrefectExecutor(Executor, ExitStack):
    """Use it in a `with` block: the workers start when first needed, and stop at its end."""

    def __init__(self, config: Config, progress: Progress) -> None:
        super().__init__()
        self._config, self._progress = config, progress
        self._cores = config.workers or usable_cores()
        helpers = self._cores - 1 if config.runner == "threads" else 0
        self._processes = self.enter_context(Processes(helpers))
        # A single run's own server keeps no task runs, so nobody would see what they are for.
        is_seen = get_current_settings().server.services.task_run_recorder.enabled
        self.most_cells = _MOST_CELLS if is_seen and config.batch_size == "auto" else 0

    @cached_property
    def _workers(self) -> tuple[TaskRunner[Any], int]:
        return self.enter_context(start_workers(self._config, self._cores))

    def call(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        return call(as_task(work), *args, **kwargs)

    def call_with_retries(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        return call(retrying(as_task(work), self._config.retries), *args, **kwargs)

    def expect(self, series: int) -> None:
        self._processes.start(series // _SERIES_A_PROCESS)

    def pack(self, items: Sequence[Item], seconds: Sequence[float]) -> list[Sequence[Item]]:
        batches = pack(items, seconds, self._workers[1], self._config.batch_size) if items else []
        self._processes.start(len(batches) // _BATCHES_A_PROCESS)
        return batches

    def map(
        self,
        work: Callable[..., R],
        calls: Sequence[Sequence[Any]],
        stage: str,
        names: Sequence[str] = (),
    ) -> list[R]:
        if not calls:
            return []
        runner, count = self._workers
        task = retrying(as_task(self._processes.sharing(work)), self._config.retries)
        parameters = list(inspect.signature(work).parameters)
        # Submitting a few ahead keeps the workers busy, and lets a failure stop the rest.
        ahead = 4 * count
        futures, results = [], []
        for place in range(len(calls) + ahead):
            if place < len(calls):
                given = dict(zip(parameters, map(Sealed, calls[place]), strict=True))
                name = names[place] if names else f"{stage}, {place + 1} of {len(calls)}"
                futures.append(runner.submit(named(task, name), given))
            if place >= ahead:
                results.append(_result_of(futures.pop(0), task.name))
                self.report(stage, len(results) / len(calls))
        return results

    def report(self, stage: str, share_done: float = 0.0) -> None:
        self._progress.report(stage, share_done)


def _result_of(future: Any, name: str) -> Any:
    try:
        return future.result()
    except EviError:
        raise
    except Exception as error:
        raise StepError(
            f"The workers lost a '{name}' task for good ({type(error).__name__}). No result was "
            "changed. Check the workers' memory, and that they run this version of evicore.",
            str(error),
        ) from None
