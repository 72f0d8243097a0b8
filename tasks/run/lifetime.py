"""A run from its first row to its published ending."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import duckdb

from tasks.atomic import write_text
from tasks.config.load import Config
from tasks.errors import EviError, StepError, StoreError
from tasks.run.ending.changes import changes_of
from tasks.run.ending.outcome import UNPUBLISHED, RunOutcome, without_claims
from tasks.run.ending.summary import describe_run
from tasks.run.record import Run, RunOptions
from tasks.stopping import finish_undisturbed
from tasks.store.prune import expired_runs, prune
from tasks.store.warehouse import Warehouse, writing

log = logging.getLogger("evicore")

_STORE_FAULTS = (OSError, duckdb.Error, StoreError)


@contextmanager
def recorded_run(warehouse: Warehouse, config: Config, options: RunOptions) -> Iterator[Run]:
    """Open a run, and publish how it ended, which is then in `Run.outcome`.

    Unless `Run.complete` is reached, no result is kept. Once it is, no interruption undoes it.
    """
    run = Run(warehouse, config, options)
    failure = None
    try:
        with writing():
            run.start()
            yield run
            finish_undisturbed()
    except BaseException as error:
        finish_undisturbed()
        failure = without_claims(error)
    if failure and not run.has_committed():
        raise _end_as_failed(run, failure)
    _publish_completed(run)


def _end_as_failed(run: Run, failure: BaseException) -> BaseException:
    store = run.warehouse.store
    if isinstance(failure, EviError):
        _keep_details(run, failure)
    if isinstance(failure, StepError):  # its traceback may quote a claim
        failure = StepError(f"{failure} The details are in {store.last_error}.")
    run.outcome = RunOutcome.of_failure(failure, run.run_id)
    # If even this fails, the run stays `running`, and the next writer marks it crashed.
    with suppress(*_STORE_FAULTS):
        run.fail(run.outcome)
        run.warehouse.publish()
        run.outcome = _described(run, run.outcome)
    return failure


def _keep_details(run: Run, failure: EviError) -> None:
    with suppress(OSError):
        text = f"Run {run.run_id}: {failure}\n{failure.detail}\n"
        write_text(run.warehouse.store.last_error, text, private=True)


def _publish_completed(run: Run) -> None:
    warehouse, retention = run.warehouse, run.config.retention
    try:
        with writing():
            warehouse.publish()
    except StoreError as fault:
        run.outcome = RunOutcome("unpublished", run.run_id, f"{UNPUBLISHED} {fault}")
        raise StoreError(" ".join(run.outcome.sentences)) from None
    if left_out := run.left_out:
        _keep_details(run, left_out)
    error = str(left_out) if left_out else None
    run.outcome = _described(run, RunOutcome("completed", run.run_id, error))
    if retention and retention.after_run and not run.options.adhoc:
        try:
            with writing():
                if expired_runs(warehouse.connection, retention):
                    log.warning("Retention: runs deleted: %d.", len(prune(warehouse, retention)))
        except _STORE_FAULTS as fault:
            problem = f"Retention could not be applied: {str(fault).splitlines()[0]}"
            log.warning("Warning: %s", problem)
            run.outcome = replace(run.outcome, warnings=[*run.outcome.warnings, problem])


def _described(run: Run, outcome: RunOutcome) -> RunOutcome:
    connection = run.warehouse.connection
    changes = changes_of(connection, run.run_id)
    # Two configs on one store displace each other every night, and that is no news.
    others = run.warehouse.rows(
        "SELECT run_id FROM runs WHERE config_file IS DISTINCT FROM ?", run.config_file
    )
    return replace(
        outcome,
        summary=describe_run(connection, run.run_id),
        changes=[c for c in changes if c.change != "displaced" or (c.since_run,) not in others],
        warnings=[*run.unnoticed_crashes(), *run.warehouse.warnings],
    )
