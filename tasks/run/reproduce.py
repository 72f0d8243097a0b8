"""Computes a stored run again, from its stored claims and config, and compares every number."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

import evicore
from tasks.analysis.frames import Tables
from tasks.analysis.stage import analyse
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.errors import EviError
from tasks.executor import Executor
from tasks.ingest import Claims
from tasks.programme.rows import TABLES, programme_rows
from tasks.run.readings import library_versions, stored_reading
from tasks.run.results import in_memory
from tasks.series.model import Series
from tasks.series.split import series_of
from tasks.store.layout import Connection, Store, read_sql
from tasks.store.schema import owner_key, tables_in
from tasks.store.snapshot import completed_run, open_read_only

# Relative. Another processor or another batch may round the last digits otherwise.
TOLERANCE = 1e-9

_KEYS = ("series", "depth")
# They say where a result is kept, and not what it is.
_BOOKKEEPING = {"result_id", "own_result_id", "claim_set_id", "fingerprint", "computed_in_run"}
_POINTERS = "history.run_results", "history.shared_intervals"


class Difference(NamedTuple):
    dataset: str
    series: str
    table: str
    column: str
    stored: str
    computed: str


@dataclass(frozen=True)
class Reproduction:
    series: int
    values: int
    differences: list[Difference]
    # Each as `name THEN (now NOW)`.
    other_libraries: list[str]


@dataclass(frozen=True)
class _Stored:
    dataset: Dataset
    config: Config
    series: list[Series]
    tables: Tables
    # None if the run left out some of its series, and so had no programme.
    whole: Claims | None


def reproduce(store: Store, run_id: int) -> Reproduction:
    """Stale results are computed from the run that read their claims. Nothing is written."""
    with open_read_only(store, confidential=True) as warehouse:
        _config_of(warehouse, run_id)
        run = completed_run(warehouse, run_id)
        origins = warehouse.execute(
            "SELECT DISTINCT dataset, coalesce(stale_since, run_id) FROM history.run_results "
            "JOIN history.results USING (result_id) WHERE run_id = $1 UNION "
            "SELECT dataset, run_id FROM confidential.readings WHERE run_id = $1 ORDER BY 1",
            [run_id],
        ).fetchall()
        parts = [_stored(warehouse, run_id, dataset, origin) for dataset, origin in origins]

    differences: list[Difference] = []
    values = 0
    for part in parts:
        for name, computed in _computed(part).items():
            differences += _differences(part.dataset.name, name, part.tables[name], computed)
            values += sum(column.count() for column in computed.drop(_KEYS))
    today = library_versions()
    others = [
        f"{name} {then} (now {today.get(name, 'absent')})"
        for name, then in json.loads(run["libraries"]).items()
        if then != today.get(name)
    ]
    return Reproduction(sum(len(part.series) for part in parts), values, differences, others)


def _config_of(warehouse: Connection, run_id: int) -> Config:
    run = completed_run(warehouse, run_id)
    if run["method_version"] == evicore.METHOD_VERSION and run["libraries"]:
        return Config.model_validate_json(run["config"])
    raise EviError(
        f"Run {run_id} has method version {run['method_version']}, which this evicore cannot "
        f"repeat. Install evicore {run['version']}, and reproduce it there. If the store was "
        "upgraded since, copy its backup from backups/ to NEW/warehouse.duckdb and add `--store "
        "NEW`. Before 0.3.0 there is no such command: run `runs.config` on `claims_history`."
    )


def _stored(warehouse: Connection, run_id: int, name: str, origin: int) -> _Stored:
    config, reading = _config_of(warehouse, origin), stored_reading(warehouse, origin, name)
    if reading is None:
        raise EviError(f"The claims that run {origin} read for '{name}' are not in the store.")
    [dataset] = (one for one in config.datasets if one.name == name)
    series = series_of(reading.claims, dataset)
    if subset := warehouse.execute("FROM runs WHERE run_id = ? AND subset", [run_id]).fetchall():
        if dataset.development or any(one.group and not one.group.stated for one in series):
            raise EviError(
                f"Run {run_id} was made with --only, so it did not store the other series of "
                f"'{name}', from which its own learnt. Reproduce a run of all series."
            )
        covered = warehouse.execute(read_sql("claim_sets_of_run"), [run_id, name]).fetchall()
        series = [one for one in series if one.name in dict(covered).values()]
    tables = _results_in(warehouse, run_id, name)
    for table in TABLES:
        query = f"FROM history.{table} WHERE run_id = ? AND dataset = ?"
        tables[table] = _by_part(warehouse.sql(query, params=[run_id, name]).pl())
    return _Stored(dataset, config, series, tables, None if subset else reading.claims)


def _computed(stored: _Stored) -> Tables:
    with in_memory(analyse(stored.series, stored.config.analysis, Executor())) as scratch:
        found = _results_in(scratch, 0, stored.dataset.name)
    if stored.whole:
        book = programme_rows(stored.whole, stored.dataset, stored.series, stored.config.analysis)
        for table, rows in book.items():
            typed = [stored.tables[table].clear(), _by_part(rows)]
            found[table] = pl.concat(typed, how="diagonal_relaxed")
    return found


def _by_part(rows: pl.DataFrame) -> pl.DataFrame:
    """A programme's rows. One that has no series is named for its part."""
    rows = rows.drop("run_id", "dataset", "stale_since", strict=False)
    return rows.with_columns(series="series" if "series" in rows else "part", depth=0)


def _results_in(warehouse: Connection, run_id: int, dataset: str) -> Tables:
    """Every table of results, so that a new one needs no entry."""
    found = {}
    for table, columns in tables_in(warehouse).items():
        if owner_key(table, columns) == "result_id" and table not in _POINTERS:
            source = "all_intervals()" if table == "history.intervals" else table
            kept = (f't."{c}"' for c in columns if c not in {*_BOOKKEEPING, "dataset", "series"})
            found[table.partition(".")[2]] = warehouse.sql(
                f"SELECT r.series, r.depth, {', '.join(kept)} "
                f"FROM ({read_sql('results_of_run')}) r JOIN {source} t USING (result_id)",
                params=[run_id, dataset],
            ).pl()
    return found


def _differences(
    dataset: str, table: str, stored: pl.DataFrame, computed: pl.DataFrame
) -> Iterator[Difference]:
    sizes = [rows.group_by("series").len() for rows in (stored, computed)]
    counts = sizes[0].join(sizes[1], on="series", how="full", coalesce=True).fill_null(0)
    uneven = counts.filter(pl.col("len") != pl.col("len_right")).sort("series")
    for series, then, today in uneven.rows():
        yield Difference(dataset, series, table, "(rows)", str(then), str(today))
    stored, computed = (
        _in_order(rows.join(uneven, on="series", how="anti")) for rows in (stored, computed)
    )
    for then, today in zip(stored, computed, strict=True):
        is_same = then.eq_missing(today)
        if then.dtype.is_float():
            is_same |= then.is_close(today, rel_tol=TOLERANCE, abs_tol=1e-12).fill_null(False)
        for row in (~is_same).arg_true():
            values = (str(column.slice(row, 1).to_list()[0]) for column in (then, today))
            yield Difference(dataset, stored["series"][row], table, then.name, *values)


def _in_order(rows: pl.DataFrame) -> pl.DataFrame:
    """A table's first columns say which row it is. Rounding must not decide the order."""
    keys = [
        pl.col(name).cast(pl.Float32) if kind.is_float() else pl.col(name)
        for name, kind in rows.schema.items()
        if not kind.is_nested()
    ]
    return rows.sort(keys)
