"""Files with a block of rows for each claim: its parts, and their total.

Setting such totals aside would fit the parts, so the user must say which rows are the claims.
"""

import re
from collections.abc import Sequence

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import Table, among, as_text, cell_name
from tasks.ingest.labels import counted, filter_key
from tasks.ingest.rows.ids import id_rank

MOST_PARTS = 8
_FEWEST_BLOCKS = 20
_SAMPLE = 20_000
_OF_A_CLAIM = r"(?i)\b(?:claim|occurrence|schaden|sinistre)(?!s\b)"
_WHOLE = r"(?i)gross|incurred|ultimate|total|whole|100|brut"


def are_regular(totals: int, rows: int) -> bool:
    """Whether there are too many totals for a report's subtotals."""
    return totals >= _FEWEST_BLOCKS and (MOST_PARTS + 1) * totals >= rows


def refuse_blocks(table: Table, rows: pl.DataFrame, totals: pl.Series, dataset: Dataset) -> None:
    """`rows` are those that the filters keep, and `totals` the lines about to be set aside."""
    count = rows.select(among(totals).sum()).item()
    if count < _FEWEST_BLOCKS:
        return
    cells = _first_cells(table, rows, totals)
    parts, names = cells.filter(~pl.col("total")), table.header.names
    stated = [table.header.place(dataset.id, "id")] if dataset.id else []
    ids = stated or [place for place, name in enumerate(names) if id_rank(name) is not None]
    claims = max((parts[cell_name(place)].n_unique() for place in ids), default=0)
    filled = [p for p in ids if parts[cell_name(p)].count() > 0.9 * len(parts)]
    if claims > 0.9 * len(parts) or (filled and dataset.has_rows_per_claim):
        return  # each part is a claim of its own, or the config adds them up
    mark = _mark(cells, names)
    is_one_each = 0.9 <= claims / max(1, int(cells["total"].sum())) <= 1.1
    lengths = cells["total"].arg_true().diff().drop_nulls()
    is_even = (lengths == lengths.median()).sum() > 0.8 * len(lengths)
    is_named = mark and re.search(_OF_A_CLAIM, mark[1])
    if not (is_one_each or is_named or (are_regular(count, len(rows)) and (mark or is_even))):
        return
    remedy = _filters(*mark) if mark else "Export one row for each claim."
    if filled and not (mark and mark[1]):
        remedy = f"Set `id: {names[filled[0]]}` and `combine: sum` to add up each claim's parts."
    raise InputError(
        f"{table.name} seems to have a block of rows for each claim: {count:,} of "
        f"{counted(len(rows), 'row')} are the total of their neighbours. {remedy}"
    )


def added_twice(table: Table, rows: pl.DataFrame, sums: pl.Series, notes: list[str]) -> list[int]:
    """Notes the `sums` that `combine: sum` adds as they carry an id, and gives those in doubt."""
    mark = _mark(_first_cells(table, rows, sums), table.header.names)
    notes.append(
        f"{table.name}: in {counted(len(sums), 'claim')}, one row equals the sum of the others, "
        "and `combine: sum` adds it too. That is right for shares, but doubles a total."
        + (f" {_filters(*mark)}" if mark else "")
    )
    return sums.to_list() if mark and re.search(_WHOLE, mark[1]) else []


def _first_cells(table: Table, rows: pl.DataFrame, totals: pl.Series) -> pl.DataFrame:
    chunk = next(chunk for chunk in table.chunks() if len(chunk)).filter(among(rows["line"]))
    chunk = chunk.head(_SAMPLE)
    texts = (as_text(chunk[cell_name(place)]) for place in range(len(table.header.names)))
    return chunk.select(*texts, total=among(totals))


def _mark(cells: pl.DataFrame, names: Sequence[str]) -> tuple[str, str] | None:
    """A column, and the value that it has on the totals and not on their parts."""
    marks = []
    for place, name in enumerate(names):
        values = cells[cell_name(place)].str.strip_chars().fill_null("")
        for value in values.filter(cells["total"]).mode().sort().head(1):
            on_totals, on_parts = (
                float((values.filter(rows) == value).sum() / max(1, rows.sum()))
                for rows in (cells["total"], ~cells["total"])
            )
            if on_totals >= 0.8 and on_parts <= 0.35:
                marks.append((bool(value), on_totals - on_parts, name or f"#{place + 1}", value))
    return max(marks)[2:] if marks else None


def _filters(column: str, value: str) -> str:
    return (
        f"To read the totals as the claims, set {filter_key(column, 'include', value)}. If the "
        "other rows are the claims, write `exclude` for `include`."
    )
