"""What each series' prices rest on, beside its claims: time, limits and its own `risk`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from evicore.risk.limits import Limits
from tasks.config.dataset.model import Dataset
from tasks.config.risk import DatasetRisk, OwnRisk
from tasks.errors import InputError
from tasks.ingest.labels import counted
from tasks.ingest.prepare.context import Context, PricingBasis
from tasks.ingest.prepare.exposure import exposure_of


def pricing_bases(rows: pl.DataFrame, context: Context) -> dict[str, PricingBasis]:
    """One for every series of the prepared claims."""
    dataset, times = context.dataset, exposure_of(rows, context)
    max_losses: dict[str, float] = context.by_series(dataset.max_loss, "max_loss")
    _require_none_above(rows, max_losses, dataset, by_day="day" in context.periods)
    risks = _risks(dataset.risk, context) if dataset.risk else {}
    limits = _limits(rows) if dataset.limit and rows["limit"].count() else {}
    return {
        name: replace(
            times.get(name, PricingBasis()),
            max_loss=max_losses.get(name),
            risk=risks.get(name),
            limits=limits.get(name),
        )
        for name in context.names
    }


def _limits(rows: pl.DataFrame) -> dict[str, Limits]:
    grouped = rows.group_by("series").agg(
        "amount", pl.col("limit").fill_null(np.inf), size=pl.len()
    )
    ends = grouped["size"].cum_sum().to_numpy()[:-1]
    columns = (np.split(grouped[name].explode().to_numpy(), ends) for name in ("amount", "limit"))
    return dict(zip(grouped["series"], map(Limits.of, *columns), strict=False))


def _risks(risk: DatasetRisk, context: Context) -> dict[str, OwnRisk]:
    shared = OwnRisk.model_construct(**risk.stated)
    own = context.by_series(risk.series, "risk.series")
    return dict.fromkeys(context.names, shared) | {
        name: shared.model_copy(update=section.stated) for name, section in own.items()
    }


def _require_none_above(
    rows: pl.DataFrame, max_losses: Mapping[str, float], dataset: Dataset, *, by_day: bool
) -> None:
    if not max_losses:
        return
    most = pl.col("series").replace_strict(max_losses, default=None, return_dtype=pl.Float64)
    above = rows.filter(pl.col("amount") > most).sort("amount", descending=True)
    if above.is_empty():
        return
    name = above["series"][0]
    after = " after `inflation`" if dataset.inflation else ""
    raise InputError(
        f"The series '{name}' of '{dataset.name}' has "
        f"{counted(len(above.filter(series=name)), 'claim')} above its `max_loss` of "
        f"{max_losses[name]:,.15g}{after}. Raise `max_loss`, or correct the data.",
        "\n".join(_named(claim, by_day) for claim in above.head(5).to_dicts()),
    )


def _named(claim: Mapping[str, Any], by_day: bool) -> str:
    which = f" {claim['claim_id']}" if claim.get("claim_id") else ""
    date = claim.get("date")
    when = f", dated {date if by_day else date.year}" if date else ""
    return f"{claim['series']}: the claim{which} of {claim['amount']:,.15g}{when}"
