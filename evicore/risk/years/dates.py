"""From a user's dates and exposure to the years that they cover."""

import math
from collections import Counter
from collections.abc import Mapping
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.options import require_between
from evicore.risk.years.covered import Dates, covered, listed_years
from evicore.risk.years.history import Days, History, Span, calendar_years, year_fractions
from evicore.tail.sample import require_same_labels

_FIRST_YEAR, _LAST_YEAR = 1000, 9999


def history_of(
    y: ArrayLike,
    censored: ArrayLike | None,
    dates: ArrayLike,
    exposure: Mapping[int, float] | None,
    next_exposure: float | None,
    stated: float | None = None,
) -> History:
    """For amounts and marks that `prepare` has accepted. `stated` is the time covered, in years."""
    first, last = days_of(beside(y, dates, "dates"), "dates")
    marks = np.zeros(len(first)) if censored is None else np.asarray(censored, dtype=np.bool_)
    order = np.lexsort((marks, np.asarray(y, dtype=np.float64)))[::-1]
    years = calendar_years(first).astype(np.int16)
    return History(span_of(first, last, exposure, next_exposure, stated), years[order])


def beside(y: ArrayLike, given: ArrayLike, name: str) -> np.ndarray:
    """A user's value for each amount of `y`."""
    if np.shape(given) != np.shape(y):
        raise AnalysisError(
            f"{name} has shape {np.shape(given)} but the amounts have {np.shape(y)}: give one each"
        )
    require_same_labels(y, given, name)
    return np.asarray(given)


def days_of(given: object, name: str) -> tuple[Days, Days]:
    """The first and last day of each date: 2020 and "2020-03" stand for a year and a month."""
    values = np.asarray(given)
    try:
        if values.dtype.kind in "iuf":
            if not ((values >= _FIRST_YEAR) & (values <= _LAST_YEAR) & (values % 1 == 0)).all():
                raise ValueError
            values = (values.astype(np.int64) - 1970).astype("datetime64[Y]")
        times = values.astype("datetime64")
        if np.datetime_data(times.dtype)[0] not in ("Y", "M"):
            times = times.astype("datetime64[D]")
        years = calendar_years(times)
        if not ((years >= _FIRST_YEAR) & (years <= _LAST_YEAR)).all():
            raise ValueError
    except (TypeError, ValueError):
        raise AnalysisError(
            f"{name} must all be dates, such as '2024-12-31', or all years, such as 2024, with "
            "none missing"
        ) from None
    return times.astype("datetime64[D]"), (times + 1).astype("datetime64[D]") - 1


def span_of(
    first: Days,
    last: Days,
    exposure: Mapping[int, float] | None,
    next_exposure: float | None,
    stated: float | None = None,
) -> Span:
    """The time that claims with these `days_of` cover, with its exposure."""
    dates = Dates(year_fractions(first), year_fractions(last.max(keepdims=True) + 1).item())
    if exposure is None:
        if next_exposure is not None:
            raise AnalysisError("next_exposure is compared with the past years': give exposure too")
        return covered(dates).span
    if next_exposure is not None:
        require_between("next_exposure", next_exposure, 0, math.inf, "it is the one to price for")
    if not hasattr(exposure, "items") or not all(
        isinstance(year, Integral) for year, _ in exposure.items()
    ):
        raise AnalysisError("exposure must map each year to its exposure, as {2023: 95, 2024: 100}")
    by_year = {int(year): value for year, value in exposure.items()}
    for year, value in by_year.items():
        if value != 0:
            require_between(f"the exposure of {year}", value, 0, math.inf, "0 is allowed too")
    claims = Counter(calendar_years(first).tolist())
    listed = range(min([*by_year, *claims]), max([*by_year, *claims]) + 1)
    span = listed_years(listed, dates)
    # Years without a claim count at their own exposure, so their place in the calendar matters.
    if stated and dates.end <= listed.start + stated <= _LAST_YEAR:
        span = Span(listed.start, listed.start + stated)
    elif stated and abs(stated - span.length) > 1:
        raise AnalysisError(
            f"years is {stated:g} but the dates span {span.length:.3g}: give the time that the "
            "claims cover, and start exposure at the first of those years"
        )
    return span.exposed(by_year, next_exposure, claims)
