"""The commands that read and trim the store."""

import sys
from pathlib import Path

import click

from flows.cli.options import FILE, format_option, store_at, store_option
from flows.cli.output import print_rows, say
from tasks.errors import EviError
from tasks.result_set import ResultSet


@click.command()
@click.argument("query")
@click.option("--warehouse", is_flag=True, help="Also see claims and rejected_rows (owner only).")
@store_option
@format_option
def sql(query: str, warehouse: bool, store: Path | None, style: str) -> None:
    """Run a read-only SQL query on the published results.

    "SHOW TABLES" lists the views. A QUERY of - is read from standard input.
    """
    from tasks.store import snapshot

    text = sys.stdin.read() if query == "-" else query
    print_rows(snapshot.query(store_at(store), text, confidential=warehouse), style)


@click.command()
@store_option
@format_option
def runs(store: Path | None, style: str) -> None:
    """List the runs and how each ended. Times are UTC."""
    from tasks.store.snapshot import query
    from tasks.store.warehouse import publish_pending

    target = store_at(store)
    publish_pending(target)
    brief = ["run_id", "status", "adhoc", "started_at", "series_computed", "series_reused", "error"]
    print_rows(query(target, "FROM runs ORDER BY run_id"), style, brief=brief)


@click.command()
@click.argument("earlier", type=int, required=False)
@click.argument("later", type=int, required=False)
@store_option
@format_option
def diff(earlier: int | None, later: int | None, store: Path | None, style: str) -> None:
    """Show what moved between two runs, largest move first.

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
    rows = query(target, "FROM run_diff(?, ?)", *pair)
    say(f"From run {pair[0]} to run {pair[1]}: {len(rows.values):,} series changed.")
    brief = ["dataset", "series", "change", "gamma_before", "gamma_after", "move"]
    print_rows(rows, style, brief=[*brief, "status_before", "status_after"])


@click.command()
@click.argument("config", type=FILE, required=False)
@click.option("--keep-runs", "--keep", type=click.IntRange(1), help="Keep the last N regular runs.")
@click.option("--keep-days", type=click.IntRange(1), help="Keep the runs of the last N days.")
@click.option("--dry-run", is_flag=True, help="Only list the runs that would go.")
@store_option
@format_option
def prune(
    config: Path | None,
    keep_runs: int | None,
    keep_days: int | None,
    dry_run: bool,
    store: Path | None,
    style: str,
) -> None:
    """Delete old runs and give their disk space back.

    The rules come from the options or from CONFIG's `retention`. A run stays if either rule keeps
    it. Releases and the privacy ledger are never deleted.
    """
    from tasks.config.load import load_config
    from tasks.config.operations import Retention
    from tasks.store import prune as pruning
    from tasks.store.layout import choose_store
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.warehouse import open_warehouse

    settings = load_config(config) if config else None
    retention = settings.retention if settings else None
    if keep_runs or keep_days:
        retention = Retention(keep_runs=keep_runs, keep_days=keep_days)
    if retention is None:
        raise click.UsageError("Give --keep-runs, --keep-days, or a config with `retention`.")
    target = choose_store(store, settings)
    wait = settings.lock_wait_seconds if settings else DEFAULT_WAIT
    with open_warehouse(target, wait=wait) as warehouse:
        before = target.size()
        expired = (pruning.expired_runs if dry_run else pruning.prune)(warehouse, retention)
    if dry_run:
        say(f"Runs that would be deleted: {len(expired):,}.")
    else:
        sizes = f"{before / 1e6:,.1f} MB to {target.size() / 1e6:,.1f} MB"
        say(f"Runs deleted: {len(expired):,}. The store went from {sizes}.")
    if expired or style != "table":
        print_rows(ResultSet(["run_id"], [(run_id,) for run_id in expired]), style)
