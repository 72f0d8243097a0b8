"""A series' years as one price sees them: its outlook, its flags, and what changed, in words."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from evicore.risk.years.history import UNDATED, History, Span
from evicore.risk.years.outlook import (
    FEWEST_TREND_YEARS,
    CountLaw,
    Outlook,
    Trend,
    covers,
    outlook,
    require_years_for_trend,
)
from evicore.risk.years.stability import Dated, Findings, findings
from evicore.tail.sample import Ints, Sample

_DEVELOP = "if claims of the last years are open or not yet reported, set `development`"


class NextYear:
    """From the `depth` largest claims, which cover `years`. The outlook has `size` draws."""

    def __init__(
        self,
        sample: Sample,
        depth: int,
        history: History,
        years: float,
        law: CountLaw,
        trend: Trend,
        size: int,
    ) -> None:
        span = history.span
        self._unplaced = 0.0
        if trend and span.exposure is None and years >= span.end - span.start + 1:
            self._unplaced = years - (span.end - span.start)
            history = History(Span(span.end - years, span.end), history.claim_years)
        if trend:
            require_years_for_trend(history.span)
        self._sample, self._depth, self._history = sample, depth, history
        self._counts, self._trend = history.counts(depth), trend
        asked = history.span, self._counts, years, law, trend, size
        self.outlook: Outlook = outlook(*asked)
        # Immature years look like a falling trend, so none is fitted through them.
        self._skipped = self._findings().short_years if trend == "fit" else 0
        if self._skipped:
            self.outlook = outlook(*asked, self._skipped)

    @property
    def history(self) -> History:
        """With the trend folded into each year's exposure."""
        return History(self.outlook.span or self._history.span, self._history.claim_years)

    @property
    def could_fit_trend(self) -> bool:
        return self._trend != "fit" and covers(self._history.span, FEWEST_TREND_YEARS)

    @cached_property
    def found(self) -> Findings:
        """What the trend, if there is one, leaves unexplained."""
        found = self._findings()
        if not self._skipped:
            return found
        flags = dict.fromkeys(("frequency_not_constant", *found.flags))
        return found._replace(flags=tuple(flags), short_years=self._skipped)

    def _findings(self) -> Findings:
        return findings([Dated(self._sample, self._depth, self.history)])[0]

    def on_trend(self) -> Iterator[str]:
        if (rate := self.outlook.trend) is None:
            return
        words = f"the claim rate is projected to {self._history.span.years.stop} by {rate:+.1%}"
        words += " a year"
        if self._trend == "fit":
            words += f" (standard error {self.outlook.trend_error:.1%}), fitted to {self._claims}"
        if self._skipped:
            words += f" without {self._last_years(self._skipped)}"
        yield words
        if self._trend == "fit" and rate < -self.outlook.trend_error:
            yield _DEVELOP
        if self._unplaced:
            yield f"the {self._unplaced:.3g} years that the dates do not reach are put before them"

    def on_frequency(self, fitted: "NextYear | None") -> Iterator[str]:
        """The direction and size of the change. `fitted` is these years under `trend: fit`."""
        found, history = self.found, self.history
        if found.empty_year:
            yield f"{found.empty_year} has no claims at all: add them, or give it an exposure of 0"
        elif found.short_years:
            yield self._shortfall(found.short_years, self._depth, self._claims)
            if self._depth < self._sample.usable:
                yield self._shortfall(found.short_years, self._sample.usable, "all the claims")
            yield _DEVELOP
        else:
            before, after, year = _step(self._counts, history)
            more = "more" if after > before else "less"
            words = (
                f"{self._claims} have become {more} frequent, from {before:.3g} a year before "
                f"{year} to {after:.3g} since"
            )
            if history.span.exposure:
                words += " (both scaled to the year priced)"
            if fitted and fitted.outlook.trend is not None:
                words += f", a trend of {fitted.outlook.trend:+.1%} a year"
            yield words
            if after < before:
                yield _DEVELOP
            elif self._trend == "fit":
                yield "a fitted trend is cautious: give the exposure, or state a higher `trend`"

    def on_size(self) -> Iterator[str]:
        """The direction and size of the change, by the geometric means of the two halves."""
        years = self._history.claim_years[: self._depth]
        logs, years = (
            np.log(self._sample.amounts[: self._depth])[years != UNDATED],
            years[years > 0],
        )
        later = years > years.mean()
        if later.any():
            change = math.expm1(logs[later].mean() - logs[~later].mean())
            yield (
                f"{self._claims} are typically {abs(change):.0%} "
                f"{'larger' if change > 0 else 'smaller'} from {years[later].min()} on than before"
            )
            if change < 0:
                yield _DEVELOP

    @property
    def _claims(self) -> str:
        return f"the {self._depth:,} largest claims"

    def _last_years(self, count: int) -> str:
        span = self._history.span
        return " and ".join(str(span.years[i]) for i in span.earned.nonzero()[0][-count:])

    def _shortfall(self, last: int, depth: int, claims: str) -> str:
        history = self.history
        counts, earned = history.counts(depth), history.span.earned
        first = earned.nonzero()[0][-last]
        expected = counts[:first].sum() * earned[first:].sum() / earned[:first].sum()
        return (
            f"{counts[first:].sum():,} of {claims} fall in {self._last_years(last)}, where the "
            f"earlier years lead one to expect {expected:,.{1 if expected < 10 else 0}f}"
        )


def _step(counts: Ints, history: History) -> tuple[float, float, int]:
    """The yearly rates before and from the year that parts them the most, and that year."""
    span = history.span
    (exposed,) = span.earned.nonzero()
    time, seen = span.earned[exposed].cumsum() / span.next_exposure, counts[exposed].cumsum()
    share = time[:-1] / time[-1]
    cut = int((np.abs(seen[:-1] - share * seen[-1]) / np.sqrt(share * (1 - share))).argmax())
    after = (seen[-1] - seen[cut]) / (time[-1] - time[cut])
    return float(seen[cut] / time[cut]), float(after), span.years[exposed[cut + 1]]
