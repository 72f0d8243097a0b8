"""The ledger's entries. No row is ever updated or deleted."""

import json
import math
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from functools import cache
from typing import Any, NamedTuple

import polars as pl

from evicore.privacy.mechanism import MIN_EPSILON
from tasks.errors import ConfigError
from tasks.ingest.labels import listed, match_key
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.rule import Charge, Rule, Window
from tasks.spelling import name_key, require_series
from tasks.store.layout import Connection, now, read_sql
from tasks.store.warehouse import Warehouse


class ReleaseState(NamedTuple):
    """A series' `release_status` in a run, and the release that describes it."""

    status: str
    release_id: int | None = None


@dataclass(frozen=True, eq=False)
class Draw:
    """What one run released of one amount column of one data set.

    Attributes:
        settings: Its definition's settings and labels.
        window_years: The length of its date window, if that had ended before the draw's period.
        delta: The chance of naming a series that one claim created. None if it has no bound.
        obstacle: Why its ε may not cover a claim, so that it is never exported.
    """

    draw_id: int
    run_id: int
    dataset: str
    amount_column: str
    epsilon: float
    drawn_on: date
    settings: dict[str, Any]
    window: Window
    window_years: float | None
    delta: float | None
    obstacle: str | None

    @property
    def charge(self) -> Charge:
        return Charge(match_key(self.dataset), self.window, self.epsilon)


class Ledger:
    """The store's draws, oldest first, as they bear on the data sets of one config.

    Attributes:
        paid: The draws that an export has told of.
        to_redraw: Those of which a release was withdrawn with --redraw.
    """

    def __init__(self, connection: Connection, definitions: Sequence[Definition]) -> None:
        self.definitions, self.release = definitions, definitions[0].release
        self.draws: list[Draw] = []
        self.paid: set[Draw] = set()
        self.to_redraw: set[Draw] = set()
        self._first_run = {definition.key: math.inf for definition in definitions}
        self._own: dict[str, list[Draw]] = {}
        for row in connection.sql(read_sql("ledger_draws")).pl().iter_rows(named=True):
            is_paid, is_asked = row.pop("paid"), row.pop("to_redraw")
            window = Window(row.pop("calendar"), row.pop("first_day"), row.pop("last_day"))
            draw = Draw(**row | {"settings": json.loads(row["settings"]), "window": window})
            self._note(draw)
            if is_paid:
                self.paid.add(draw)
            if is_asked:
                self.to_redraw.add(draw)
        self.declared = set(map(match_key, self.release.new_claims))
        self.epsilon = self._shares()

    def rule(self, also_declared: Collection[str] = ()) -> Rule:
        return Rule(self._first_run, self.declared | set(also_declared))

    def described(self, definition: Definition) -> list[Draw]:
        """The data set's draws that were made with today's settings, oldest first."""
        return [d for d in self.drawn_of(definition) if not self.changes_since(definition, d)]

    def drawn_of(self, definition: Definition) -> list[Draw]:
        return self._own.get(definition.key, [])

    def changes_since(self, definition: Definition, draw: Draw) -> list[str]:
        is_other = draw.epsilon != self.epsilon[definition.key]
        return definition.changes_since(draw.settings) + ["its ε"] * is_other

    def add(self, warehouse: Warehouse, draws: Sequence[Draw]) -> None:
        rows = []
        for draw in draws:
            self._note(draw)
            row = asdict(draw) | {"settings": json.dumps(draw.settings)}
            window = zip(("calendar", "first_day", "last_day"), row.pop("window"), strict=True)
            rows.append(row | dict(window))
        warehouse.append("history.ledger_draws", pl.DataFrame(rows, infer_schema_length=None))

    def pay(self, warehouse: Warehouse, draws: Collection[Draw]) -> None:
        unpaid = [draw.draw_id for draw in draws if draw not in self.paid]
        warehouse.append("history.ledger_paid", pl.DataFrame({"draw_id": unpaid}))
        self.paid.update(draws)

    def recount(self, warehouse: Warehouse) -> None:
        """Append the totals that have changed, for the views to show."""
        rule = self.rule()
        paid, drawn = ([draw.charge for draw in some] for some in (self.paid, self.draws))
        totals = cache(lambda charge: (rule.cost(charge, paid), rule.cost(charge, drawn)))
        latest = "arg_max((exported, drawn), (recount, exported, drawn))"
        stored = dict(
            warehouse.rows(f"SELECT draw_id, {latest} FROM history.ledger_totals GROUP BY 1")
        )
        recount = warehouse.next_id("history.ledger_totals", "recount")
        rows = [
            (recount, draw.draw_id, *totals(draw.charge))
            for draw in self.draws
            if stored.get(draw.draw_id) != totals(draw.charge)
        ]
        columns = ["recount", "draw_id", "exported", "drawn"]
        warehouse.append("history.ledger_totals", pl.DataFrame(rows, columns, orient="row"))

    def _note(self, draw: Draw) -> None:
        key = draw.charge.dataset
        self.draws.append(draw)
        self._own.setdefault(key, []).append(draw)
        self._first_run[key] = min(self._first_run.get(key, math.inf), draw.run_id)

    def _shares(self) -> dict[str, float]:
        """Each data set's ε: as much of `release.epsilon` as lets one export of them all fit."""
        rule, release, shares = self.rule(), self.release, {}
        draws = [Charge(one.key, one.window, len(one.columns)) for one in self.definitions]
        for charge in draws:
            count, share = rule.cost(charge, draws), release.epsilon
            if round(count * share, 9) > release.budget:
                share = max(math.floor(round(1000 * release.budget / count, 6)) / 1000, MIN_EPSILON)
            shares[charge.dataset] = share
        return shares


