"""Each year's price beside its cost, and how the years compare in all."""

from typing import Any

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.fitting.fitted import Fit, fit_all
from evicore.risk.request import Request
from evicore.tail.sample import Floats
from tasks.analysis.credibility import with_priors
from tasks.analysis.described import describe, overlaid
from tasks.backtest.cuts import Cut
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.developing import developed

_AGGREGATE = "reinstatements", "aggregate_deductible", "aggregate_limit"
LAYER = ["dataset", "series", "attachment", "layer_limit", *_AGGREGATE]
_SCHEMA: dict[str, Any] = {
    **dict.fromkeys(LAYER, pl.Float64),
    **{"dataset": pl.String, "series": pl.String, "reinstatements": pl.Int64, "year": pl.Int64},
    **dict.fromkeys(("priced", "low", "high", "actual"), pl.Float64),
    "outside": pl.Boolean,
    **dict.fromkeys(("claims", "count_low", "count_high"), pl.Int64),
    **{"count_outside": pl.Boolean, "trend": pl.Float64, "flags": pl.List(pl.String)},
    **{"status": pl.String, "reason": pl.String},
}
# The band's ends come from a grid, and a year often costs just the layer's limit.
_GRID_ERROR = 0.005


def price_year(cut: Cut, analysis: Analysis) -> pl.DataFrame:
    """A row for each series and layer. One that cannot be priced has its `status` and `reason`."""
    asked = {no: one for no, one in enumerate(cut.series) if one.name in cut.amounts}
    if grouped := {no: one for no, one in asked.items() if one.group}:
        asked |= with_priors(grouped, cut.series, analysis, Executor())[0]
    rows, seed, options = [], analysis.intervals.seed, analysis.options(analysis.headline)
    for one in asked.values():  # one at a time, as completions take much memory
        fits = fit_all([describe(developed(one, seed), analysis)], options, [seed])
        for layer in overlaid(analysis.risk, one.risk).layers:
            request = layer.request()._replace(reinstatement_rate=None, reinstatement_rates=None)
            row = request._asdict() | {"dataset": one.dataset, "series": one.name, "year": cut.year}
            try:
                rows.append(row | _compared(fits[0], request, cut.amounts[one.name]))
            except AnalysisError as error:
                rows.append(row | {"status": error.status, "reason": str(error)})
    return pl.DataFrame(rows, _SCHEMA).unique(LAYER, maintain_order=True)


def _compared(fit: Fit, request: Request, amounts: Floats) -> dict[str, object]:
    price, terms, level = fit.price(request), request.terms, fit.interval.level
    low, high = (fit.price(request.at((1 + side * level) / 2)).estimate for side in (-1, 1))
    paid = np.clip(amounts - terms.attachment, 0, terms.width)
    actual, claims = float(terms.paid(paid.sum())), int(np.count_nonzero(paid))
    return {
        "priced": price.estimate,
        "low": low,
        "high": high,
        "actual": actual,
        "outside": not low * (1 - _GRID_ERROR) <= actual <= high * (1 + _GRID_ERROR),
        "claims": claims,
        "count_low": price.next_count_low,
        "count_high": price.next_count_high,
        "count_outside": not (price.next_count_low or 0) <= claims <= (price.next_count_high or 0),
        "trend": price.trend,
        "flags": list(price.flags),
        "status": "ok",
        "reason": "; ".join(price.notes),
    }


def summarised(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each series and layer, over the years that have a price."""
    return (
        rows.drop_nulls("priced")
        .group_by(LAYER, maintain_order=True)
        .agg(
            pl.len().alias("years"),
            pl.col("priced", "actual").sum(),
            (pl.col("actual").sum() / pl.col("priced").sum()).alias("actual_over_priced"),
            pl.col("outside", "count_outside").mean().name.prefix("share_"),
        )
    )


def in_all(rows: pl.DataFrame) -> str:
    """Layers may differ in size and currency, so each counts alike."""
    [ratio] = summarised(rows).select(pl.col("actual_over_priced").drop_nans().mean()).row(0)
    priced = rows.drop_nulls("priced")
    cost, count = priced.select("outside", "count_outside").mean().row(0)
    return (
        f"Actual over priced is {ratio:.2f} on average. Of {len(priced):,} priced years, the cost "
        f"left its band in {cost:.1%} and the count in {count:.1%}."
    )


def worth_showing(table: pl.DataFrame) -> list[str]:
    """The columns for a terminal."""
    dull = {"count_outside", "flags", "reason"}
    dull |= {name for name in _AGGREGATE if table[name].fill_null(0).eq(0).all()}
    dull |= {one.name for one in table if one.name in ("dataset", "status") and one.n_unique() == 1}
    return [name for name in table.columns if name not in dull]
