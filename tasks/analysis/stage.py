"""The analysis of many series, in order. A run and `evi ci` both come through here.

A series under credibility has two results. Its own holds every candidate and second opinion, and
lasts while its claims do. The one that extends it holds only the headline and the prices, which
move whenever a series of its group does.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import polars as pl

from evicore.memory import batch_work
from tasks.analysis.credibility import with_priors
from tasks.analysis.development import beside_reported
from tasks.analysis.fingerprints import fingerprints, own_fingerprints
from tasks.analysis.intervals import analyse_series, series_seconds
from tasks.analysis.other_models import with_other_models
from tasks.analysis.risk import with_prices
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.developing import developed, seconds_to_develop
from tasks.series.model import Series

Tables = dict[str, pl.DataFrame]

_MANY_SERIES = 200
# These bound the memory of a batch.
_SERIES_AT_ONCE, _DEVELOPED_AT_ONCE = 500, 8


class _Work(NamedTuple):
    """What to compute beside the intervals."""

    analysis: Analysis
    other_models: bool
    prices: bool


class Result(NamedTuple):
    series: Series
    fingerprint: str
    # The fingerprint of the series' own result, if this one extends it.
    extends: str | None = None


@dataclass(frozen=True)
class Analysed:
    """Rows for the store's tables, by name. In each, `series_no` is a place in `results`."""

    results: Sequence[Result] = field(repr=False)
    tables: Tables = field(repr=False)
    # For each series that was asked for, the fingerprint of the result to show: new or stored.
    shown: Sequence[str] = field(repr=False)


def analyse(
    series: Sequence[Series],
    analysis: Analysis,
    executor: Executor,
    *,
    stored: Container[str] = (),
    unasked: Sequence[Series] = (),
) -> Analysed:
    """Computes the results that are not `stored`. `unasked` series only lend to their groups."""
    own = own_fingerprints(series, analysis)
    shown = fingerprints(series, own)
    new = [Result(*pair) for pair in zip(series, own, strict=True) if pair[1] not in stored]
    alone, grouped = ([r for r in new if bool(r.series.group) is kind] for kind in (False, True))
    extended = [Result(*row) for row in zip(series, shown, own, strict=True) if row[0].group]
    extended = [result for result in extended if result.fingerprint not in stored]

    parts = [
        *_in_batches([r.series for r in alone], _Work(analysis, True, True), executor),
        *_in_batches([r.series for r in grouped], _Work(analysis, True, False), executor),
    ]
    if extended:
        members = [*series, *unasked]
        informed, groups = with_priors([r.series for r in extended], members, analysis, executor)
        work = _Work(analysis.headline_only(), False, True)
        parts.append(_joined(_in_batches(informed, work, executor)) | {"credibility": groups})
    return Analysed([*alone, *grouped, *extended], _joined(parts), shown)


def _in_batches(series: Sequence[Series], work: _Work, executor: Executor) -> list[Tables]:
    """A few series are fanned out threshold by threshold, and many as whole series.

    So are series to be developed: their completions are too large to leave the worker.
    """
    if len(series) < _MANY_SERIES and not any(one.development for one in series):
        return [_tables(series, work, executor)] if series else []
    usual = series_seconds(work.analysis)
    batches = executor.pack(series, [usual(one) + seconds_to_develop(one) for one in series])
    return executor.map(analyse_batch, [(batch, work) for batch in batches], "Analysing series")


def analyse_batch(series: Sequence[Series], work: _Work) -> Tables:
    parts = []
    for developing, alike in groupby(series, lambda one: bool(one.development)):
        some, step = list(alike), _DEVELOPED_AT_ONCE if developing else _SERIES_AT_ONCE
        for start in range(0, len(some), step):
            of = _developed_tables if developing else _tables
            with batch_work():
                parts.append(of(some[start : start + step], work, Executor()))
    return _joined(parts)


def _tables(series: Sequence[Series], work: _Work, executor: Executor) -> Tables:
    found = analyse_series(series, work.analysis, executor)
    tables = {"results": found.series, "intervals": found.intervals}
    if work.other_models:
        tables = with_other_models(series, tables, work.analysis, executor)
    return with_prices(series, tables, work.analysis, executor) if work.prices else tables


def _developed_tables(series: Sequence[Series], work: _Work, executor: Executor) -> Tables:
    final = [developed(one, work.analysis.intervals.seed) for one in series]
    tables = _tables(final, work, executor)
    if not work.prices:
        return tables
    reported = _tables(series, _Work(work.analysis.headline_only(), False, True), executor)
    return beside_reported(final, tables, reported)


def _joined(parts: Sequence[Tables]) -> Tables:
    frames: dict[str, list[pl.DataFrame]] = {}
    first = 0
    for tables in parts:
        for name, rows in tables.items():
            frames.setdefault(name, []).append(rows.with_columns(pl.col("series_no") + first))
        first += len(tables["results"])
    return {name: pl.concat(rows, how="diagonal_relaxed") for name, rows in frames.items()}
