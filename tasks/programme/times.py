"""One time for a book whose series cover different years, or grow at different rates."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evicore.risk.years.history import Span
from evicore.tail.sample import Floats
from tasks.errors import InputError
from tasks.ingest.labels import listed
from tasks.series.model import Series

_A_YEAR = 0.99


class Times(NamedTuple):
    """With an element for each series."""

    # The weight of one of its claims in next year: 0 if the series has closed.
    weights: Floats
    spans: list[Span | None]
    # Whether they all cover the same time, with the same exposure.
    alike: bool
    notes: list[str]
    flags: tuple[str, ...]

    def span(self, large: Floats, years: float) -> Span | None:
        """For claims that amount to `years` like the next, given each series' `large` ones."""
        each: Counter[Span] = Counter()
        for span, count in zip(self.spans, large.tolist(), strict=True):
            if span and count:
                each[span] += count / large.sum()
        if not each:
            return None
        whole = Span(min(one.start for one in each), max(one.end for one in each))
        earned = np.zeros(len(whole.years))
        for one, share in each.items():
            earned[np.array(one.years) - whole.years.start] += share * one.earned / one.earned.sum()
        return Span(whole.start, whole.end, tuple((years * earned / whole.shares).tolist()))


def times_of(series: Sequence[Series]) -> Times:
    """A series whose dates give no span takes the most usual one."""
    spans = [one.history.span if one.history else None for one in series]
    usual = next(iter(Counter(filter(None, spans)).most_common(1)), [None])[0]
    untimed = [repr(one.name) for one in series if len(one.amounts) and not one.years]
    if untimed and not usual:
        raise InputError(
            f"`programme` needs the years of exposure, and {listed(untimed, 3)} has none. Give "
            "`exposure_years`, or dates with no gap of years."
        )
    end = max((span.end for span in spans if span), default=0)
    spans = [span or usual for span in spans]
    weights, closed, kinds = np.zeros(len(series)), [], set()
    for i, (one, span) in enumerate(zip(series, spans, strict=True)):
        if span and one.years_source and span.end <= end - _A_YEAR:
            closed.append(repr(one.name))
        elif len(one.amounts) and (years := one.years or (span.length if span else None)):
            weights[i] = (span.growth if span else 1) / years
            kinds.add((years, span))
    notes = {
        f"taken as closed and left out, as their claims stop a year or more before the others': "
        f"{listed(closed, 3)} (to count one, give its `exposure_years`)": closed,
        f"the dates of {listed(untimed, 3)} give no years, so the others' are used": untimed,
        "the series differ in their years or exposure, so each is weighted to its own next year": (
            len(kinds) > 1
        ),
    }
    said = [note for note, so in notes.items() if so]
    return Times(weights, spans, len(kinds) == 1, said, ("frequency_not_constant",) * bool(closed))
