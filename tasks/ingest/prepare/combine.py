"""Combines each claim's transactions into one amount."""

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.labels import counted
from tasks.ingest.parse.further import EXTRA

CLAIM = ("series", "claim_id")
_DETAILS = "date", "event", "limit", "deductible", "censored"
# What a float keeps through a sum. Beyond it a payment and its reversal leave 1e-13, not 0.
_DIGITS = 14


def combine(rows: pl.DataFrame, dataset: Dataset) -> pl.DataFrame:
    """One row per claim, with `transactions`, the number of rows that it stands for."""
    claims = _summed(rows) if dataset.combine == "sum" else _latest(rows, dataset)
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


def _summed(rows: pl.DataFrame) -> pl.DataFrame:
    amount = pl.col("amount")
    claims = rows.group_by(CLAIM).agg(
        amount.sort().sum(),  # sorted, so that rounding does not depend on the rows' order
        *_details(rows),
        largest=amount.abs().max(),
        transactions=pl.len(),
    )
    total, largest = claims["amount"].to_numpy(), claims["largest"].to_numpy()
    decimals = _DIGITS - np.ceil(np.log10(np.where(largest > 0, largest, 1)))
    scale = 10.0 ** np.clip(decimals, 0, 22)
    several = (claims["transactions"].to_numpy() > 1) & (decimals >= 0) & (decimals <= 22)
    rounded = np.where(several, np.round(total * scale) / scale, total)
    return claims.with_columns(amount=rounded).drop("largest")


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
