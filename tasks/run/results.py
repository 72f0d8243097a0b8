"""Writes an analysis to the store's tables. A result is stored once, however many runs show it."""

from collections.abc import Mapping

import polars as pl

from tasks.analysis.stage import Analysed
from tasks.store.layout import read_sql
from tasks.store.warehouse import Warehouse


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
