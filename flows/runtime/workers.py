"""Where batches run: threads, which share long stages with processes, or a Dask cluster."""

import inspect
import ipaddress
import logging
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any, Literal, TypeVar
from urllib.parse import urlsplit

from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from flows.runtime.batches import pack
from flows.runtime.processes import Processes
from flows.server.launch import LOOPBACK
from tasks.config.load import Config
from tasks.errors import ConfigError, EviError, StepError
from tasks.prefect_tasks import Sealed, as_task, named, retrying

Item = TypeVar("Item")
R = TypeVar("R")

_SECONDS_FOR_A_WORKER = 60
_BATCHES_A_PROCESS = 4  # fewer do not repay its start


@dataclass(frozen=True)
class Workers:
    runner: TaskRunner[Any]
    count: int
    batch_size: int | Literal["auto"] = "auto"
    retries: int = 0
    processes: Processes | None = None

    def pack(self, items: Sequence[Item], seconds: Sequence[float]) -> list[Sequence[Item]]:
        batches = pack(items, seconds, self.count, self.batch_size)
        if self.processes:
            self.processes.start(len(batches) // _BATCHES_A_PROCESS)
        return batches

    def map(
        self,
        work: Callable[..., R],
        calls: Sequence[Sequence[object]],
        on_progress: Callable[[float], None],
        names: Sequence[str] = (),
    ) -> list[R]:
        """One task for each tuple of arguments; the results in the same order."""
        if self.processes:
            work = self.processes.sharing(work)
        task = retrying(as_task(work), self.retries)
        parameters = list(inspect.signature(task.fn).parameters)
        # Submitting a few ahead keeps the workers busy, and lets a failure stop the rest.
        ahead = 4 * self.count
        futures, results = [], []
        for place in range(len(calls) + ahead):
            if place < len(calls):
                arguments = dict(zip(parameters, map(Sealed, calls[place]), strict=True))
                one = named(task, names[place]) if names else task
                futures.append(self.runner.submit(one, arguments))
            if place >= ahead:
                results.append(_result_of(futures.pop(0), task.name))
                on_progress(len(results) / len(calls))
        return results


@contextmanager
def start_workers(config: Config) -> Iterator[Workers]:
    count = config.workers or usable_cores()
    if config.runner == "threads":
        with Processes(count - 1) as processes, ExitStack() as stack:
            threads = stack.enter_context(ThreadPoolTaskRunner[Any](max_workers=count))
            try:
                yield Workers(threads, count, config.batch_size, config.retries, processes)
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
        count = max(count if not config.dask.address else 1, sum(runner.client.nthreads().values()))
        yield Workers(runner, count, config.batch_size, config.retries)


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
