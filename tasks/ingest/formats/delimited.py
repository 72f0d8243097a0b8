"""CSV and its kin: the delimiter, the header, and rows of the wrong width."""

import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import polars as pl

from tasks.config.dataset.model import NO_DELIMITER, Dataset, delimiter_name
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.header import TOP_ROWS, choose_header, filled, likely_row, named_row
from tasks.ingest.formats.records import Dialect
from tasks.ingest.formats.table import (
    Table,
    blank_to_null,
    cell_name,
    check_cell_lengths,
    line_numbers,
)
from tasks.ingest.rows.column_profile import ColumnProfile

_DELIMITERS = ("\t", ";", "|", ",")
# SQL clients underline the header.
_EMPTY_OR_RULE = r"^(?:[-=+|:,;\s]*(?:---|===)[-=+|:,;\s]*)?$"
_TOP_BYTES = 256_000


@dataclass(frozen=True, slots=True)
class _Top:
    """The first records as one delimiter splits them, with the lines each starts and ends on."""

    dialect: Dialect
    rows: list[list[str]]
    lines: list[int]
    ends: list[int]


def open_delimited(text: Text, dataset: Dataset) -> Table:
    name = text.file.name
    lines = _top_lines(text, TOP_ROWS + (dataset.header_row or 0))
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE) if lines else None
    if declared:
        lines[0] = ""
    given = dataset.delimiter or (declared[1] if declared and declared[1].isascii() else None)
    tops = [
        _split_top(lines, Dialect(name, delimiter, dataset.quotes))
        for delimiter in ([given] if given else [NO_DELIMITER, *_DELIMITERS])
    ]
    top = max(tops, key=lambda top: _merit(top, dataset))
    header, line, notes = choose_header(name, top.rows, top.lines, dataset)
    skip = top.ends[top.lines.index(line)] if line else int(bool(declared))
    settings = {"encoding": text.encoding, "delimiter": delimiter_name(top.dialect.delimiter)}
    settings |= {"header_row": str(line)} if line else {}
    return Table(
        header,
        lambda: _one_ahead(_chunks(text, top.dialect, len(header.names), skip)),
        text.notes + notes,
        top.dialect.delimiter,
        settings,
    )


def _top_lines(text: Text, count: int) -> list[str]:
    lines: list[str] = []
    size = 0
    for block in text.blocks(_TOP_BYTES):
        lines += block.decode().split("\n")[:-1]
        size += len(block)
        if len(lines) >= count or (size > 4 * _TOP_BYTES and count == TOP_ROWS):
            break
    for number, line in enumerate(lines[:count], start=1):
        if len(line) > limits.MAX_COLUMNS:
            limits.check_columns(text.file.name, _outside_quotes(line))
            if max(map(len, re.split("[\t;|,]", line))) > limits.MAX_CELL_CHARS:
                raise limits.long_cell(text.file.name, number)
    if lines and re.match(r"\s*<(\?xml|!doctype|html|table)", lines[0], re.IGNORECASE):
        raise InputError(
            f"{text.file.name} is a web page or XML, whatever its name. "
            "Open it in a spreadsheet program and save it as .xlsx or CSV."
        )
    return lines[:count]


def _outside_quotes(line: str) -> int:
    """The most columns that any delimiter would give the line."""
    bare = "".join(line.split('"')[::2])
    return 1 + max(bare.count(delimiter) for delimiter in _DELIMITERS)


def _split_top(lines: list[str], dialect: Dialect) -> _Top:
    top = _Top(dialect, [], [], [])
    start = 0
    while start < len(lines):
        cells, taken, _ = dialect.split(lines, start)
        top.rows.append(cells)
        top.lines.append(start + 1)
        start += taken
        top.ends.append(start)
    return top


def _merit(top: _Top, dataset: Dataset) -> tuple[bool, float]:
    """The delimiter that finds the named columns wins, then the one whose rows fit the header."""
    widths = [len(row) for row in top.rows if filled(row)]
    if not widths:
        return False, 0
    if dataset.column_names:
        return False, widths.count(len(dataset.column_names))
    if dataset.header_row in top.lines:
        index = top.lines.index(dataset.header_row)
        named = named_row(top.rows[index : index + 1], dataset) is not None
    else:
        found = named_row(top.rows, dataset)
        named, index = found is not None, likely_row(top.rows) if found is None else found
    width = len(top.rows[index])
    if not named and not re.search(r"[^\W\d]", "".join(top.rows[index])):
        return False, 0
    fitting = Counter(len(row) for row in top.rows[index:] if filled(row))[width]
    return named, (width > 1) * (fitting + width / limits.MAX_COLUMNS) + 0.5


