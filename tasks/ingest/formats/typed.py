"""Chunks from sources that have types of their own: Parquet, databases and JSON."""

from collections.abc import Sequence

import polars as pl

from tasks.ingest.formats.table import (
    MIXED,
    blank_to_null,
    cell_name,
    check_cell_lengths,
    line_numbers,
)


class Number(str):
    """A JSON number as it was written, so that a long id keeps its digits."""


def from_frame(file: str, frame: pl.DataFrame, first_line: int) -> pl.DataFrame:
    cells = (_plain(column.alias(cell_name(place))) for place, column in enumerate(frame))
    chunk = pl.DataFrame([line_numbers(first_line, len(frame)), *cells])
    check_cell_lengths(file, chunk)
    return chunk


def from_rows(file: str, rows: Sequence[Sequence[object]], lines: pl.Series) -> pl.DataFrame:
    """For sources in which every cell has its own type."""
    columns = enumerate(zip(*rows, strict=True))
    chunk = pl.DataFrame([lines, *(_mixed(cell_name(place), cells) for place, cells in columns)])
    check_cell_lengths(file, chunk)
    return chunk


def _plain(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_numeric() or isinstance(cells.dtype, pl.Boolean | pl.Date | pl.Datetime):
        return cells
    if isinstance(cells.dtype, pl.BaseExtension):
        return _plain(cells.ext.storage())
    if cells.dtype.is_nested():
        return _not_text(cells)
    try:
        text = cells.cast(pl.String)
    except pl.exceptions.PolarsError:
        if cells.dtype == pl.Binary:  # a UUID, say
            return cells.bin.encode("hex")
        return _not_text(cells)
    return pl.select(blank_to_null(pl.lit(text)).alias(cells.name)).to_series()


def _not_text(cells: pl.Series) -> pl.Series:
    """Lists and durations: present, and unreadable if the config names them."""
    return cells.is_not_null().replace_strict({True: "(not text)"}, default=None)


def _mixed(name: str, cells: Sequence[object]) -> pl.Series:
    texts = [_text(cell) for cell in cells]
    is_number = pl.Series([type(cell) in (int, float, Number) for cell in cells])
    text = pl.lit(pl.Series(texts, dtype=pl.String))
    number = pl.when(is_number).then(text.cast(pl.Float64, strict=False))
    mixed = pl.when(text.is_not_null()).then(pl.struct(text=text, number=number))
    return pl.select(mixed.cast(MIXED).alias(name)).to_series()


def _text(cell: object) -> str | None:
    if cell is None:
        return None
    text = str(cell)
    if type(cell) in (float, Number):
        return text.removesuffix(".0")
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # JSON can spell half a character
    return text if text.strip() else None
