"""The stages of a run that touch the store, as plain functions."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from tasks.analysis.intervals import Results
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import Claims
from tasks.release import Drawn
from tasks.release.ledger import Standing, pay_and_store
from tasks.run.record import Run
from tasks.series.spelling import name_key
from tasks.series.split import Member, split_series
from tasks.validate import profile, validate


@dataclass(frozen=True)
class Computed:
    """What a run worked out for the series that changed."""

    members: Sequence[Member] = field(repr=False)
    results: Results = field(repr=False)
    risk: Sequence[pl.DataFrame] = field(repr=False)


def load(run: Run, dataset: Dataset, claims: Claims, only: Sequence[str] | None) -> list[Member]:
    release = run.config.release
    holdout = release.enabled and release.calibration == "holdout"
    members = split_series(claims, dataset.name, release.holdout_share if holdout else None)
    if only is not None:
        wanted = {name_key(name) for name in only}
        members = [member for member in members if name_key(member.series.name) in wanted]
    run.load_claims(dataset.name, claims, members)
    return members


def check(run: Run, dataset: Dataset, claims: Claims) -> None:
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


def persist(
    run: Run,
    members: Sequence[Member],
    computed: Computed | None,
    standings: Sequence[Standing],
    drawn: Sequence[Drawn],
) -> None:
    if computed:
        run.store_results(computed.members, computed.results, computed.risk)
    before = {
        (member.series.dataset, member.series.name): standing
        for member, standing in zip(members, standings, strict=True)
    }
    paid = pay_and_store(run.warehouse, drawn, run.config.release, run.run_id, run.today)
    run.complete(members, before | paid)
