"""SAS, Stata and SPSS files. Each keeps a date as a number, which its display format explains."""

import datetime as dt
import io
import re
from collections.abc import Iterator
from typing import Any

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.table import Header, Table, as_text, from_frames, mixed, rows_a_chunk
from tasks.ingest.sources.extras import require_extra
from tasks.ingest.sources.files import File, Format

_READERS = {"stata": "read_dta", "sas": "read_sas7bdat", "sas_transport": "read_xport"}
_1960, _GREGORIAN = dt.datetime(1960, 1, 1), dt.datetime(1582, 10, 14)
_BYTES_A_BYTE = 6  # the library loads the whole file
_DAY = 86_400_000
# Whole names with their width, since users define formats such as YEARGRP for other numbers.
_SAS_TIMES = (
    r"(DATETIME|DATEAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(E|B|IS)8601(D[NTXZ]|LX)|MDYAMPM"
    r"|NLDATM[A-Z]*|[A-Z]{3}DFDT)[\d.]*$"
)
_SAS_DAYS = (
    r"(DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYMON|(YY)?WEEK[UVW]|WEEKDAY"
    r"|MON(YY|NAME|TH)|YEAR|QTRR?|JUL(IAN|DAY)|(WEEK|WORD)DAT[EX]|DOWNAME|(E|B|IS)8601DA"
    r"|NLDATE[A-Z]*|[A-Z]{3}DF(D[DEN]|DWN|M[NY]|W[DK]X)|MINGUO|NENGO)[\d.]*$"
)
# For each program: the formats of dates and times, their zero, and their unit in milliseconds.
_SAS_CLOCKS = [(_SAS_TIMES, _1960, 1000), (_SAS_DAYS, _1960, _DAY)]
_CLOCKS = {
    "sas": _SAS_CLOCKS,
    "sas_transport": _SAS_CLOCKS,
    "stata": [(r"%-?t?d", _1960, _DAY), (r"%-?tc", _1960, 1)],
    "spss": [(r"[AEJS]?DATE|QYR|MOYR|WKYR|YMDHMS", _GREGORIAN, 1000)],
}


def open_statistical(file: File, kind: Format, encoding: str | None) -> Table:
    frame, metadata = _load(file, kind, encoding)
    frame = pl.DataFrame([_typed(cells, kind, metadata) for cells in frame])

    def frames() -> Iterator[pl.DataFrame]:
        for part in frame.iter_slices(rows_a_chunk(frame.width)):
            yield pl.DataFrame([_labelled(cells, metadata) for cells in part])

    return Table(Header(file.name, frame.columns), lambda: from_frames(file.name, frames()))


def _load(file: File, kind: Format, encoding: str | None) -> tuple[pl.DataFrame, Any]:
    require_extra("sas", "a SAS, Stata or SPSS file")
    import pyreadstat

    limits.check_fits(file.name, f"{file.size:,} bytes", _BYTES_A_BYTE * file.size)
    source = file.path_or_bytes()
    try:
        frame, metadata = getattr(pyreadstat, _READERS.get(kind, "read_sav"))(
            io.BytesIO(source) if isinstance(source, bytes) else source,
            encoding=encoding,
            output_format="polars",
            disable_datetime_conversion=True,  # it knows few formats, and leaves the rest numbers
        )
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError) as error:
        raise _damaged(file, str(error)) from None
    # A transport file does not say how many rows it has, but it is padded to whole cards.
    if kind == "sas_transport" and (len(source) if isinstance(source, bytes) else file.size) % 80:
        raise _damaged(file)
    return frame, metadata


def _typed(cells: pl.Series, kind: Format, metadata: Any) -> pl.Series:
    if not cells.dtype.is_numeric():
        return cells
    shown = metadata.original_variable_types.get(cells.name) or ""
    for formats, zero, unit in _CLOCKS[kind]:
        if re.match(formats, shown, re.IGNORECASE):
            return _dates(cells, zero, unit)
    if period := re.match(r"%-?t([wmqh])", shown):
        return _stata_periods(cells, period[1])
    # As a double, Stata's float 1234.56 would be 1234.56005859375.
    is_single = metadata.readstat_variable_types[cells.name] == "float"
    return cells.cast(pl.Float32) if is_single else cells


def _dates(numbers: pl.Series, zero: dt.datetime, unit: int) -> pl.Series:
    offset = (zero - dt.datetime(1970, 1, 1)) / dt.timedelta(milliseconds=1)
    milliseconds = (numbers.cast(pl.Float64) * unit + offset).round()
    times = milliseconds.cast(pl.Int64, strict=False).cast(pl.Datetime("ms"))
    return times.dt.date() if unit == _DAY else times


def _stata_periods(numbers: pl.Series, unit: str) -> pl.Series:
    """Weeks, months, quarters or half-years since 1960, as an analyst would write them."""
    in_a_year = {"w": 52, "m": 12, "q": 4, "h": 2}[unit]
    count = pl.lit(numbers).cast(pl.Int32, strict=False)
    year, part = 1960 + count // in_a_year, count % in_a_year
    if unit == "w":
        written = pl.date(year, 1, 1) + pl.duration(weeks=part)
    elif unit == "q":
        written = pl.format("{}Q{}", year, part + 1)
    else:
        written = pl.date(year, 1 + part * 12 // in_a_year, 1).dt.strftime("%Y-%m")
    return pl.select(written.alias(numbers.name)).to_series()


def _labelled(cells: pl.Series, metadata: Any) -> pl.Series:
    """A code is read as its label, so that 999999 for "unknown" is no amount."""
    labels = metadata.variable_value_labels.get(cells.name)
    if not labels or not cells.dtype.is_numeric():
        return cells
    known = {float(code): text for code, text in labels.items() if not isinstance(code, str)}
    written, codes = pl.lit(as_text(cells)), pl.lit(cells).cast(pl.Float64)
    label = codes.replace_strict(known, default=None, return_dtype=pl.String)
    number = pl.when(label.is_null()).then(written.cast(pl.Float64))
    return pl.select(mixed(label.fill_null(written), number).alias(cells.name)).to_series()


def _damaged(file: File, cause: str = "") -> InputError:
    return InputError(
        f"Cannot read {file.name}: it is damaged or cut short, or its text is not in the encoding "
        "that it states. Export it again, or set `encoding`.",
        cause,
    )
