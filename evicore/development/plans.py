"""The two ways to develop a listing: from a history of valuations, or by stated factors."""

import math
from dataclasses import dataclass, replace

import numpy as np

from evicore.development.completion import FADE, complete, in_order
from evicore.development.developed import Developed, DevelopedYears
from evicore.development.listing import Listing
from evicore.development.pattern import Pattern
from evicore.errors import AnalysisError
from evicore.flags import Flag
from evicore.risk.years.history import Span
from evicore.tail.sample import Bools, Floats, Ints


@dataclass(frozen=True)
class FromHistory:
    listing: Listing
    fade: float = FADE
    # A wider population's pattern, and its claims per unit of exposure.
    borrowed: tuple[Pattern, float] | None = None

    def develop(self, seed: int) -> Developed:
        listing = self.listing
        pattern, rate = self.borrowed or (Pattern.of(listing), listing.claim_rate)
        if pattern.is_still:
            completions = [in_order(listing.amounts[:, 0], listing.limits, listing.years)]
        else:
            listing = replace(listing, span=_up_to(listing.span, listing.end))
            share = listing.claim_rate / rate
            completions = complete(listing, pattern, share=share, fade=self.fade, seed=seed)
        flags: tuple[Flag, ...] = ("borrowed_pattern",) if self.borrowed else ()
        flags += () if pattern.suffices_for(listing) else ("short_history",)
        whose = (
            "its data set's history, as its own is too short" if self.borrowed else "its history"
        )
        source = (
            f"{whose}: {pattern.valuations} yearly valuations and {pattern.open_movements:,} "
            "movements of open claims"
        )
        by_year = DevelopedYears.of(listing, tuple(completions))
        return Developed(tuple(completions), listing.span, by_year, listing.largest, source, flags)


@dataclass(frozen=True)
class ByFactors:
    """Each factor goes from an age to the end. Age 0 is the calendar year of the listing."""

    listing: Listing
    amounts: tuple[float, ...] = ()
    counts: tuple[float, ...] = ()

    def develop(self, _seed: int) -> Developed:
        listing, span = self.listing, self.listing.span
        year = math.ceil(listing.end) - 1
        reported = listing.amounts[:, 0]
        moving = listing.open[:, 0] & (reported < listing.limits)
        final = reported * np.where(moving, _by_age(self.amounts, year - listing.years), 1)
        completions = (in_order(np.minimum(final, listing.limits), listing.limits, listing.years),)
        late = _by_age(self.counts, year - np.array(span.years))
        if (late != 1).any():
            # A year with only a share of its claims reported counts as that share of its exposure.
            exposure = tuple((np.array(span.exposure or 1) / late).tolist())
            span = replace(span, exposure=exposure)
        by_year = DevelopedYears.of(listing, completions)
        by_year = by_year._replace(
            developed_count=by_year.developed_count * late,
            developed_cost=by_year.developed_cost * late,
        )
        source = "stated factors, which carry no uncertainty"
        return Developed(completions, span, by_year, listing.largest, source, ("stated_factors",))


Plan = FromHistory | ByFactors


def require_history(valued: Bools) -> None:
    """`valued` says which anniversaries have a valuation."""
    if not (valued[1:] & valued[:-1]).any():
        raise AnalysisError(
            "no two valuations are a year apart, so the history shows no development: add earlier "
            "valuations, or state the factors `amounts` and `counts`"
        )


def _by_age(factors: tuple[float, ...], ages: Ints) -> Floats:
    """An age past the last factor is final."""
    found: Floats = np.append(factors, 1.0)[ages.clip(0, len(factors))]
    return found


def _up_to(span: Span, end: float) -> Span:
    """Dates that give only a year would take in the part of it after the last valuation."""
    if span.end <= end or end <= span.start:
        return span
    years = math.ceil(end) - span.years.start
    return replace(span, end=end, exposure=span.exposure and span.exposure[:years])
