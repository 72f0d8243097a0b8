"""Rows as wide as the table whose cells may have moved, as when a spreadsheet saves a broken file.

Only columns that are not in use can show that, so such a row is doubted, and never removed.
"""

import re
from collections.abc import Sequence

import polars as pl

from tasks.ingest.formats.split_numbers import is_for_text, pair_at
from tasks.ingest.formats.table import as_text, cell_name
from tasks.ingest.rows.column_profile import ColumnProfile, is_number

AMOUNT_MOVED = "the amount is empty, and a column without a name has a number"
# Nothing, or what pandas, R, Excel and Polars call a column that has no name.
_UNNAMED = re.compile(r"(?i)|(?:unnamed: |\.\.\.|column_?|__unnamed__)[0-9]+")
_SAMPLE = 3000


def moved_cells(
    chunk: pl.DataFrame, header: Sequence[str], amounts: Sequence[int], has_amount: pl.Series
) -> pl.Series:
    """The rows with what may be an amount in a column that has none, and a second sign.

    They lack a cell that the others have, have words among numbers, or their amount seems to go on
    in the next cell.
    """
    moved = pl.repeat(False, len(chunk), eager=True)
    columns = [chunk[cell_name(place)] for place in range(len(header))]
    if not any(cells.has_nulls() for cells in columns) or not has_amount.any():
        return moved
    # Cells that move leave a column that is usually filled, or enter one that is usually empty.
    is_odd = moved.clone()
    for cells in (cells for cells in columns if cells.has_nulls()):
        is_odd |= cells.is_null() if 2 * cells.null_count() < len(cells) else cells.is_not_null()
    filled = pl.select(pl.sum_horizontal(cells.is_not_null() for cells in columns)).to_series()
    has_company = (filled > 1) | has_amount
    is_odd &= has_company
    rows = pl.int_range(0, len(chunk), 1 + len(chunk) // _SAMPLE, eager=True)
    profile = ColumnProfile(_texts(columns, rows.filter(has_amount.gather(rows))), len(header))
    is_shifted = profile.stray_words
    for place in (place for place in amounts if place + 1 < len(header)):
        is_shifted |= pair_at(place) & pl.col(cell_name(place + 1)).str.contains(r"\.")
    odd = _texts(columns, is_odd.arg_true()).filter(is_shifted | profile.lacks_usual)
    for place in set(range(len(header))) - set(amounts) if len(odd) else ():
        # A few open claims may well have a reserve and lack a payment.
        is_words = place in profile.numberless and place in profile.usually_filled
        is_text = is_words or is_for_text(header[place])
        has_sign = (is_shifted | (profile.lacks_usual & is_text)).fill_null(False)
        cell = pl.col(cell_name(place))  # a 0 or a 1 is a code
        if odd.filter(has_sign, is_number(cell), cell.str.contains("[0-9].?[0-9]")).is_empty():
            continue
        numbered = (is_number(as_text(columns[place])) & has_company).arg_true()
        # Where other rows have a number now and then, one proves nothing.
        if _texts(columns, numbered).filter(~has_sign).is_empty():
            moved.scatter(numbered, True)
    return moved


def amounts_next_door(
    chunk: pl.DataFrame, header: Sequence[str], used: Sequence[int], has_amount: pl.Series
) -> pl.Series | None:
    """For rows without an amount, the number in a column that has no name and is mostly empty."""
    if has_amount.all():
        return None
    # A number alone, under the table or beside it, belongs to no claim.
    is_row = pl.sum_horizontal(pl.col(cell_name(p)).is_not_null() for p in range(len(header))) > 1
    found = []
    for place in {place for place, name in enumerate(header) if _UNNAMED.fullmatch(name)} - {*used}:
        cells = as_text(chunk[cell_name(place)])
        has_number = is_number(cells) & cells.str.contains("[1-9]")
        if (has_number & has_amount).sum() <= has_amount.sum() / 10:
            found.append(pl.when(is_row & has_number & ~has_amount).then(cells))
    numbers = chunk.select(pl.coalesce(found)).to_series() if found else None
    return numbers if numbers is not None and numbers.count() else None


def _texts(columns: Sequence[pl.Series], rows: pl.Series) -> pl.DataFrame:
    return pl.DataFrame([as_text(cells.gather(rows)) for cells in columns])
