"""Years drawn from a fit: the large claims one by one, and the rest in bulk.

The layers' edges cut every claim into slices, so each part of a year follows from its total in
each slice. The bulk's totals are gamma with their true means and variances, and are joined by a
normal copula with their true correlations.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk.experience import count_above
from evicore.risk.pricing import Pricer
from evicore.risk.request import Request
from evicore.tail.sample import Bools, Floats, Ints

# Each draw's amounts are tabulated at shares of the large claims that fall by this in their log.
_STEP = 0.125
_CLAIMS_AT_ONCE, _MOST_LISTED = 2_000_000, 200
_HUGE = 1e30


class Large(NamedTuple):
    """A row for each rank and a column for each year. An amount of 0 is no claim."""

    amounts: Floats
    # How many steps of the table the claim lies above the least large one.
    steps: Floats

    @property
    def shares(self) -> Floats:
        """Of the large claims, those that are larger."""
        shares: Floats = np.exp(-_STEP * self.steps.clip(0))
        return shares


@dataclass(frozen=True)
class SimulatedYears:
    """Each year's large claims in the order that they happen, and then a row for all its others.

    Attributes:
        year: counted from 1.
        gross: the amount before reinsurance.
        recoveries: a column for each layer, from the lowest, after its aggregate terms.
        rank: the place, from 0, of the past claim of like size. It is -1 for the rest of a year.
    """

    year: Ints
    gross: Floats
    recoveries: Floats
    rank: Ints

    @classmethod
    def joined(cls, batches: Iterable["SimulatedYears"]) -> "SimulatedYears":
        return cls(*map(np.concatenate, zip(*(vars(one).values() for one in batches), strict=True)))


class Simulator:
    """A year has about `large` claims above `cut`. None passes the claim of once in `reach` years.

    Arrays have an element for each draw of the fit, and a row for each slice.
    """

    def __init__(self, pricer: Pricer, layers: Sequence[Request], large: float, reach: float):
        severity, next_year = pricer.severity, pricer.next_year
        sample, model, empirical = severity.sample, severity.model, severity.empirical
        self.terms = [layer.terms for layer in layers]
        bottoms = {0.0, *(one.attachment for one in self.terms)}
        edges = sorted({*bottoms, *(one.attachment + one.width for one in self.terms), math.inf})
        self.slices = list(pairwise(edges))
        self.places = [edges.index(one.attachment) for one in self.terms]
        self.rate = model.claims / next_year.years
        self.variance = 0 * self.rate if next_year.variance is None else next_year.variance

        count = min(round(large * next_year.years.item(0)), sample.positive)
        self.cut = sample.amounts.item(count) if count < sample.positive else 0.0
        self.count = count_above(sample.amounts, self.cut)
        fitted, seen = severity.survival(model.threshold), empirical.survival.item(model.k)
        body = (1 - fitted) / (1 - seen)
        if self.cut >= model.threshold:
            chance = severity.survival(self.cut)
        else:
            chance = fitted + body * (np.append(empirical.survival, 1)[self.count] - seen)
        self.large = self.rate * chance + 1e-300
        tails = np.exp(-np.arange(0, math.log(reach * large), _STEP))[:, None] * chance + 1e-300
        table = severity.amount(severity.log_excess(np.minimum(tails, fitted + 1e-300)))
        if self.cut < model.threshold:
            ranks = empirical.survival.searchsorted(seen + (tails - fitted) / body) - 1
            own = sample.amounts[ranks.clip(0, max(self.count - 1, 0))]
            table = np.where(tails > fitted, own, table)
        self.table = np.ascontiguousarray(table.T.clip(max=_HUGE), np.float32)

        below = [(low, min(high, self.cut) - low) for low, high in self.slices if low < self.cut]
        means = [(severity.layer(low, width) - width * chance).clip(0) for low, width in below]
        self._means = self.rate * np.reshape(means, (len(below), len(chance)))
        # Fewer of the smaller claims stand for them all.
        starts = np.geomspace(1, sample.positive - self.count + 1, 1000).round().astype(np.int64)
        starts = np.unique(starts) - 1 + self.count
        some = sample.amounts[(starts[1:] + starts[:-1]) // 2]
        paid = np.reshape([(some - low).clip(0, w) for low, w in below], (len(below), len(some)))
        products = paid * np.diff(starts) @ paid.T
        spread = np.sqrt(products.diagonal())
        self._scales = spread**2 / (paid @ np.diff(starts))
        correlations = products / np.outer(spread, spread)
        self._mixing = np.linalg.cholesky(correlations + 1e-9 * np.eye(len(below)))

    def levels(self, draws: Ints, scores: Floats) -> Floats:
        """Each year's factor on the claim rate."""
        return _gamma(self.variance[draws], scores)

    def claims(self, draws: Ints, levels: Floats, arrivals: Floats) -> Large:
        steps = np.log(levels * self.large[draws] + 1e-300).astype(np.float32) - arrivals
        steps *= np.float32(1 / _STEP)
        width = self.table.shape[1]
        inside = steps.clip(0, width - 1.001)
        cells = np.floor(inside)
        places = cells.astype(np.intp) + draws * width
        low = self.table.take(places)
        amounts = low + (self.table.ravel()[1:].take(places) - low) * (inside - cells)
        return Large(amounts * (steps > 0), steps)

    def bulk(self, draws: Ints, levels: Floats, scores: Floats) -> Floats:
        totals, below = np.zeros((len(self.slices), len(draws))), len(self._means)
        means = self._means[:, draws] * levels
        variation = np.minimum(self._scales[:, None] / (means + 1e-300), 2)
        totals[:below] = means * _gamma(variation, self._mixing @ scores[:below])
        return totals

    def sliced(self, amounts: Floats, place: int) -> Floats:
        low, high = self.slices[place]
        return (amounts - low).clip(0, high - low)

    def parts(self, totals: Floats) -> list[Floats]:
        """The gross, the net and each layer, from the totals in each slice."""
        # The net is no difference, which a huge claim would blur.
        kept, paid = totals.copy(), []
        for terms, place in zip(self.terms, self.places, strict=True):
            paid.append(terms.paid(totals[place]))
            kept[place] = np.minimum(kept[place], terms.deductible)
            kept[place] += (totals[place] - terms.deductible - terms.cover).clip(0)
        return [totals.sum(axis=0), kept.sum(axis=0), *paid]


