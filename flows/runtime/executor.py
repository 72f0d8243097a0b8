"""The executor of a flow: every call is a Prefect task, and batches go to the workers."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import cached_property, partial
from typing import Any

from prefect.settings import get_current_settings

from flows.runtime.progress import Progress
from flows.runtime.workers import Workers, start_workers
from tasks.config.load import Config
from tasks.executor import Executor, Item, P, R
from tasks.prefect_tasks import as_task, call, retrying

_MOST_CELLS = 200
_SERIES_A_PROCESS = 2000  # enough to repay its start


class PrefectExecutor(Executor, ExitStack):
    """Use it in a `with` block: the workers start when first needed, and stop at its end."""

    def __init__(self, config: Config, progress: Progress) -> None:
        super().__init__()
        self._config, self._progress = config, progress
        # A single run's own server keeps no task runs, so nobody would see what they are for.
        is_seen = get_current_settings().server.services.task_run_recorder.enabled
        self.most_cells = _MOST_CELLS if is_seen and config.batch_size == "auto" else 0

    @cached_property
    def _workers(self) -> Workers:
        return self.enter_context(start_workers(self._config))

    def call(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        return call(as_task(work), *args, **kwargs)

    def call_with_retries(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        return call(retrying(as_task(work), self._config.retries), *args, **kwargs)

    def expect(self, series: int) -> None:
        if self._config.runner == "threads" and (processes := self._workers.processes):
            processes.start(series // _SERIES_A_PROCESS)

    def pack(self, items: Sequence[Item], seconds: Sequence[float]) -> list[Sequence[Item]]:
        return self._workers.pack(items, seconds) if items else []

    def map(
        self,
        work: Callable[..., R],
        calls: Sequence[Sequence[Any]],
        stage: str,
        names: Sequence[str] = (),
    ) -> list[R]:
        return self._workers.map(work, calls, partial(self.report, stage), names) if calls else []

    def report(self, stage: str, share_done: float = 0.0) -> None:
        self._progress.report(stage, share_done)
