"""Stopping a run, on a signal or at its time limit.

A signal raises an exception wherever the main thread happens to be, and a library there may
swallow it or raise another in its place. So the request is remembered, and raised again between
tasks.
"""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from types import FrameType
from typing import Any, ClassVar


class TimeLimitReached(BaseException):
    """Not an Exception, so that it passes the handlers on its way out, as Ctrl-C does."""


class _Stop:
    request: ClassVar[BaseException | None] = None
    too_late: ClassVar[bool] = False


def time_is_up(_number: int, _frame: FrameType | None) -> None:
    raise TimeLimitReached


@contextmanager
def stoppable() -> Iterator[None]:
    """Remember SIGINT and SIGTERM."""
    with ExitStack() as stack:
        if _gets_signals():
            _Stop.request, _Stop.too_late = None, False
            stack.callback(setattr, _Stop, "request", None)
            for number in (signal.SIGINT, signal.SIGTERM):
                if (handler := signal.getsignal(number)) != signal.SIG_IGN:
                    stack.enter_context(handling(number, _remembering(handler)))
        yield


def time_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Within `stoppable`, raise TimeLimitReached after `seconds`."""
    return alarm(seconds, _remembering(time_is_up))


@contextmanager
def alarm(seconds: float | None, handler: Any) -> Iterator[None]:
    with ExitStack() as stack:
        if seconds and _gets_signals():
            stack.enter_context(handling(signal.SIGALRM, handler))
            stack.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            signal.setitimer(signal.ITIMER_REAL, seconds)
        yield


@contextmanager
def handling(number: int, handler: Any) -> Iterator[None]:
    with ExitStack() as stack:
        if _gets_signals():
            stack.callback(signal.signal, number, signal.signal(number, handler))
        yield


def stop_request() -> BaseException | None:
    return _Stop.request


def raise_if_stopped() -> None:
    if _Stop.request:
        raise _Stop.request


def finish_undisturbed() -> None:
    """What is left is to record how the run ended. Only a second Ctrl-C interrupts that."""
    _Stop.too_late = True


def exit_within(seconds: float, code: int) -> None:
    """End this process even if a thread hangs, or Prefect still waits for its server."""
    timer = threading.Timer(seconds, os._exit, [code])
    timer.daemon = True
    timer.start()


def _remembering(handler: Any) -> Any:
    def remember(number: int, frame: FrameType | None) -> None:
        insists = number == signal.SIGINT and _Stop.request is not None
        if _Stop.too_late and not insists:
            _Stop.request = _Stop.request or KeyboardInterrupt()
            return
        try:
            (handler if callable(handler) else signal.default_int_handler)(number, frame)
        except BaseException as request:
            _Stop.request = _Stop.request or request
            raise

    return remember


def _gets_signals() -> bool:
    return threading.current_thread() is threading.main_thread()
