"""Which columns suit each key of a config, the likeliest first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import Table, as_text, cell_name
from tasks.ingest.labels import listed, match_key, means_open, spaced_words
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.rows.ids import id_rank

_SAMPLE_ROWS = 20_000
_ID = "id|number|no|nr|num|ref|reference|nummer"
_VALUED = "valuation|valued|eval|evaluat|as of|as at|asof|snapshot|stichtag"
# For each key, the words that a column's name may hold, the most telling first.
_WORDS = {
    "date": (
        "loss|accident|incident|occurrence|event|injury|schaden|sinistre|dol|doa|doi",
        "start|begin|began",
        "date|.*datum|fecha|day",
        "year|.*jahr",
    ),
    "series": ("series|line|lob|sparte|branch|branche|segment|portfolio", "peril|class|product"),
    "limit": ("limit|coverage",),
    "censored": ("censored|capped",),
    "valuation": (_VALUED,),
    "event": ("event|cat|catastrophe|storm|ereignis|kumul|occurrence",),
    "status": ("status|open",),
}
_OTHER_DATES = (
    f"{_VALUED}|report|rept|rpt|notif[a-z]*|receiv|entry|entered|created|updated|modified|booked"
    "|filed|open|opened|close|closed|settle|paid|payment|end|birth|dob|policy|incept|effective"
    "|expir[a-z]*|melde[a-z]*|submi[a-z]*"
)
# How surely each kind of name is that of the claim's cost.
_PAID = "paid|payment|payout|settle|award|awarded|close|indemnity|compensation|cost|costs|zahlung"
_AMOUNTS = {
    "incurred|ultimate|aufwand": 6,
    "loss|losses|schaden|severity": 4.6,
    f"{_PAID}|damage": 4.4,
    "amount|amt|betrag|montant|importe|bedrag": 3.5,
    "total|gross|net|size": 2,
    "claim|claims|value": 1,
}
# Money that was only asked for, or is a small or negative part of the cost.
_NOT_THE_COST = (
    "demand|claimed|request|sought|asked|billed|offer|offered|forderung"
    "|reserve|outstanding|recover|salvage|expense|alae|fee|fees"
)
_QUANTITIES = (
    "affected|deaths?|fatalit|injuries|injured|people|persons|individuals|homeless|houses|homes"
    "|records|quantity|qty|units|volume|barrels|bbls?|gallons|litres|acres|hectares"
    "|tons|tonnes|hours"
)
_RATIOS = "ratio\\b|rate|pct|percent|%|share|degree|factor|.*quote|.*satz|anteil|.*grad|taux"
_MONEY = r"[$€£¥]|\b(?:usd|eur|gbp|chf|cad|aud|dollars|euros?)\b"
_NOT_AMOUNT = (
    f"{_ID}|year|.*jahr|quarter|month|week|day|days|date|time|age|code|zip|count"
    "|limit|coverage|insured|premium|deductible|exposure"
)
# A second amount within this much of the first one's merit is worth a word.
_CLOSE = 2.5


@dataclass(frozen=True, slots=True)
class _Column:
    """How the config names a column, and what its sample holds."""

    name: str
    numbers: bool
    dates: bool
    distinct: int
    filled: int
    long_tailed: bool
    # Whether nearly all its numbers are at most 1.
    fractions: bool
    # Its values that mean open.
    open_words: tuple[str, ...]

    def says(self, words: str) -> bool:
        """A long word counts inside another too, as in Schadenbetrag."""
        forms = (w if len(w) > 5 else rf"(?<![a-z]){w}(?![a-z])" for w in words.split("|"))
        return bool(re.search("|".join(forms), spaced_words(self.name)))


@dataclass(frozen=True, slots=True)
class Candidates:
    # By key, the columns that suit it. `groups` are any that could name series.
    columns: dict[str, list[str]]
    # By key, why the first of those is no sure choice.
    doubts: dict[str, str]
    # The keys of `development` for which there is a column.
    development: dict[str, object]


def candidates(table: Table) -> Candidates:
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
    says_date = "|".join([*_WORDS["date"][2:], "dol|doa|doi", _VALUED])
    dates = [c for c in rest if c.dates and (not c.numbers or c.says(says_date))]
    valuations = _named(dates, "valuation")
    dates = sorted((column for column in dates if column not in valuations), key=_date_rank)
    found = {
        "amount": amounts,
        "series": _named(groups, "series"),
        "groups": groups,
        "date": dates,
        "event": [c for c in _named(rest, "event") if _can_name_events(c)],
        "id": _ids(rest),
        "censored": [column for column in _named(rest, "censored") if column.distinct <= 2],
        "limit": _named(rest, "limit"),
    }
    development: dict[str, object] = {}
    if history := [column for column in valuations if column.distinct > 1]:
        development["valuation"] = history[0].name
    if statuses := [column for column in _named(rest, "status") if column.open_words]:
        development["open"] = {"column": statuses[0].name, "values": statuses[0].open_words}
    names = {key: [column.name for column in chosen] for key, chosen in found.items()}
    return Candidates(names, dict(_doubts(amounts, dates)), development)


def _doubts(amounts: Sequence[_Column], dates: Sequence[_Column]) -> Iterator[tuple[str, str]]:
    least = _merit(amounts[0]) - _CLOSE
    if rivals := [repr(column.name) for column in amounts[1:] if _merit(column) >= least]:
        yield "amount", f"it could also be {listed(rivals, 4)}"
    elif amounts[0].says(f"{_NOT_THE_COST}|{_QUANTITIES}"):
        yield "amount", "its name is not that of money paid or incurred"
    alike = (c for c in dates[1:] if _date_rank(c)[:2] == _date_rank(dates[0])[:2])
    if rivals := [repr(column.name) for column in alike]:
        yield "date", f"it could also be {listed(rivals, 4)}"
    elif dates and dates[0].says(_OTHER_DATES):
        yield "date", "its name is not that of a date of loss"


def _date_rank(column: _Column) -> list[bool]:
    return [column.says(_OTHER_DATES), *_misses(column, "date")]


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
        values = as_text(cells).drop_nulls().unique().sort()
        yield _Column(
            name if name and keys.count(keys[place]) == 1 else f"#{place + 1}",
            _reads_well(numbers),
            _reads_well(DateColumn("", "", None).read(cells, sample["line"])),
            len(values),
            cells.count(),
            _is_long_tailed(numbers["value"]),
            10 * (numbers["value"].abs() > 1).sum() < numbers["value"].count(),
            tuple(filter(means_open, values)) if len(values) <= 12 else (),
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


def _can_name_events(column: _Column) -> bool:
    is_code = not (column.dates and not column.numbers) and not column.says("type|date|year|flag")
    return is_code and 2 < column.distinct < column.filled


def _amounts(columns: Sequence[_Column]) -> list[_Column]:
    def rank(column: _Column) -> tuple[float, list[bool], int]:
        return _merit(column), list(map(column.says, _AMOUNTS)), column.distinct

    ranked = sorted((column for column in columns if column.numbers), key=rank, reverse=True)
    return ranked[:1] + [column for column in ranked[1:] if _merit(column) > 0]


def _merit(column: _Column) -> float:
    """A long tail counts for more than a word such as "total", and for less than "loss"."""
    words = spaced_words(column.name)
    by_name = next((merit for says, merit in _AMOUNTS.items() if column.says(says)), 0)
    if re.search(_MONEY, words):
        by_name = max(by_name, 3.5)
    elif column.says(_QUANTITIES) and not column.says(f"{_PAID}|incurred|amount"):
        by_name = -0.5
    if column.says(_NOT_THE_COST):
        by_name = min(by_name, 4.5) - 3
    # "Insured loss" and "Paid to date" are amounts; "Sum insured" is not the claim's.
    noun = re.sub(r" (?:of|to|at) .*", "", words).rpartition(" ")[2]
    if replace(column, name=noun).says(_NOT_AMOUNT):
        by_name = -1
    elif (column.says(_RATIOS) or column.fractions) and not re.search(_MONEY, words):
        by_name = min(by_name - 5, -1) if column.says(_RATIOS) else by_name - 3
    elif column.says(_NOT_AMOUNT) and not column.long_tailed:
        by_name -= 3
    is_code = column.distinct <= min(12, column.filled / 10)
    return by_name + (3.5 if column.long_tailed else -2 * is_code - 0.2 * column.dates)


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
