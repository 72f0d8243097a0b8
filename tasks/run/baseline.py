"""What earlier runs knew of a data set, to compare today's with."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.selection import definition
from tasks.ingest import Claims
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse
from tasks.validate.results import Profile


class Baseline(NamedTuple):
    run_id: int
    profile: Profile
    same_definition: bool


def find_baseline(warehouse: Warehouse, dataset: Dataset) -> Baseline | None:
    """The last good run that defined the data set as today's does, or else the last good run."""
    today = definition(dataset.model_dump(mode="json"))
    good = warehouse.rows(read_sql("good_runs"), dataset.name)
    for config, run_id, *figures in good:
        then = (d for d in json.loads(config)["datasets"] if d["name"] == dataset.name)
        if today in map(definition, then):
            return Baseline(run_id, Profile(*figures), True)
    return Baseline(good[0][1], Profile(*good[0][2:]), False) if good else None


def series_in(warehouse: Warehouse, run_id: int, dataset: str) -> list[tuple[str, str, int]]:
    """Each series' name, digest and number of claims."""
    return warehouse.rows(
        "SELECT series, digest, n FROM history.run_results JOIN history.results USING (result_id) "
        "JOIN confidential.claim_sets USING (claim_set_id) WHERE run_id = ? AND dataset = ?",
        *(run_id, dataset),
    )


def claims_in_run(
    warehouse: Warehouse, run_id: int, dataset: str, series: Sequence[str]
) -> pl.DataFrame:
    claims: pl.DataFrame = warehouse.connection.sql(
        "SELECT series, amount, date, claim_id FROM claims_history "
        "WHERE run_id = ? AND dataset = ? AND series IN (SELECT unnest(?::VARCHAR[]))",
        params=[run_id, dataset, series],
    ).pl()
    return claims


def source_changed_at(warehouse: Warehouse, dataset: str, claims: Claims) -> datetime:
    """The source's own word for it, in UTC; without one, when a run first read this content."""
    if claims.modified:
        return claims.modified.astimezone(UTC).replace(tzinfo=None)
    [(first_read,)] = warehouse.rows(
        "SELECT min(source_changed_at) FROM history.inputs WHERE dataset = ? AND input_hash = ?",
        *(dataset, claims.input_hash),
    )
    return first_read or now()
