"""Excel and OpenDocument workbooks. A cell typed as a number is never read through its text."""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from xml.etree.ElementTree import ParseError

import fastexcel
import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.cell_formats import column_letters, column_number, read_markup
from tasks.ingest.formats.header import TOP_ROWS, choose_header, has_values, named_row
from tasks.ingest.formats.table import (
    UNCALCULATED,
    Table,
    blank_to_null,
    cell_name,
    check_cell_lengths,
    line_numbers,
    mixed,
)
from tasks.ingest.labels import listed, match_key
from tasks.ingest.parse.currencies import currency_column
from tasks.ingest.sources.files import File

_FORMULA_ERRORS = {
    "Div0": "#DIV/0!",
    "NA": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
}
# Numbers from about here on are past the last date that the library can hold.
_BEYOND_DATES = 1e6
# Whole numbers from 1930 to next year. A spreadsheet turns a typed 3.75 into March 1975.
_REAL_DATES = 10_959, (dt.date.today().year + 2 - 1900) * 365.25

# Cells that hold only a format close themselves, and take no room.
_CELL = r'[<:]c [^>]*?\br="[A-Z]{1,3}\d{1,9}"[^>/]*>'
_PLACE = re.compile(rb'([<:](?:c|row) [^>]*?\br=")([A-Z]{0,3})(\d{1,9})')
# The library refuses a range that starts at row 0, and needs none.
_RANGE = re.compile(rb"<(?:\w+:)?dimension [^>]*/>")
# In OpenDocument, a thousand or more empty rows or cells.
_EMPTY_RUN = re.compile(
    rb'(number-(?:rows|columns)-repeated=")\d{4,}'
    rb'(?="(?: table:[^ >]*)*(?:/>|>(?:\s*<table:table-cell(?: table:[^ >]*)*/>)*'
    rb"\s*</table:table-row))"
)
_ACROSS, _DOWN = re.compile(rb'columns-repeated="(\d+)'), re.compile(rb'rows-repeated="(\d+)')
_BYTES_A_CELL, _FEW_CELLS = 200, 1_000_000
# In a large and mostly empty sheet, longer runs of empty rows or columns are cut to this.
_GAP = 20


def open_workbook(file: File, dataset: Dataset) -> list[Table]:
    with _opened(file) as (book, content):
        sheets, notes = _chosen_sheets(file.name, book, dataset)
        tables = [_table(file.name, content, book, sheet, dataset) for sheet in sheets]
    tables[0].notes.extend(notes)
    return tables


def sheets_with_cells(file: File) -> list[str]:
    """The visible sheets that are not empty, the longest first."""
    with _opened(file) as (book, _):
        sheets = [_load(book, name, "string") for name in book.sheet_names]
    shown = [sheet for sheet in sheets if sheet.width and sheet.visible == "visible"]
    return [sheet.name for sheet in sorted(shown, key=lambda sheet: -sheet.height)]


@contextmanager
def _opened(file: File) -> Iterator[tuple[fastexcel.ExcelReader, bytes]]:
    content = file.whole()
    try:
        if content.startswith(b"PK"):
            content = _compacted(file.name, content)
        yield fastexcel.read_excel(content), content
    except (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, ParseError) as error:
        raise InputError(
            f"Cannot read {file.name} as a workbook: it is damaged, protected by a password or "
            "another kind of document. Save it again as .xlsx or CSV.",
            str(error).partition("\n")[0],
        ) from None


def _chosen_sheets(
    file: str, book: fastexcel.ExcelReader, dataset: Dataset
) -> tuple[list[str], list[str]]:
    names = book.sheet_names
    if dataset.sheet:
        by_key = {str(number): name for number, name in enumerate(names, 1)}
        by_key |= {match_key(name): name for name in names}
        for wanted in dataset.sheet:
            if match_key(wanted) not in by_key:
                raise InputError(
                    f"{file} has no sheet '{wanted}'. Set `sheet` to one of: {listed(names, 40)}."
                )
        return list(dict.fromkeys(by_key[match_key(wanted)] for wanted in dataset.sheet)), []
    if len(names) == 1:
        return names, []

    sheets = [_load(book, name, "string") for name in names]
    used = [sheet for sheet in sheets if sheet.width]
    tops = {sheet: sheet.to_polars().head(TOP_ROWS).rows() for sheet in used}
    fitting = [sheet for sheet in used if named_row(tops[sheet], dataset) is not None] or used
    # A cover sheet may mention a column's name, but has no figures under it.
    fitting = [sheet for sheet in fitting if has_values(tops[sheet], dataset)] or fitting
    fitting = [sheet for sheet in fitting if sheet.visible == "visible"] or fitting
    if len(fitting) > 1:
        raise InputError(
            f"{file} has several sheets, and the columns named do not single one out: "
            f"{listed((sheet.name for sheet in fitting), 40)}. Set `sheet` to one, or to a list."
        )
    chosen = fitting[0].name if fitting else names[0]
    note = f"{file}: read the sheet '{chosen}' of {len(used)}. To choose another, set `sheet`."
    return [chosen], [note] * (len(used) > 1)


