"""The releases of one run, in order: plan, draw, pay."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from tasks.config.load import Config
from tasks.config.release import ReleaseSettings
from tasks.executor import Executor
from tasks.release.draw import Drawn, draw_releases
from tasks.release.ledger import DUE, ReleaseState, pay_and_store, release_states
from tasks.series.model import Series
from tasks.series.split import Book
from tasks.store.warehouse import Warehouse

_SECONDS_A_SERIES = 0.005


@dataclass(frozen=True)
class ReleasePlan:
    settings: ReleaseSettings
    today: date
    series: Sequence[Series] = field(repr=False)
    states: Sequence[ReleaseState] = field(repr=False)


@dataclass(frozen=True)
class UnpaidReleases:
    plan: ReleasePlan
    batches: Sequence[Drawn] = field(repr=False)


def plan_releases(
    warehouse: Warehouse, config: Config, books: Sequence[Book], today: date, may_spend: bool
) -> ReleasePlan:
    series = [one for book in books for one in book.series]
    states = release_states(warehouse, series, config.release, today, may_spend=may_spend)
    return ReleasePlan(config.release, today, series, states)


def draw_due_releases(plan: ReleasePlan, executor: Executor) -> UnpaidReleases:
    due = [one for one, state in zip(plan.series, plan.states, strict=True) if state.status == DUE]
    calls = [(batch, plan.settings) for batch in executor.pack(due, [_SECONDS_A_SERIES] * len(due))]
    return UnpaidReleases(plan, executor.map(draw_releases, calls, "Drawing private releases"))


def pay_for_releases(
    warehouse: Warehouse, unpaid: UnpaidReleases, run_id: int
) -> list[ReleaseState]:
    """Write the spends and releases to the open transaction. Returns every series' state."""
    plan = unpaid.plan
    paid = pay_and_store(warehouse, unpaid.batches, plan.settings, run_id, plan.today)
    return [
        paid.get((one.dataset, one.name), state)
        for one, state in zip(plan.series, plan.states, strict=True)
    ]
