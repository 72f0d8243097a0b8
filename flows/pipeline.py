"""The main flow."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger
from prefect.runtime import flow_run

from flows import FLOW_NAME
from flows.runtime.executor import PrefectExecutor
from flows.runtime.progress import Progress
from tasks.analysis.stage import analyse
from tasks.config.load import resolve_config
from tasks.executor import Executor
from tasks.ingest import read_claims
from tasks.release.stage import draw_due_releases, plan_releases
from tasks.run.record import Run, recorded_run
from tasks.run.stages import load_claims, persist, validate_claims
from tasks.run.summary import describe_run
from tasks.series.spelling import require_series
from tasks.store.layout import choose_store
from tasks.store.warehouse import open_warehouse


@flow(name=FLOW_NAME, persist_result=False, log_prints=False, retries=0)
def tail_risk(
    config: str | None = None,
    store: str | None = None,
    overrides: dict[str, Any] | None = None,
    series: list[str] | None = None,
    adhoc: bool | None = None,
) -> int:
    """Analyse every series of a config, store the results, and return the run's id.

    Args:
        config: The path of the YAML config.
        store: The store's folder, if not the config's.
        overrides: Config keys to change for this run, such as {"intervals.levels": [0.9]}.
        series: Analyse only these series.
        adhoc: Keep the run out of tail_index. By default, true with overrides or series.
    """
    settings = resolve_config(Path(config) if config else None, overrides)
    only = series or None
    adhoc = bool(only or (overrides if adhoc is None else adhoc))
    progress = Progress()
    with (
        open_warehouse(
            choose_store(store, settings), wait=settings.lock_wait_seconds, create=True
        ) as warehouse,
        recorded_run(
            warehouse, settings, adhoc=adhoc, subset=bool(only), flow_run_id=flow_run.id
        ) as run,
    ):
        with PrefectExecutor(settings, progress) as executor:
            run_stages(run, executor, only)
        summary = describe_run(warehouse.connection, run.run_id)
    for line in summary:
        get_run_logger().info(line)
    progress.finish(summary)
    return run.run_id


def run_stages(run: Run, executor: Executor, only: Sequence[str] | None = None) -> None:
    """Every stage of a run, in order. Nothing is kept unless the last one is reached."""
    books = []
    for dataset in run.config.datasets:
        executor.report("Reading claims")
        claims = executor.call_with_retries(read_claims, dataset)
        books.append(executor.call(load_claims, run, dataset, claims, only))
        executor.report("Validating")
        executor.call(validate_claims, run, dataset, claims)
    require_series(only or [], run.series_seen, "in the data")
    series = [one for book in books for one in book.series]

    release_plan = plan_releases(run.warehouse, run.config, books, run.today, run.may_spend)
    analysed = analyse(run.changed(series), run.config.analysis, executor)
    drawn = draw_due_releases(release_plan, executor)

    executor.report("Storing")
    executor.call(persist, run, series, analysed, drawn)
