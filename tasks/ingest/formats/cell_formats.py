"""What the library that reads a workbook's cells leaves out: their formats and formulas.

Excel turns a typed $500 into the number 500 with a dollar format. A program that writes a formula
cannot calculate it, and leaves it without a value or with 0.

An .xlsx sheet is searched with one regular expression, for the columns in use alone. openpyxl gives
a cell's value or its formula, never both, so it must parse the sheet twice. On 100,000 rows of four
columns that took 9 s against 1 s here, and the rest of the reading takes 1 s.
"""

import datetime as dt
import io
import re
import struct
import zipfile
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

import polars as pl

from tasks.ingest.parse.currencies import known_currency
from tasks.ingest.parse.date_forms import EPOCHS

_SIGN = re.compile(r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|"([^"]*)"|[_*].|([$€£¥₹])')
_LITERAL = re.compile(r'\[(?![hms]+\])[^\]]*\]|"[^"]*"|[\\_*].|general', re.IGNORECASE)
_BUILT_IN_DATES = {*range(14, 23), 45, 46, 47}
_SUM_OF_COLUMN = re.compile(r"(?i)\b(?:SUM|SUBTOTAL)\((?:\d+[,;])?\W*([A-Z]+)\$?\d+:\W*\1\$?\d+")
_XLS = b"\xd0\xcf\x11\xe0"
# In an .xls file: the place of a formula whose result is an empty text, as a library leaves it,
# and the record that Excel adds when it has calculated.
_EMPTY_FORMULA = re.compile(rb"\x06\x00..(....)..\x03\x00{5}\xff\xff", re.DOTALL)
_RECALCULATED = b"\xc1\x01\x08\x00\xc1\x01"
_XLSX_1904, _ODS_1904 = rb"date1904=.(?:1|true)", rb"null-date [^>]*date-value=.1904"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class _Cell(NamedTuple):
    row: int
    column: int
    value: float | None
    currency: str | None = None
    dated: bool = False
    formula: bool = False
    uncalculated: bool = False


def read_markup(content: bytes, sheet: str, columns: Collection[int]) -> tuple[pl.DataFrame, bool]:
    """The cells of `columns` with a formula, a currency or a date format. Places count from 0.

    And whether the workbook's day 0 is 1 January 1904, as on older Macs.
    """
    cells: list[_Cell] = []
    from_1904: object = False
    if content.startswith(_XLS):
        book = _xls_book(content, sheet)
        cells += _in_xls(book, content, sheet, columns)
        from_1904 = book.datemode
    elif zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "xl/workbook.xml" in archive.namelist():
                cells += _in_xlsx(archive, sheet, columns)
                from_1904 = re.search(_XLSX_1904, archive.read("xl/workbook.xml"))
            elif "content.xml" in archive.namelist():
                cells += _in_ods(archive, sheet, columns)
                from_1904 = re.search(_ODS_1904, archive.read("content.xml"))
    # A zero is a result if the writer has given any other to a formula of its column.
    has_results = (pl.col("formula") & (pl.col("value") != 0)).any().over("column")
    is_uncalculated = pl.col("uncalculated") & (pl.col("value").is_null() | ~has_results)
    found = pl.DataFrame(cells, schema=_Cell.__annotations__, orient="row")
    return found.with_columns(is_uncalculated), bool(from_1904)


