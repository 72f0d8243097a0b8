"""Rows of delimited text that do not have the table's shape.

A delimiter or a line break inside an unquoted cell moves the cells after it. Such a row is mended
if exactly one reading puts every cell in a column of its kind. Otherwise it gets a `fault`.

The chunks that come in have each record's `text`, its `width` in cells, and `surplus` where a
filled cell lies past the header's last.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate, islice

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.records import Dialect
from tasks.ingest.formats.table import among, blank_to_null, cell_name
from tasks.ingest.labels import at_lines
from tasks.ingest.rows.column_profile import ColumnProfile, fixed_decimals, is_number

TOO_LONG = "more cells than the header; is a delimiter unquoted?"
TOO_SHORT = "fewer cells than the header"
SPLIT_NUMBER = "the next cell looks like the rest of a number; is a thousands separator unquoted?"
# The same in a row of full width, which is read as it stands, and doubted.
MAY_BE_SPLIT = "may be split"
CUT_OFF = "the file ends in the middle of this row"
# A cell with line breaks is put together from at most this many lines.
MOST_LINES = 50

# The two cells of a number that was split at a thousands separator, as in 88,571.62.
_START = r"^(?:[^0-9 ][^0-9]{0,4})?[1-9][0-9]{0,2}$"
_REST = r"^[0-9]{3}(?:\.[0-9]+)?[^0-9]{0,4}$"
_FREE_TEXT = re.compile(r"(?i)note|comment|remark|memo|descr|text|bemerk")
_MOST_READINGS = 200
# Below this, a column's only numbers do not stand beside short amounts by chance.
_CHANCE = 0.02


def ragged_rows_refused(file: str, lines: Iterable[int]) -> InputError:
    return InputError(
        f"{file}, {at_lines(lines)}: only the other rows can tell how to read a row of this shape, "
        "which `ragged_rows: stop` does not allow. Correct the file, or set `ragged_rows: mend`."
    )


class RowShape:
    """Learnt from the first chunk. `amounts` are the places of the amount columns."""

    def __init__(
        self, first: pl.DataFrame, dialect: Dialect, header: Sequence[str], amounts: Sequence[int]
    ) -> None:
        self.mended: list[int] = []
        # The rows that as they stand have an amount, and were faulted for being unlike the others.
        self.unlike: list[int] = []
        self._dialect, self._header, self._amounts = dialect, header, amounts
        self._width = width = len(header)
        self._names = [cell_name(place) for place in range(width)]
        widths, last = first["width"], first[self._names[-1]]
        # Some programs end every row in delimiters, and some leave out the empty cells at its end.
        pads = ((widths > width) & ~first["surplus"]).sum() > len(first) / 2
        self._usual = max(width, widths.mode().sort()[0]) if pads else width
        sample = first.head(20_000).filter(~pl.col("surplus"))
        self._trims = False
        self._trims = self._are_trimmed(sample)

        whole = sample.filter((pl.col("width") >= width) | self._trims)
        sample = whole if len(whole) else sample
        self._splittable: list[int] = []
        # The rest of a number needs an empty cell to move into. 050.25 is no number of its own.
        has_room = last.has_nulls() or last.head(1000).str.contains(r"^0[0-9]{2}\.").any()
        if dialect.delimiter == "," and has_room:
            upto = min(max(amounts, default=0) + 1, width - 1)
            numberless = ColumnProfile(sample, upto).numberless
            places = {*range(upto)[: limits.WATCHED_COLUMNS], *amounts} - {*numberless, width - 1}
            self._splittable = sorted(places)
        plain = sample.filter(~pl.any_horizontal(False, *map(pair_at, self._splittable)))
        self._sample = plain if len(plain) else sample
        self._profile = ColumnProfile(self._sample, width)

    def judge(self, chunk: pl.DataFrame, *, unfinished: bool) -> pl.DataFrame:
        """The chunk with `fault`, and `record`, a faulty row's text.

        `unfinished` says that its last row is the file's, and has no line end.
        """
        chunk = chunk.with_columns(fault=pl.lit(None, pl.String))
        if (chunk["width"] < self._width).any():
            chunk = self._join_lines(chunk)
        if (chunk["width"] != self._width).any():
            chunk = chunk.with_columns(fault=self._width_fault())
        if self._dialect.delimiter == ",":
            chunk = self._join_numbers(chunk)
        if unfinished and self._is_cut(chunk.row(-1, named=True)):
            chunk[-1, "fault"] = CUT_OFF
        is_faulty, record = pl.col("fault").is_not_null(), chunk["fault"]
        if record.count():
            figures = (pl.col(cell_name(place)).str.contains("[0-9]") for place in self._amounts)
            unlike = chunk.filter(is_faulty, ~pl.col("surplus"), pl.any_horizontal(False, *figures))
            self.unlike += unlike["line"].to_list()
            record = chunk["text"].set(record.is_null(), None)
        return chunk.with_columns(record=record)["line", *self._names, "fault", "record"]

    def _are_trimmed(self, rows: pl.DataFrame) -> bool:
        """Whether many rows are short, apart from headings and the pieces of broken rows."""
        width = pl.col("width")
        whole = rows.filter(width >= self._width)
        if len(whole) and len(whole) < len(rows):
            self._profile = ColumnProfile(whole, self._width)
            rows, self.mended = self._join_lines(rows.head(3000)), []
        is_short = width.is_between(2, self._width - 1) | ((width == 1) & (self._width == 2))
        blank_ends = len(rows.filter(width >= self._width, pl.col(self._names[-1]).is_null()))
        return len(rows.filter(is_short)) > max(3, len(rows) / 20, blank_ends)

    def _width_fault(self) -> pl.Expr:
        width, profile = pl.col("width"), self._profile
        needed = {*self._amounts, *(set(profile.wordless) & set(profile.always_filled)), 0}
        # Cells that move into an empty last column look like a delimiter at the end of the row.
        may_end_blank = self._width - 1 not in profile.always_filled
        may_have_moved = profile.misplaced | profile.lacks | may_end_blank
        is_long = pl.col("surplus") | ((width > self._usual) & may_have_moved)
        if self._trims:
            is_short = profile.stray_words | (profile.stray_number & profile.lacks)
        else:
            is_short = profile.misplaced | (width <= max(needed)) | (width == 1)
        is_blank = pl.all_horizontal(pl.col(self._names).is_null()) & ~pl.col("surplus")
        return (
            pl.when(is_blank)
            .then(None)
            .when(is_long)
            .then(pl.lit(TOO_LONG))
            .when((width < self._width) & is_short)
            .then(pl.lit(TOO_SHORT))
        )

    def _join_lines(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """Short lines that together are one row, broken in a cell of words."""
        can_end = pl.col("width").is_between(2, self._width - 1)
        goes_on = pl.col("width") < self._width
        if self._trims:  # only its cells tell a piece from a short row
            goes_on &= self._profile.misplaced | (pl.col("width") == 1)
            can_end &= self._profile.misplaced
        widths, lines = chunk["width"].to_list(), chunk["line"]
        is_piece = chunk.select(goes_on).to_series().to_list()
        joined: list[tuple[int, list[str]]] = []
        parts: dict[int, list[int]] = {}
        for end in chunk.select(can_end).to_series().arg_true():
            start, width = end, widths[end]
            while start > max(0, end - MOST_LINES) and is_piece[start] and width < self._usual:
                start -= 1
                width += widths[start] - 1
            # The column in which each line but the last ends.
            breaks = accumulate(count - 1 for count in widths[start:end])
            if start == end or widths[start] == 1 or set(breaks) & set(self._profile.wordless):
                continue
            if lines[start] not in parts and joined and lines[start] <= parts[joined[-1][0]][-1]:
                continue
            cells = self._cells(" ".join(chunk["text"][start : end + 1]))
            fits = len(cells) <= self._width if self._trims else len(cells) == self._usual
            if fits and not any(cells[self._width :]):
                # With the next piece, a trimmed row is longer than it seemed.
                joined[len(joined) - (lines[start] in parts) :] = [(lines[start], cells)]
                parts[lines[start]] = lines[start + 1 : end + 1].to_list()
        rows = self._fitting(joined)
        rest = [line for first in rows["line"] for line in parts[first]]
        return self._replace(chunk.filter(~pl.col("line").is_in(rest)), rows)

    def _join_numbers(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """Rows in which a thousands separator was taken for a delimiter."""
        is_long = (pl.col("width") > self._usual) | pl.col("surplus")
        found = _split_numbers(chunk, self._splittable, self._profile, self._header)
        suspects = chunk.with_columns(*found, long=is_long).filter(is_long | pl.col("likely"))
        suspects = suspects.filter(pl.col("text").str.contains("[0-9],[0-9]{3}"))
        if suspects.is_empty():
            return chunk
        fitting = self._fitting(list(self._readings(suspects)))
        counts = fitting.group_by("line").len("readings")
        suspects = suspects.join(counts, on="line", how="left")
        suspects = suspects.filter(pl.col("likely") | pl.col("readings").is_not_null())
        # A long row that also fits as it stands has two readings.
        is_clear = pl.col("certain") | (pl.col("long") & pl.col("fault").is_not_null())
        clear = suspects.filter(is_clear, pl.col("readings") == 1)["line"]
        is_split = among(suspects["line"])
        why = pl.when(is_long).then(pl.lit(SPLIT_NUMBER)).otherwise(pl.lit(MAY_BE_SPLIT))
        chunk = chunk.with_columns(pl.col("fault").fill_null(pl.when(is_split).then(why)))
        return self._replace(chunk, fitting.filter(among(clear)))

    def _readings(self, rows: pl.DataFrame) -> Iterator[tuple[int, list[str]]]:
        numeric = set(range(self._width)) - set(self._profile.numberless)
        for line, text in rows.select("line", "text").iter_rows():
            for cells in _ways_to_join(self._cells(text), numeric):
                if not any(cell.strip() for cell in cells[self._width :]):
                    yield line, cells

    def _cells(self, text: str) -> list[str]:
        return self._dialect.split([text], 0)[0]

    def _fitting(self, rows: Sequence[tuple[int, list[str]]]) -> pl.DataFrame:
        """Those of the readings, given by line, whose every cell suits its column."""
        blanks = [""] * self._width
        padded = [(line, *[*cells, *blanks][: self._width]) for line, cells in rows]
        schema = {"line": pl.UInt32} | dict.fromkeys(self._names, pl.String)
        frame = pl.DataFrame(padded, schema=schema, orient="row")
        frame = frame.with_columns(blank_to_null(pl.col(self._names)))
        return frame.filter(~self._profile.misplaced, ~self._profile.lacks)

    def _replace(self, chunk: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
        if rows.is_empty():
            return chunk
        self.mended += rows["line"].to_list()
        rows = rows.with_columns(width=pl.lit(self._usual, chunk["width"].dtype), surplus=False)
        others = chunk.filter(~among(rows["line"]))
        return pl.concat([others, rows], how="diagonal").sort("line")

    def _is_cut(self, row: dict[str, object]) -> bool:
        """Whether the last cell is missing, or is only the start of what its column holds."""
        place = min(int(str(row["width"])), self._width) - 1
        if place < self._width - 1 and not self._trims:
            return row["fault"] is not None or place + 1 in self._profile.always_filled
        cell = str(row[cell_name(place)] or "").strip()
        others = self._sample.filter(pl.col("line") != row["line"])[cell_name(place)]
        if len(others) < 20 or (others == cell).any() or not others.count():
            return False
        if not cell or (cell.startswith('"') and cell.count('"') == 1):
            return bool(cell) or not others.has_nulls()
        if decimals := fixed_decimals(others):
            return not pl.Series([cell]).str.contains(rf"[.,][0-9]{{{decimals}}}|^[^1-9]*$")[0]
        if place not in self._profile.numberless:
            return False
        lengths = others.drop_nulls().str.len_chars().unique()
        is_category = 10 * others.n_unique() <= len(others)
        is_start = is_category and others.str.starts_with(cell).any()
        return is_start or (place in self._profile.wordless and (lengths > len(cell)).all())


def is_for_text(name: str) -> bool:
    """Whether a column's name says that it holds no figures."""
    return bool(_FREE_TEXT.search(name))


