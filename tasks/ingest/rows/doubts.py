"""Which series may have a wrong tail because of rows that were not read, or not surely.

Such a row gets a `doubt`, which says why, and a `size`, which serves only to place it: the amount
if it was read, what its digits suggest if not, and infinity if nothing tells.
"""

import math
from collections.abc import Sequence

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.formats.table import MIXED, as_text
from tasks.ingest.labels import at_lines, listed, match_key
from tasks.ingest.parse.fields import row_sums
from tasks.ingest.parse.numbers import RARE
from tasks.ingest.prepare.context import Context

UNREAD = "rows that could not be read"
FAILED_LOOKUP = "amounts that are #N/A"
RARE_SIGN = "large amounts with a sign or currency that few others have"
MAY_HAVE_MOVED = "rows whose cells may have moved, as after an unquoted thousands separator"
MAY_BE_TOTAL = "rows read as claims that may be totals"

# Only a cell with one number in it, and at most a few words, shows its size.
_ONE_NUMBER = r"^[^0-9]{0,20}([0-9]{1,3}(?:[.,' ][0-9]{2,3})*?|[0-9]+)(?:[.,][0-9]{1,2})?([^0-9]*)$"
_SCALES = {r"k\b|tsd|thou": 1e3, r"m\b|mm|mn|mio|mil|lakh": 1e6, r"b\b|bn|mrd|bil|crore": 1e9}
_OPEN_ENDED = r"[>+]|over|above|least|excess|more|#"


def in_doubt(frame: pl.DataFrame, rows: pl.Expr, why: str, size: pl.Expr) -> pl.DataFrame:
    marks = {"doubt": pl.lit(why), "size": size}
    return frame.with_columns(
        pl.when(rows).then(mark).otherwise(name if name in frame else None).alias(name)
        for name, mark in marks.items()
    )


def row_doubts(
    parts: Sequence[tuple[pl.Series, pl.DataFrame]], rejected: pl.Series, dataset: Dataset
) -> list[pl.Series]:
    """`doubt` and `size` for a chunk, or nothing if no row is in doubt.

    `parts` are the columns that add up to the amount: their cells, and those as they were read.
    """
    kinds = [kind for cells, read in parts for kind in _kinds(cells, read, rejected, dataset)]
    if not kinds:
        return []
    doubt = pl.coalesce(pl.when(rows).then(pl.lit(why)) for why, rows in kinds)
    found = pl.select(doubt=doubt)["doubt"]
    places = found.is_not_null().arg_true()
    sizes = []
    for cells, read in parts:
        text, known = as_text(cells.gather(places)), read["amount"].gather(places).abs()
        sizes.append(known.fill_null(_apparent_sizes(text)).set(text.is_null(), None))
    size = row_sums(sizes).fill_null(math.inf)
    return [found, size.clear(len(found)).scatter(places, size).alias("size")]


def _kinds(
    cells: pl.Series, read: pl.DataFrame, rejected: pl.Series, dataset: Dataset
) -> list[tuple[str, pl.Series]]:
    amounts = read["amount"]
    kinds = {UNREAD: rejected}
    if cells.dtype in (pl.String, MIXED):
        text = as_text(cells)
        if amounts.has_nulls() and "#n/a" not in map(match_key, dataset.missing):
            kinds[FAILED_LOOKUP] = text.eq_missing("#N/A")
        kinds[RARE_SIGN] = _rare_signs(text, read, dataset)
    return [(why, rows) for why, rows in kinds.items() if rows.any()]


def _rare_signs(text: pl.Series, read: pl.DataFrame, dataset: Dataset) -> pl.Series:
    """Recoveries in brackets are usual. Brackets or yen on the largest amounts alone are not."""
    amounts = read["amount"]
    marked = amounts < 0
    if marked.any():
        places = marked.arg_true()
        marked.scatter(places, text.gather(places).str.contains(r"\(|[-−]\W*$"))
    if "currency" in read.columns and not (dataset.rates or dataset.default_currency):
        marked |= read["currency"].is_not_null()
    marked = marked.fill_null(False)
    if 0 < marked.sum() < RARE * int((amounts != 0).sum()):
        size = pl.col("amount").abs()
        if read.select(size.filter(marked).median() >= size.filter(~marked).quantile(0.95)).item():
            return marked
    return marked & False


def _apparent_sizes(text: pl.Series) -> pl.Series:
    cell = pl.lit(text).str.to_lowercase()
    digits, after = cell.str.extract(_ONE_NUMBER, 1), cell.str.extract(_ONE_NUMBER, 2)
    size = digits.str.replace_all("[^0-9]", "").cast(pl.Float64, strict=False)
    for words, scale in _SCALES.items():
        is_scaled = after.str.contains(f"^ ?(?:{words})")
        size = pl.when(is_scaled).then((size + 1) * scale).otherwise(size)
    # A letter straight after the digits may stand for more of them.
    is_told = ~cell.str.contains(_OPEN_ENDED) & ~after.str.contains(r"^[\p{L}{}]")
    return pl.select(pl.when(is_told).then(size).fill_null(math.inf)).to_series()


def flag_doubts(
    doubts: pl.DataFrame, claims: pl.DataFrame, files: Sequence[str], context: Context
) -> None:
    """Flag the series in which a row may be above the median positive claim, as no threshold is.

    `doubts` has `table`, `line`, `series`, `doubt` and `size`. One with no series may be in any.
    """
    dataset = context.dataset
    size = pl.col("size") * max([1, *dataset.rates.values()])
    if "factor" in claims.columns:
        size *= claims["factor"].max()
    if dataset.combine:  # the rest of such a claim is unknown
        size = pl.when(pl.col("claim_id").is_not_null()).then(size.sum().over("series", "claim_id"))
    amount = pl.col("amount")
    medians = claims.lazy().filter(amount > 0).group_by("series").agg(bar=amount.median()).collect()
    placed = doubts.with_columns(size=size.fill_null(math.inf))
    placed = placed.join(medians, on="series", how="left")
    large = placed.filter(pl.col("size") > pl.col("bar").fill_null(0)).sort("table", "line")
    if large.is_empty():
        return
    series = context.names if large["series"].has_nulls() else sorted(large["series"].unique())
    groups = large.group_by("doubt", "table", maintain_order=True).agg(pl.col("line").unique())
    causes = (f"{why} ({files[table]} {at_lines(lines)})" for why, table, lines in groups.rows())
    context.flag(
        series,
        f"The tail of {listed(map(repr, series))} may be wrong, so it is flagged doubtful_input: "
        f"{listed(causes, 4)}. Correct them in the source.",
    )
