"""CSV and its kin: the delimiter, the header, and rows of the wrong width."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from tasks.config.dataset.model import NO_DELIMITER, Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.header import (
    TOP_ROWS,
    choose_header,
    filled,
    has_row_names,
    likely_row,
    named_row,
)
from tasks.ingest.formats.records import Dialect
from tasks.ingest.formats.row_shape import MOST_LINES, RowShape, ragged_rows_refused
from tasks.ingest.formats.table import (
    Table,
    blank_to_null,
    cell_name,
    check_cell_lengths,
    line_numbers,
)
from tasks.ingest.labels import at_lines, counted

_DELIMITERS = ("\t", ";", "|", ",")
# SQL clients underline the header.
_EMPTY_OR_RULE = r"^(?:[-=+|:,;\s]*(?:---|===)[-=+|:,;\s]*)?$"
_TOP_BYTES = 256_000
_CACHE_BYTES = 200_000


@dataclass(frozen=True, slots=True)
class _Top:
    """The first records as one delimiter splits them, and the line on which each starts."""

    dialect: Dialect
    rows: list[list[str]]
    lines: list[int]
    row_names: bool = False


def open_delimited(text: Text, dataset: Dataset) -> Table:
    name = text.file.name
    lines = _top_lines(text, TOP_ROWS + (dataset.header_row or 0))
    if len(lines) >= TOP_ROWS:
        limits.check_rows(name, text.file.size * len(lines) // sum(len(line) + 1 for line in lines))
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE) if lines else None
    if declared:
        lines[0] = ""
    given = dataset.delimiter or (declared[1] if declared and declared[1].isascii() else None)
    if not given and lines and re.fullmatch(r'"[^"]*"(?: "[^"]*")+', lines[0]):  # R's default
        given = " "
    present = [one for one in _DELIMITERS if any(one in line for line in lines)]
    tops = [
        _split_top(lines, Dialect(name, delimiter, dataset.quotes), dataset)
        for delimiter in ([given] if given else [NO_DELIMITER, *present])
    ]
    if not (dataset.column_names or dataset.header_row):
        tops = [top for top in tops if named_row(top.rows, dataset) is not None] or tops
    top = max(tops, key=lambda top: _merit(top, dataset)) if len(tops) > 1 else tops[0]
    header, line, notes = choose_header(name, top.rows, top.lines, dataset)
    following = next((start for start in top.lines if start > line), len(lines) + 1)
    skip = following - 1 if line else int(bool(declared))
    if top.row_names:
        notes.append(f"{name}: the header has no name for the first column, as in R's row names.")

    def chunks(rows: Text = text, skip: int = skip) -> Iterator[pl.DataFrame]:
        keys = dataset if rows is text else dataset.model_copy(update={"ragged_rows": "stop"})
        return _chunks(rows, top.dialect, skip, keys, table)

    table: Table = Table(
        header,
        chunks,
        text.notes + notes,
        top.dialect.delimiter,
        can_be_ragged=True,
        encodings=text.encodings,
        body=partial(_body, text, skip),
        parse=lambda body: chunks(Text(replace(text.file, content=body), "utf-8"), 0),
    )
    return table


def _body(text: Text, skip: int) -> bytes | None:
    """Its rows on their own lines, if nothing in them could run on into another file's."""
    rows = b"".join(text.blocks()).split(b"\n", skip)[-1]
    is_whole = rows.strip() and not text.lacks_last_line_end and rows.count(b'"') % 2 == 0
    return b"\n" * skip + rows if is_whole else None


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
            bare = "".join(line.split('"')[::2])  # outside quotes
            limits.check_columns(text.file.name, 1 + max(map(bare.count, _DELIMITERS)))
            if max(map(len, re.split("[\t;|,]", line))) > limits.MAX_CELL_CHARS:
                raise limits.long_cell(text.file.name, number)
    if lines and re.match(r"\s*<(\?xml|!doctype|html|table)", lines[0], re.IGNORECASE):
        raise InputError(
            f"{text.file.name} is a web page or XML, whatever its name. "
            "Open it in a spreadsheet program and save it as .xlsx or CSV."
        )
    return lines[:count]


def _split_top(lines: list[str], dialect: Dialect, dataset: Dataset) -> _Top:
    top = _Top(dialect, [], [])
    start = 0
    while start < len(lines):
        cells, taken, _ = dialect.split(lines, start)
        top.rows.append(cells)
        top.lines.append(start + 1)
        start += taken
    if not dataset.column_names and has_row_names(top.rows, lines, dataset):
        return replace(top, rows=[["", *top.rows[0]], *top.rows[1:]], row_names=True)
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


