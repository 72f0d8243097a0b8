"""What a table's ordinary rows look like, so that the others stand out."""

from collections.abc import Mapping
from functools import cached_property
from typing import TypeVar

import polars as pl

from tasks.ingest import limits
from tasks.ingest.formats.table import MIXED, as_text, cell_name
from tasks.ingest.parse.number_shapes import MISSING_WORDS, read_shape

_Text = TypeVar("_Text", pl.Expr, pl.Series)

# What a query's ROLLUP, R or a person writes in the cells that a total has no value for.
_PLACEHOLDERS = ["-", "--", "NA", "N/A", "n/a", "NULL", "null", "\\N", "All", "ALL", "(All)"]
_NUMBER = r"^\s*[-+(]?\p{Sc}? ?-?[0-9]+(?:[,.' ][0-9]{2,3})*(?:[.,][0-9]+)? ?\p{Sc}?[-)]?\s*$"
_MOST_ROWS = 20_000
_WORDS = r"\p{L}{4}"
# Unlike an id such as SUM-0042, a label has no digit or several words.
_NO_CODE = r"^[^0-9]*$|\S\s+\S"


def is_number(text: _Text) -> _Text:
    return text.str.contains(_NUMBER).fill_null(False)


def fixed_decimals(text: pl.Series) -> int:
    """The number of decimals that a column writes even when they end in zero; 0 if it varies."""
    parts = text.filter(text.str.contains("[1-9]")).str.extract(r"[.,]([0-9]+)[^0-9]*$")
    if len(parts) < 20 or parts.has_nulls() or not parts.str.ends_with("0").any():
        return 0
    lengths = parts.str.len_bytes().unique()
    return lengths[0] if len(lengths) == 1 and lengths[0] != 3 else 0  # 3 may be thousands


def unstated(cells: pl.Series) -> pl.Series:
    """Where a cell is blank or only says so."""
    if cells.dtype not in (pl.String, MIXED):
        return cells.is_null()
    return as_text(cells).is_in(_PLACEHOLDERS).fill_null(True)


def words_by_column(
    chunk: pl.DataFrame, width: int, parsed: Mapping[int, pl.Series]
) -> dict[int, pl.Series]:
    """Each text column's distinct cells of words, among which any label is.

    `parsed` has the values of the columns that were read as amounts or dates, which are no words.
    """
    words = {}
    for place in range(width):
        if (cells := chunk[cell_name(place)]).dtype in (pl.String, MIXED):
            text = as_text(cells)
            if place in parsed:
                text = text.filter(parsed[place].is_null())
            elif text.head(_MOST_ROWS * 2).n_unique() < _MOST_ROWS:
                text = text.unique()
            words[place] = text.filter(text.str.contains(_NO_CODE)).unique()
    return words


class ColumnProfile:
    """Learnt from rows spread over the first chunk, which is usually the whole table."""

    def __init__(self, chunk: pl.DataFrame, width: int) -> None:
        chunk = chunk.gather_every(1 + len(chunk) // _MOST_ROWS)
        width = min(width, 2 * limits.WATCHED_COLUMNS)
        self._columns = [chunk[cell_name(place)] for place in range(width)]
        self._rows = len(chunk)

    @cached_property
    def usually_filled(self) -> list[int]:
        return self._filled(self._rows / 3)

    @cached_property
    def usually_stated(self) -> list[int]:
        filled = self.usually_filled
        return [p for p in filled if unstated(self._columns[p]).sum() <= self._rows / 3]

    @cached_property
    def always_filled(self) -> list[int]:
        # A short file has its footer too.
        return self._filled(min(max(3, self._rows / 100), self._rows / 5))

    @cached_property
    def wordless(self) -> list[int]:
        """The columns of numbers, dates and ids."""
        return [place for place, cells in enumerate(self._columns) if _holds_values(cells)]

    @cached_property
    def numberless(self) -> list[int]:
        """The columns of words, dates and codes, and the empty ones."""
        return [place for place, cells in enumerate(self._columns) if not _holds_numbers(cells)]

    @cached_property
    def wordy(self) -> list[int]:
        places = set(self.numberless) - set(self.wordless)
        return [place for place in places if (~unstated(self._columns[place])).sum() >= 3]

    @property
    def stray_words(self) -> pl.Expr:
        """The rows with words in a column of numbers, dates or ids."""
        cells = [pl.col(cell_name(place)).str.strip_chars() for place in self.wordless]
        found = (c.str.contains(_WORDS) & ~c.str.to_lowercase().is_in(MISSING_WORDS) for c in cells)
        return pl.any_horizontal(False, *found).fill_null(False)

    @property
    def stray_number(self) -> pl.Expr:
        """The rows with a number in a column that has none."""
        return pl.any_horizontal(False, *(is_number(pl.col(cell_name(p))) for p in self.numberless))

    @property
    def misplaced(self) -> pl.Expr:
        return self.stray_words | self.stray_number

    @property
    def lacks(self) -> pl.Expr:
        """The rows without a cell that the others always have."""
        return _has_blank(self.always_filled)

    @property
    def lacks_usual(self) -> pl.Expr:
        """The rows without a cell that nine in ten have."""
        return _has_blank(self._filled(self._rows / 10)) | self.lacks

    def _filled(self, most_blanks: float) -> list[int]:
        return [p for p, cells in enumerate(self._columns) if cells.null_count() <= most_blanks]


def _holds_values(cells: pl.Series) -> bool:
    if cells.dtype not in (pl.String, MIXED):
        return cells.count() > 0
    text = as_text(cells.drop_nulls())
    return (text.str.contains("[0-9]") & ~text.str.contains(_WORDS)).sum() > 0.8 * len(text)


def _holds_numbers(cells: pl.Series) -> bool:
    text = as_text(cells)
    if is_number(text).sum() > (~unstated(cells)).sum() / 10:
        return True
    # Amounts such as EUR 5 or 2.5K are no plain numbers, and yet their column takes one.
    shapes = text.drop_nulls().head(50).str.replace_all("[0-9]", "9")
    return 2 * sum(read_shape(shape).is_amount for shape in shapes) > len(shapes)


def _has_blank(places: list[int]) -> pl.Expr:
    return pl.any_horizontal(False, *(pl.col(cell_name(place)).is_null() for place in places))
