"""Notices ids that repeat: transactions or valuations, each of which would be read as a claim."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from tasks.ingest.labels import counted, spaced_words
from tasks.ingest.parse.number_shapes import MISSING_WORDS

_SUBJECTS = (
    "claim|clm|schaden?|sinistre|siniestro|sinistro|skade",
    "loss|event|occurrence|occ|accident|incident|case|file|dossier|ereignis",
    "",
)
_ID = "id|identifier|key|no|nr|nbr|num|number|nummer|numero|numéro|ref|reference|#|n°"
# Every id among a table's first rows is looked at, and one in so many of the others.
_FIRST_ROWS, _ONE_IN = 20_000, 64
# With more repeats of a claim's id than this, the rows are not claims: n and the rate are wrong.
_STRAY_SHARE = 0.05


class Repeats(NamedTuple):
    notes: list[str]
    rows_are_not_claims: bool


def id_rank(name: str) -> int | None:
    """0 if a column's name is that of a claim's id, 1 an event's, 2 a bare "id"; otherwise None."""
    words = spaced_words(name)
    for rank, subject in enumerate(_SUBJECTS):
        forms = rf"(?:\w+ )?(?:{subject}) ?(?:{_ID})|(?:{_ID}) ?(?:d[eu] )?(?:{subject})"
        if re.fullmatch(forms if subject else "id|ref|reference", words):
            return rank
    return 0 if words == "claim" else None


def sample_ids(rows: pl.DataFrame, ids: pl.Series, name: str) -> pl.DataFrame:
    """`column`, `line`, `series` and `id`, a hash. An id is sampled on all its rows or none."""
    hashes = ids.hash()
    is_sampled = (hashes % _ONE_IN == 0) | (rows["line"] <= _FIRST_ROWS)
    places = (is_sampled & ids.is_not_null()).arg_true()
    sample = rows.select("line", "series", "status")[places]
    is_stated = ~ids.gather(places).str.to_lowercase().is_in([*MISSING_WORDS, "0"])
    return sample.with_columns(id=hashes.gather(places), column=pl.lit(name)).filter(is_stated)


def repeated_ids(samples: Sequence[pl.DataFrame], given: bool) -> Repeats:
    """A note for each column. Unless it was `given` as the id, its values must look like ids."""
    notes, doubtful = [], False
    columns = pl.concat(samples).group_by("column", maintain_order=True) if samples else ()
    for (name,), rows in columns:
        repeats = len(rows) - rows.select("series", "id").n_unique()
        # A number within a policy or a year has few values.
        if not repeats or not (given or rows["id"].n_unique() > max(10, len(rows) / 200)):
            continue
        keys = "" if given else f"`id: {name}` with "
        note = (
            f"'{name}' repeats an earlier id on at least {counted(repeats, 'row')}, each read "
            f"as a claim. If they are parts of one, set {keys}`combine: sum`; if they are its "
            "valuations, `combine: latest` and `latest_by`."
        )
        if repeats > _STRAY_SHARE * len(rows) and (given or id_rank(str(name)) == 0):
            note += " Until then the results are flagged doubtful_input."
            doubtful = True
        notes.append(note)
    return Repeats(notes, doubtful)
