"""The commands that compute from the claims, and store nothing."""

import sys
from contextlib import redirect_stdout
from dataclasses import astuple
from pathlib import Path
from typing import Any

import click

from flows.cli import options
from flows.cli.printing import prices
from flows.cli.printing.output import print_rows, say
from flows.cli.printing.results import print_answer
from tasks.result_set import ResultSet


@click.command()
@options.source_options
@prices.prices_option
@options.format_option
def ci(source: str, overrides: dict[str, Any], only_prices: bool, style: str, **flags: Any) -> None:
    """A quick answer, with no Prefect and no store.

    The claims are read as by `evi run`, but not validated. Prices are printed if the config or
    --set asks for any.
    """
    from tasks.config.load import resolve_config
    from tasks.quick import quick_answer

    path, settings = options.config_request(source, flags, overrides)
    config = resolve_config(path, settings)
    options.require_used_by_ci(overrides)
    with options.hint_at_set(path):
        answer = quick_answer(config, prices.asked_for(config, only_prices))
    answer.messages.extend(options.unused_by_headline(config))
    print_answer(answer, style, config, only_prices=only_prices, logged=False)


@click.command()
@click.argument("config", type=options.FILE, help="A YAML config with `date` and `risk.layers`.")
@click.option(
    "--out",
    type=options.FILE,
    default="evi-backtest.png",
    help="The plot: a .png, .svg or .pdf file.  [default: ./evi-backtest.png]",
)
@options.set_option
@options.format_option
def backtest(config: Path, out: Path, overrides: dict[str, Any], style: str) -> None:
    """Price each past year from the years before it, beside what it cost. Nothing is stored.

    Prints a row for each series, layer and year, and then a summary, which goes to stderr under
    --format csv or json. Years that are not yet mature are left out.
    """
    from flows.cli.session import session
    from tasks import backtest as backtesting
    from tasks.config.load import resolve_config
    from tasks.store.outputs import Outputs

    if out.suffix.lower() not in (".png", ".svg", ".pdf") or not out.parent.is_dir():
        raise click.UsageError("--out must be a .png, .svg or .pdf file in a folder that exists.")
    settings = resolve_config(config.absolute(), overrides)
    backtesting.testable(settings)
    outputs = Outputs("backtest", [path for one in settings.datasets for path in one.path])
    outputs.check(out, backtesting.TITLE)
    with session() as server:
        from flows.backtest import backtest as flow

        server.wait_until_ready()
        rows, messages = flow(str(config.absolute()), overrides)

    def show(table: Any, style: str) -> None:
        money = ("priced", "low", "high", "actual") if style == "table" else ()
        values = [
            tuple(prices.figure(cell) if name in money else cell for name, cell in row.items())
            for row in table.iter_rows(named=True)
        ]
        print_rows(ResultSet(table.columns, values), style, brief=backtesting.worth_showing(table))

    say(*messages)
    rows = rows.sort(*backtesting.LAYER, "year")
    summary = backtesting.summarised(rows)
    show(rows, style)
    with redirect_stdout(sys.stdout if style == "table" else sys.stderr):
        print()
        show(summary, "table")
    with outputs.write(out, backtesting.TITLE, private=True) as draft:
        backtesting.draw(rows, summary, draft)
    say(f"\n{backtesting.in_all(rows)}", f"Plot: {out}")


@click.command()
@click.argument("config", type=options.FILE, help="A YAML config with a `programme`.")
@click.option(
    "--years", type=click.IntRange(min=1), default=100_000, show_default=True, help="How many."
)
@click.option("--out", type=options.FILE, required=True, help="A .parquet or .csv file.")
@click.option("--dataset", "name", help="The data set, if several have a programme.")
@options.set_option
def simulate(
    config: Path, years: int, out: Path, name: str | None, overrides: dict[str, Any]
) -> None:
    """Write simulated next years, for a capital model. The file is confidential.

    It has a row for each large claim, and one with no series for the rest of each year. The claims
    are read as by `evi ci`, and nothing is stored.
    """
    from tasks.config.load import resolve_config
    from tasks.ingest import read_claims
    from tasks.programme.simulate import write_years
    from tasks.run.ending.summary import describe_input

    if out.suffix.lower() not in (".parquet", ".csv") or not out.parent.is_dir():
        raise click.UsageError("--out must be a .parquet or .csv file in a folder that exists.")
    settings = resolve_config(config.absolute(), overrides)
    having = {one.name: one for one in settings.datasets if one.programme}
    if not having:
        raise click.UsageError("No data set has a `programme`. `programme: {}` gives the gross.")
    if (dataset := having.get(name or ("" if len(having) > 1 else min(having)))) is None:
        raise click.UsageError(f"Give --dataset with one of: {', '.join(having)}.")
    claims = read_claims(dataset)
    say(*describe_input(dataset.name, astuple(claims.counts), claims.notes))
    say(*(f"Note: {note}." for note in write_years(settings, dataset, claims, years, out)))
    say(
        f"Years written to {out}: {years:,}. It holds amounts of real claims: keep it confidential."
    )


@click.command()
@click.argument("config", type=options.FILE, help="The study's YAML config.")
@click.option(
    "--out",
    type=options.FOLDER,
    default="evi-study",
    metavar="DIR",
    help="The folder for tables and plots.  [default: ./evi-study]",
)
@click.option("--samples", type=int, metavar="N", help="Samples per cell, if not the config's.")
@options.set_option
@options.format_option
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
    from tasks.study import files

    if samples is not None:
        overrides = overrides | {"samples": samples}
    settings = load_model(Study, config, overrides)
    with session() as server:
        from flows.study import coverage_study

        server.wait_until_ready()
        cells = coverage_study(str(config.absolute()), str(out.absolute()), overrides)

    rows = ResultSet.of(files.coverage_rows(cells), files.COVERAGE_COLUMNS)
    print_rows(rows, style, brief=files.brief_columns(settings))
    say(f"\n{files.caption(settings)}. {files.failure_note(cells)}", f"Tables and plots: {out}")
