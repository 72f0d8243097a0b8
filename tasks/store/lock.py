"""The lock that whoever opens the warehouse holds. The system frees it when its holder dies.

It is a plain `flock`, since a reader must be able to share it with no right to write.
"""

import fcntl
import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from tasks.errors import StoreError
from tasks.store.layout import Store

log = logging.getLogger("evicore")

DEFAULT_WAIT = 600.0


class StoreBusyError(StoreError):
    """Another process is using the warehouse."""


@contextmanager
def locked(store: Store, wait: float, *, shared: bool = False) -> Iterator[None]:
    if shared and not os.access(store.lock, os.R_OK):  # as in a copy of the warehouse alone
        yield
        return
    with store.lock.open("rb" if shared else "ab") as file:
        if wait and not take(file, shared=shared):
            log.warning("Another run is using %s. Waiting up to %g s.", store.folder, wait)
        if not take(file, wait, shared=shared):
            raise StoreBusyError(
                f"Another run is using the store {store.folder}. Nothing was changed. Try again "
                "when it has finished, or raise `lock_wait_seconds`."
            )
        yield


def take(file: IO[bytes], wait: float = 0, *, shared: bool = False) -> bool:
    """Whether the file's lock was had in time. It is held until the file is closed."""
    deadline = time.monotonic() + wait
    while True:
        with suppress(BlockingIOError):
            fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
            return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.05)


def is_locked(lock: Path) -> bool:
    """Whether a writer holds it."""
    with suppress(FileNotFoundError, PermissionError), lock.open("rb") as file:
        return not take(file, shared=True)
    return False
