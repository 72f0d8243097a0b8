"""What became of each row, how many a run may reject, and whose tail the doubtful ones may change.

A row that was not read, or not surely, gets a `doubt`, which says why, and a `size`, which serves
only to place it: the amount if it was read, what its digits suggest if not, and else infinity.
"""

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import REJECTED_SCHEMA, Context
from tasks.ingest.formats.table import MIXED, as_text
from tasks.ingest.labels import PART_SEPARATOR, at_lines, counted, listed, match_key
from tasks.ingest.parse.fields import NEVER_CALCULATED, row_sums
from tasks.ingest.parse.numbers import RARE
from tasks.ingest.prepare.claim_rows import CLAIM

DATE_REMEDY = "Check `date` and `date_format`, and list words for no date in `missing`"
_REMEDIES = {
    "not an amount": "Check `amount`, `decimal`, `suffixes` and `encoding`, or add to `missing`",
    "not a date": DATE_REMEDY,
    "the amount is empty": "Move those numbers to the amount's column, or give their column a name",
    "no valuation": "Check `development.valuation`, and give every row the date of its valuation",
    "neither yes": "List the words that mean capped at a limit in `censored_values`",
    "no id": "Check `id`, and fill it down if only a claim's first row has it",
    "more cells": "Quote the cells that hold the delimiter, or check `delimiter` and `header_row`",
    "fewer cells": "Check `delimiter` and `header_row`",
}

_UNREAD = "rows that could not be read"
_FAILED_LOOKUP = "amounts that are #N/A"
_RARE_SIGN = "large amounts with a sign or currency that few others have"

# Only a cell with one number in it, and at most a few words, shows its size.
_ONE_NUMBER = r"^[^0-9]{0,20}([0-9]{1,3}(?:[.,' ][0-9]{2,3})*?|[0-9]+)(?:[.,][0-9]{1,2})?([^0-9]*)$"
_SCALES = {r"k\b|tsd|thou": 1e3, r"m\b|mm|mn|mio|mil|lakh": 1e6, r"b\b|bn|mrd|bil|crore": 1e9}
_OPEN_ENDED = r"[>+]|over|above|least|excess|more|#"


class RowStatus(IntEnum):
    ACCEPTED = 0
    MISSING = 1
    FILTERED = 2
    REJECTED = 3

    def lit(self) -> pl.Expr:
        return pl.lit(self.value, pl.UInt8)

    def rows(self) -> pl.Expr:
        return pl.col("status") == self.lit()


def reject_partial_claims(
    rows: pl.DataFrame, rejected: pl.DataFrame, files: Sequence[str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Without one of its transactions a claim would have a wrong amount that looks right."""
    incomplete = (RowStatus.REJECTED.rows().any().over(CLAIM)) & RowStatus.ACCEPTED.rows()
    more = rows.filter(incomplete).select(
        file=pl.lit(pl.Series(files)).gather(pl.col("table")),
        line="line",
        reason=pl.lit("another row of the same claim was rejected"),
        column=None,
        value="claim_id",
    )
    status = pl.when(incomplete).then(RowStatus.REJECTED.lit()).otherwise("status")
    rows = in_doubt(rows, incomplete, _UNREAD, pl.col("amount").abs()).with_columns(status=status)
    return rows, pl.concat([rejected, more.cast(REJECTED_SCHEMA)]).sort("file", "line")


def check_rejected(rejected: pl.DataFrame, rows: int, dataset: Dataset, notes: list[str]) -> None:
    if rejected.is_empty():
        return
    formulas = rejected.filter(pl.col("reason") == NEVER_CALCULATED)
    if len(formulas):
        file, column = formulas.select("file", "column").row(0)
        lines = formulas.filter(pl.col("file") == file)["line"].unique()
        raise InputError(
            f"{file}, {at_lines(lines)}: '{column}' holds formulas that were never calculated. "
            "Open the workbook in a spreadsheet program, recalculate it and save it as .xlsx."
        )
    reasons = rejected.group_by("reason", "column", maintain_order=True).agg(
        pl.len(), pl.col("file", "line").first()
    )
    reasons = reasons.sort("len", descending=True, maintain_order=True)
    causes = (
        f"{reason} ({count:,}{f' in {column!r}' if column else ''}, first: {file} line {line})"
        for reason, column, count, file, line in reasons.rows()
    )
    summary = f"{len(rejected):,} of {counted(rows, 'row')} could not be read: {listed(causes, 4)}"
    if len(rejected) <= dataset.max_rejected * rows:
        notes.append(f"{summary}. They are left out.")
        return
    found = (start for why in reasons["reason"] for start in _REMEDIES if why.startswith(start))
    remedy = _REMEDIES.get(next(found, ""), "Correct the file")
    examples = rejected.head(5).select("file", "line", "value").rows()
    raise InputError(
        f"{summary}. That is more than `max_rejected` allows ({100 * dataset.max_rejected:g}%). "
        f"{remedy}; or raise `max_rejected` to go on without them.",
        "\n".join(f"{file}, line {line}: {value or ''!r:.80}" for file, line, value in examples),
    )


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
    signs = (sign for cells, read in parts for sign in _signs(cells, read, dataset))
    if not (kinds := [(why, rows) for why, rows in [(_UNREAD, rejected), *signs] if rows.any()]):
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


def _signs(cells: pl.Series, read: pl.DataFrame, keys: Dataset) -> Iterator[tuple[str, pl.Series]]:
    if cells.dtype in (pl.String, MIXED):
        if read["amount"].has_nulls() and "#n/a" not in map(match_key, keys.missing):
            yield _FAILED_LOOKUP, as_text(cells).eq_missing("#N/A")
        yield _RARE_SIGN, _rare_signs(as_text(cells), read, keys)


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
    if "series_cell" in doubts:  # a malformed row is in the series that its cell names in words
        names = {match_key(name): name for name in context.names if any(map(str.isalpha, name))}
        cells = doubts["series_cell"].fill_null("").str.replace_all(PART_SEPARATOR, " / ")
        named = pl.Series([names.get(match_key(cell)) for cell in cells], dtype=pl.String)
        doubts = doubts.with_columns(pl.col("series").fill_null(named.cast(doubts["series"].dtype)))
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
