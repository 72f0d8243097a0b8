"""The command that writes the HTML report."""

from collections.abc import Sequence
from pathlib import Path

import click

from flows.cli.options import FILE, store_at, store_option
from flows.cli.printing.output import say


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
    from tasks.report import write_report

    target = store_at(store)
    say(f"Report: {write_report(target, out or target.report, run_id=run_id, series=series)}")
