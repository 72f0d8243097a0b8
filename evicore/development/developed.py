"""Claims as they will end, in the form that the intervals and the prices take."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from evicore.development.listing import Listing
from evicore.flags import Flag
from evicore.risk.years.history import History, Span
from evicore.tail.prior import Prior
from evicore.tail.sample import Completion, Floats, Ints, Sample, from_sorted


class DevelopedYears(NamedTuple):
    """One element for each calendar year of loss. The ends hold 95% of the completions."""

    year: Ints
    reported_count: Ints
    open_count: Ints
    reported_cost: Floats
    developed_count: Floats
    developed_cost: Floats
    developed_cost_lower: Floats
    developed_cost_upper: Floats


@dataclass(frozen=True, eq=False)
class Developed:
    """Pass it in place of the amounts to `interval`, `group_priors` or any risk function.

    It brings its own dates, exposure and capped claims.

    Attributes:
        completions: the ways in which the claims may end, from the lightest to the heaviest. Each
            has `amounts`, `limits` and `years`. There is one if nothing is uncertain.
        by_year: the number and cost of each year's claims, as reported and developed.
        source: where the pattern came from, in words.
        flags: doubts about the development, which every result carries.
    """

    completions: tuple[Completion, ...] = field(repr=False)
    span: Span = field(repr=False)
    by_year: DevelopedYears = field(repr=False)
    largest_reported: float = field(repr=False)
    source: str
    flags: tuple[Flag, ...] = ()

    @classmethod
    def of(
        cls,
        listing: Listing,
        completions: tuple[Completion, ...],
        source: str,
        flags: tuple[Flag, ...],
        late: Floats | float = 1.0,
    ) -> Self:
        """`late` is the factor on each year's number of claims that the completions lack."""
        first, size = listing.span.years.start, len(listing.span.years)
        places, reported = listing.years - first, listing.amounts[:, 0]
        counts = [np.bincount(one.years - first, minlength=size) for one in completions]
        costs = [np.bincount(one.years - first, one.amounts, size) for one in completions]
        by_year = DevelopedYears(
            np.arange(first, first + size),
            np.bincount(places, minlength=size),
            np.bincount(places[listing.open[:, 0]], minlength=size),
            np.bincount(places, reported, size).astype(np.float64),
            np.mean(counts, axis=0) * late,
            np.mean(costs, axis=0) * late,
            *np.quantile(costs, [0.025, 0.975], axis=0) * (1 if len(costs) > 1 else np.nan),
        )
        return cls(completions, listing.span, by_year, float(reported.max()), source, flags)

    @property
    def years(self) -> float:
        """The time that the claims cover, to pass as `years` for a figure per year."""
        return self.span.length

    @property
    def middle(self) -> Completion:
        return self.completions[len(self.completions) // 2]

    @property
    def history(self) -> History:
        return History(self.span, self.middle.years.astype(np.int16))

    def sample(self, prior: Prior | None = None, floor: float | None = None) -> Sample:
        middle = from_sorted(self.middle.amounts, self.middle.censored, floor, prior)
        uncertain = self.completions if len(self.completions) > 1 else ()
        return middle._replace(completions=uncertain, doubts=self.flags)

    def at_most(self, max_loss: float) -> Self:
        """No claim develops past the largest possible one."""
        capped = (c._replace(amounts=np.minimum(c.amounts, max_loss)) for c in self.completions)
        return replace(self, completions=tuple(capped))
