"""The commands for the private releases: the sender's, and the recipient's `pool`."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import click

from flows.cli.options import FILE, FOLDER, format_option, store_at, store_option
from flows.cli.printing import prices
from flows.cli.printing.output import print_rows, say
from tasks.price_names import price_name
from tasks.result_set import ResultSet

_AMOUNT = r"\d+(?:\.\d+)?(?:e\+?\d{1,2})?"
_LAYER = re.compile(rf"\s*(?:unlimited|({_AMOUNT}))\s*xs\s*({_AMOUNT})\s*", re.IGNORECASE)
_DEFAULT_QUANTILES = (0.99, 0.999)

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
@click.option("--dataset", multiple=True, metavar="NAME", help="Look only here; alone, take all.")
@click.option("--redraw", is_flag=True, help="Let the next run draw the data set again.")
@store_option
@format_option
def withdraw(
    releases: Sequence[str],
    series: Sequence[str],
    dataset: Sequence[str],
    redraw: bool,
    store: Path | None,
    style: str,
) -> None:
    """Take releases back, so that no export sends them. What was exported stays spent.

    RELEASE is a release's id, in the store or in an export, or a series' name for its last release.
    CONFIG names the store, if --store does not. A withdrawal cannot be undone.
    """
    from tasks.release.ledger.entries import withdraw as take_back
    from tasks.store.warehouse import open_warehouse

    has_config = bool(releases) and releases[0].lower().endswith((".yaml", ".yml"))
    config, releases = (Path(releases[0]), releases[1:]) if has_config else (None, releases)
    if not (releases or series or dataset):
        raise click.UsageError("Give a release's id, a series' name or --dataset.")
    with open_warehouse(store_at(store, config)) as warehouse:
        rows = take_back(warehouse, releases, series, dataset, redraw=redraw)
    print_rows(ResultSet(rows.columns, rows.rows()), style)
    outlook = "Nothing is drawn before the next period, unless you repeat this with --redraw."
    say(
        f"Releases withdrawn: {len(rows):,}. {'The next run draws again.' if redraw else outlook}",
        "Files exported before still hold them, and their ε stays spent.",
    )


class _Range(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return self.fail("give a number", param, ctx) if math.isnan(number) else number


def _parse_layers(
    _context: object, _option: object, given: Sequence[str]
) -> list[tuple[float, float | None]]:
    layers = []
    for text in given:
        found = _LAYER.fullmatch(re.sub(r"(?<=\d)[,_](?=\d{3}(?!\d))", "", text))
        if not found or (found[1] and float(found[1]) == 0):
            raise click.BadParameter("write a layer as '500,000 xs 1e6' or 'unlimited xs 2e6'")
        layers.append((float(found[2]), float(found[1]) if found[1] else None))
    return layers


@click.command()
@click.argument(
    "exports",
    metavar="EXPORT...",
    nargs=-1,
    required=True,
    type=click.Path(exists=True, path_type=Path),
    help="The folders that `evi export` wrote.",
)
@click.option(
    "--quantile",
    "quantiles",
    multiple=True,
    metavar="P",
    type=_Range(0, 1, min_open=True, max_open=True),
    help="Repeatable. If no price is asked for, 0.99 and 0.999.",
)
@click.option(
    "--return-period",
    "return_periods",
    multiple=True,
    metavar="YEARS",
    type=_Range(0.001, 1e9),
    help="The claim exceeded once in so many years. Repeatable.",
)
@click.option(
    "--layer",
    "layers",
    multiple=True,
    metavar="'LIMIT xs ATTACHMENT'",
    callback=_parse_layers,
    help="Its expected loss per claim and per year. The limit may be 'unlimited'. Repeatable.",
)
@click.option("--series", multiple=True, metavar="NAME", help="Only this series. Repeatable.")
@click.option(
    "--inflation",
    metavar="RATE",
    type=_Range(-0.5, 1, max_open=True),
    help="The yearly rate, such as 0.03, that restates amounts to the latest index date.",
)
@click.option("--level", metavar="LEVEL", type=_Range(0.5, 0.9999), default=0.95, show_default=True)
@format_option
def pool(exports: Sequence[Path], style: str, **asked: Any) -> None:
    """Price one export, or several senders' together.

    Each EXPORT is a folder that `evi export` wrote. Series of the same name are pooled into one
    book; if each export has one series, those are. The intervals allow for the noise.
    """
    from tasks.release.pool import FLAGS, PoolRequest, price_exports

    if not any(asked[key] for key in ("quantiles", "return_periods", "layers")):
        asked["quantiles"] = _DEFAULT_QUANTILES
    rows, notes = price_exports(exports, PoolRequest(**asked))
    say(*notes)
    print_rows(_for_people(rows) if style == "table" else rows, style)
    raised = {flag for row in rows.records() for flag in row["flags"]}
    say(*(f"{flag}: {meaning}" for flag, meaning in FLAGS.items() if flag in raised))


def _for_people(rows: ResultSet) -> ResultSet:
    values = []
    for row in rows.records():
        is_price = row["measure"] not in (None, "gamma")
        words = price_name(row) if is_price else row["measure"]
        ends = (row[name] for name in ("estimate", "estimate_lower", "estimate_upper"))
        figures = [prices.figure(end, 4 if is_price else 3) for end in ends]
        money = " of ".join(filter(None, [row["currency"], row["index_date"]])) if is_price else ""
        note = ", ".join(row["flags"]) if row["status"] == "ok" else prices.refusal(row)
        values.append((row["series"], row["senders"], words, *figures, money, note))
    columns = ["series", "senders", "measure", "estimate", "lower", "upper", "money", "note"]
    return ResultSet(columns, values)
