"""The privacy ledger: which series may be released today, and paying for those that are.

The argument, given the store's lock:

- Whether a series is due depends on the calendar, the config and the ledger, never on its claims.
- `pay_and_store` writes the spend and the release in the run's one transaction, and the snapshot
  is made from committed rows only. Noise that was drawn but not committed is never seen.
- Nothing updates or deletes a row of the ledger, and the `releases` view joins through it, so a
  release without a spend cannot be read.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import polars as pl

from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError
from tasks.release.draw import Drawn
from tasks.series.model import Series
from tasks.series.spelling import name_key
from tasks.store.layout import read_sql
from tasks.store.warehouse import Warehouse

DUE = "due"


@dataclass(frozen=True)
class ReleaseState:
    """A series' `release_status` in a run, and the release that the run points to."""

    status: str
    release_id: int | None = None


def account(dataset: str, series: str) -> str:
    """The name under which a series spends. Another case or spacing earns no new budget."""
    return json.dumps([name_key(dataset), name_key(series)])


def period(refresh: str, day: date) -> str:
    """The calendar period of `day`. Later periods sort later."""
    return {
        "never": "once",
        "yearly": f"{day:%Y}",
        "quarterly": f"{day:%Y}-Q{(day.month + 2) // 3}",
        "monthly": f"{day:%Y-%m}",
    }[refresh]


def release_states(
    warehouse: Warehouse,
    series: Sequence[Series],
    settings: ReleaseSettings,
    today: date,
    *,
    may_spend: bool,
) -> list[ReleaseState]:
    if not settings.enabled:
        return [ReleaseState("disabled")] * len(series)
    _check_holdout_share(warehouse, settings)
    accounts = {name: rest for name, *rest in warehouse.rows(read_sql("accounts"))}
    this_period = period(settings.refresh, today)

    def state_of(one: Series) -> ReleaseState:
        spends, last_day, last_status, release_id, protects_all = accounts.get(
            account(one.dataset, one.name), ([], None, None, None, False)
        )
        waiting = last_day is not None and period(settings.refresh, last_day) >= this_period
        if waiting or not may_spend:
            status = "current" if last_status == "released" else last_status or "none"
            return ReleaseState(status, release_id)
        if protects_all and settings.calibration == "holdout":
            # Fitting held-out claims without noise would void what the earlier release promised.
            return ReleaseState("holdout_refused", release_id)
        # In the decimals that the user wrote, so that thirty spends of 0.1 fit a budget of 3.
        total = sum(Fraction(repr(epsilon)) for epsilon in [*spends, settings.epsilon])
        within_budget = total <= Fraction(repr(settings.budget))
        return ReleaseState(DUE if within_budget else "budget_spent", release_id)

    return [state_of(one) for one in series]


def pay_and_store(
    warehouse: Warehouse,
    batches: Sequence[Drawn],
    settings: ReleaseSettings,
    run_id: int,
    today: date,
) -> dict[tuple[str, str], ReleaseState]:
    """Append the spends and their releases to the open transaction."""
    if not batches:
        return {}
    keys = ["dataset", "series"]
    first_id = warehouse.next_id("history.ledger", "release_id")
    releases = pl.concat([batch.releases for batch in batches]).sort(keys)
    releases = releases.with_columns(release_id=first_id + pl.int_range(pl.len()))
    accounts = pl.Series([account(*key) for key in releases.select(keys).iter_rows()])
    warehouse.append(
        "history.ledger",
        releases.select(
            "release_id", *keys, "epsilon", account=accounts, run_id=run_id, spent_on=today
        ),
    )
    warehouse.append(
        "history.releases",
        releases.drop(*keys, "epsilon").with_columns(
            period=pl.lit(period(settings.refresh, today)),
            holdout_share=settings.holdout_share if settings.calibration == "holdout" else None,
        ),
    )
    warehouse.append(
        "history.exceedances",
        pl.concat([batch.exceedances for batch in batches])
        .join(releases.select(*keys, "release_id"), on=keys)
        .select("release_id", "exceedance")
        .sort("release_id", "exceedance"),
    )
    return {
        (dataset, name): ReleaseState(status, release_id)
        for dataset, name, status, release_id in releases.select(
            *keys, "status", "release_id"
        ).iter_rows()
    }


def _check_holdout_share(warehouse: Warehouse, settings: ReleaseSettings) -> None:
    if settings.calibration != "holdout":
        return
    used = warehouse.rows("SELECT max(holdout_share) FROM history.releases")[0][0]
    if used is not None and used != settings.holdout_share:
        raise ConfigError(
            f"release.holdout_share is {settings.holdout_share}, but this store has released with "
            f"{used}. Changing it would move protected claims across the split. Set it back."
        )
