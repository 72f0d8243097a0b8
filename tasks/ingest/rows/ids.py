"""What tells claims apart: a column of ids, found by its name and values, or else all the cells."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from itertools import takewhile
from typing import NamedTuple

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.formats.table import MIXED, Table, among, as_text, cell_name
from tasks.ingest.labels import spaced_words
from tasks.ingest.parse.dates import likely_dates
from tasks.ingest.parse.number_shapes import MISSING_WORDS
from tasks.ingest.rows.column_profile import ColumnProfile

CLAIM, EVENT, BARE, UNTOLD = range(4)
_SUBJECTS = {
    CLAIM: "claim|clm|schaden?|sinistre|siniestro|sinistro|skade",
    EVENT: "loss|event|occurrence|occ|accident|incident|case|file|dossier|ereignis",
}
_ID = "id|identifier|key|no|nr|nbr|num|number|nummer|numero|numéro|ref|reference|#|n°"
# What has an id of its own, and may well have several claims.
_OTHER_SUBJECTS = (
    r"\bpol|contra|vertrag|\bvs|cert|insured|client|cust|kund|member|patient|person|employ|claimant"
    r"|account|risk|veh|plate|\bvin\b|zip|post|plz|phone|loc|site|code|date|time|number of"
)
_NO_ID = [*MISSING_WORDS, "0", "tba", "tbc", "tbd", "pending", "?"]
_NEARLY_ALL = 0.9
_SAMPLE = 20_000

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


class IdColumn(NamedTuple):
    place: int
    name: str
    rank: int
    # An event's id that often repeats shows several claims from one event.
    is_shared: bool = False


def id_rank(name: str) -> int | None:
    """What a column's name says that it identifies: a CLAIM, an EVENT, or BARE for just "id"."""
    words = spaced_words(name)
    for rank, subject in _SUBJECTS.items():
        either_order = rf"(?:\w+ )?(?:{subject}) ?(?:{_ID})|(?:{_ID}) ?(?:d[eu] )?(?:{subject})"
        if re.fullmatch(either_order, words):
            return rank
    if re.fullmatch(rf"(?:unique|our) ?(?:{_ID})|(?:g|u|uu|gu)?id|ref|reference", words):
        return BARE
    return CLAIM if words == "claim" else None


def _likely_id(chunk: pl.DataFrame, names: Sequence[str], used: Collection[int]) -> IdColumn | None:
    """The column, apart from those `used`, that best tells a table's claims apart."""
    sample, found = chunk.head(_SAMPLE), []
    for place in (place for place in range(len(names)) if place not in used):
        rank = id_rank(names[place])
        if rank is None and re.search(_OTHER_SUBJECTS, spaced_words(names[place])):
            continue
        ids = stated_ids(sample[cell_name(place)]).drop_nulls()
        distinct = ids.n_unique()
        # A number within a policy has few values.
        if distinct <= max(10, len(ids) / 200):
            continue
        is_unique = distinct >= _NEARLY_ALL * len(ids)
        if rank is None:
            says_id = re.search(rf"\b(?:{_ID})\W*$", spaced_words(names[place]))
            is_filled = 2 * len(ids) > len(sample) and not _counts_rows(sample[cell_name(place)])
            if not (is_unique and is_filled and (says_id or _are_codes(ids))):
                continue
        rank = UNTOLD if rank is None else rank
        column = IdColumn(place, names[place], rank, rank == EVENT and not is_unique)
        found.append((rank, -distinct, column))
    return min(found)[2] if found else None


def stated_ids(cells: pl.Series, missing: Sequence[str] = ()) -> pl.Series:
    """As text, and null where a cell says that there is no id."""
    ids = as_text(cells).str.strip_chars()
    words = [*_NO_ID, *(word.strip().lower() for word in missing)]
    return ids.set(ids.str.to_lowercase().is_in(words), None)


def _counts_rows(cells: pl.Series) -> bool:
    """A row's number tells a copy from its original, and so identifies nothing."""
    numbers = as_text(cells.head(_SAMPLE)).cast(pl.Int64, strict=False)
    return (numbers.diff() == 1).sum() == len(numbers) - 1


def _are_codes(ids: pl.Series) -> bool:
    """Of one length and with letters, or counted up: unlike amounts, dates and descriptions."""
    ids = ids.head(500)
    numbers = ids.cast(pl.Int64, strict=False)
    if not numbers.has_nulls():
        return (numbers.diff() == 1).sum() > len(ids) / 2
    is_code = ids.str.contains(r"^[\w/-]*[0-9][\w/-]*$") & ids.str.contains(r"\p{L}")
    is_code &= ids.str.len_chars() == ids.str.len_chars().median()
    return is_code.sum() > len(ids) / 2 and dates_in(ids) is None


def dates_in(cells: pl.Series) -> pl.Series | None:
    """The cells as dates, if nearly all of them are dates or years."""
    first = cells.drop_nulls().head(100)
    return likely_dates(cells) if likely_dates(first).count() > _NEARLY_ALL * len(first) else None


def are_cut(ids: pl.Series) -> pl.Series:
    """Where a spreadsheet has taken an id for a number, and kept its first 6 or 15 digits."""
    cut = ids.str.contains(r"^[0-9](?:[.,][0-9]{1,5})?[eE]\+(?:1[1-9]|[2-9][0-9])$")
    for long, rounded in (("{12,}", "{6}0+"), ("{16,}", "{15}0+")):
        is_long = ids.str.contains(f"^[0-9]{long}$")
        is_round = is_long & ids.str.contains(f"^[0-9]{rounded}$")
        is_usual = is_round.sum() > _NEARLY_ALL * int(is_long.sum())
        if is_usual and ids.filter(is_round).n_unique() > 3:
            cut |= is_round
    return cut.fill_null(False)


