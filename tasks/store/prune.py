"""Retention: forget old runs and give their disk space back."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from tasks.config.explain import nearest
from tasks.config.operations import Retention
from tasks.errors import ConfigError
from tasks.store.layout import Connection, now, read_sql
from tasks.store.schema import owner_key, tables_in
from tasks.store.snapshot import completed_run
from tasks.store.warehouse import Warehouse


def expired_runs(
    store: Connection, retention: Retention | None, drop: Sequence[str] = ()
) -> list[int]:
    """The runs that no rule keeps, and that hold the last result of no data set outside `drop`."""
    stored = "SELECT DISTINCT dataset, dataset IN (SELECT dataset FROM tail_index) FROM inputs"
    live = dict(store.sql(stored).fetchall())
    for dataset in drop:
        if dataset not in live:
            raise ConfigError(f"The store has no data set '{dataset}'. {nearest(dataset, live)}")
        if live[dataset]:
            raise ConfigError(f"'{dataset}' is in tail_index. Make a run without it first.")
    last = store.sql(read_sql("last_results")).fetchall()
    needed = {run_id for dataset, *run_ids in last if dataset not in drop for run_id in run_ids}
    return [run_id for run_id in _past_retention(store, retention) if run_id not in needed]


def spared_datasets(store: Connection, retention: Retention | None) -> list[str]:
    """The data sets whose last result is all that keeps an old run."""
    old = _past_retention(store, retention)
    return [
        name for name, run_id, _ in store.sql(read_sql("last_results")).fetchall() if run_id in old
    ]


def prune(warehouse: Warehouse, retention: Retention | None, drop: Sequence[str] = ()) -> list[int]:
    """Delete the expired runs and all results of the data sets in `drop`. Returns the runs' ids."""
    expired = expired_runs(warehouse.connection, retention, drop)
    warehouse.rows("CREATE OR REPLACE TEMP TABLE expired AS SELECT unnest(?::INT[])", expired)
    warehouse.rows("CREATE OR REPLACE TEMP TABLE dropped AS SELECT unnest(?::VARCHAR[])", drop)
    warehouse.connection.execute(read_sql("kept"))
    tables = tables_in(warehouse.connection)
    warehouse.rewrite({table: _kept_rows(table, columns) for table, columns in tables.items()})
    return expired


def pin(warehouse: Warehouse, run_id: int, *, pinned: bool) -> None:
    """A run that is pinned again keeps the time of its first pinning."""
    completed_run(warehouse.connection, run_id)
    warehouse.store.unpublished.touch()
    warehouse.rows(
        "UPDATE history.runs SET pinned_at = if(?, coalesce(pinned_at, ?), NULL) WHERE run_id = ?",
        *(pinned, now(), run_id),
    )
    warehouse.publish()


def _past_retention(store: Connection, retention: Retention | None) -> list[int]:
    if retention is None:
        return []
    days = retention.keep_days
    rules = {
        "keep_runs": retention.keep_runs or 1,
        "keep_since": datetime.max if days is None else now() - timedelta(days=min(days, 36_500)),
    }
    rows = store.execute(read_sql("expired_runs"), rules).fetchall()
    return [run_id for (run_id,) in rows]


def _kept_rows(table: str, columns: list[str]) -> str:
    """A query, on the temporary tables of sql/kept.sql."""
    if table == "history.run_results":
        return "FROM kept_run_results"
    if "removed_in" in columns:
        return read_sql("kept_claims").format(table=table)
    conditions = {
        "result_id": "result_id IN (SELECT result_id FROM kept_results)",
        "run_id": "is_kept(run_id, dataset)" if "dataset" in columns else "is_kept(run_id, '')",
        "claim_set_id": "claim_set_id IN (SELECT id FROM kept_sets)",
        None: "true",
    }
    kept = conditions[owner_key(table, columns)]
    if table == "history.intervals":
        kept += " OR (result_id, k) IN (FROM kept_shared)"
    return f"FROM {table} WHERE {kept} ORDER BY rowid"
