"""Files with a block of rows for each claim: its parts, and their total.

Setting such totals aside would fit the parts, so the config's keys must say which are the claims.
`rows` has `line`, `series`, `amount`, `gaps` and `kept`, and `claim_id` if the config has `id`.
"""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import Table, among, as_text, cell_name
from tasks.ingest.labels import PART_SEPARATOR, counted, filter_key
from tasks.ingest.rows.column_profile import unstated
from tasks.ingest.rows.ids import id_rank

_MOST_PARTS = 8
_FEWEST_BLOCKS = 20
_SAMPLE = 20_000
_OF_A_CLAIM = r"(?i)\b(?:claim|occurrence|schaden|sinistre)(?!s\b)"
_WHOLE = r"(?i)gross|incurred|ultimate|total|whole|100|brut"

_NEARLY_ALL = 0.9
# Fewer rows that say "Total" in the series' column are a report's subtotals, and no series.
_FEWEST_LABELLED = 10


def are_regular(totals: int, rows: int) -> bool:
    """Whether there are too many totals for a report's subtotals."""
    return totals >= _FEWEST_BLOCKS and (_MOST_PARTS + 1) * totals >= rows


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


def stated_layer(
    rows: pl.DataFrame, labelled: pl.Series, sums: pl.Series, dataset: Dataset
) -> pl.Series:
    """Which rows are in a series, or are kept by a filter, that is itself made of sums.

    A Gross row is the sum of the Net and Ceded rows beside it, and is the claim that was asked for.
    """
    found = pl.concat([labelled, sums])
    rows = rows.with_columns(found=among(found), labelled=among(labelled))
    rows = rows.with_columns(across=among(_sums_of_others(rows, sums)))
    figures = rows.filter(pl.col("amount") != 0, "kept")
    is_whole = pl.col("found").mean() >= _NEARLY_ALL
    is_across = 2 * pl.col("across").sum() > (pl.col("found") & ~pl.col("labelled")).sum()
    by_name = any(rule.include or rule.exclude for rule in dataset.filters)
    if by_name and figures.select(is_whole).item():
        return rows["kept"]
    is_no_label = ~pl.col("labelled").any() | (pl.len() >= _FEWEST_LABELLED)
    is_like_claims = (pl.col("gaps").median() == 0) & is_no_label
    is_regular = are_regular(int(figures["found"].sum()), len(figures)) & (pl.len() > 1)
    is_series = is_whole & (is_like_claims | is_regular) & bool(dataset.series)
    groups = figures.group_by("series").agg(stated=is_across | is_series).filter("stated")
    names = [name for name in groups["series"].drop_nulls() if all(name.split(PART_SEPARATOR))]
    return rows["kept"] & rows["series"].is_in(names).fill_null(False)


def _sums_of_others(rows: pl.DataFrame, sums: pl.Series) -> pl.Series:
    """The `sums` that lack no cell, and add up a few rows of other series or filtered ones."""
    places = rows.select(among(sums) & (pl.col("gaps") == 0)).to_series().arg_true().to_numpy()
    amounts = rows["amount"].fill_null(0).to_numpy()
    groups = rows["series"].to_physical().cast(pl.Int64).set(~rows["kept"], -1).fill_null(-2)
    group, is_match = groups.to_numpy(), np.zeros(len(places), bool)
    for direction in (-1, 1):
        near = places[:, None].astype(np.int64) + direction * np.arange(1, _MOST_PARTS + 1)
        near = near.clip(0, len(rows) - 1)
        is_foreign = (group[near] != group[places, None]).cumprod(axis=1) > 0
        error = np.abs(amounts[near].cumsum(axis=1) - amounts[places, None])
        is_close = error <= np.minimum(1.5, 1e-3 * np.abs(amounts[places, None]))
        is_match |= (is_foreign & is_close).any(axis=1)
    return rows["line"].gather(places[is_match])


def with_ids(rows: pl.DataFrame, lines: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Those `lines` that carry an id as the claims do, and of them those that are in doubt.

    A share of a claim may well equal its other shares. A sum of other claims is harder to explain.
    """
    if "claim_id" not in rows.columns or lines.is_empty():
        return lines.clear(), lines.clear()
    claims = rows.gather_every(1 + len(rows) // _SAMPLE).filter(~among(lines)).drop_nulls("amount")
    usual = _kinds(claims["claim_id"])
    chosen = rows.filter(among(lines))
    has_id = _kinds(chosen["claim_id"]).is_in(usual.drop_nulls().unique().implode())
    chosen = chosen.filter(has_id & (2 * usual.count() > len(usual)))
    size = pl.col("amount").abs()
    is_share = size <= 1.001 * (size.sum().over("claim_id") - size)
    own = rows.join(chosen, on="claim_id", how="semi")
    return chosen["line"], own.filter(among(chosen["line"]), ~is_share)["line"]


def _kinds(ids: pl.Series) -> pl.Series:
    """Among ids like C0042, neither "2019" nor "North" is one."""
    has = (ids.str.contains(sign).cast(pl.String) for sign in ("[0-9]", r"\p{L}", " "))
    return pl.select(pl.concat_str(has)).to_series().set(unstated(ids), None)
