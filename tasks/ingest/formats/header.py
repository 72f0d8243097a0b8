"""Finds the header among the titles and export details at the top of a file or sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import Header
from tasks.ingest.labels import counted, match_key

Row = Sequence[str | None]

# How far down a header is looked for.
TOP_ROWS = 200
_COUNTER = r"(?:(?<!pa)id|no|nr|num|number|ref|row|index|claim|case|#|^n|^x|^)\W*$"


def named_row(rows: Sequence[Row], dataset: Dataset) -> int | None:
    """The index of the row that names the data set's columns, if one does."""
    wanted = [match_key(name) for name in dataset.columns if not re.fullmatch(r"#\d+", name)]
    if not wanted:
        return None
    word = max(re.findall("[a-z]*", wanted[0]), key=len)  # which spares most rows the tidying
    some = (i for i, row in enumerate(rows) if word in _folded("".join(filter(None, row))))
    keys = {index: [match_key(cell or "") for cell in rows[index]] for index in some}
    matches = [index for index, row in keys.items() if set(wanted) <= set(row)]
    # A title such as "Loss" or "Loss: in millions" can match too, but has no numbers under it.
    for index, following in pairwise(matches):
        place = keys[index].index(wanted[0])
        under = [row[place] or "" for row in rows[index + 1 : following] if place < len(row)]
        as_wide = 2 * filled(rows[index]) > filled(rows[following])
        if keys[index] == keys[following] or (as_wide and any(map(_is_value, under))):
            return index
    return matches[-1] if matches else None


def has_values(rows: Sequence[Row], dataset: Dataset) -> bool:
    """False if the rows name the columns and then end without any number or date."""
    index = named_row(rows, dataset)
    if index is None or len(rows) >= TOP_ROWS:
        return True
    return any(_is_value(cell or "") for row in rows[index + 1 :] for cell in row)


def likely_row(rows: Sequence[Row]) -> int:
    """Without names to look for: the first row about as full as the table, with the most words."""
    widths = Counter(filled(row) for row in rows if filled(row))
    usual = max(widths, key=lambda width: (widths[width] * width, width), default=0)
    # pandas and R leave the first name empty, above their row numbers.
    fullness = [
        filled(row) + (filled(row) > 0 and not row[0] and filled(row[1:2]) > 0) for row in rows
    ]
    full = [index for index, count in enumerate(fullness) if count >= max(1, 0.8 * usual)]
    if not full:
        return 0
    chosen = full[0]
    for index in full:
        if any(_is_value(cell or "") for cell in rows[index]):
            return chosen
        if fullness[index] >= fullness[chosen] and not _is_rule(rows[index]):
            chosen = index
    return full[0]


def has_row_names(rows: Sequence[Sequence[str]], lines: Sequence[str], dataset: Dataset) -> bool:
    """R names its rows in a first column, for which the header has no cell.

    A last column without a name gives the same widths, so something else must tell them apart.
    """
    if len(rows) < 2 or not filled(rows[0]) or any(map(_is_value, rows[0])):
        return False
    header, body = rows[0], [row for row in rows[1:] if filled(row)]
    fitting = [row for row in body if len(row) == len(header) + 1]
    names = [row[0] for row in fitting]
    if len(fitting) < 0.9 * len(body) or not any(row[-1] for row in fitting):
        return False
    if len(set(names)) < len(names):
        return False
    are_numbers = all(name.isdigit() for name in names)
    if are_numbers and lines[1].startswith('"') and not all(map(_is_quoted_throughout, lines[1:9])):
        return True
    keys = [match_key(name) for name in header]
    if (amount := match_key(dataset.amount_columns[0])) in keys:
        place = keys.index(amount)
        here, after = (sum(_is_number(row[place + step]) for row in fitting) for step in (0, 1))
        if here < len(fitting) / 10 and after > len(fitting) / 2:
            return True
    counts_rows = names == [str(number) for number in range(1, len(names) + 1)]
    # Under "id" the row numbers may be the ids, unless those come next.
    ids_follow = len({row[1] for row in fitting if not _is_number(row[1])}) == len(fitting)
    return counts_rows and (ids_follow or not re.search(_COUNTER, keys[0]))


def choose_header(
    file: str, rows: Sequence[Row], lines: Sequence[int], dataset: Dataset
) -> tuple[Header, int, list[str]]:
    """The header, the last line before the data, and notes."""
    if dataset.column_names:
        return Header(file, dataset.column_names), 0, []
    if not any(map(filled, rows)):
        raise InputError(f"{file} is empty. Check the export that writes it, and `path`.")
    if dataset.header_row:
        if dataset.header_row not in lines:
            raise InputError(f"{file} has no row {dataset.header_row}. Check `header_row`.")
        return Header(file, rows[lines.index(dataset.header_row)]), dataset.header_row, []
    index = named_row(rows, dataset)
    if index is None:
        index = likely_row(rows)
        # Naming a column by its position would turn a first claim into the header.
        by_position = {f"#{number}": cell for number, cell in enumerate(rows[index], start=1)}
        amount = by_position.get(dataset.amount_columns[0]) or ""
        if _is_value(amount) or all(_is_value(cell) for cell in rows[index] if cell):
            raise InputError(
                f"{file} seems to have no header: line {lines[index]} holds values. Name the "
                "columns in `column_names`, or set `header_row` if that line is the header."
            )
    notes = []
    if titles := sum(1 for row in rows[:index] if filled(row)):
        notes.append(
            f"{file}: the header is on line {lines[index]}; {counted(titles, 'line')} above it "
            "held no claims. If that is wrong, set `header_row`."
        )
    return Header(file, rows[index]), lines[index], notes


def _folded(text: str) -> str:
    return text.lower() if text.isascii() else match_key(text)


def filled(row: Row) -> int:
    return len([cell for cell in row if cell and not cell.isspace()])


def _is_value(cell: str) -> bool:
    """A number or a date rather than a name."""
    return bool(re.fullmatch(r"[^\w]*(\w{1,3} )?[^\w]*\d[\d\W]*\w{0,3}\W*", cell[:60]))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"\W*\d[\d.,' ]*(?:e[-+]\d+)?\W*", cell[:60]))


def _is_quoted_throughout(line: str) -> bool:
    return not re.search(r"\w", "".join(line.split('"')[::2]))


def _is_rule(row: Row) -> bool:
    return not any(re.search(r"\w", cell or "") for cell in row)
