"""One claim from its rows: transactions under `combine`, or valuations under `development`."""

import datetime as dt

import numpy as np
import polars as pl

from evicore.development.listing import standing
from evicore.errors import AnalysisError
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import Context
from tasks.ingest.labels import counted
from tasks.ingest.parse.further import EXTRA

CLAIM = ("series", "claim_id")
_DETAILS = "date", "event", "limit", "deductible", "censored"
# What a float keeps through a sum. Beyond it a payment and its reversal leave 1e-13, not 0.
_DIGITS = 14

# What the claims of a data set under `development` can have, and are stored with.
DEVELOPMENT_COLUMNS = "open", "claim_limit", "valued_on", "past_amounts", "past_open"

# A claim matters to the tail if it is among the largest 3·n^⅓, as for the paper's threshold.
_TAIL_C0 = 3


def combine(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    """One row per claim, with `transactions`, the number of rows that it stands for."""
    dataset = context.dataset
    claims = _summed(rows, context) if dataset.combine == "sum" else _latest(rows, dataset)
    collapse = 1 - len(claims) / max(1, len(rows))
    if len(rows) and collapse > dataset.max_collapse:
        raise InputError(
            f"Combining by '{dataset.id}' would collapse {len(rows):,} rows into "
            f"{counted(len(claims), 'claim')}. Is `id` a claim's number, and not a policy's or a "
            f"line's? If claims do have that many rows, raise `max_collapse` above {collapse:.3f}."
            + " If they are valuations, set `development.valuation` in place of `combine`."
            * (dataset.combine == "latest")
        )
    return claims


def _summed(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    amount = pl.col("amount")
    claims = rows.group_by(CLAIM).agg(
        amount.sort().sum(),  # sorted, so that rounding does not depend on the rows' order
        *_details(rows),
        largest=amount.abs().max(),
        transactions=pl.len(),
        rests=((amount == amount.max()) & (amount > 0)).sum() > 1,
    )
    followed = claims.filter(pl.col("transactions") > 2)
    if (resting := len(followed.filter("rests"))) > max(len(followed) / 3, 5):
        context.notes.append(
            f"{resting:,} claims repeat their largest amount, as valuations do, and `combine: sum` "
            "adds these up. If each row is a claim's total so far, set `combine: latest`."
        )
    total, largest = claims["amount"].to_numpy(), claims["largest"].to_numpy()
    decimals = _DIGITS - np.ceil(np.log10(np.where(largest > 0, largest, 1)))
    scale = 10.0 ** np.clip(decimals, 0, 22)
    several = (claims["transactions"].to_numpy() > 1) & (decimals >= 0) & (decimals <= 22)
    rounded = np.where(several, np.round(total * scale) / scale, total)
    return claims.with_columns(amount=rounded).drop("largest", "rests")


def _latest(rows: pl.DataFrame, dataset: Dataset) -> pl.DataFrame:
    order = pl.col("order")
    # Where `date` orders the rows it is each transaction's; the first is nearest to the loss.
    first_date = [] if dataset.latest_by else [pl.col("date").min().over(CLAIM)]
    claims = (
        rows.with_columns(*first_date, transactions=pl.len().over(CLAIM))
        .filter(order == order.max().over(CLAIM))
        .group_by(CLAIM)
        .agg(
            pl.col("amount", "transactions").first(),
            *_details(rows),
            tied=pl.col("amount").n_unique() > 1,
        )
    )
    tied = claims.filter("tied")
    if len(tied):
        raise InputError(
            f"For {counted(len(tied), 'claim')}, rows with different amounts share the latest "
            f"'{dataset.latest_by or dataset.date}'. Set `latest_by` to a column that orders "
            "them, such as a sequence number or a timestamp.",
            f"One is the claim {tied['claim_id'].min()!r}.",
        )
    return claims.drop("tied")


def _details(rows: pl.DataFrame) -> list[pl.Expr]:
    """One value from several rows, whatever their order."""
    names = (name for name in rows.columns if name in _DETAILS or name.startswith(EXTRA))
    status = [pl.col("open").sort_by("date", "open").last()] if "open" in rows else []
    return [*status, *(pl.col(n).min() if n == "date" else pl.col(n).max() for n in names)]


def as_last_valued(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    """The claims as reported, each with its past beside it.

    Each claim gains `valued_on`, its `past_amounts` and `past_open` at the anniversaries before
    that, and `transactions`, the number of rows that it stands for.
    """
    dataset, notes = context.dataset, context.notes
    assert dataset.development
    if rows.is_empty():
        return rows.with_columns(transactions=1)
    if context.checks:
        _check_dates(rows, context)
    rows = rows.with_columns(
        claim=_claim_numbers(rows, dataset),
        open=pl.col("open").fill_null(False) if "open" in rows else True,
    ).sort("claim", "valuation")
    if context.checks:
        _check_last_valuation(rows, context)
    if dataset.development.movements:
        rows = rows.with_columns(pl.col("amount").cum_sum().over("claim").round(8))
    elif dataset.development.movements is None and context.checks:
        _check_totals(rows, context)
    numbers = rows["claim"].to_numpy()
    try:
        found = standing(numbers, *(rows[n].to_numpy() for n in ("valuation", "amount", "open")))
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
    context.effects.append(
        f"Claims are developed from their valuation of {valued_on} and {counted(years, 'year')} of "
        f"history, of {counted(rows['valuation'].n_unique(), 'valuation')} in all."
    )
    if redated := len(np.unique(numbers[(rows["date"] != claims["date"][numbers]).to_numpy()])):
        notes.append(f"{counted(redated, 'claim')} changed date of loss. The latest date is used.")
    last_seen = claims.with_columns(gone=found.vanished, open=rows["open"][found.latest])
    _check_vanished(last_seen, context)
    return claims


def with_claim_limits(claims: pl.DataFrame, dataset: Dataset) -> pl.DataFrame:
    """The prepared claims, with the most that each can reach: a capped one stays as it is."""
    settings = dataset.development
    as_of = settings.as_of if settings and not settings.valuation else None
    if as_of and (later := (claims["date"] > as_of).sum()):
        raise InputError(
            f"'{dataset.name}' has {counted(int(later), 'claim')} dated after `development.as_of`, "
            f"{as_of}. Give the date of the listing there, or leave them out with `date_to`."
        )
    if "censored" not in claims:
        return claims
    limit = pl.col("limit").fill_null(np.inf) if "limit" in claims else np.inf
    return claims.with_columns(claim_limit=pl.when("censored").then("amount").otherwise(limit))


def _check_last_valuation(rows: pl.DataFrame, context: Context) -> None:
    """One stray row would make a valuation from which every other claim has vanished."""
    claim, last = pl.col("claim"), rows["valuation"].max()
    is_last = pl.col("valuation") == last
    lost = rows.filter(claim.is_last_distinct(), "open", ~is_last)
    final = rows.filter(is_last)
    held = len(rows.filter(is_last, ~claim.is_first_distinct(), pl.col("open").shift()))
    if len(lost) > max(held, 2, len(final) / 20):
        raise InputError(
            f"The last valuation, {last!s}, holds only {held:,} of the {held + len(lost):,} claims "
            f"that were open before it ({context.where(final)}). If those rows are strays, set "
            f"`as_of: {lost['valuation'].mode().max()!s}`. Otherwise list every open claim at each "
            "valuation until a row shows it closed, and name the statuses in `development.open`."
        )


def _check_totals(rows: pl.DataFrame, context: Context) -> None:
    """A claim's total comes to rest when it closes. Its movements fall, and end at 0."""
    amount, claim = pl.col("amount"), pl.col("claim")
    steps = rows.with_columns(before=amount.shift(), is_last=claim.is_last_distinct())
    steps = steps.filter(~claim.is_first_distinct(), pl.col("before") > 0)
    falls = steps.filter(amount < 0.75 * pl.col("before"))
    rests = steps.filter(pl.col("is_last"), amount=pl.col("before"))
    followed, falling, resting = (some["claim"].n_unique() for some in (steps, falls, rests))
    if falling > max(followed / 2, 4 * resting, 5):
        raise InputError(
            f"{falling:,} of {counted(followed, 'claim')} fall sharply from one valuation to the "
            f"next ({context.where(falls)}), as movements would. Set `development.movements: true` "
            "if each row holds the change since the last, or `false` if it holds the claim's total "
            "so far. A reserve needs its payments: `amount: {sum: [paid, reserve]}`."
        )


def _check_dates(rows: pl.DataFrame, context: Context) -> None:
    dataset, early = context.dataset, rows.filter(pl.col("valuation") < pl.col("date"))
    said = f"'{dataset.name}' has {counted(len(early), 'row')} valued before the date of loss"
    if len(early) > dataset.max_rejected * len(rows):
        raise InputError(
            f"{said}. Check that `date` is the date of loss and `development.valuation` that of "
            "the valuation, and `date_format`.",
            f"One is the claim {early['claim_id'].min()!r}.",
        )
    if len(early):
        context.notes.append(f"{said}. Each counts as a claim of age 0: correct the dates.")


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


def _check_vanished(claims: pl.DataFrame, context: Context) -> None:
    if not (count := int(claims["gone"].sum())):
        return
    rank = pl.col("amount").rank("min", descending=True).over("series")
    in_tail = rank <= _TAIL_C0 * pl.len().over("series") ** (1 / 3)
    doubtful = frozenset(claims.filter("gone", "open", in_tail)["series"])
    context.doubtful.update(doubtful)
    context.notes.append(
        f"With {counted(count, 'claim')} missing from the last valuation, each is kept at its "
        "last amount, as closed. If one was withdrawn, give it a last row with an amount of 0."
        + " Some were open and large, so their series are flagged doubtful_input."
        * bool(doubtful)
    )
