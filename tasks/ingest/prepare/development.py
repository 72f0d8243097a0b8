"""From a row for each claim and valuation to one for each claim, with its past beside it."""

import datetime as dt

import numpy as np
import polars as pl

from evicore.development.listing import standing
from evicore.errors import AnalysisError
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.labels import counted

# What the claims of a data set under `development` can have, and are stored with.
DEVELOPMENT_COLUMNS = "open", "claim_limit", "valued_on", "past_amounts", "past_open"

# A claim matters to the tail if it is among the largest 3·n^⅓, as for the paper's threshold.
_TAIL_C0 = 3


def as_last_valued(
    rows: pl.DataFrame, dataset: Dataset, notes: list[str]
) -> tuple[pl.DataFrame, frozenset[str]]:
    """The claims as reported, and the series in whose tail an open claim has vanished.

    Each claim gains `valued_on`, its `past_amounts` and `past_open` at the anniversaries before
    that, and `transactions`, the number of rows that it stands for.
    """
    assert dataset.development
    if as_of := dataset.development.as_of:
        rows = _up_to(rows, as_of)
    if rows.is_empty():
        return rows.with_columns(transactions=1), frozenset()
    _check_dates(rows, dataset, notes)
    numbers = _claim_numbers(rows, dataset)
    is_open = (
        rows["open"].fill_null(False) if "open" in rows else pl.repeat(True, len(rows), eager=True)
    )
    try:
        found = standing(
            numbers, rows["valuation"].to_numpy(), rows["amount"].to_numpy(), is_open.to_numpy()
        )
    except AnalysisError as error:
        raise InputError(f"'{dataset.name}' cannot be developed: {error}.") from None

    valued_on, years = dt.date.fromisoformat(str(found.valued_on)), found.amounts.shape[1] - 1
    claims = rows[found.latest].with_columns(
        valued_on=valued_on,
        open=found.open[:, 0],
        past_amounts=pl.Series(found.amounts[:, 1:]).cast(pl.List(pl.Float64)),
        past_open=pl.Series(found.open[:, 1:]).cast(pl.List(pl.Boolean)),
        transactions=np.bincount(numbers),
    )
    notes.append(
        f"Claims are developed from their valuation of {valued_on} and {counted(years, 'year')} of "
        "history. The stored claims are as reported at that date."
    )
    if as_of and as_of - valued_on > dt.timedelta(days=31):
        notes.append(f"`development.as_of` is {as_of}, and the last valuation by then is earlier.")
    if redated := len(np.unique(numbers[(rows["date"] != claims["date"][numbers]).to_numpy()])):
        notes.append(f"{counted(redated, 'claim')} changed date of loss. The latest date is used.")
    was_open = is_open.to_numpy()[found.latest]
    return claims, _vanished(claims.with_columns(gone=found.vanished, was_open=was_open), notes)


def check_listing(rows: pl.DataFrame, notes: list[str]) -> None:
    if "open" in rows and (unknown := rows["open"].null_count()):
        notes.append(f"{counted(unknown, 'row')} with no status: these count as closed.")


def with_claim_limits(claims: pl.DataFrame, dataset: Dataset) -> pl.DataFrame:
    """The prepared claims, with the most that each can reach: a capped one stays as it is."""
    assert dataset.development
    as_of = dataset.development.as_of
    if as_of and not dataset.development.valuation and (later := (claims["date"] > as_of).sum()):
        raise InputError(
            f"'{dataset.name}' has {counted(int(later), 'claim')} dated after `development.as_of`, "
            f"{as_of}. Give the date of the listing there, or leave them out with `date_to`."
        )
    if "censored" not in claims:
        return claims
    limit = pl.col("limit").fill_null(np.inf) if "limit" in claims else np.inf
    return claims.with_columns(claim_limit=pl.when("censored").then("amount").otherwise(limit))


def _up_to(rows: pl.DataFrame, as_of: dt.date) -> pl.DataFrame:
    kept = rows.filter(pl.col("valuation") <= as_of)
    if len(rows) and kept.is_empty():
        raise InputError(
            f"`development.as_of` is {as_of}, before the first valuation, "
            f"{rows['valuation'].min()!s}. Give a later date."
        )
    return kept


def _check_dates(rows: pl.DataFrame, dataset: Dataset, notes: list[str]) -> None:
    early = rows.filter(pl.col("valuation") < pl.col("date"))
    said = f"'{dataset.name}' has {counted(len(early), 'row')} valued before the date of loss"
    if len(early) > dataset.max_rejected * len(rows):
        raise InputError(
            f"{said}. Check that `date` is the date of loss and `development.valuation` that of "
            "the valuation, and `date_format`.",
            f"One is the claim {early['claim_id'].min()!r}.",
        )
    if len(early):
        notes.append(f"{said}. Each counts as a claim of age 0: correct the dates.")


def _claim_numbers(rows: pl.DataFrame, dataset: Dataset) -> np.ndarray:
    """An id is one claim, which may move between series, unless it is in several at one date.

    Each id is judged by its own rows, so that no row changes what a release takes another for.
    """
    keys = rows.select("series", "valuation", number=pl.col("claim_id").rank("dense"))
    if (twice := keys["number", "valuation"].is_duplicated()).any():
        shared = pl.col("number").is_in(keys["number"].filter(twice).unique().implode())
        own = pl.when(shared).then(pl.col("series").to_physical())
        keys = keys.with_columns(number=pl.struct("number", own).rank("dense"))
        twice = keys["number", "valuation"].is_duplicated()
    if not twice.any():
        return (keys["number"].cast(pl.Int64) - 1).to_numpy()
    raise InputError(
        f"{counted(int(twice.sum()), 'row')} of '{dataset.name}' share their id and their "
        "valuation date with another. Development needs one row for each claim and valuation: "
        "remove the repeats, or add up a claim's parts in the export or in a `query`.",
        f"One is the claim {rows['claim_id'].filter(twice).min()!r}.",
    )


def _vanished(claims: pl.DataFrame, notes: list[str]) -> frozenset[str]:
    if not (count := int(claims["gone"].sum())):
        return frozenset()
    rank = pl.col("amount").rank("min", descending=True).over("series")
    in_tail = rank <= _TAIL_C0 * pl.len().over("series") ** (1 / 3)
    doubtful = frozenset(claims.filter("gone", "was_open", in_tail)["series"])
    notes.append(
        f"With {counted(count, 'claim')} missing from the last valuation, each is kept at its "
        "last amount, as closed. If one was withdrawn, give it a last row with an amount of 0."
        + " Some were open and large, so their series are flagged doubtful_input."
        * bool(doubtful)
    )
    return doubtful
