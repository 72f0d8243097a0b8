"""Where batches run: threads, or a Dask cluster."""

import ipaddress
import logging
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from flows.server.launch import LOOPBACK
from tasks.config.load import Config
from tasks.errors import ConfigError, EviError

_SECONDS_FOR_A_WORKER = 60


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
