"""What became of each row that was read; how many a run may reject, and the remedy."""

from collections.abc import Sequence
from enum import IntEnum

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.labels import at_lines, counted, listed
from tasks.ingest.parse.fields import NEVER_CALCULATED
from tasks.ingest.prepare.combine import CLAIM
from tasks.ingest.rows.doubts import UNREAD, in_doubt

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
    rows = in_doubt(rows, incomplete, UNREAD, pl.col("amount").abs()).with_columns(status=status)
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
