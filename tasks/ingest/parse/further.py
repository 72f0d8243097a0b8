"""The columns that only the user's expectations read: typed by their source, or from text."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import MIXED, as_text, line_numbers
from tasks.ingest.parse.date_forms import instants, time_of_day
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.number_shapes import MISSING_WORDS
from tasks.ingest.parse.numbers import NumberColumn

Kind = Literal["boolean", "number", "date"]

# Prefixes their names among the rows.
EXTRA = "extra "
_TRUTHS = {"true": True, "false": False}
_SHORT_TRUTHS = {"t": True, "f": False, "yes": True, "no": False, "1": True, "0": False}


def as_stored(cells: pl.Series) -> pl.Series:
    """A chunk's cells in the source's own type. Numbers too long for a float are ids, and text."""
    if cells.dtype == MIXED:
        numbers = cells.struct.field("number")
        if 0 < (numbers.abs() < 2**53).sum() == cells.count():
            return numbers
    if cells.dtype.is_decimal():
        return cells.cast(pl.String).cast(pl.Float64)
    return as_text(cells).str.strip_chars() if cells.dtype in (pl.String, MIXED) else cells


def stacked(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """The rows of all. A further column whose type differs between them becomes text."""
    types = {(name, dtype) for frame in frames for name, dtype in frame.schema.items()}
    counts = Counter(name for name, _ in types if name.startswith(EXTRA))
    if mixed := [name for name in counts if counts[name] > 1]:
        frames = [f.with_columns(as_text(f[name]) for name in mixed if name in f) for f in frames]
    return pl.concat(frames, how="diagonal", rechunk=False)


def parsed_as(kind: Kind, cells: pl.Series, dataset: Dataset) -> pl.Series | None:
    """None if a cell is not of that kind. A typed column stays as it is."""
    if cells.dtype != pl.String:
        return cells
    if kind == "boolean":
        return _booleans(cells, _TRUTHS | _SHORT_TRUTHS)
    return _numbers(cells, dataset) if kind == "number" else _dates(cells, dataset)


def parsed(cells: pl.Series, dataset: Dataset) -> pl.Series:
    """As the first kind that fits every cell, or else as they are. A code such as 007 is text."""
    if cells.dtype != pl.String:
        return cells
    found = _booleans(cells, _TRUTHS)
    if found is None and not cells.str.contains(r"^0[0-9]+$").any():
        found = _numbers(cells, dataset)
    if found is None and cells.head(1000).str.contains("[0-9][^0-9]+[0-9]").any():
        found = _dates(cells, dataset)
    return cells if found is None or not found.count() else found


def _booleans(cells: pl.Series, truths: dict[str, bool]) -> pl.Series | None:
    words = cells.str.to_lowercase()
    if not words.is_in([*truths, *MISSING_WORDS]).all():
        return None
    return words.replace_strict(truths, default=None, return_dtype=pl.Boolean)


def _numbers(cells: pl.Series, dataset: Dataset) -> pl.Series | None:
    whole = cells.cast(pl.Int64, strict=False)
    if whole.null_count() == cells.null_count() and not dataset.missing:
        return whole
    return _settled(NumberColumn("", "", dataset.decimal, dataset.missing, ","), cells)


def _dates(cells: pl.Series, dataset: Dataset) -> pl.Series | None:
    dates = _settled(DateColumn("", "", dataset.date_format, dataset.missing), cells)
    if dates is None or not cells.str.contains(":", literal=True).any():
        return dates
    moments = instants(dates, cells)
    if moments.count() < dates.count():
        since_midnight = (1e6 * time_of_day(cells)).round().cast(pl.Int64).cast(pl.Duration("us"))
        moments = dates.cast(pl.Datetime("us")) + since_midnight
    return moments.alias(cells.name)


def _settled(column: NumberColumn | DateColumn, cells: pl.Series) -> pl.Series | None:
    lines = line_numbers(1, len(cells))
    found = column.read(cells, lines)
    try:
        if column.settle(()):
            found = column.read(cells, lines)
    except InputError:  # it can be read in two ways
        return None
    return None if found["unreadable"].any() else found["value"].alias(cells.name)
