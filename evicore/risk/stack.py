"""The figures of series that are priced together. A list has an element for each series.

On a few hundred draws most of NumPy's time goes on its calls, so one call serves all the series.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evicore.risk import experience, measures
from evicore.risk.annual.by_year import LayerYears, PastYears
from evicore.risk.annual.compound import Payouts
from evicore.risk.annual.loss import AnnualLoss
from evicore.risk.experience import Counts
from evicore.risk.limits import LimitedSeverity
from evicore.risk.measures import Measure
from evicore.risk.model import TailCurve, tail_curves
from evicore.risk.request import PER_YEAR, Request, Terms
from evicore.risk.severity import Severities
from evicore.risk.years.counts import count_bands
from evicore.risk.years.model import NextYear


class Answer(NamedTuple):
    measure: Measure
    observed: float | None
    counts: Counts


class Stack:
    """`next_years` is empty unless every series has figures per year."""

    def __init__(self, severities: Severities, next_years: Sequence[NextYear]) -> None:
        self.severities, self._each, self.next_years = severities, severities.each, next_years
        self._answers: dict[Request, list[Answer]] = {}
        self._layers: dict[tuple[float, float], InLayer] = {}

    def answers(self, request: Request) -> list[Answer]:
        if request not in self._answers:
            self._answers[request] = list(self._answered(request))
        return self._answers[request]

    def per_year(self, request: Request) -> list[Measure]:
        terms = request.terms
        if request.return_period is not None:
            years = [one.years for one in self.next_years]
            return measures.return_level(self.severities, request.return_period, years)
        if request.probability is not None:
            return [loss.quantile(request.probability) for loss in self.layer(terms).losses(terms)]
        if terms.aggregate:
            return [loss.mean() for loss in self.layer(terms).losses(terms)]
        return self.layer(terms).mean_years

    @cached_property
    def curves(self) -> list[TailCurve]:
        return tail_curves([one.model for one in self._each], self.severities.tail.draws)

    def layer(self, terms: Terms) -> "InLayer":
        if (key := terms[:2]) not in self._layers:
            self._layers[key] = InLayer(self, Terms(*key))
        return self._layers[key]

    def _answered(self, request: Request) -> Iterator[Answer]:
        if request.attachment is not None:
            return self._in_layer(request)
        if (period := request.return_period) is not None:
            each = zip(self._each, self.next_years, strict=True)
            tails = [own.years.item(0) / (period * one.sample.n) for one, own in each]
            return self._levels(self.per_year(request), tails)
        p = request.probability
        assert p is not None
        if request.measure == "quantile":
            return self._levels(measures.quantile(self.severities, p), [1 - p] * len(self._each))
        return self._shortfalls(p)

    def _levels(self, levels: Sequence[Measure], tails: Sequence[float]) -> Iterator[Answer]:
        for severity, level, tail in zip(self._each, levels, tails, strict=True):
            observed, passing = experience.empirical_quantile(severity, tail), tail
            if isinstance(severity, LimitedSeverity):  # fewer pass a quantile that is at a limit
                [count] = experience.expected_above(self.severities, [level.estimate])
                passing = min(tail, count / severity.sample.n)
            counts = experience.counts_at_level(severity, level.estimate, passing)
            yield Answer(level, observed, counts)

    def _shortfalls(self, probability: float) -> Iterator[Answer]:
        starts = self.answers(Request("quantile", probability))
        amounts = [start.measure.estimate for start in starts]
        doubts = experience.doubts_of_reach(self.severities, amounts, math.inf)
        for severity, (start, _, counts), doubt in zip(self._each, starts, doubts, strict=True):
            yield Answer(
                measures.expected_shortfall(severity, probability, start),
                experience.empirical_shortfall(severity, 1 - probability),
                counts._replace(doubt=counts.doubt or doubt),
            )

    def _in_layer(self, request: Request) -> Iterator[Answer]:
        terms, is_yearly = request.terms, request.measure in PER_YEAR
        found = self.per_year(request) if is_yearly else measures.layer(self.severities, *terms[:2])
        layer = self.layer(terms)
        for row, (severity, counts) in enumerate(zip(self._each, layer.counts, strict=True)):
            next_year = self.next_years[row] if is_yearly else None
            observed = experience.observed_in_layer(severity.sample, request, next_year)
            past = layer.past_years.get(row) if terms.aggregate or request.probability else None
            doubt = counts.doubt or (past.doubt(terms) if past else None)
            yield Answer(found[row], observed, Counts(counts.observed, counts.expected, doubt))


class InLayer:
    """What a layer's figures share, whatever its aggregate terms."""

    def __init__(self, stack: Stack, terms: Terms) -> None:
        self._severities, self._next_years, self._terms = stack.severities, stack.next_years, terms
        self._losses: dict[Terms, list[AnnualLoss]] = {}

    @cached_property
    def counts(self) -> list[Counts]:
        return experience.counts_in_layer(self._severities, *self._terms[:2])

    @cached_property
    def _payouts(self) -> list[Payouts]:
        each = zip(self._severities.each, self._next_years, strict=True)
        return [Payouts(severity, *self._terms[:2], own.years) for severity, own in each]

    @cached_property
    def mean_years(self) -> list[Measure]:
        years = [own.years for own in self._next_years]
        return measures.layer(self._severities, *self._terms[:2], years)

    def losses(self, terms: Terms) -> list[AnnualLoss]:
        if terms not in self._losses:
            each = zip(self._payouts, self._next_years, strict=True)
            self._losses[terms] = [AnnualLoss(one, terms, own.variance) for one, own in each]
        return self._losses[terms]

    @cached_property
    def count_bands(self) -> list[list[int]]:
        counts = np.array([payouts.count for payouts in self._payouts])
        variances = np.zeros_like(counts)
        for row, own in enumerate(self._next_years):
            variances[row] = 0 if own.variance is None else own.variance
        return count_bands(counts, variances, self._severities.each[0].model.level)

    @cached_property
    def by_year(self) -> dict[int, LayerYears]:
        means = [self.mean_years[row].estimate for row in self.past_years]
        tables = PastYears.tables(list(self.past_years.values()), means)
        return dict(zip(self.past_years, tables, strict=True))

    @cached_property
    def past_years(self) -> dict[int, PastYears]:
        """By row, for the series whose claims in the layer have dates."""
        found = {}
        for row, (payouts, own) in enumerate(zip(self._payouts, self._next_years, strict=True)):
            sample = payouts.severity.sample
            history = own.history
            totals = experience.cost_by_year(sample, self._terms, history) if history else None
            if totals is not None:
                found[row] = PastYears(payouts, own, totals)
        return found
