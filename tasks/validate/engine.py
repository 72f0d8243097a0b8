"""Runs one expectation in Great Expectations, which takes pandas frames only.

No other module imports the library.
"""

import importlib
import logging
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any

import polars as pl

from tasks.config.explain import nearest

# Great Expectations keeps its context in a global.
_ONE_AT_A_TIME = threading.Lock()
_COUNTS_ONLY = {"result_format": "BASIC", "partial_unexpected_count": 0}


@dataclass(frozen=True, slots=True)
class Verdict:
    success: bool
    # Rows tested and rows at fault, for an expectation that is about single rows.
    tested: int = 0
    unexpected: int | None = None
    # Why there is no verdict. It never quotes the library's message, which may quote a cell.
    error: str | None = None


def preload() -> None:
    """Pay for the import while something else is being waited for.

    For our own command only: the library then cannot reach a database in this process.
    """
    with _ONE_AT_A_TIME, _without(at_all=["sqlalchemy", "boto3", "botocore"]):
        _batch_definition()


def evaluate(name: str, arguments: dict[str, Any], rows: pl.DataFrame) -> Verdict:
    frame = rows.to_pandas()
    if "_type" in name:  # the library does not know pandas 3's type of text
        frame = frame.astype(dict.fromkeys(rows.select(pl.col(pl.String)).columns, object))
    with _ONE_AT_A_TIME, _quiet():
        batch = _batch_definition().get_batch({"dataframe": frame})
        from great_expectations.expectations import registry

        if name not in (known := registry.list_registered_expectation_implementations()):
            cause = f"there is no such expectation. {nearest(name, known)}"
            return Verdict(False, error=cause.rstrip("."))
        try:
            expectation = registry.get_expectation_impl(name)(**arguments)
        except Exception as error:
            # These messages are about the config; no data has been seen yet.
            return Verdict(False, error=f"its arguments are wrong: {' '.join(str(error).split())}")
        try:
            answer = batch.validate(expectation, result_format=_COUNTS_ONLY)
        except Exception as error:
            return Verdict(False, error=f"it raised {type(error).__name__}")
    raised = answer.exception_info or {}
    # One entry for the expectation, or one for each of its metrics.
    reports = [raised] if "raised_exception" in raised else raised.values()
    if answer.success is None or any(report["raised_exception"] for report in reports):
        cause = "it raised an error, as when its arguments are of another type than the column"
        return Verdict(False, error=cause)
    tested, unexpected = map(answer.result.get, ("element_count", "unexpected_count"))
    return Verdict(bool(answer.success), tested or 0, unexpected)


@cache
def _batch_definition() -> Any:
    with _without(until_used=["scipy.stats", "altair"]):  # for its tests of distributions
        import great_expectations as gx
    from great_expectations.data_context.types import base
    from great_expectations.execution_engine import pandas_execution_engine

    # Batches below this size are fingerprinted, which takes longer than checking them.
    pandas_execution_engine.HASH_THRESHOLD = 0
    settings = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(project_config=settings, mode="ephemeral")
    asset = context.data_sources.add_pandas("evicore").add_dataframe_asset("claims")
    return asset.add_batch_definition_whole_dataframe("claims")


@contextmanager
def _quiet() -> Iterator[None]:
    """The library's log lines and warnings may quote cells."""
    logger = logging.getLogger("great_expectations")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # the import system's own questions
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


@contextmanager
def _without(*, until_used: Sequence[str] = (), at_all: Sequence[str] = ()) -> Iterator[None]:
    """Meanwhile, some modules load only when they are used, and others seem not to be installed.

    That halves the library's import, from 1.7 s to 0.9 s of CPU: an eighth of a small run.
    """
    held: dict[str, Any] = dict.fromkeys(at_all) | {name: _StandIn(name) for name in until_used}
    for name, stand_in in held.items():
        sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        for name, stand_in in held.items():
            if sys.modules.get(name, False) is stand_in:
                del sys.modules[name]
