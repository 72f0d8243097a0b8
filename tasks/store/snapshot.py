"""Reading the store. The published results never wait for a run or hold one up."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import duckdb

from tasks.errors import EviError, StoreError
from tasks.result_set import Answer, Record, ResultSet
from tasks.store.layout import Connection, Store, connect
from tasks.store.lock import DEFAULT_WAIT, locked
from tasks.store.schema import MIGRATIONS, format_of, migrated_in_memory

_WAREHOUSE_ONLY = ("claims", "claims_history", "rejected_rows")
_INDEX = "FROM tail_index_history WHERE run_id = ? ORDER BY dataset, series"
_PROGRAMME = """
    FROM programme WHERE run_id = ?
    ORDER BY dataset, layer_no NULLS FIRST, part, measure, probability
"""
# By series, with a layer's rows together.
_PRICES = """
    FROM risk_measures WHERE run_id = $1 AND list_contains($2, measure)
    ORDER BY dataset, series, attachment NULLS FIRST, layer_limit, aggregate_deductible NULLS FIRST,
        reinstatements, aggregate_limit, list_position($2, measure), probability, return_period,
        reinstatement_rate, reinstatement_rates
"""


@contextmanager
def open_read_only(store: Store, *, confidential: bool = False) -> Iterator[Connection]:
    """The snapshot, with no way to reach another file.

    With `confidential`, the warehouse: that waits for a run, and a run waits for it. A store of an
    older format reads as one of today's, and is not changed.
    """
    path = store.warehouse if confidential else store.results
    if not path.exists():
        raise StoreError(
            f"There are no results in {store.folder}. Make some with `evi run`, or give --store."
        )
    if not os.access(path, os.R_OK):
        raise StoreError(f"You may not read {path}. Ask its owner.")
    with locked(store, DEFAULT_WAIT, shared=True) if confidential else nullcontext():
        try:
            connection = connect(path, read_only=True, enable_external_access=False)
        except duckdb.Error as error:
            if "lock" in str(error).lower():
                remedy = "Another program has it open for writing. Open it read-only there."
            else:
                remedy = str(error).splitlines()[0]
            raise StoreError(f"Cannot open {path}. {remedy}") from None
        with connection:
            found = format_of(connection, path)
            if found == len(MIGRATIONS):
                yield connection
                return
        with migrated_in_memory(path, found, confidential=confidential) as connection:
            yield connection


def query(store: Store, sql: str, *parameters: object, confidential: bool = False) -> ResultSet:
    with open_read_only(store, confidential=confidential) as connection:
        return fetch(connection, sql, *parameters)


def completed_run(results: Connection, run_id: int) -> Record:
    """Its row of `runs`."""
    found = fetch(results, "FROM runs WHERE run_id = ? AND status = 'completed'", run_id)
    if not found.values:
        raise EviError(f"There is no completed run {run_id}. `evi runs` lists the runs.")
    return found.records()[0]


def answer_of(
    results: Connection, run_id: int, measures: Sequence[str], messages: list[str]
) -> Answer:
    prices = fetch(results, _PRICES, run_id, measures) if measures else None
    index, programme = fetch(results, _INDEX, run_id), fetch(results, _PROGRAMME, run_id)
    return Answer(messages, index, prices, programme)


def sources_of(connection: Connection) -> list[str]:
    """The files, folders and patterns that the store's runs have read."""
    paths = "json_extract_string(config, '$.datasets[*].path[*]')"
    found = connection.sql(f"SELECT DISTINCT unnest({paths}) FROM history.runs").fetchall()
    return [path for (path,) in found]


def fetch(connection: Connection, sql: str, *parameters: object) -> ResultSet:
    with running(connection, sql, *parameters) as cursor:
        return ResultSet([column[0] for column in cursor.description], cursor.fetchall())


def write_parquet(cursor: Connection, path: Path) -> int:
    """Returns the number of rows. Through Arrow, since the connection may touch no other file."""
    from pyarrow import parquet

    count = 0
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # of an extra copy
        batches: Any = cursor.to_arrow_reader()
    names = batches.schema.names
    if len(set(names)) < len(names):
        raise EviError("Parquet needs a name of its own for each column. Rename one with AS.")
    with parquet.ParquetWriter(path, batches.schema) as file:
        for batch in batches:
            file.write_batch(batch)
            count += len(batch)
    return count


@contextmanager
def running(connection: Connection, sql: str, *parameters: object) -> Iterator[Connection]:
    try:
        cursor = connection.execute(sql, parameters or None)
        if cursor is None or not cursor.description:
            raise EviError("The query is empty. Try: SELECT * FROM tail_index")
        yield cursor
    except duckdb.Error as error:
        for view in _WAREHOUSE_ONLY:
            if f"name {view} does not exist" in str(error).lower().replace('"', ""):
                raise EviError(f"{view} is not published. Add --warehouse to read it.") from None
        raise EviError(f"The query failed. {error}") from None
