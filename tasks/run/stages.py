"""The stages of a run that touch the store, as plain functions."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from tasks.config.dataset.model import Dataset
from tasks.errors import ConfigError, HeldError, InputError, StepError
from tasks.ingest import Claims
from tasks.run.baseline import Baseline, claims_in_run, find_baseline, series_in
from tasks.run.ending.outcome import joined
from tasks.run.readings import Reading
from tasks.run.record import Run
from tasks.series.model import Series
from tasks.series.split import DatasetSeries, series_of
from tasks.spelling import name_key, require_series
from tasks.store.layout import now
from tasks.validate.checks import default_suite, validate
from tasks.validate.previous import claims_lost, claims_repeated, freshness
from tasks.validate.results import Check, profile


@contextmanager
def checking(run: Run, dataset: Dataset) -> Iterator[None]:
    """Record a data set's failure and go on, so that one run tells of them all."""
    try:
        yield
    except (InputError, ConfigError, StepError) as error:
        run.record_failure(dataset.name, error)


def split_claims(run: Run, dataset: Dataset, reading: Reading) -> list[Series]:
    run.record_input(dataset, reading)
    release = run.config.release
    holdout = release.enabled and release.calibration == "holdout"
    return series_of(reading.claims, dataset, release.holdout_share if holdout else None)


def validate_claims(run: Run, dataset: Dataset, reading: Reading, series: Sequence[Series]) -> None:
    """Record every check. Raises `InputError` if a blocking one failed, or else `HeldError`."""
    claims, rules = reading.claims, dataset.validation
    today, baseline = profile(claims), find_baseline(run.warehouse, dataset)
    reading.suite = reading.suite or default_suite(claims, rules)
    checks = validate(claims, dataset, baseline.profile if baseline else None, reading.suite)
    may_hold = not (run.options.adhoc or run.options.accept_changes)
    if baseline and baseline.same_definition:
        checks.append(claims_lost(today, baseline.profile, rules, may_hold=may_hold))
    checks.append(_repeated(run, dataset, claims, series, baseline, may_hold))
    if rules.max_age_hours:
        checks.append(freshness(now() - run.source_changed_at[dataset.name], rules.max_age_hours))
    run.record_checks(dataset.name, today, checks)

    failed = [check for check in checks if not check.success]
    if blocking := [check for check in failed if check.severity == "fail"]:
        lines = "".join(
            f"\n  {c.expectation}{f' ({c.column})' if c.column else ''}: {c.observed}. {c.remedy}"
            for c in blocking
        )
        raise InputError(f"It failed validation:{lines}")
    if holding := [check for check in failed if check.severity == "hold"]:
        raise HeldError(" ".join(f"It has {c.observed}. {c.remedy}" for c in holding))


def load_claims(
    run: Run, dataset: Dataset, reading: Reading, series: Sequence[Series]
) -> DatasetSeries:
    if run.options.only is not None:
        wanted = set(map(name_key, run.options.only))
        run.unasked += [one for one in series if one.group and name_key(one.name) not in wanted]
        series = [one for one in series if name_key(one.name) in wanted]
    run.store_claims(dataset.name, reading, series)
    if not run.config.release.columns:  # the series have all that is needed, so free the rows
        claims = reading.claims
        reading.claims = replace(claims, frame=claims.frame.clear(), extras=claims.extras.clear())
    return DatasetSeries(dataset, reading.claims, series)


def stop_unless_publishable(run: Run, books: Sequence[DatasetSeries]) -> None:
    """Call it after all data sets were checked, so that whoever mends or accepts has seen all."""
    if run.failures:
        has_results = any(book.series for book in books) or (
            not run.options.adhoc
            and any(find_baseline(run.warehouse, dataset) for dataset in run.config.datasets)
        )
        if run.config.on_dataset_failure == "stop" or not has_results:
            raise joined(run.failures.values(), published=False)
    else:
        require_series(run.options.only or [], run.series_seen, "in the data")


def _repeated(
    run: Run,
    dataset: Dataset,
    claims: Claims,
    series: Sequence[Series],
    baseline: Baseline | None,
    may_hold: bool,
) -> Check:
    place = run.warehouse, baseline.run_id if baseline else 0, dataset.name
    before = series_in(*place)
    digests, sizes = {digest for _, digest, _ in before}, {name: n for name, _, n in before}
    changed = [one for one in series if one.digest not in digests]
    earlier = partial(claims_in_run, *place)
    return claims_repeated(claims.frame, changed, dataset, sizes, earlier, may_hold=may_hold)
