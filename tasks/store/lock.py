"""The lock that whoever opens the warehouse holds. The system frees it when its holder dies."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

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
        raise StoreBusyError(
            f"Another run is using the store {store.folder}. Nothing was changed. Try again when "
            "it has finished, or raise `lock_wait_seconds`."
        ) from None
    except OSError as error:
        raise StoreError.from_disk(error) from None
    try:
        yield
    finally:
        lock.release()
