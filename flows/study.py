"""The coverage study."""

from pathlib import Path
from typing import Any

from prefect import flow

from flows.runtime.executor import PrefectExecutor
from flows.runtime.progress import Progress
from tasks.config.load import Config, load_model
from tasks.config.study import Study
from tasks.prefect_tasks import as_task, call
from tasks.study import files, simulate, summarise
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
    # One law and size at a time, so that only its intervals are in memory.
    parts = [(f"{target.label}, n = {n:,}", target, n) for target in targets for n in study.sizes]
    progress = Progress({stage: seconds[n] for stage, _, n in parts})
    cells: list[Coverage] = []
    execution = study.model_dump(include={"runner", "workers", "batch_size"})
    with PrefectExecutor(Config.model_construct(**execution), progress) as executor:
        for stage, target, n in parts:
            executor.report(stage)
            blocks = simulate.blocks(target, n, study.samples)
            batches = executor.pack(blocks, [block.count * seconds[n] for block in blocks])
            outcomes = executor.map(simulate.simulate, [(one, study) for one in batches], stage)
            cells += executor.call(summarise.summarise, study, target, n, outcomes)
        executor.report("Drawing plots")
        executor.call(files.write_results, study, cells, Path(out))
    progress.finish([files.failure_note(cells)], completed=True)
    return cells
