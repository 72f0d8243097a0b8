"""Keeps the allocator and the garbage collector from slowing a batch by a sixth each."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np


@contextmanager
def batch_work() -> Iterator[None]:
    """For a short stretch that makes many arrays and small objects, and no cycles."""
    _keep_freed_pages()
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@cache
def _keep_freed_pages() -> None:
    """glibc gives freed arrays back to the system, but only if larger than any freed before."""
    np.empty(30_000_000, np.uint8)
