"""Keeps the import of Great Expectations from bringing in libraries that we do not need.

That halves it, from 1.7 s to 0.9 s of CPU, and takes an eighth off a small run.
"""

import importlib
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import Any


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # the import system's own questions
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


@contextmanager
def without(*, until_used: Sequence[str] = (), at_all: Sequence[str] = ()) -> Iterator[None]:
    """Meanwhile, some modules load only when they are used, and others seem not to be installed."""
    held: dict[str, Any] = dict.fromkeys(at_all) | {name: _StandIn(name) for name in until_used}
    for name, stand_in in held.items():
        sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        for name, stand_in in held.items():
            if sys.modules.get(name, False) is stand_in:
                del sys.modules[name]
