"""What an actuary does to accepted rows before fitting, in the order that docs/input.md gives."""

import datetime as dt
import re
from collections.abc import Collection
from dataclasses import dataclass, field

import polars as pl

from evicore.risk.limits import AT_LIMIT
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.labels import counted
from tasks.ingest.parse import currencies
from tasks.ingest.parse.date_forms import MONTHS_IN, Period
from tasks.ingest.prepare import development, inflation
from tasks.ingest.prepare.by_series import by_series
from tasks.ingest.prepare.combine import combine
from tasks.ingest.prepare.pricing import PricingBasis, pricing_bases
from tasks.ingest.prepare.signs import check_signs

_AMOUNTS = "amount", "limit", "past_amounts"


@dataclass(frozen=True, slots=True)
class Prepared:
    frame: pl.DataFrame = field(repr=False)
    # Rows whose claim fell outside the date window.
    outside: int
    floors: dict[str, float] = field(repr=False)
    pricing: dict[str, PricingBasis] = field(repr=False)
    notes: list[str]
    # The series whose large amounts are mostly negative, or may stand for no amount.
    doubtful: frozenset[str]


def prepare(rows: pl.DataFrame, dataset: Dataset, periods: Collection[Period]) -> Prepared:
    """`periods` are the kinds of date that the date column held."""
    notes: list[str] = []
    row_count, amount = len(rows), pl.col("amount")
    doubtful = _with_stand_in(rows, notes)
    if dataset.flip_sign:
        rows = rows.with_columns(amount=0.0 - amount)
    if "currency" in rows.columns or dataset.rates:
        rows = _in_one_currency(rows, dataset, notes)
    if dataset.development:
        development.check_listing(rows, notes)
    if dataset.combine:
        rows = combine(rows, dataset)
    elif dataset.has_rows_per_claim:
        rows, vanished = development.as_last_valued(rows, dataset, notes)
        doubtful |= vanished
    if dataset.window:
        rows = _in_window(rows, *dataset.window, periods)
    kept = int(rows["transactions"].sum()) if dataset.has_rows_per_claim else len(rows)
    doubtful |= check_signs(rows, dataset, notes)
    if dataset.limit:
        rows = _censored_at_limit(rows, dataset.limit, notes)

    names = rows["series"].dtype.categories.to_list()  # type: ignore[attr-defined]
    floors: dict[str, float] = by_series(dataset.floor, names, "floor", notes)
    if dataset.inflation and len(rows):
        factor = inflation.factors(rows["date"], periods, dataset.inflation, dataset)
        # Limits are indexed with their claims, so that a capped claim stays at its limit.
        indexed = (pl.col(name) * factor for name in _AMOUNTS if name in rows)
        rows = rows.with_columns(*indexed, factor=factor)
        # Claims are complete only above the floor of the year that is indexed the most.
        highest = dict(rows.group_by("series").agg(pl.col("factor").max()).rows())
        floors = {name: floor * highest.get(name, 1) for name, floor in floors.items()}
    if dataset.development and len(rows):
        rows = development.with_claim_limits(rows, dataset)
    pricing = pricing_bases(rows, dataset, periods, notes)
    return Prepared(rows, row_count - kept, floors, pricing, notes, doubtful)


def _with_stand_in(rows: pl.DataFrame, notes: list[str]) -> frozenset[str]:
    largest = rows.select(pl.col("amount").max()).item()
    if largest is None or not re.fullmatch(r"9{7,}\.(00|99)", f"{largest:.2f}"):
        return frozenset()
    notes.append(
        "The largest amount is all nines, so its series is flagged doubtful_input. If it stands "
        "for no amount, list it in `missing`."
    )
    return frozenset(rows.filter(amount=largest)["series"])


def _in_one_currency(rows: pl.DataFrame, dataset: Dataset, notes: list[str]) -> pl.DataFrame:
    if "currency" not in rows.columns:
        rows = rows.with_columns(currency=pl.lit(None, pl.String))
    rate, said = currencies.conversion(rows, dataset)
    notes += said
    if rate is None:
        return rows
    return rows.with_columns(pl.col(name) * rate for name in ("amount", "limit") if name in rows)


def _in_window(
    rows: pl.DataFrame, first: dt.date, last: dt.date, periods: Collection[Period]
) -> pl.DataFrame:
    after = last + dt.timedelta(days=1) if last < dt.date.max else dt.date.min
    for period in set(periods) & MONTHS_IN.keys():
        if any(edge.day > 1 or (edge.month - 1) % MONTHS_IN[period] for edge in (first, after)):
            raise InputError(
                f"Some dates give only the {period}, and the date window cuts through one. "
                f"Make `date_from` the first day of a {period} and `date_to` the last."
            )
    return rows.filter(pl.col("date").is_between(first, last))


def _censored_at_limit(rows: pl.DataFrame, given: str | float, notes: list[str]) -> pl.DataFrame:
    amount = pl.col("amount")
    limit = pl.col("limit") if isinstance(given, str) else pl.lit(given, pl.Float64)
    limit = pl.when(limit > 0).then(limit)  # files write "no limit" as 0 or -99
    if above := len(rows.filter(amount * AT_LIMIT > limit)):
        notes.append(
            f"Claims above their `limit` are taken as censored, like those at it: "
            f"{counted(above, 'claim')}. If they were not capped, use `censored` instead."
        )
    return rows.with_columns(censored=(amount >= limit * AT_LIMIT).fill_null(False), limit=limit)
