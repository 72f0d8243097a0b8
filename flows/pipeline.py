"""The main flow."""

from pathlib import Path
from typing import Any

from prefect import flow, task

from flows import FLOW_NAME
from flows.prefect_internals import hiding
from flows.runtime.flow_run import carry_out
from tasks.analysis.frames import Tables
from tasks.analysis.stage import Analysed, analyse
from tasks.config.dataset.model import Dataset
from tasks.config.load import without_secrets
from tasks.executor import Executor
from tasks.prefect_tasks import KEEP_NOTHING, guarded
from tasks.programme.rows import programme_rows, store_programmes
from tasks.release.stage import DrawnReleases, draw_due_releases, plan_releases, record_releases
from tasks.run import stages
from tasks.run.readings import Reading, read_dataset
from tasks.run.record import Run, RunOptions
from tasks.series.model import Series
from tasks.series.split import DatasetSeries


@hiding("overrides", without_secrets)
@flow(name=FLOW_NAME, persist_result=False, log_prints=False, retries=0)
def tail_risk(
    config: str | None = None,
    store: str | None = None,
    overrides: dict[str, Any] | None = None,
    series: list[str] | None = None,
    adhoc: bool | None = None,
    accept_changes: bool = False,
) -> int:
    """Analyse every series of a config, store the results, and return the run's id.

    Args:
        config: The path of the YAML config.
        store: The store's folder, if not the config's.
        overrides: Config keys to change for this run, such as {"intervals.levels": [0.9]}.
        series: Analyse only these series.
        adhoc: Keep the run out of tail_index. By default, true with overrides or series.
        accept_changes: Publish a run that would be held for lost or repeated claims.
    """
    adhoc = bool(series or ((overrides and not accept_changes) if adhoc is None else adhoc))
    options = RunOptions(Path(config) if config else None, adhoc, series or None, accept_changes)
    return carry_out(run_stages, options, store, overrides or {})


def run_stages(run: Run, executor: Executor) -> None:
    """Every stage of a run, in order. Nothing is kept unless the last one is reached."""
    books, programmes = [], []
    for dataset in run.config.datasets:
        with stages.checking(run, dataset):
            executor.report("Reading claims")
            reading = executor.call_with_retries(read, run, dataset)
            executor.report("Validating")
            series = executor.call(validate, run, dataset, reading)
            executor.expect(len(series))
            if dataset.programme and not run.options.only:
                executor.report("Simulating the programme")
                programmes.append(executor.call(programme, run, dataset, reading, series))
        if dataset.name not in run.failures:  # a failure to store must end the whole run
            books.append(executor.call(load, run, dataset, reading, series))
    stages.stop_unless_publishable(run, books)
    series = [one for book in books for one in book.series]

    release_plan = plan_releases(run.warehouse, run.config, books, run.today, run.may_spend)
    analysed = analyse(
        series, run.config.analysis, executor, stored=run.stored, unasked=run.unasked
    )
    drawn = draw_due_releases(release_plan, executor)

    executor.report("Storing")
    executor.call(commit, run, analysed, programmes, drawn)


@task(task_run_name="read {dataset.name}", **KEEP_NOTHING)
@guarded
def read(run: Run, dataset: Dataset) -> Reading:
    return read_dataset(run.warehouse.connection, dataset, run.config.release.columns)


@task(task_run_name="validate {dataset.name}", **KEEP_NOTHING)
@guarded
def validate(run: Run, dataset: Dataset, reading: Reading) -> list[Series]:
    series = stages.split_claims(run, dataset, reading)
    stages.validate_claims(run, dataset, reading, series)
    return series


@task(task_run_name="programme {dataset.name}", **KEEP_NOTHING)
@guarded
def programme(run: Run, dataset: Dataset, reading: Reading, series: list[Series]) -> Tables:
    return programme_rows(reading.claims, dataset, series, run.config.analysis)


@task(task_run_name="load {dataset.name}", **KEEP_NOTHING)
@guarded
def load(run: Run, dataset: Dataset, reading: Reading, series: list[Series]) -> DatasetSeries:
    return stages.load_claims(run, dataset, reading, series)


@task(task_run_name="commit run {run.run_id}", **KEEP_NOTHING)
@guarded
def commit(run: Run, analysed: Analysed, programmes: list[Tables], drawn: DrawnReleases) -> None:
    store_programmes(run.warehouse, run.run_id, programmes)
    run.complete(analysed, record_releases(run.warehouse, drawn, run.run_id))
