"""Rows that look like totals where neither a label nor the arithmetic proves it.

`rows` has `line`, `amount` and `gaps`; `sums` are the lines among them that are proven totals.
"""

import polars as pl

from tasks.errors import InputError
from tasks.ingest.labels import at_lines

# Subtotals on up to two levels and a grand total each repeat the claims' sum once.
LEVELS = (1, 2, 3)
# How far subtotals may be from the claims' sum, as a share of it, and still be asked about.
_DRIFT = 0.1
_LAST_ROWS = 20


def refuse_stale_sums(file: str, rows: pl.DataFrame, sums: pl.Series, cells: int) -> None:
    """An unlabelled total stops adding up as soon as one row is edited or unreadable."""
    _refuse_lone_sum(file, rows, sums)
    _refuse_subtotals(file, rows, sums, cells)


def kept_under_table(file: str, rows: pl.DataFrame, sums: pl.Series) -> list[str]:
    """A note on the likes of "IBNR" or "Per ledger": last rows that lack more than any above."""
    last = rows.tail(min(_LAST_ROWS, len(rows) // 2))
    is_claim = pl.col("amount").is_not_null() & ~pl.col("line").is_in(sums.implode())
    above = rows.lazy().head(len(rows) - len(last)).filter(is_claim)
    most = above.select(pl.col("gaps").max()).collect().item() or 0
    is_hollow = pl.col("gaps") > max(1, most)
    lines = last.filter(is_claim).filter(is_hollow.cum_min(reverse=True))["line"]
    note = (
        f"{file} ends in rows that lack cells that claims have ({at_lines(lines)}). They were "
        "read as claims; if they are a summary, remove them or leave them out with `filters`."
    )
    return [note] if len(lines) else []


def _refuse_lone_sum(file: str, rows: pl.DataFrame, sums: pl.Series) -> None:
    amount, gaps = pl.col("amount").abs(), pl.col("gaps")
    claims = rows.lazy().filter(~pl.col("line").is_in(sums.implode()), amount.is_not_null())
    levels = claims.group_by("gaps").agg(
        pl.len(), whole=amount.sum(), largest=amount.max(), line=pl.col("line").min()
    )
    suspects = levels.filter(
        (gaps == gaps.max()) & (gaps > 0) & (pl.col("len") == 1),
        pl.col("len").sum() > 20,
        pl.col("largest") > 0.45 * pl.col("whole").sum(),
    ).collect(engine="streaming")
    if len(suspects):
        raise InputError(
            f"{file}, line {suspects['line'][0]}: this row lacks cells that claims have, and is "
            "about as large as all the others together, yet not their sum. If it is a total, "
            "remove it; if it is a claim, set `totals: labelled`."
        )


def _refuse_subtotals(file: str, rows: pl.DataFrame, sums: pl.Series, cells: int) -> None:
    """A few large rows that nearly repeat the claims' sum, and lack half of their `cells`.

    Open claims are large and lack a closing date too, but keep most of their cells.
    """
    amount, gaps = pl.col("amount"), pl.col("gaps")
    marked = (
        rows.lazy().drop_nulls("amount").with_columns(proven=pl.col("line").is_in(sums.implode()))
    )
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
            raise InputError(
                f"{file}, {at_lines(suspects['line'])}: these rows lack cells that claims have "
                "and look like subtotals, yet do not quite add up. If they are totals, remove "
                "them; if they are claims, set `totals: labelled`."
            )


def _distance(part: float, rest: float) -> float:
    return min(abs(part - levels * rest) for levels in LEVELS)
