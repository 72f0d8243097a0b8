"""The commands that read and trim the store."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path

import click

from flows.cli.options import FILE, format_option, store_at, store_option
from flows.cli.printing.changes import print_diff
from flows.cli.printing.output import print_rows, say
from tasks.errors import EviError
from tasks.result_set import ResultSet

_STYLES = {".csv": "csv", ".json": "json", ".parquet": "parquet"}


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
    from tasks.config.load import load_config
    from tasks.run.ending.status import read_status
    from tasks.store.layout import choose_store
    from tasks.store.lock import is_locked
    from tasks.store.warehouse import publish_pending

    target = choose_store(store, load_config(config) if config else None)
    if not is_locked(target):
        publish_pending(target)
    found = asdict(read_status(target, config, max_age_hours))
    brief = [name for name in found if name != "problem"]
    print_rows(ResultSet(list(found), [tuple(found.values())]), style, brief=brief)
    if found["problem"]:
        raise EviError(found["problem"])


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
    from tasks.store.snapshot import query

    target = store_at(store)
    completed = dict(
        query(target, "SELECT run_id, adhoc FROM runs WHERE status = 'completed' ORDER BY 1").values
    )
    regular = [run_id for run_id, adhoc in completed.items() if not adhoc and run_id != earlier]
    given = [run_id for run_id in (earlier, later) if run_id is not None]
    for run_id in given:
        if run_id not in completed:
            raise EviError(f"There is no completed run {run_id}. `evi runs` lists the runs.")
    pair = given if len(given) == 2 else sorted([*given, *regular[len(given) - 2 :]])
    if len(pair) < 2:
        raise EviError("There are not two runs to compare yet. `evi runs` lists the runs.")
    print_diff(target, pair, style, max_move=max_move, max_price_move=max_price_move)


@click.command()
@click.argument(
    "config", type=FILE, required=False, help="A config that has `retention` and the store."
)
@click.option(
    "--keep-runs", type=click.IntRange(1), metavar="N", help="Keep the last N regular runs."
)
@click.option(
    "--keep-days", type=click.IntRange(1), metavar="N", help="Keep the runs of the last N days."
)
@click.option(
    "--drop-dataset",
    "drop",
    multiple=True,
    metavar="NAME",
    help="Delete all results of a data set that is no longer in tail_index. Repeatable.",
)
@click.option("--dry-run", is_flag=True, help="Only list the runs that would go.")
@store_option
@format_option
def prune(
    config: Path | None,
    keep_runs: int | None,
    keep_days: int | None,
    drop: Sequence[str],
    dry_run: bool,
    store: Path | None,
    style: str,
) -> None:
    """Delete old runs and give their disk space back.

    The rules come from the options or from CONFIG's `retention`. A run stays if either rule keeps
    it, if it is pinned, or if it has a data set's last result. Releases and the privacy ledger are
    never deleted.
    """
    from tasks.config.load import load_config
    from tasks.config.operations import Retention
    from tasks.store import prune as pruning
    from tasks.store.layout import choose_store
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.snapshot import open_read_only
    from tasks.store.warehouse import open_warehouse

    settings = load_config(config) if config else None
    retention = settings.retention if settings else None
    if keep_runs or keep_days:
        retention = Retention(keep_runs=keep_runs, keep_days=keep_days)
    if retention is None and not drop:
        raise click.UsageError("Give --keep-runs, --keep-days, or a config with `retention`.")
    target = choose_store(store, settings)
    wait = settings.lock_wait_seconds if settings else DEFAULT_WAIT
    before = target.size()
    if dry_run:
        with open_read_only(target) as results:
            expired = pruning.expired_runs(results, retention, drop)
            spared = pruning.spared_datasets(results, retention)
    else:
        with open_warehouse(target, wait=wait) as warehouse:
            expired = pruning.prune(warehouse, retention, drop)
            spared = pruning.spared_datasets(warehouse.connection, retention)
    for name in drop:
        tense = "would be" if dry_run else "were"
        say(f"The results of {name!r} {tense} deleted, except in any pinned run.")
    for name in sorted(set(spared) - set(drop)):
        say(f"An older run stays for the last result of {name!r}. --drop-dataset deletes that.")
    if dry_run:
        say(f"Runs that would be deleted: {len(expired):,}.")
    else:
        sizes = f"{before / 1e6:,.1f} MB to {target.size() / 1e6:,.1f} MB"
        say(f"Runs deleted: {len(expired):,}. The store went from {sizes}.")
    if expired or style != "table":
        print_rows(ResultSet(["run_id"], [(run_id,) for run_id in expired]), style)
