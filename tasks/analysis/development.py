"""What stands beside a developed series' results: the same as reported, and its years."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from evicore.development.developed import DevelopedYears
from evicore.risk.request import Request
from tasks.series.model import Series

_ENDS = {"gamma": "gamma", "gamma_lower": "lower", "gamma_upper": "upper"}
_PRICES = ("estimate", "estimate_lower", "estimate_upper", "observed")


def beside_reported(
    series: Sequence[Series],
    tables: Mapping[str, pl.DataFrame],
    reported: Mapping[str, pl.DataFrame],
) -> dict[str, pl.DataFrame]:
    """`tables` are those of the developed `series`, and `reported` of the same series before."""
    found = [one.developed for one in series if one.developed]
    headlines = reported["intervals"].filter("headline")
    ends = headlines.select("series_no", **{f"undeveloped_{to}": of for of, to in _ENDS.items()})
    results = tables["results"].with_columns(development=pl.Series([one.source for one in found]))

    key = ["series_no", *Request._fields]
    prices = reported["risk_measures"].select(
        *key, **{"undeveloped_" + name.replace("estimate_", ""): name for name in _PRICES}
    )
    columns = map(np.concatenate, zip(*(one.by_year for one in found), strict=True))
    years = pl.DataFrame(dict(zip(DevelopedYears._fields, columns, strict=True))).fill_nan(None)
    numbers = np.repeat(np.arange(len(found)), [len(one.by_year.year) for one in found])
    return {
        **tables,
        "results": results.join(ends, on="series_no", how="left", maintain_order="left"),
        "risk_measures": tables["risk_measures"].join(
            prices, on=key, how="left", nulls_equal=True, maintain_order="left"
        ),
        "developed_years": years.with_columns(series_no=numbers),
    }
