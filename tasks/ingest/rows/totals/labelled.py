"""Rows that say that they are totals.

A word is not proof: "Total loss" is a kind of claim and Total was a company. A labelled row is a
total when it is unlike the claims around it, or when the labelled rows add up to the others.
"""

import re
from collections.abc import Collection, Mapping

import polars as pl

from tasks.ingest.formats.table import among, as_text, cell_name
from tasks.ingest.labels import match_key
from tasks.ingest.rows.column_profile import ColumnProfile
from tasks.ingest.rows.totals.groups import repeats

_TOTAL = (
    "totals?|totale?s?|totali|totaux|totaal|totalt|sum|summe|summa|suma|somme|gesamt"
    "|insgesamt|i alt|razem|celkem|yhteensä|összesen|toplam|итого|всего|合计|合計|총계|합계"
)
_CERTAIN = (
    "sub[ -]?tota(?:ls?|le|al)|grand[ -]?totals?|sous-total|total général|total general"
    "|(?:zwischen|gesamt|end)summe|(?:gesamt|teil)ergebnis|eindtotaal|小计|小計|总计|総計"
)
_SUMMARY = (
    "(?:average|avg|mean|median|count|min|minimum|max|maximum|largest|smallest|number of)"
    "(?: claims?| loss(?:es)?)?|all|overall|ergebnis|(?:carried|brought) forward|übertrag"
)
_WORD = f"(?:{_CERTAIN}|{_TOTAL})"
_STARTS = rf"(?i)^\W*(?:{_WORD}(?:\b|_)|(?:{_SUMMARY})\W*$)"
_ENDS = rf"(?i)(?:\b|_)(?:{_WORD}|ergebnis)\W*$"
_KIND_OF_CLAIM = r"total\W(?:loss|theft|disab|destr|write)|(?:perte|pérdida|perda) total"
_AROUND_GROUP = rf"\W*\b{_WORD}\b(?: for| of)?\W*"
# With these "Total" is still a bare label. "Total loss" is not one.
_FILLERS = r"\b(?:all|of|for|the|claims?|losses|amounts?|incurred|paid|lines|years|rows|\d+)\b"
_COMPANY = (
    r"(?i)\w\W+(?:ltd|limited|inc|llc|llp|plc|corp|corporation|co|gmbh|kg|ag|s\.?a\.?s?|sarl|s\.?p\.?a"
    r"|srl|b\.?v|n\.?v|a/s|oy|pty|holdings?|& sons)\W*$"
)
_PERIODS = (
    r"\b(?:q[1-4]|fy\w*|year|quarter|month|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*"
)


def labelled_rows(
    chunk: pl.DataFrame, width: int, words: Mapping[int, pl.Series], amounts: Collection[int]
) -> list[pl.DataFrame]:
    """For each cell that says total: `line`, `label`, and the signs that it is one.

    `leads` rests on the row alone: the label is its first cell, and is no kind of claim.
    """
    saying = {}
    for place, cells in words.items():
        labels = cells.filter(cells.str.contains(f"{_STARTS}|{_ENDS}")) if len(cells) else cells
        if len(labels) and len(labels := labels.filter(~labels.str.contains(_COMPANY))):
            text = as_text(chunk[cell_name(place)])
            saying[place] = text.is_in(labels.implode()).fill_null(False)
    if not saying:
        return []

    others = chunk.filter(~pl.any_horizontal(saying.values()))
    profile = ColumnProfile(others, width)
    first = min(set(profile.usually_filled) - set(amounts), default=0)
    label = pl.col("label").str.strip_chars().str.to_lowercase()
    groups = pl.concat(as_text(others[cell_name(p)]).unique() for p in [*profile.wordy, first])
    # Beside its word a label has at most a group or a period. With other words it may be a name.
    group = label.str.replace(_AROUND_GROUP, "")
    is_plain = group.is_in(groups.str.strip_chars().str.to_lowercase().implode())
    other_words = group.str.replace_all(f"{_FILLERS}|{_PERIODS}|{_SUMMARY}", "")
    is_plain |= ~other_words.str.contains(r"\p{L}{2}")
    found = []
    for place, says_total in saying.items():
        text = as_text(chunk[cell_name(place)])
        heading = pl.lit(False)
        if place <= first:  # "Motor total" in the column that says "Motor", or "Subtotal north"
            values = text.unique().str.strip_chars().str.to_lowercase()
            heading = label.str.contains(rf"^\W*(?:{_CERTAIN})")
            heading |= (group != label) & group.is_in(values.implode())
        rows = chunk.with_columns(label=text).filter(says_total)
        unlike = _unlike(profile, place, first, amounts, is_plain)
        before = (pl.col(cell_name(earlier)).is_null() for earlier in range(place))
        leads = pl.all_horizontal(~label.str.contains(_KIND_OF_CLAIM), *before)
        found.append(
            rows.select("line", label, plain=is_plain, unlike=unlike, heading=heading, leads=leads)
        )
    return found


