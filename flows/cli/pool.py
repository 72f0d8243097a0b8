"""The recipient's command."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from flows.cli.options import format_option
from flows.cli.printing import prices
from flows.cli.printing.output import print_rows, say
from tasks.price_names import price_name
from tasks.result_set import ResultSet

_AMOUNT = r"\d+(?:\.\d+)?(?:e\+?\d{1,2})?"
_LAYER = re.compile(rf"\s*(?:unlimited|({_AMOUNT}))\s*xs\s*({_AMOUNT})\s*", re.IGNORECASE)
_DEFAULT_QUANTILES = (0.99, 0.999)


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
