"""Tables whose columns are the fields of a record, so that a new field needs no entry here."""

from collections.abc import Iterable, Mapping, Sequence
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
import polars as pl

# By the store's names for them. In each, `series_no` is the place of a row's result.
Tables = dict[str, pl.DataFrame]
Schema = dict[str, Any]

_TYPES = {
    float: pl.Float64,
    int: pl.Int64,
    bool: pl.Boolean,
    tuple[float, ...]: pl.List(pl.Float64),
}


def schema_of(record: type, *without: str) -> Schema:
    """Any other type is text, and so are flags until `with_flags`."""
    schema = {}
    for name, kind in get_type_hints(record).items():
        if get_origin(kind) in (Union, UnionType):
            [kind] = (one for one in get_args(kind) if one is not NoneType)
        if name not in without:
            schema[name] = _TYPES.get(kind, pl.String)
    return schema


def with_flags(table: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Polars builds a column of lists far faster from words with spaces between them."""
    return table.with_columns(pl.col(columns or "flags").cast(pl.String).str.extract_all(r"\S+"))


def stacked(each: pl.DataFrame, records: Sequence[Any]) -> pl.DataFrame:
    """Each row of `each`, beside every element of its record's arrays."""
    names = [
        name
        for name in get_type_hints(type(records[0]))
        if isinstance(getattr(records[0], name), np.ndarray)
    ]
    columns = {name: np.concatenate([getattr(one, name) for one in records]) for name in names}
    places = np.repeat(np.arange(len(records)), [len(getattr(one, names[0])) for one in records])
    return each[places].with_columns(**columns).fill_nan(None)


def joined(parts: Iterable[Mapping[str, pl.DataFrame]]) -> Tables:
    frames: dict[str, list[pl.DataFrame]] = {}
    for tables in parts:
        for name, rows in tables.items():
            frames.setdefault(name, []).append(rows)
    return {name: pl.concat(rows, how="diagonal_relaxed") for name, rows in frames.items()}
