"""Which claims are capped at their limit."""

import numpy as np
import polars as pl
from scipy.special import bdtrc

from evicore.risk.limits import AT_LIMIT
from tasks.errors import InputError
from tasks.ingest.labels import counted, listed
from tasks.ingest.prepare.context import Context

# A pile is looked for within each of these shares under the limit. It is compared with the claims
# down to half the limit, which in a tail are no further apart on the log scale.
_WIDTHS = 0.002, 0.01, 0.03, 0.1, 0.2
_CHANCE = 5e-4


def censored_at_limit(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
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
        _check_piles(rows, context)
    return rows


def _check_piles(rows: pl.DataFrame, context: Context) -> None:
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
