"""The command that prints the config's JSON schema."""

import json

import click


@click.command()
@click.option("--study", is_flag=True, help="The schema of a study's config instead.")
def schema(study: bool) -> None:
    """Print the config's JSON schema, for an editor."""
    from tasks.config.load import Config
    from tasks.config.schema import json_schema
    from tasks.config.study import Study

    click.echo(json.dumps(json_schema(Study if study else Config), indent=2, ensure_ascii=False))
