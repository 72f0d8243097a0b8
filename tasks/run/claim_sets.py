"""Stores each series' claims as a set. Of a changed series, only the rows that differ are written.

sql/migrations/004/store.sql says how sets share rows.
"""

from collections.abc import Sequence

import polars as pl

from tasks.ingest.prepare.claim_rows import DEVELOPMENT_COLUMNS
from tasks.series.model import Series
from tasks.store.layout import read_sql
from tasks.store.warehouse import Warehouse

_CLAIMS_AT_ONCE = 2_000_000


def store_sets(
    warehouse: Warehouse, claims: pl.DataFrame, series: Sequence[Series]
) -> dict[str, int]:
    """`claims` are all of a data set's. Returns the id of each series' set, by digest."""
    with warehouse.given(pl.Series("digest", [one.digest for one in series], pl.String).to_frame()):
        known = "FROM confidential.claim_sets SEMI JOIN incoming USING (digest)"
        ids: dict[str, int] = dict(warehouse.rows(f"SELECT digest, claim_set_id {known}"))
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
    if len(changed := sets.drop_nulls("base")):
        with warehouse.given(sets.select("id", "base")):
            warehouse.rows("CREATE OR REPLACE TEMP TABLE new_sets AS FROM incoming")
        warehouse.rows(f"CREATE TEMP TABLE new_claims AS FROM {table} LIMIT 0")
        _append(warehouse, "new_claims", claims, changed["series"], changed["base"])
        warehouse.connection.execute(read_sql("store_changed_claims").format(table=table))
        sets = sets.with_columns(warehouse.connection.sql("FROM new_sets ORDER BY id").pl())
    if len(whole := sets.filter(pl.col("base").is_null())):
        _append(warehouse, table, claims, whole["series"], whole["id"])
    rows = sets.select("digest", claim_set_id="id", base_set_id="base")
    warehouse.append("confidential.claim_sets", rows)
    return ids | dict(sets.select("digest", "id").iter_rows())


def _append(
    warehouse: Warehouse, table: str, claims: pl.DataFrame, series: pl.Series, ids: pl.Series
) -> None:
    """The claims of these series, under these ids."""
    assert isinstance(series.dtype, pl.Enum)
    by_code = pl.repeat(None, len(series.dtype.categories), dtype=pl.Int64, eager=True)
    by_code.scatter(series.to_physical(), ids)
    for some in claims.iter_slices(_CLAIMS_AT_ONCE):
        some = some.with_columns(claim_set_id=by_code.gather(some["series"].to_physical()))
        warehouse.append(table, some.drop("series").drop_nulls("claim_set_id"))
