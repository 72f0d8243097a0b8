"""The command that measures coverage."""

from pathlib import Path
from typing import Any

import click

from flows.cli.options import FILE, FOLDER, format_option, set_option
from flows.cli.printing.output import print_rows, say
from tasks.result_set import ResultSet


@click.command()
@click.argument("config", type=FILE, help="The study's YAML config.")
@click.option(
    "--out",
    type=FOLDER,
    default="evi-study",
    metavar="DIR",
    help="The folder for tables and plots.  [default: ./evi-study]",
)
@click.option("--samples", type=int, metavar="N", help="Samples per cell, if not the config's.")
@set_option
@format_option
def study(
    config: Path, out: Path, samples: int | None, overrides: dict[str, Any], style: str
) -> None:
    """Measure the coverage and length of intervals, on laws or on your own claims.

    CONFIG is a YAML file such as configs/study_panel.yaml, or study_backtest.yaml beside it for a
    file of claims. --set takes its keys, such as sizes=[500,2000] or methods=ptb.
    """
    from flows.cli.session import session
    from tasks.config.load import load_model
    from tasks.config.study import Study
    from tasks.study import tables

    if samples is not None:
        overrides = overrides | {"samples": samples}
    settings = load_model(Study, config, overrides)
    with session() as server:
        from flows.study import coverage_study

        server.wait_until_ready()
        cells = coverage_study(str(config.absolute()), str(out.absolute()), overrides)

    columns = list(tables.COVERAGE_COLUMNS)
    values = [tuple(map(row.get, columns)) for row in tables.coverage_rows(settings, cells)]
    print_rows(ResultSet(columns, values), style, brief=tables.brief_columns(settings))
    say(f"\n{tables.caption(settings)}. {tables.failure_note(cells)}", f"Tables and plots: {out}")
