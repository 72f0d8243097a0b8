"""Each year's price beside its cost, and how the years compare in all."""

import numpy as np
import polars as pl

from evicore.risk.request import Request
from tasks.analysis.stage import analyse
from tasks.backtest.cuts import Cut
from tasks.config.analysis import Analysis
from tasks.executor import Executor

_TERMS = [name for name in Request._fields[3:] if name != "reinstatement_rate"]
LAYER = ["dataset", "series", *_TERMS]


def price_year(cut: Cut, analysis: Analysis) -> pl.DataFrame:
    """A row for each series and layer. One that cannot be priced has its `status` and `reason`."""
    found = analyse(cut.series, analysis.headline_only(), Executor())
    numbers = {result.fingerprint: no for no, result in enumerate(found.results)}
    names = [
        (numbers[mark], one.dataset, one.name)
        for mark, one in zip(found.shown, cut.series, strict=True)
        if one.name in cut.amounts
    ]
    prices = pl.DataFrame(names, ["series_no", "dataset", "series"], orient="row").join(
        found.tables["risk_measures"], on="series_no", maintain_order="left_right"
    )
    ends = pl.col("estimate").sort_by("probability")
    bands = (
        prices.filter(measure="annual_loss_quantile")
        .group_by(LAYER)
        .agg(low=ends.first(), high=ends.last())
    )
    rows = prices.filter(measure="annual_loss").join(
        bands, on=LAYER, how="left", nulls_equal=True, maintain_order="left"
    )
    actual, claims = [], []
    for row in rows.iter_rows(named=True):
        terms = Request("annual_loss", **{name: row[name] for name in _TERMS}).terms
        paid = np.clip(cut.amounts[row["series"]] - terms.attachment, 0, terms.width)
        actual.append(float(terms.paid(paid.sum())))
        claims.append(int(np.count_nonzero(paid)))
    rows = rows.with_columns(
        actual=pl.Series(actual, dtype=pl.Float64), claims=pl.Series(claims, dtype=pl.Int64)
    )
    return rows.select(
        *LAYER,
        year=cut.year,
        priced="estimate",
        low="low",
        high="high",
        actual="actual",
        # The band's ends come from a grid, and a year often costs just the layer's limit.
        outside=~pl.col("actual").is_between(0.995 * pl.col("low"), 1.005 * pl.col("high")),
        claims="claims",
        count_low="next_count_low",
        count_high="next_count_high",
        count_outside=~pl.col("claims").is_between("next_count_low", "next_count_high"),
        **{name: name for name in ("trend", "flags", "status", "reason")},
    )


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
    dull |= {name for name in _TERMS[2:] if table[name].fill_null(0).eq(0).all()}
    dull |= {one.name for one in table if one.name in ("dataset", "status") and one.n_unique() == 1}
    return [name for name in table.columns if name not in dull]
