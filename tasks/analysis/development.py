"""What stands beside a developed series' results: the same as reported, and its years."""

from collections.abc import Sequence

import polars as pl

from evicore.fitting.fitted import Fits
from evicore.risk.request import Request
from tasks.analysis.frames import Tables, stacked
from tasks.analysis.price_rows import Asked, price_tables
from tasks.series.model import Series

_PRICES = ("estimate", "estimate_lower", "estimate_upper", "observed")


def beside_reported(tables: Tables, each: Sequence[tuple[Series, Asked]], reported: Fits) -> Tables:
    """`tables` has the developed series of `each`, and `reported` has their fits before that."""
    found = [one.developed for one, _ in each if one.developed]
    shown = pl.DataFrame({"series_no": [asked.of_time for _, asked in each]})
    ends = shown.with_columns(
        development=pl.Series([one.source for one in found]),
        undeveloped_gamma=reported.intervals.gamma,
        undeveloped_lower=reported.intervals.lower,
        undeveloped_upper=reported.intervals.upper,
    ).fill_nan(None)
    key = ["series_no", *Request._fields]
    prices = price_tables(reported, [asked for _, asked in each])["risk_measures"].select(
        *key, **{"undeveloped_" + name.replace("estimate_", ""): name for name in _PRICES}
    )
    return tables | {
        "results": tables["results"].join(ends, on="series_no", how="left"),
        "risk_measures": tables["risk_measures"].join(
            prices, on=key, how="left", nulls_equal=True, maintain_order="left"
        ),
        "developed_years": stacked(shown, [one.by_year for one in found]),
    }
