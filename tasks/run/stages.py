"""The stages of a run that touch the store, as plain functions."""

from collections.abc import Sequence

from tasks.analysis.stage import Analysed
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import Claims
from tasks.release.stage import UnpaidReleases, pay_for_releases
from tasks.run.record import Run
from tasks.series.model import Series
from tasks.series.spelling import name_key
from tasks.series.split import Book, split_series
from tasks.validate import profile, validate


def load_claims(run: Run, dataset: Dataset, claims: Claims, only: Sequence[str] | None) -> Book:
    release = run.config.release
    holdout = release.enabled and release.calibration == "holdout"
    series = split_series(claims, dataset.name, release.holdout_share if holdout else None)
    if only is not None:
        wanted = {name_key(name) for name in only}
        series = [one for one in series if name_key(one.name) in wanted]
    run.load_claims(dataset.name, claims, series)
    return Book(dataset, claims, series)


def validate_claims(run: Run, dataset: Dataset, claims: Claims) -> None:
    """Record every expectation's result, then stop if a blocking one failed."""
    checks = validate(claims, dataset, run.previous_profile(dataset.name))
    run.record_checks(dataset.name, profile(claims), checks)
    blocking = [c for c in checks if c.severity == "fail" and not c.success]
    if blocking:
        lines = "".join(
            f"\n  {c.expectation}{f' ({c.column})' if c.column else ''}: {c.observed}. {c.remedy}"
            for c in blocking
        )
        raise InputError(f"The data set '{dataset.name}' failed validation:{lines}")


def persist(run: Run, series: Sequence[Series], analysed: Analysed, drawn: UnpaidReleases) -> None:
    run.store_results(analysed)
    run.complete(series, pay_for_releases(run.warehouse, drawn, run.run_id))
