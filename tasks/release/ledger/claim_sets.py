"""The claims that releases held. They are the warehouse's claim sets, and are never published."""

from collections.abc import Iterable
from functools import cached_property

import polars as pl

from tasks.release.ledger.entries import Spend
from tasks.release.ledger.recognition import ClaimSample
from tasks.store.layout import Connection, read_sql
from tasks.store.warehouse import Warehouse

NO_CLAIMS = 0  # stands for the set of a listed series that is not in the data
_TABLE = "confidential.ledger_claims"


class ClaimSets:
    """Each release's set, read only when it is asked for.

    A release has none when its claims are not known: in the snapshot, in a warehouse that
    was restored from before it, and in a format-1 store that was pruned.
    """

    def __init__(self, connection: Connection, *, confidential: bool = True) -> None:
        self._connection = connection
        self._confidential = confidential
        self._added: dict[int, int] = {}
        self._samples: dict[frozenset[int], ClaimSample] = {}

    @cached_property
    def _stored(self) -> dict[int, int]:
        query = f"SELECT release_id, coalesce(claim_set_id, {NO_CLAIMS}) FROM {_TABLE}"
        return dict(self._connection.sql(query).fetchall()) if self._confidential else {}

    @cached_property
    def by_digest(self) -> dict[str, int]:
        query = "SELECT digest, claim_set_id FROM confidential.claim_sets"
        return dict(self._connection.sql(query).fetchall())

    def of(self, spends: Iterable[Spend]) -> list[int]:
        known = self._stored | self._added
        return [known[spend.release_id] for spend in spends if spend.release_id in known]

    def add(self, spend: Spend, digest: str | None) -> None:
        self._added[spend.release_id] = self.by_digest[digest] if digest else NO_CLAIMS

    def store(self, warehouse: Warehouse) -> None:
        rows = [(release_id, one or None) for release_id, one in self._added.items()]
        schema = {"release_id": pl.Int64, "claim_set_id": pl.Int64}
        warehouse.append(_TABLE, pl.DataFrame(rows, schema=schema, orient="row"))

    def sample(self, sets: Iterable[int]) -> ClaimSample:
        """The claims of these sets, taken together."""
        key = frozenset(sets)
        if key not in self._samples:
            wanted = {"sets": sorted(key)}
            claims = self._connection.sql(read_sql("claim_samples"), params=wanted).pl()
            self._samples[key] = ClaimSample(*(column.to_numpy() for column in claims))
        return self._samples[key]
