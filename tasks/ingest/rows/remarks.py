"""Rows that are neither claims nor faults: repeated headers, their titles and the footer."""

from collections.abc import Collection, Sequence

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import Header, as_text, cell_name
from tasks.ingest.labels import match_key

# No header or footer is looked for among more rows than this in a chunk.
_MOST_ROWS = 100_000


def repeated_headers(
    chunk: pl.DataFrame, header: Header, places: Sequence[int], unreadable: pl.Series
) -> list[int]:
    """Their lines. `places` are the columns in use, the first being the `unreadable` amount's."""
    keys = [match_key(name) for name in header.names]
    amount = places[0]
    suspects = unreadable
    if keys[amount].isdigit():  # a year as a column's name reads well as an amount
        suspects = as_text(chunk[cell_name(amount)]) == keys[amount]
    rows = chunk.filter(suspects).head(_MOST_ROWS)
    if rows.is_empty():
        return []
    lines, names = [], set(keys) - {""}
    columns = [as_text(rows[cell_name(place)]).fill_null("") for place in range(len(keys))]
    for line, *cells in zip(rows["line"], *columns, strict=True):
        if match_key(cells[amount]) not in names:
            continue
        found = [match_key(cell) for cell in cells]
        if found == keys or (
            not keys[amount].isdigit() and all(found[p] == keys[p] for p in places)
        ):
            lines.append(line)
        elif len(names & set(found)) > max(1, len(names) / 2):
            raise InputError(
                f"{header.file}, line {line}: a second header puts the columns in another order. "
                "Keep the tables in separate files, and give `path` a pattern that matches them."
            )
    return lines


def lone_lines(malformed: pl.DataFrame, width: int) -> list[int]:
    """The lines that are one cell of words."""
    rest_is_empty = (pl.col(cell_name(place)).is_null() for place in range(1, width))
    has_words = pl.lit(as_text(malformed[cell_name(0)])).str.contains(r"^[^;|\t]*\p{L}[^;|\t]*$")
    return malformed.filter(has_words, *rest_is_empty)["line"].to_list()


def page_titles(lone: Sequence[int], lines: pl.Series, headers: Collection[int]) -> list[int]:
    """The `lone` lines with no other row between them and a repeated header below."""
    if not lone or not headers:
        return []
    marked = pl.concat([lines, pl.Series(list(headers), dtype=lines.dtype)]).sort().to_frame("line")
    is_lone = pl.col("line").is_in(lone)
    below = pl.when(~is_lone).then("line").backward_fill()
    return marked.filter(is_lone, below.is_in(list(headers)))["line"].to_list()


def footer_lines(chunk: pl.DataFrame, width: int, has_amount: pl.Series, amount: int) -> list[int]:
    """The lines of prose, such as "(2167 rows affected)", after the chunk's last amount."""
    with_amount = has_amount.arg_true()
    rows = chunk.slice(with_amount[-1] + 1 if len(with_amount) else 0).tail(_MOST_ROWS)
    if rows.is_empty():
        return []
    cells = [pl.lit(as_text(rows[cell_name(place)])) for place in range(width)]
    filled = pl.sum_horizontal(cell.is_not_null() for cell in cells)
    is_prose = pl.coalesce(cells).str.contains(r"\p{L}.*[ :]| .*\p{L}|^[\W_]{3,}$")
    is_ragged = pl.col("fault").is_not_null()
    # With two columns, a name and no amount is an ordinary row.
    is_alone = (filled == 1) & (cells[amount].is_not_null() | (width > 2))
    return rows.filter(is_prose, is_alone | (is_ragged & (filled <= 2)))["line"].to_list()
