"""Finds total and subtotal rows, which read as claims would be the largest ones.

A word is not proof: "Total loss" is a kind of claim and Total was a company. A row is set aside
when it is labelled and unlike the claims around it, or when the arithmetic shows it. Nothing here
looks at a row's position, so a sorted file gives the same answer.
"""

import re
from collections.abc import Collection, Sequence

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import MIXED, as_text, cell_name
from tasks.ingest.labels import at_lines, counted, match_key
from tasks.ingest.rows.column_profile import ColumnProfile, unstated
from tasks.ingest.rows.likely_totals import LEVELS, kept_under_table, refuse_stale_sums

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
# An id such as SUM-0042.
_CODE = r"^\s*\S*[0-9]\S*\s*$"
_KIND_OF_CLAIM = r"total\W(?:loss|theft|disab|destr|write)|(?:perte|pérdida|perda) total"
_AROUND_GROUP = rf"\W*\b{_WORD}\b(?: for| of)?\W*"
# With these "Total" is still a bare label. "Total loss" is not one.
_FILLERS = r"\b(?:all|of|for|the|claims|losses|amounts?|incurred|paid|lines|years|rows|\d+)\b"
# A row that looks like any other is taken for a total only among this many different amounts.
_DISTINCT_FOR_PROOF = 10


def count_gaps(chunk: pl.DataFrame, profile: ColumnProfile, amounts: Collection[int]) -> pl.Series:
    """How many of the cells that claims usually have each row lacks."""
    columns = (unstated(chunk[cell_name(p)]) for p in profile.usually_stated if p not in amounts)
    gaps = pl.zeros(len(chunk), pl.UInt8, eager=True)
    for lacking in [lacking for lacking in columns if lacking.any()][:255]:
        gaps += lacking.cast(pl.UInt8)
    return gaps


def labelled_rows(chunk: pl.DataFrame, width: int, amounts: Collection[int]) -> list[pl.DataFrame]:
    """For each cell that says total: `line`, `label`, and two signs, `unlike` and `heading`."""
    saying = {}
    for place in range(width):
        cells = chunk[cell_name(place)]
        if cells.dtype in (pl.String, MIXED):
            text = as_text(cells)
            says_total = text.str.contains(_STARTS) | text.str.contains(_ENDS)
            if says_total.any():
                saying[place] = (says_total & ~text.str.contains(_CODE)).fill_null(False)
    if not saying:
        return []

    profile = ColumnProfile(chunk.filter(~pl.any_horizontal(saying.values())), width)
    first = min(set(profile.usually_filled) - set(amounts), default=0)
    label = pl.col("label").str.strip_chars().str.to_lowercase()
    found = []
    for place, says_total in saying.items():
        text = as_text(chunk[cell_name(place)])
        heading = pl.lit(False)
        if place <= first:  # "Motor total" in the column that says "Motor", or "Subtotal north"
            values = text.unique().str.strip_chars().str.to_lowercase()
            group = label.str.replace(_AROUND_GROUP, "")
            heading = label.str.contains(rf"^\W*(?:{_CERTAIN})")
            heading |= (group != label) & group.is_in(values.implode())
        rows = chunk.with_columns(label=text).filter(says_total)
        unlike = _unlike(profile, place, first, amounts)
        found.append(rows.select("line", label, unlike=unlike, heading=heading))
    return found


def _unlike(profile: ColumnProfile, label: int, first: int, amounts: Collection[int]) -> pl.Expr:
    """A total's label leads its row. A claim that mentions one may well lack a cell or two."""
    expected = [cell_name(p) for p in profile.always_filled if p not in amounts and p != label]
    gaps = pl.sum_horizontal(0, *(pl.col(name).is_null() for name in expected))
    if label <= first or label in amounts:
        is_misplaced = label in profile.wordless or label in amounts
        return (gaps > 0) | pl.col("fault").is_not_null() | is_misplaced
    lacks_first = pl.col(cell_name(first)).is_null() & (first in profile.always_filled)
    return (gaps > len(expected) / 3) & ((gaps > 1) | lacks_first)


def find_totals(
    file: str, rows: pl.DataFrame, labels: Sequence[pl.DataFrame], cells: int, *, unlabelled: bool
) -> tuple[pl.Series, list[str]]:
    """The total rows' lines, and notes.

    `rows` has `line`, `series`, `amount` and `gaps`, out of the `cells` that claims usually have.
    """
    lines = rows["line"].clear()
    notes = []
    if labels:
        named = pl.concat(labels).join(rows, on="line")
        lines, doubtful = _labelled(named, rows)
        rows = rows.filter(~pl.col("line").is_in(lines.implode()))
        if len(lines) > max(10, 2 * len(rows)):
            raise InputError(
                f"{file}: most rows look like totals ({at_lines(lines)}). If they are claims, set "
                "`totals: keep`; if this is a summary, export the claims themselves."
            )
        if len(lines):
            notes.append(
                f"{file}: set aside {counted(len(lines), 'total row')} ({at_lines(lines)}). "
                "To read them as claims, set `totals: keep`."
            )
        if len(doubtful):
            notes.append(
                f"{file}: the largest amount is on a row that mentions a total "
                f"({at_lines(doubtful)}), but it looks like a claim and was kept. If it is not, "
                "leave it out with `filters`."
            )
    if unlabelled:
        sums = _unlabelled(rows)
        if len(sums):
            notes.append(
                f"{file}: set aside {counted(len(sums), 'unlabelled total row')} "
                f"({at_lines(sums)}) that repeat the sum of other rows. To read them as claims, "
                "set `totals: labelled`."
            )
        lines = pl.concat([lines, sums])
        if rows["gaps"].max():
            refuse_stale_sums(file, rows, sums, cells)
            notes += kept_under_table(file, rows, sums)
    return lines, notes


