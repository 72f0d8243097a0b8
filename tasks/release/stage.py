"""The releases of one run, in order: plan, draw, store. Only an export spends the budget."""

import json
import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, groupby
from pathlib import Path

import numpy as np
import polars as pl

from evicore.privacy.budget import Budget
from tasks.config.dataset.source import yaml_value
from tasks.config.explain import nearest
from tasks.config.load import Config
from tasks.errors import ConfigError
from tasks.executor import Executor
from tasks.ingest import Claims
from tasks.ingest.labels import listed, match_key
from tasks.ingest.prepare.inflation import DAYS_A_YEAR
from tasks.release.draw import RELEASED, Drawn, draw_releases, mechanism_inputs, releasable
from tasks.release.ledger.definition import Definition, file_digest
from tasks.release.ledger.entries import Draw, Ledger, ReleaseState, latest
from tasks.series.model import Series
from tasks.series.split import DatasetSeries
from tasks.spelling import name_key
from tasks.store.layout import choose_store, read_sql
from tasks.store.warehouse import Warehouse

_SECONDS_A_SERIES = 0.0008
_EXPORT_IDS = range(10**14, 10**15)  # as many digits as a spreadsheet keeps


@dataclass(repr=False)
class ReleasePlan:
    """What a run will draw, and where its other series stand.

    Attributes:
        due: The series to draw, each with its draw. Their releases' ids count up from `first_id`.
        states: One for each of the run's series.
        notes: What to tell the user, by data set.
    """

    ledger: Ledger
    today: date
    run_id: int
    first_id: int
    draws: list[Draw] = field(default_factory=list)
    due: list[tuple[Series, Draw]] = field(default_factory=list)
    states: list[ReleaseState] = field(default_factory=list)
    notes: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


@dataclass(frozen=True)
class DrawnReleases:
    plan: ReleasePlan
    drawn: Sequence[Drawn]  # one for each of `plan.due`


def plan_releases(
    warehouse: Warehouse,
    config: Config,
    books: Sequence[DatasetSeries],
    today: date,
    may_draw: bool,
) -> ReleasePlan:
    """A data set of the config that is not among `books` was left out, and is not drawn."""
    _check_dataset_names(config)
    definitions = {d.name: Definition(d, config.release, d.identity) for d in config.datasets}
    ledger = Ledger(warehouse.connection, list(definitions.values()))
    [(run_id,)] = warehouse.rows("SELECT max(run_id) FROM history.runs")
    plan = ReleasePlan(ledger, today, run_id, warehouse.next_id("history.ledger", "release_id"))
    for book in books:
        definition = definitions[book.dataset.name]
        if not config.release.enabled:
            plan.states += [ReleaseState("disabled")] * len(book.series)
        elif may_draw and _is_due(ledger, definition, book.claims, today):
            plan.states += _plan_draw(plan, definition, book)
        else:
            plan.states += _standing(warehouse, ledger, definition, book)
        if config.release.enabled and may_draw:
            draws = [draw for draw in plan.draws if draw.dataset == book.dataset.name]
            plan.notes[book.dataset.name] += [
                f"Warning: `evi export` will stop at '{draw.dataset}'. {draw.obstacle}"
                for draw in (draws or ledger.described(definition))[-1:]
                if draw.obstacle
            ]
    if plan.draws:
        plan.notes[config.datasets[-1].name] += _general_notes(plan, warehouse.store.folder)
    return plan


def _plan_draw(
    plan: ReleasePlan, definition: Definition, book: DatasetSeries
) -> list[ReleaseState]:
    draws = _new_draws(plan, definition, book.claims)
    by_column, wanted = {draw.amount_column: draw for draw in draws}, releasable(book, definition)
    states = {}
    for one in mechanism_inputs(book, definition, wanted):
        if found := wanted[one.name]:
            states[found.name] = ReleaseState(RELEASED, plan.first_id + len(plan.due))
        plan.due.append((one, by_column[definition.column_of(one.name)]))
    plan.draws += draws
    if absent := [f"'{name}'" for name, one in wanted.items() if one is None]:
        plan.notes[book.dataset.name].append(
            f"release.series lists series with no claims in '{book.dataset.name}': "
            f"{listed(absent)}. They are released, or refused, like any other."
        )
    return [states.get(one.name, ReleaseState("unlisted")) for one in book.series]