def _chunks(
    text: Text, dialect: Dialect, skip: int, dataset: Dataset, table: Table
) -> Iterator[pl.DataFrame]:
    """Adds what was mended to the table's notes."""
    names = table.header.names
    amounts = [table.header.place(column, "amount") for column in dataset.amount_columns]
    shape: RowShape | None = None
    for chunk, is_last in _unjudged(text, dialect, len(names), skip):
        shape = shape or RowShape(chunk, dialect, names, amounts)
        yield shape.judge(chunk, unfinished=is_last and text.lacks_last_line_end)
    if shape and dataset.ragged_rows == "stop" and (shape.mended or shape.unlike):
        raise ragged_rows_refused(table.name, shape.mended + shape.unlike)
    if shape and shape.mended:
        note = (
            f"{table.name}: mended {counted(len(shape.mended), 'row')} that an unquoted line break "
            f"or thousands separator had split ({at_lines(shape.mended)})."
        )
        table.notes.extend({note} - set(table.notes))


def _unjudged(
    text: Text, dialect: Dialect, width: int, skip: int
) -> Iterator[tuple[pl.DataFrame, bool]]:
    """Chunks that do not end in part of a row, and whether each is the last."""
    held = None
    for records, quoted, plain in _records(text, dialect, width, skip):
        for part in records.iter_slices(max(1, limits.CELLS_A_CHUNK // width)):
            content = plain if len(part) == len(records) else None
            chunk = _cells(part, content, dialect, width, quoted=quoted)
            if held is not None:
                short = int((held["width"].tail(MOST_LINES) < width).reverse().cum_min().sum())
                # A last line without a line end comes alone.
                if short or len(chunk) == 1:
                    kept = 0 if len(chunk) == 1 and text.lacks_last_line_end else len(held) - short
                    held, chunk = held.head(kept), pl.concat([held.slice(kept), chunk])
                if len(held):
                    yield held, False
            held = chunk
    if held is not None:
        yield held, True


def _records(
    text: Text, dialect: Dialect, width: int, skip: int
) -> Iterator[tuple[pl.DataFrame, bool, bytes | None]]:
    """Frames of `line` and `text` without empty lines, and whether quotes are to be read.

    A block that needed no change comes too, which saves joining its lines again.
    """
    waiting = pl.DataFrame(schema={"line": pl.UInt32, "text": pl.String})
    first = 1
    # What ordinary rows look like is learnt from the first block, so that one is always large.
    parts = math.ceil(limits.BLOCK_BYTES / (width * limits.BYTES_A_COLUMN))
    for block in text.blocks(limits.BLOCK_BYTES // parts, joined=parts):
        if not block:
            continue
        lines = pl.read_lines(block, name="text")
        lines = lines.insert_column(0, line_numbers(first, len(lines)))
        first += (count := len(lines))
        lines = lines.filter(pl.col("line") > skip, ~pl.col("text").str.contains(_EMPTY_OR_RULE))
        quoted = dialect.quotes is not False and (b'"' in block or not waiting.is_empty())
        if quoted:
            pending = pl.concat([waiting, lines])
            lines, left = dialect.mend(pending, width, last=False)
            waiting = pending.tail(left)
        yield lines, quoted, block if len(lines) == count and not quoted else None
    yield dialect.mend(waiting, width, last=True)[0], True, None


def _survey(content: bytes, delimiter: str) -> tuple[int, bool]:
    """The number of delimiters, and whether any cell ends as one of only spaces would."""
    codes, delimiters, may_be_blank = np.frombuffer(content, np.int8), 0, False
    for start in range(0, len(codes), _CACHE_BYTES):
        piece = codes[start : start + _CACHE_BYTES + 1]  # with the byte after it
        ends = piece == ord(delimiter)
        delimiters += int(np.count_nonzero(ends[:_CACHE_BYTES]))
        ends |= piece == ord("\n")
        # As signed bytes, the quote and every kind of space lie below the digits and letters.
        doubtful = (piece <= ord('"')) > ends
        may_be_blank |= bool((doubtful[:-1] & ends[1:]).any())
    return delimiters, may_be_blank


def _cells(
    records: pl.DataFrame, plain: bytes | None, dialect: Dialect, width: int, *, quoted: bool
) -> pl.DataFrame:
    texts, d = records["text"], dialect.escaped
    content = plain or texts.str.join("\n").cast(pl.Binary)[0] + b"\n"
    names = [cell_name(place) for place in range(width)]
    chunk = pl.read_csv(
        dialect.delimiter.join(names).encode() + b"\n" + content,
        separator=dialect.delimiter,
        quote_char='"' if quoted else None,
        infer_schema=False,
        truncate_ragged_lines=True,
    )
    delimiters, may_be_blank = _survey(content, dialect.delimiter)
    blank = f'(?:^|{d})(?:[\\s&&[^{d}]]+|"\\s*")(?:{d}|$)'
    if may_be_blank and texts.str.contains(blank).any():
        chunk = chunk.select(blank_to_null(pl.all()))
    chunk = chunk.hstack([records["line"]])
    if (texts.str.len_bytes() > limits.MAX_CELL_CHARS).any():
        check_cell_lengths(dialect.file, chunk)
    chunk = chunk.hstack([texts])

    # If every row reaches the last column, the total shows that none goes past it.
    if delimiters == len(texts) * (width - 1) and not chunk[names[-1]].has_nulls():
        return chunk.with_columns(width=pl.lit(width, pl.UInt32), surplus=False)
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