def _labelled(named: pl.DataFrame, rows: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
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
        others = ~pl.col("line").is_in(totals.implode()) & amount.is_not_null()
        rest, open_rows = rows.filter(others), named.filter(others, ~pl.col("summary"))
        more = _adding_up(open_rows, rest) if len(open_rows) else totals.clear()
        if more.is_empty():
            rare = open_rows.filter(pl.col("bare") | pl.col("once"))
            return totals, rare.filter(amount >= rest["amount"].max())["line"].unique()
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
        if _repeats(float(chosen["amount"].sum()), whole, len(rows), slack=0.01 * is_few):
            return chosen["line"]
    for label, part in named.group_by("label").agg(amount.sum()).sort("label").rows():
        if _repeats(part, whole, len(rows)):
            return named.filter(pl.col("label") == label)["line"].unique()

    # Totals that no longer add up, since rows were edited or filtered out.
    plain = rows.filter(~pl.col("line").is_in(named["line"].implode()))
    largest = plain["amount"].abs().max() or 0
    stale = bare & (amount.abs() > largest)
    known = {match_key(name) for name in plain["series"].unique()} | {""}
    own_series = [
        line
        for line, label, series in named.filter(once).select("line", "label", "series").rows()
        if match_key(label) == match_key(series)
        and re.sub(_AROUND_GROUP, "", match_key(label)) in known
    ]
    return named.filter(once, stale | pl.col("line").is_in(own_series))["line"].unique()


def _unlabelled(rows: pl.DataFrame) -> pl.Series:
    found = rows["line"].clear()
    for search in (_series_sums, _hollow_sums, _grand_sum):
        lines = search(rows)
        if len(lines):
            found = pl.concat([found, lines])
            rows = rows.filter(~pl.col("line").is_in(lines.implode()))
    return found


def _hollow_sums(rows: pl.DataFrame) -> pl.Series:
    """The rows that lack the most cells, if together they repeat the sum of the others."""
    if rows["gaps"].max():
        levels = rows.group_by("gaps").agg(pl.col("amount").sum(), count=pl.col("amount").count())
        whole, count = float(levels["amount"].sum()), int(levels["count"].sum())
        for gaps in levels["gaps"].sort(descending=True)[:-1]:
            hollow = levels.filter(pl.col("gaps") >= gaps)
            is_few = 3 * hollow["count"].sum() <= count > 5
            if is_few and _repeats(float(hollow["amount"].sum()), whole, count):
                return rows.filter(pl.col("gaps") >= gaps).drop_nulls("amount")["line"]
    return rows["line"].clear()


def _series_sums(rows: pl.DataFrame) -> pl.Series:
    matches, series = _sum_rows(rows, pl.col("series"))
    # Among thousands of series one can match by chance; a report gives every series a subtotal.
    if len(matches) >= max(3, series / 2):
        return matches["line"]
    return matches.filter(pl.col("proven") & ((pl.col("gaps") > 0) | (2 * len(matches) >= series)))[
        "line"
    ]


def _grand_sum(rows: pl.DataFrame) -> pl.Series:
    return _sum_rows(rows, pl.lit(0))[0].filter("proven")["line"]


def _sum_rows(rows: pl.DataFrame, key: pl.Expr) -> tuple[pl.DataFrame, int]:
    """The rows that equal the sum of the rest of their group, and the number of groups."""
    amount = pl.col("amount")
    keyed = rows.lazy().with_columns(key=key)
    groups = (
        keyed.group_by("key")
        .agg(whole=amount.sum(), high=amount.max(), low=amount.min(), count=(amount != 0).sum())
        .filter(pl.col("count") >= 3)
        .collect(engine="streaming")
    )
    whole = pl.col("whole")
    extreme = pl.when(whole > 0).then("high").otherwise("low")
    error = (2 * extreme - whole).abs()
    near = groups.filter(error < _rounding(extreme, pl.col("count"))).with_columns(
        extreme=extreme,
        exact=error <= (1e-6 * extreme.abs()).clip(upper_bound=0.005) + 1e-11 * whole.abs(),
    )
    members = (
        keyed.join(near.lazy(), on="key")
        if len(near)
        else keyed.clear().join(near.lazy(), on="key")
    )
    hollow, distinct = pl.col("gaps") > 0, amount.drop_nulls().n_unique().over("key")
    matches = members.with_columns(
        proven=distinct > pl.when(hollow).then(3).otherwise(_DISTINCT_FOR_PROOF)
    ).filter(amount == pl.col("extreme"), hollow | pl.col("exact"))
    return matches.collect(), len(groups)


def _rounding(total: pl.Expr, count: pl.Expr) -> pl.Expr:
    """How far a total may be from the sum of amounts that were rounded for display."""
    return pl.min_horizontal(1e-4 * total.abs(), 0.5 * count.sqrt()) + 1e-11 * total.abs()


def _repeats(part: float, whole: float, count: int, slack: float = 0) -> bool:
    """Whether `part` of the sum of all rows is the sum of the others, once for each level."""
    rest = whole - part
    allowed: float = pl.select(_rounding(pl.lit(rest), pl.lit(count))).item()
    allowed = max(allowed, slack * abs(rest))
    return any(abs(part - levels * rest) < levels * allowed for levels in LEVELS)