def _table(
    file: str, content: bytes, book: fastexcel.ExcelReader, sheet: str, dataset: Dataset
) -> Table:
    name = f"{file} [{sheet}]" if len(book.sheet_names) > 1 else file
    text = _texts(book, sheet)
    top = text.head(TOP_ROWS + (dataset.header_row or 0)).rows()
    header, line, notes = choose_header(name, top, range(1, len(top) + 1), dataset)

    # The library gives each cell as one type at a time. Its text has only nine decimals; as a
    # float it would also parse the text "1.234"; as a date it takes true numbers only.
    loaded = _load(book, sheet, "float")
    floats, dates = loaded.to_polars(), _load(book, sheet, "datetime").to_polars()
    left = loaded.available_columns()[0].absolute_index if loaded.width else 0
    wanted = *dataset.columns, *dataset.extras
    named = {header.place(column, None) for column in wanted if header.has_one(column)}
    special, from_1904 = read_markup(content, sheet, {left + place for place in named})
    # The library ends the sheet at its last value, and a formula may have none.
    beyond = special.filter("uncalculated", pl.col("row") >= len(text))["row"]
    spare = max(beyond, default=len(text) - 1) + 1 - len(text)
    text, floats, dates = (pl.concat([one, one.clear(spare)]) for one in (text, floats, dates))
    # With `rates`, one currency throughout must be converted as it would be beside another.
    to_convert = dataset.rates and dataset.currency is None
    to_convert = to_convert and currency_column(header.names, dataset.amount_columns[0]) is None

    def cells(place: int) -> pl.Expr:
        if place >= text.width:
            return pl.lit(None, pl.String)
        if place >= limits.WATCHED_COLUMNS and place not in named:
            return blank_to_null(pl.col(cell_name(place)))
        values = floats[:, place]
        is_number = dates[:, place].is_not_null() | (values.abs() >= _BEYOND_DATES)
        numbers = values.set(~(is_number & values.is_finite()).fill_null(False), None)
        own = special.filter(pl.col("column") == left + place, pl.col("row") >= line)
        shown, number = _amended(text[:, place], numbers, own, to_convert=bool(to_convert))
        return mixed(blank_to_null(pl.lit(shown)), pl.lit(number))

    columns = (cells(place).alias(cell_name(place)) for place in range(len(header.names)))
    chunk = text.select(line_numbers(1, len(text)), *columns).slice(line)
    check_cell_lengths(name, chunk)
    chunks = partial(iter, [chunk])
    return Table(header, chunks, notes, can_be_ragged=True, counts_from_1904=from_1904)


def _amended(
    text: pl.Series, numbers: pl.Series, special: pl.DataFrame, *, to_convert: bool
) -> tuple[pl.Series, pl.Series]:
    """A column's texts and numbers, with what only its `special` cells' markup tells."""
    if special.is_empty():
        return text, numbers
    cells = pl.DataFrame({"text": text, "number": numbers}).with_row_index("row")
    cells = cells.join(special, on="row", how="left", maintain_order="left")
    shown, number, value = pl.col("text"), pl.col("number"), pl.col("value")
    # Among numbers, a date format is a slip, unless the cell may well hold a date.
    is_slip = pl.col("dated") & ~((value == value.floor()) & value.is_between(*_REAL_DATES))
    is_slip &= pl.col("dated").sum() < number.count()
    # A date too large for the library has no text.
    shown = pl.coalesce(shown, pl.when("dated").then(value.cast(pl.String)))
    if special["currency"].drop_nulls().n_unique() > 1 or to_convert:
        shown = pl.coalesce(pl.col("currency") + " " + shown, shown)
    is_open = pl.col("uncalculated").fill_null(False)
    found = cells.select(
        text=pl.when(is_open).then(pl.lit(UNCALCULATED)).otherwise(shown),
        number=pl.when(~is_open).then(pl.coalesce(number, pl.when(is_slip).then(value))),
    )
    return found["text"], found["number"]


