"""Developing open and late claims, on arrays."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from evicore.development.chance import keys_of
from evicore.development.completion import FADE
from evicore.development.developed import Developed
from evicore.development.listing import Days, Listing, standing
from evicore.development.plans import ByFactors, FromHistory, require_history
from evicore.errors import AnalysisError
from evicore.inference.api import seeds
from evicore.risk import arguments
from evicore.risk.limits import reaches
from evicore.risk.years.history import Span
from evicore.tail.sample import Bools, Floats, marks_for, prepare, require_same_labels


def develop(
    y: ArrayLike,
    *,
    ids: ArrayLike,
    dates: ArrayLike,
    valuations: ArrayLike,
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
    This is done 200 times (after Murphy and McLennan 2006), and an interval or a price of the
    result pools all 200. With under five yearly valuations or 50 movements of open claims, results
    are flagged `short_history`. A claim that vanishes stays at its last amount, as closed.

    Args:
        y: the incurred amount in each row.
        ids: the claim of each row.
        dates: its date of loss, or the year as a whole number. A claim's latest row decides.
        valuations: the date of the valuation. A year stands for its last day.
        open: true where the claim was then open. Without it, every claim may still move.
        as_of: leave out the valuations after this date.
        fade: past the oldest age seen, each year keeps this share of the last one's movement.
        policy_limits: each row's limit, with `inf` for none. No claim develops past its limit.
        exposure: a whole year's premium, policies or sums insured, for each calendar year.
        next_exposure: the exposure to price for.
        seed: the same seed gives the same result, whatever the order of the rows.

    Returns:
        A `Developed`, to pass in place of the amounts to `interval` or a risk function.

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
    >>> price = evicore.layer_loss(final, 10, 10, years=final.years, method="robust")
    """
    prepare(y)
    if not (isinstance(fade, Real) and 0 <= float(fade) <= 1):
        raise AnalysisError(f"fade must be a number from 0 to 1, not {fade!r}")
    given = np.asarray(y, dtype=np.float64), _beside(y, dates, "dates"), _beside(y, ids, "ids")
    valued = _days(_beside(y, valuations, "valuations"), "valuations", last=True)
    kept = valued <= (valued.max() if as_of is None else _days(as_of, "as_of", last=True))
    if not kept.any():
        raise AnalysisError(
            f"as_of is before the first valuation, {valued.min()}: give a later one"
        )
    amounts, losses, names, valued, is_open, limits = (
        column[kept] for column in (*given, valued, _open(y, open), _limits(y, policy_limits))
    )
    if early := np.count_nonzero(valued < _days(losses, "dates")):
        raise AnalysisError(
            f"{early:,} rows are valued before their date of loss: check `dates` and `valuations`"
        )
    names, claims = np.unique(names.astype(np.str_), return_inverse=True)
    found = standing(claims, valued, amounts, is_open)
    seen = ~np.isnan(found.amounts).all(axis=0)
    require_history(seen)
    losses, limits = losses[found.latest], _reached(found.amounts[:, 0], limits[found.latest])
    span, days = _span(losses, exposure, next_exposure), _days(losses, "dates")
    keys = keys_of(names.tolist())
    listing = Listing(found.valued_on, keys, days, found.amounts, found.open, limits, seen, span)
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
        policy_limits: each claim's limit, with `inf` for none. No claim develops past its limit.
        exposure: a whole year's premium, policies or sums insured, for each calendar year.
        next_exposure: the exposure to price for.

    Returns:
        A `Developed`, to pass in place of the amounts to `interval` or a risk function.

    Raises:
        AnalysisError: for a factor that is not positive, or a claim dated after `as_of`.

    >>> final = develop_by_factors([80, 50], dates=[2023, 2024], as_of=2024, amounts=[2, 1.25])
    >>> final.by_year.developed_cost.tolist()
    [100.0, 100.0]
    """
    prepare(y)
    factors = [
        tuple(
            arguments.positive(f"each of {name}", f, "1 changes nothing") for f in np.ravel(given)
        )
        for name, given in (("amounts", amounts), ("counts", counts))
    ]
    losses, valued_on = _beside(y, dates, "dates"), _days(as_of, "as_of", last=True)[()]
    if later := np.count_nonzero((days := _days(losses, "dates")) > valued_on):
        raise AnalysisError(f"{later:,} claims are dated after as_of: give the listing's own date")
    reported = np.asarray(y, dtype=np.float64)
    listing = Listing(
        valued_on,  # type: ignore[arg-type]
        np.zeros(len(days), dtype=np.uint64),
        days,
        reported[:, None],
        _open(y, open)[:, None],
        _reached(reported, _limits(y, policy_limits)),
        np.ones(1, dtype=np.bool_),
        _span(losses, exposure, next_exposure),
    )
    return ByFactors(listing, *factors).develop(0)


def _beside(y: ArrayLike, given: ArrayLike, name: str) -> np.ndarray:
    if np.shape(given) != np.shape(y):
        raise AnalysisError(
            f"{name} has shape {np.shape(given)} but the amounts have {np.shape(y)}: give one each"
        )
    require_same_labels(y, given, name)
    return np.asarray(given)


def _days(given: object, name: str, *, last: bool = False) -> Days:
    """A year or a month stands for its first day, or its `last`."""
    values = np.asarray(given)
    try:
        if values.dtype.kind in "iuf":
            if not ((values >= 1000) & (values <= 9999) & (values % 1 == 0)).all():
                raise ValueError
            values = (values.astype(np.int64) - 1970).astype("datetime64[Y]")
        times = values.astype("datetime64")
        if np.isnat(times).any():
            raise ValueError
    except (TypeError, ValueError):
        raise AnalysisError(
            f"{name} must be dates, such as '2024-12-31', or years, with none missing"
        ) from None
    period = last and np.datetime_data(times.dtype)[0] in ("Y", "M")
    return np.asarray((times + int(period)).astype("datetime64[D]") - int(period))


def _open(y: ArrayLike, marks: ArrayLike | None) -> Bools:
    return np.ones(np.shape(y), dtype=np.bool_) if marks is None else marks_for(y, marks, "open")


def _limits(y: ArrayLike, limits: ArrayLike | None) -> Floats:
    return arguments.limits_for(y, math.inf if limits is None else limits)


def _reached(amounts: Floats, limits: Floats) -> Floats:
    return np.where(reaches(amounts, limits), amounts, limits)


def _span(dates: np.ndarray, exposure: Mapping[int, float] | None, following: float | None) -> Span:
    starts, end = arguments.times(dates)
    span = Span(float(starts.min()), end)
    if exposure is None:
        if following is not None:
            raise AnalysisError("next_exposure is compared with the past years': give exposure too")
        return span
    if following is not None:
        following = arguments.positive("next_exposure", following, "it is the one to price for")
    return span.exposed(
        arguments.by_year(exposure), following, Counter(starts.astype(int).tolist())
    )
