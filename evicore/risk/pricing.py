"""From a request to its price, with the experience beside it. Python and a run both come here."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk import experience, measures
from evicore.risk.annual.loss import AnnualLoss, Terms
from evicore.risk.experience import Counts
from evicore.risk.measures import Basis, Measure
from evicore.risk.model import TailModel
from evicore.risk.severity import Severity
from evicore.risk.years.history import History, Span

MeasureName = Literal[
    "quantile",
    "expected_shortfall",
    "return_level",
    "layer_per_claim",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
]
PER_YEAR: tuple[MeasureName, ...] = (
    "return_level",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
)


class Request(NamedTuple):
    """A measure with its arguments, named as the columns of `risk_measures` are."""

    measure: MeasureName
    probability: float | None = None
    return_period: float | None = None
    attachment: float | None = None
    layer_limit: float | None = None
    reinstatements: int | None = None
    aggregate_deductible: float | None = None

    @property
    def terms(self) -> Terms:
        width = self.layer_limit or math.inf
        cover = math.inf if self.reinstatements is None else (self.reinstatements + 1) * width
        return Terms(self.attachment or 0.0, width, self.aggregate_deductible or 0.0, cover)


class Price(NamedTuple):
    """The fields of `RiskMeasure` that depend on the request."""

    estimate: float
    lower: float
    upper: float
    basis: Basis
    gamma: float
    observed: float | None
    observed_count: int
    expected_count: float
    flags: tuple[str, ...]


class _Answer(NamedTuple):
    measure: Measure
    observed: float | None
    counts: Counts


class Pricer:
    """The prices of one series. `years` is the time that its claims cover, `flags` its doubts."""

    def __init__(
        self,
        model: TailModel,
        years: float | None = None,
        history: History | None = None,
        max_loss: float | None = None,
        flags: Sequence[str] = (),
    ) -> None:
        self._flags, self._gamma = dict.fromkeys((*flags, *model.flags)), model.estimate_gamma
        self._severity, self._sample = Severity(model, max_loss), model.sample
        if history is None and years == 1:  # one year's total needs no dates
            history = History(Span(1, 2), np.ones(self._sample.n, dtype=np.int16))
        self._history = history
        # How many years like the next one the claims amount to.
        self._years = years / history.span.growth if years and history else years
        self._max_loss_close = self._severity.truncation_biases_fit()
        self._quantiles: dict[float, _Answer] = {}
        self._layer_counts: dict[tuple[float, float], Counts] = {}
        self._annual_losses: dict[Terms, AnnualLoss] = {}

    @np.errstate(over="ignore", invalid="ignore")
    def price(self, request: Request) -> Price:
        if request.attachment is not None:
            answer = self._layer(request)
        elif request.return_period is not None:
            answer = self._return_level(request.return_period)
        else:
            assert request.probability is not None
            of = self._quantile if request.measure == "quantile" else self._shortfall
            answer = of(request.probability)
        per_year = request.measure in PER_YEAR
        flags = [flag for flag in self._flags if per_year or flag != "overdispersed"]
        if answer.counts.disagree:
            flags.append("experience_disagrees")
        if self._max_loss_close and answer.measure.basis == "tail_model":
            flags.append("max_loss_close")
        seen, expected, _ = answer.counts
        return Price(*answer.measure, self._gamma, answer.observed, seen, expected, tuple(flags))

    @property
    def years(self) -> float:
        if not self._years:
            raise AnalysisError(
                "the claim rate is unknown: set `exposure_years`, or give dates with no long gap",
                "no_exposure",
            )
        return self._years

    def _quantile(self, probability: float) -> _Answer:
        if probability not in self._quantiles:
            level = measures.quantile(self._severity, probability)
            self._quantiles[probability] = self._level(level, 1 - probability)
        return self._quantiles[probability]

    def _return_level(self, period: float) -> _Answer:
        level = measures.return_level(self._severity, period, self.years)
        return self._level(level, self.years / (period * self._sample.n))

    def _level(self, level: Measure, tail: float) -> _Answer:
        observed = experience.empirical_quantile(self._severity, tail)
        counts = experience.counts_at_level(self._severity, level.estimate, tail)
        return _Answer(level, observed, counts)

    def _shortfall(self, probability: float) -> _Answer:
        severity, tail = self._severity, 1 - probability
        start, _, counts = self._quantile(probability)
        disagree = counts.disagree or experience.reach_disagrees(severity, start.estimate, math.inf)
        return _Answer(
            measures.expected_shortfall(severity, probability),
            experience.empirical_shortfall(severity, tail),
            counts._replace(disagree=disagree),
        )

    def _layer(self, request: Request) -> _Answer:
        terms, history = request.terms, self._history
        layer = terms.attachment, terms.width
        if layer not in self._layer_counts:
            self._layer_counts[layer] = experience.counts_in_layer(self._severity, *layer)
        counts = self._layer_counts[layer]
        paid = experience.payouts(self._sample, *layer)
        years = self.years if request.measure in PER_YEAR else None
        if request.probability is not None:
            tail = 1 - request.probability
            observed = experience.annual_quantile(paid, terms, tail, self.years, history)
            return _Answer(self._annual(terms).quantile(request.probability), observed, counts)
        if terms.deductible or math.isfinite(terms.cover):
            observed = experience.annual_burning_cost(paid, terms, self.years, history)
            return _Answer(self._annual(terms).mean(), observed, counts)
        mean = measures.layer(self._severity, *layer, years)
        return _Answer(mean, float(paid.sum()) / (years or self._sample.n), counts)

    def _annual(self, terms: Terms) -> AnnualLoss:
        if terms not in self._annual_losses:
            self._annual_losses[terms] = AnnualLoss(self._severity, terms, self.years)
        return self._annual_losses[terms]
