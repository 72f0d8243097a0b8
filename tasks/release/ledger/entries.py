"""The ledger's entries: reading them, and appending new ones.

Nothing updates or deletes a row of the ledger. A spend and its release are written in the run's one
transaction, and the snapshot is made from committed rows only, so noise that was drawn but not paid
for is never seen.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import polars as pl

from tasks.release.ledger.definition import Definition, Group
from tasks.spelling import name_key
from tasks.store.layout import Connection, read_sql
from tasks.store.warehouse import Warehouse

_COLUMNS = {
    "definitions": ("definition_id", "definition"),
    "charges": ("release_id", "definition_id", "grouping_total"),
    "totals": ("account", "claim_total"),
    "links": ("kind", "name", "other"),
}


class ReleaseStatus(StrEnum):
    """A series' `release_status`, unless it is the reason for which the mechanism refused."""

    RELEASED = "released"
    CURRENT = "current"
    OUTDATED = "outdated"
    WITHDRAWN = "withdrawn"
    BUDGET_SPENT = "budget_spent"
    HOLDOUT_REFUSED = "holdout_refused"
    UNCLEAR = "unclear"
    UNLISTED = "unlisted"
    NONE = "none"
    DISABLED = "disabled"


class Link(StrEnum):
    """What was found of two origins, or of two groups, each with its data set's name first."""

    SAME_CLAIMS = "same_claims"
    SOME_CLAIMS = "some_claims"
    SAME_SERIES = "same_series"


@dataclass(frozen=True)
class ReleaseState:
    """A series' `release_status` in a run, and the release that describes it."""

    status: str
    release_id: int | None = None

    def __post_init__(self) -> None:
        # Polars would take a column that starts with a `ReleaseStatus` to allow nothing else.
        object.__setattr__(self, "status", str(self.status))


@dataclass(slots=True, eq=False, kw_only=True)
class Spend:
    """One release, or one paid-for refusal.

    Attributes:
        account: Its data set and series, whatever their case and spacing.
        grouping_total: The most that its grouping has cost any of its claims, itself included.
        redraw_after: The ledger's last release id when it was withdrawn with --redraw, or 0.
    """

    release_id: int
    run_id: int = 0
    account: str
    series: str
    definition: Definition
    epsilon: float
    day: date
    calibration: str
    status: str = ReleaseStatus.RELEASED
    group: Group = ()
    column: str = ""
    grouping_total: float = 0.0
    withdrawn: bool = False
    redraw_after: int = 0


def account_name(dataset: str, series: str) -> str:
    return json.dumps([name_key(dataset), name_key(series)])


class Ledger:
    """The store's spends, and what has been counted since but is not yet stored.

    Attributes:
        spends: By the digest of their definition, oldest first.
        uncounted: The spends of format 1, until `upgrade` has counted them by claim.
        totals: By account, the most that any claim of its releases has cost.
    """

    def __init__(self, connection: Connection) -> None:
        def rows(table: str) -> list[tuple[str, ...]]:
            return connection.sql(f"FROM history.ledger_{table}").fetchall()

        self.definitions = {
            digest: Definition.stored(digest, text) for digest, text in rows("definitions")
        }
        self.spends: dict[str, list[Spend]] = {}
        self.uncounted: list[Spend] = []
        self.totals: defaultdict[str, float] = defaultdict(float)
        self.links: dict[Link, set[tuple[Group, Group]]] = {kind: set() for kind in Link}
        self.last_id = 0
        self._unstored: dict[str, list[tuple[object, ...]]] = {table: [] for table in _COLUMNS}
        for account, total in rows("totals"):
            self.totals[account] = max(self.totals[account], float(total))
        for kind, name, other in rows("links"):
            self.links[Link(kind)].add((tuple(json.loads(name)), tuple(json.loads(other))))
        for row in connection.sql(read_sql("spends")).pl().iter_rows(named=True):
            digest, dataset = row.pop("definition_id"), row.pop("dataset")
            definition = self.definitions[digest] if digest else Definition(dataset=dataset)
            spend = Spend(**row, definition=definition)
            spend.group, spend.column = definition.place(spend.series)
            (self.spends.setdefault(digest, []) if digest else self.uncounted).append(spend)
            self.last_id = spend.release_id

    def define(self, definition: Definition) -> None:
        if definition.digest not in self.definitions:
            self.definitions[definition.digest] = definition
            self._unstored["definitions"].append((definition.digest, definition.model_dump_json()))

    def add(self, spend: Spend) -> None:
        digest = spend.definition.digest
        self.define(spend.definition)
        self.spends.setdefault(digest, []).append(spend)
        self.last_id = max(self.last_id, spend.release_id)
        self._unstored["charges"].append((spend.release_id, digest, spend.grouping_total))

    def raise_totals(self, spends: Iterable[Spend], total: float) -> None:
        for spend in spends:
            if total > self.totals[spend.account]:
                self.totals[spend.account] = total
                self._unstored["totals"].append((spend.account, total))

    def link(self, kind: Link, name: tuple[str, ...], other: tuple[str, ...]) -> None:
        if name != other and (name, other) not in self.links[kind]:
            self.links[kind].add((name, other))
            self._unstored["links"].append((kind.value, json.dumps(name), json.dumps(other)))

    def store(self, warehouse: Warehouse) -> None:
        """Append what was counted to the open transaction."""
        for table, rows in self._unstored.items():
            frame = pl.DataFrame(rows, schema=_COLUMNS[table], orient="row")
            warehouse.append(f"history.ledger_{table}", frame)
            rows.clear()
