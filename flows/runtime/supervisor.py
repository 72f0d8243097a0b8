"""Sees to it that a run's ending is announced once, however and whenever the run ends."""

import json
import logging
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import asdict, replace
from pathlib import Path
from typing import IO, Any

from tasks.notify import Job, job_of, notify
from tasks.run.ending.outcome import RunOutcome, without_claims

log = logging.getLogger("evicore")

_current: ContextVar["Supervisor | None"] = ContextVar("supervisor", default=None)


class Supervisor:
    """A command shares it with the flow that it calls, and so needs no word from Prefect."""

    def __init__(self, job: Job, watchdog: IO[bytes]) -> None:
        self.job, self._watchdog = job, watchdog
        self.outcome: RunOutcome | None = None
        self.failure: BaseException | None = None
        self.on_hand_back: Callable[[], object] = lambda: None
        self.tell_watchdog(job=asdict(job))

    def tell_watchdog(self, **facts: object) -> None:
        with suppress(BrokenPipeError):  # dismissed, or killed: the run can do without it
            self._watchdog.write(f"{json.dumps(facts)}\n".encode())

    @contextmanager
    def timing(self, run_id: int, seconds: float | None) -> Iterator[None]:
        self.tell_watchdog(run_id=run_id, seconds=seconds)
        yield
        self.tell_watchdog(seconds=None)  # it has committed, and may take its time to publish

    def name_store(self, folder: Path) -> None:
        self.job = replace(self.job, store=str(folder))
        self.tell_watchdog(job=asdict(self.job))

    def announce(self, outcome: RunOutcome) -> list[str]:
        """Send the run's one message. Returns a sentence for each address that did not take it."""
        self.outcome = outcome
        self.tell_watchdog(dismissed=True)
        undelivered = notify(outcome, self.job)
        for line in undelivered:
            log.warning("Warning: %s", line)
        return undelivered

    def hand_back(self, failure: BaseException | None) -> None:
        """The flow's function is done. All that is left is for Prefect to record that."""
        self.failure = failure
        self.on_hand_back()


@contextmanager
def supervised(config_file: Path | None, overrides: Mapping[str, Any]) -> Iterator[Supervisor]:
    if outer := _current.get():
        yield outer
        return
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "flows.runtime.watchdog", str(os.getpid())],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        start_new_session=True,  # a signal to the run's whole group must spare it
    ) as watchdog:
        assert watchdog.stdin is not None
        supervisor = Supervisor(job_of(config_file, overrides), watchdog.stdin)
        token = _current.set(supervisor)
        try:
            yield supervisor
        except BaseException as error:
            # The run never began. Whoever sits at a terminal sees why.
            if supervisor.outcome is None and not sys.stderr.isatty():
                supervisor.announce(RunOutcome.of_failure(without_claims(error)))
            raise
        finally:
            supervisor.tell_watchdog(dismissed=True)
            _current.reset(token)
