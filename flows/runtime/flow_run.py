"""What surrounds the main flow's stages: the store, the time limit, and telling how it ended."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from prefect import get_run_logger
from prefect.runtime import flow_run

from flows.runtime.executor import PrefectExecutor
from flows.runtime.progress import Progress, emit_outcome
from flows.runtime.supervisor import Supervisor, supervised
from tasks.config.load import resolve_config
from tasks.config.selection import narrowing_keys
from tasks.executor import Executor
from tasks.notify import require_ready
from tasks.run.ending.outcome import RunOutcome, without_claims
from tasks.run.lifetime import recorded_run
from tasks.run.record import Run, RunOptions
from tasks.stopping import finish_undisturbed, stoppable, time_limit
from tasks.store.layout import choose_store
from tasks.store.warehouse import open_warehouse


def carry_out(
    stages: Callable[[Run, Executor], None],
    options: RunOptions,
    store: str | None,
    overrides: dict[str, Any],
) -> int:
    """The id of the completed run. Whatever is raised instead holds no claim."""
    run, failure = None, None
    with supervised(options.config_file, overrides) as supervisor, stoppable():
        supervisor.tell_watchdog(flow_run_id=flow_run.id)
        progress = Progress()
        try:
            config = resolve_config(options.config_file, overrides)
            require_ready(config)
            narrowed = bool(narrowing_keys(options.config_file, overrides))
            options = replace(options, narrowed=narrowed, flow_run_id=flow_run.id)
            target = choose_store(store, config)
            supervisor.name_store(target.folder)
            seconds = 60 * config.timeout_minutes if config.timeout_minutes else None
            with (
                open_warehouse(target, wait=config.lock_wait_seconds, create=True) as warehouse,
                recorded_run(warehouse, config, options) as run,
                supervisor.timing(run.run_id, seconds),
                time_limit(seconds),
                PrefectExecutor(config, progress) as executor,
            ):
                stages(run, executor)
            progress.show_results(target, run.run_id)
        except BaseException as error:
            finish_undisturbed()
            failure = without_claims(error)
        if run and run.outcome:
            outcome = run.outcome
            failure = run.left_out if outcome.status == "completed" else failure
        else:
            assert failure is not None
            outcome = RunOutcome.of_failure(failure, run.run_id if run else None)
        _tell(outcome, supervisor, progress)
    supervisor.hand_back(failure)
    if failure:
        raise failure  # out here, it drags no earlier exception along
    assert outcome.run_id is not None
    return outcome.run_id


def _tell(outcome: RunOutcome, supervisor: Supervisor, progress: Progress) -> None:
    undelivered = supervisor.announce(outcome)
    lines = [*outcome.sentences, *undelivered]
    for line in lines:
        get_run_logger().info(line)
    emit_outcome(outcome, supervisor.job)
    progress.finish(lines, completed=outcome.status == "completed")
