"""Running a flow from the terminal: its Prefect server, and a progress bar."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flows.prefect_internals import send_queued
from flows.server.launch import Server, prefect_server, quieten_prefect
from tasks.errors import EviError
from tasks.stopping import handling

_SECONDS_TO_SEND = 10


@contextmanager
def session() -> Iterator[Server]:
    """Import the flow inside this, while the server starts; then `wait_until_ready` and call it."""
    quieten_prefect()
    # Prefect's own five would spend a minute on each request to a server that is gone.
    os.environ.setdefault("PREFECT_CLIENT_MAX_RETRIES", "1")
    with (
        handling(signal.SIGTERM, signal.default_int_handler),
        prefect_server() as server,
        _progress_bar() as show,
    ):
        show("Starting", 0)
        import httpx
        from prefect.exceptions import TerminationSignal

        from flows.runtime.progress import watcher

        watcher.set(show)
        try:
            yield server
        except TerminationSignal:
            raise KeyboardInterrupt from None
        except httpx.HTTPError as error:
            raise EviError(
                f"Lost the Prefect server at {server.api_url} ({type(error).__name__}). No result "
                "was changed. Run again."
            ) from None
        finally:
            if server.answers():  # what is still queued must reach it before it stops
                send_queued(_SECONDS_TO_SEND)


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, float], None]]:
    if not sys.stderr.isatty():
        yield lambda _stage, _done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), "{task.description:<34}", BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        line = bar.add_task("", total=1)
        yield lambda stage, done: bar.update(line, description=stage, completed=done)
