"""The ways to develop a listing: from a history, by stated factors, or by its statuses alone."""

import math
from dataclasses import dataclass, replace

import numpy as np

from evicore.development.completion import FADE, complete, in_order
from evicore.development.developed import Developed
from evicore.development.listing import Listing
from evicore.development.pattern import Pattern
from evicore.errors import AnalysisError
from evicore.flags import Flag
from evicore.risk.years.notes import named
from evicore.tail.sample import Bools, Completion, Floats, Ints


@dataclass(frozen=True)
class FromHistory:
    listing: Listing
    fade: float = FADE
    # A wider population's pattern, and its claims per unit of exposure.
    borrowed: tuple[Pattern, float] | None = None

    def develop(self, seed: int) -> Developed:
        listing = self.listing
        pattern, rate = self.borrowed or (Pattern(listing), listing.claim_rate)
        completions: tuple[Completion, ...]
        if pattern.is_still:
            completions = (in_order(listing.amounts[:, 0], listing.limits, listing.years),)
        else:
            # Dates that give only a year would take in the part of it after the last valuation.
            listing = replace(listing, span=listing.span.until(listing.end))
            share = listing.claim_rate / rate
            completions = complete(listing, pattern, share, self.fade, seed)
        flags: tuple[Flag, ...] = ("borrowed_pattern",) if self.borrowed else ()
        flags += () if pattern.experience.suffices_for(listing) else ("short_history",)
        whose = (
            "its data set's history, as its own is too short" if self.borrowed else "its history"
        )
        valuations, moves = pattern.experience
        source = f"{whose}: {valuations} yearly valuations and {moves:,} movements of open claims"
        return Developed.of(listing, completions, source, flags)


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
        source = "stated factors, which carry no uncertainty"
        return Developed.of(
            replace(listing, span=span), completions, source, ("stated_factors",), late
        )


@dataclass(frozen=True)
class ByStatus:
    """No amount is changed: the last years, whose large claims are mostly open, are left out."""

    listing: Listing

    def develop(self, _seed: int) -> Developed:
        listing, end = self.listing, self.listing.mature_until
        large, is_open = listing.large, listing.open[:, 0]
        flags: tuple[Flag, ...] = ()
        source = "the years whose large claims are mostly closed"
        if not (large & (listing.years < end)).any():
            end = int(np.median(listing.years[large])) + 1
            source, flags = "the older years, as no year is mostly closed", ("mostly_open",)
        kept = listing.take(older := listing.years < end)
        source += f": {is_open[large & older].mean():.0%} of their large claims are open"
        if later := range(end, listing.span.years.stop):
            source += f". That leaves out {named(later)}"
        span = replace(listing.span.until(end), skipped=len(later))
        completion = in_order(kept.amounts[:, 0], kept.limits, kept.years)
        return Developed.of(replace(kept, span=span), (completion,), source, flags)


Plan = FromHistory | ByFactors | ByStatus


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
