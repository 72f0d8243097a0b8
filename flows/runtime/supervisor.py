"""Sees to it that a run's ending is announced once, however and whenever the run ends."""

import logging
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from flows.runtime.watchdog import Watchdog, start_watchdog
from tasks.notify import Job, job_of, notify
from tasks.run.ending.outcome import RunOutcome, without_claims

log = logging.getLogger("evicore")

_current: ContextVar["Supervisor | None"] = ContextVar("supervisor", default=None)


class Supervisor:
    """A command shares it with the flow that it calls, and so needs no word from Prefect."""

    def __init__(self, job: Job, watchdog: Watchdog) -> None:
        self.job, self.watchdog = job, watchdog
        self.outcome: RunOutcome | None = None
        self.failure: BaseException | None = None
        self.on_hand_back: Callable[[], object] = lambda: None
        watchdog.update(job=asdict(job))

    def name_store(self, folder: Path) -> None:
        self.job = replace(self.job, store=str(folder))
        self.watchdog.update(job=asdict(self.job))

    def announce(self, outcome: RunOutcome) -> list[str]:
        """Send the run's one message. Returns a sentence for each address that did not take it."""
        self.outcome = outcome
        self.watchdog.dismiss()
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
    with start_watchdog() as watchdog:
        supervisor = Supervisor(job_of(config_file, overrides), watchdog)
        token = _current.set(supervisor)
        try:
            yield supervisor
        except BaseException as error:
            # The run never began. Whoever sits at a terminal sees why.
            if supervisor.outcome is None and not sys.stderr.isatty():
                supervisor.announce(RunOutcome.of_failure(without_claims(error)))
            raise
        finally:
            _current.reset(token)
