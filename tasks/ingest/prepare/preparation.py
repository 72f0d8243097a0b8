"""What an actuary does to accepted rows before fitting, in the order that docs/input.md gives."""

import datetime as dt
from dataclasses import replace

import polars as pl

from evicore.risk.limits import AT_LIMIT
from tasks.errors import InputError
from tasks.ingest.claims import Claims, Context
from tasks.ingest.labels import counted
from tasks.ingest.parse import currencies
from tasks.ingest.parse.date_forms import MONTHS_IN
from tasks.ingest.prepare import inflation, meaning
from tasks.ingest.prepare.claim_rows import as_last_valued, combine, with_claim_limits
from tasks.ingest.prepare.pricing import pricing_bases

_AMOUNTS = "amount", "limit", "past_amounts"


def prepare(read: Claims, context: Context) -> Claims:
    """`read` has the accepted rows as its frame. The result keeps the columns that they had."""
    dataset, rows, money = context.dataset, read.frame, dict[str, str]()
    rows = _as_known(rows, context)
    meaning.check_stand_in(rows, context)
    if dataset.flip_sign:
        rows = rows.with_columns(amount=0.0 - pl.col("amount"))
    if dataset.rates:
        rows = currencies.converted(rows, dataset, context.notes)
    elif "currency" in rows:
        money = currencies.of_series(rows, dataset, context.notes)
    if "open" in rows and context.checks:
        meaning.check_statuses(rows, context)
    if dataset.combine:
        rows = combine(rows, context)
    elif dataset.has_rows_per_claim:
        rows = as_last_valued(rows, context)
    if dataset.window:
        rows = _in_window(rows, *dataset.window, context)
    kept = int(rows["transactions"].sum()) if dataset.has_rows_per_claim else len(rows)
    if context.checks:
        meaning.check_signs(rows, context)
        meaning.check_events(rows, context)
    if len(dataset.amount) > 1 and (dataset.event or dataset.programme):
        rows = _with_rows_as_events(rows, dataset.has_rows_per_claim)
    if dataset.limit:
        rows = _censored_at_limit(rows, context)
    if "censored" in rows:
        capped = f"{rows['censored'].sum():,}" if rows["censored"].any() else "none"
        key = "limit" if dataset.limit else "censored"
        context.effects.append(f"`{key}` capped {capped} of {counted(len(rows), 'claim')}.")

    floors: dict[str, float] = context.by_series(dataset.floor, "floor")
    if dataset.inflation and len(rows):
        factor = inflation.factors(rows["date"], dataset.inflation, context)
        by = f"{factor.to_numpy().min():.4g} to {factor.to_numpy().max():.4g}"
        what = "amounts and limits" if dataset.limit else "amounts"
        context.effects.append(f"`inflation` multiplied {what} by {by}.")
        # Limits are indexed with their claims, so that a capped claim stays at its limit.
        indexed = (pl.col(name) * factor for name in _AMOUNTS if name in rows)
        rows = rows.with_columns(*indexed, factor=factor)
        # Claims are complete only above the floor of the year that is indexed the most.
        highest = dict(rows.group_by("series").agg(pl.col("factor").max()).rows())
        floors = {name: floor * highest.get(name, 1) for name, floor in floors.items()}
    if (dataset.development or (dataset.programme and dataset.limit)) and len(rows):
        rows = with_claim_limits(rows, dataset)
    filtered = read.counts.filtered + read.counts.accepted - kept
    counts = replace(read.counts, accepted=kept, filtered=filtered, claims=len(rows))
    pricing = pricing_bases(rows, context)
    return replace(
        read, frame=rows, counts=counts, floors=floors, pricing=pricing, currencies=money
    )


def _as_known(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    """The rows up to `as_of`: by their valuation, or else by their date."""
    dataset = context.dataset
    history = dataset.development and dataset.development.valuation
    days = dataset.as_of, dataset.development and history and dataset.development.as_of
    if not (day := min((day for day in days if day), default=None)):
        return rows
    if not (column := history or dataset.latest_by):
        known = _in_window(rows, dt.date.min, day, context)
        # Transactions that are dated by their loss cannot be told from later ones.
        claims = rows.select("series", "claim_id").n_unique() if dataset.combine else 0
        is_dated = claims and rows.select("series", "claim_id", "date").n_unique() > claims
        how = f"'{dataset.date}'" + ", and cannot undo later changes to an amount" * (not is_dated)
    elif rows["valuation"].has_nulls():
        raise InputError(
            f"`as_of` needs the date of each row, and '{column}' holds other numbers. Set "
            "`latest_by` to a column of dates, or leave out the later rows with `filters`."
        )
    else:
        known, how = rows.filter(pl.col("valuation") <= day), f"'{column}'"
    if len(rows) and known.is_empty():
        first = "valuation" if column else "date"
        raise InputError(
            f"`as_of` is {day}, before the first {first}, {rows[first].min()!s}. Give a later date."
        )
    context.effects.append(f"`as_of` left out {counted(len(rows) - len(known), 'row')} by {how}.")
    return known


def _with_rows_as_events(rows: pl.DataFrame, by_id: bool) -> pl.DataFrame:
    """A wide row with no event is its own. Its name stays the same wherever the row stands."""
    own = pl.format("claim {}", "claim_id")
    if not by_id:
        place = pl.struct("table", "line")
        cells = (pl.struct("^(amount|date|claim_id)$").hash() // 2**16).sum().over(place)
        rows = rows.with_columns(cells=cells)
        own = pl.format("row {}-{}", "cells", place.rank("dense").over("cells"))
    return rows.with_columns(event=pl.coalesce("^event$", own))


def _in_window(rows: pl.DataFrame, first: dt.date, last: dt.date, context: Context) -> pl.DataFrame:
    after = last + dt.timedelta(days=1) if last < dt.date.max else dt.date.min
    for period in context.periods & MONTHS_IN.keys():
        if any(edge.day > 1 or (edge.month - 1) % MONTHS_IN[period] for edge in (first, after)):
            raise InputError(
                f"Some dates give only the {period}, and the date window cuts through one. Make "
                f"`date_from` the first day of a {period}, and `date_to` or `as_of` the last."
            )
    return rows.filter(pl.col("date").is_between(first, last))


def _censored_at_limit(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    dataset, amount = context.dataset, pl.col("amount")
    limit, deductible = (
        pl.col(key) if key in rows else pl.lit(getattr(dataset, key), pl.Float64)
        for key in ("limit", "deductible")
    )
    limit = limit - deductible.abs().fill_null(0)
    limit = pl.when(limit > 0).then(limit)  # files write "no limit" as 0 or -99
    rows = rows.with_columns(censored=(amount >= limit * AT_LIMIT).fill_null(False), limit=limit)
    if above := len(rows.filter(amount * AT_LIMIT > pl.col("limit"))):
        context.notes.append(
            f"Claims above their `limit` are taken as censored, like those at it: "
            f"{counted(above, 'claim')}. If they were not capped, use `censored` instead."
        )
    if dataset.deductible is None and context.checks:
        meaning.check_piles(rows, context)
    return rows
