"""The stages of a run that touch the store, as plain functions."""

from collections.abc import Sequence

from tasks.analysis.stage import Analysed
from tasks.config.dataset.model import Dataset
from tasks.errors import HeldError, InputError
from tasks.ingest import Claims
from tasks.release.stage import UnpaidReleases, pay_for_releases
from tasks.run.baseline import find_baseline
from tasks.run.record import Run
from tasks.series.grouping import in_groups
from tasks.series.split import DatasetSeries, split_series
from tasks.spelling import name_key
from tasks.store.layout import now
from tasks.validate import claims_lost, freshness, profile, validate


def load_claims(run: Run, dataset: Dataset, claims: Claims) -> DatasetSeries:
    release, only = run.config.release, run.options.only
    holdout = release.enabled and release.calibration == "holdout"
    series = split_series(claims, dataset.name, release.holdout_share if holdout else None)
    series = in_groups(series, dataset)
    if only is not None:
        wanted = {name_key(name) for name in only}
        run.unasked += [one for one in series if one.group and name_key(one.name) not in wanted]
        series = [one for one in series if name_key(one.name) in wanted]
    run.load_claims(dataset.name, claims, series)
    return DatasetSeries(dataset, claims, series)


def validate_claims(run: Run, dataset: Dataset, claims: Claims) -> list[str]:
    """Record every check, and stop if a blocking one failed. Returns the reasons to hold."""
    rules, today = dataset.validation, profile(claims)
    baseline = find_baseline(run.warehouse, dataset)
    checks = validate(claims, dataset, baseline.profile if baseline else None)
    if baseline and baseline.same_definition:
        may_hold = not (run.options.adhoc or run.options.accept_changes)
        checks.append(claims_lost(today, baseline.profile, rules, may_hold=may_hold))
    if rules.max_age_hours:
        checks.append(freshness(now() - run.source_changed_at[dataset.name], rules.max_age_hours))
    run.record_checks(dataset.name, today, checks)

    failed = [check for check in checks if not check.success]
    if blocking := [check for check in failed if check.severity == "fail"]:
        lines = "".join(
            f"\n  {c.expectation}{f' ({c.column})' if c.column else ''}: {c.observed}. {c.remedy}"
            for c in blocking
        )
        raise InputError(f"The data set '{dataset.name}' failed validation:{lines}")
    return [f"'{dataset.name}' has {c.observed}." for c in failed if c.severity == "hold"]


def stop_if_held(reasons: Sequence[str]) -> None:
    """Call it after all data sets were checked, so that whoever accepts has seen every loss."""
    if reasons:
        raise HeldError(
            f"The run is held: no result was published and no ε spent. {' '.join(reasons)} If the "
            "export is cut short, correct it. If the change is real, run once with "
            "--accept-changes (evi run or evi trigger)."
        )


def persist(run: Run, analysed: Analysed, drawn: UnpaidReleases) -> None:
    run.store_results(analysed)
    run.complete(analysed.shown, pay_for_releases(run.warehouse, drawn, run.run_id))
