"""A data set's series as the mechanism gets them: as listed in the config, and with their units."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import polars as pl

from tasks.ingest.labels import match_key
from tasks.release.draw import cap_units
from tasks.release.ledger.definition import Definition
from tasks.series.model import Series
from tasks.series.split import DatasetSeries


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
    settings = definition.release
    # An absent series has the same kinds of array as the others, because they show in its release.
    nothing = np.empty(0, dtype=np.bool_)
    absent = Series(
        book.dataset.name,
        "",
        np.empty(0),
        censored=nothing if "censored" in book.claims.frame.columns else None,
        held_out=nothing if settings.calibration == "holdout" else None,
        units=np.empty(0, dtype=np.int64) if settings.unit else None,
    )
    units = _with_units(book, settings.unit) if settings.unit else {}
    inputs = []
    for name, found in wanted.items():
        one = (units.get(found.name) if settings.unit else found) if found else None
        one = one or absent
        # Only the amounts as reported go on. Whatever was worked out from them stays behind.
        arrays = one.amounts, one.censored, one.held_out
        inputs.append(Series(one.dataset, name, *arrays, units=one.units))
    if not settings.unit:
        return inputs
    by_column = defaultdict(list)
    for one in inputs:
        by_column[definition.column_of(one.name)].append(one)
    return [one for series in by_column.values() for one in cap_units(series, settings.unit_cap)]


def _with_units(book: DatasetSeries, column: str) -> dict[str, Series]:
    """The series that have claims. A claim whose cell is blank is a unit of its own."""
    cells = book.claims.extras[column].cast(pl.String)
    spellings = cells.drop_nulls().unique()
    missing = {"", *map(match_key, book.dataset.missing)}
    keys = [None if (key := match_key(text)) in missing else key for text in spellings]
    codes = pl.Series(keys, dtype=pl.String).rank("dense").cast(pl.Int64)
    own = pl.int_range(pl.len()) + len(spellings) + 1
    frame = book.claims.frame.with_columns(
        unit=pl.lit(cells.replace_strict(spellings, codes, default=None, return_dtype=pl.Int64))
    ).with_columns(pl.col("unit").fill_null(own))
    marks = ["censored"] if "censored" in frame.columns else []
    frame = frame.select("series", "amount", "unit", *marks).sort("amount", *marks, descending=True)
    return {
        str(name): Series(
            book.dataset.name,
            str(name),
            rows["amount"].to_numpy(),
            censored=rows["censored"].to_numpy() if marks else None,
            units=rows["unit"].to_numpy(),
        )
        for (name,), rows in frame.group_by("series")
    }
