"""Running a flow from the terminal: its Prefect server, and a progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flows.server.launch import Server, prefect_server, quieten_prefect


@contextmanager
def session() -> Iterator[Server]:
    """Import the flow inside this, while the server starts; then `wait_until_ready` and call it."""
    quieten_prefect()
    with prefect_server() as server, _progress_bar() as show:
        show("Starting", 0)
        from prefect.events.worker import EventsWorker
        from prefect.exceptions import TerminationSignal
        from prefect.logging.handlers import APILogWorker

        from flows.runtime.progress import watcher

        watcher.set(show)
        try:
            yield server
        except TerminationSignal:
            raise KeyboardInterrupt from None
        finally:
            # What is still queued must reach the server before it stops.
            APILogWorker.drain_all(timeout=10)
            EventsWorker.drain_all(timeout=10)


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, float], None]]:
    if not sys.stderr.isatty():
        yield lambda _stage, _done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), "{task.description:<24}", BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        line = bar.add_task("", total=1)
        yield lambda stage, done: bar.update(line, description=stage, completed=done)
