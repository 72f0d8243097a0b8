"""The library allocates a sheet's whole rectangle, so one far cell could exhaust memory.

The range that a sheet states may be false, so its cells are scanned.
"""

import io
import re
import zipfile
from functools import partial

import numpy as np
import polars as pl

from tasks.ingest import limits
from tasks.ingest.formats.cell_formats import column_letters, column_number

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
_BYTES_A_CELL, _FEW_CELLS = 200, 1_000_000
# In a large and mostly empty sheet, longer runs of empty rows or columns are cut to this.
_GAP = 20


def compact(file: str, content: bytes) -> bytes:
    """A workbook with its stray cells moved close to the rest. Refuses one that cannot fit."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_unpacked(file, unpacked, len(content))
        limits.check_fits(file, f"{unpacked:,} bytes of sheets", 5 * unpacked)
        names = (name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name))
        cells: list[int] = []  # the library may hold every sheet at once
        changed = {n: xml for n in names if (xml := _compact(file, archive.read(n), cells))}
        if "content.xml" in archive.namelist():
            changed["content.xml"] = _EMPTY_RUN.sub(rb"\g<1>%d" % _GAP, archive.read("content.xml"))
        if not changed:
            return content
        with zipfile.ZipFile(mended := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, changed.get(name) or archive.read(name))
    return mended.getvalue()


def _compact(file: str, xml: bytes, held: list[int]) -> bytes | None:
    cells = pl.Series([xml.decode(errors="replace")]).str.extract_all(_CELL).explode()
    letters, digits = (
        cells.str.extract(r'\br="([A-Z]+)(\d+)', n).unique().drop_nulls() for n in (1, 2)
    )
    rows = np.unique([0, *map(int, digits)])
    columns = np.unique([0, *(column_number(one.encode()) for one in letters)])
    new_rows, new_columns = (
        np.diff(at, prepend=0).clip(max=_GAP).cumsum() for at in (rows, columns)
    )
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
