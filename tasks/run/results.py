"""Writes claims and results to the store's tables, each once, however many runs show them.

Of a changed series only the claims that differ are written: see sql/migrations/004/store.sql.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from tasks.analysis.frames import Tables
from tasks.analysis.stage import Analysed
from tasks.ingest.prepare.claim_rows import DEVELOPMENT_COLUMNS
from tasks.programme.rows import store_programmes
from tasks.series.model import Series
from tasks.store import schema
from tasks.store.layout import Connection, Store, connect, read_sql
from tasks.store.warehouse import Warehouse

_CLAIMS_AT_ONCE = 2_000_000


def store_results(
    warehouse: Warehouse,
    analysed: Analysed,
    run_id: int,
    stored: Mapping[str, int],
    claim_sets: Mapping[str, int],
) -> list[int]:
    """The ids of the results to show. The mappings give ids by fingerprint and by digest."""
    results = analysed.results
    first_id = warehouse.next_id("history.results", "result_id")
    ids = {**stored, **{one.fingerprint: first_id + place for place, one in enumerate(results)}}
    warehouse.rows("CREATE TEMP TABLE new_intervals AS FROM history.intervals LIMIT 0")
    for table, rows in analysed.tables.items():
        if table == "results":
            own_ids = [ids[one.extends] if one.extends else None for one in results]
            rows = rows.sort("series_no").with_columns(
                fingerprint=pl.Series([one.fingerprint for one in results]),
                own_result_id=pl.Series(own_ids, dtype=pl.Int64),
                claim_set_id=pl.Series([claim_sets[one.series.digest] for one in results]),
                dataset=pl.Series([one.series.dataset for one in results]),
                series=pl.Series([one.series.name for one in results]),
                computed_in_run=run_id,
            )
        rows = rows.with_columns(result_id=first_id + pl.col("series_no").cast(pl.Int64))
        stored_as = "new_intervals" if table == "intervals" else f"history.{table}"
        warehouse.append(stored_as, rows.drop("series_no"))
    warehouse.connection.execute(read_sql("store_intervals"))
    return [ids[mark] for mark in analysed.shown]


def in_memory(analysed: Analysed, programmes: Sequence[Tables] = ()) -> Connection:
    """As run 0. Comments on the views would take longer than all the rest."""
    connection = connect(Path(":memory:"), temp_directory="")
    scripts = [path for folder in schema.MIGRATIONS for path in sorted(folder.glob("*.sql"))]
    scripts += schema.view_scripts(confidential=False)
    connection.execute("\n".join(path.read_text(encoding="utf-8") for path in scripts))
    scratch = Warehouse(Store(Path()), connection)
    ids = store_results(scratch, analysed, 0, {}, defaultdict(int))
    shown = pl.DataFrame({"result_id": ids}).with_columns(run_id=0, release_status=pl.lit(""))
    scratch.append("history.run_results", shown)
    store_programmes(scratch, 0, programmes)
    return connection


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
