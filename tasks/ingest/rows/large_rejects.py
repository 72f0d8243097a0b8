"""Tells which rejected rows seem to be large claims. The sizes serve only to warn."""

import polars as pl

from tasks.ingest.formats.table import as_text, cell_name

_WHOLE_PART = r"[0-9]{1,3}(?:[.,' ][0-9]{3})+\b|[0-9]+"
_SCALES = {r"k\b|tsd|thousand": 1e3, r"m\b|mn|mio|mill": 1e6, r"bn|mrd|bill": 1e9}
_DATE = r"[0-9]+[-/.][0-9]{1,2}[-/.][0-9]+"
_TAIL_FROM = 0.95


def apparent_sizes(
    raw: pl.DataFrame, place: int, amounts: pl.Series, rejected: pl.Series
) -> pl.DataFrame:
    """`line` and `size`: the amount if it was read, or else what its cell's digits suggest."""
    rows = raw.filter(rejected)
    text = pl.lit(as_text(rows[cell_name(place)])).str.to_lowercase()
    digits = text.str.extract(_WHOLE_PART, 0).str.replace_all("[^0-9]", "")
    size = digits.cast(pl.Float64, strict=False)
    for words, scale in _SCALES.items():
        size = pl.when(text.str.contains(f"[0-9] ?(?:{words})")).then(size * scale).otherwise(size)
    guess = pl.when(~text.str.contains(_DATE)).then(size)
    return rows.select("line", size=pl.coalesce(pl.lit(amounts.filter(rejected)).abs(), guess))


def large_lines(sizes: pl.DataFrame, accepted: pl.LazyFrame) -> set[int]:
    start = accepted.select(pl.col("amount").abs().quantile(_TAIL_FROM)).collect().item()
    return set() if start is None else set(sizes.filter(pl.col("size") > start)["line"])
