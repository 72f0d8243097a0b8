"""The main flow."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger
from prefect.runtime import flow_run

from flows import FLOW_NAME
from flows.runtime.progress import Progress
from flows.runtime.workers import Workers, start_workers
from tasks import prefect_tasks
from tasks.analysis.intervals import cell_cost, cells
from tasks.config.dataset.model import Dataset
from tasks.config.load import resolve_config
from tasks.prefect_tasks import call
from tasks.release import Drawn
from tasks.release.ledger import DUE, Standing, standings
from tasks.run.record import Run, recorded_run
from tasks.run.stages import Computed
from tasks.run.summary import describe_run
from tasks.series.spelling import require_series
from tasks.series.split import Member
from tasks.store.layout import choose_store
from tasks.store.warehouse import open_warehouse

_RISK_SECONDS_A_SERIES = 0.0005
_RELEASE_SECONDS_A_SERIES = 0.005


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
        members = [m for data in settings.datasets for m in _ingest(run, data, only, progress)]
        require_series(only or [], run.series_seen, "in the data")
        every = [member.series for member in members]
        changed = run.changed(members)
        standing = standings(warehouse, every, settings.release, run.today, may_spend=not adhoc)
        with start_workers(settings) as workers:
            computed = _analyse(run, changed, workers, progress) if changed else None
            drawn = _release(run, members, standing, workers, progress)
        progress.report("Storing")
        call(prefect_tasks.persist, run, members, computed, standing, drawn)
        summary = describe_run(warehouse.connection, run.run_id)
    for line in summary:
        get_run_logger().info(line)
    progress.finish(summary)
    return run.run_id


def _ingest(
    run: Run, dataset: Dataset, only: Sequence[str] | None, progress: Progress
) -> list[Member]:
    progress.report("Reading claims")
    claims = call(prefect_tasks.retrying(prefect_tasks.read, run.config.retries), dataset)
    members = call(prefect_tasks.ingest, run, dataset, claims, only)
    progress.report("Validating")
    call(prefect_tasks.validate, run, dataset, claims)
    return members


def _analyse(run: Run, members: Sequence[Member], workers: Workers, progress: Progress) -> Computed:
    analysis, series = run.config.analysis, [member.series for member in members]
    progress.report("Computing intervals")
    plans = call(prefect_tasks.pick_candidates, series, analysis)
    work = cells(series, plans)
    batches = workers.pack(work, [cell_cost(cell, analysis) for cell in work])
    rows = workers.map(
        prefect_tasks.perturb,
        [(batch, analysis) for batch in batches],
        partial(progress.report, "Computing intervals"),
    )
    results = call(prefect_tasks.combine, series, plans, rows, analysis)

    headlines = results.intervals.filter("headline")
    places = workers.pack(range(len(headlines)), [_RISK_SECONDS_A_SERIES] * len(headlines))
    parts = [headlines[batch[0] : batch[-1] + 1] for batch in places]
    risk = workers.map(
        prefect_tasks.risk_measures,
        [([series[number] for number in part["series_no"]], part, analysis) for part in parts],
        partial(progress.report, "Computing risk measures"),
    )
    return Computed(members, results, risk)


def _release(
    run: Run,
    members: Sequence[Member],
    standing: Sequence[Standing],
    workers: Workers,
    progress: Progress,
) -> list[Drawn]:
    due = [m.series for m, its in zip(members, standing, strict=True) if its.status == DUE]
    batches = workers.pack(due, [_RELEASE_SECONDS_A_SERIES] * len(due))
    return workers.map(
        prefect_tasks.release,
        [(batch, run.config.release) for batch in batches],
        partial(progress.report, "Drawing private releases"),
    )
