"""The mechanism's results for the series that are due, as rows of `history.releases`."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from evicore.privacy import Refusal, Release
from evicore.privacy.mechanism import releases
from evicore.privacy.results import protects
from evicore.tail.sample import Floats
from tasks.config.release import ReleaseSettings
from tasks.release.manifest import statistics_text
from tasks.series.model import Series

RELEASED = "released"
_AS_NAMED = (
    *("threshold", "size", "noisy_n", "gamma", "level"),
    *("rgpd_delta", "rgpd_tau", "may_be_named"),
)


@dataclass(frozen=True, slots=True)
class Drawn:
    """A release, or a refusal with no values. Nobody may see it until the ledger has it."""

    row: dict[str, Any] = field(repr=False)
    exceedances: Floats | tuple[()] = field(repr=False, default=())


def draw_releases(
    series: Sequence[Series], settings: ReleaseSettings, unlisted: bool = False
) -> list[Drawn]:
    """Run the mechanism on every series, however small or odd: skipping one would tell of it."""
    is_holdout = settings.calibration == "holdout"
    if is_holdout and any(one.held_out is None for one in series):
        raise ValueError("the holdout calibration needs each series split by `held_out`")
    shared: dict[str, Any] = {
        "calibration": settings.calibration,
        "model": settings.model,
        "protects": protects(settings.calibration, by_unit=bool(settings.unit)),
        "unit": settings.unit,
        "unit_cap": settings.unit_cap if settings.unit else None,
        "holdout_share": settings.holdout_share if is_holdout else None,
    }
    outcomes = releases(
        [(s.amounts, s.censored, s.held_out if is_holdout else None, s.units) for s in series],
        settings.epsilon,
        settings.model,
        settings.level,
        settings.stated,
        settings.holdout_share,
        shared["unit_cap"],
        unlisted,
    )
    return [_drawn(found, shared, settings.epsilon) for found in outcomes]


def _drawn(found: Release | Refusal, shared: dict[str, Any], epsilon: float) -> Drawn:
    if isinstance(found, Refusal):
        unused = epsilon - math.fsum(found.epsilon_split.values())
        why = {"status": found.status, "reason": str(found), "noisy_n": found.noisy_n}
        split = _as_json(found.epsilon_split | {"unused": unused})
        return Drawn(shared | why | {"epsilon_split": split})
    row = {name: getattr(found, name) for name in _AS_NAMED} | {
        "status": RELEASED,
        "epsilon_split": _as_json(found.epsilon_split),
        "gamma_lower": found.lower,
        "gamma_upper": found.upper,
        "statistics": found.histogram and statistics_text(found.histogram),
    }
    return Drawn(shared | row, found.exceedances)


def _as_json(split: dict[str, float]) -> str:
    return json.dumps({step: round(part, 12) for step, part in split.items()})
