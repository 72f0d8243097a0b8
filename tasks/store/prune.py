"""Retention: forget old runs and give their disk space back."""

from datetime import datetime, timedelta

from tasks.config.operations import Retention
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse


def expired_runs(warehouse: Warehouse, retention: Retention) -> list[int]:
    days = retention.keep_days
    rules = {
        "keep_runs": retention.keep_runs or 1,
        "keep_since": datetime.max if days is None else now() - timedelta(days=min(days, 36_500)),
    }
    rows = warehouse.connection.execute(read_sql("expired_runs"), rules).fetchall()
    return [run_id for (run_id,) in rows]


def prune(warehouse: Warehouse, retention: Retention) -> list[int]:
    """Delete the expired runs, and return their ids."""
    expired = expired_runs(warehouse, retention)
    warehouse.store.unpublished.touch()
    warehouse.connection.begin()
    warehouse.rows("DELETE FROM history.runs WHERE run_id IN (SELECT unnest(?::INT[]))", expired)
    warehouse.connection.execute(read_sql("delete_unreferenced"))
    warehouse.connection.commit()
    warehouse.publish()
    warehouse.compact()
    return expired
