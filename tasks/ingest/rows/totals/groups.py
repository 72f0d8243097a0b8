"""Rows that repeat the sum of their series or of the table, exactly or nearly, wherever they stand.

`rows` has `line`, `series`, `amount` and `gaps`; `sums` are the lines that are proven totals.
"""

import numpy as np
import polars as pl

from tasks.ingest.formats.table import among
from tasks.ingest.labels import at_lines

# Subtotals on up to two levels and a grand total each repeat the claims' sum once.
_LEVELS = (1, 2, 3)
# A row that looks like any other is taken for a total only among this many different amounts.
_DISTINCT_FOR_PROOF = 10
_LONGEST_SUMMARY = 200
# How often a running sum may land on a given figure by chance.
_CHANCE = 1e-5

# How far subtotals may be from the claims' sum, as a share of it, and still be asked about.
_DRIFT = 0.1
_LAST_ROWS = 20


def group_totals(rows: pl.DataFrame) -> pl.Series:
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
    is_told = (pl.col("gaps") > 0) | (2 * len(matches) >= series)
    return matches.filter("proven", is_told)["line"]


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
        for levels in _LEVELS:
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
    members = (keyed if len(near) else keyed.clear()).join(near.lazy(), on="key")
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
    return any(abs(part - levels * rest) < levels * allowed for levels in _LEVELS)


def large_rows_under_table(file: str, rows: pl.DataFrame, notes: list[str]) -> list[int]:
    """Notes the likes of "IBNR" or "Per ledger": last rows that lack more than any above.

    Gives those that are larger than every claim.
    """
    last = rows.tail(min(_LAST_ROWS, len(rows) // 2))
    amount = pl.col("amount")
    above = rows.lazy().head(len(rows) - len(last)).drop_nulls("amount")
    most, largest = above.select(pl.col("gaps").max(), amount.max()).collect().row(0)
    is_hollow = pl.col("gaps") > max(1, most or 0)
    under = last.drop_nulls("amount").filter(is_hollow.cum_min(reverse=True))
    if len(under):
        notes.append(
            f"{file} ends in rows that lack cells that claims have ({at_lines(under['line'])}). "
            "They were read as claims; if they are a summary, remove them or leave them out with "
            "`filters`."
        )
    return under.filter(amount > (largest or 0))["line"].to_list()


def stale_total(rows: pl.DataFrame, sums: pl.Series, cells: int) -> list[int]:
    """The rows that lack the most cells, if one of them is about as large as all the others."""
    amount, gaps = pl.col("amount").abs(), pl.col("gaps")
    claims = rows.lazy().filter(~among(sums), amount.is_not_null())
    levels = claims.group_by("gaps").agg(pl.len(), whole=amount.sum(), largest=amount.max())
    count, share = pl.col("len"), pl.col("largest") / (pl.col("whole").sum() - pl.col("whole"))
    is_among_few = (2 * gaps >= cells) & (20 * count <= count.sum()) & (share < 1 + _DRIFT)
    suspects = levels.filter(
        (gaps == gaps.max()) & (gaps > 0) & (count.sum() > 20),
        ((count == 1) & (share > 0.8)) | (is_among_few & (share > 1 - _DRIFT)),
    ).collect(engine="streaming")
    if suspects.is_empty():
        return []
    return claims.filter(gaps == suspects["gaps"][0]).collect()["line"].to_list()


def stale_subtotals(rows: pl.DataFrame, sums: pl.Series, cells: int) -> list[int]:
    """A few large rows that nearly repeat the claims' sum, and lack half of their `cells`.

    Open claims are large and lack a closing date too, but keep most of their cells.
    """
    amount, gaps = pl.col("amount"), pl.col("gaps")
    marked = rows.lazy().drop_nulls("amount").with_columns(proven=among(sums))
    levels = marked.group_by("gaps", "proven").agg(amount.sum(), pl.len())
    groups = levels.collect(engine="streaming")
    unproven = groups.filter(gaps >= max(1, cells / 2), ~pl.col("proven"))
    for least in unproven["gaps"].sort(descending=True):
        is_hollow = (gaps >= least) & ~pl.col("proven")
        hollow, others = groups.filter(is_hollow), groups.filter(gaps < least, ~pl.col("proven"))
        rest, proven = float(others["amount"].sum()), float(groups.filter("proven")["amount"].sum())
        part, allowed = float(hollow["amount"].sum()), _DRIFT * abs(rest)
        # Those of the series that were not edited may have been proven already.
        completes = _distance(proven + part, rest) < min(allowed, _distance(proven, rest))
        is_few = 4 * hollow["len"].sum() <= others["len"].sum() > 20
        if not is_few or not (completes or _distance(part, rest) < allowed):
            continue
        suspects = marked.filter(is_hollow).collect()
        usual = marked.filter(gaps < least).select(amount.abs().quantile(0.9)).collect().item()
        if suspects.select(amount.abs().median() > usual).item():
            return suspects["line"].to_list()
    return []


def _distance(part: float, rest: float) -> float:
    return min(abs(part - levels * rest) for levels in _LEVELS)
