"""The releases of one run, in order: plan, draw, pay."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from tasks.config.explain import nearest
from tasks.config.load import Config
from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError
from tasks.executor import Executor
from tasks.ingest.labels import listed, match_key
from tasks.release.draw import Drawn, draw_releases
from tasks.release.inputs import mechanism_inputs, releasable
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.due import Decision, period
from tasks.release.ledger.entries import Ledger, ReleaseState, ReleaseStatus, Spend
from tasks.release.ledger.overlap import find_overlap, link_datasets_as_told, link_series_as_told
from tasks.release.ledger.reading import digest_of
from tasks.release.ledger.upgrade import count_earlier_spends
from tasks.series.model import Series
from tasks.series.split import DatasetSeries
from tasks.store.warehouse import Warehouse

_SECONDS_A_SERIES = 0.0012
_EXPORT_IDS = range(10**14, 10**15)  # as many digits as a spreadsheet keeps


@dataclass(repr=False)
class ReleasePlan:
    """What a run will draw, already counted in `ledger`, and where its other series stand.

    Attributes:
        states: One for each of the run's series. For one that is due, the id of its spend.
        notes: Unless the run is ad hoc, each data set's definition and what to tell the user.
    """

    settings: ReleaseSettings
    today: date
    ledger: Ledger
    sets: ClaimSets
    file_digest: str | None = None
    due: list[Series] = field(default_factory=list)
    spends: list[Spend] = field(default_factory=list)
    states: list[ReleaseState] = field(default_factory=list)
    notes: list[tuple[Definition, list[str]]] = field(default_factory=list)


@dataclass(frozen=True)
class UnpaidReleases:
    plan: ReleasePlan
    batches: Sequence[Drawn] = field(repr=False)


def plan_releases(
    warehouse: Warehouse,
    config: Config,
    books: Sequence[DatasetSeries],
    today: date,
    may_spend: bool,
) -> ReleasePlan:
    """A data set of the config that is not among `books` was left out, and spends nothing."""
    settings, connection = config.release, warehouse.connection
    _check_holdout_share(warehouse, settings)
    _check_dataset_names(config)
    [(run_id, adhoc, config_file)] = warehouse.rows(
        "SELECT run_id, adhoc, config_file FROM history.runs ORDER BY run_id DESC LIMIT 1"
    )
    ledger, sets = Ledger(connection), ClaimSets(connection)
    count_earlier_spends(connection, ledger, sets)
    plan = ReleasePlan(settings, today, ledger, sets, config_file and digest_of(Path(config_file)))
    is_first = not ledger.last_id
    inferred = {read.dataset.name: read.claims.inferred for read in books}
    definitions = {
        one.name: Definition.of(one, settings, inferred.get(one.name)) for one in config.datasets
    }
    may_spend = may_spend and settings.enabled
    planner = _Planner(plan, run_id, list(definitions.values()), may_spend=may_spend)
    notes = {name: list[str]() for name in definitions}
    # Drawn on different nights, the parts of one source would cost more than they do together.
    incomplete = {one.source for name, one in definitions.items() if name not in inferred}
    for read in books:
        definition = definitions[read.dataset.name]
        waits = definition.source in incomplete
        notes[read.dataset.name] = planner.plan(read, definition, waits=waits)
    general = [*planner.unused_names(), *ledger.rises(connection, settings.budget, but=run_id)]
    if is_first and plan.due:
        general.append(
            f"A new privacy ledger starts in {warehouse.store.folder}. It knows nothing of "
            "releases that were drawn from these claims in any other store."
            + ("" if config.store else " Set `store` in the config, so that every run uses it.")
        )
    notes[config.datasets[-1].name] += general
    plan.notes = [] if adhoc else [(definitions[name], notes[name]) for name in definitions]
    return plan


class _Planner:
    """Takes the data sets in turn, so that each is charged for what those before it will draw."""

    def __init__(
        self, plan: ReleasePlan, run_id: int, today: Sequence[Definition], *, may_spend: bool
    ) -> None:
        self._plan, self._run_id, self._may_spend = plan, run_id, may_spend
        self._configured = {definition.origin.name for definition in today}
        self._same_claims = plan.settings.same_claims if may_spend else {}
        for definition in today:
            plan.ledger.define(definition)
        self._told = link_datasets_as_told(plan.ledger, self._same_claims)

    def plan(self, read: DatasetSeries, definition: Definition, *, waits: bool) -> list[str]:
        """Returns what to tell the user. One that `waits` draws nothing today."""
        plan, settings = self._plan, self._plan.settings
        if not settings.enabled:
            plan.states += [ReleaseState(ReleaseStatus.DISABLED)] * len(read.series)
            return []
        wanted = releasable(read, definition)
        account = Account(plan.ledger, definition, wanted, self._configured)
        self._told |= link_series_as_told(account, self._same_claims)
        decision = Decision(account, list(wanted), settings, plan.today, self._run_id)
        may_spend = self._may_spend and not waits
        if self._may_spend and waits:
            decision.notes.append(
                f"Nothing of '{definition.dataset}' is drawn while another data set of its source "
                "fails, so that they can be drawn together."
            )
        if may_spend:
            self._decide(decision, read)
            if absent := [f"'{name}'" for name, one in wanted.items() if one is None]:
                decision.notes.append(
                    f"release.series lists series with no claims in '{definition.dataset}': "
                    f"{listed(absent)}. They are released, or refused, like any other."
                )
        for spend in decision.charge():
            plan.spends.append(spend)
            plan.sets.add(spend, one.digest if (one := wanted[spend.series]) else None)
        if may_spend:
            decision.tell_of_the_waiting()
        plan.due += mechanism_inputs(read, definition, decision.due, settings)
        states = {one.name: decision.state(name) for name, one in wanted.items() if one}
        unlisted = ReleaseState(ReleaseStatus.UNLISTED)
        plan.states += [states.get(one.name, unlisted) for one in read.series]
        return decision.notes

    def unused_names(self) -> list[str]:
        unused = [f"'{name}'" for name in self._same_claims if name not in self._told]
        if not unused:
            return []
        return [
            f"Warning: release.same_claims has no effect for {listed(unused)}. Write today's name "
            "first, and then a name that `evi budget` shows."
        ]

    def _decide(self, decision: Decision, read: DatasetSeries) -> None:
        decision.find_due()
        sets = self._plan.sets
        today = [sets.by_digest[one.digest] for one in read.series]
        may_draw = bool(decision.due) and decision.is_affordable()
        suspects = find_overlap(decision.account, sets, today, other_books=may_draw)
        decision.find_due()  # it may have turned out to be a data set that was renamed
        if suspects and decision.due:
            name, former = read.dataset.name, suspects[-1].dataset
            decision.refuse(ReleaseStatus.UNCLEAR)
            decision.notes.append(
                f"Warning: no release was drawn for the data set '{name}', whose claims may have "
                f"been released as '{former}'. If so, set release.same_claims: "
                f'{{"{name}": "{former}"}}. If they are other claims, set release.new_claims: '
                f'["{name}"].'
            )
        decision.keep_to_the_budget()


def draw_due_releases(plan: ReleasePlan, executor: Executor) -> UnpaidReleases:
    batches = executor.pack(plan.due, [_SECONDS_A_SERIES] * len(plan.due))
    calls = [(batch, plan.settings) for batch in batches]
    return UnpaidReleases(plan, executor.map(draw_releases, calls, "Drawing private releases"))


def pay_for_releases(
    warehouse: Warehouse, unpaid: UnpaidReleases, run_id: int
) -> list[ReleaseState]:
    """Write the spends and releases to the open transaction. Returns every series' state."""
    plan = unpaid.plan
    for definition, notes in plan.notes:
        warehouse.insert(
            "history.release_configs",
            run_id=run_id,
            dataset=definition.dataset,
            definition_id=definition.digest,
            file_digest=plan.file_digest,
            notes=notes,
        )
    if plan.notes:  # an ad-hoc run could not tell of a total that rose
        plan.ledger.store(warehouse)
        plan.sets.store(warehouse)
    outcomes = _store_releases(warehouse, unpaid) if unpaid.batches else {}
    return [outcomes.get(state.release_id, state) for state in plan.states]


