"""Developing open and late claims, on arrays."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from evicore.development.completion import FADE
from evicore.development.developed import Developed
from evicore.development.listing import Listing, keys_of, standing
from evicore.development.plans import ByFactors, ByStatus, FromHistory, require_history
from evicore.errors import AnalysisError
from evicore.inference.api import seeds
from evicore.risk.limits import reaches
from evicore.risk.request import limits_for, positive
from evicore.risk.years.covered import beside, days_of, span_of
from evicore.tail.sample import Floats, marks_for, prepare


def develop(
    y: ArrayLike,
    *,
    dates: ArrayLike,
    ids: ArrayLike | None = None,
    valuations: ArrayLike | None = None,
    open: ArrayLike | None = None,
    as_of: object = None,
    fade: float = FADE,
    policy_limits: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
    seed: int = 0,
) -> Developed:
    """Complete a loss run from its own history: it has a row for each claim and valuation.

    Each claim is stepped forward a year at a time, as a claim of the same age, status and size
    once moved. Claims that were reported late are copied into the years too young to have them.
    This is done 100 times (after Murphy and McLennan 2006), and an interval or a price of the
    result pools them. With under five yearly valuations or 50 movements of open claims, results
    are flagged `short_history`. A claim that vanishes stays at its last amount, as closed.

    With `open` and no `valuations`, the last years are left out if their large claims are mostly
    open, and no amount is changed.

    Args:
        y: the incurred amount in each row.
        ids: the claim of each row.
        dates: its date of loss, or the year as a whole number. A claim's latest row decides.
        valuations: the date of the valuation. A year stands for its last day.
        open: true where the claim was then open. Without it, every claim may still move.
        as_of: leave out the valuations after this date.
        fade: past the oldest age seen, each year keeps this share of the last one's movement.
        policy_limits: each row's limit, with `inf` for none. No claim develops past its limit.
        exposure, next_exposure: as for `fit`.
        seed: the same seed gives the same result, whatever the order of the rows.

    Returns:
        A `Developed`, to pass in place of the amounts to `fit`, `interval` or a risk function.

    Raises:
        AnalysisError: for a history that is too short, or rows that contradict each other.

    >>> import evicore
    >>> claim, valued = np.divmod(np.arange(3000), 6)
    >>> loss, valued = 2018 + claim % 6, 2018 + valued
    >>> amount = ((claim + 1) / 501) ** -0.5 * np.where(valued > loss, 2, 1)
    >>> rows = valued >= loss
    >>> final = develop(amount[rows], ids=claim[rows], dates=loss[rows], valuations=valued[rows])
    >>> (final.by_year.developed_cost / final.by_year.reported_cost).round(2).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0, 2.0]
    >>> price = evicore.layer_loss(final, 10, 10, years=final.years)
    """
    rows = _listing(y, dates, open, policy_limits)
    if valuations is None and open is not None and as_of is None:
        span = span_of(*days_of(dates, "dates"), exposure, next_exposure)
        return ByStatus(replace(rows, span=span)).develop(0)
    if ids is None or valuations is None:
        raise AnalysisError("give `ids` and `valuations` for a history, or else `open` alone")
    if not (isinstance(fade, Real) and 0 <= float(fade) <= 1):
        raise AnalysisError(f"fade must be a number from 0 to 1, not {fade!r}")
    _, valued = days_of(beside(y, valuations, "valuations"), "valuations")
    kept = valued <= (valued.max() if as_of is None else days_of(as_of, "as_of")[1])
    if not kept.any():
        raise AnalysisError(
            f"as_of is before the first valuation, {valued.min()}: give a later one"
        )
    rows, valued = rows.take(kept), valued[kept]
    if early := np.count_nonzero(valued < rows.dates):
        raise AnalysisError(
            f"{early:,} rows are valued before their date of loss: check `dates` and `valuations`"
        )
    names, claims = np.unique(beside(y, ids, "ids")[kept].astype(np.str_), return_inverse=True)
    found = standing(claims, valued, rows.amounts[:, 0], rows.open[:, 0])
    first, last = days_of(np.asarray(dates)[kept][found.latest], "dates")
    span, limits = span_of(first, last, exposure, next_exposure), rows.limits[found.latest]
    keys, seen = keys_of(names.tolist()), ~np.isnan(found.amounts).all(axis=0)
    require_history(seen)
    listing = Listing(found.valued_on, keys, first, found.amounts, found.open, limits, span, seen)
    return FromHistory(listing, float(fade)).develop(*seeds(seed, 1))


def develop_by_factors(
    y: ArrayLike,
    *,
    dates: ArrayLike,
    as_of: object,
    amounts: Sequence[float] = (),
    counts: Sequence[float] = (),
    open: ArrayLike | None = None,
    policy_limits: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
) -> Developed:
    """Develop one listing by an actuary's factors. They add no uncertainty, and results say so.

    A claim's age is the year of `as_of` less the year of its loss. Each factor goes from its age
    all the way to the final value, and an age past the last factor is final.

    Args:
        y: each claim's incurred amount.
        dates: its date of loss, or the year as a whole number.
        as_of: the date of the listing.
        amounts: the factor on a claim's amount, from age 0 up.
        counts: the factor on a year's number of claims, from age 0 up.
        open: true for each open claim. Closed ones keep their amount. Without it, all are open.
        policy_limits, exposure, next_exposure: as for `develop`.

    Returns:
        A `Developed`.

    Raises:
        AnalysisError: for a factor that is not positive, or a claim dated after `as_of`.

    >>> final = develop_by_factors([80, 50], dates=[2023, 2024], as_of=2024, amounts=[2, 1.25])
    >>> final.by_year.developed_cost.tolist()
    [100.0, 100.0]
    """
    rows = _listing(y, dates, open, policy_limits)
    factors = [
        tuple(positive(f"each of {name}", f, "1 changes nothing") for f in np.ravel(given))
        for name, given in (("amounts", amounts), ("counts", counts))
    ]
    valued_on = days_of(as_of, "as_of")[1].max()
    if later := np.count_nonzero(rows.dates > valued_on):
        raise AnalysisError(f"{later:,} claims are dated after as_of: give the listing's own date")
    span = span_of(*days_of(dates, "dates"), exposure, next_exposure)
    return ByFactors(replace(rows, valued_on=valued_on, span=span), *factors).develop(0)


def _listing(
    y: ArrayLike, dates: ArrayLike, marks: ArrayLike | None, policy_limits: ArrayLike | None
) -> Listing:
    """Each row as a claim with no past."""
    prepare(y)
    amounts: Floats = np.asarray(y, dtype=np.float64)
    first, last = days_of(beside(y, dates, "dates"), "dates")
    is_open = np.ones(len(amounts), np.bool_) if marks is None else marks_for(y, marks, "open")
    limits = limits_for(y, math.inf if policy_limits is None else policy_limits)
    limits = np.where(reaches(amounts, limits), amounts, limits)
    keys, span = np.zeros(len(amounts), np.uint64), span_of(first, last, None, None)
    return Listing(last.max(), keys, first, amounts[:, None], is_open[:, None], limits, span)
