"""Claims that a ledger has booked as negative amounts, whose recoveries would be fitted instead."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from tasks.errors import InputError
from tasks.ingest.labels import listed
from tasks.ingest.prepare.context import Context

_FEWEST = 30


def check_signs(claims: pl.DataFrame, context: Context) -> None:
    """Stop if the large amounts are mostly negative, or flag the series in which they are."""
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
        context.doubtful.update(negative)
        context.notes.append(
            f"The large amounts of {listed(map(repr, negative))} are mostly negative, so it is "
            "flagged doubtful_input. If its claims are booked that way, read them as a data set of "
            "their own with `flip_sign`."
        )


def _mostly_negative(amounts: NDArray[np.float64]) -> bool:
    """Three quarters of the largest tenth or half, and four standard errors from symmetry."""
    amounts = amounts[amounts != 0]
    negative = amounts[np.argsort(-np.abs(amounts))] < 0
    tenth, half = (negative[: max(_FEWEST, len(amounts) // part)] for part in (10, 2))
    return bool(2 * tenth.sum() > len(tenth)) and any(
        top.mean() >= max(0.75, 0.5 + 2 / np.sqrt(len(top))) for top in (tenth, half)
    )
