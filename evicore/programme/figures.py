"""A programme's figures, each with its interval over the draws of the fit.

Means, and a layer's quantiles and premium, are those of `annual_loss`. The rest is simulated.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evicore.programme.simulation import Simulator
from evicore.programme.years import REACH, YEARS, Ordered, Years
from evicore.risk import measures, notes
from evicore.risk.annual.compound import Payouts
from evicore.risk.experience import WHOLE_YEAR, Counts, count_above
from evicore.risk.measures import Measure
from evicore.risk.model import drawn
from evicore.risk.pricing import Pricer
from evicore.risk.request import Request, Requested
from evicore.risk.result import RiskMeasure
from evicore.tail.draws import Statistic
from evicore.tail.sample import Floats

# About so many claims a year are drawn one by one.
_LARGE = 5
_MOST_DRAWS, _CENTRAL_DRAWS = 4096, 512
_USUAL_TAIL = 0.005
_BELOW_FLOOR = "claims below `floor` count only as far as they were reported"
_ALL = Request("annual_loss", attachment=0.0)


class Figure(NamedTuple):
    """The fields are those of a `RiskMeasure`. `observed` is the past years' own figure."""

    estimate: float
    lower: float
    upper: float
    statistic: Statistic
    observed: float | None
    flags: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Part:
    """Next year's gross, its net, or a layer's recoveries. The view `programme` explains each."""

    mean: Figure
    # By probability.
    quantile: dict[float, Figure]
    tvar: dict[float, Figure]
    worst_year: float | None
    premium: float | None = None
    premium_lower: float | None = None
    premium_upper: float | None = None
    reinstatement_premium: float | None = None
    rate_on_line: float | None = None
    chance_hit: float | None = None
    chance_exhausted: float | None = None


@dataclass(frozen=True)
class Programme:
    """The net is of the recoveries alone. The layers run from the lowest."""

    gross: Part
    net: Part
    layers: tuple[Part, ...]


