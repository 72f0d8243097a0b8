"""The commands that help to write a config."""

import json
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


@click.command()
@click.option("--study", is_flag=True, help="The schema of a study's config instead.")
def schema(study: bool) -> None:
    """Print the config's JSON schema, for an editor."""
    from tasks.config.load import Config
    from tasks.config.schema import json_schema
    from tasks.config.study import Study

    click.echo(json.dumps(json_schema(Study if study else Config), indent=2, ensure_ascii=False))
