"""The command that tries the prices against the years that followed."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from flows.cli.options import FILE, format_option, set_option
from flows.cli.printing.output import print_rows, say
from flows.cli.printing.prices import figure
from tasks.result_set import ResultSet


@click.command()
@click.argument("config", type=FILE, help="A YAML config with `date` and `risk.layers`.")
@click.option(
    "--out",
    type=FILE,
    default="evi-backtest.png",
    help="The plot: a .png, .svg or .pdf file.  [default: ./evi-backtest.png]",
)
@set_option
@format_option
def backtest(config: Path, out: Path, overrides: dict[str, Any], style: str) -> None:
    """Price each past year from the years before it, beside what it cost. Nothing is stored.

    Prints a row for each series, layer and year, and then a summary, which goes to stderr under
    --format csv or json. Years that are not yet mature are left out.
    """
    from flows.cli.session import session
    from tasks.backtest import cuts, plot, results
    from tasks.config.load import resolve_config
    from tasks.store.outputs import Outputs

    if out.suffix.lower() not in (".png", ".svg", ".pdf") or not out.parent.is_dir():
        raise click.UsageError("--out must be a .png, .svg or .pdf file in a folder that exists.")
    settings = resolve_config(config.absolute(), overrides)
    cuts.testable(settings)
    outputs = Outputs("backtest", [path for one in settings.datasets for path in one.path])
    outputs.check(out, plot.TITLE)
    with session() as server:
        from flows.backtest import backtest as flow

        server.wait_until_ready()
        rows, messages = flow(str(config.absolute()), overrides)

    def show(table: Any, style: str) -> None:
        money = ("priced", "low", "high", "actual") if style == "table" else ()
        values = [
            tuple(figure(cell) if name in money else cell for name, cell in row.items())
            for row in table.iter_rows(named=True)
        ]
        print_rows(ResultSet(table.columns, values), style, brief=results.worth_showing(table))

    say(*messages)
    rows = rows.sort(*results.LAYER, "year")
    summary = results.summarised(rows)
    show(rows, style)
    with redirect_stdout(sys.stdout if style == "table" else sys.stderr):
        print()
        show(summary, "table")
    with outputs.write(out, plot.TITLE, private=True) as draft:
        plot.draw(rows, summary, draft)
    say(f"\n{results.in_all(rows)}", f"Plot: {out}")
