"""Writes a commented config from a look at a file: what `evi init` prints."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import Table, as_text, cell_name
from tasks.ingest.labels import listed, match_key
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.read import read_claims
from tasks.ingest.sources.files import File, find_files
from tasks.ingest.sources.tables import open_tables

_SAMPLE_ROWS = 20_000
# Larger sources are not read in full to try the guess.
_TRIAL_BYTES = 200_000_000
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
        "date|datum|fecha|day",
        "year|jahr",
    ),
    "series": ("series|line|lob|sparte|branch|branche|segment|portfolio", "peril|class|product"),
    "id": ("id|number|no|nr|num|ref|reference",),
    "limit": ("limit|coverage",),
    "censored": ("censored|capped",),
}
_NOT_AMOUNT = "id|number|no|nr|num|ref|year|jahr|date|code|zip|count|limit|ratio"
_OPTIONS = """\
    # filters:
    #   - {column: status, exclude: [declined, withdrawn]}
    # date_from: 2015-01-01       # these two and `inflation` need `date`
    # date_to: 2024-12-31
    # inflation: {rate: 0.03, to: 2025}
    # floor: 10000                # claims are complete only above this
    # rates: {EUR: 1, USD: 0.92}  # for a series in several currencies
    # max_rejected: 0.02          # stop if a larger share of rows cannot be read
