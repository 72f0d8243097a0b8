"""Which columns suit each key of a config, the likeliest first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import Table, as_text, cell_name
from tasks.ingest.labels import listed, match_key, spaced_words
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.rows.ids import id_rank

_SAMPLE_ROWS = 20_000
_ID = "id|number|no|nr|num|ref|reference|nummer"
# For each key, the words that a column's name may hold, the most telling first.
_WORDS = {
    "amount": (
        "incurred|ultimate",
        "loss|losses|amount|amt|schaden|betrag|montant|importe|bedrag|severity",
        "paid|damage|cost|total|gross|net|size",
        "claim|claims|value",
    ),
    "date": (
        "loss|accident|incident|occurrence|event|schaden",
        "date|.*datum|fecha|day",
        "year|.*jahr",
    ),
    "series": ("series|line|lob|sparte|branch|branche|segment|portfolio", "peril|class|product"),
    "limit": ("limit|coverage",),
    "censored": ("censored|capped",),
}
_NOT_AMOUNT = (
    f"{_ID}|year|.*jahr|quarter|month|week|day|days|date|time|age|code|zip|count|ratio"
    "|limit|coverage|insured|premium|deductible|exposure"
)


@dataclass(frozen=True, slots=True)
class _Column:
    """How the config names a column, and what its sample holds."""

    name: str
    numbers: bool
    dates: bool
    distinct: int
    filled: int
    long_tailed: bool

    def says(self, words: str) -> bool:
        """A long word counts inside another too, as in Schadenbetrag."""
        forms = (
            word if len(word) > 5 else rf"(?<![a-z]){word}(?![a-z])" for word in words.split("|")
        )
        return bool(re.search("|".join(forms), spaced_words(self.name)))


def candidates(table: Table) -> dict[str, list[str]]:
    """By key, the names of the columns that suit it. `groups` are any that could name series."""
    columns = list(_describe(table))
    amounts = _amounts(columns)
    if not amounts:
        raise InputError(
            f"{table.name} has no column that reads as amounts, so there is no config to guess.",
            f"Its columns are: {listed((column.name for column in columns), 80)}.",
        )
    rest = [column for column in columns if column is not amounts[0]]
    groups = [c for c in rest if 1 < c.distinct <= c.filled / 20 and _can_group(c)]
    # Amounts and codes can pass for years or serial numbers.
    says_date = "|".join(_WORDS["date"][1:])
    dates = [c for c in rest if c.dates and (not c.numbers or c.says(says_date))]
    found = {
        "amount": amounts,
        "series": _named(groups, "series"),
        "groups": groups,
        "date": sorted(dates, key=lambda column: _misses(column, "date")),
        "id": _ids(rest),
        "censored": [column for column in _named(rest, "censored") if column.distinct <= 2],
        "limit": _named(rest, "limit"),
    }
    return {key: [column.name for column in chosen] for key, chosen in found.items()}


def _describe(table: Table) -> Iterator[_Column]:
    chunk = next((chunk for chunk in table.chunks() if len(chunk)), None)
    if chunk is None:
        raise InputError(f"{table.name} has no rows under its header. Check the export.")
    names = table.header.names
    sample = chunk.gather_every(1 + len(chunk) // _SAMPLE_ROWS)
    keys = [match_key(name) for name in names]
    for place, name in enumerate(names):
        cells = sample[cell_name(place)]
        readings = (
            NumberColumn("", "", mark).read(cells, sample["line"]) for mark in ("point", "comma")
        )
        numbers = max(readings, key=lambda found: found["value"].count())
        yield _Column(
            name if name and keys.count(keys[place]) == 1 else f"#{place + 1}",
            _reads_well(numbers),
            _reads_well(DateColumn("", "", None).read(cells, sample["line"])),
            as_text(cells).drop_nulls().n_unique(),
            cells.count(),
            _is_long_tailed(numbers["value"]),
        )


def _reads_well(found: pl.DataFrame) -> bool:
    return found["value"].count() > 4 * found["unreadable"].sum()


def _is_long_tailed(values: pl.Series) -> bool:
    """Days, years, ids and codes reach about as far above their median as below it."""
    sizes = values.filter(values != 0).abs().to_numpy()
    if len(np.unique(sizes)) < 5:
        return False
    low, median, upper, high = np.quantile(sizes, [0.02, 0.5, 0.9, 0.98])
    return bool(high - median > 2.5 * (median - low) and high > 1.2 * upper)


def _can_group(column: _Column) -> bool:
    """Words can, and years; amounts and days cannot."""
    if column.dates:
        return column.numbers and column.distinct <= 200
    return not column.numbers


def _amounts(columns: Sequence[_Column]) -> list[_Column]:
    """A long tail counts for more than a word such as "total", and for less than "loss"."""

    def merit(column: _Column) -> tuple[float, list[bool], int]:
        misses = _misses(column, "amount")
        by_name = (5, 4, 2, 1, 0)[[*misses, False].index(False)]
        # "Insured loss" and "Paid to date" are amounts; "Sum insured" is not the claim's.
        noun = re.sub(r" (?:of|to|at) .*", "", spaced_words(column.name)).rpartition(" ")[2]
        if replace(column, name=noun).says(_NOT_AMOUNT):
            by_name = -1
        elif column.says(_NOT_AMOUNT) and not column.long_tailed:
            by_name -= 3
        is_code = column.distinct <= min(12, column.filled / 10)
        by_values = 3.5 if column.long_tailed else -2 * is_code - 0.2 * column.dates
        return by_name + by_values, [not miss for miss in misses], column.distinct

    ranked = sorted((column for column in columns if column.numbers), key=merit, reverse=True)
    return ranked[:1] + [column for column in ranked[1:] if merit(column)[0] > 0]


def _ids(columns: Sequence[_Column]) -> list[_Column]:
    """A claim's before an event's, and either before a policy's."""
    ranks = {column: id_rank(column.name) for column in columns}
    found = [c for c in columns if ranks[c] is not None or (c.says(_ID) and not c.long_tailed)]
    return sorted(
        found, key=lambda c: (ranks[c] is None, ranks[c], not c.says("claim"), -c.distinct)
    )


def _named(columns: Sequence[_Column], key: str) -> list[_Column]:
    suited = (column for column in columns if not all(_misses(column, key)))
    return sorted(suited, key=lambda column: _misses(column, key))


def _misses(column: _Column, key: str) -> list[bool]:
    return [not column.says(words) for words in _WORDS[key]]
