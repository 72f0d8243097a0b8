"""The command that writes simulated years."""

from dataclasses import astuple
from pathlib import Path
from typing import Any

import click

from flows.cli.options import FILE, set_option
from flows.cli.printing.output import say


@click.command()
@click.argument("config", type=FILE, help="A YAML config with a `programme`.")
@click.option(
    "--years", type=click.IntRange(min=1), default=100_000, show_default=True, help="How many."
)
@click.option("--out", type=FILE, required=True, help="A .parquet or .csv file.")
@click.option("--dataset", "name", help="The data set, if several have a programme.")
@set_option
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
