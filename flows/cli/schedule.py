"""The commands for scheduled and ad-hoc runs."""

import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from flows.cli import options
from flows.cli.printing.output import say
from flows.cli.printing.prices import prices_option
from flows.cli.printing.results import print_run
from flows.cli.run import accept_option, require_retention_used
from tasks.errors import EviError


@click.command()
@click.argument("config", type=options.FILE, help="The YAML config, with its `schedule`.")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address on which the server listens.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The server's port.  [default: 4200, or a free one]",
)
@click.option("--name", help="The deployment's name.  [default: the config file's, if free]")
@options.store_option
def serve(config: Path, host: str, port: int | None, name: str | None, store: Path | None) -> None:
    """Run a config on its schedule, until stopped.

    Starts a Prefect server with its UI, unless PREFECT_API_URL names one. Its password is in the
    store's prefect/password.
    """
    from flows.server import serving
    from flows.server.launch import quieten_prefect
    from tasks.config.load import resolve_config
    from tasks.notify import require_ready
    from tasks.store.layout import choose_store

    settings = resolve_config(config)
    require_ready(settings)
    target = choose_store(store, settings)
    if set(name or "") & set(serving.NOT_IN_NAMES):
        raise click.UsageError("Prefect allows none of / % & > < in --name.")
    if os.environ.get("PREFECT_API_URL") and (port is not None or host != "127.0.0.1"):
        say("Warning: --host and --port have no effect, as PREFECT_API_URL names the server.")
    quieten_prefect()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say("Starting...")
    with suppress(KeyboardInterrupt), serving.serving(target, host, port) as server:
        from flows.server import deployments

        deployments.serve(config, target, name, settings.schedule, server)
    say("Stopped.")


@click.command()
@click.argument(
    "config", type=options.FILE, required=False, help="The config whose service is meant."
)
@click.option(
    "--series",
    multiple=True,
    metavar="NAME",
    help="Analyse only this series. Repeatable.",
)
@click.option("--level", type=float, help="A confidence level in place of the config's.")
@options.set_option
@click.option(
    "--regular", is_flag=True, help="Count it as a scheduled run, to redo a failed night."
)
@accept_option
@click.option("--wait", is_flag=True, help="Wait for the run, and print its results.")
@click.option(
    "--timeout",
    type=click.FloatRange(0),
    metavar="SECONDS",
    help="Wait at most this long. Implies --wait.",
)
@click.option("--name", help="The deployment, if PREFECT_API_URL's server has several.")
@options.store_option
@prices_option
@options.format_option
def trigger(
    config: Path | None,
    series: Sequence[str],
    level: float | None,
    overrides: dict[str, Any],
    regular: bool,
    accept_changes: bool,
    wait: bool,
    timeout: float | None,
    name: str | None,
    store: Path | None,
    only_prices: bool,
    style: str,
) -> None:
    """Start an ad-hoc run of what `evi serve` is serving.

    The run is kept in the history, but leaves tail_index as it is and draws no release, unless it
    is --regular. --accept-changes implies --regular; --prices and --format imply --wait.
    """
    import httpx

    from flows.server import serving
    from flows.server.launch import Server, quieten_prefect
    from tasks.config.load import resolve_config, without_secrets
    from tasks.store.layout import choose_store
    from tasks.store.snapshot import query

    regular = regular or accept_changes
    if regular and series:
        raise click.UsageError("A run on some of the series cannot be --regular.")
    options.require_used_by_run(overrides)
    if "store" in overrides:
        raise click.UsageError("A served run uses the service's store. --store finds a service.")
    if level is not None:
        if "intervals.levels" in overrides:
            raise click.UsageError("Give --level or --set intervals.levels, not both.")
        overrides = {"intervals.levels": [level], **overrides}
    quieten_prefect()
    target = options.store_at(store, config)
    served = serving.connect_to_service(target)
    server = Server(os.environ["PREFECT_API_URL"])
    server.wait_until_ready()

    from prefect.client.orchestration import get_client

    from flows.server import deployments

    try:
        with get_client(sync_client=True) as client:
            given = target if store else None
            deployment = deployments.find_deployment(client, name or served, config, given)
            path, folder = (deployment.parameters.get(key) for key in ("config", "store"))
            # Where the config is within reach, a mistake is told now and not in the run's log.
            settings = None
            if path and Path(path).exists():
                settings = resolve_config(Path(path), overrides)
                require_retention_used(overrides, settings, adhoc=not regular)
            if without_secrets(overrides) != overrides:
                raise click.UsageError(
                    "Prefect keeps a triggered run's settings, so --set may hold no secret. Write "
                    "'${NAME}' for a variable in the service's environment."
                )
            parameters = {"overrides": overrides, "series": list(series), "adhoc": not regular}
            parameters["accept_changes"] = accept_changes
            run = client.create_flow_run_from_deployment(deployment.id, parameters=parameters)
            say(f"Started '{run.name}': {server.ui_url}/runs/flow-run/{run.id}")
            if not (wait or only_prices or style != "table") and timeout is None:
                return
            deployments.wait_for(client, run, timeout)
    except httpx.HTTPError as error:
        raise EviError(
            f"Lost the Prefect server at {server.api_url} ({type(error).__name__}). `evi runs` "
            "shows whether the run went ahead."
        ) from None
    target = given or choose_store(folder, settings)
    stored = "SELECT run_id FROM runs WHERE flow_run_id = ? AND status = 'completed'"
    if target.results.exists() and (found := query(target, stored, str(run.id)).values):
        print_run(target, found[-1][0], style, settings, only_prices=only_prices)
    else:
        say("The run completed. Its store is not within reach; give --store to see its results.")
