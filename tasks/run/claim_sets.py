"""Stores each series' claims as a set. Of a changed series, only the rows that differ are written.

sql/migrations/004/store.sql says how sets share rows.
"""

from collections.abc import Sequence

import polars as pl

from tasks.ingest.prepare.development import DEVELOPMENT_COLUMNS
from tasks.series.model import Series
from tasks.store.layout import read_sql
from tasks.store.warehouse import Warehouse

_CLAIMS_AT_ONCE = 2_000_000
_BOOKKEEPING = "claim_set_id", "added_in", "removed_in"


def known_sets(warehouse: Warehouse, series: Sequence[Series]) -> dict[str, int]:
    """By digest, the ids of those of the series' sets that are stored."""
    with warehouse.given(
        pl.DataFrame({"digest": [one.digest for one in series]}, [("digest", str)])
    ):
        query = "FROM confidential.claim_sets SEMI JOIN incoming USING (digest)"
        return dict(warehouse.rows(f"SELECT digest, claim_set_id {query}"))


def store_sets(
    warehouse: Warehouse, claims: pl.DataFrame, series: Sequence[Series]
) -> dict[str, int]:
    """`claims` are all of a data set's. Returns the id of each series' set, by digest."""
    ids = known_sets(warehouse, series)
    if not (unseen := [one for one in series if one.digest not in ids]):
        return ids
    first_id = warehouse.next_id("confidential.claim_sets", "claim_set_id")
    last = warehouse.connection.sql(read_sql("last_claim_sets"), params=[series[0].dataset]).pl()
    sets = (
        pl.DataFrame({"series": [m.name for m in unseen], "digest": [m.digest for m in unseen]})
        .with_columns(id=first_id + pl.int_range(pl.len()))
        .join(last, on="series", how="left", maintain_order="left")
        .cast({"series": claims.schema["series"]})
    )
    develops = any(name in claims.columns for name in DEVELOPMENT_COLUMNS)
    table = "confidential.developing_claims" if develops else "confidential.claims"
    changed = _store_changes(warehouse, table, claims, sets.drop_nulls("base"))
    sets = sets.with_columns(base=pl.when(pl.col("base").is_in(changed)).then("base"))
    if len(whole := sets.filter(pl.col("base").is_null())):
        for some in claims.iter_slices(_CLAIMS_AT_ONCE):
            warehouse.append(table, _of_sets(some, whole, "id").rename({"id": "claim_set_id"}))
    rows = sets.select("digest", claim_set_id="id", base_set_id="base")
    warehouse.append("confidential.claim_sets", rows)
    return ids | dict(sets.select("digest", "id").iter_rows())


def _store_changes(
    warehouse: Warehouse, table: str, claims: pl.DataFrame, sets: pl.DataFrame
) -> list[int]:
    """Returns the bases that were added to: those that still have a claim of their series."""
    if sets.is_empty():
        return []
    columns = warehouse.connection.sql(f"FROM {table} LIMIT 0").pl().drop(_BOOKKEEPING).schema
    # As the table has them, so that a stored row and an equal new one have one hash.
    values = (pl.col(name) if name in claims else pl.lit(None).alias(name) for name in columns)
    key = pl.struct(v.cast(kind) for v, kind in zip(values, columns.values(), strict=True)).hash()
    claims = _of_sets(claims, sets, "base")
    new = _counted(claims.select("base", key=key).with_row_index("place"))
    with warehouse.given(sets.select(claim_set_id="base")):
        batches = warehouse.connection.sql(
            f"SELECT rowid AS place, claim_set_id AS base, {', '.join(columns)} FROM {table} "
            "SEMI JOIN incoming USING (claim_set_id) WHERE removed_in IS NULL"
        ).to_arrow_reader(_CLAIMS_AT_ONCE // 4)
        hashed = pl.struct(columns.names()).hash()
        parts = [pl.DataFrame(batch).select("place", "base", key=hashed) for batch in batches]
    if not parts:
        return []
    old, same = _counted(pl.concat(parts)), ["base", "key", "copy"]
    kept = sets.select("base", "id").join(old.join(new, same, "semi"), "base", "semi")
    added = new.join(old, same, "anti").join(kept, "base").sort("place")
    rows = claims[added["place"]].with_columns(added_in=added["id"])
    warehouse.append(table, rows.rename({"base": "claim_set_id"}))
    if len(removed := old.join(new, same, "anti").join(kept, "base")):
        with warehouse.given(removed.select("place", "id")):
            warehouse.rows(
                f"UPDATE {table} t SET removed_in = id FROM incoming WHERE t.rowid = place"
            )
    return kept["base"].to_list()


def _of_sets(claims: pl.DataFrame, sets: pl.DataFrame, column: str) -> pl.DataFrame:
    """The claims of these sets, with one of the sets' columns in place of `series`."""
    names = claims.schema["series"]
    assert isinstance(names, pl.Enum)
    by_code = pl.repeat(None, len(names.categories), dtype=pl.Int64, eager=True)
    by_code.scatter(sets["series"].to_physical(), sets[column])
    found = by_code.gather(claims["series"].to_physical()).alias(column)
    return claims.drop("series").with_columns(found).drop_nulls(column)


def _counted(rows: pl.DataFrame) -> pl.DataFrame:
    """Equal claims are numbered, so that a third copy of one is new."""
    return rows.with_columns(copy=pl.col("key").cum_count().over("base", "key"))
