"""The commands for a first look: the demo, and help with a config."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from flows.cli.options import format_option, part_options, set_option, store_at, store_option
from flows.cli.printing.output import say
from flows.cli.printing.results import print_answer, stored_answer
from flows.cli.run import run_flow
from tasks.result_set import ResultSet

_DEMO_PRICES = ["return_level", "layer_per_claim", "layer_per_year"]


@click.command()
@store_option
@format_option
def demo(store: Path | None, style: str) -> None:
    """Run everything on a generated portfolio."""
    from tasks import demo as portfolio

    target = store_at(store)
    portfolio.require_no_real_data(target)
    settings = portfolio.settings(portfolio.write_claims(target))
    run_id = run_flow(None, target, settings)
    answer = stored_answer(target, run_id, _DEMO_PRICES if style == "table" else [])
    truth = {line.name: line.gamma for line in portfolio.LINES}
    rows = [row | {"true_gamma": truth[row["series"]]} for row in answer.index.records()]
    index = ResultSet.of(rows, list(rows[0]))
    print_answer(replace(answer, index=index), style, None, only_prices=False, logged=True)
    for row in rows:
        if row["status"] == "ok" and row["robust_gamma"] is None:
            say(
                f"{row['series']} has only {row['n']} claims. Its interval comes from "
                "`credibility`, which lets it learn from the other lines."
            )
    from tasks.report.document import write_report

    where = f' --store "{store}"' if store else ""
    say(f"\nReport: {write_report(target, target.report)}")
    say(f'Next: evi sql "SELECT * FROM latest_risk_measures"{where}')


@click.command()
@click.argument("source", help="The file, folder, pattern or database address to look at.")
@part_options
@set_option
@store_option
def init(source: str, overrides: dict[str, Any], store: Path | None, **parts: str | None) -> None:
    """Print a commented config guessed from a file, a folder or a database."""
    from tasks.ingest.guess.config import guess_config

    keys = {key: value for key, value in parts.items() if value} | overrides
    config = guess_config(source, keys, store_at(store).folder, partial(click.echo, err=True))
    click.echo(config.rstrip("\n"))


@click.command()
@click.option("--study", is_flag=True, help="The schema of a study's config instead.")
def schema(study: bool) -> None:
    """Print the config's JSON schema, for an editor."""
    from tasks.config.load import Config
    from tasks.config.schema import json_schema
    from tasks.config.study import Study

    click.echo(json.dumps(json_schema(Study if study else Config), indent=2, ensure_ascii=False))
