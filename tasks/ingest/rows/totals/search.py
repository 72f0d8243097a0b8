"""Finds total and subtotal rows, which read as claims would be the largest ones."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import cell_name
from tasks.ingest.labels import at_lines, counted
from tasks.ingest.rows.column_profile import ColumnProfile, unstated
from tasks.ingest.rows.totals.groups import group_totals
from tasks.ingest.rows.totals.labelled import labelled_totals
from tasks.ingest.rows.totals.runs import find_runs
from tasks.ingest.rows.totals.stale import large_rows_under_table, stale_totals


class Totals(NamedTuple):
    """The lines to set aside, those kept that may be totals too, and notes."""

    lines: pl.Series
    suspects: list[int]
    notes: list[str]


def count_gaps(chunk: pl.DataFrame, profile: ColumnProfile, amounts: Collection[int]) -> pl.Series:
    """How many of the cells that claims usually have each row lacks."""
    columns = (unstated(chunk[cell_name(p)]) for p in profile.usually_stated if p not in amounts)
    gaps = pl.zeros(len(chunk), pl.UInt8, eager=True)
    for lacking in [lacking for lacking in columns if lacking.any()][:255]:
        gaps += lacking.cast(pl.UInt8)
    return gaps


def find_totals(
    file: str, rows: pl.DataFrame, labels: Sequence[pl.DataFrame], cells: int, mode: str
) -> Totals:
    """`mode` is the config's `totals`.

    `rows` has `line`, `series`, `amount` and `gaps`, out of the `cells` that claims usually have.
    """
    named = pl.concat(labels).join(rows, on="line") if labels else None
    labelled, notes = rows["line"].clear(), list[str]()
    if named is not None:
        labelled, notes = _by_label(file, named, rows)
        rows = _without(rows, labelled)
    sums, stale = _by_arithmetic(rows)
    under: list[int] = []
    if rows["gaps"].max():
        stale = stale or stale_totals(rows, sums, cells)
        under = large_rows_under_table(file, _without(rows, sums), notes)

    if mode == "labelled":
        return Totals(labelled, [*sums, *stale, *under], notes)
    if stale:
        # With any proven total, `labelled` would read that one as a claim too.
        key = "fill in their cells" if len(sums) else "set `totals: labelled`"
        raise InputError(
            f"{file}, {at_lines(stale)}: these rows look like subtotals or a total, yet do not "
            f"add up. If they are totals, remove them; if they are claims, {key}."
        )
    if mode == "strict":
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
            "set `totals: labelled`."
        )
    return Totals(pl.concat([labelled, sums]), under, notes)


def _by_label(file: str, named: pl.DataFrame, rows: pl.DataFrame) -> tuple[pl.Series, list[str]]:
    lines, kept = labelled_totals(named, rows)
    if len(lines) > max(10, 2 * (len(rows) - len(lines))):
        raise InputError(
            f"{file}: most rows look like totals ({at_lines(lines)}). If they are claims, set "
            "`totals: keep`; if this is a summary, export the claims themselves."
        )
    notes = []
    if len(lines):
        notes.append(
            f"{file}: set aside {counted(len(lines), 'total row')} ({at_lines(lines)}). "
            "To read them as claims, set `totals: keep`."
        )
    if len(kept):
        notes.append(
            f"{file}: the largest amount is on a row that mentions a total "
            f"({at_lines(kept)}), but it looks like a claim and was kept. If it is not, "
            "leave it out with `filters`."
        )
    return lines, notes


def _by_arithmetic(rows: pl.DataFrame) -> tuple[pl.Series, list[int]]:
    """The lines that are sums, and those that stand among subtotals without being one."""
    sums = group_totals(rows)
    rest = _without(rows, sums)
    figures = rest.select("line", "amount").filter(pl.col("amount") != 0)
    lines = figures["line"]
    runs = find_runs(figures["amount"].to_numpy(), lines.to_numpy())
    if len(runs.totals):
        in_runs = lines.gather(runs.totals)
        sums = pl.concat([sums, in_runs, group_totals(_without(rest, in_runs))])
    return sums, sorted(set(lines.gather(runs.stale)) - set(sums))


def _without(rows: pl.DataFrame, lines: pl.Series) -> pl.DataFrame:
    return rows.filter(~pl.col("line").is_in(lines.implode())) if len(lines) else rows
