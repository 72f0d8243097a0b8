"""The commands for the private releases."""

from collections.abc import Sequence
from pathlib import Path

import click

from flows.cli.options import FOLDER, format_option, store_at, store_option
from flows.cli.output import print_rows, say


@click.command()
@store_option
@format_option
def budget(store: Path | None, style: str) -> None:
    """Show the ε that each series has spent and has left."""
    from tasks.store.snapshot import query
    from tasks.store.warehouse import publish_pending

    target = store_at(store)
    publish_pending(target)
    print_rows(query(target, "FROM privacy_budget"), style)


@click.command()
@click.option(
    "--out", type=FOLDER, default="evi-export", show_default=True, help="The folder to write."
)
@click.option("--format", "kind", type=click.Choice(["csv", "parquet"]), default="csv")
@click.option("--series", multiple=True, metavar="NAME", help="Only this series. Repeatable.")
@click.option("--all", "every", is_flag=True, help="Also earlier releases and former data sets.")
@store_option
def export(out: Path, kind: str, series: Sequence[str], every: bool, store: Path | None) -> None:
    """Write the private releases, and nothing else, as files to share.

    By default, the latest release of each series in the data sets of the latest run.
    """
    from tasks.release.export import write_export
    from tasks.release.shareable import shareable

    releases, exceedances = shareable(store_at(store), series, every=every)
    paths = write_export(releases, exceedances, out, "csv" if kind == "csv" else "parquet")
    say(f"Releases exported: {len(releases):,}, with {len(exceedances):,} synthetic exceedances.")
    click.echo("\n".join(map(str, paths)))


COMMANDS = (budget, export)
