"""The claims that releases held. They are the warehouse's claim sets, and are never published."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal

import numpy as np
import polars as pl

from tasks.release.ledger.definition import Group
from tasks.release.ledger.entries import Spend
from tasks.release.ledger.recognition import ClaimSample
from tasks.store.layout import Connection, read_sql
from tasks.store.warehouse import Warehouse

NO_CLAIMS = 0  # stands for the set of a listed series that is not in the data
_TABLE = "confidential.ledger_claims"

SetsByGroup = Mapping[Group, Collection[int]]


class ClaimSets:
    """`held` gives each release's set.

    A release is missing from it when its claims are not known: in the snapshot, in a warehouse that
    was restored from before it, and in a format-1 store that was pruned.
    """

    def __init__(self, connection: Connection, *, confidential: bool = True) -> None:
        self._connection = connection
        query = f"SELECT release_id, coalesce(claim_set_id, {NO_CLAIMS}) FROM {_TABLE}"
        self.held: dict[int, int] = dict(connection.sql(query).fetchall()) if confidential else {}
        self._stored = set(self.held)
        self._samples: dict[frozenset[int], ClaimSample] = {}

    def by_digest(self) -> dict[str, int]:
        query = "SELECT digest, claim_set_id FROM confidential.claim_sets"
        return dict(self._connection.sql(query).fetchall())

    def of(self, spends: Iterable[Spend]) -> list[int]:
        return [self.held[s.release_id] for s in spends if s.release_id in self.held]

    def store(self, warehouse: Warehouse) -> None:
        rows = [(r, held or None) for r, held in self.held.items() if r not in self._stored]
        schema = {"release_id": pl.Int64, "claim_set_id": pl.Int64}
        warehouse.append(_TABLE, pl.DataFrame(rows, schema=schema, orient="row"))
        self._stored = set(self.held)

    def samples(self, wanted: Iterable[Iterable[int]]) -> list[ClaimSample]:
        """The claims of each collection of sets, taken together."""
        keys = [frozenset(sets) for sets in wanted]
        if missing := list(set(keys) - self._samples.keys()):
            claims = self._query(read_sql("claim_samples"), wanted=missing)
            ends = claims["number"].to_numpy().searchsorted(np.arange(1, len(missing)))
            columns = (np.split(claims[name].to_numpy(), ends) for name in ("amount", "id", "day"))
            self._samples.update(zip(missing, map(ClaimSample, *columns), strict=True))
        return [self._samples[key] for key in keys]

    def sizes(self, sets: SetsByGroup) -> dict[Group, int]:
        query = "SELECT number, count(*) FROM confidential.claims JOIN wanted USING (claim_set_id)"
        counts = dict(self._query(f"{query} GROUP BY 1", wanted=list(sets.values())).iter_rows())
        return {group: counts.get(number, 0) for number, group in enumerate(sets)}

    def moves(
        self, today: SetsByGroup, earlier: SetsByGroup, mark: Literal["amount", "claim_id"]
    ) -> list[tuple[Group, Group]]:
        """Pairs of today's group and an earlier one, where marks that left one are in the other."""
        groups = list({*today, *earlier})
        pairs = self._query(
            read_sql("moved_claims").format(mark=mark, enough=3 if mark == "amount" else 1),
            today_sets=[today.get(group, ()) for group in groups],
            earlier_sets=[earlier.get(group, ()) for group in groups],
        )
        return [(groups[ours], groups[theirs]) for ours, theirs in pairs.iter_rows()]

    def _query(self, sql: str, **tables: Sequence[Collection[int]]) -> pl.DataFrame:
        schema = {"number": pl.Int64, "claim_set_id": pl.Int64}
        for name, collections in tables.items():
            rows = [(number, one) for number, sets in enumerate(collections) for one in set(sets)]
            self._connection.register(name, pl.DataFrame(rows, schema, orient="row").to_arrow())
        try:
            return pl.DataFrame(self._connection.sql(sql).pl())
        finally:
            for name in tables:
                self._connection.unregister(name)