def pair_at(place: int) -> pl.Expr:
    """The rows whose cell at `place` and the next could be one number."""
    start, rest = pl.col(cell_name(place)), pl.col(cell_name(place + 1))
    return (rest.str.contains(_REST) & start.str.contains(_START)).fill_null(False)


def _split_numbers(
    chunk: pl.DataFrame, places: Sequence[int], profile: ColumnProfile, header: Sequence[str]
) -> list[pl.Series]:
    """Where a number is `likely` or `certain` to be split, though the row is no longer for it.

    There are three signs: the row has a number where no other row has one; its number lacks the
    decimals that the others have, while the next cell has them; or it is far below all the others,
    which seldom have such a neighbour.
    """
    likely = certain = pl.repeat(False, len(chunk), eager=True)
    for place in places:
        pairs = chunk.select(pair_at(place)).to_series()
        if not pairs.any():
            continue
        others = chunk[cell_name(place)].filter(~pairs).drop_nulls().head(20_000)
        rest = chunk[cell_name(place + 1)].fill_null("")
        short = (int(others.str.contains(_START).sum()) + 1) / (len(others) + 1)
        stray = pl.repeat(False, len(chunk), eager=True)
        for column in (column for column in profile.numberless if column > place):
            found = pairs & is_number(chunk[cell_name(column)])
            is_text = column in profile.wordy or is_for_text(header[column])
            if short ** int(found.sum()) < _CHANCE or (is_text and column == place + 1):
                stray |= found
        has_decimals = pairs & rest.str.contains(".", literal=True)
        is_usual = 2 * others.str.contains(".", literal=True).sum() > len(others)
        likely |= stray | (pairs & rest.str.contains(r"^0[0-9]{2}\."))
        likely |= has_decimals & bool(fixed_decimals(others))
        start = chunk[cell_name(place)].cast(pl.Float64, strict=False)
        sizes = start.filter(~pairs & (start > 0))
        if len(sizes) >= 20:
            is_small = pairs & (10 * start < sizes.min()).fill_null(False)
            usual = (int(rest.filter(~pairs).str.contains(_REST).sum()) + 1) / len(sizes)
            likely |= is_small & (min(usual, 1) ** int(is_small.sum()) < _CHANCE)
        certain |= stray & has_decimals & is_usual
    return [likely.alias("likely"), certain.alias("certain")]


def _ways_to_join(cells: list[str], numeric: Collection[int]) -> list[list[str]]:
    """Every way to join neighbours into numbers in the `numeric` columns; none if too many."""
    found = list(islice(_joined(cells, numeric, 0), _MOST_READINGS))
    return found if len(found) < _MOST_READINGS else []


def _joined(cells: list[str], numeric: Collection[int], first: int) -> Iterator[list[str]]:
    for place in range(first, len(cells) - 1):
        if place not in numeric or not re.search(_START, cells[place]):
            continue
        for end in range(place + 1, len(cells)):
            if not re.search(_REST, cells[end]):
                break
            # Without its commas, the number says nothing false about the decimal mark.
            joined = [*cells[:place], "".join(cells[place : end + 1]), *cells[end + 1 :]]
            yield joined
            yield from _joined(joined, numeric, place + 1)
            if not cells[end].isdigit():
                break
