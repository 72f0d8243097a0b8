"""Which series need a person's attention, and why, in plain words."""

from collections.abc import Iterator

import evicore
from tasks.report.overview import Overview
from tasks.result_set import Record

# The gravest first: when not every series can have details, they are given in this order.
_TITLES = {
    "doubtful_input": "Doubtful input",
    "synthetic_input": "Synthetic values read as claims",
    "stale": "Results are from an earlier run",
    "price_moved": "Price moved",
    "moved": "γ moved sharply",
    "lost_interval": "Lost its interval",
    "infinite_mean": "Mean estimated as infinite",
    "finite_by_max_loss": "Mean rests on the maximum loss",
    "mostly_open": "Large claims mostly open",
    "short_history": "Developed from a short history",
    "cap_suspected": "Claims look capped",
    "before_limits": "Priced before policy limits",
    "experience_disagrees": "Experience disagrees",
    "unlike_its_group": "Unlike its group",
    "no_group": "No group to learn from",
    "model_sensitive": "Depends on the model",
    "frequency_not_constant": "Frequency not constant",
    "tail_not_constant": "Tail not constant",
    "max_loss_close": "Claims near the maximum loss",
    "poor_fit": "Poor fit",
    "unstable": "Depends on the threshold",
    "heavily_censored": "Most large claims are capped",
    "undercovers": "Interval too narrow",
    "low_threshold": "Low threshold",
    "coarse_amounts": "Coarse amounts",
    "few_exceedances": "Few large claims",
    "heavy_tail_unconfirmed": "Heavy tail unconfirmed",
    "ties": "Tied amounts",
    "censored": "Capped claims allowed for",
    "rho_clipped": "Estimate of ρ replaced",
    "no_interval": "No interval",
    "overdispersed": "Counts overdispersed",
    "stated_factors": "Developed by stated factors",
    "borrowed_pattern": "Developed as its data set",
    "rgpd_clipped": "Refined fit at its bound",
}
# These say how the result was made, or what its interval already allows for. Where a light tail
# would change the result, `model_sensitive` says so.
_MINOR = (
    *("heavy_tail_unconfirmed", "ties", "censored", "rho_clipped", "rgpd_clipped"),
    *("stated_factors", "borrowed_pattern"),
)
# These count only where they bear on a price that was asked for. Elsewhere they are told so.
_OF_NO_PRICE = {
    "frequency_not_constant": (
        "Frequency changes",
        "The number of large claims changes over the years. No price is in doubt for that: one "
        "that is per year either follows the trend, or rests on claims whose number is steady.",
    ),
    "before_limits": ("Figures are before policy limits", evicore.FLAGS["before_limits"]),
}
_WORDS = {
    **evicore.FLAGS,
    "price_moved": "A price has moved by more than the config's limit since the previous run.",
    "moved": "The estimate is outside the interval of the previous run. Find out what changed.",
    "lost_interval": "The previous run gave an interval and this one does not.",
    "infinite_mean": (
        "The estimate of γ, or the one behind the prices, is 1 or more. The expected shortfall "
        "and the cost of unlimited cover are then infinite, unless a `max_loss` is given."
    ),
    "finite_by_max_loss": (
        "The estimate of γ, or the one behind the prices, is 1 or more. The expected shortfall "
        "and the cost of unlimited cover are finite only because of `max_loss`, and grow with it."
    ),
    "experience_disagrees": "The claims seen differ from the model by more than chance explains.",
    "no_interval": "The claims support no estimate. The table says why.",
}


def assess(overview: Overview) -> list[Record]:
    """The concerns that arise, gravest first. Each series' row gets the positions of its own.

    A minor one is among its `remarks`: shown, but no reason to put it on the attention list.
    """
    changes = {change["place"]: change for change in overview.changes}
    found = [
        {(name, _is_minor(name, row)) for name in _raised(row, changes.get(row["place"]))}
        for row in overview.series
    ]
    for move in overview.price_moves:
        if move["sharp"] and move["place"] is not None:
            found[move["place"]].add(("price_moved", False))
    # A run stored by another version may carry flags that are not known here.
    ranks = {name: rank for rank, name in enumerate(_TITLES)}
    arising = sorted(set().union(*found), key=lambda c: (c[1], ranks.get(c[0], len(ranks)), c[0]))
    for row, its in zip(overview.series, found, strict=True):
        row["concerns"] = sorted(arising.index(one) for one in its if not one[1])
        row["remarks"] = sorted(arising.index(one) for one in its if one[1])
    concerns = []
    for name, minor in arising:
        title, words = _told(name, minor)
        concerns.append({"name": name, "title": title, "words": words, "minor": minor})
    return concerns


def flags_in_words(rows: list[Record]) -> Record:
    """The title and meaning of each flag that these rows carry, if it should change a decision."""
    return {flag: _told(flag, False) for row in rows for flag in row["flags"] if flag not in _MINOR}


def _told(name: str, minor: bool) -> tuple[str, str]:
    usual = _TITLES.get(name, name.replace("_", " ").capitalize()), _WORDS.get(name, "")
    return _OF_NO_PRICE.get(name, usual) if minor else usual


def _is_minor(name: str, row: Record) -> bool:
    if name == "frequency_not_constant":
        return not row["yearly_price_changes"]
    return name not in row["asked_flags"] if name in _OF_NO_PRICE else name in _MINOR


def _raised(row: Record, change: Record | None) -> Iterator[str]:
    yield from (f for f in row["flags"] if row["status"] == "ok" or f != "heavy_tail_unconfirmed")
    yield from row["price_flags"]
    if row["status"] != "ok":
        yield "lost_interval" if change and change["status_before"] == "ok" else "no_interval"
    elif max(row["gamma"], row["price_gamma"] or 0) >= 1:
        yield "finite_by_max_loss" if row["max_loss"] else "infinite_mean"
    if change and change["outside"]:
        yield "moved"
