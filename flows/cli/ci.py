"""The command for a quick answer."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from flows.cli.options import (
    config_request,
    format_option,
    hint_at_set,
    source_options,
)
from flows.cli.output import say
from flows.cli.results import print_tail_index

if TYPE_CHECKING:
    pass


@click.command()
@source_options
@format_option
def ci(source: Path, overrides: dict[str, Any], style: str, **flags: Any) -> None:
    """A quick answer, with no Prefect and no store.

    SOURCE is a file of claims, with --amount, or a YAML config. The data are read as by `evi run`,
    but no expectation is checked.
    """
    from tasks.analysis.quick import quick_answer
    from tasks.config.load import resolve_config

    config, settings = config_request(source, flags, overrides)
    with hint_at_set(config):
        rows, messages = quick_answer(resolve_config(config, settings))
    say(*messages)
    tested = ["p_two_sided", "p_less"] if flags["gamma0"] else []
    print_tail_index(rows, style, before=["threshold"], also=tested)
