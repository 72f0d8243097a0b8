"""Reads a clean CSV or Parquet file."""

import hashlib

import polars as pl

from tasks.config.dataset import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import REJECTED_SCHEMA, Claims, Counts


def read_claims(dataset: Dataset) -> Claims:
    path = dataset.path[0]
    if not path.is_file() or not path.stat().st_size:
        raise InputError(f"{path} does not exist or is empty. Check `path`.")
    content = path.read_bytes()
    is_parquet = content.startswith(b"PAR1")
    table = pl.read_parquet(content) if is_parquet else pl.read_csv(content, infer_schema=False)
    for name in [*dataset.amount, *dataset.series]:
        if name not in table.columns:
            raise InputError(f"{path.name} has no column {name!r}.", f"Columns: {table.columns}")
    key = pl.concat_str(dataset.series, separator=" / ") if dataset.series else pl.lit("all")
    columns = {"series": key, "amount": pl.col(dataset.amount[0]).cast(pl.Float64)}
    if dataset.date:
        columns["date"] = pl.col(dataset.date).cast(pl.String).str.to_date("%Y-%m-%d")
    if dataset.id:
        columns["claim_id"] = pl.col(dataset.id).cast(pl.String)
    if dataset.censored:
        columns["censored"] = pl.col(dataset.censored).cast(pl.Int8) == 1
    frame = table.select(**columns)
    names = frame["series"].unique().sort().to_list()
    frame = frame.cast({"series": pl.Enum(names)}).drop_nulls("amount")
    counts = Counts(len(table), len(frame), len(table) - len(frame), 0, 0, len(frame))
    digest = hashlib.sha256(content).hexdigest()
    return Claims(frame, counts, REJECTED_SCHEMA.to_frame(), [], digest, {}, {})
