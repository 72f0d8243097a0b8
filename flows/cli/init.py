"""The command that writes a first config."""

from pathlib import Path

import click


@click.command()
@click.argument("file", type=Path)
def init(file: Path) -> None:
    """Print a commented config guessed from a file."""
    from tasks.ingest.guess import guess_config

    click.echo(guess_config(file).rstrip("\n"))
