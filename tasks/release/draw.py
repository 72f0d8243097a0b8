"""The series that are due as the mechanism gets them, and its results as rows for the store."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from evicore.privacy.mechanism import releases
from evicore.privacy.results import Refusal, Release, protects
from evicore.tail.sample import Floats
from tasks.config.release import ReleaseSettings
from tasks.ingest.labels import match_key
from tasks.release.ledger.definition import Definition
from tasks.release.manifest import statistics_text
from tasks.series.model import Series
from tasks.series.split import DatasetSeries

RELEASED = "released"
_AT_ONCE = 200  # series, of whose claims the mechanism holds a sorted copy
_AS_NAMED = (
    *("threshold", "size", "noisy_n", "gamma", "level"),
    *("rgpd_delta", "rgpd_tau", "may_be_named"),
)


@dataclass(frozen=True, slots=True)
class Drawn:
    """A release, or a refusal with no values. Nobody may see it until the ledger has it."""

    row: dict[str, Any] = field(repr=False)
    exceedances: Floats | tuple[()] = field(repr=False, default=())


def draw_releases(
    series: Sequence[Series], settings: ReleaseSettings, unlisted: bool = False
) -> list[Drawn]:
    """Run the mechanism on every series, however small or odd: skipping one would tell of it."""
    is_holdout = settings.calibration == "holdout"
    if is_holdout and any(one.held_out is None for one in series):
        raise ValueError("the holdout calibration needs each series split by `held_out`")
    shared: dict[str, Any] = {
        "calibration": settings.calibration,
        "model": settings.model,
        "protects": protects(settings.calibration, by_unit=bool(settings.unit)),
        "unit": settings.unit,
        "unit_cap": settings.unit_cap if settings.unit else None,
        "holdout_share": settings.holdout_share if is_holdout else None,
    }
    books = [(s.amounts, s.censored, s.held_out if is_holdout else None, s.units) for s in series]
    how = settings.epsilon, settings.model, settings.level, settings.stated, settings.holdout_share
    return [
        _drawn(found, shared, settings.epsilon)
        for start in range(0, len(books), _AT_ONCE)
        for found in releases(books[start : start + _AT_ONCE], *how, shared["unit_cap"], unlisted)
    ]


def _drawn(found: Release | Refusal, shared: dict[str, Any], epsilon: float) -> Drawn:
    if isinstance(found, Refusal):
        unused = epsilon - math.fsum(found.epsilon_split.values())
        why = {"status": found.status, "reason": str(found), "noisy_n": found.noisy_n}
        split = _as_json(found.epsilon_split | {"unused": unused})
        return Drawn(shared | why | {"epsilon_split": split})
    row = {name: getattr(found, name) for name in _AS_NAMED} | {
        "status": RELEASED,
        "epsilon_split": _as_json(found.epsilon_split),
        "gamma_lower": found.lower,
        "gamma_upper": found.upper,
        "statistics": found.histogram and statistics_text(found.histogram),
    }
    return Drawn(shared | row, found.exceedances)


def _as_json(split: dict[str, float]) -> str:
    return json.dumps({step: round(part, 12) for step, part in split.items()})


def releasable(book: DatasetSeries, definition: Definition) -> dict[str, Series | None]:
    """Each series under the name that its release gets. A listed one may have no claims.

    A listed series is spelled as in the list, since its rows would otherwise decide the spelling.
    """
    if definition.listed is None:
        return {one.name: one for one in book.series}
    found = {definition.place(one.name): one for one in book.series}
    return {name: found.get(definition.place(name)) for name in definition.listed}


def mechanism_inputs(
    book: DatasetSeries, definition: Definition, wanted: Mapping[str, Series | None]
) -> list[Series]:
    """Only the amounts as reported. Whatever was worked out from them stays behind."""
    settings, dataset = definition.release, book.dataset.name
    has_marks = "censored" in book.claims.frame.columns
    if settings.unit:
        kept = _capped(book, definition, wanted, settings.unit)
        parts = kept.partition_by("name", as_dict=True)
        own = {name: parts.get((name,), kept.clear()) for name in wanted}
        return [
            Series(
                dataset,
                name,
                rows["amount"].to_numpy(),
                censored=rows["censored"].to_numpy() if has_marks else None,
                units=rows["unit"].to_numpy(),
            )
            for name, rows in own.items()
        ]
    # An absent series has the same kinds of array as the others, because they show in its release.
    nothing = np.empty(0, dtype=np.bool_)
    absent = np.empty(0), nothing if has_marks else None, nothing
    return [
        Series(dataset, name, *((one.amounts, one.censored, one.held_out) if one else absent))
        for name, one in wanted.items()
    ]


def _capped(
    book: DatasetSeries, definition: Definition, wanted: Mapping[str, Series | None], column: str
) -> pl.DataFrame:
    """Each unit's largest claims in all the series of a draw, which then cost the unit ε together.

    A claim whose cell is blank is a unit of its own.
    """
    cells = book.claims.extras[column].cast(pl.String)
    spellings = cells.drop_nulls().unique()
    missing = {"", *map(match_key, book.dataset.missing)}
    keys = [None if (key := match_key(text)) in missing else key for text in spellings]
    codes = pl.Series(keys, dtype=pl.String).rank("dense").cast(pl.Int64)
    units = cells.replace_strict(spellings, codes, default=None, return_dtype=pl.Int64)
    names = pl.DataFrame(
        [(one.name, n, match_key(n), definition.column_of(n)) for n, one in wanted.items() if one],
        schema=dict.fromkeys(("series", "name", "key", "column"), pl.String),
        orient="row",
    )
    return (
        book.claims.frame.select(pl.col("series").cast(pl.String), "^(amount|censored)$")
        .with_columns(unit=pl.lit(units).fill_null(pl.int_range(pl.len()) + len(spellings) + 1))
        .join(names, on="series")
        # Ties go by `key`: a series' spelling is a vote, which another unit's claim could tip.
        .sort(pl.col("^(amount|censored)$"), "key", descending=True)
        .filter(pl.col("amount").cum_count().over("unit", "column") <= definition.release.unit_cap)
    )