def _unlike(
    profile: ColumnProfile, label: int, first: int, amounts: Collection[int], is_plain: pl.Expr
) -> pl.Expr:
    """A total's label leads its row. A claim that mentions one may well lack a cell or two."""
    expected = [cell_name(p) for p in profile.always_filled if p not in amounts and p != label]
    gaps = pl.sum_horizontal(0, *(pl.col(name).is_null() for name in expected))
    if label <= first or label in amounts:
        is_misplaced = label in profile.wordless or label in amounts
        lacks = (is_plain & (gaps > 0)) | (gaps >= max(2, len(expected) - 1))
        return lacks | pl.col("fault").is_not_null() | is_misplaced
    lacks_first = pl.col(cell_name(first)).is_null() & (first in profile.always_filled)
    return (gaps > len(expected) / 3) & ((gaps > 1) | lacks_first) & (is_plain | lacks_first)


def rare_labels(named: pl.DataFrame, rows: int) -> pl.DataFrame:
    """Without the label that most of the `rows` have, such as "Total for claim 17"."""
    wording = pl.col("label").str.replace_all(r"\S*[0-9]\S*", "")
    return named.filter(pl.len().over(wording) < min(10, rows / 2))


def labelled_totals(named: pl.DataFrame, rows: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
    """Their lines, and that of the largest amount if it mentions a total and was kept."""
    label, amount = pl.col("label"), pl.col("amount")
    is_kind = label.str.contains(_KIND_OF_CLAIM) & (pl.len().over("label") > 1)
    named = named.with_columns(
        bare=label.str.replace_all(_FILLERS, "").str.contains(rf"^\W*{_WORD}\W*$"),
        summary=label.str.contains(rf"^\W*(?:{_SUMMARY})\W*$"),
        once=pl.len().over("label") == 1,
        # A label that is mostly on ordinary rows is a value like any other.
        certain=label.str.contains(rf"^\W*(?:{_CERTAIN})\W*$")
        | (pl.col("heading") & (pl.len().over("label") == 1))
        | (pl.col("unlike") & (pl.col("unlike").mean().over("label") >= 0.5) & ~is_kind),
    )
    totals = named.filter("certain")["line"].unique()
    while True:
        others = ~among(totals) & amount.is_not_null()
        rest, open_rows = rows.filter(others), named.filter(others, ~pl.col("summary"))
        more = _adding_up(open_rows, rest) if len(open_rows) else totals.clear()
        if more.is_empty():
            rare = open_rows.filter(pl.col("bare") | pl.col("once"))
            is_told = pl.col("plain") | (3 * amount > rest["amount"].sum())
            is_largest = amount >= (rest["amount"].max() or 0)
            return totals, rare.filter(is_largest, is_told)["line"].unique()
        totals = pl.concat([totals, more])


def _adding_up(named: pl.DataFrame, rows: pl.DataFrame) -> pl.Series:
    """Labelled rows that look like claims, as all rows do in a file of two columns."""
    whole, amount = float(rows["amount"].sum()), pl.col("amount")
    bare, once = pl.col("bare"), pl.col("once")
    for group in (pl.lit(True), bare | once, bare, once):
        chosen = named.filter(group).unique("line")
        # A few rows need only roughly add up: they may be rounded, as in 13.7K. Many may not, since
        # a portfolio's total losses can well cost about as much as its other claims.
        is_few = len(chosen) <= max(2, len(rows) / 50 * chosen["bare"].all())
        if repeats(float(chosen["amount"].sum()), whole, len(rows), slack=0.01 * is_few):
            return chosen["line"]
    for label, part in named.group_by("label").agg(amount.sum()).sort("label").rows():
        if repeats(part, whole, len(rows)):
            return named.filter(pl.col("label") == label)["line"].unique()

    # Totals that no longer add up, since rows were edited or filtered out.
    plain = rows.filter(~among(named["line"]))
    is_apart = pl.col("leads") | (pl.col("gaps") > 0) | (4 * amount.abs() > abs(whole))
    stale = bare & is_apart & (amount.abs() > (plain["amount"].abs().max() or 0))
    known = {match_key(name) for name in plain["series"].drop_nulls().unique()} | {""}
    own_series = [
        line
        for line, label, series in named.filter(once).select("line", "label", "series").rows()
        if match_key(label) == match_key(series or "")
        and re.sub(_AROUND_GROUP, "", match_key(label)) in known
    ]
    return named.filter(once, stale | pl.col("line").is_in(own_series))["line"].unique()
