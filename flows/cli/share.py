"""The commands for the private releases."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from flows.cli.options import FILE, FOLDER, format_option, store_option
from flows.cli.printing.output import print_rows, say
from tasks.result_set import ResultSet

if TYPE_CHECKING:
    from tasks.release.ledger.withdraw import Withdrawn
    from tasks.store.layout import Store

config_argument = click.argument(
    "config", type=FILE, required=False, help="The YAML config, which names the store."
)


@click.command()
@config_argument
@store_option
@format_option
def budget(config: Path | None, store: Path | None, style: str) -> None:
    """Show the ε that each series' claims have cost, and what is left.

    CONFIG names the store, if --store does not.
    """
    from tasks.release.ledger.reading import budget_rows

    print_rows(budget_rows(_published_store(store, config)), style)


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
@click.option("--all", "every", is_flag=True, help="Also earlier releases and former data sets.")
@store_option
def export(
    config: Path | None,
    out: Path,
    kind: str,
    series: Sequence[str],
    every: bool,
    store: Path | None,
) -> None:
    """Write the private releases, and nothing else, as files to share.

    It sends each series' latest release, if the config still describes it, and says what it left
    out. The config is CONFIG, or else that of the latest run. The ledger records the export, and
    what it sent can never be refunded.
    """
    from tasks.release.sharing.files import write_export
    from tasks.release.sharing.selection import select_export

    chosen = select_export(_published_store(store, config), series, every=every, config=config)
    paths = write_export(chosen, out, "csv" if kind == "csv" else "parquet")
    say(
        *chosen.notes,
        f"Releases exported: {len(chosen.releases):,}, with {len(chosen.exceedances):,} synthetic "
        f"exceedances. The store's releases have cost any one claim at most ε = {chosen.total:g}.",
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
@click.option("--redraw", is_flag=True, help="Let the next run draw again, if ε is left.")
@click.option(
    "--unsent",
    is_flag=True,
    help="Erase the releases that were never exported, and refund their ε. You thereby state "
    "that they left by no other way.",
)
@store_option
@format_option
def withdraw(
    releases: Sequence[str],
    series: Sequence[str],
    dataset: str | None,
    redraw: bool,
    unsent: bool,
    store: Path | None,
    style: str,
) -> None:
    """Take releases back, so that no export sends them. What was exported stays spent.

    RELEASE is a release's id, in the store or in an export, or a series' name for its last release.
    With --unsent, it narrows what is erased. CONFIG names the store, if --store does not. A
    withdrawal cannot be undone.
    """
    from tasks.release.ledger.withdraw import withdraw as take_back
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.warehouse import open_warehouse

    has_config = bool(releases) and releases[0].lower().endswith((".yaml", ".yml"))
    config, releases = (Path(releases[0]), releases[1:]) if has_config else (None, releases)
    if not (releases or series or dataset or unsent):
        raise click.UsageError("Give a release's id, a series' name, --dataset or --unsent.")
    with open_warehouse(_store_of(store, config), wait=DEFAULT_WAIT) as warehouse:
        done = take_back(
            warehouse, releases, series, dataset, redraw=redraw, unsent=unsent, config=config
        )
    print_rows(ResultSet(done.rows.columns, done.rows.rows()), style)
    say(*done.notes, *_what_follows(done, redraw=redraw, unsent=unsent))


def _what_follows(done: "Withdrawn", *, redraw: bool, unsent: bool) -> list[str]:
    count = len(done.rows)
    if not count:
        return ["Nothing was erased: every release was exported, or drawn by an earlier version."]
    if redraw:
        outlook = "The next run draws again."
    elif unsent:
        outlook = "The next run draws again, unless some of this period's draw was exported."
    else:
        outlook = "Nothing is drawn before the next period, unless you repeat this with --redraw."
    if not unsent:
        return [
            f"Releases withdrawn: {count:,}. Their ε stays spent. {outlook}",
            "Files exported before still hold them: export again, and tell the recipient.",
        ]
    cost = f"ε = {done.after:g}, down from {done.before:g}"
    if done.after == done.before:
        cost = f"ε = {done.after:g} as before, since the releases that remain cost as much"
    return [f"Releases erased: {count:,}. A claim of theirs has now cost at most {cost}. {outlook}"]


def _store_of(store: Path | None, config: Path | None) -> "Store":
    from tasks.config.load import load_config
    from tasks.store.layout import choose_store

    return choose_store(store, load_config(config) if config else None)


def _published_store(store: Path | None, config: Path | None) -> "Store":
    """After a crash, the snapshot may lack a spend or a withdrawal."""
    from tasks.store.warehouse import publish_pending

    target = _store_of(store, config)
    publish_pending(target)
    return target


COMMANDS = (budget, export, withdraw)
