"""Checks that the amounts, statuses, events and limits mean what the config takes them to."""

import re

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.special import bdtrc

from tasks.errors import InputError
from tasks.ingest.claims import Context
from tasks.ingest.labels import counted, listed, means_open
from tasks.ingest.rows.filters import value_key

# A pile is looked for within each of these shares under the limit. It is compared with the claims
# down to half the limit, which in a tail are no further apart on the log scale.
_WIDTHS = 0.002, 0.01, 0.03, 0.1, 0.2
_CHANCE = 5e-4
_FEWEST = 30

# A column with more values holds no statuses, but the likes of closing dates.
_MOST_STATUSES = 20


def check_signs(claims: pl.DataFrame, context: Context) -> None:
    """A ledger books claims as negative amounts, and their recoveries would be fitted instead."""
    dataset, amount = context.dataset, pl.col("amount")
    is_stated = "flip_sign" in dataset.model_fields_set and not dataset.flip_sign
    if is_stated or not (claims["amount"] < 0).any():
        return
    sums = claims.lazy().group_by("series").agg(amount.sum()).filter(amount < 0).collect()
    if sums.is_empty():
        return
    is_ledger = _mostly_negative(claims["amount"].to_numpy())
    suspects = claims.select("series", amount).join(sums, on="series", how="semi")
    negative = sorted(
        str(name)
        for (name,), rows in suspects.group_by("series")
        if is_ledger or _mostly_negative(rows["amount"].to_numpy())
    )
    # One key turns every series, so it is the remedy only if few are the right way up.
    if is_ledger and len(sums) >= 0.75 * claims.filter(amount != 0)["series"].n_unique():
        raise InputError(
            "With `flip_sign` the large amounts are mostly negative, so the tail would be that of "
            "the recoveries. Remove `flip_sign`."
            if dataset.flip_sign
            else "The large amounts are mostly negative, so the tail would be that of the "
            "recoveries. If claims are booked as negative amounts, set `flip_sign: true`."
        )
    if negative:
        context.flag(
            negative,
            f"The large amounts of {listed(map(repr, negative))} are mostly negative, so it is "
            "flagged doubtful_input. If its claims are booked that way, read them as a data set of "
            "their own with `flip_sign`.",
        )


def _mostly_negative(amounts: NDArray[np.float64]) -> bool:
    """Three quarters of the largest tenth or half, and four standard errors from symmetry."""
    amounts = amounts[amounts != 0]
    negative = amounts[np.argsort(-np.abs(amounts))] < 0
    tenth, half = (negative[: max(_FEWEST, len(amounts) // part)] for part in (10, 2))
    return bool(2 * tenth.sum() > len(tenth)) and any(
        top.mean() >= max(0.75, 0.5 + 2 / np.sqrt(len(top))) for top in (tenth, half)
    )


def check_statuses(rows: pl.DataFrame, context: Context) -> None:
    """Whether the statuses that `development.open` does not list can all mean closed."""
    settings = context.dataset.development
    assert settings
    assert settings.open
    if unknown := rows["open"].null_count():
        context.notes.append(f"{counted(unknown, 'row')} with no status: these count as closed.")
    closed = rows.filter(~pl.col("open"))
    words = closed["status_word"].unique().sort()
    if len(words) > _MOST_STATUSES:
        context.effects.append(f"Taken as closed: {len(words):,} values of the status column.")
        return
    keys = {word: value_key(word) for word in words}
    # A single letter such as R may as well mean rejected.
    doubted, why = {key for key in keys.values() if len(key) > 2 and means_open(key)}, "sounds open"
    if settings.valuation and not doubted:
        earlier = closed.filter(pl.col("valuation") < rows["valuation"].max())["status_word"]
        doubted = set(keys.values()) - {keys[word] for word in earlier.unique()}
        why = "appears only in the last valuation"
        if earlier.is_empty() and len(doubted) == 1:  # the first claims to close
            doubted = set()
    doubted -= set(map(value_key, settings.open.closed))
    if asked := [word for word, key in keys.items() if key in doubted]:
        where = context.where(closed.filter(pl.col("status_word").is_in(asked)))
        raise InputError(
            f"The status {listed(map(repr, asked))} {why} ({where}), and would be taken as closed. "
            "Add it to `development.open.values` if it means open, and otherwise to "
            "`development.open.closed`."
        )
    context.effects.append(f"Taken as closed: {listed(map(repr, words)) or 'no status'}.")


def check_stand_in(rows: pl.DataFrame, context: Context) -> None:
    largest = rows.select(pl.col("amount").max()).item()
    if largest is not None and re.fullmatch(r"9{7,}\.(00|99)", f"{largest:.2f}"):
        context.flag(
            rows.filter(amount=largest)["series"],
            "The largest amount is all nines, so its series is flagged doubtful_input. If it "
            "stands for no amount, list it in `missing`.",
        )


def check_events(rows: pl.DataFrame, context: Context) -> None:
    """A peril's name, or a number that starts again each year, would add up unrelated claims."""
    if "event" not in rows or "date" not in rows:
        return
    date, named = pl.col("date"), rows.drop_nulls("event")
    events = named.group_by("event").agg(pl.len(), days=(date.max() - date.min()).dt.total_days())
    lasting = events.filter(pl.col("days") > 366).sort("len", "event")
    if lasting["len"].sum() > len(named) / 5:
        raise InputError(
            f"`event` must name one occurrence, but the claims of {counted(len(lasting), 'value')} "
            f"of '{context.dataset.event}' lie more than a year apart. List the words for no event "
            "in `missing`, or give each event a code of its own.",
            f"One is {lasting['event'][-1]!r}.",
        )
    context.effects.append(
        f"`event` puts {counted(len(named), 'claim')} in {counted(len(events), 'event')}"
        + (f", of which {len(lasting):,} last over a year." if len(lasting) else ".")
    )


def check_piles(rows: pl.DataFrame, context: Context) -> None:
    """A claim that is paid up to its limit less a deductible would pass for an uncapped one."""
    near = rows.filter(2 * pl.col("amount") > pl.col("limit"))
    gap, is_free = (pl.col("limit") - pl.col("amount")).round(2), ~pl.col("censored")
    counted_by = is_free, is_free & gap.is_duplicated()  # deductibles take few values
    counts = near.group_by("series").agg(
        capped=pl.col("censored").sum(),
        **{
            f"{kind} {width}": (some & (gap < width * pl.col("limit"))).sum()
            for kind, some in enumerate(counted_by)
            for width in (*_WIDTHS, 0.5)
        },
    )
    table = counts.drop("series").to_numpy().astype(np.int64)
    table = np.vstack([table, table.sum(axis=0)])  # series too small to show a pile may share one
    capped, bands = table[:, 0], table[:, 1:].reshape(len(table), 2, -1)
    within, whole, even = bands[..., :-1], bands[..., -1:], -np.log2(1 - np.array(_WIDTHS))
    is_pile = bdtrc(within - 1, whole, even) * len(table) < _CHANCE
    piles = np.where(is_pile & (within > 1.6 * even * whole), within, 0).max(axis=(1, 2))
    if not piles.any():
        return
    cause = (
        f"Claims pile up just under their `limit` ({piles.max():,} of them), as they do when they "
        "are capped net of a deductible. Set `deductible` to its column or amount, or mark the "
        "capped claims with `censored`. If they were not capped, set `deductible: 0`."
    )
    if (piles > capped).any():
        raise InputError(cause)
    names = sorted(counts["series"].filter(piles[:-1] > 0)) or sorted(counts["series"])
    context.flag(names, f"{cause} Until then {listed(map(repr, names))} is flagged doubtful_input.")