def years_of_restart(rows: pl.DataFrame, dates: Sequence[pl.Series]) -> pl.Series | None:
    """Each row's year, if the ids start again each year. `rows` has `series`, `key` and `amount`.

    Yearly valuations also have one row for each id and year. But their amounts are alike from
    year to year, and their date of loss stays the same.
    """
    claim = "series", "key"
    claims = rows.select(claim).n_unique()
    if claims < 5 or len(rows) - claims < 10:
        return None
    rank = pl.col("amount").rank().over("series") / pl.len().over("series")
    ranked = rows.with_columns(rank=rank)
    likeness = ranked.select(pl.corr("rank", pl.col("rank").shift().over(claim)))
    if not (likeness.item() or 0) < 0.25 + 1.5 / (len(rows) - claims) ** 0.5:
        return None
    if any(d.n_unique() > 12 and _distinct(rows, d) < 1.1 * claims for d in dates):
        return None
    # The year may be a financial one.
    years = [d.dt.offset_by(f"-{months}mo").dt.year() for d in dates for months in (0, 3, 6, 9)]
    best = max(years, key=lambda year: _distinct(rows, year), default=None)
    if best is None or _distinct(rows, best) < _NEARLY_ALL * len(rows):
        return None
    # A counter gives its first numbers in every year, while a claim is paid in only some.
    counts = rows.with_columns(year=best).group_by(claim).agg(pl.col("year").n_unique())["year"]
    in_most_years = (counts >= 0.8 * best.n_unique()).sum()
    return best if 3 * in_most_years >= claims else None


def _distinct(rows: pl.DataFrame, beside: pl.Series) -> int:
    return rows.select("series", "key", beside=beside).n_unique()


class RowKeys:
    """Gives a table's rows a `key`, the hash of their id or else of all their cells."""

    def __init__(self, table: Table, dataset: Dataset, used: Collection[int]) -> None:
        self.table = table
        self.id: IdColumn | None = None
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
            self.id = IdColumn(header.place(name, "id"), name, CLAIM)
        else:
            self.id = _likely_id(chunk, header.names, self._used)
        columns = [chunk[cell_name(place)].head(_SAMPLE) for place in range(len(header.names))]
        self._described = [
            place
            for place, name in enumerate(header.names)
            if (self.id and place == self.id.place) or _describes_one_claim(name, columns[place])
        ]
        if not self.id:
            self._compared = [cells.name for cells in columns if not _counts_rows(cells)]
            # Other numbers, such as what was paid, may agree just because the amounts do.
            cells = [
                cells
                for place, cells in enumerate(columns)
                if place in profile.numberless or as_text(cells).str.contains(_YEAR).all()
            ]
            sample = rows.head(_SAMPLE).select("series", "amount", *cells)
            large = sample.filter(pl.col("amount") >= pl.col("amount").median()).unique()
            self.alike = (1 + _pairs(large.drop("amount"))) / (1 + _pairs(large.select("series")))

    def keys(self, chunk: pl.DataFrame, read: pl.DataFrame) -> list[pl.Series]:
        """Nothing if the config says that rows repeat, or equal rows would prove nothing."""
        if self._dataset.has_rows_per_claim or not (self.id or self.alike < 1):
            return []
        if not self.id:
            cells = [as_text(c) if c.dtype == MIXED else c for c in chunk.select(self._compared)]
            return [pl.DataFrame(cells).hash_rows().alias("key")]
        own = chunk[cell_name(self.id.place)]
        text = read["claim_id"] if "claim_id" in read else as_text(own).str.strip_chars()
        return [text.hash().set(text.is_null(), None).alias("key")]

    def cells(self, lines: pl.Series) -> pl.DataFrame:
        """Those rows' cells, read again: only a table with repeats pays for them."""
        names = list(map(cell_name, range(len(self.table.header.names))))
        last = lines.max()
        filled = filter(len, self.table.chunks())
        first = takewhile(lambda chunk: chunk["line"][0] <= last, filled)
        chunks = (chunk.filter(among(lines)) for chunk in first)
        return pl.concat(pl.DataFrame([c["line"], *map(as_text, c[names])]) for c in chunks)

    def find_bulk(self, chunk: pl.DataFrame, words: Mapping[int, pl.Series]) -> None:
        for place in (place for place in self._described if len(words.get(place, ()))):
            name = self.table.header.names[place] or f"#{place + 1}"
            for value in words[place].filter(words[place].str.contains(_BULK)):
                lines = chunk["line"].filter(as_text(chunk[cell_name(place)]) == value)
                if 2 * len(lines) < len(chunk):
                    self.bulk.setdefault((name, value.strip()), set()).update(lines)


def _describes_one_claim(name: str, cells: pl.Series) -> bool:
    is_named = id_rank(name) is not None or re.search(_OF_ONE_CLAIM, spaced_words(name))
    return bool(is_named) or 2 * cells.n_unique() > len(cells)


def _pairs(rows: pl.DataFrame) -> int:
    """Of equal rows."""
    count = rows.group_by(pl.all()).len("count")["count"].cast(pl.Int64)
    return int((count * (count - 1)).sum()) // 2
