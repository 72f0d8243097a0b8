"""The commands that decide which runs a store keeps, and compute a kept one again."""

from collections.abc import Sequence
from pathlib import Path

import click

from flows.cli.options import FILE, format_option, store_at, store_option
from flows.cli.printing.output import print_rows, say
from tasks.errors import EviError
from tasks.result_set import ResultSet

_ROWS_SHOWN = 30

_run_argument = click.argument(
    "run_id", metavar="RUN", type=click.IntRange(1, 2**31 - 1), help="The id of a completed run."
)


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
    from tasks.config.load import resolve_config
    from tasks.config.operations import Retention
    from tasks.store import prune as pruning
    from tasks.store.layout import choose_store
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.snapshot import open_read_only
    from tasks.store.warehouse import open_warehouse

    settings = resolve_config(config) if config else None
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


@click.command()
@_run_argument
@store_option
def pin(run_id: int, store: Path | None) -> None:
    """Keep a run through every prune.

    Its results, claims and config stay until `evi unpin`.
    """
    _set_pinned(store, run_id, pinned=True)


@click.command()
@_run_argument
@store_option
def unpin(run_id: int, store: Path | None) -> None:
    """Let a prune delete a pinned run again."""
    _set_pinned(store, run_id, pinned=False)


@click.command()
@_run_argument
@store_option
@format_option
def reproduce(run_id: int, store: Path | None, style: str) -> None:
    """Compute a run again, and compare every result with the stored one.

    It uses the claims and config in the store, reads no source and stores nothing. It lists the
    values that differ, and exits with 1 if there are any. Private releases are random, and are not
    drawn again.
    """
    from tasks.run import reproduce as reproducing

    found = reproducing.reproduce(store_at(store), run_id)
    if found.other_libraries:
        say(f"Run {run_id} had other libraries: {', '.join(found.other_libraries)}.")
    if found.differences or style != "table":
        shown = found.differences[: _ROWS_SHOWN if style == "table" else None]
        print_rows(ResultSet(reproducing.Difference._fields, shown), style)
    if found.differences:
        raise EviError(
            f"Run {run_id} does not reproduce. Values that differ: {len(found.differences):,}."
        )
    say(
        f"Run {run_id} reproduces: {found.values:,} values of {found.series:,} series are the same."
    )


def _set_pinned(store: Path | None, run_id: int, *, pinned: bool) -> None:
    from tasks.store import prune
    from tasks.store.warehouse import open_warehouse

    with open_warehouse(store_at(store)) as warehouse:
        prune.pin(warehouse, run_id, pinned=pinned)
    say(f"Run {run_id} is {'pinned' if pinned else 'not pinned'}.")
