"""Drawing the releases of the series that are due."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from evicore.privacy import Refusal, Release
from evicore.privacy.mechanism import Given, release_each
from evicore.privacy.noise import drawn_in_bulk
from evicore.privacy.results import protects
from evicore.privacy.units import within_cap
from evicore.tail.sample import Bools, Floats, Ints
from tasks.config.release import ReleaseSettings
from tasks.release.manifest import statistics_text
from tasks.series.model import Series

RELEASED = "released"
_SCHEMA = pl.Schema(
    {
        "dataset": pl.String,
        "series": pl.String,
        "status": pl.String,
        "reason": pl.String,
        "calibration": pl.String,
        "model": pl.String,
        "epsilon": pl.Float64,
        "epsilon_split": pl.String,
        "protects": pl.String,
        "threshold": pl.Float64,
        "size": pl.Int64,
        "noisy_n": pl.Int64,
        "gamma": pl.Float64,
        "gamma_lower": pl.Float64,
        "gamma_upper": pl.Float64,
        "level": pl.Float64,
        "rgpd_delta": pl.Float64,
        "rgpd_tau": pl.Float64,
        "statistics": pl.String,
        "unit": pl.String,
        "unit_cap": pl.Int32,
        "may_be_named": pl.Boolean,
    }
)


@dataclass(frozen=True)
class Drawn:
    """A row of `releases` for every series, refusals too, and each row's `size` values in turn.

    Until the ledger has them nobody may see these, so they stay out of `repr`.
    """

    releases: pl.DataFrame = field(repr=False)
    exceedances: Floats = field(repr=False)


def cap_units(series: Sequence[Series], cap: int) -> list[Series]:
    """These series of one data set, with only each unit's `cap` largest claims in all of them.

    Their releases then cost a unit ε together, however many of the series it has claims in.
    """
    if not series:
        return []
    # By name, so that which of a unit's equal claims is kept does not depend on other units.
    ordered = sorted(series, key=lambda one: one.name)
    amounts = np.concatenate([one.amounts for one in ordered])
    units = np.concatenate([_units(one) for one in ordered])
    ends = np.cumsum([len(one.amounts) for one in ordered])
    parts = np.split(within_cap(amounts, units, cap, None, None), ends[:-1])
    kept = {one.name: part for one, part in zip(ordered, parts, strict=True)}
    return [_only(one, kept[one.name]) for one in series]


def draw_releases(
    series: Sequence[Series], settings: ReleaseSettings, unlisted: bool = False
) -> Drawn:
    """Run the mechanism on every series, however small or odd: skipping one would tell of it."""
    with drawn_in_bulk():
        outcomes = release_each(
            [_given(one, settings) for one in series],
            settings.epsilon,
            model=settings.model,
            level=settings.level,
            stated=(settings.threshold, settings.gamma, settings.k, settings.delta, settings.tau),
            holdout_share=settings.holdout_share,
            unit_cap=settings.unit_cap if settings.unit else None,
            unlisted=unlisted,
        )
    rows = [_row(one, outcome, settings) for one, outcome in zip(series, outcomes, strict=True)]
    releases = pl.DataFrame(rows, schema=_SCHEMA)
    values = [outcome.exceedances for outcome in outcomes if isinstance(outcome, Release)]
    return Drawn(releases, np.concatenate([np.empty(0), *values]))


def _units(series: Series) -> Ints:
    if series.units is None:
        raise ValueError("`release.unit` needs each series read with its `units`")
    return series.units


def _only(series: Series, kept: Bools) -> Series:
    return replace(
        series,
        amounts=series.amounts[kept],
        censored=None if series.censored is None else series.censored[kept],
        held_out=None if series.held_out is None else series.held_out[kept],
        units=_units(series)[kept],
    )


def _given(series: Series, settings: ReleaseSettings) -> Given:
    holdout = settings.calibration == "holdout"
    if holdout and series.held_out is None:
        raise ValueError("the holdout calibration needs each series split by `held_out`")
    units = _units(series) if settings.unit else None
    return Given(series.amounts, series.censored, series.held_out if holdout else None, units)


def _row(
    series: Series, outcome: Release | Refusal, settings: ReleaseSettings
) -> dict[str, object]:
    split = outcome.epsilon_split
    if isinstance(outcome, Refusal):
        split = split | {"unused": settings.epsilon - math.fsum(split.values())}
    row: dict[str, object] = {
        "dataset": series.dataset,
        "series": series.name,
        "calibration": settings.calibration,
        "model": settings.model,
        "epsilon": settings.epsilon,
        "epsilon_split": json.dumps({step: round(part, 12) for step, part in split.items()}),
        "protects": protects(settings.calibration, by_unit=bool(settings.unit)),
        "noisy_n": outcome.noisy_n,
        "unit": settings.unit,
        "unit_cap": settings.unit_cap if settings.unit else None,
    }
    if isinstance(outcome, Refusal):
        return row | {"status": outcome.status, "reason": str(outcome)}
    return row | {
        "status": RELEASED,
        "may_be_named": outcome.may_be_named,
        "threshold": outcome.threshold,
        "size": outcome.size,
        "gamma": outcome.gamma,
        "gamma_lower": outcome.lower,
        "gamma_upper": outcome.upper,
        "level": outcome.level,
        "rgpd_delta": outcome.rgpd_delta,
        "rgpd_tau": outcome.rgpd_tau,
        "statistics": outcome.histogram and statistics_text(outcome.histogram),
    }
