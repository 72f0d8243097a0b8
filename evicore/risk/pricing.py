"""From a request to its price, with its doubts beside it. Every price comes from here."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from evicore.errors import AnalysisError
from evicore.flags import TIME_FLAGS
from evicore.inference.batch import Case
from evicore.inference.estimates import Distribution
from evicore.inference.methods import METHODS
from evicore.results import Interval
from evicore.risk import experience, notes
from evicore.risk.annual.by_year import LayerYears
from evicore.risk.described import Described
from evicore.risk.experience import Counts
from evicore.risk.limits import LimitedSeverity
from evicore.risk.measures import Measure
from evicore.risk.model import TailCurve, TailModel, curve_draws
from evicore.risk.request import PER_YEAR, Request
from evicore.risk.result import RiskMeasure
from evicore.risk.severity import Severities, Severity, Truncated
from evicore.risk.stack import Stack
from evicore.risk.years.model import NextYear
from evicore.tail.curve.draws import draw_count
from evicore.tail.curve.posterior import Curve

# More would not fit in the processor's cache.
_DRAWS_A_STACK = 8192


@dataclass(frozen=True, eq=False)
class Fitted:
    """`next_year` is None if the claims cover no known time."""

    series: Described = field(repr=False)
    interval: Interval
    next_year: NextYear | None = field(repr=False)
    case: Case = field(repr=False)
    found: Distribution = field(repr=False)

    @property
    def is_timed(self) -> bool:
        return self.next_year is not None and not self.next_year.problem

    @property
    def kind(self) -> Hashable:
        """Series of one kind can be priced together. None for one whose tail is its own."""
        curve, series, prior = self.found.tail, self.series, self.case.sample.prior
        is_balanced = prior and prior.group and prior.group.balance
        if not isinstance(curve, Curve) or self.found.completed or series.limits or is_balanced:
            return None
        return len(curve.bins.width), series.max_loss, self.is_timed


def pricers(each: Sequence[Fitted]) -> Iterator[tuple[int, "Pricer"]]:
    """With their places, a few at a time. A figure that one is asked for is found for those all."""
    kinds = defaultdict[Hashable, list[int]](list)
    for place, one in enumerate(each):
        kinds[one.kind or place].append(place)
    for alike in kinds.values():
        size = max(_DRAWS_A_STACK // draw_count(each[alike[0]].interval.level), 1)
        for places in (alike[i : i + size] for i in range(0, len(alike), size)):
            stack = _stack_of([each[place] for place in places])
            yield from ((i, Pricer(each[i], stack, row)) for row, i in enumerate(places))


def _stack_of(each: Sequence[Fitted]) -> Stack:
    first = each[0]
    level, most = first.interval.level, first.series.max_loss
    if len(each) == 1:
        model, limits = TailModel.of(first.case, first.found, level), first.series.limits
        severity = LimitedSeverity.of(model, most, limits) if limits else Severity(model, most)
        severities = Severities([severity], severity)
    else:
        tail = curve_draws([(one.case, one.found) for one in each], level)
        models = (TailModel.of(one.case, one.found, level, tail[i]) for i, one in enumerate(each))
        severities = Severities([Severity(model, most) for model in models], Truncated(tail, most))
    size = len(severities.each[0].model.claims)
    years = [one.next_year.resized(size) for one in each if one.next_year and one.is_timed]
    return Stack(severities, years)


class Pricer:
    """The prices of one fitted series, which is one `row` of a stack."""

    def __init__(self, fitted: Fitted, stack: Stack, row: int) -> None:
        self.series, self.interval, self._next_year = (
            fitted.series,
            fitted.interval,
            fitted.next_year,
        )
        self._stack, self._row = stack, row
        self.severity = stack.severities.each[row]
        self.model = self.severity.model

    @property
    def next_year(self) -> NextYear:
        """With a draw for each of the tail's. Raises `AnalysisError` if there is none."""
        if self._next_year is None:
            unknown = (
                "the claim rate is unknown: set `exposure_years` or `date` (`years` in Python)"
            )
            raise AnalysisError(unknown, "no_exposure")
        if self._next_year.problem:
            raise self._next_year.problem
        return self._stack.next_years[self._row]

    @property
    def curve(self) -> TailCurve:
        return self._stack.curves[self._row]

    @np.errstate(over="ignore", invalid="ignore")
    def price(self, request: Request, *, as_reported: bool = False) -> RiskMeasure:
        """One that reaches below the floor is refused, unless it is of the claims `as_reported`."""
        series, interval = self.series, self.interval
        more = self._of_the_year(request) if request.measure in PER_YEAR else {}
        found, observed, counts = self._stack.answers(request)[self._row]
        if series.floor and not as_reported:
            self._require_above_floor(request, found)
        flags, said = self._doubts(request, found, counts)
        said += notes.on_fitted_trend(found.estimate, more.get("estimate_with_trend"))
        if (reinstated := request.reinstated) is not None:
            loss = self._stack.layer(request.terms).losses(request.terms)[self._row]
            premium = loss.premium(reinstated, found.statistic)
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
    def by_year(self, request: Request) -> LayerYears | None:
        """The cost of a request's layer in each year of the series. None without dates."""
        return self._stack.layer(request.terms).by_year.get(self._row)

    def _require_above_floor(self, request: Request, found: Measure) -> None:
        lowest = found.estimate if request.attachment is None else request.attachment
        if request.measure == "expected_shortfall":
            level = request._replace(measure="quantile")
            lowest = self._stack.answers(level)[self._row].measure.estimate
        if lowest < (self.series.floor or -math.inf):
            raise AnalysisError(
                "this reaches below the reporting floor, where claims are missing from the data",
                "below_floor",
            )

    def _doubts(
        self, request: Request, found: Measure, counts: Counts
    ) -> tuple[tuple[str, ...], list[str]]:
        """A price's flags, and the notes that say what raised them."""
        flags, said = list(self.interval.flags), list(notes.on_series(self.series, self.interval))
        if (record := METHODS.get(self.interval.method)) and record.prices_undercover:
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
        if experience.capped_below(self.severity.sample, _highest_amount(request, found.estimate)):
            flags.append("before_limits")
            said.append(notes.BEFORE_LIMITS)
        return tuple(dict.fromkeys(flags)), said

    def _of_the_year(self, request: Request) -> dict[str, Any]:
        """The fields that only a figure per year has."""
        next_year, variance = self.next_year, self.next_year.variance
        if self._is_too_short(request, next_year.years.item(0)):
            raise AnalysisError(
                f"fewer than one claim is expected in {request.return_period:g} years: use a "
                "longer return period",
                "period_too_short",
            )
        fields = {
            "year_variation": None if variance is None else math.sqrt(variance[0]),
            "trend": next_year.trend if next_year.history else None,
            "estimate_with_trend": self._with_fitted_trend(request),
        }
        if request.attachment is not None:
            band = self._stack.layer(request.terms).count_bands[self._row]
            fields["next_count_low"], fields["next_count_high"] = band
        return fields

    def _with_fitted_trend(self, request: Request) -> float | None:
        if not (years := self.next_year.fitted_years) or self._is_too_short(request, years):
            return None
        drawn = self.next_year.years
        fitted = replace(self.next_year, years=drawn * (years / drawn[0]))
        [found] = Stack(Severities([self.severity], self.severity), [fitted]).per_year(request)
        return found.estimate if math.isfinite(found.estimate) else None

    def _is_too_short(self, request: Request, years: float) -> bool:
        return (request.return_period or math.inf) * self.model.sample.n <= years


def _highest_amount(request: Request, estimate: float) -> float:
    """Claims' caps matter to a measure only below this."""
    if request.attachment is not None:
        return request.attachment + (request.layer_limit or math.inf)
    return math.inf if request.measure == "expected_shortfall" else estimate