def _store_releases(warehouse: Warehouse, unpaid: UnpaidReleases) -> dict[int | None, ReleaseState]:
    plan, settings, keys = unpaid.plan, unpaid.plan.settings, ["dataset", "series"]
    spends = pl.DataFrame(
        [
            (s.release_id, s.run_id, s.definition.dataset, s.series, s.account, s.epsilon, s.day)
            for s in plan.spends
        ],
        schema=["release_id", "run_id", *keys, "account", "epsilon", "spent_on"],
        orient="row",
    )
    ids = spends.select(*keys, "release_id")
    releases = ids.join(
        pl.concat([batch.releases for batch in unpaid.batches]), on=keys, maintain_order="left"
    )
    export_ids = pl.Series(secrets.SystemRandom().sample(_EXPORT_IDS, len(releases)))
    warehouse.append("history.ledger", spends.with_columns(exports_recorded=True))
    warehouse.append(
        "history.releases",
        releases.drop(*keys, "epsilon").with_columns(
            period=pl.lit(period(settings.refresh, plan.today)),
            holdout_share=settings.holdout_share if settings.calibration == "holdout" else None,
            export_id=pl.when(pl.col("status") == ReleaseStatus.RELEASED.value).then(export_ids),
        ),
    )
    for batch in unpaid.batches:
        owners = batch.releases.select(*keys, "size").join(ids, on=keys, maintain_order="left")
        repeated = np.repeat(owners["release_id"].to_numpy(), owners["size"].fill_null(0))
        values = pl.DataFrame({"release_id": repeated, "exceedance": batch.exceedances})
        warehouse.append("history.exceedances", values)
    return {
        release_id: ReleaseState(status, release_id)
        for release_id, status in releases.select("release_id", "status").iter_rows()
    }


def _check_dataset_names(config: Config) -> None:
    """A misspelt name would release every series where the user meant to list them."""
    names = {match_key(dataset.name): dataset.name for dataset in config.datasets}
    for key in ("series", "currency", "index_date") if config.release.enabled else ():
        given = getattr(config.release, key)
        for name in given if isinstance(given, dict) else ():
            if match_key(name) not in names:
                raise ConfigError(
                    f"release.{key}: there is no data set '{name}'. {nearest(name, names.values())}"
                )


def _check_holdout_share(warehouse: Warehouse, settings: ReleaseSettings) -> None:
    if not settings.enabled or settings.calibration != "holdout":
        return
    used = warehouse.rows("SELECT max(holdout_share) FROM history.releases")[0][0]
    if used is not None and used != settings.holdout_share:
        raise ConfigError(
            f"release.holdout_share is {settings.holdout_share}, but this store has released with "
            f"{used}. Changing it would move protected claims across the split. Set it back."
        )
