"""From a request to its price, with the experience beside it. Python and a run both come here."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk import completed, experience, measures
from evicore.risk.annual.by_year import LayerYears, PastYears
from evicore.risk.annual.compound import Payouts
from evicore.risk.annual.loss import AnnualLoss, Terms
from evicore.risk.experience import Counts
from evicore.risk.flags import TIME_FLAGS
from evicore.risk.limits import LimitedSeverity
from evicore.risk.measures import Measure
from evicore.risk.model import TailModel
from evicore.risk.request import PER_YEAR, Assumptions, Price, Request
from evicore.risk.severity import Severity
from evicore.risk.years.history import History
from evicore.risk.years.next_year import NextYear
from evicore.risk.years.outlook import Outlook, Trend, count_band, require_years_for_trend
from evicore.risk.years.stability import exceedances

# A price's years are judged on the claims that reach it, or on the exceedances if fewer than so
# many do.
_ENOUGH_CLAIMS = 50


class _Answer(NamedTuple):
    measure: Measure
    observed: float | None
    counts: Counts


class _Layer:
    """What the figures per year of one layer share, whatever their aggregate terms."""

    def __init__(self, severity: Severity, terms: Terms, outlook: Outlook) -> None:
        self.payouts = Payouts(severity, terms.attachment, terms.width, outlook.years)
        self.losses: dict[Terms, AnnualLoss] = {}
        self.past: PastYears | None = None


class Pricer:
    """The prices of one series. `years` is the time that its claims cover, `flags` its doubts."""

    def __init__(
        self,
        model: TailModel,
        years: float | None = None,
        history: History | None = None,
        max_loss: float | None = None,
        flags: Sequence[str] = (),
        assumptions: Assumptions = Assumptions(),  # noqa: B008
    ) -> None:
        self._flags = dict.fromkeys((*flags, *model.flags))
        self._model, self._years, self._history = model, years, history
        self._assumptions = assumptions
        self._severity = (
            LimitedSeverity.of(model, max_loss, assumptions.limits)
            if assumptions.limits
            else Severity(model, max_loss)
        )
        self._sample = self._severity.sample
        self._max_loss_close = self._severity.truncation_biases_fit()
        self._quantiles: dict[float, _Answer] = {}
        self._layer_counts: dict[tuple[float, float], Counts] = {}
        self._next_years: dict[tuple[int, Trend], NextYear] = {}
        self._layers: dict[tuple[float, float, Trend], _Layer] = {}

    @np.errstate(over="ignore", invalid="ignore")
    def price(self, request: Request) -> Price:
        trend = self._assumptions.trend
        measure, observed, counts = self._answer(request)
        estimate, lower, upper, basis, mean = measure
        flags = list(self._flags)
        if request.attachment is not None or request.measure in PER_YEAR:
            flags = [flag for flag in flags if flag not in TIME_FLAGS]
            flags += self._time_flags(request)
        elif "overdispersed" in self._flags:
            flags.remove("overdispersed")
        if counts.disagree:
            flags.append("experience_disagrees")
        if self._max_loss_close and basis == "tail_model":
            flags.append("max_loss_close")
        if experience.capped_below(self._sample, _highest_amount(request, estimate)):
            flags.append("before_limits")
        gamma, finite_mean = self._model.estimate_gamma, mean if math.isfinite(mean) else None
        price = Price(
            estimate, lower, upper, basis, gamma, observed, *counts[:2], tuple(flags), finite_mean
        )
        if limits := self._assumptions.limits:
            price = price._replace(notes=limits.notes)
        if (rate := request.reinstatement_rate) is not None:
            premium, least, most = self._annual(request, trend).premium(rate)
            price = price._replace(premium=premium, premium_lower=least, premium_upper=most)
        return self._with_years(price, request) if request.measure in PER_YEAR else price

    @np.errstate(over="ignore", invalid="ignore")
    def by_year(self, request: Request) -> LayerYears | None:
        """The cost of a request's layer in each year of the series. None without dates."""
        past = self._past_years(request)
        plain = Request("layer_per_year", None, None, request.attachment, request.layer_limit)
        if past is None or self._history is None:
            return None
        table = past.table(self._measure(plain, self._assumptions.trend).estimate)
        if self._sample.completions:
            span = self._history.span
            table = table._replace(cost=completed.cost_by_year(self._sample, request, span))
        return LayerYears(*(column[-len(self._history.span.years) :] for column in table))

    def _measure(self, request: Request, trend: Trend) -> Measure:
        """A figure per year."""
        years, terms = self._outlook(request, trend).years, request.terms
        if request.return_period is not None:
            return measures.return_level(self._severity, request.return_period, years)
        if request.probability is not None:
            return self._annual(request, trend).quantile(request.probability)
        if terms.aggregate:
            return self._annual(request, trend).mean()
        return measures.layer(self._severity, terms.attachment, terms.width, years)

    def _answer(self, request: Request) -> _Answer:
        if request.attachment is not None:
            return self._layer_answer(request)
        if request.return_period is not None:
            trend = self._assumptions.trend
            years = self._outlook(request, trend).years.item(0)
            tail = years / (request.return_period * self._sample.n)
            return self._level(self._measure(request, trend), tail)
        assert request.probability is not None
        of = self._quantile if request.measure == "quantile" else self._shortfall
        return of(request.probability)

    def _quantile(self, probability: float) -> _Answer:
        if probability not in self._quantiles:
            level = measures.quantile(self._severity, probability)
            self._quantiles[probability] = self._level(level, 1 - probability)
        return self._quantiles[probability]

    def _level(self, level: Measure, tail: float) -> _Answer:
        observed = experience.empirical_quantile(self._severity, tail)
        if self._assumptions.limits:  # fewer claims than `tail` pass a quantile at a limit
            tail = min(tail, experience.chance_above(self._severity, level.estimate))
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

    def _layer_answer(self, request: Request) -> _Answer:
        terms, trend = request.terms, self._assumptions.trend
        layer = terms.attachment, terms.width
        if layer not in self._layer_counts:
            counts = experience.counts_in_layer(self._severity, *layer)
            self._layer_counts[layer] = completed.counts_in_layer(self._sample, counts, layer[0])
        counts = self._layer_counts[layer]
        if request.measure not in PER_YEAR:
            observed = completed.observed_in_layer(self._sample, request, None, None)
            return _Answer(measures.layer(self._severity, *layer, None), observed, counts)
        years = self._outlook(request, trend).years.item(0)
        history = self._history and self._next_year(request, trend).history
        observed = completed.observed_in_layer(self._sample, request, years, history)
        if (terms.aggregate or request.probability) and (past := self._past_years(request)):
            counts = counts._replace(disagree=counts.disagree or past.disagree(terms))
        return _Answer(self._measure(request, trend), observed, counts)

    def _outlook(self, request: Request, trend: Trend) -> Outlook:
        if not self._years:
            raise AnalysisError(
                "the claim rate is unknown: set `exposure_years`, or give dates with no long gap",
                "no_exposure",
            )
        if self._history is None:
            if trend:
                require_years_for_trend(None)
            return Outlook(np.full(len(self._model.gamma), float(self._years)))
        return self._next_year(request, trend).outlook

    def _next_year(self, request: Request, trend: Trend) -> NextYear:
        """The one way from the yearly counts to a price."""
        assert self._history is not None
        sample, years = self._model.sample, self._years or 1.0
        if request.return_period is None:
            reaching = min(experience.count_above(sample, request.attachment or 0), sample.usable)
        else:
            reaching = exceedances(sample, min(int(years / request.return_period), sample.n - 1))
        if reaching < _ENOUGH_CLAIMS:
            reaching = max(reaching, exceedances(sample, self._model.k))
        if (key := (reaching, trend)) not in self._next_years:
            law, size = self._assumptions.counts, len(self._model.gamma) - 1
            found = NextYear(sample, reaching, self._history, years, law, trend, size)
            self._next_years[key] = found
        return self._next_years[key]

    def _layer(self, request: Request, trend: Trend) -> _Layer:
        terms = request.terms
        if (key := (terms.attachment, terms.width, trend)) not in self._layers:
            self._layers[key] = _Layer(self._severity, terms, self._outlook(request, trend))
        return self._layers[key]

    def _annual(self, request: Request, trend: Trend) -> AnnualLoss:
        layer, terms = self._layer(request, trend), request.terms
        if terms not in layer.losses:
            variance = self._outlook(request, trend).variance
            layer.losses[terms] = AnnualLoss(layer.payouts, terms, variance)
        return layer.losses[terms]

    def _past_years(self, request: Request) -> PastYears | None:
        if self._history is None:
            return None
        trend = self._assumptions.trend
        layer, next_year = self._layer(request, trend), self._next_year(request, trend)
        if layer.past is None:
            paid = experience.payouts(self._sample, *request.terms[:2])
            if (totals := next_year.history.totals(paid)) is not None:
                layer.past = PastYears(layer.payouts, next_year.outlook, totals)
        return layer.past

    def _time_flags(self, request: Request) -> list[str]:
        """A figure per claim has no trend, and only Poisson counts leave overdispersion a doubt."""
        if self._history is None:
            return []
        per_year = request.measure in PER_YEAR
        next_year = self._next_year(request, self._assumptions.trend if per_year else None)
        allowed_for = not per_year or next_year.outlook.variance is not None
        return [f for f in next_year.found.flags if f != "overdispersed" or not allowed_for]

    def _with_years(self, price: Price, request: Request) -> Price:
        """What a figure per year assumed, and what its flags of time amount to."""
        if request.attachment is not None:
            asked = request, self._assumptions.trend
            rates, variance = self._layer(*asked).payouts.count, self._outlook(*asked).variance
            low, high = count_band(rates, variance, self._model.level)
            price = price._replace(next_count_low=low, next_count_high=high)
        if self._history is None:
            return price
        next_year = self._next_year(request, self._assumptions.trend)
        _, variance, _, trend, _ = next_year.outlook
        notes, with_trend = [*price.notes, *next_year.on_trend()], None
        if variance is None and self._assumptions.counts != "poisson":
            notes.append("under two years cannot show how years vary, so the count is Poisson")
        changing, drifting = (flag in price.flags for flag in TIME_FLAGS[:2])
        fitted = None
        if (changing or drifting) and next_year.could_fit_trend:
            fitted = self._next_year(request, "fit")
        if changing:
            notes += next_year.on_frequency(fitted)
        if drifting:
            notes += next_year.on_size()
        if fitted and (with_trend := self._estimate_with_trend(request)) is not None:
            amount = f"{with_trend:,.0f}" if 1000 <= with_trend < 1e15 else f"{with_trend:.4g}"
            falls = with_trend < price.estimate
            doubt = ", which is too low if the last years are immature" if falls else ""
            notes.append(f"under `trend: fit` the estimate would be {amount}{doubt}")
        return price._replace(
            year_variation=None if variance is None else math.sqrt(variance[0]),
            trend=trend,
            estimate_with_trend=with_trend,
            notes=tuple(dict.fromkeys(notes)),
        )

    def _estimate_with_trend(self, request: Request) -> float | None:
        try:
            estimate = self._measure(request, "fit").estimate
        except AnalysisError:  # under a falling trend a return period can become too short
            return None
        return estimate if math.isfinite(estimate) else None


def _highest_amount(request: Request, estimate: float) -> float:
    """Claims' caps matter to a measure only below this."""
    if request.attachment is not None:
        return request.attachment + (request.layer_limit or math.inf)
    return math.inf if request.measure == "expected_shortfall" else estimate