def _standing(
    warehouse: Warehouse, ledger: Ledger, definition: Definition, book: DatasetSeries
) -> list[ReleaseState]:
    draw_ids = [draw.draw_id for draw in latest(ledger.described(definition))]
    rows = warehouse.rows(read_sql("standing_releases"), draw_ids)
    by_name = {name: ReleaseState(status, release_id) for name, status, release_id in rows}
    if all(one.name in by_name for one in book.series):  # as on most nights
        return [by_name[one.name] for one in book.series]
    by_place = {definition.place(name): ReleaseState("none") for name in definition.listed or ()}
    by_place |= {definition.place(name): state for name, state in by_name.items()}
    other = ReleaseState("none" if definition.listed is None else "unlisted")
    return [by_place.get(definition.place(one.name), other) for one in book.series]


def _general_notes(plan: ReleasePlan, store: Path) -> list[str]:
    release, notes = plan.ledger.release, []
    if shared := {d.dataset: d.epsilon for d in plan.draws if d.epsilon < release.epsilon}:
        shares = listed(f"{epsilon:g} for '{name}'" for name, epsilon in shared.items())
        notes.append(
            f"A claim may be in every amount column and data set, and ε = {release.epsilon:g} for "
            f"each would pass release.budget ({release.budget:g}). So they share it: ε = {shares}. "
            "Name any data sets that hold other claims in release.new_claims."
        )
    if not plan.ledger.draws:
        notes.append(
            f"A new privacy ledger starts in {store}. It knows nothing of exports from any other "
            "store."
        )
    return notes


def draw_due_releases(plan: ReleasePlan, executor: Executor) -> DrawnReleases:
    calls = []
    for (epsilon, delta), due in groupby(plan.due, lambda one: (one[1].epsilon, one[1].delta)):
        settings = plan.ledger.release.model_copy(update={"epsilon": epsilon})
        series = [one for one, _ in due]
        batches = executor.pack(series, [_SECONDS_A_SERIES] * len(series))
        calls += [(batch, settings, bool(delta)) for batch in batches]
    drawn = executor.map(draw_releases, calls, "Drawing private releases")
    return DrawnReleases(plan, list(chain(*drawn)))


def record_releases(warehouse: Warehouse, unpaid: DrawnReleases, run_id: int) -> list[ReleaseState]:
    """Write the draws and their releases to the open transaction. Returns every series' state."""
    plan = unpaid.plan
    [(adhoc, config_file)] = warehouse.rows(
        "SELECT adhoc, config_file FROM history.runs WHERE run_id = ?", run_id
    )
    if adhoc:
        return plan.states
    names = [definition.dataset.name for definition in plan.ledger.definitions]
    configs = pl.DataFrame(
        {
            "dataset": names,
            "source": [definition.source for definition in plan.ledger.definitions],
            "notes": pl.Series([plan.notes[name] for name in names], dtype=pl.List(pl.String)),
        }
    ).with_columns(
        run_id=run_id,
        file_digest=pl.lit(config_file and file_digest(Path(config_file)), pl.String),
        in_default_store=warehouse.store == choose_store(None),
    )
    warehouse.append("history.release_configs", configs)
    plan.ledger.add(warehouse, plan.draws)
    plan.ledger.recount(warehouse)
    if not plan.due:
        return plan.states
    _store_releases(warehouse, plan, unpaid.drawn)
    outcomes: dict[int | None, ReleaseState] = {
        number: ReleaseState(one.row["status"], number)
        for number, one in enumerate(unpaid.drawn, plan.first_id)
    }
    return [outcomes.get(state.release_id, state) for state in plan.states]


