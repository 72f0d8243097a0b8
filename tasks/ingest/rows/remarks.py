"""Rows that are neither claims nor faults: headings, repeated headers and the footer."""

from collections.abc import Collection

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.row_shape import TOO_SHORT, ragged_rows_refused
from tasks.ingest.formats.table import among, as_text, cell_name
from tasks.ingest.labels import at_lines, counted, match_key
from tasks.ingest.parse.fields import Fields
from tasks.ingest.rows.column_profile import ColumnProfile

# No header or footer is looked for among more rows than this in a chunk.
_MOST_ROWS = 100_000
_PERIOD = (
    r"^(?:[-=*_]{2,} ?)?(?:19|20)[0-9]{2}(?:[-/ ]?[QH][1-4]|(?:[-/][0-9]{1,4}){1,2})?[-=*_: ]*$"
)
# Another delimiter, or a figure that may be an amount.
_PART_OF_ROW = r"[;|\t]|,[0-9]|[0-9]\.[0-9]{1,2}(?:\s|$)|[0-9]\s+[0-9]{3,}.*\s[0-9]"


class Remarks:
    """Gathers one table's remarks, chunk by chunk."""

    def __init__(self, fields: Fields) -> None:
        self.headers: list[int] = []
        self._headings: list[int] = []
        self._footers: list[int] = []
        self._table, self._fields, self._dataset = fields.table, fields, fields.dataset
        self._width = len(fields.table.header.names)

    def mark_headings(self, chunk: pl.DataFrame, profile: ColumnProfile) -> pl.DataFrame:
        """Gives each heading a `fault`, so that its cell is not read."""
        columns = [chunk[cell_name(place)] for place in range(self._width)]
        may_have_some = self._width > 1 and sum(not cells.has_nulls() for cells in columns) <= 1
        if not (self._table.can_be_ragged and may_have_some):
            return chunk
        rows = chunk.filter(pl.sum_horizontal(cells.is_not_null() for cells in columns) == 1)
        rows = rows.filter(_is_heading(rows, profile, self._width, self._fields.amounts))
        self._headings += rows["line"].to_list()
        years = [as_text(rows[cell_name(p)]).str.contains("^[0-9]+$") for p in self._fields.amounts]
        may_be_claims = rows.filter(pl.any_horizontal(years), pl.col("fault").is_null())
        if self._dataset.ragged_rows == "stop" and len(may_be_claims):
            raise ragged_rows_refused(self._table.name, may_be_claims["line"])
        heading = pl.when(among(rows["line"])).then(pl.lit("a heading"))
        return chunk.with_columns(pl.col("fault").fill_null(heading))

    def find_headers(self, chunk: pl.DataFrame, unreadable: pl.Series) -> None:
        """They are among the rows whose first amount is `unreadable`."""
        keys, places = list(map(match_key, self._table.header.names)), self._fields.places
        amount = places[0]
        is_year = keys[amount].isdigit()  # as a column's name, which reads well as an amount
        suspects = as_text(chunk[cell_name(amount)]) == keys[amount] if is_year else unreadable
        rows = chunk.filter(suspects).head(_MOST_ROWS)
        if rows.is_empty():
            return
        names = set(keys) - {""}
        columns = [as_text(rows[cell_name(place)]).fill_null("") for place in range(self._width)]
        for line, *cells in zip(rows["line"], *columns, strict=True):
            if match_key(cells[amount]) not in names:
                continue
            found = [match_key(cell) for cell in cells]
            if found == keys or (not is_year and all(found[p] == keys[p] for p in places)):
                self.headers.append(line)
            elif len(names & set(found)) > max(1, len(names) / 2):
                raise InputError(
                    f"{self._table.name}, line {line}: a second header puts the columns in another "
                    "order. Keep the tables in separate files, and give `path` a pattern that "
                    "matches them."
                )

    def find_footers(self, chunk: pl.DataFrame, has_amount: pl.Series) -> None:
        """The lines of prose, such as "(2167 rows affected)", after the chunk's last amount."""
        with_amount = has_amount.arg_true()
        rows = chunk.slice(with_amount[-1] + 1 if len(with_amount) else 0).tail(_MOST_ROWS)
        if rows.is_empty():
            return
        cells = [pl.lit(as_text(rows[cell_name(place)])) for place in range(self._width)]
        filled = pl.sum_horizontal(cell.is_not_null() for cell in cells)
        is_prose = pl.coalesce(cells).str.contains(r"\p{L}.*[ :]| .*\p{L}|^[\W_]{3,}$")
        is_ragged = pl.col("fault").is_not_null() & (filled <= 2)
        # With two columns, a name and no amount is an ordinary row.
        is_alone = (filled == 1) & (cells[self._fields.amounts[0]].is_not_null() | (len(cells) > 2))
        self._footers += rows.filter(is_prose, is_alone | is_ragged)["line"].to_list()

    def lines(self, rows: pl.DataFrame, totals: pl.Series, notes: list[str]) -> pl.Series:
        """Of all remarks, given the table's `rows` with their `line` and `amount`."""
        footers: set[int] = set()
        if self._footers:
            # Without a claim, every row of a text column would be a footer.
            for last in rows.filter(~among(totals)).drop_nulls("amount")["line"].tail(1):
                footers = {line for line in self._footers if line > last} - set(totals)
        headings = set(self._headings) - footers - set(totals)
        kinds = {"repeated header": self.headers, "heading": headings, "footer line": footers}
        notes += [
            f"{self._table.name}: set aside {counted(len(lines), kind)} ({at_lines(lines)})."
            for kind, lines in kinds.items()
            if lines
        ]
        return pl.Series([*self.headers, *headings, *footers], dtype=pl.UInt32)


def _is_heading(
    rows: pl.DataFrame, profile: ColumnProfile, width: int, amounts: Collection[int]
) -> pl.Expr:
    """Of `rows` with one cell, those such as a year or a page's title, which no claim can be."""
    texts = [pl.lit(as_text(rows[cell_name(place)])).str.strip_chars() for place in range(width)]
    cell, fault = pl.coalesce(texts), pl.col("fault")
    is_period = cell.str.contains(_PERIOD)
    is_title = cell.str.contains(r"\p{L}") & ~cell.str.contains(_PART_OF_ROW)
    is_amount = pl.any_horizontal(texts[place].is_not_null() for place in amounts)
    # A claim may lack its amount, but not every other cell that claims have as well.
    expected = [texts[p].is_null() for p in profile.usually_stated if p not in amounts]
    has_figure = cell.str.replace(r"\b(?:19|20)[0-9]{2}\b", "").str.contains("[0-9#]")
    is_prose = pl.when(is_amount).then(~has_figure).otherwise(cell.str.contains(r"^[^0-9]*$|\s"))
    is_hollow = pl.sum_horizontal(0, *expected) > is_amount.cast(int)
    return (
        pl.when(fault.is_not_null())
        .then((fault == TOO_SHORT) & (is_period | is_title))
        .otherwise(is_hollow & (is_period | (is_title & is_prose)))
    )
