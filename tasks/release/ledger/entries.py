"""The ledger's entries: reading them, and appending new ones.

Nothing updates or deletes a row of the ledger: a refund is a row of its own. A spend and its
release are written in the run's one transaction, and the snapshot is made from committed rows only,
so noise that was drawn but not paid for is never seen.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import polars as pl

from tasks.ingest.labels import listed, match_key
from tasks.release.ledger.definition import Definition, Group, Origin
from tasks.release.ledger.rule import Charge, Draw, book_of, connected, most_spent
from tasks.spelling import name_key
from tasks.store.layout import Connection, read_sql
from tasks.store.warehouse import Warehouse

_COLUMNS = {
    "definitions": ("definition_id", "definition"),
    "charges": ("release_id", "definition_id"),
    "counts": ("recount", "definition_id", "total"),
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
    """Of two origins, which are then in one book; or of two groups, each after its data set."""

    SAME_CLAIMS = "same_claims"  # the releases of one also describe the other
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
        repeat: As in `Draw`.
        refundable: Whether the ledger knows that no export has told of it.
        redraw_after: The ledger's last release id when it was withdrawn with --redraw, or 0.
    """

    release_id: int
    run_id: int
    account: str
    series: str
    definition: Definition
    epsilon: float
    day: date
    calibration: str
    status: str = ReleaseStatus.RELEASED
    group: Group = ()
    column: str = ""
    repeat: int = 1
    refundable: bool = False
    withdrawn: bool = False
    redraw_after: int = 0

    @property
    def draw(self) -> Draw:
        return Draw(self.run_id, self.day, self.repeat)


def account_name(dataset: str, series: str) -> str:
    return json.dumps([name_key(dataset), name_key(series)])