def simulated(
    pricer: Pricer, layers: Sequence[Request], years: int, rng: np.random.Generator
) -> Iterator[SimulatedYears]:
    """In batches. A claim is large if it passes the threshold or an attachment."""
    if isinstance(years, bool) or not isinstance(years, Integral) or years < 1:
        raise AnalysisError(f"years must be a whole number from 1, not {years!r}")
    for layer in layers:  # refuses one below the floor
        pricer.price(layer.plain("layer_per_claim"))
    model = pricer.model
    lowest = min([model.threshold, *(layer.terms.attachment for layer in layers)])
    count = count_above(model.sample.amounts, lowest) / pricer.next_year.years.item(0)
    book = Simulator(pricer, layers, min(max(count, 10), _MOST_LISTED), 1e9)
    size = int(_CLAIMS_AT_ONCE / (10 * book.large[0] + 50))
    for first in range(0, years, size):
        draws = rng.integers(1, len(book.rate), min(size, years - first))
        draws *= model.tail.statistic != "central"
        scores = rng.standard_normal((len(book.slices) + 1, len(draws)))
        levels = book.levels(draws, scores[0])
        # Given their number, a year's claims are independent, and so in no order of size.
        counts = rng.poisson(levels * book.large[draws])
        listed: Bools = np.arange(counts.max() + 1)[:, None] < counts
        arrivals = np.log(levels * book.large[draws] * (1 - rng.random(listed.shape)) + 1e-300)
        large = book.claims(draws, levels, np.where(listed, arrivals, math.inf))
        bulk, gross = book.bulk(draws, levels, scores[1:]), large.amounts
        gross[-1], listed[-1] = bulk.sum(axis=0), True
        recoveries = np.zeros((*gross.shape, len(layers)))
        for i, (terms, place) in enumerate(zip(book.terms, book.places, strict=True)):
            payouts = np.vstack([book.sliced(gross[:-1], place), bulk[place]])
            so_far = payouts.cumsum(axis=0)
            left = terms.cover - terms.paid(so_far - payouts)
            recoveries[..., i] = np.minimum(so_far - terms.deductible, payouts).clip(0, left)
        ranks = (large.shares * book.count).astype(np.int64)
        ranks[-1] = -1
        year, row = listed.T.nonzero()
        columns = (values[row, year] for values in (gross, recoveries, ranks))
        yield SimulatedYears(first + 1 + year, *columns)


def _gamma(variance: Floats, scores: Floats) -> Floats:
    """With a mean of 1, by Wilson and Hilferty's form."""
    root = np.maximum(1 - variance / 9 + scores * np.sqrt(variance) / 3, 0)
    values: Floats = root * root * root
    return values
