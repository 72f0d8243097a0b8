"""Numbers that a comma-separated file has split at a thousands separator, as in 88,571.62."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

import polars as pl

from tasks.ingest.formats.table import cell_name
from tasks.ingest.rows.column_profile import ColumnProfile, fixed_decimals, is_number

_START = r"^(?:[^0-9 ][^0-9]{0,4})?[1-9][0-9]{0,2}$"
_REST = r"^[0-9]{3}(?:\.[0-9]+)?[^0-9]{0,4}$"
_FREE_TEXT = re.compile(r"(?i)note|comment|remark|memo|descr|text|bemerk")
_MOST_READINGS = 200
# Below this, a column's only numbers do not stand beside short amounts by chance.
_CHANCE = 0.02


def is_for_text(name: str) -> bool:
    """Whether a column's name says that it holds no figures."""
    return bool(_FREE_TEXT.search(name))


def pair_at(place: int) -> pl.Expr:
    """The rows whose cell at `place` and the next could be one number."""
    start, rest = pl.col(cell_name(place)), pl.col(cell_name(place + 1))
    return (rest.str.contains(_REST) & start.str.contains(_START)).fill_null(False)


def find_split_numbers(
    chunk: pl.DataFrame, places: Sequence[int], profile: ColumnProfile, header: Sequence[str]
) -> list[pl.Series]:
    """Where a number is `likely` or `certain` to be split, though the row is no longer for it.

    There are three signs: the row has a number where no other row has one; its number lacks the
    decimals that the others have, while the next cell has them; or it is far below all the others,
    which seldom have such a neighbour.
    """
    likely = certain = pl.repeat(False, len(chunk), eager=True)
    for place in places:
        pairs = chunk.select(pair_at(place)).to_series()
        if not pairs.any():
            continue
        others = chunk[cell_name(place)].filter(~pairs).drop_nulls().head(20_000)
        rest = chunk[cell_name(place + 1)].fill_null("")
        short = (int(others.str.contains(_START).sum()) + 1) / (len(others) + 1)
        stray = pl.repeat(False, len(chunk), eager=True)
        for column in (column for column in profile.numberless if column > place):
            found = pairs & is_number(chunk[cell_name(column)])
            is_text = column in profile.wordy or is_for_text(header[column])
            if short ** int(found.sum()) < _CHANCE or (is_text and column == place + 1):
                stray |= found
        has_decimals = pairs & rest.str.contains(".", literal=True)
        is_usual = 2 * others.str.contains(".", literal=True).sum() > len(others)
        likely |= stray | (pairs & rest.str.contains(r"^0[0-9]{2}\."))
        likely |= has_decimals & bool(fixed_decimals(others))
        start = chunk[cell_name(place)].cast(pl.Float64, strict=False)
        sizes = start.filter(~pairs & (start > 0))
        if len(sizes) >= 20:
            is_small = pairs & (10 * start < sizes.min()).fill_null(False)
            usual = (int(rest.filter(~pairs).str.contains(_REST).sum()) + 1) / len(sizes)
            likely |= is_small & (min(usual, 1) ** int(is_small.sum()) < _CHANCE)
        certain |= stray & has_decimals & is_usual
    return [likely.alias("likely"), certain.alias("certain")]


def readings(cells: list[str], numeric: Collection[int]) -> list[list[str]]:
    """Every way to join neighbours into numbers in the `numeric` columns; none if too many."""
    found = list(islice(_joined(cells, numeric, 0), _MOST_READINGS))
    return found if len(found) < _MOST_READINGS else []


def _joined(cells: list[str], numeric: Collection[int], first: int) -> Iterator[list[str]]:
    for place in range(first, len(cells) - 1):
        if place not in numeric or not re.search(_START, cells[place]):
            continue
        for end in range(place + 1, len(cells)):
            if not re.search(_REST, cells[end]):
                break
            # Without its commas, the number says nothing false about the decimal mark.
            joined = [*cells[:place], "".join(cells[place : end + 1]), *cells[end + 1 :]]
            yield joined
            yield from _joined(joined, numeric, place + 1)
            if not cells[end].isdigit():
                break
