"""Finds total and subtotal rows, which read as claims would be the largest ones.

`rows` has `line`, `series`, `amount`, `gaps` and `kept`, and `claim_id` if the config has `id`.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.formats.table import among, cell_name
from tasks.ingest.labels import at_lines, counted
from tasks.ingest.parse.fields import Fields
from tasks.ingest.rows.column_profile import ColumnProfile, unstated
from tasks.ingest.rows.totals import blocks, groups
from tasks.ingest.rows.totals.labelled import labelled_totals, rare_labels
from tasks.ingest.rows.totals.runs import find_runs


class _Found(NamedTuple):
    """Lines, by what shows them to be totals."""

    labelled: pl.Series
    sums: pl.Series
    # They stand or look like totals, and do not add up.
    stale: list[int]
    # The largest claim, if it mentions a total.
    mentions: list[int]


def count_gaps(chunk: pl.DataFrame, profile: ColumnProfile, amounts: Collection[int]) -> pl.Series:
    """How many of the cells that claims usually have each row lacks."""
    columns = (unstated(chunk[cell_name(p)]) for p in profile.usually_stated if p not in amounts)
    gaps = pl.zeros(len(chunk), pl.UInt8, eager=True)
    for lacking in [lacking for lacking in columns if lacking.any()][:255]:
        gaps += lacking.cast(pl.UInt8)
    return gaps


def find_totals(
    rows: pl.DataFrame, labels: Sequence[pl.DataFrame], cells: int, fields: Fields, notes: list[str]
) -> tuple[pl.Series, list[int]]:
    """The lines to set aside, and those kept that may be totals too.

    `cells` is how many cells claims usually have, and so the most `gaps` that a row can.
    """
    table, dataset, file = fields.table, fields.dataset, fields.table.name
    if dataset.totals == "keep":
        return rows["line"].clear(), []
    named = pl.concat(labels).join(rows, on="line") if labels else None
    found = _in_layers(rows, named, cells, dataset)
    labelled = found.labelled
    if len(labelled) > max(10, 2 * (len(rows) - len(labelled))):
        raise InputError(
            f"{file}: most rows look like totals ({at_lines(labelled)}). If they are claims, set "
            "`totals: keep`; if this is a summary, export the claims themselves."
        )

    claims, doubted = blocks.with_ids(rows, pl.Series([*found.sums, *found.stale], dtype=pl.UInt32))
    sums = found.sums.filter(~found.sums.is_in(claims.implode()))
    stale, suspects = sorted(set(found.stale) - set(claims)), doubted.to_list()
    if len(labelled) or len(found.sums):
        kept = rows.filter("kept", pl.col("amount").is_not_null())
        shares = kept.filter(among(claims))["line"]
        aside = labelled if dataset.totals == "labelled" else pl.concat([labelled, sums])
        blocks.refuse_blocks(table, kept, aside, dataset)
        if dataset.combine == "sum" and blocks.are_regular(len(shares), len(kept)):
            suspects += blocks.added_twice(table, kept, shares, notes)
    notes += _on_labels(file, found)
    if rows["gaps"].max():
        rest = _without(rows, pl.concat([labelled, sums]))
        suspects += groups.large_rows_under_table(file, rest, notes)

    if dataset.totals == "labelled":
        return labelled, [*sums, *stale, *suspects]
    if stale:
        # With any proven total, `labelled` would read that one as a claim too.
        key = "fill in their cells" if len(sums) else "set `totals: labelled`"
        raise InputError(
            f"{file}, {at_lines(stale)}: these rows look like subtotals or a total, yet do not "
            f"add up. If they are totals, remove them; if they are claims, {key}."
        )
    if dataset.totals == "strict":
        leading = set() if named is None else set(named.filter("leads")["line"])
        if disputed := leading ^ {*labelled, *sums}:
            raise InputError(
                f"{file}, {at_lines(disputed)}: only the other rows can tell whether these are "
                "totals, which `totals: strict` does not allow. Remove the totals from the file, "
                "or set `totals: auto`."
            )
    if len(sums):
        notes.append(
            f"{file}: set aside {counted(len(sums), 'unlabelled total row')} "
            f"({at_lines(sums)}) that repeat the sum of other rows. To read them as claims, "
            "set `totals: keep`."
        )
    return pl.concat([labelled, sums]), suspects


def _in_layers(
    rows: pl.DataFrame, named: pl.DataFrame | None, cells: int, dataset: Dataset
) -> _Found:
    """Sums that the config asks for are searched apart from the rows that they add up."""
    found = _search(rows, named, cells)
    if not (len(found.labelled) or len(found.sums)) or not (dataset.series or dataset.filters):
        return found
    is_stated = blocks.stated_layer(rows, found.labelled, found.sums, dataset)
    if not is_stated.any():
        return found
    stated, others = rows.filter(is_stated), rows.filter(~is_stated)
    own = rest = None
    if named is not None:
        own = rare_labels(named.filter(among(stated["line"])), len(stated))
        rest = named.filter(among(others["line"]))
    found = _search(stated, own, cells)._replace(mentions=[])
    if not others["kept"].any():
        return found
    more = _search(others, rest, cells)
    labelled, sums = pl.concat([found.labelled, more.labelled]), pl.concat([found.sums, more.sums])
    return _Found(labelled, sums, found.stale + more.stale, [])


def _search(rows: pl.DataFrame, named: pl.DataFrame | None, cells: int) -> _Found:
    labelled = mentions = rows["line"].clear()
    rows = rows.select("line", "series", "amount", "gaps")
    if named is not None and len(named):
        labelled, mentions = labelled_totals(named, rows)
        rows = _without(rows, labelled)
    sums, stale = _by_arithmetic(rows)
    # An unlabelled total stops adding up as soon as one row is edited or unreadable.
    if rows["gaps"].max() and not stale:
        stale = groups.stale_total(rows, sums, cells) or groups.stale_subtotals(rows, sums, cells)
    return _Found(labelled, sums, stale, mentions.to_list())


def _on_labels(file: str, found: _Found) -> Iterator[str]:
    if len(lines := found.labelled):
        yield (
            f"{file}: set aside {counted(len(lines), 'total row')} ({at_lines(lines)}). "
            "To read them as claims, set `totals: keep`."
        )
    if found.mentions:
        yield (
            f"{file}: the largest amount is on a row that mentions a total "
            f"({at_lines(found.mentions)}), but it looks like a claim and was kept. If it is not, "
            "leave it out with `filters`."
        )


def _by_arithmetic(rows: pl.DataFrame) -> tuple[pl.Series, list[int]]:
    """The lines that are sums, and those that stand among subtotals without being one."""
    sums = groups.group_totals(rows)
    rest = _without(rows, sums)
    figures = rest.select("line", "amount").filter(pl.col("amount") != 0)
    lines = figures["line"]
    runs = find_runs(figures["amount"].to_numpy(), lines.to_numpy())
    if len(runs.totals):
        in_runs = lines.gather(runs.totals)
        sums = pl.concat([sums, in_runs, groups.group_totals(_without(rest, in_runs))])
    return sums, sorted(set(lines.gather(runs.stale)) - set(sums))


def _without(rows: pl.DataFrame, lines: pl.Series) -> pl.DataFrame:
    return rows.filter(~among(lines)) if len(lines) else rows
