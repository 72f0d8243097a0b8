"""What the search for repeats needs of each table, gathered as it is read."""

import re
from collections.abc import Collection, Mapping
from copy import copy
from itertools import takewhile

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.formats.table import MIXED, Table, among, as_text, cell_name
from tasks.ingest.labels import spaced_words
from tasks.ingest.rows import ids
from tasks.ingest.rows.column_profile import ColumnProfile

_BULK = (
    r"(?i)^\W*(?:(?:all |other )?(?:various|misc(?:ellaneous)?|sundr(?:y|ies)|bulk|attritional"
    r"|aggregated?|diverse?|varios|verschiedene|ibnr|sammel\w*)"
    r"|(?:all )?(?:other|small|minor|multiple|grouped) (?:claims|losses|claimants))"
    r"(?:[\W0-9]+(?:small|minor|claims?|claimants|loss(?:es)?|reserves?|dates|insureds"
    r"|under|below|less than|up to|of|for|in))*[\W0-9]*$"
)
# Columns that describe one claim. Various causes or places are no reason for doubt.
_OF_ONE_CLAIM = r"claimant|insured|\bname\b|descr|narrative|details|date|\bdol\b"
_YEAR = r"^(?:19|20)[0-9]{2}$"
_SAMPLE = 20_000


class RowKeys:
    """Gives a table's rows a `key`, the hash of their id or else of all their cells."""

    def __init__(self, table: Table, dataset: Dataset, used: Collection[int]) -> None:
        self.table = table
        self.id: ids.IdColumn | None = None
        # How often two claims of a series agree in all their words and dates.
        self.alike = 1.0
        # By column and value, the lines that stand for several claims.
        self.bulk: dict[tuple[str, str], set[int]] = {}
        self._dataset, self._used = dataset, used
        self._described: list[int] = []
        self._compared: list[str] = []

    def of(self, table: Table) -> "RowKeys":
        """The same for one of the tables that were read together."""
        own, numbers = copy(self), self.table.header.numbers
        own.table = table.narrowed(f"#{number}" for number in numbers)
        return own

    def learn(self, chunk: pl.DataFrame, profile: ColumnProfile, rows: pl.DataFrame) -> None:
        """From the first chunk, and its `rows` with their `series` and `amount`."""
        header = self.table.header
        if name := self._dataset.id:
            self.id = ids.IdColumn(header.place(name, "id"), name, ids.CLAIM)
        else:
            self.id = ids.likely_id(chunk, header.names, self._used)
        columns = [chunk[cell_name(place)].head(_SAMPLE) for place in range(len(header.names))]
        self._described = [
            place
            for place, name in enumerate(header.names)
            if (self.id and place == self.id.place) or _describes_one_claim(name, columns[place])
        ]
        if not self.id:
            self._compared = [cells.name for cells in columns if not ids.counts_rows(cells)]
            # Other numbers, such as what was paid, may agree just because the amounts do.
            cells = [
                cells
                for place, cells in enumerate(columns)
                if place in profile.numberless or as_text(cells).str.contains(_YEAR).all()
            ]
            sample = rows.head(_SAMPLE).select("series", "amount", *cells)
            large = sample.filter(pl.col("amount") >= pl.col("amount").median()).unique()
            self.alike = (1 + _pairs(large.drop("amount"))) / (1 + _pairs(large.select("series")))

    def keys(self, chunk: pl.DataFrame, stated_ids: pl.Series | None) -> list[pl.Series]:
        """Nothing if the config says that rows repeat, or equal rows would prove nothing."""
        if self._dataset.has_rows_per_claim or not (self.id or self.alike < 1):
            return []
        if not self.id:
            cells = (chunk[name] for name in self._compared)
            return [pl.DataFrame([*map(_hashable, cells)]).hash_rows().alias("key")]
        text = stated_ids
        if text is None:
            text = as_text(chunk[cell_name(self.id.place)]).str.strip_chars()
        return [text.hash().set(text.is_null(), None).alias("key")]

    def cells(self, lines: pl.Series) -> pl.DataFrame:
        """Those rows' cells, read again: only a table with repeats pays for them."""
        names = list(map(cell_name, range(len(self.table.header.names))))
        last = lines.max()
        filled = filter(len, self.table.chunks())
        first = takewhile(lambda chunk: chunk["line"][0] <= last, filled)
        chunks = (chunk.filter(among(lines)) for chunk in first)
        return pl.concat(
            chunk.select("line", *(as_text(chunk[n]) for n in names)) for chunk in chunks
        )

    def find_bulk(self, chunk: pl.DataFrame, words: Mapping[int, pl.Series]) -> None:
        for place in (place for place in self._described if len(words.get(place, ()))):
            name = self.table.header.names[place] or f"#{place + 1}"
            for value in words[place].filter(words[place].str.contains(_BULK)):
                lines = chunk["line"].filter(as_text(chunk[cell_name(place)]) == value)
                if 2 * len(lines) < len(chunk):
                    self.bulk.setdefault((name, value.strip()), set()).update(lines)


def _describes_one_claim(name: str, cells: pl.Series) -> bool:
    is_named = ids.id_rank(name) is not None or re.search(_OF_ONE_CLAIM, spaced_words(name))
    return bool(is_named) or 2 * cells.n_unique() > len(cells)


def _hashable(cells: pl.Series) -> pl.Series:
    return as_text(cells) if cells.dtype == MIXED else cells


def _pairs(rows: pl.DataFrame) -> int:
    """Of equal rows."""
    count = rows.group_by(pl.all()).len("count")["count"].cast(pl.Int64)
    return int((count * (count - 1)).sum()) // 2
