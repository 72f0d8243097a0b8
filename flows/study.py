"""The coverage study."""

from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger

from flows.runtime.progress import watcher
from flows.runtime.workers import start_workers
from tasks.config.load import Config, load_model
from tasks.config.study import Study
from tasks.prefect_tasks import as_task, call
from tasks.study import files, simulate, summarise, tables
from tasks.study.summarise import Coverage
from tasks.study.targets import read_targets


@flow(name="evicore-study", persist_result=False, log_prints=False, retries=0)
def coverage_study(
    config: str, out: str, overrides: dict[str, Any] | None = None
) -> list[Coverage]:
    """Measure the coverage and length of intervals on samples from laws or from books of claims.

    Args:
        config: The path of the study's YAML config.
        out: The folder for its tables and plots.
        overrides: Config keys to change, such as {"samples": 500}.
    """
    study = load_model(Study, Path(config), overrides)
    files.check_writable(Path(out))
    targets = call(as_task(read_targets), study)
    seconds = {n: simulate.seconds_a_sample(study, n) for n in study.sizes}
    whole, done = sum(seconds.values()) * len(targets), 0.0
    cells: list[Coverage] = []
    execution = study.model_dump(include={"runner", "workers", "batch_size"})
    with start_workers(Config.model_construct(**execution)) as workers:
        # One law and size at a time, so that only its intervals are in memory.
        for target, n in product(targets, study.sizes):
            blocks = simulate.blocks(target, n, study.samples)
            batches = workers.pack(blocks, [block.count * seconds[n] for block in blocks])
            report = partial(_report, f"{target.label}, n = {n:,}", done, seconds[n] / whole)
            report(0.0)
            outcomes = workers.map(simulate.simulate, [(batch, study) for batch in batches], report)
            cells += call(as_task(summarise.summarise), study, target, n, outcomes)
            done += seconds[n] / whole
    _report("Drawing plots", 1.0, 0.0, 0.0)
    call(as_task(files.write_results), study, cells, Path(out))
    get_run_logger().info(tables.failure_note(cells))
    return cells


def _report(stage: str, before: float, weight: float, share_of_stage: float) -> None:
    if watch := watcher.get():
        watch(stage, before + weight * share_of_stage)