def _store_releases(warehouse: Warehouse, plan: ReleasePlan, drawn: Sequence[Drawn]) -> None:
    ids = pl.Series(np.arange(len(drawn)) + plan.first_id)
    entries = pl.DataFrame(
        [(one.dataset, one.name, _account(one), d.draw_id, d.epsilon) for one, d in plan.due],
        schema=["dataset", "series", "account", "draw_id", "epsilon"],
        orient="row",
    ).with_columns(release_id=ids, run_id=plan.run_id, spent_on=plan.today, exports_recorded=True)
    export_ids = pl.Series(secrets.SystemRandom().sample(_EXPORT_IDS, len(drawn)))
    releases = pl.DataFrame([one.row for one in drawn], infer_schema_length=None).with_columns(
        release_id=ids,
        period=pl.lit(_period(plan.ledger.release.refresh, plan.today)),
        export_id=pl.when(pl.col("status") == RELEASED).then(export_ids),
    )
    values = {
        "release_id": np.repeat(ids.to_numpy(), [len(one.exceedances) for one in drawn]),
        "exceedance": np.concatenate([one.exceedances for one in drawn]),
    }
    warehouse.append("history.ledger", entries)
    warehouse.append("history.releases", releases)
    warehouse.append("history.exceedances", pl.DataFrame(values))


def _account(series: Series) -> str:
    """By this the views know a series' releases, whatever their spelling."""
    return json.dumps([name_key(series.dataset), name_key(series.name)])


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


def _period(refresh: str, day: date) -> str:
    """The calendar period of `day`. Later periods sort later."""
    return {
        "never": "once",
        "yearly": f"{day:%Y}",
        "quarterly": f"{day:%Y}-Q{(day.month + 2) // 3}",
        "monthly": f"{day:%Y-%m}",
    }[refresh]


def _is_due(ledger: Ledger, definition: Definition, claims: Claims, today: date) -> bool:
    """Once a period for the same settings. The claims only end a draw that could never leave."""
    standing, refresh = latest(ledger.described(definition)), ledger.release.refresh
    return not standing or any(
        _period(refresh, draw.drawn_on) < _period(refresh, today)
        or draw in ledger.to_redraw
        or (draw.obstacle and not _obstacle(definition, claims))
        for draw in standing
    )


def _new_draws(plan: ReleasePlan, definition: Definition, claims: Claims) -> list[Draw]:
    epsilon, today = plan.ledger.epsilon[definition.key], plan.today
    first_id = max((d.draw_id for d in plan.draws or plan.ledger.draws), default=0) + 1
    return [
        Draw(
            draw_id=draw_id,
            run_id=plan.run_id,
            dataset=definition.dataset.name,
            amount_column=column,
            epsilon=epsilon,
            drawn_on=today,
            settings=definition.settings | definition.labels,
            window=definition.window,
            window_years=_window_years(definition, today),
            delta=Budget(epsilon).delta if definition.listed is None else 0.0,
            obstacle=_obstacle(definition, claims),
        )
        for draw_id, column in enumerate(definition.columns, first_id)
    ]


def _obstacle(definition: Definition, claims: Claims) -> str | None:
    """Why one claim could move a draw of this reading by more than ε allows."""
    unit, ids = definition.release.unit, definition.dataset.id
    if claims.repeats and not (unit and ids and match_key(unit) == match_key(ids)):
        as_one = (
            f" To protect each id's rows as one, add `unit: {yaml_value(ids)}` under `release`."
        )
        cause = "Its claims repeat, and each row would cost its claim ε again."
        return f"{cause} {claims.repeats}{as_one * bool(ids)}"
    if claims.settled_by_few:
        lines = listed(f"`{key}: {value}`" for key, value in claims.settled_by_few.items())
        return (
            "A few of its rows settle how the others are read, so a release could give those rows "
            f"away. If the reading is right, add {lines} to the data set."
        )
    return None


def _window_years(definition: Definition, today: date) -> float | None:
    """Only of a window that ended before this period: the day of the draw must not show."""
    dataset, refresh = definition.dataset, definition.release.refresh.replace("never", "yearly")
    if not (dataset.date_from and dataset.date_to):
        return None
    last = min(dataset.date_to, dataset.as_of or date.max, dataset.listed_on or date.max)
    years = round(((last - dataset.date_from).days + 1) / DAYS_A_YEAR, 2)
    return years if years > 0 and _period(refresh, last) < _period(refresh, today) else None