"""


@dataclass(frozen=True, slots=True)
class _Column:
    """How the config names a column, and what its sample holds."""

    name: str
    numbers: bool
    dates: bool
    distinct: int
    filled: int

    def says(self, words: str) -> bool:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.name)
        return bool(re.search(rf"\b(?:{words})\b|(?=[a-z]{{6}})(?:{words})", spaced, re.IGNORECASE))


def guess_config(path: Path) -> str:
    """The config. What the file leaves ambiguous is not guessed: a comment asks for it."""
    path = path.expanduser().absolute()
    [file, *others], _ = find_files([path], databases=False)
    source, remarks = _source_keys(file)
    table = open_tables(file, Dataset(path=[file.path], amount=["#1"], **source))[0]
    columns = list(_describe(table))
    amounts = _amounts(columns)
    if not amounts:
        raise InputError(
            f"{file.name} has no column that reads as amounts, so there is no config to guess.",
            f"Its columns are: {listed((column.name for column in columns), 80)}.",
        )

    rest = [column for column in columns if column is not amounts[0]]
    dates = _ranked([column for column in rest if column.dates], "date")
    groups = [c for c in rest if 1 < c.distinct <= c.filled / 20 and _can_group(c)]
    chosen: dict[str, Any] = {"path": str(path), **source, "amount": amounts[0].name}
    if named := _ranked(groups, "series", only=True):
        chosen["series"] = named[0].name
    if flags := [c for c in _ranked(rest, "censored", only=True) if c.distinct <= 2]:
        chosen["censored"] = flags[0].name
    doubt = None
    if sum(f.path.stat().st_size for f in (file, *others)) <= _TRIAL_BYTES:
        doubt = _trouble(chosen)
        # The run does not need dates, so they are left for the user if they would stop it.
        if dates and not doubt and _dates_are_sound(chosen | {"date": dates[0].name}):
            chosen["date"] = dates[0].name

    def line(key: str, choices: Sequence[_Column], comment: str) -> str:
        names = [column.name for column in choices if column.name != chosen.get(key)]
        if key not in chosen and not names:
            return ""
        value = chosen[key] if key in chosen else names.pop(0)
        also = f"; or {listed(map(_quoted, names), 6)}" if names else ""
        return f"    {'# ' * (key not in chosen)}{key}: {_quoted(value)}  # {comment}{also}\n"

    return "".join(
        [
            "# Guessed by `evi init`. Check the columns, then: evi run THIS_FILE.yaml\n",
            "datasets:\n",
            f"  - name: {_quoted(Dataset(**chosen).name)}\n",
            f"    path: {_quoted(str(path))}  # a file, a folder or a pattern such as *.csv\n",
            *(f"    {key}: {_quoted(value)}{remarks}\n" for key, value in source.items()),
            line("amount", amounts, "the claim's size"),
            line("series", groups, "one analysis for each value"),
            line("date", dates, "the date of loss"),
            line("id", _ranked(rest, "id", only=True), "checked to be unique"),
            "    # combine: sum  # or latest, if a claim has several rows; needs `id`\n",
            line("censored", flags, "marks the claims capped at a limit"),
            "" if flags else line("limit", _ranked(rest, "limit", only=True), "the policy limit"),
            f"    # TO SETTLE BEFORE RUNNING: {' '.join(doubt.split())}\n" if doubt else "",
            "    # decimal: point  # 1,234.50; or comma: 1.234,50. Only if a run asks\n",
            "    # date_format: day_first  # or month_first. Only if a run asks\n",
            _OPTIONS,
        ]
    )


def _source_keys(file: File) -> tuple[dict[str, Any], str]:
    """The sheet or table to read, and a comment that lists the others."""
    kind = file.format()
    if kind == "workbook":
        from tasks.ingest.formats.workbook import sheets_with_cells

        key, names = "sheet", sheets_with_cells(file)
    elif kind in ("duckdb", "sqlite"):
        from tasks.ingest.sources.database import duckdb_tables, sqlite_tables

        tables = duckdb_tables(file) if kind == "duckdb" else sqlite_tables(file)
        key, names = "table", sorted(tables, key=lambda n: (not re.search("(?i)claim|loss", n), n))
    else:
        return {}, ""
    others = f"  # or {listed(map(_quoted, names[1:]))}" if len(names) > 1 else ""
    return ({key: names[0]} if names else {}), others


def _describe(table: Table) -> Iterator[_Column]:
    chunk = next((chunk for chunk in table.chunks() if len(chunk)), None)
    if chunk is None:
        raise InputError(f"{table.name} has no rows under its header. Check the export.")
    names = table.header.names
    sample = chunk.gather_every(1 + len(chunk) // _SAMPLE_ROWS)
    keys = [match_key(name) for name in names]
    for place, name in enumerate(names):
        cells = sample[cell_name(place)]
        numbers = [
            NumberColumn("", "", mark).read(cells, sample["line"]) for mark in ("point", "comma")
        ]
        dates = DateColumn("", "", None).read(cells, sample["line"])
        yield _Column(
            name if name and keys.count(keys[place]) == 1 else f"#{place + 1}",
            any(map(_reads_well, numbers)),
            _reads_well(dates),
            as_text(cells).drop_nulls().n_unique(),
            cells.count(),
        )


def _reads_well(found: pl.DataFrame) -> bool:
    return found["value"].count() > 4 * found["unreadable"].sum()


def _can_group(column: _Column) -> bool:
    """Words can, and years; amounts and days cannot."""
    if column.dates:
        return column.numbers and column.distinct <= 200
    return not column.numbers


def _amounts(columns: Sequence[_Column]) -> list[_Column]:
    numbers = [column for column in columns if column.numbers]
    likely = [column for column in numbers if not column.says(_NOT_AMOUNT)] or numbers
    return _ranked(sorted(likely, key=lambda column: (column.dates, -column.distinct)), "amount")


def _ranked(columns: Sequence[_Column], key: str, *, only: bool = False) -> list[_Column]:
    """Those whose names suit `key` first, and with `only`, no others."""
    suits = {column: [not column.says(words) for words in _WORDS[key]] for column in columns}
    if key == "date":  # amounts and codes can pass for years or serial numbers
        columns = [c for c in columns if not c.numbers or c.says("|".join(_WORDS[key][1:]))]
    return sorted((c for c in columns if not (only and all(suits[c]))), key=suits.__getitem__)


def _trouble(keys: dict[str, Any]) -> str | None:
    """Why a run with these keys would stop, if it would."""
    try:
        read_claims(Dataset(**keys))
    except InputError as error:
        return str(error)
    return None


def _dates_are_sound(keys: dict[str, Any]) -> bool:
    dataset = Dataset(**keys)
    try:
        claims = read_claims(dataset)
    except InputError:
        return False
    rules = dataset.validation
    in_range = claims.frame["date"].is_between(rules.earliest_date, rules.last_date).all()
    return in_range and "not a date" not in claims.rejected["reason"]


def _quoted(text: str) -> str:
    """JSON's strings are YAML's too. Nothing in one may end a comment's line."""
    escaped = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped)