class Figures:
    """A part is named by its place: 0 is the gross, 1 the net, and the layers follow."""

    @np.errstate(over="ignore", invalid="ignore")
    def __init__(self, pricer: Pricer, asked: Requested) -> None:
        series = pricer.series
        self._pricer, self._series, self._asked = pricer, series, asked
        self._severity, model = pricer.severity, pricer.model
        self._means = [pricer.price(layer) for layer in asked.layers]
        self._gross = pricer.price(_ALL, as_reported=True)
        self._floored = (_BELOW_FLOOR,) if series.floor else ()
        self._gross_mean = _of(self._gross)._replace(notes=self._gross.notes + self._floored)
        self._book = book = Simulator(pricer, asked.layers, _LARGE, REACH)
        draws = np.arange(1, len(book.rate))[:_MOST_DRAWS]
        # Those that give the intervals, and those that give the estimates.
        self._drawn = self.years = Years(book, draws)
        if model.tail.statistic == "central":
            self.years = Years(book, np.zeros(_CENTRAL_DRAWS, np.int64))
        shape, weights = (-1, YEARS), self._drawn.weights
        self._each = [Ordered(part.reshape(shape), weights) for part in self._drawn.parts]
        self.pooled = [Ordered(part[None], self.years.weights) for part in self.years.parts]
        # Whether one claim can add any amount to a part, and what those beyond reach add to a mean.
        ceded = [math.isinf(one.width) and math.isinf(one.cover) for one in book.terms]
        self._endless = [True, not any(ceded), *ceded]
        furthest = np.log(np.maximum(book.table[:, -1].astype(np.float64) / model.threshold, 1))
        self._beyond = book.rate * self._severity.area(furthest, math.inf)
        self._past = self._past_years()

    @np.errstate(over="ignore", invalid="ignore")
    def programme(self) -> Programme:
        gross, net = self._part(0, self._gross_mean), self._part(1, self._net_mean())
        return Programme(gross, net, tuple(map(self._layer, range(len(self._means)))))

    def quantile(self, part: int, probability: float) -> Measure:
        tail = 1 - probability
        each, pooled = self._each[part].quantile(tail), self.pooled[part].quantile(tail).item()
        found = self._summary(pooled, each)
        return found.quoting(pooled, "predictive") if self._pricer.model.predictive else found

    def _part(self, part: int, mean: Figure) -> Part:
        request = self._asked.layers[part - 2] if part > 1 else _ALL
        past = self._past[part] if self._past else np.empty(0)
        ordered = Ordered(past[None], np.ones(len(past)))
        quantiles, tvars = {}, {}
        for p in self._asked.quantiles:
            seen: list[float | None] = [None, None]
            if len(past) * (1 - p) > 1 - 1e-9:
                seen = [ordered.quantile(1 - p).item(), ordered.tvar(1 - p).item()]
            if part > 1:
                quantiles[p] = _of(self._pricer.price(request.at(p)))
            else:
                quantiles[p] = self._figure(request.at(p), self.quantile(part, p), seen[0], mean)
            tvar = self._tvar(part, 1 - p, quantiles[p])
            tvars[p] = self._figure(request, tvar, seen[1], mean)
        return Part(mean, quantiles, tvars, float(past.max()) if len(past) else None)

    def _tvar(self, part: int, tail: float, quantile: Figure) -> Measure:
        """The mean year beyond the quantile: in the draws' mixture, or the median of theirs."""
        level, each = self.pooled[part].quantile(tail), self._each[part]
        beyond = self._beyond if self._endless[part] else np.zeros(len(self._beyond))
        pooled = self.pooled[part].tvar(tail).item() + beyond[self.years.draws].mean() / tail
        found = self._summary(pooled, each.tvar(tail) + beyond[self._drawn.draws] / tail)
        is_mixed = self._pricer.model.predictive
        if is_mixed and self._endless[part] and not self._has_tvar:
            excess = (each.excess(level) + beyond[self._drawn.draws]) / each.chance(level)
            found = found.quoting(float(level.item() + np.median(excess)), "median")
        elif is_mixed:
            found = found.quoting(float(pooled), "predictive")
        # A layer's quantile is computed apart, and could be a little above this.
        estimate, lower, upper = map(max, found[:3], quantile[:3])
        found = found._replace(lower=lower, upper=upper).quoting(estimate, found.statistic)
        return measures.infinite_from_one(self._severity, found) if self._endless[part] else found

    @cached_property
    def _has_tvar(self) -> bool:
        """One answer for all parts and levels, so that their TVaRs are in order."""
        level = self.pooled[0].quantile(_USUAL_TAIL)
        excess = self._each[0].excess(level) + self._beyond[self._drawn.draws]
        values = np.resize(level + excess / _USUAL_TAIL, len(self._beyond))
        return measures.has_mean(self._severity, drawn(values)[0], math.inf)

    def _net_mean(self) -> Figure:
        if not self._means:
            return self._gross_mean
        book, years = self._book, self._drawn
        values = np.zeros(len(book.rate))
        totals = np.zeros_like(years.totals)
        for place, (low, high) in enumerate(book.slices):
            if place not in book.places:
                values += book.rate * self._severity.layer(low, high - low)
            else:
                totals[place] = years.totals[place]
        if self._endless[1] and len(book.slices) - 1 in book.places:
            values += self._beyond
        # The slices outside the layers are exact. What aggregate terms leave unpaid is simulated.
        unpaid = book.parts(totals)[1] * years.weights
        each = values[years.draws] + unpaid.reshape(-1, YEARS).sum(axis=1) * len(years.draws)
        prices = [self._gross, *self._means]
        rest = prices[0].estimate - sum(one.estimate for one in prices[1:])
        found = self._summary(float(values[0] + unpaid.sum()), each)
        if math.isfinite(rest) and all(one.statistic != "median" for one in prices):
            found = found.quoting(max(rest, 0), self._gross.statistic)
        elif math.isfinite(rest) and found.lower <= rest <= found.upper:  # so that the parts add up
            found = found.quoting(rest, "median")
        found = measures.infinite_from_one(self._severity, found) if self._endless[1] else found
        seen = [one.observed for one in prices if one.observed is not None]
        observed = seen[0] - sum(seen[1:]) if len(seen) == len(prices) else None
        return self._figure(_ALL, found, observed, self._gross_mean)

    def _layer(self, i: int) -> Part:
        price, terms, years = self._means[i], self._book.terms[i], self.years
        part, paid = self._part(i + 2, _of(price)), self.years.parts[i + 2]
        premium = (price.premium, price.premium_lower, price.premium_upper)
        if price.premium is None:
            premium = part.mean[:3]
        upfront, hit, exhausted = premium[0] or 0.0, float(years.weights[paid > 0].sum()), None
        if not terms.deductible:
            count = Payouts(self._severity, *terms[:2], self._pricer.next_year.years).count
            variance = self._book.variance + 1e-12
            hit = self._pricer.model.estimate(-np.expm1(np.log1p(variance * count) / -variance))
        if math.isfinite(terms.cover):
            exhausted = float(years.weights[paid >= terms.cover * (1 - 1e-6)].sum())
        elif math.isfinite(top := terms.attachment + terms.width):
            exhausted = float(years.weights[years.largest >= top * (1 - 1e-6)].sum())
        return replace(
            part,
            premium=upfront,
            premium_lower=premium[1],
            premium_upper=premium[2],
            reinstatement_premium=0.0 if price.premium is None else price.estimate - upfront,
            rate_on_line=upfront / terms.width if math.isfinite(terms.width) else None,
            chance_hit=min(hit, 1),
            chance_exhausted=exhausted and min(exhausted, 1),
        )

    def _summary(self, central: float, each: Floats) -> Measure:
        summary = self._pricer.model.summarise(np.append(central, each))
        return measures.summarised(self._severity, summary, "tail_model", central)

    def _figure(self, request: Request, found: Measure, seen: float | None, mean: Figure) -> Figure:
        said = notes.on_price(request, found, Counts(0, 0), self._series, self._pricer.model)
        doubts = (note for note in mean.notes if note.startswith(("experience", "before limits")))
        every = *said, *notes.on_series(self._series, self._gross.tail), *doubts
        every += self._pricer.next_year.notes + (() if request.attachment else self._floored)
        return Figure(*found[:3], found.statistic, seen, mean.flags, every)

    def _past_years(self) -> list[Floats] | None:
        """Each part in each whole year, as if it had had next year's exposure."""
        next_year, book, amounts = self._pricer.next_year, self._book, self._series.sample.amounts
        if (history := next_year.history) is None:
            return None
        whole = next_year.kept & (history.span.shares >= WHOLE_YEAR) & (next_year.sizes > 0)
        totals = []
        for place, (low, _) in enumerate(book.slices):
            paid = book.sliced(amounts[: count_above(amounts, low)], place)
            if (each := history.totals(paid)) is None:
                return None
            totals.append(each[whole] / next_year.sizes[whole])
        return book.parts(np.array(totals))


def _of(price: RiskMeasure) -> Figure:
    return Figure(*(getattr(price, name) for name in Figure._fields))
