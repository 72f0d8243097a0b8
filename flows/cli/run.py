"""The command that runs the main flow."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from flows.cli import options
from flows.cli.printing.output import say
from flows.cli.printing.prices import prices_option
from flows.cli.printing.results import print_run
from tasks.errors import EviError, InputError, MissingColumnError
from tasks.stopping import alarm

if TYPE_CHECKING:
    from flows.runtime.supervisor import Supervisor
    from tasks.config.load import Config
    from tasks.store.layout import Store

_SECONDS_FOR_PREFECT = 8  # to record the ending of a run that the store has already

accept_option = click.option(
    "--accept-changes",
    is_flag=True,
    help="Publish a run that would be held for lost or repeated claims.",
)


@click.command()
@options.source_options
@click.option(
    "--only",
    multiple=True,
    metavar="NAME",
    help="Analyse only this series. Repeatable; implies --adhoc.",
)
@click.option("--adhoc", is_flag=True, help="Keep the run out of tail_index, and draw no release.")
@accept_option
@options.store_option
@prices_option
@options.format_option
def run(
    source: str,
    overrides: dict[str, Any],
    only: Sequence[str],
    adhoc: bool,
    accept_changes: bool,
    store: Path | None,
    only_prices: bool,
    style: str,
    **flags: Any,
) -> None:
    """Validate the claims, analyse them, draw the releases that are due, and store it all.

    Exits with 1 if a data set fails or is held.
    """
    from flows.runtime.supervisor import supervised
    from tasks.config.load import resolve_config
    from tasks.notify import require_ready
    from tasks.store.layout import choose_store

    if accept_changes and (adhoc or only):
        raise click.UsageError("An ad-hoc run is never held, and cannot --accept-changes.")
    path, typed = options.config_request(source, flags, overrides)
    options.require_used_by_run(typed)
    if store and "store" in typed:
        raise click.UsageError("Give --store or --set store, not both.")
    with supervised(path, typed) as supervisor:
        config = resolve_config(path, typed)
        require_ready(config)
        require_retention_used(typed, config, adhoc=adhoc or bool(only))
        if any(key.startswith("intervals") for key in typed):
            say(*options.unused_by_headline(config))
        target = choose_store(store, config)
        with options.hint_at_set(path), _cells_out_of_logs(target):
            run_id = run_flow(path, target, typed, only, adhoc, accept_changes)
            print_run(target, run_id, style, config, only_prices=only_prices)
            if supervisor.failure:  # the run left out a data set
                raise supervisor.failure


def require_retention_used(typed: Mapping[str, Any], config: "Config", *, adhoc: bool) -> None:
    keeps = any(key.startswith("retention") and key != "retention.after_run" for key in typed)
    if keeps and config.retention and (adhoc or not config.retention.after_run):
        raise click.UsageError(
            "Only a regular run with `retention.after_run: true` uses `retention`. "
            "Set that too, or use `evi prune`."
        )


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
    accept_changes: bool = False,
) -> int:
    """The id of the completed run. The store decides how it went, whatever becomes of Prefect."""
    from flows.cli.session import session
    from flows.runtime.supervisor import supervised
    from tasks.run.ending.changes import describe_changes

    with supervised(config, overrides) as supervisor:
        try:
            with session() as server, _limiting_prefect(supervisor):
                from flows.pipeline import tail_risk
                from tasks.validate.engine import preload

                if server.log:  # it is still starting
                    preload()
                server.wait_until_ready()
                path = str(config) if config else None
                return tail_risk(
                    path, str(store.folder), overrides, list(only), adhoc, accept_changes
                )
        except BaseException as error:
            outcome, failure = supervisor.outcome, supervisor.failure
            if outcome is None:
                raise
            if error is not failure and not isinstance(error, KeyboardInterrupt):
                say("Warning: the Prefect server did not record how the run ended. The store did.")
            if outcome.status == "completed" and outcome.run_id:
                return outcome.run_id
            say(*describe_changes(outcome.changes))
            raise (failure if isinstance(failure, EviError) else KeyboardInterrupt) from None


@contextmanager
def _limiting_prefect(supervisor: "Supervisor") -> Iterator[None]:
    from prefect.exceptions import Abort

    def give_up(*_signal: object) -> None:
        raise Abort  # which Prefect passes on without a further request

    with ExitStack() as stack:
        supervisor.on_hand_back = lambda: stack.enter_context(alarm(_SECONDS_FOR_PREFECT, give_up))
        yield
