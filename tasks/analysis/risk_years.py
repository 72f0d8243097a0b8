"""The rows of `yearly_experience`, and the flags that they raise."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from evicore.risk.years.history import History
from evicore.risk.years.stability import Dated, findings
from evicore.risk.years.table import tabulate
from tasks.analysis.candidates import sample_of
from tasks.series.model import Series

_BY_YEAR: dict[str, Any] = {
    "year": pl.Int64,
    "share_of_year": pl.Float64,
    "exposure": pl.Float64,
    "claims": pl.Int64,
    "expected_claims": pl.Float64,
    "exceedances": pl.Int64,
    "expected_exceedances": pl.Float64,
}
# `raised` are the flags of the exceedances alone. They go to the interval, and are not stored here.
_FLAGS = dict.fromkeys(("flags", "raised"), pl.List(pl.String))
YEARS_SCHEMA: dict[str, Any] = {"series_no": pl.Int64, **_BY_YEAR, **_FLAGS}


def yearly_experience(dated: Sequence[tuple[int, Series, int, History]]) -> pl.DataFrame:
    """One row per series and year, from each series' number, itself, its k or 0, and its years."""
    batch = [Dated(sample_of(one), k, history) for _, one, k, history in dated]
    found = findings(batch)
    tables = tabulate(batch, found)
    each = pl.DataFrame(
        {
            "series_no": [no for no, *_ in dated],
            "fitted": [one.k > 0 for one in batch],
            "flags": [" ".join(its.flags_of_all) for its in found],
            "raised": [" ".join(its.flags) for its in found],
        }
    ).with_columns(pl.col(*_FLAGS).str.extract_all(r"\S+"))
    places = np.repeat(np.arange(len(tables)), [len(table.year) for table in tables])
    columns = {name: np.concatenate([getattr(t, name) for t in tables]) for name in _BY_YEAR}
    return (
        each[places]
        .with_columns(**columns)
        .with_columns(pl.when("fitted").then(pl.col("exceedances", "expected_exceedances")))
        .select(list(YEARS_SCHEMA))
        .cast(pl.Schema(YEARS_SCHEMA))
    )
