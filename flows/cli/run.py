"""The command that runs the main flow."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from flows.cli.options import (
    config_request,
    format_option,
    hint_at_set,
    source_options,
    store_option,
)
from flows.cli.results import ROWS_SHOWN, print_tail_index, results_of
from tasks.errors import InputError, MissingColumnError

if TYPE_CHECKING:
    from tasks.store.layout import Store


@click.command()
@source_options
@click.option("--only", multiple=True, metavar="NAME", help="Only this series; implies --adhoc.")
@click.option("--adhoc", is_flag=True, help="Keep the run out of tail_index, and spend no ε.")
@store_option
@format_option
def run(
    source: Path,
    overrides: dict[str, Any],
    only: Sequence[str],
    adhoc: bool,
    store: Path | None,
    style: str,
    **flags: Any,
) -> None:
    """Validate, analyse, release and store.

    SOURCE is a YAML config, or a file of claims with --amount.
    """
    from tasks.config.load import resolve_config
    from tasks.store.layout import choose_store

    config, settings = config_request(source, flags, overrides)
    target = choose_store(store, resolve_config(config, settings))
    with hint_at_set(config), _cells_out_of_logs(target):
        run_id = run_flow(config, target, settings, only, adhoc)
    print_tail_index(results_of(target, run_id), style, most=ROWS_SHOWN)


@contextmanager
def _cells_out_of_logs(store: "Store") -> Iterator[None]:
    """Anything but a terminal is likely to be a scheduler's log, where no claim belongs."""
    try:
        yield
    except InputError as error:
        if error.detail and not sys.stderr.isatty() and not isinstance(error, MissingColumnError):
            error.detail = f"The details are in {store.last_error}."
        raise


def run_flow(
    config: Path | None,
    store: "Store",
    overrides: dict[str, Any],
    only: Sequence[str] = (),
    adhoc: bool = False,
) -> int:
    from flows.cli.session import session

    with session() as server:
        from flows.pipeline import tail_risk
        from tasks.validate import preload

        preload()
        server.wait_until_ready()
        path = str(config) if config else None
        return tail_risk(path, str(store.folder), overrides, list(only), adhoc)
