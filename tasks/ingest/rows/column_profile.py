"""What a table's ordinary rows look like, so that the others stand out."""

from functools import cached_property

import polars as pl

from tasks.ingest.formats.table import MIXED, as_text, cell_name

# What a query's ROLLUP, R or a person writes in the cells that a total has no value for.
_PLACEHOLDERS = ["-", "--", "NA", "N/A", "n/a", "NULL", "null", "\\N", "All", "ALL", "(All)"]


def unstated(cells: pl.Series) -> pl.Series:
    """Where a cell is blank or only says so."""
    if cells.dtype not in (pl.String, MIXED):
        return cells.is_null()
    return as_text(cells).is_in(_PLACEHOLDERS).fill_null(True)


class ColumnProfile:
    """Learnt from the first chunk, which for all but very large files is the whole table."""

    def __init__(self, chunk: pl.DataFrame, width: int) -> None:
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
        places = []
        for place, cells in enumerate(self._columns):
            present = cells.drop_nulls()
            if cells.dtype in (pl.String, MIXED):
                text = as_text(present)
                values = (text.str.contains("[0-9]") & ~text.str.contains(r"\p{L}{4}")).sum()
            else:
                values = len(present)
            if values > 0.8 * len(present):
                places.append(place)
        return places

    def _filled(self, most_blanks: float) -> list[int]:
        return [p for p, cells in enumerate(self._columns) if cells.null_count() <= most_blanks]
