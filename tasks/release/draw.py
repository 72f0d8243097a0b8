"""The mechanism's results for the series that are due, as rows of `history.releases`."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from evicore.privacy import Refusal, release
from evicore.privacy.noise import drawn_in_bulk
from evicore.privacy.results import protects
from evicore.tail.sample import Floats
from tasks.config.release import MECHANISM_KEYS, ReleaseSettings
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
    with drawn_in_bulk():
        return [_draw(one, settings, unlisted) for one in series]


def _draw(series: Series, settings: ReleaseSettings, unlisted: bool) -> Drawn:
    is_holdout = settings.calibration == "holdout"
    if is_holdout and series.held_out is None:
        raise ValueError("the holdout calibration needs each series split by `held_out`")
    row: dict[str, Any] = {
        "calibration": settings.calibration,
        "model": settings.model,
        "protects": protects(settings.calibration, by_unit=bool(settings.unit)),
        "unit": settings.unit,
        "unit_cap": settings.unit_cap if settings.unit else None,
        "holdout_share": settings.holdout_share if is_holdout else None,
    }
    try:
        found = release(
            series.amounts,
            settings.epsilon,
            censored=series.censored,
            held_out=series.held_out if is_holdout else None,
            unit=series.units,
            unit_cap=row["unit_cap"],
            unlisted=unlisted,
            **{key: getattr(settings, key) for key in MECHANISM_KEYS},
        )
    except Refusal as refusal:
        unused = settings.epsilon - math.fsum(refusal.epsilon_split.values())
        split = _as_json(refusal.epsilon_split | {"unused": unused})
        row |= {"status": refusal.status, "reason": str(refusal), "noisy_n": refusal.noisy_n}
        return Drawn(row | {"epsilon_split": split})
    row |= {name: getattr(found, name) for name in _AS_NAMED} | {
        "status": RELEASED,
        "epsilon_split": _as_json(found.epsilon_split),
        "gamma_lower": found.lower,
        "gamma_upper": found.upper,
        "statistics": found.histogram and statistics_text(found.histogram),
    }
    return Drawn(row, found.exceedances)


def _as_json(split: dict[str, float]) -> str:
    return json.dumps({step: round(part, 12) for step, part in split.items()})
