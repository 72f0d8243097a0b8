"""Which column identifies a claim, by its name and its values, and when its ids do not."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import polars as pl

from tasks.ingest.formats.table import as_text, cell_name, line_numbers
from tasks.ingest.labels import spaced_words
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.number_shapes import MISSING_WORDS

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
        if re.fullmatch(
            rf"(?:\w+ )?(?:{subject}) ?(?:{_ID})|(?:{_ID}) ?(?:d[eu] )?(?:{subject})", words
        ):
            return rank
    if re.fullmatch(rf"(?:unique|our) ?(?:{_ID})|(?:g|u|uu|gu)?id|ref|reference", words):
        return BARE
    return CLAIM if words == "claim" else None


def likely_id(chunk: pl.DataFrame, names: Sequence[str], used: Collection[int]) -> IdColumn | None:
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
            is_filled = 2 * len(ids) > len(sample) and not counts_rows(sample[cell_name(place)])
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
    return ids.set(ids.str.to_lowercase().is_in(words).fill_null(False), None)


def counts_rows(cells: pl.Series) -> bool:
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

    def read(some: pl.Series) -> pl.Series:
        return DateColumn("", "", None).read(some, line_numbers(1, len(some)))["value"]

    first = cells.drop_nulls().head(100)
    return read(cells) if read(first).count() > _NEARLY_ALL * len(first) else None


def are_cut(ids: pl.Series) -> pl.Series:
    """Where a spreadsheet has taken an id for a number, and kept its first 6 or 15 digits."""
    cut = ids.str.contains(r"^[0-9](?:[.,][0-9]{1,5})?[eE]\+(?:1[1-9]|[2-9][0-9])$")
    for long, rounded in (("{12,}", "{6}0+"), ("{16,}", "{15}0+")):
        is_long = ids.str.contains(f"^[0-9]{long}$")
        is_round = is_long & ids.str.contains(f"^[0-9]{rounded}$")
        if (
            is_round.sum() > _NEARLY_ALL * int(is_long.sum())
            and ids.filter(is_round).n_unique() > 3
        ):
            cut |= is_round
    return cut.fill_null(False)


def years_of_restart(rows: pl.DataFrame, dates: Sequence[pl.Series]) -> pl.Series | None:
    """Each row's year, if the ids start again each year. `rows` has `series`, `key` and `amount`.

    Yearly valuations also have one row for each id and year. But their amounts are alike from
    year to year, and their date of loss stays the same.
    """
    claim, rank = (
        ("series", "key"),
        pl.col("amount").rank().over("series") / pl.len().over("series"),
    )
    claims = rows.select(claim).n_unique()
    if claims < 5 or len(rows) - claims < 10:
        return None
    likeness = rows.with_columns(rank=rank).select(
        pl.corr("rank", pl.col("rank").shift().over(claim))
    )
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
