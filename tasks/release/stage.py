"""The releases of one run, in order: plan, draw, pay."""

import hashlib
import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from tasks.config.explain import nearest
from tasks.config.load import Config
from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError
from tasks.executor import Executor
from tasks.ingest.labels import listed, match_key
from tasks.release.draw import Drawn, draw_releases
from tasks.release.due import Decision, period
from tasks.release.inputs import mechanism_inputs, releasable
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import NO_CLAIMS, ClaimSets
from tasks.release.ledger.definition import Definition, Group
from tasks.release.ledger.entries import Ledger, ReleaseState, ReleaseStatus, Spend, account_name
from tasks.release.ledger.tracing import link_as_told
from tasks.release.ledger.upgrade import count_earlier_spends
from tasks.series.model import Series
from tasks.series.split import DatasetSeries
from tasks.store.warehouse import Warehouse

_SECONDS_A_SERIES = 0.005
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
    settings, connection = config.release, warehouse.connection
    _check_holdout_share(warehouse, settings)
    _check_dataset_names(config)
    [(run_id, adhoc, config_file)] = warehouse.rows(
        "SELECT run_id, adhoc, config_file FROM history.runs ORDER BY run_id DESC LIMIT 1"
    )
    ledger, sets = Ledger(connection), ClaimSets(connection)
    count_earlier_spends(connection, ledger, sets)
    plan = ReleasePlan(settings, today, ledger, sets, config_file and digest_of(Path(config_file)))
    is_first = not ledger.spends
    planner = _Planner(plan, run_id, {match_key(one.name) for one in config.datasets})
    for book in books:
        planner.plan(book, may_spend)
    if adhoc:
        plan.notes = []
    if may_spend and settings.enabled:
        _, notes = plan.notes[-1]
        notes += planner.unused_names()
        if is_first and plan.due:
            notes.append(
                f"A new privacy ledger starts in {warehouse.store.folder}. It knows nothing of "
                "releases that were drawn from these claims in any other store."
                + ("" if config.store else " Set `store` in the config, so that every run uses it.")
            )
    return plan


def digest_of(config_file: Path) -> str | None:
    """By this the export notices a config that was edited after its last run."""
    try:
        return hashlib.sha256(config_file.read_bytes()).hexdigest()
    except OSError:
        return None


class _Planner:
    """Takes the data sets in turn, so that each is charged for what those before it will draw."""

    def __init__(self, plan: ReleasePlan, run_id: int, configured: set[str]) -> None:
        self._plan, self._run_id, self._configured = plan, run_id, configured
        self._set_ids = plan.sets.by_digest()
        self._told: set[str] = set()

    def plan(self, book: DatasetSeries, may_spend: bool) -> None:
        plan, settings = self._plan, self._plan.settings
        definition = Definition.of(book.dataset, settings, book.claims.inferred)
        notes: list[str] = []
        plan.notes.append((definition, notes))
        if not settings.enabled:
            plan.states += [ReleaseState(ReleaseStatus.DISABLED)] * len(book.series)
            return
        wanted = releasable(book, definition)
        names = {*wanted, *(one.name for one in book.series)}
        account = Account(plan.ledger, definition, names, self._configured)
        decision = Decision(account, settings, plan.today, notes=notes)
        held = {n: self._set_ids[one.digest] if one else NO_CLAIMS for n, one in wanted.items()}
        if may_spend:
            self._told |= link_as_told(account, settings.same_claims)
            self._stand_in(account, held)
            decision.decide(list(wanted), plan.sets, self._sets_by_group(account, book))
            if absent := [f"'{name}'" for name, one in wanted.items() if one is None]:
                notes.append(
                    f"release.series lists series with no claims in '{definition.dataset}': "
                    f"{listed(absent)}. They are released, or refused, like any other."
                )
        states = {name: decision.state(name) for name in wanted}
        states |= self._charge(account, decision.due, held)
        plan.due += mechanism_inputs(book, definition, decision.due, settings)
        by_own_name = {one.name: states[name] for name, one in wanted.items() if one}
        unlisted = ReleaseState(ReleaseStatus.UNLISTED)
        plan.states += [by_own_name.get(one.name, unlisted) for one in book.series]

    def unused_names(self) -> list[str]:
        unused = [f"'{name}'" for name in self._plan.settings.same_claims if name not in self._told]
        if not unused:
            return []
        return [
            f"Warning: release.same_claims has no effect for {listed(unused)}. Write today's name "
            "first, and then a name that `evi budget` shows."
        ]

    def _sets_by_group(self, account: Account, book: DatasetSeries) -> dict[Group, list[int]]:
        found: defaultdict[Group, list[int]] = defaultdict(list, {g: [] for g in account.groups})
        for one in book.series:
            found[account.places[one.name][0]].append(self._set_ids[one.digest])
        return dict(found)

    def _stand_in(self, account: Account, held: dict[str, int]) -> None:
        """Take a release whose claims are not known to have held its series' claims of today."""
        for name, claim_set in held.items():
            for spend in account.spends_of(name):
                if spend.definition.origin in account.same_book:
                    self._plan.sets.held.setdefault(spend.release_id, claim_set)

    def _charge(
        self, account: Account, due: Sequence[str], held: dict[str, int]
    ) -> dict[str, ReleaseState]:
        plan, definition = self._plan, account.definition
        draw = [
            Spend(
                release_id=release_id,
                run_id=self._run_id,
                account=account_name(definition.dataset, name),
                series=name,
                definition=definition,
                epsilon=plan.settings.epsilon,
                day=plan.today,
                calibration=plan.settings.calibration,
            )
            for release_id, name in enumerate(sorted(due), plan.ledger.last_id + 1)
        ]
        account.charge(draw)
        plan.spends += draw
        plan.sets.held |= {spend.release_id: held[spend.series] for spend in draw}
        return {
            spend.series: ReleaseState(ReleaseStatus.RELEASED, spend.release_id) for spend in draw
        }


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
        plan.ledger.define(definition)
        warehouse.insert(
            "history.release_configs",
            run_id=run_id,
            dataset=definition.dataset,
            definition_id=definition.digest,
            file_digest=plan.file_digest,
            notes=notes,
        )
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
    warehouse.append("history.ledger", spends)
    warehouse.append(
        "history.releases",
        releases.drop(*keys, "epsilon").with_columns(
            period=pl.lit(period(settings.refresh, plan.today)),
            holdout_share=settings.holdout_share if settings.calibration == "holdout" else None,
            export_id=pl.when(pl.col("status") == ReleaseStatus.RELEASED.value).then(export_ids),
        ),
    )
    warehouse.append(
        "history.exceedances",
        pl.concat([batch.exceedances for batch in unpaid.batches])
        .join(ids, on=keys)
        .select("release_id", "exceedance")
        .sort("release_id", "exceedance"),
    )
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
