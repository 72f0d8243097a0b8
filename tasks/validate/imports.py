"""Keeps the import of Great Expectations from bringing in libraries that we do not need.

That halves it, from 1.7 s to 0.9 s of CPU, and takes an eighth off a small run.
"""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

_SELDOM_USED = ("scipy.stats", "altair")  # only by its tests of distributions
_UNUSED = ("sqlalchemy", "boto3", "botocore")  # it does without these


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # the import system's own questions
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


@contextmanager
def short_import() -> Iterator[None]:
    """Meanwhile, some modules load only when they are used, and others seem not to be installed."""
    held: dict[str, Any] = dict.fromkeys(_UNUSED) | {name: _StandIn(name) for name in _SELDOM_USED}
    for name, stand_in in held.items():
        sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        for name, stand_in in held.items():
            if sys.modules.get(name, False) is stand_in:
                del sys.modules[name]
