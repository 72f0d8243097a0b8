"""Which series need a person's attention, and why, in plain words."""

from collections.abc import Iterator
from typing import NamedTuple

import evicore
from tasks.report.overview import Overview
from tasks.report.queries import Record


class Concern(NamedTuple):
    name: str
    title: str
    words: str


# The gravest first: when not every series can have details, they are given in this order.
_TITLES = {
    "moved": "Moved sharply",
    "lost_interval": "Lost its interval",
    "infinite_mean": "Mean estimated as infinite",
    "cap_suspected": "Claims look capped",
    "unstable": "Depends on the threshold",
    "heavily_censored": "Most large claims are capped",
    "undercovers": "Interval too narrow",
    "low_threshold": "Low threshold",
    "coarse_amounts": "Coarse amounts",
    "few_exceedances": "Few large claims",
    "heavy_tail_unconfirmed": "Heavy tail unconfirmed",
    "ties": "Tied amounts",
    "censored": "Capped claims allowed for",
    "rgpd_clipped": "Refined fit at its bound",
    "rho_clipped": "Estimate of ρ replaced",
    "no_interval": "No interval",
    "budget_spent": "Privacy budget spent",
}
_WORDS = evicore.FLAGS | {
    "moved": "The estimate is outside the interval of the previous run. Find out what changed.",
    "lost_interval": "The previous run gave an interval and this one does not.",
    "infinite_mean": (
        "The estimate of γ is 1 or more. On that estimate, the expected shortfall and the cost of "
        "unlimited cover are infinite."
    ),
    "no_interval": "The claims support no estimate. The table says why.",
    "budget_spent": "No new synthetic tail can be released. The interval is not affected.",
}


def assess(overview: Overview) -> tuple[list[Concern], list[list[int]]]:
    """The concerns that arise, gravest first, and for each series the positions of its own."""
    changes = {change["place"]: change for change in overview.changes}
    found = [set(_raised(row, changes.get(row["place"]))) for row in overview.series]
    arising: set[str] = set().union(*found)
    # A run stored by another version may carry flags that are not known here.
    names = [name for name in _TITLES if name in arising] + sorted(arising - _TITLES.keys())
    concerns = [Concern(name, _TITLES.get(name, name), _WORDS.get(name, "")) for name in names]
    return concerns, [sorted(map(names.index, its)) for its in found]


def _raised(row: Record, change: Record | None) -> Iterator[str]:
    yield from (f for f in row["flags"] if row["status"] == "ok" or f != "heavy_tail_unconfirmed")
    if row["status"] != "ok":
        yield "lost_interval" if change and change["status_before"] == "ok" else "no_interval"
    elif row["gamma"] >= 1:
        yield "infinite_mean"
    if change and change["outside"]:
        yield "moved"
    if row["release_status"] == "budget_spent":
        yield "budget_spent"
