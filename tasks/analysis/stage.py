"""The analysis of many series, in order. A run and `evi ci` both come through here.

A series under credibility has two results. Its own holds every candidate and second opinion, and
lasts while its claims do. The one that extends it holds only the headline and the prices, which
move whenever a series of its group does.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from tasks.analysis.credibility import with_priors
from tasks.analysis.fingerprints import fingerprints, own_fingerprints
from tasks.analysis.intervals import analyse_series
from tasks.analysis.other_models import with_other_models
from tasks.analysis.risk import with_prices
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

Tables = dict[str, pl.DataFrame]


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

    parts = []
    if those := [result.series for result in alone]:
        parts.append(with_prices(those, _own(those, analysis, executor), analysis, executor))
    if those := [result.series for result in grouped]:
        parts.append(_own(those, analysis, executor))
    if those := [result.series for result in extended]:
        parts.append(_with_credibility(those, [*series, *unasked], analysis, executor))
    return Analysed([*alone, *grouped, *extended], _joined(parts), shown)


def _intervals(series: Sequence[Series], analysis: Analysis, executor: Executor) -> Tables:
    found = analyse_series(series, analysis, executor)
    return {"results": found.series, "intervals": found.intervals}


def _own(series: Sequence[Series], analysis: Analysis, executor: Executor) -> Tables:
    return with_other_models(series, _intervals(series, analysis, executor), analysis, executor)


def _with_credibility(
    series: Sequence[Series], members: Sequence[Series], analysis: Analysis, executor: Executor
) -> Tables:
    series, groups = with_priors(series, members, analysis, executor)
    tables = _intervals(series, analysis.headline_only(), executor) | {"credibility": groups}
    return with_prices(series, tables, analysis, executor)


def _joined(parts: Sequence[Tables]) -> Tables:
    frames: dict[str, list[pl.DataFrame]] = {}
    first = 0
    for tables in parts:
        for name, rows in tables.items():
            frames.setdefault(name, []).append(rows.with_columns(pl.col("series_no") + first))
        first += len(tables["results"])
    return {name: pl.concat(rows, how="diagonal_relaxed") for name, rows in frames.items()}
