"""The command that writes a first config."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from flows.cli.options import part_options, set_option, store_at, store_option


@click.command()
@click.argument("source", help="The file, folder, pattern or database address to look at.")
@part_options
@set_option
@store_option
def init(source: str, overrides: dict[str, Any], store: Path | None, **parts: str | None) -> None:
    """Print a commented config guessed from a file, a folder or a database."""
    from tasks.ingest.guess import guess_config

    keys = {key: value for key, value in parts.items() if value} | overrides
    config = guess_config(source, keys, store_at(store).folder, partial(click.echo, err=True))
    click.echo(config.rstrip("\n"))