def latest(draws: Sequence[Draw]) -> list[Draw]:
    """Of one data set's draws, oldest first: the last for each amount column."""
    return list({draw.amount_column: draw for draw in draws}.values())


def withdraw(
    warehouse: Warehouse,
    releases: Sequence[str] = (),
    series: Sequence[str] = (),
    datasets: Sequence[str] = (),
    *,
    redraw: bool = False,
) -> pl.DataFrame:
    """Withdraw `releases`, each an id or a series' name, and the last release of each of `series`.

    With neither, the last release of every series of `datasets`.
    """
    known = warehouse.connection.sql(read_sql("withdrawable")).pl()
    for dataset in datasets:
        if not _is_named(known["dataset"], dataset).any():
            names = listed(known["dataset"].unique().sort()) or "none"
            raise ConfigError(f"No data set '{dataset}' has a release. Those that do: {names}.")
    known = known.filter(_is_named(known["dataset"], *datasets)) if datasets else known
    chosen = [_by_id_or_name(known, given) for given in releases]
    chosen += [_of_series(known, name) for name in series]
    rows = pl.concat(chosen or [known.filter("is_last")]).unique("release_id").sort("release_id")
    entries = rows.select(withdrawn_release="release_id", withdrawn_at=now(), redraw=redraw)
    warehouse.store.unpublished.touch()
    warehouse.append("history.ledger_withdrawals", entries)
    warehouse.publish()
    return rows.select("release_id", "export_id", "dataset", "series", "period")


def _by_id_or_name(known: pl.DataFrame, given: str) -> pl.DataFrame:
    by_id = known.filter(pl.any_horizontal(pl.col("release_id", "export_id").cast(str) == given))
    is_name = _is_named(known["series"], given).any()
    if len(by_id) and is_name:
        raise ConfigError(
            f"{given} is both a release's id and a series' name. Give --series {given}, or the "
            "release's export_id from the `releases` view."
        )
    if by_id.is_empty() and given.isdigit() and not is_name:
        raise ConfigError(f'There is no release {given}. To list them: evi sql "FROM releases"')
    return by_id if len(by_id) else _of_series(known, given)


def _of_series(known: pl.DataFrame, name: str) -> pl.DataFrame:
    require_series([name], known["series"], "with a release")
    rows = known.filter(_is_named(known["series"], name), "is_last")
    if (in_use := rows.filter("is_in_use")).height:
        rows = in_use
    if len({name_key(dataset) for dataset in rows["dataset"]}) > 1:
        raise ConfigError(
            f"Several data sets have a series '{name}': {listed(rows['dataset'].unique().sort())}. "
            "Choose one with --dataset."
        )
    return rows


def _is_named(names: pl.Series, *wanted: str) -> pl.Series:
    return names.is_in([name for name in names.unique() if name_key(name) in map(name_key, wanted)])
