"""The commands for scheduled and ad-hoc runs."""

import signal
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from flows.cli.options import FILE, format_option, set_option, store_at, store_option
from flows.cli.output import say
from flows.cli.results import ROWS_SHOWN, print_tail_index, results_of
from tasks.errors import EviError


@click.command()
@click.argument("config", type=FILE)
@click.option("--host", default="127.0.0.1", show_default=True, help="Where the server listens.")
@click.option("--port", type=click.IntRange(0, 65535), help="[default: 4200, or a free one]")
@click.option("--name", help="The deployment's name.  [default: the config file's]")
@store_option
def serve(config: Path, host: str, port: int | None, name: str | None, store: Path | None) -> None:
    """Run a config on its schedule, until stopped.

    Starts a Prefect server with its UI, unless PREFECT_API_URL names one.
    """
    from flows.server import serving
    from flows.server.launch import quieten_prefect
    from tasks.config.load import load_config
    from tasks.store.layout import choose_store

    settings = load_config(config)
    target, schedule = choose_store(store, settings), settings.schedule
    name = name or config.stem.translate(dict.fromkeys(map(ord, "/%&><"), "-"))
    if set(name) & set("/%&><"):
        raise click.UsageError("Prefect allows none of / % & > < in --name.")
    when = f"at '{schedule.cron}' ({schedule.timezone})" if schedule else "only when triggered"
    quieten_prefect()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say("Starting...")
    with suppress(KeyboardInterrupt), serving.serving(target, host, port) as server:
        ready = (
            f"Prefect UI: {server.ui_url}\n"
            f"Serving '{name}', which runs {when}. Ctrl-C stops it.\n"
            f'To run it now: evi trigger --wait --store "{target.folder}"'
        )
        serving.serve(config, target, name, schedule, server, ready)
    say("Stopped.")


@click.command()
@click.argument("config", type=FILE, required=False)
@click.option("--series", "--only", multiple=True, metavar="NAME", help="Only this. Repeatable.")
@click.option("--level", type=float, help="Another confidence level.")
@set_option
@click.option("--regular", is_flag=True, help="Count as a scheduled run: to redo a failed night.")
@click.option("--wait", is_flag=True, help="Wait for the run, and print its results.")
@click.option("--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Implies --wait.")
@click.option("--name", help="The deployment, if PREFECT_API_URL's server has several.")
@store_option
@format_option
def trigger(
    config: Path | None,
    series: Sequence[str],
    level: float | None,
    overrides: dict[str, Any],
    regular: bool,
    wait: bool,
    timeout: float | None,
    name: str | None,
    store: Path | None,
    style: str,
) -> None:
    """Start an ad-hoc run of what `evi serve` is serving.

    The run is kept in the history, but leaves tail_index as it is and spends no ε. CONFIG is only
    needed to find its store.
    """
    import httpx

    from flows.server import serving
    from flows.server.launch import Server, quieten_prefect
    from tasks.config.load import load_config
    from tasks.store.layout import choose_store
    from tasks.store.snapshot import query

    if regular and series:
        raise click.UsageError("A run on some of the series cannot be --regular.")
    if level is not None:
        overrides = {"intervals.levels": [level], **overrides}
    quieten_prefect()
    served = serving.connect_to_service(
        choose_store(store, load_config(config) if config else None)
    )
    server = Server.from_environment()
    server.wait_until_ready()

    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            deployment = serving.find_deployment(client, name or served)
            path, folder = (deployment.parameters.get(key) for key in ("config", "store"))
            # Where the config is within reach, a mistake is told now and not in the run's log.
            settings = load_config(Path(path), overrides) if path and Path(path).exists() else None
            parameters = {"overrides": overrides, "series": list(series), "adhoc": not regular}
            run = client.create_flow_run_from_deployment(deployment.id, parameters=parameters)
            say(f"Started '{run.name}': {server.ui_url}/runs/flow-run/{run.id}")
            if not wait and timeout is None:
                return
            serving.wait_for(client, run, timeout)
    except httpx.HTTPError as error:
        raise EviError(
            f"Lost the Prefect server at {server.api_url} ({type(error).__name__}). `evi runs` "
            "shows whether the run went ahead."
        ) from None
    target = store_at(store) if store else choose_store(folder, settings)
    stored = "SELECT run_id FROM runs WHERE flow_run_id = ? AND status = 'completed'"
    if target.results.exists() and (found := query(target, stored, str(run.id)).values):
        print_tail_index(results_of(target, found[-1][0]), style, most=ROWS_SHOWN)
    else:
        say("The run completed. Its store is not within reach; give --store to see its results.")
