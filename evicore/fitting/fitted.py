"""Fitted series."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from evicore.errors import AnalysisError
from evicore.inference.analysis import Solved, analyse
from evicore.inference.api import Rng, seeds
from evicore.inference.options import Options
from evicore.programme.figures import Figures, Programme
from evicore.programme.simulation import SimulatedYears, simulated
from evicore.results import Intervals
from evicore.risk.described import Described
from evicore.risk.model import TailCurve
from evicore.risk.pricing import Fitted, Pricer, pricers
from evicore.risk.request import Layer, Request, layer_request, positive, probability, requested
from evicore.risk.result import RiskMeasure, RiskMeasures
from evicore.risk.years.model import NextYear, Timed, next_years
from evicore.tail import draws
from evicore.tail.curve.draws import HEAVIEST, draw_count

Answer = TypeVar("Answer")


class _Questions(Generic[Answer]):
    """What one fit and many are both asked."""

    def price(self, request: Request) -> Answer:
        raise NotImplementedError

    def quantile(self, p: float) -> Answer:
        """The amount that one claim stays below with probability `p`: its value at risk."""
        return self.price(Request("quantile", probability("p", p)))

    def expected_shortfall(self, p: float) -> Answer:
        """The mean of the claims beyond the quantile `p`. Infinite where γ ≥ 1, if uncapped."""
        return self.price(Request("expected_shortfall", probability("p", p)))

    def return_level(self, period: float) -> Answer:
        """The amount that one claim exceeds once in `period` years on average."""
        period = positive("period", period, "it is the return period in years")
        return self.price(Request("return_level", return_period=period))

    def layer_loss(
        self, attachment: float, limit: float | None = None, *, per_claim: bool = False
    ) -> Answer:
        """The expected loss to the layer `limit` in excess of `attachment`. None is unlimited.

        It is for next year if the fit has `years` or `dates`, and otherwise for one claim.
        """
        measure = "layer_per_year" if self._is_timed and not per_claim else "layer_per_claim"
        return self.price(layer_request(attachment, limit).plain(measure))  # type: ignore[arg-type]

    def annual_loss(
        self,
        attachment: float = 0,
        limit: float | None = None,
        *,
        reinstatements: int | None = None,
        reinstatement_rate: float | Iterable[float] | None = None,
        aggregate_deductible: float = 0,
        aggregate_limit: float | None = None,
        quantile: float | None = None,
    ) -> Answer:
        """Next year's total in a layer, after its aggregate terms: its mean, or a quantile.

        Args:
            attachment: where the layer starts. With 0 and no limit, the total is of all claims.
            limit: the layer's width; None is unlimited.
            reinstatements: how often the limit is restored in a year; None is always.
            reinstatement_rate: what restoring the whole limit costs, as a share of the upfront
                premium, or a list with the rate of each reinstatement. 1 is 100%, pro rata to
                amount. With it the result has that `premium`.
            aggregate_deductible: how much of the year's payouts is not covered.
            aggregate_limit: the most that is paid in a year, after that deductible.
            quantile: 0.995 asks for the total that is exceeded once in 200 years.
        """
        terms = reinstatements, aggregate_deductible, aggregate_limit, reinstatement_rate
        request = layer_request(attachment, limit, *terms)
        if quantile is None:
            return self.price(request)
        p = probability("quantile", quantile)
        return self.price(request._replace(measure="annual_loss_quantile", probability=p))

    @property
    def _is_timed(self) -> bool:
        raise NotImplementedError


class Fit(Fitted, _Questions[RiskMeasure]):
    """One fitted series. Each method gives a `RiskMeasure`, and none of them fits again.

    Attributes:
        interval: the interval for γ, with the k and the threshold that every price rests on.
    """

    @cached_property
    def pricer(self) -> Pricer:
        [(_, alone)] = pricers([self])
        return alone

    def price(self, request: Request) -> RiskMeasure:
        return self.pricer.price(request)

    def programme(
        self, layers: Iterable[Layer] = (), quantiles: Iterable[float] = (0.995,)
    ) -> Programme:
        """Next year's total: gross, net of `layers`, and in each of them.

        Args:
            layers: each is `(attachment, limit)`, or a dict of the terms of `annual_loss`. They
                may not overlap.
            quantiles: the levels of each part's quantile and TVaR.
        """
        return Figures(self.pricer, requested(layers, quantiles)).programme()

    def simulate(self, years: int, layers: Iterable[Layer] = (), rng: Rng = 0) -> SimulatedYears:
        """So many equally likely next years, with the recoveries of `layers`."""
        generator = np.random.default_rng(seeds(rng, 1))
        batches = simulated(self.pricer, requested(layers).layers, years, generator)
        return SimulatedYears.joined(batches)

    def curve(self) -> TailCurve:
        """The fitted tail with its band, from the threshold to well beyond the largest claim."""
        return self.pricer.curve

    @property
    def _is_timed(self) -> bool:
        return self.next_year is not None


@dataclass(frozen=True, eq=False)
class Fits(_Questions[RiskMeasures]):
    """Many fitted series. `fits[i]` is one `Fit`, and each method gives arrays for them all.

    Attributes:
        intervals: the intervals for γ as arrays, with each series' `status`.
    """

    intervals: Intervals
    series: Sequence[Described | AnalysisError] = field(repr=False)
    # Of the series that cover a known time, fitted or not, by their places.
    next_years: dict[int, NextYear] = field(repr=False)
    solved: Solved = field(repr=False)

    def __len__(self) -> int:
        return len(self.intervals)

    def __getitem__(self, i: int) -> Fit:
        """Raises `AnalysisError` for a series that could not be fitted."""
        interval, i = self.intervals[i], range(len(self))[i]
        series, row = self.series[i], int(self.solved.places.searchsorted(i))
        assert isinstance(series, Described)
        found = self.solved.cases[row], self.solved.estimates.distribution(row)
        return Fit(series, interval, self.next_years.get(i), *found)

    def __iter__(self) -> Iterator[Fit]:
        return (self[i] for i in range(len(self)))

    def pricers(self, places: Sequence[int]) -> Iterator[tuple[int, Pricer]]:
        """For fitted series that will be asked for the same prices, in no useful order."""
        return ((places[i], one) for i, one in pricers([self[i] for i in places]))

    def price(self, request: Request) -> RiskMeasures:
        said = zip(self.intervals.reason, self.intervals.status, strict=True)
        each: list[RiskMeasure | AnalysisError] = [AnalysisError(*why) for why in said]
        for i, pricer in self.pricers(self.solved.places.tolist()):
            try:
                each[i] = pricer.price(request)
            except AnalysisError as error:
                each[i] = error.with_traceback(None)
        return RiskMeasures.of(each)

    @property
    def _is_timed(self) -> bool:
        return bool(self.next_years)


def fit_all(
    series: Sequence[Described | AnalysisError],
    options: Options,
    seeds: Sequence[int],
    *,
    priced: bool = True,
    check_model: bool = True,
) -> Fits:
    """The one way from described series to their intervals and, if `priced`, their prices."""
    samples = [one.sample if isinstance(one, Described) else one for one in series]
    fixed = [getattr(one, "fixed", None) for one in series]
    probabilities = HEAVIEST if options.method == "robust" else draws.PROBABILITIES
    solved = analyse(
        samples,
        fixed,
        options,
        seeds,
        check_model=check_model,
        probabilities=probabilities[: None if priced else 0],
    )
    intervals, years = solved.intervals, _next_years(series, solved.intervals, options.levels[0])
    flags = intervals.flags.copy()
    for i in years.keys() & solved.places.tolist():
        flags[i] += years[i].flags_per_claim
    return Fits(replace(intervals, flags=flags), series, years, solved)


def _next_years(
    series: Sequence[Described | AnalysisError], intervals: Intervals, level: float
) -> dict[int, NextYear]:
    alike: defaultdict[Any, dict[int, Timed]] = defaultdict(dict)
    for i, one in enumerate(series):
        if isinstance(one, Described) and (one.years or one.history):
            timed = Timed(one.sample, intervals.k.item(i), one.history, one.years)
            alike[one.counts, one.trend][i] = timed
    found: dict[int, NextYear] = {}
    for (law, trend), batch in alike.items():
        modelled = next_years(list(batch.values()), law, trend, draw_count(level))
        found |= zip(batch, modelled, strict=True)
    return found
