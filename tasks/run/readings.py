"""What a run read of a data set, stored so that it can be given back without the source.

`evi reproduce` computes from it, and a run whose source is unchanged does not parse it again. Each
column of `Claims.frame` is one of `confidential.all_claims`, and each field that is no frame goes
into JSON, so a new column or field needs no entry here.
"""

import datetime as dt
import hashlib
import io
import platform
import re
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path
from typing import Any

import polars as pl
from pydantic import ConfigDict, TypeAdapter
from typing_extensions import TypedDict

import evicore
import tasks
from tasks.config.dataset.model import Dataset
from tasks.ingest import Claims
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.read import claims_in
from tasks.ingest.sources.reading import Contents, files_beside, read_source
from tasks.store.layout import Connection, read_sql
from tasks.validate.results import Check

_PLAIN_FIELDS = {one.name: one.type for one in fields(Claims) if one.type is not pl.DataFrame}


@dataclass
class Reading:
    claims: Claims
    # Equal keys give equal claims. None if the source must be read every time.
    key: str | None = None
    delta_versions: dict[str, int] = field(default_factory=dict)
    # The places of the source's parts that have rows.
    with_rows: set[int] = field(default_factory=set)
    # The results of the default suite, once they are known.
    suite: list[Check] | None = None


def read_dataset(warehouse: Connection, dataset: Dataset, also: Sequence[str]) -> Reading:
    """The source is always fetched and hashed. It is parsed unless a known reading has its key."""

    def read(contents: Contents) -> Reading:
        key = source_key(contents, dataset, also)
        [(run_id,)] = warehouse.execute(
            "SELECT max(run_id) FROM confidential.readings WHERE source_key = ? AND dataset = ?",
            [key, dataset.name],
        ).fetchall()
        known = stored_reading(warehouse, run_id, dataset.name) if run_id else None
        if known is None:
            return _parsed(contents, dataset, also, key)
        contents.with_rows.update(known.with_rows)
        claims = replace(known.claims, modified=contents.modified)
        return replace(known, claims=claims, key=key, delta_versions=contents.delta_versions)

    return read_source(dataset, read)


def _parsed(contents: Contents, dataset: Dataset, also: Sequence[str], key: str | None) -> Reading:
    claims = claims_in(contents, dataset, also)
    if files_beside(dataset) and key != source_key(contents, dataset, also):
        key = None  # one was rewritten meanwhile, and only the source itself is watched for that
    return Reading(claims, key, contents.delta_versions, contents.with_rows)


def as_row(reading: Reading) -> dict[str, object]:
    """For `confidential.readings`."""
    details = {name: getattr(reading.claims, name) for name in _PLAIN_FIELDS}
    details |= {"with_rows": reading.with_rows, "suite": reading.suite}
    columns = reading.claims.frame.clear().write_ipc(None).getvalue()
    return {
        "source_key": reading.key,
        "columns": zlib.compress(columns, 1),
        "details": zlib.compress(_details().dump_json(details), 1),
    }


def stored_reading(warehouse: Connection, run_id: int, dataset: str) -> Reading | None:
    """With the claims of the series that the run covered, and without `Claims.extras`."""
    place = [run_id, dataset]
    found = warehouse.execute(
        "SELECT columns, details FROM confidential.readings WHERE run_id = ? AND dataset = ?", place
    ).fetchall()
    if not found:
        return None
    columns, text = map(zlib.decompress, found[0])
    details = _details().validate_json(text)
    with_rows, suite = details.pop("with_rows"), details.pop("suite")
    rejected = warehouse.sql(
        'SELECT file, line, reason, column_name AS "column", value '
        "FROM confidential.rejected_rows WHERE run_id = ? AND dataset = ?",
        params=place,
    ).pl()
    frame = _frame(warehouse, place, pl.read_ipc(io.BytesIO(columns)))
    claims = Claims(frame, rejected=rejected.cast(REJECTED_SCHEMA), **details)
    return Reading(claims, with_rows=with_rows, suite=suite)


def _frame(warehouse: Connection, place: Sequence[object], empty: pl.DataFrame) -> pl.DataFrame:
    sets = warehouse.sql(read_sql("claim_sets_of_run"), params=place).pl()
    names = sets["series"].cast(empty.schema["series"])
    wanted = ", ".join(f'"{name}"' for name in empty.columns if name != "series")
    rows: pl.DataFrame = warehouse.sql(
        f"SELECT claim_set_id, {wanted} FROM confidential.all_claims "
        f"SEMI JOIN ({read_sql('claim_sets_of_run')}) USING (claim_set_id)",
        params=place,
    ).pl()
    series = pl.col("claim_set_id").replace_strict(sets["claim_set_id"], names, default=None)
    return rows.with_columns(series=series).select(empty.columns).cast(empty.schema)


def source_key(contents: Contents, dataset: Dataset, also: Sequence[str]) -> str | None:
    """Of all that a reading and the default suite depend on.

    Further columns are not stored, and a query or view in a database file may use the date.
    """
    lacks_a_file = not all(path.is_file() for path in files_beside(dataset))
    if also or dataset.extras or contents.has_database or lacks_a_file:
        return None
    parts = contents.input_hash(dataset), contents.places, contents.digests, contents.notes
    written = dataset.model_dump_json(exclude_unset=True)  # to state a default can settle a doubt
    setting = written, dt.date.today().year, library_versions(), _code_hash()
    return hashlib.sha256(repr((parts, setting)).encode()).hexdigest()


@cache
def _code_hash() -> str:
    """A version number would miss a checkout whose reader has changed."""
    folders = (Path(package.__path__[0]) for package in (tasks, evicore))
    files = sorted(path for folder in folders for path in folder.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


@cache
def _details() -> TypeAdapter[Any]:
    types = _PLAIN_FIELDS | {"with_rows": set[int], "suite": list[Check] | None}
    details = TypedDict("details", types, total=False)  # type: ignore[misc]
    details.__pydantic_config__ = ConfigDict(ser_json_inf_nan="constants")  # type: ignore[attr-defined]
    return TypeAdapter(details)


@cache
def library_versions() -> dict[str, str]:
    """Python's, and those of the installed libraries that evicore or an extra requires."""
    found = {"python": platform.python_version()}
    for name in sorted(re.split(r"[^\w.-]", line)[0] for line in requires("evicore") or ()):
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found
