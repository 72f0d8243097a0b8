"""Processes that compute batches for the threads, since only one thread runs Python at a time.

They are plain children on a pipe, which closes however the run ends. The pools of the standard
library and of loky would be less code, but after a SIGKILL of the run their workers live on, with
claims in their memory, and one lost worker breaks the whole pool.
"""

import functools
import gc
import importlib
import logging
import os
import pickle
import queue
import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

R = TypeVar("R")

# Each refill of a pipe waits for its turn at Python, behind the thread that computes.
_PIPE_BYTES = 2**20
_log = logging.getLogger("evicore")


class Processes(ExitStack):
    """At most `most` of them, started as work calls for them and ended with the `with` block."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most, self._started, self._is_closed = most, 0, False
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()

    def start(self, count: int) -> None:
        while self._started < min(self._most, count):
            self._start()

    def sharing(self, work: Callable[..., R]) -> Callable[..., R]:
        """`work`, done by an idle process if there is one, and otherwise by the calling thread."""
        if not self._started:
            return work

        @functools.wraps(work)
        def shared(*args: Any, **kwargs: Any) -> R:
            call = functools.partial(work, *args, **kwargs)
            # A call that failed there fails again here, with its own error and traceback.
            results: list[R] = self._elsewhere(call) or [call()]
            return results[0]

        return shared

    def _start(self) -> None:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            pipesize=_PIPE_BYTES,
            stderr=subprocess.DEVNULL,  # a traceback may quote a claim
            start_new_session=True,  # Ctrl-C is for the run, which then ends these
        )
        self.callback(self._end, process)
        self._idle.put(process)
        self._started += 1

    def _end(self, process: subprocess.Popen[bytes]) -> None:
        self._is_closed = True
        with suppress(OSError), process:
            process.kill()

    def _elsewhere(self, call: Callable[[], R]) -> list[R]:
        """The result, or nothing."""
        try:
            process = self._idle.get_nowait()
        except queue.Empty:
            return []
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps(call))
            process.stdin.flush()
            results: list[R] = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.PickleError):
            if self._is_closed:
                raise
            _log.warning("A worker process was lost. The run goes on without it.")
            return []
        self._idle.put(process)
        return results


def serve() -> None:
    """Answer calls until the pipe closes, as it does however the run ends."""
    calls, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    gc.set_threshold(250_000)  # as for the command: arrays make no cycles
    importlib.import_module("tasks.analysis.stage")  # now, while the run is busy with other things
    while True:
        call, results = pickle.load(calls), []
        with suppress(Exception):
            results.append(call())
        answers.write(pickle.dumps(results))
        answers.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        serve()