def column_number(letters: bytes) -> int:
    """A is 1 and AA is 27."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))


def column_letters(column: int) -> bytes:
    """0 is A."""
    return (column_letters(column // 26 - 1) if column >= 26 else b"") + bytes([65 + column % 26])


def _currency_in(code: str) -> str | None:
    signs = ("".join(groups) for groups in _SIGN.findall(code))
    return next(filter(None, map(known_currency, signs)), None)


def _in_xlsx(archive: zipfile.ZipFile, sheet: str, columns: Collection[int]) -> Iterator[_Cell]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    # Excel takes this request away when it has calculated and saved the workbook.
    is_pending = any(c.get("fullCalcOnLoad") in ("1", "true") for c in book.iterfind("{*}calcPr"))
    styles = dict(_styles(archive)) if "xl/styles.xml" in archive.namelist() else {}
    pattern = (
        rb'<(?:\w+:)?c (?=[^>]*?\br="(%b)(\d{1,9})")(?=[^>]*?\bs="(\d{1,9})"|)([^>]*)(?<!/)>\s*'
        rb"(<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>))?\s*(?:<(?:\w+:)?v>([^<]*)|(<(?:\w+:)?is))?"
    ) % b"|".join(map(column_letters, columns))
    for found in re.finditer(pattern, archive.read(_member(archive, book, sheet))):
        letters, row, style, attributes, formula, stored, inline = found.groups()
        shown = styles.get(int(style or 0))
        is_number = stored and not re.search(rb'\bt="[^n]', attributes)
        if formula and _SUM_OF_COLUMN.search(formula.decode()):
            formula = None  # a total, which needs no value
        if formula or (shown and is_number):
            value = float(stored) if is_number else None
            is_empty_text = not is_pending and b't="str"' in attributes
            lacks_value = not (stored or inline or is_empty_text) or (is_pending and value == 0)
            currency, dated = shown if shown and is_number else (None, False)
            place = int(row) - 1, column_number(letters) - 1
            is_formula = bool(formula)
            yield _Cell(*place, value, currency, dated, is_formula, is_formula and lacks_value)


def _styles(archive: zipfile.ZipFile) -> Iterator[tuple[int, tuple[str | None, bool]]]:
    """By number, the styles that show a currency or a date."""
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/*")}
    for number, style in enumerate(root.iterfind("{*}cellXfs/*")):
        key = style.get("numFmtId", "0")
        code = codes.get(key, "d" * (int(key) in _BUILT_IN_DATES))
        shown = _currency_in(code), bool(re.search("(?i)[ymdhs]", _LITERAL.sub("", code)))
        if any(shown):
            yield number, shown


def _member(archive: zipfile.ZipFile, book: ElementTree.Element, sheet: str) -> str:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    [entry] = (entry for entry in book.iterfind("{*}sheets/*") if entry.get("name") == sheet)
    [link] = (value for key, value in entry.items() if key.endswith("}id"))
    [target] = (each.attrib["Target"] for each in links if each.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _xls_book(content: bytes, sheet: str) -> Any:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )
        book.sheet_by_name(sheet)  # loads it
    except Exception as error:  # xlrd fails in many ways on a damaged file
        raise zipfile.BadZipFile(type(error).__name__) from None
    return book


def _in_xls(book: Any, content: bytes, name: str, columns: Collection[int]) -> Iterator[_Cell]:
    import xlrd

    sheet = book.sheet_by_name(name)
    currencies = {key: _currency_in(form.format_str or "") for key, form in book.format_map.items()}
    empty = [] if _RECALCULATED in content else _EMPTY_FORMULA.findall(content)
    pending = {struct.unpack("<2H", place) for place in empty}
    for column in (column for column in columns if column < sheet.ncols):
        for row, cell in enumerate(sheet.col(column)):
            if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                currency = currencies.get(book.xf_list[cell.xf_index].format_key)
                if currency or cell.ctype == xlrd.XL_CELL_DATE:
                    yield _Cell(row, column, cell.value, currency, cell.ctype == xlrd.XL_CELL_DATE)
            elif (row, column) in pending and cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                yield _Cell(row, column, None, formula=True, uncalculated=True)


def _in_ods(archive: zipfile.ZipFile, sheet: str, columns: Collection[int]) -> Iterator[_Cell]:
    name, first = None, 0
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name, first = element.get(f"{_TABLE}name"), 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(first, first + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for cell in _in_ods_row(element, columns) if name == sheet else ():
                    yield from (cell._replace(row=row) for row in rows)
                first = rows.stop
                element.clear()


def _in_ods_row(row: ElementTree.Element, columns: Collection[int]) -> Iterator[_Cell]:
    first = 0
    for cell in row:
        places = range(first, first + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        first = places.stop
        stored, day = cell.get(f"{_OFFICE}value"), cell.get(f"{_OFFICE}date-value")
        value = float(stored) if stored else _day_number(day)
        currency = known_currency(cell.get(f"{_OFFICE}currency", ""))
        formula = cell.get(f"{_TABLE}formula")
        formula = None if _SUM_OF_COLUMN.search(formula or "") else formula
        # A calculated cell also holds the paragraph that shows it.
        lacks_value = bool(formula) and not value and not len(cell)
        if currency or day or formula:
            for column in (column for column in columns if column in places):
                yield _Cell(0, column, value, currency, bool(day), bool(formula), lacks_value)


def _day_number(day: str | None) -> float | None:
    try:
        moment = dt.datetime.fromisoformat(day or "").replace(tzinfo=None)
    except ValueError:
        return None
    return round((moment - dt.datetime.combine(EPOCHS["excel"], dt.time())) / dt.timedelta(1), 4)