def _one_ahead(chunks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Splits the next chunk on a second core while this one is being interpreted."""
    with ThreadPoolExecutor(max_workers=1) as pool:
        coming = pool.submit(next, chunks, None)
        while (chunk := coming.result()) is not None:
            coming = pool.submit(next, chunks, None)
            yield chunk


def _chunks(text: Text, dialect: Dialect, width: int, skip: int) -> Iterator[pl.DataFrame]:
    shape: _Shape | None = None
    for records, quoted in _records(text, dialect, width, skip):
        for part in records.iter_slices(max(1, limits.CELLS_A_CHUNK // width)):
            chunk = _cells(part, dialect, width, quoted=quoted)
            shape = shape or _Shape(chunk, width)
            yield chunk.with_columns(fault=shape.fault(chunk)).drop("width", "surplus")


def _records(
    text: Text, dialect: Dialect, width: int, skip: int
) -> Iterator[tuple[pl.DataFrame, bool]]:
    """Frames of `line` and `text` without empty lines, and whether quotes are to be read."""
    waiting = pl.DataFrame(schema={"line": pl.UInt32, "text": pl.String})
    first = 1
    for block in text.blocks():
        if not block:
            continue
        lines = pl.read_lines(block, name="text")
        lines = lines.insert_column(0, line_numbers(first, len(lines)))
        first += len(lines)
        lines = lines.filter(pl.col("line") > skip, ~pl.col("text").str.contains(_EMPTY_OR_RULE))
        quoted = dialect.quotes is not False and (b'"' in block or not waiting.is_empty())
        if quoted:
            pending = pl.concat([waiting, lines])
            lines, left = dialect.mend(pending, width, last=False)
            waiting = pending.tail(left)
        yield lines, quoted
    yield dialect.mend(waiting, width, last=True)[0], True


def _cells(records: pl.DataFrame, dialect: Dialect, width: int, *, quoted: bool) -> pl.DataFrame:
    texts, d = records["text"], dialect.escaped
    content = texts.str.join("\n").cast(pl.Binary)[0] + b"\n"
    names = [cell_name(place) for place in range(width)]
    chunk = pl.read_csv(
        dialect.delimiter.join(names).encode() + b"\n" + content,
        separator=dialect.delimiter,
        quote_char='"' if quoted else None,
        infer_schema=False,
        truncate_ragged_lines=True,
    )
    if texts.str.contains(f'(?:^|{d})(?:[\\s&&[^{d}]]+|"\\s*")(?:{d}|$)').any():
        chunk = chunk.select(blank_to_null(pl.col(name)).alias(name) for name in names)
    chunk = chunk.with_columns(records["line"])
    if (texts.str.len_bytes() > limits.MAX_CELL_CHARS).any():
        check_cell_lengths(dialect.file, chunk)

    # If every row reaches the last column, the total shows that none goes past it.
    delimiters = content.count(dialect.delimiter.encode())
    if delimiters == len(texts) * (width - 1) and not chunk[names[-1]].has_nulls():
        return chunk.with_columns(width=width, surplus=False)
    widths = texts.str.count_matches(dialect.delimiter, literal=True) + 1
    bare = texts
    # A row can have the right number of delimiters and yet be short, if one of them is in quotes.
    if quoted and ((widths != width) | chunk[names[-1]].is_null()).any():
        bare = texts.str.replace_all('""', "", literal=True).str.replace_all('"[^"]*"', "x")
        widths = bare.str.count_matches(dialect.delimiter, literal=True) + 1
    surplus = widths > width
    if surplus.any():
        trimmed = bare.str.strip_chars_end(dialect.delimiter + " ")
        surplus = trimmed.str.count_matches(dialect.delimiter, literal=True) >= width
    return chunk.with_columns(width=widths, surplus=surplus)


class _Shape:
    """Which rows of another width than the header's have their cells in the right columns."""

    def __init__(self, first: pl.DataFrame, width: int) -> None:
        self._width = width
        self._profile = ColumnProfile(first, width)
        self._pads = (first["width"] > width).sum() > len(first) / 2
        # Some programs leave out the empty cells at the end of a row.
        self._trims = (first["width"] < width).sum() > max(3, len(first) / 20)

    def fault(self, chunk: pl.DataFrame) -> pl.Expr:
        width = pl.col("width")
        if (chunk["width"] == self._width).all():
            return pl.lit(None, pl.String)
        numeric = self._profile.wordless
        shifted = pl.any_horizontal(
            False, *(pl.col(cell_name(place)).str.contains(r"\p{L}{4}") for place in numeric)
        ).fill_null(False)
        lacks_number = width <= max(set(numeric) & set(self._profile.always_filled), default=-1)
        # An unquoted 1,234.50 before an empty last cell looks like a delimiter at the end.
        spare_is_safe = self._pads or self._width - 1 in self._profile.always_filled
        is_blank = pl.all_horizontal(pl.col(map(cell_name, range(self._width))).is_null())
        return (
            pl.when(is_blank & ~pl.col("surplus"))
            .then(None)
            .when(pl.col("surplus") | ((width > self._width) & pl.lit(not spare_is_safe)))
            .then(pl.lit("more cells than the header; is a delimiter unquoted?"))
            .when(
                (width < self._width)
                & (shifted | (pl.lit(not self._trims) & (lacks_number | (width == 1))))
            )
            .then(pl.lit("fewer cells than the header"))
        )
