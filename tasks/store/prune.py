"""Retention: forget old runs and give their disk space back."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from tasks.config.explain import nearest
from tasks.config.operations import Retention
from tasks.errors import ConfigError, EviError
from tasks.store.layout import Connection, now, read_sql
from tasks.store.tables import is_of_ledger, owner_key, tables_in
from tasks.store.warehouse import Warehouse

_NOT_PINNED = "run_id NOT IN (FROM pinned_runs())"
# Under credibility, the result that a run shows extends the series' own.
_EXTENDED = """(
    SELECT own_result_id AS result_id FROM history.results
    SEMI JOIN history.run_results USING (result_id) WHERE own_result_id IS NOT NULL
)"""


def expired_runs(
    store: Connection, retention: Retention | None, drop: Sequence[str] = ()
) -> list[int]:
    """The runs that no rule keeps, and that hold the last result of no data set outside `drop`."""
    _check_droppable(store, drop)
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
    warehouse.store.unpublished.touch()
    warehouse.connection.begin()
    warehouse.rows("DELETE FROM history.runs WHERE run_id IN (SELECT unnest(?::INT[]))", expired)
    for dataset in drop:
        _delete_dataset(warehouse, dataset)
    _delete_unreferenced(warehouse)
    warehouse.connection.commit()
    warehouse.publish()
    warehouse.compact()
    return expired


def pin(warehouse: Warehouse, run_id: int, *, pinned: bool) -> None:
    """A run that is pinned again keeps the time of its first pinning."""
    if not warehouse.rows("FROM runs WHERE run_id = ? AND status = 'completed'", run_id):
        raise EviError(f"There is no completed run {run_id}. `evi runs` lists the runs.")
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


def _check_droppable(store: Connection, datasets: Sequence[str]) -> None:
    live = dict(
        store.sql(
            "SELECT DISTINCT dataset, dataset IN (SELECT dataset FROM tail_index) FROM inputs"
        ).fetchall()
    )
    for dataset in datasets:
        if dataset not in live:
            raise ConfigError(f"The store has no data set '{dataset}'. {nearest(dataset, live)}")
        if live[dataset]:
            raise ConfigError(f"'{dataset}' is in tail_index. Make a run without it first.")


def _delete_dataset(warehouse: Warehouse, dataset: str) -> None:
    warehouse.rows(
        "DELETE FROM history.run_results "
        "WHERE result_id IN (SELECT result_id FROM history.results WHERE dataset = ?) "
        f"AND {_NOT_PINNED}",
        dataset,
    )
    for table, columns in tables_in(warehouse.connection).items():
        if owner_key(table, columns) == "run_id" and "dataset" in columns:
            warehouse.rows(f"DELETE FROM {table} WHERE dataset = ? AND {_NOT_PINNED}", dataset)


def _delete_unreferenced(warehouse: Warehouse) -> None:
    """Delete whatever only deleted runs reached, in the order in which it is reached."""
    tables = tables_in(warehouse.connection)
    ledger = [table for table, columns in tables.items() if is_of_ledger(table, columns)]
    referrers = {
        "run_id": ["history.runs"],
        "result_id": ["history.run_results", _EXTENDED],
        "claim_set_id": ["history.results", *(t for t in ledger if "claim_set_id" in tables[t])],
    }
    for key, sources in referrers.items():
        used = " UNION ".join(f"SELECT {key} FROM {source}" for source in sources)
        for table, columns in tables.items():
            # run_results ties the results to the runs: it goes with its run.
            if key == ("run_id" if table == "history.run_results" else owner_key(table, columns)):
                warehouse.rows(
                    f"DELETE FROM {table} WHERE NOT coalesce({key} IN ({used}), {key} IS NULL)"
                )
