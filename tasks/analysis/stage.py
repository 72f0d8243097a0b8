"""The analysis of many series, in order. A run and `evi ci` both come through here."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from tasks.analysis.intervals import analyse_series
from tasks.analysis.other_models import with_other_models
from tasks.analysis.risk import with_prices
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series


@dataclass(frozen=True)
class Analysed:
    """Rows for the store's tables, by name. In each, `series_no` is a place in `series`."""

    series: Sequence[Series] = field(repr=False)
    tables: dict[str, pl.DataFrame] = field(repr=False)


def analyse(series: Sequence[Series], analysis: Analysis, executor: Executor) -> Analysed:
    if not series:
        return Analysed(series, {})
    found = analyse_series(series, analysis, executor)
    tables = {"results": found.series, "intervals": found.intervals}
    tables = with_other_models(series, tables, analysis, executor)
    return Analysed(series, with_prices(series, tables, analysis, executor))