def _texts(book: fastexcel.ExcelReader, sheet: str) -> pl.DataFrame:
    """Every cell's text. A formula's error must not pass for an empty cell."""
    batch, failures = _load(book, sheet, "string").to_arrow_with_errors()
    columns = [pl.Series(cell_name(p), cells, pl.String) for p, cells in enumerate(batch.columns)]
    errors: dict[int, dict[int, str]] = {}
    for failure in failures.errors if failures else []:
        row, place = failure.offset_position
        kind = re.search(r"Error\((\w+)\)", failure.detail)
        errors.setdefault(place, {})[row] = _FORMULA_ERRORS.get(kind[1] if kind else "", "#VALUE!")
    for place, by_row in errors.items():
        columns[place] = columns[place].scatter(list(by_row), list(by_row.values()))
    return pl.DataFrame(columns)


def _load(book: fastexcel.ExcelReader, sheet: str, dtype: fastexcel.DType) -> fastexcel.ExcelSheet:
    return book.load_sheet(sheet, header_row=None, skip_rows=0, dtypes=dtype)


def _compacted(file: str, content: bytes) -> bytes:
    """A workbook with its stray cells moved close to the rest. Refuses one that cannot fit.

    The library allocates a sheet's whole rectangle, so one far cell could exhaust memory. The range
    that a sheet states may be false, so its cells are scanned.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_unpacked(file, unpacked, len(content))
        limits.check_fits(file, f"{unpacked:,} bytes of sheets", 5 * unpacked)
        names = (name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name))
        cells: list[int] = []  # the library may hold every sheet at once
        changed = {n: xml for n in names if (xml := _compact_xml(file, archive.read(n), cells))}
        if "content.xml" in archive.namelist():
            changed["content.xml"] = _compact_ods(file, archive.read("content.xml"))
        if not changed:
            return content
        with zipfile.ZipFile(mended := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, changed.get(name) or archive.read(name))
    return mended.getvalue()


def _compact_ods(file: str, xml: bytes) -> bytes:
    """A few bytes can repeat a cell along a row, up to its last value, and that row downwards."""
    xml = _EMPTY_RUN.sub(rb"\g<1>%d" % _GAP, xml)
    rows = xml.split(b"<table:table-row")
    filled = (row[: row.find(b">", max(0, row.rfind(b"value-type")))] for row in rows)
    width = max(row.count(b"<table:") + sum(map(int, _ACROSS.findall(row))) for row in filled)
    cells = width * (len(rows) + sum(map(int, _DOWN.findall(xml))))
    limits.check_fits(file, f"sheets of about {cells:,} cells", _BYTES_A_CELL * cells)
    return xml


def _compact_xml(file: str, xml: bytes, held: list[int]) -> bytes | None:
    cells = pl.Series([xml.decode(errors="replace")]).str.extract_all(_CELL).explode()
    letters, digits = (
        cells.str.extract(r'\br="([A-Z]+)(\d+)', n).unique().drop_nulls() for n in (1, 2)
    )
    rows = np.unique([0, *map(int, digits)])
    columns = np.unique([0, *(column_number(one.encode()) for one in letters)])
    new_rows = np.diff(rows, prepend=0).clip(max=_GAP).cumsum()
    new_columns = np.diff(columns, prepend=0).clip(max=_GAP).cumsum()
    is_sparse = rows[-1] * columns[-1] > max(_FEW_CELLS, 2 * new_rows[-1] * new_columns[-1])
    height, width = (new_rows[-1], new_columns[-1]) if is_sparse else (rows[-1], columns[-1])
    size = f"a sheet of {rows[-1]:,} rows by {columns[-1]:,} columns"
    held.append(int(height * width))
    limits.check_fits(file, size, _BYTES_A_CELL * sum(held))
    if not is_sparse:
        return _RANGE.sub(b"", xml, 1) if re.search(rb'n ref="[A-Z]*0', xml[:10_000]) else None
    row_at = partial(np.interp, xp=rows, fp=new_rows)
    column_at = partial(np.interp, xp=columns, fp=new_columns)

    def moved(found: re.Match[bytes]) -> bytes:
        column = found[2] and column_letters(int(column_at(column_number(found[2]))) - 1)
        return b"%b%b%d" % (found[1], column, max(1, int(row_at(int(found[3])))))

    return _PLACE.sub(moved, _RANGE.sub(b"", xml, 1))
