"""Restates amounts in the money of one date, by a yearly rate or by an index."""

import datetime as dt
from pathlib import Path

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.preparation import Inflation
from tasks.errors import ConfigError, InputError
from tasks.ingest.claims import Context
from tasks.ingest.formats.table import Table, cell_name
from tasks.ingest.labels import listed
from tasks.ingest.parse.date_forms import MONTHS_IN, Period
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.sources.reading import read_source

DAYS_A_YEAR = 365.25


def factors(dates: pl.Series, rule: Inflation, context: Context) -> pl.Series:
    """What each amount is multiplied by. It depends on the claim's own date and nothing else."""
    if rule.rate is not None:
        if isinstance(rule.to, int):
            years = (rule.to - dates.dt.year()).cast(pl.Float64)
        elif "year" in context.periods:
            raise InputError("The dates are bare years, so `inflation.to` must be a year too.")
        else:
            years = -(dates - rule.to).dt.total_days() / DAYS_A_YEAR
        # Python's power, once per value: a vectorised one may round by position in the column.
        growth = {span: (1 + rule.rate) ** span for span in years.unique()}
        return years.replace_strict(growth, return_dtype=pl.Float64)

    index, period = _index(rule, context.dataset)
    if any(MONTHS_IN.get(p, 0) > MONTHS_IN.get(period, 0) for p in context.periods):
        raise InputError(
            f"`inflation.index` goes by {period}, which is finer than the claims' dates. "
            "Give an index by year."
        )
    if isinstance(rule.to, int):
        target = index.filter(pl.col("start").dt.year() == rule.to)["value"].mean()
    else:
        target = _look_up(index, pl.Series([rule.to]))[0]
    if not isinstance(target, float):
        raise InputError(f"`inflation.index` has no value for `inflation.to`, {rule.to}. Add one.")
    values = _look_up(index, dates)
    if values.has_nulls():
        years_lacking = dates.filter(values.is_null()).dt.year().unique().sort()
        raise InputError(
            f"`inflation.index` does not cover all the claims of {listed(years_lacking)}. Extend "
            "it, or leave those claims out with `date_from` and `date_to`."
        )
    if not rule.levels and (looks := _other_meaning(index, target)):
        raise InputError(
            f"`inflation.index` {looks}. It must give the level of prices in each period: after "
            "rises of 3% and 5%, write {2022: 100, 2023: 103, 2024: 108.15}. If it does give "
            "levels, set `inflation.levels: true`."
        )
    return target / values


def _other_meaning(index: pl.DataFrame, target: float) -> str | None:
    """What the values look like, if not like price levels, which mostly rise and seldom jump."""
    yearly = index.group_by(pl.col("start").dt.year()).agg(pl.col("value").mean()).sort("start")
    values, given = yearly["value"].to_numpy(), index["value"].to_numpy()
    steps = np.diff(np.log(values)) / np.diff(yearly["start"].to_numpy())
    if not len(steps):
        return None
    rise, fall, falls = steps.clip(min=0).sum(), -steps.clip(max=0).sum(), (steps < 0).sum()
    wanders = falls > 1 and fall > rise / 2
    # Factors to today's money may dip as prices do, and end at 1.
    if rise < fall / 4 or (target == 1 and steps.mean() < -0.005):
        return "falls over time, as factors to today's money do (their inverses are levels)"
    is_restless = falls > 1 and fall > rise / 3 and np.median(np.abs(steps)) > 0.04
    is_small = given.max() < 0.25 or (given.min() > 1.5 and given.max() < 12)
    if steps.min() < -0.25 or steps.max() > 0.7 or (is_restless and given.max() < 50) or is_small:
        return "jumps about or stays small, as rates of inflation do"
    # Levels near 1 or 100 pass through their base, and leave it behind.
    is_flat = steps.mean() < 0.01 or falls >= max(2, len(steps) / 4)
    near_one = given.min() > 0.9 and given.max() < 1.3 and (wanders if 1 in given else is_flat)
    near_100 = given.min() > 100 and given.max() < 125 and len(steps) > 3
    if near_one or (near_100 and (wanders or steps.mean() < 0.005)):
        return "stays near its base, as each year's factor on the year before does"
    return None


def _look_up(index: pl.DataFrame, dates: pl.Series) -> pl.Series:
    places = (index["start"].search_sorted(dates, side="right").cast(pl.Int64) - 1).clip(0)
    covered = (dates >= index["start"].gather(places)) & (dates < index["end"].gather(places))
    return index["value"].gather(places).set(~covered, None)


def _index(rule: Inflation, dataset: Dataset) -> tuple[pl.DataFrame, Period]:
    """`start`, `end` and `value` for each period, in order."""
    if isinstance(rule.index, Path):
        if not rule.index.is_file():
            raise InputError(f"The file {rule.index} does not exist. Check `inflation.index`.")
        file = Dataset(path=[rule.index], amount=["#2"])
        name, index, periods = read_source(file, lambda c: _read_index(c.tables(file)[0], dataset))
    else:
        name, entries = "`inflation.index`", rule.index or {}
        column = DateColumn(name, "its keys", "year_first")
        keys = pl.Series(list(entries), dtype=pl.String)
        starts = column.read(keys, pl.int_range(len(keys), eager=True))["value"]
        index, periods = pl.DataFrame({"start": starts, "value": entries.values()}), column.periods
    start = pl.col("start")
    usable = index.filter(start.is_not_null(), start.is_unique(), pl.col("value") > 0)
    if len(periods) != 1 or len(usable) < len(index):
        raise (InputError if isinstance(rule.index, Path) else ConfigError)(
            f"{name} must give one positive value for each period, and the periods all as years "
            "(2020), quarters (2020Q1), months (2020-01) or dates. Check `inflation.index`."
        )
    [period] = periods
    if period == "day":  # a value holds until the next; the last one for as long as is usual
        usual = start.diff().max().fill_null(dt.timedelta(days=1))
        end = start.shift(-1).fill_null(start + usual)
    else:
        end = start.dt.offset_by(f"{MONTHS_IN[period]}mo")
    return usable.sort("start").with_columns(end=end), period


def _read_index(table: Table, dataset: Dataset) -> tuple[str, pl.DataFrame, set[Period]]:
    chunks = list(table.chunks())
    if len([name for name in table.header.names if name]) != 2 or not chunks:
        raise InputError(f"{table.name} must have a header and two columns: period and index.")
    rows = pl.concat(chunks).filter(pl.any_horizontal(pl.exclude("line", "record").is_not_null()))
    if "fault" in rows.columns and len(malformed := rows.drop_nulls("fault")):
        raise InputError(f"{table.name}, line {malformed['line'][0]}: {malformed['fault'][0]}.")
    starts = DateColumn(table.name, "#1", dataset.date_format)
    values = NumberColumn(table.name, "#2", None, delimiter=table.delimiter)
    readers: list[DateColumn | NumberColumn] = [starts, values]
    columns = []
    for place, column in enumerate(readers):
        column.read(rows[cell_name(place)], rows["line"])
        column.settle([dataset.decimal] if place and dataset.decimal else [])
        columns.append(column.read(rows[cell_name(place)], rows["line"])["value"])
    return table.name, pl.DataFrame(columns, schema=["start", "value"]), starts.periods
