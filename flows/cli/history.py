"""The commands that read the store."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

import click

from flows.cli.options import FILE, format_option, store_at, store_option
from flows.cli.printing.output import print_rows, say
from flows.cli.printing.prices import figure
from tasks.errors import EviError
from tasks.price_names import move_in_words, price_name
from tasks.result_set import Record, ResultSet

_STYLES = {".csv": "csv", ".json": "json", ".parquet": "parquet"}
_OF_GAMMA = ("change", "gamma_before", "gamma_after", "move", "status_before", "status_after")
_REGULAR = "SELECT run_id FROM runs WHERE status = 'completed' AND NOT adhoc ORDER BY 1 DESC"
_PRICES = """
    SELECT dataset, coalesce(series, '(programme)') AS series, price,
        estimate_before, estimate_after, move, cause, counted_move
    FROM price_diff(?, ?) WHERE counted_move > 1e-9 ORDER BY counted_move DESC, dataset, series
"""


@click.command()
@click.argument("query", help="One query in DuckDB's SQL, or - to read it from standard input.")
@click.option(
    "--warehouse",
    is_flag=True,
    help="Query the warehouse, which also has claims and rejected_rows. Only its owner may.",
)
@store_option
@click.option(
    "--format",
    "style",
    type=click.Choice(["table", "csv", "json", "parquet"]),
    help="How to write the rows; parquet needs --out.  [default: by --out's suffix, or table]",
)
@click.option("--out", type=FILE, help="Write the rows to this file, in place of earlier ones.")
def sql(
    query: str, warehouse: bool, store: Path | None, style: str | None, out: Path | None
) -> None:
    """Run a read-only SQL query on the published results.

    "SHOW TABLES" lists the views.
    """
    from tasks.store import snapshot
    from tasks.store.outputs import Outputs

    text, target = sys.stdin.read() if query == "-" else query, store_at(store)
    style = style or _STYLES.get(out.suffix.lower() if out else "", "table")
    if out is None:
        if style == "parquet":
            raise click.UsageError("Give --out FILE with --format parquet.")
        print_rows(snapshot.query(target, text, confidential=warehouse), style)
        return
    with snapshot.open_read_only(target, confidential=warehouse) as connection:
        outputs = Outputs("sql", snapshot.sources_of(connection))
        with snapshot.running(connection, text) as cursor:
            columns = [column[0] for column in cursor.description]
            with outputs.write(out, columns, private=warehouse) as draft:
                if style == "parquet":
                    count = snapshot.write_parquet(cursor, draft)
                else:
                    rows = ResultSet(columns, cursor.fetchall())
                    count = len(rows.values)
                    with draft.open("w", encoding="utf-8") as file, redirect_stdout(file):
                        print_rows(rows, style)
    say(f"Rows written to {out}: {count:,}.")


@click.command()
@store_option
@format_option
def runs(store: Path | None, style: str) -> None:
    """List the runs and how each ended. Times are UTC."""
    from tasks.store.snapshot import query
    from tasks.store.warehouse import publish_pending

    target = store_at(store)
    publish_pending(target)
    rows = query(target, "FROM runs ORDER BY run_id")
    pinned = ["pinned_at"] * any(run["pinned_at"] for run in rows.records())
    brief = ["run_id", "status", "adhoc", "started_at", "series_computed", "series_reused"]
    print_rows(rows, style, brief=[*brief, *pinned, "error"])


@click.command()
@click.argument("config", type=FILE, required=False, help="Count only this config's runs.")
@click.option(
    "--max-age-hours",
    type=click.FloatRange(0),
    metavar="HOURS",
    help="Fail if the last run is older than this.  [default: fail if a scheduled run is overdue]",
)
@store_option
@format_option
def status(
    config: Path | None, max_age_hours: float | None, store: Path | None, style: str
) -> None:
    """Show how long ago the last regular run ended, and how.

    Exits with 0 if it completed and is recent, and otherwise with 1.
    """
    from tasks.run.ending.status import read_status
    from tasks.store.lock import is_locked
    from tasks.store.warehouse import publish_pending

    target = store_at(store, config)
    if not is_locked(target.lock):
        publish_pending(target)
    found = read_status(target, config, max_age_hours)
    brief = [name for name in found if name != "problem"]
    print_rows(ResultSet.of([found], list(found)), style, brief=brief)
    if found["problem"]:
        raise EviError(found["problem"])


@click.command()
@click.option("--out", type=FILE, help="The file to write.  [default: report.html in the store]")
@click.option("--run", "run_id", type=int, metavar="N", help="The run.  [default: the latest]")
@click.option(
    "--series", multiple=True, metavar="NAME", help="Give this series its details. Repeatable."
)
@store_option
def report(out: Path | None, run_id: int | None, series: Sequence[str], store: Path | None) -> None:
    """Write the report: one confidential HTML file that works offline.

    It lists every series. In a large portfolio only some have plots and risk measures: those
    that need attention, the heaviest tails, and those named with --series.
    """
    from tasks.report.document import write_report

    target = store_at(store)
    say(f"Report: {write_report(target, out or target.report, run_id=run_id, series=series)}")


@click.command()
@click.argument("earlier", type=int, required=False, help="The run to compare from.")
@click.argument("later", type=int, required=False, help="The run to compare to.")
@click.option(
    "--max-move",
    type=click.FloatRange(0),
    metavar="X",
    help="Exit with 1 if a series' γ moved by more than X, or it vanished or lost its interval.",
)
@click.option(
    "--max-price-move",
    type=click.FloatRange(0),
    metavar="SHARE",
    help="Exit with 1 if a price moved by a larger share than this, such as 0.25.",
)
@store_option
@format_option
def diff(
    earlier: int | None,
    later: int | None,
    max_move: float | None,
    max_price_move: float | None,
    store: Path | None,
    style: str,
) -> None:
    """Show how γ and the prices moved between two runs, largest move first.

    By default, the last two runs that were not ad hoc. One run is compared with the latest other.
    """
    from tasks.store.snapshot import completed_run, fetch, open_read_only

    with open_read_only(store_at(store)) as results:
        pair = [completed_run(results, n)["run_id"] for n in (earlier, later) if n is not None]
        if len(pair) < 2:
            others = [run for (run,) in fetch(results, _REGULAR).values if run not in pair]
            pair = sorted([*pair, *others[: 2 - len(pair)]])
        if len(pair) < 2:
            raise EviError("There are not two runs to compare yet. `evi runs` lists the runs.")
        rows, prices = fetch(results, "FROM run_diff(?, ?)", *pair), fetch(results, _PRICES, *pair)
    count = sum(row["series"] is not None for row in rows.records())
    say(f"From run {pair[0]} to run {pair[1]}: {count:,} series changed.")
    print_rows(rows, style, brief=["dataset", "series", *_OF_GAMMA, "cause"])
    if style == "table" and prices.values:
        print()
        values = [
            (*who, price_name(price), figure(before), figure(after), move_in_words(move), cause)
            for *who, price, before, after, move, cause, _ in prices.values
        ]
        print_rows(ResultSet(prices.columns[:-1], values), style)
    faults = []
    if max_move is not None and (past := sum(_is_past(row, max_move) for row in rows.records())):
        faults.append(
            f"{past:,} series moved by more than {max_move:g}, vanished or lost their interval."
        )
    if max_price_move is not None and any(row[-1] > max_price_move for row in prices.values):
        faults.append(f"A price moved by more than {100 * max_price_move:g}%.")
    if faults:
        raise EviError(" ".join(faults))


def _is_past(change: Record, max_move: float) -> bool:
    is_lost = change["status_before"] == "ok" and change["status_after"] != "ok"
    return is_lost or change["change"] == "vanished" or not abs(change["move"] or 0) <= max_move
