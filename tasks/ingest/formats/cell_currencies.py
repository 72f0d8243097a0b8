"""The currencies that an .xlsx file shows by cell format.

Excel turns a typed $500 into the number 500 with a dollar format, and the library that reads
the cells leaves formats out.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from xml.etree import ElementTree

import polars as pl

from tasks.ingest.parse.currencies import known_currency

_SIGN = re.compile(r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|"([^"]*)"|[_*].|([$€£¥₹])')
_NUMBER_CELL = re.compile(
    rb'c r="([A-Z]{1,3})(\d{1,9})" s="(\d{1,9})"(?: t="n")?>'
    rb"(?:<f[^<]*(?:</f>)?)?<v>(-?[0-9.]+(?:[eE][-+]?[0-9]+)?)</v>"
)


def mixed_currencies(content: bytes, sheet: str, numbers: pl.DataFrame) -> dict[int, pl.Series]:
    """For each column of `numbers` that is shown in several currencies, every row's currency."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return {}
    columns: defaultdict[bytes, list[tuple[int, float, str]]] = defaultdict(list)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        styles = dict(_styles(archive)) if "xl/styles.xml" in archive.namelist() else {}
        if len(set(styles.values())) < 2:
            return {}
        for cell in _NUMBER_CELL.finditer(archive.read(_member(archive, sheet))):
            if currency := styles.get(int(cell[3])):
                columns[cell[1]].append((int(cell[2]) - 1, float(cell[4]), currency))

    found = {}
    for letters, cells in columns.items():
        rows, values, currencies = map(list, zip(*cells, strict=True))
        if len(set(currencies)) > 1:
            # The library leaves out empty columns on the left, so the values show which it is.
            last = min(column_number(letters), numbers.width) - 1
            for place in range(last, -1, -1):
                if numbers[:, place].gather(rows).to_list() == values:
                    blank = pl.Series(dtype=pl.String).clear(len(numbers))
                    found[place] = blank.scatter(rows, currencies)
                    break
    return found


def column_number(letters: bytes) -> int:
    """A is 1 and AA is 27."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))


def _styles(archive: zipfile.ZipFile) -> Iterator[tuple[int, str]]:
    """The styles that show a currency, by number."""
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/*")}
    for number, style in enumerate(root.iterfind("{*}cellXfs/*")):
        signs = ("".join(groups) for groups in _SIGN.findall(codes.get(style.get("numFmtId"), "")))
        if currency := next(filter(None, map(known_currency, signs)), None):
            yield number, currency


def _member(archive: zipfile.ZipFile, sheet: str) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    [entry] = (entry for entry in book.iterfind("{*}sheets/*") if entry.get("name") == sheet)
    [link] = (value for key, value in entry.items() if key.endswith("}id"))
    [target] = (each.attrib["Target"] for each in links if each.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"
