"""The commands for the private releases."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import click

from flows.cli.options import FILE, FOLDER, format_option, store_at, store_option
from flows.cli.printing.output import print_rows, say
from tasks.result_set import ResultSet

config_argument = click.argument(
    "config", type=FILE, required=False, help="The YAML config, which names the store."
)


@click.command()
@config_argument
@store_option
@format_option
def budget(config: Path | None, store: Path | None, style: str) -> None:
    """Show the ε that exports have cost each series' claims, and what is left.

    CONFIG names the store, if --store does not.
    """
    from tasks.store.snapshot import query
    from tasks.store.warehouse import publish_pending

    target = store_at(store, config)
    publish_pending(target)  # after a crash, the snapshot may lack an export
    print_rows(query(target, "FROM privacy_budget"), style)


@click.command()
@config_argument
@click.option(
    "--out", type=FOLDER, default="evi-export", show_default=True, help="The folder to write."
)
@click.option(
    "--format",
    "kind",
    type=click.Choice(["csv", "parquet"]),
    default="csv",
    help="The files' format.",
)
@click.option("--series", multiple=True, metavar="NAME", help="Only this series. Repeatable.")
@click.option(
    "--dataset", "datasets", multiple=True, metavar="NAME", help="Only this data set. Repeatable."
)
@click.option("--all", "every", is_flag=True, help="Also earlier releases and former data sets.")
@click.option("--paid", is_flag=True, help="The last draws that are paid for, at no further cost.")
@store_option
def export(out: Path, kind: Literal["csv", "parquet"], store: Path | None, **asked: Any) -> None:
    """Write the private releases, and nothing else, as files to share.

    It sends each data set's latest draw with the config's settings, and says what it left out. The
    config is CONFIG, or else that of the latest run. A draw's first export spends its ε, and an
    export that would pass the budget writes nothing.
    """
    from tasks.release.sharing.files import export_releases
    from tasks.release.sharing.selection import Request

    target, request = store_at(store, asked["config"]), Request(**asked)
    sent, paths = export_releases(target, request, out, kind)
    say(
        *sent.notes,
        f"Releases exported: {len(sent.releases):,}, with {len(sent.exceedances):,} synthetic "
        f"exceedances. The store's exports have cost any one claim at most ε = {sent.total:g}, of "
        f"a budget of {sent.ledger.release.budget:g}.",
    )
    click.echo("\n".join(map(str, paths)))


@click.command()
@click.argument(
    "releases",
    nargs=-1,
    metavar="[CONFIG] [RELEASE]...",
    help="The YAML config, if any; then releases' ids or series' names.",
)
@click.option("--series", multiple=True, metavar="NAME", help="This series' last. Repeatable.")
@click.option("--dataset", metavar="NAME", help="Look only in this data set; alone, take them all.")
@click.option("--redraw", is_flag=True, help="Let the next run draw the data set again.")
@store_option
@format_option
def withdraw(
    releases: Sequence[str],
    series: Sequence[str],
    dataset: str | None,
    redraw: bool,
    store: Path | None,
    style: str,
) -> None:
    """Take releases back, so that no export sends them. What was exported stays spent.

    RELEASE is a release's id, in the store or in an export, or a series' name for its last release.
    CONFIG names the store, if --store does not. A withdrawal cannot be undone.
    """
    from tasks.release.ledger.withdraw import withdraw as take_back
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.warehouse import open_warehouse

    has_config = bool(releases) and releases[0].lower().endswith((".yaml", ".yml"))
    config, releases = (Path(releases[0]), releases[1:]) if has_config else (None, releases)
    if not (releases or series or dataset):
        raise click.UsageError("Give a release's id, a series' name or --dataset.")
    with open_warehouse(store_at(store, config), wait=DEFAULT_WAIT) as warehouse:
        rows = take_back(warehouse, releases, series, dataset, redraw=redraw)
    print_rows(ResultSet(rows.columns, rows.rows()), style)
    outlook = "Nothing is drawn before the next period, unless you repeat this with --redraw."
    say(
        f"Releases withdrawn: {len(rows):,}. {'The next run draws again.' if redraw else outlook}",
        "Files exported before still hold them, and their ε stays spent.",
    )