class Ledger:
    """The store's spends that were not refunded, and what has been added since it was read.

    Attributes:
        spends: By the digest of their definition, oldest first.
        uncounted: The spends of format 1, until `upgrade` has given them a definition.
        redraw_after: By data set, the largest of its spends' `redraw_after`, erased ones too.
    """

    def __init__(self, connection: Connection) -> None:
        def rows(table: str) -> list[tuple[str, ...]]:
            return connection.sql(f"FROM history.ledger_{table}").fetchall()

        self.definitions = {
            digest: Definition.stored(digest, text) for digest, text in rows("definitions")
        }
        self.spends: dict[str, list[Spend]] = {}
        self.uncounted: list[Spend] = []
        self.links: dict[Link, set[tuple[Group, Group]]] = {kind: set() for kind in Link}
        last_id = "SELECT coalesce(max(release_id), 0) FROM history.ledger"
        self.last_id: int = connection.sql(last_id).fetchall()[0][0]
        asked = connection.sql(
            "SELECT dataset, max(redraw_after) FROM history.ledger_withdrawals "
            "JOIN history.ledger ON release_id = withdrawn_release GROUP BY 1 ORDER BY 2"
        )
        self.redraw_after = {match_key(name): last_id for name, last_id in asked.fetchall()}
        self._charges: dict[str, list[Charge]] = {}
        self._unstored: dict[str, list[tuple[object, ...]]] = {table: [] for table in _COLUMNS}
        for kind, name, other in rows("links"):
            self.links[Link(kind)].add((tuple(json.loads(name)), tuple(json.loads(other))))
        for row in connection.sql(read_sql("spends")).pl().iter_rows(named=True):
            digest, dataset = row.pop("definition_id"), row.pop("dataset")
            definition = self.definitions[digest] if digest else Definition(dataset=dataset)
            spend = Spend(**row, definition=definition)
            spend.group, spend.column = definition.place(spend.series)
            (self.spends.setdefault(digest, []) if digest else self.uncounted).append(spend)

    def __iter__(self) -> Iterator[Spend]:
        return (spend for spends in self.spends.values() for spend in spends)

    @property
    def drawn(self) -> list[Definition]:
        """The definitions that have spends."""
        return [self.definitions[digest] for digest in self.spends]

    def book(self, definition: Definition) -> set[Origin]:
        pairs = self.links[Link.SAME_CLAIMS] | self.links[Link.SOME_CLAIMS]
        joined = [(Origin(*one), Origin(*other)) for one, other in pairs]
        known = (one.origin for one in self.definitions.values())
        return book_of(definition.origin, known, joined)

    def same_claims(self, definition: Definition) -> set[Group]:
        """The origins whose releases may describe this data set."""
        return connected(definition.origin, self.links[Link.SAME_CLAIMS])

    def charges(self, definition: Definition) -> list[Charge]:
        """Those of its book."""
        book = self.book(definition)
        digests = [one.digest for one in self.drawn if one.origin in book]
        for digest in digests:
            if digest not in self._charges:
                self._charges[digest] = _charges_of(self.spends[digest])
        return [charge for digest in digests for charge in self._charges[digest]]

    def totals(self, but: int = 0) -> dict[str, float]:
        """By definition, the most that one of its claims has cost in all runs `but` this one."""
        found: dict[Hashable, float] = {}
        totals = {}
        for one in self.drawn:
            alike = min(self.book(one)), one.window
            if alike not in found:
                found[alike] = most_spent(
                    (c for c in self.charges(one) if c.draw.run_id != but), one
                )
            totals[one.digest] = found[alike]
        return totals

    def define(self, definition: Definition) -> None:
        if definition.digest not in self.definitions:
            self.definitions[definition.digest] = definition
            self._unstored["definitions"].append((definition.digest, definition.model_dump_json()))

    def add(self, spend: Spend) -> None:
        digest = spend.definition.digest
        self.define(spend.definition)
        spend.group, spend.column = spend.definition.place(spend.series)
        self.spends.setdefault(digest, []).append(spend)
        self._charges.pop(digest, None)
        self.last_id = max(self.last_id, spend.release_id)
        self._unstored["charges"].append((spend.release_id, digest))

    def refund(self, release_ids: Collection[int]) -> None:
        kept = {
            digest: [spend for spend in spends if spend.release_id not in release_ids]
            for digest, spends in self.spends.items()
        }
        self.spends = {digest: spends for digest, spends in kept.items() if spends}
        self._charges.clear()

    def link(self, kind: Link, name: tuple[str, ...], other: tuple[str, ...]) -> None:
        if name != other and (name, other) not in self.links[kind]:
            self.links[kind].add((name, other))
            self._unstored["links"].append((kind.value, json.dumps(name), json.dumps(other)))

    def store(self, warehouse: Warehouse) -> None:
        """Append what was added, and the totals that have changed, to the open transaction."""
        latest = "SELECT definition_id, arg_max(total, recount) FROM history.ledger_counts"
        stored = dict(warehouse.rows(f"{latest} GROUP BY 1"))
        recount = warehouse.next_id("history.ledger_counts", "recount")
        self._unstored["counts"] = [
            (recount, digest, total)
            for digest, total in self.totals().items()
            if stored.get(digest) != total
        ]
        for table, rows in self._unstored.items():
            frame = pl.DataFrame(rows, schema=_COLUMNS[table], orient="row")
            warehouse.append(f"history.ledger_{table}", frame)
            rows.clear()

    def rises(self, connection: Connection, budget: float, but: int = 0) -> list[str]:
        """A warning if the draws, `but` for this run's, have cost more than the store says."""
        shown = dict(connection.sql("SELECT release_id, total_epsilon FROM releases").fetchall())
        totals, risen = self.totals(but), dict[str, tuple[float, float]]()
        for digest, spends in self.spends.items():
            before = max(shown.get(spend.release_id, 0.0) for spend in spends)
            if 0 < before < totals[digest]:
                name = self.definitions[digest].dataset
                risen[name] = max(risen.get(name, (0.0, 0.0)), (totals[digest], before))
        if not risen:
            return []
        changes = (f"'{name}' from {old:g} to {new:g}" for name, (new, old) in risen.items())
        is_over = max(new for new, _ in risen.values()) > budget
        return [
            "Warning: the privacy ledger was recounted from its draws, and the most that a claim "
            f"may have cost rose: {listed(changes)}."
            + f" That is above release.budget ({budget:g})." * is_over
            + " Exports now state this total. Tell whoever was sent a lower one."
        ]


def _charges_of(spends: Iterable[Spend]) -> list[Charge]:
    """Of one definition's spends: a charge for each draw."""
    draws: defaultdict[Draw, dict[str, Spend]] = defaultdict(dict)
    for spend in spends:
        draws[spend.draw][spend.column] = spend
    return [
        Charge(draw, next(iter(by.values())).definition, sum(s.epsilon for s in by.values()))
        for draw, by in draws.items()
    ]
