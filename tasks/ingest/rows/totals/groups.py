"""Rows that repeat the sum of their series or of the table, wherever a sort has left them."""

import numpy as np
import polars as pl

from tasks.ingest.formats.table import among

# Subtotals on up to two levels and a grand total each repeat the claims' sum once.
LEVELS = (1, 2, 3)
# A row that looks like any other is taken for a total only among this many different amounts.
_DISTINCT_FOR_PROOF = 10
_LONGEST_SUMMARY = 200
# How often a running sum may land on a given figure by chance.
_CHANCE = 1e-5


def group_totals(rows: pl.DataFrame) -> pl.Series:
    """Their lines. `rows` has `line`, `series`, `amount` and `gaps`."""
    found = rows["line"].clear()
    for search in (_series_sums, _hollow_sums, _grand_sum, _summary):
        lines = search(rows)
        if len(lines):
            found = pl.concat([found, lines])
            rows = rows.filter(~among(lines))
    return found


def _hollow_sums(rows: pl.DataFrame) -> pl.Series:
    """The rows that lack the most cells, if together they repeat the sum of the others."""
    if rows["gaps"].max():
        levels = rows.group_by("gaps").agg(pl.col("amount").sum(), count=pl.col("amount").count())
        whole, count = float(levels["amount"].sum()), int(levels["count"].sum())
        for gaps in levels["gaps"].sort(descending=True)[:-1]:
            hollow = levels.filter(pl.col("gaps") >= gaps)
            is_few = 3 * hollow["count"].sum() <= count > 5
            if is_few and repeats(float(hollow["amount"].sum()), whole, count):
                return rows.filter(pl.col("gaps") >= gaps).drop_nulls("amount")["line"]
    return rows["line"].clear()


def _series_sums(rows: pl.DataFrame) -> pl.Series:
    matches, series = _sum_rows(rows, pl.col("series"))
    # Among thousands of series one can match by chance; a report gives every series a subtotal.
    if len(matches) >= max(3, series / 2):
        return matches["line"]
    return matches.filter(pl.col("proven") & ((pl.col("gaps") > 0) | (2 * len(matches) >= series)))[
        "line"
    ]


def _grand_sum(rows: pl.DataFrame) -> pl.Series:
    return _sum_rows(rows, pl.lit(0))[0].filter("proven")["line"]


def _summary(rows: pl.DataFrame) -> pl.Series:
    """The last or first rows, if to the cent they repeat the sum of all the others.

    They are totals by some column, which need not be the series'.
    """
    figures = rows.select("line", "amount").filter(pl.col("amount") != 0)
    whole, longest = 100 * figures["amount"].sum(), min(_LONGEST_SUMMARY, len(figures) // 3)
    for block in (figures.tail(longest).reverse(), figures.head(longest)):
        cents = (100 * block["amount"]).round().to_numpy()
        if not abs(cents).sum() < 2**53:
            continue
        # A sum in steps of this size would pass over the figure, unless the amounts are round.
        unlikely = np.gcd.accumulate(cents.astype(np.int64)) < _CHANCE * abs(cents)
        for levels in LEVELS:
            exact = abs(cents.cumsum() - whole * levels / (levels + 1)) < 0.2
            if (ends := np.flatnonzero(exact & unlikely)).size and ends[0]:
                return block["line"].head(int(ends[0]) + 1)
    return rows["line"].clear()


def _sum_rows(rows: pl.DataFrame, key: pl.Expr) -> tuple[pl.DataFrame, int]:
    """The rows that equal the sum of the rest of their group, and the number of groups."""
    amount = pl.col("amount")
    keyed = rows.lazy().with_columns(key=key)
    groups = (
        keyed.group_by("key")
        .agg(whole=amount.sum(), high=amount.max(), low=amount.min(), count=(amount != 0).sum())
        .filter(pl.col("count") >= 3)
        .collect(engine="streaming")
    )
    whole = pl.col("whole")
    extreme = pl.when(whole > 0).then("high").otherwise("low")
    error = (2 * extreme - whole).abs()
    near = groups.filter(error < _rounding(extreme, pl.col("count"))).with_columns(
        extreme=extreme,
        exact=error <= (1e-6 * extreme.abs()).clip(upper_bound=0.005) + 1e-11 * whole.abs(),
    )
    members = (
        keyed.join(near.lazy(), on="key")
        if len(near)
        else keyed.clear().join(near.lazy(), on="key")
    )
    hollow, distinct = pl.col("gaps") > 0, amount.drop_nulls().n_unique().over("key")
    matches = members.with_columns(
        proven=distinct > pl.when(hollow).then(3).otherwise(_DISTINCT_FOR_PROOF)
    ).filter(amount == pl.col("extreme"), hollow | pl.col("exact"))
    return matches.collect(), len(groups)


def _rounding(total: pl.Expr, count: pl.Expr) -> pl.Expr:
    """How far a total may be from the sum of amounts that were rounded for display."""
    return pl.min_horizontal(1e-4 * total.abs(), 0.5 * count.sqrt()) + 1e-11 * total.abs()


def repeats(part: float, whole: float, count: int, slack: float = 0) -> bool:
    """Whether `part` of the sum of all rows is the sum of the others, once for each level."""
    rest = whole - part
    allowed: float = pl.select(_rounding(pl.lit(rest), pl.lit(count))).item()
    allowed = max(allowed, slack * abs(rest))
    return any(abs(part - levels * rest) < levels * allowed for levels in LEVELS)
