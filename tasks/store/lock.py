"""The lock that whoever opens the warehouse holds. The system frees it when its holder dies."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from tasks.errors import StoreError
from tasks.store.layout import Store

log = logging.getLogger("evicore")

DEFAULT_WAIT = 600.0


class StoreBusyError(StoreError):
    """Another process is using the warehouse."""


@contextmanager
def locked(store: Store, wait: float) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(store.lock)
    try:
        try:
            lock.acquire(timeout=0)
        except Timeout:
            if wait:
                log.warning("Another run is using %s. Waiting up to %g s.", store.folder, wait)
            lock.acquire(timeout=wait)
    except Timeout:
        raise _busy(store) from None
    except OSError as error:
        raise StoreError.from_disk(error) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def locked_for_reading(store: Store, wait: float) -> Iterator[None]:
    """`locked`, also for a reader who may not write to the store."""
    with ExitStack() as stack:
        if all(os.access(path, os.W_OK) for path in (store.folder, store.lock)):
            stack.enter_context(locked(store, wait))
        else:
            deadline = time.monotonic() + wait
            while not stack.enter_context(_shared_lock(store)):
                stack.close()
                if time.monotonic() > deadline:
                    raise _busy(store)
                time.sleep(0.2)
        yield


def is_locked(store: Store) -> bool:
    with _shared_lock(store) as taken:
        return not taken


@contextmanager
def _shared_lock(store: Store) -> Iterator[bool]:
    """Says False if a writer holds the lock. It needs no right to write, as FileLock would."""
    import fcntl

    with ExitStack() as stack:
        taken = True
        with suppress(FileNotFoundError, PermissionError):
            try:
                file = stack.enter_context(store.lock.open("rb"))
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                taken = False
        yield taken


def _busy(store: Store) -> StoreBusyError:
    return StoreBusyError(
        f"Another run is using the store {store.folder}. Nothing was changed. Try again when "
        "it has finished, or raise `lock_wait_seconds`."
    )
