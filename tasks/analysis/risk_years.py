"""The rows of `yearly_experience`, and the flags that they raise."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from evicore.risk.years.stability import Dated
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
YEARS_SCHEMA: dict[str, Any] = {"series_no": pl.Int64, **_BY_YEAR, "flags": pl.List(pl.String)}


def yearly_experience(dated: Sequence[tuple[int, Series, int]]) -> pl.DataFrame:
    """One row per series and year, from each series' number, itself, and its k or else 0."""
    tables = tabulate([Dated(sample_of(one), k, one.history) for _, one, k in dated if one.history])
    each = pl.DataFrame(
        {
            "series_no": [no for no, _, _ in dated],
            "fitted": [k > 0 for _, _, k in dated],
            "flags": pl.Series([" ".join(table.flags) for table in tables]).str.extract_all(r"\S+"),
        }
    )
    places = np.repeat(np.arange(len(tables)), [len(table.year) for table in tables])
    columns = {name: np.concatenate([getattr(t, name) for t in tables]) for name in _BY_YEAR}
    return (
        each[places]
        .with_columns(**columns)
        .with_columns(pl.when("fitted").then(pl.col("exceedances", "expected_exceedances")))
        .select(list(YEARS_SCHEMA))
        .cast(pl.Schema(YEARS_SCHEMA))
    )
