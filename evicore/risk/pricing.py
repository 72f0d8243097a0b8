"""From a request to its price, with the experience beside it. Every price comes from here."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.inference.methods import METHODS
from evicore.results import Interval
from evicore.risk import experience, measures, notes
from evicore.risk.annual.by_year import LayerYears, PastYears
from evicore.risk.annual.compound import Payouts
from evicore.risk.annual.loss import AnnualLoss
from evicore.risk.described import Described
from evicore.risk.experience import Counts
from evicore.risk.flags import TIME_FLAGS
from evicore.risk.limits import LimitedSeverity
from evicore.risk.measures import Measure
from evicore.risk.model import TailModel
from evicore.risk.request import PER_YEAR, Request, Terms
from evicore.risk.result import RiskMeasure
from evicore.risk.severity import Severity
from evicore.risk.years.counts import count_band
from evicore.risk.years.model import NextYear


class _Answer(NamedTuple):
    measure: Measure
    observed: float | None
    counts: Counts


class Pricer:
    """The prices of one fitted series. `next_year` is None if its claims cover no known time."""

    def __init__(
        self, series: Described, interval: Interval, model: TailModel, next_year: NextYear | None
    ) -> None:
        self.series, self._interval, self._next_year = series, interval, next_year
        self.model = model
        self.severity = (
            LimitedSeverity.of(model, series.max_loss, series.limits)
            if series.limits
            else Severity(model, series.max_loss)
        )
        self._sample = self.severity.sample
        self._quantiles: dict[float, _Answer] = {}
        self._counts: dict[tuple[float, float], Counts] = {}
        self._payouts: dict[tuple[float, float], Payouts] = {}
        self._past: dict[tuple[float, float], PastYears | None] = {}
        self._losses: dict[Terms, AnnualLoss] = {}

    @cached_property
    def next_year(self) -> NextYear:
        """With a draw for each of the tail's. Raises `AnalysisError` if there is none."""
        if (found := self._next_year) is None:
            unknown = (
                "the claim rate is unknown: set `exposure_years` or `date` (`years` in Python)"
            )
            raise AnalysisError(unknown, "no_exposure")
        if found.problem:
            raise found.problem
        if (size := len(self.model.exceeding) - 1) == len(found.years) - 1:
            return found
        places = np.append(0, 1 + np.arange(size) % (len(found.years) - 1))
        variance = None if found.variance is None else found.variance[places]
        return replace(found, years=found.years[places], variance=variance)

    @np.errstate(over="ignore", invalid="ignore")
    def price(self, request: Request, *, as_reported: bool = False) -> RiskMeasure:
        """One that reaches below the floor is refused, unless it is of the claims `as_reported`."""
        series, interval = self.series, self._interval
        found, observed, counts = self._answer(request)
        if not as_reported:
            self._require_above_floor(request, found)
        flags, said = self._doubts(request, found, counts)
        more: dict[str, Any] = {}
        if request.measure in PER_YEAR:
            more = self._of_the_year(request)
            said += notes.on_fitted_trend(found.estimate, more["estimate_with_trend"])
        if (reinstated := request.reinstated) is not None:
            premium = self._annual(request).premium(reinstated, found.statistic)
            more |= dict(zip(("premium", "premium_lower", "premium_upper"), premium, strict=True))
        has_mean = math.isfinite(found.mean) and (
            found.statistic == "predictive" or not self.model.predictive
        )
        return RiskMeasure(
            *found[:4],
            level=interval.level,
            method=interval.method,
            k=interval.k,
            threshold=interval.threshold,
            flags=flags,
            tail=interval,
            gamma=self.model.gamma,
            observed=observed,
            observed_count=counts.observed,
            expected_count=counts.expected,
            statistic=found.statistic,
            after_limits=series.limits is not None,
            notes=(*notes.on_price(request, found, counts, series, self.model), *said),
            estimate_mean=found.mean if has_mean else None,
            **more,
        )

    @np.errstate(over="ignore", invalid="ignore")
    def by_year(self, request: Request, mean_year: float) -> LayerYears | None:
        """The cost of a request's layer in each year of the series. None without dates."""
        past = self._past_years(request.terms)
        return past.table(mean_year) if past else None

    def _answer(self, request: Request) -> _Answer:
        if request.attachment is not None:
            return self._layer_answer(request)
        if request.return_period is not None:
            tail = self.next_year.years.item(0) / (request.return_period * self._sample.n)
            return self._level(self._per_year(request), tail)
        assert request.probability is not None
        of = self._quantile if request.measure == "quantile" else self._shortfall
        return of(request.probability)

    def _per_year(self, request: Request) -> Measure:
        years, terms = self.next_year.years, request.terms
        if request.return_period is not None:
            return measures.return_level(self.severity, request.return_period, years)
        if request.probability is not None:
            return self._annual(request).quantile(request.probability)
        if terms.aggregate:
            return self._annual(request).mean()
        return measures.layer(self.severity, terms.attachment, terms.width, years)

    def _quantile(self, probability: float) -> _Answer:
        if probability not in self._quantiles:
            level = measures.quantile(self.severity, probability)
            self._quantiles[probability] = self._level(level, 1 - probability)
        return self._quantiles[probability]

    def _level(self, level: Measure, tail: float) -> _Answer:
        observed = experience.empirical_quantile(self.severity, tail)
        if self.series.limits:  # fewer claims than `tail` pass a quantile at a limit
            tail = min(tail, experience.chance_above(self.severity, level.estimate))
        counts = experience.counts_at_level(self.severity, level.estimate, tail)
        return _Answer(level, observed, counts)

    def _shortfall(self, probability: float) -> _Answer:
        start, _, counts = self._quantile(probability)
        doubt = counts.doubt or experience.doubt_of_reach(self.severity, start.estimate, math.inf)
        return _Answer(
            measures.expected_shortfall(self.severity, probability, start),
            experience.empirical_shortfall(self.severity, 1 - probability),
            counts._replace(doubt=doubt),
        )

    def _layer_answer(self, request: Request) -> _Answer:
        terms = request.terms
        if (layer := terms[:2]) not in self._counts:
            self._counts[layer] = experience.counts_in_layer(self.severity, *layer)
        counts = self._counts[layer]
        observed = experience.observed_in_layer(self._sample, request, self._next_year)
        if request.measure not in PER_YEAR:
            return _Answer(measures.layer(self.severity, *layer, None), observed, counts)
        found = self._per_year(request)
        if (terms.aggregate or request.probability) and (past := self._past_years(terms)):
            counts = counts._replace(doubt=counts.doubt or past.doubt(terms))
        return _Answer(found, observed, counts)

    def _payouts_to(self, terms: Terms) -> Payouts:
        if (layer := terms[:2]) not in self._payouts:
            self._payouts[layer] = Payouts(self.severity, *layer, self.next_year.years)
        return self._payouts[layer]

    def _annual(self, request: Request) -> AnnualLoss:
        if (terms := request.terms) not in self._losses:
            variance = self.next_year.variance
            self._losses[terms] = AnnualLoss(self._payouts_to(terms), terms, variance)
        return self._losses[terms]

    def _past_years(self, terms: Terms) -> PastYears | None:
        if (layer := terms[:2]) not in self._past:
            history = self.next_year.history
            totals = experience.cost_by_year(self._sample, terms, history) if history else None
            self._past[layer] = (
                None
                if totals is None
                else PastYears(self._payouts_to(terms), self.next_year, totals)
            )
        return self._past[layer]

    def _require_above_floor(self, request: Request, found: Measure) -> None:
        lowest = found.estimate if request.attachment is None else request.attachment
        if request.measure == "expected_shortfall" and request.probability:
            lowest = self._quantile(request.probability).measure.estimate
        if lowest < (self.series.floor or -math.inf):
            raise AnalysisError(
                "this reaches below the reporting floor, where claims are missing from the data",
                "below_floor",
            )

    def _doubts(
        self, request: Request, found: Measure, counts: Counts
    ) -> tuple[tuple[str, ...], list[str]]:
        """A price's flags, and the notes that say what raised them."""
        flags, said = list(self._interval.flags), list(self._notes)
        if (record := METHODS.get(self._interval.method)) and record.prices_undercover:
            flags.append("undercovers")
        if (next_year := self._next_year) and request.measure in PER_YEAR:
            flags = [*(flag for flag in flags if flag not in TIME_FLAGS), *next_year.flags]
            said += next_year.notes
        elif next_year and request.attachment is not None:
            said += next_year.notes_per_claim
        if counts.doubt:
            flags.append("experience_disagrees")
            said.append(f"experience disagrees: {counts.doubt}")
        if found.basis == "tail_model" and self.severity.truncation_biases_fit:
            flags.append("max_loss_close")
        if experience.capped_below(self._sample, _highest_amount(request, found.estimate)):
            flags.append("before_limits")
            said.append(notes.BEFORE_LIMITS)
        return tuple(dict.fromkeys(flags)), said

    @cached_property
    def _notes(self) -> tuple[str, ...]:
        return tuple(notes.on_series(self.series, self._interval))

    def _of_the_year(self, request: Request) -> dict[str, Any]:
        """The fields that only a figure per year has."""
        next_year, variance = self.next_year, self.next_year.variance
        fields = {
            "year_variation": None if variance is None else math.sqrt(variance[0]),
            "trend": next_year.trend if next_year.history else None,
            "estimate_with_trend": self._with_fitted_trend(request),
        }
        if request.attachment is not None:
            band = count_band(self._payouts_to(request.terms).count, variance, self.model.level)
            fields["next_count_low"], fields["next_count_high"] = band
        return fields

    def _with_fitted_trend(self, request: Request) -> float | None:
        if not (years := self.next_year.fitted_years):
            return None
        drawn = self.next_year.years
        fitted = replace(self.next_year, years=drawn * (years / drawn[0]))
        try:
            found = Pricer(self.series, self._interval, self.model, fitted)._per_year(request)
        except AnalysisError:  # under a falling trend a return period can become too short
            return None
        return found.estimate if math.isfinite(found.estimate) else None


def _highest_amount(request: Request, estimate: float) -> float:
    """Claims' caps matter to a measure only below this."""
    if request.attachment is not None:
        return request.attachment + (request.layer_limit or math.inf)
    return math.inf if request.measure == "expected_shortfall" else estimate
