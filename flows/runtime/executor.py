"""The executor of a flow: every call is a Prefect task, and batches go to the workers."""

import inspect
import ipaddress
import logging
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from importlib.util import find_spec
from typing import Any, Literal
from urllib.parse import urlsplit

from prefect.settings import get_current_settings
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from flows.runtime.processes import Processes
from flows.runtime.progress import Progress
from flows.server.launch import LOOPBACK
from tasks.config.load import Config
from tasks.errors import ConfigError, EviError, StepError
from tasks.executor import Executor, Item, P, R
from tasks.prefect_tasks import Sealed, as_task, call, named, retrying

_MOST_CELLS = 200
# Enough to repay its start.
_SERIES_A_PROCESS, _BATCHES_A_PROCESS = 2000, 4
_SHORTEST_SECONDS = 0.5  # below this the task's own cost shows
_LONGEST_SECONDS = 5.0  # above this a retry is dear and progress is coarse
_BATCHES_A_WORKER = 2  # of the work that is left
_SECONDS_FOR_A_WORKER = 60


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


def pack(
    items: Sequence[Item], seconds: Sequence[float], workers: int, size: int | Literal["auto"]
) -> list[Sequence[Item]]:
    """Consecutive batches: of `size` items, or ever shorter, so that the workers end together."""
    if size != "auto":
        return [items[start : start + size] for start in range(0, len(items), size)]
    batches, start, filled, left = [], 0, 0.0, sum(seconds)
    for end, cost in enumerate(seconds, 1):
        filled += cost
        fair_share = left / (workers * _BATCHES_A_WORKER)
        if filled >= min(max(fair_share, _SHORTEST_SECONDS), _LONGEST_SECONDS) or end == len(items):
            batches.append(items[start:end])
            start, filled, left = end, 0.0, left - filled
    return batches


@contextmanager
def start_workers(config: Config, count: int) -> Iterator[tuple[TaskRunner[Any], int]]:
    """The runner, and how many tasks it takes at once."""
    if config.runner == "threads":
        with ExitStack() as stack:
            threads = stack.enter_context(ThreadPoolTaskRunner[Any](max_workers=count))
            try:
                yield threads, count
            except BaseException:  # a thread cannot be stopped, and may be the one that hangs
                threading.Thread(target=stack.pop_all().close, daemon=True).start()
                raise
        return
    with _dask_runner(config, count) as runner:
        try:
            runner.client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except OSError as error:
            raise EviError(
                f"No Dask worker answered at {config.dask.address or 'the local cluster'}: "
                f"{error}. Check `dask.address`, and that the scheduler and its workers are up."
            ) from None
        ready = sum(runner.client.nthreads().values())
        yield runner, ready if config.dask.address else count


def is_loopback(address: str) -> bool:
    """For a host:port or a URL. A name other than localhost is never looked up."""
    host = urlsplit(address if "//" in address else f"//{address}").hostname or ""
    with suppress(ValueError):
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    return False


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _dask_runner(config: Config, count: int) -> Any:
    if find_spec("prefect_dask") is None:
        raise ConfigError("`runner: dask` needs the dask extra: install evicore[dask].")
    import dask.config
    from prefect.settings import get_current_settings
    from prefect_dask.task_runners import DaskTaskRunner

    logging.getLogger("distributed").setLevel(logging.ERROR)
    address, api = config.dask.address, get_current_settings().api.url
    if not api or (address and not is_loopback(address) and is_loopback(api)):
        raise ConfigError(
            "Dask workers report to Prefect, and these could not reach it. Set PREFECT_API_URL to "
            "a Prefect server that every worker can reach."
        )
    if address:
        return DaskTaskRunner(address=address)
    # The HTTP pages would need no certificate, and the variables would be set in this process too.
    pages = {f"distributed.{part}.http.routes": () for part in ("scheduler", "worker")}
    dask.config.set(pages | {"distributed.nanny.pre-spawn-environ": {"PYTHONHASHSEED": "random"}})
    # Real processes on an explicit host: with anything else Dask probes a public address.
    return DaskTaskRunner(
        cluster_kwargs={
            "n_workers": count,
            "threads_per_worker": 1,
            "processes": True,
            "host": LOOPBACK,
            "security": True,  # a certificate of its own, or any account could run code on it
            "dashboard_address": f"{LOOPBACK}:0",
            "scheduler_kwargs": {"dashboard": False},
            "silence_logs": logging.CRITICAL,
        }
    )
