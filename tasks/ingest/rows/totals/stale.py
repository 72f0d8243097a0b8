"""Rows that look like totals where neither a label nor the arithmetic proves it.

`rows` has `line`, `amount` and `gaps`; `sums` are the lines among them that are proven totals.
"""

import polars as pl

from tasks.ingest.formats.table import among
from tasks.ingest.labels import at_lines
from tasks.ingest.rows.totals.groups import LEVELS

# How far subtotals may be from the claims' sum, as a share of it, and still be asked about.
_DRIFT = 0.1
_LAST_ROWS = 20


def stale_totals(rows: pl.DataFrame, sums: pl.Series, cells: int) -> list[int]:
    """An unlabelled total stops adding up as soon as one row is edited or unreadable."""
    return _lone_sum(rows, sums, cells) or _subtotals(rows, sums, cells)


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


def _lone_sum(rows: pl.DataFrame, sums: pl.Series, cells: int) -> list[int]:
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


def _subtotals(rows: pl.DataFrame, sums: pl.Series, cells: int) -> list[int]:
    """A few large rows that nearly repeat the claims' sum, and lack half of their `cells`.

    Open claims are large and lack a closing date too, but keep most of their cells.
    """
    amount, gaps = pl.col("amount"), pl.col("gaps")
    marked = rows.lazy().drop_nulls("amount").with_columns(proven=among(sums))
    levels = marked.group_by("gaps", "proven").agg(amount.sum(), pl.len())
    groups = levels.collect(engine="streaming")
    for least in groups.filter(gaps >= max(1, cells / 2), ~pl.col("proven"))["gaps"].sort(
        descending=True
    ):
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
    return min(abs(part - levels * rest) for levels in LEVELS)
