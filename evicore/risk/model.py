"""A series' fitted tail, as the risk measures take it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from evicore.flags import Flag
from evicore.inference.api import interval_of
from evicore.inference.batch import Case
from evicore.inference.estimates import Distribution, estimate
from evicore.inference.methods import METHODS
from evicore.inference.options import Options
from evicore.results import Interval
from evicore.tail import draws
from evicore.tail.sample import Floats, Ints, Sample

_STRIDE = 277  # a prime above the number of completions


@dataclass(frozen=True, slots=True)
class TailModel:
    """Element 0 of each array is a central value and the rest are draws."""

    sample: Sample
    k: int
    method: str
    level: float
    # γ's own estimate and interval, which decide where a mean is infinite.
    gamma_summary: tuple[float, float, float]
    tail: draws.TailDraws
    # The normal scores of γ, `exceeding`, the body of the distribution and the claim rate.
    scores: Floats
    # For each draw, the place of its completion in the sample's. None if the claims are final.
    completion: Ints | None = None

    @property
    def threshold(self) -> float:
        return self.tail.threshold

    @property
    def gamma(self) -> Floats:
        return self.tail.gamma

    @property
    def estimate_gamma(self) -> float:
        """The γ behind the estimates."""
        return float(self.gamma[0])

    @property
    def flags(self) -> tuple[Flag, ...]:
        """Doubts about its risk measures, beyond those about its interval for γ."""
        undercovers = self.method in METHODS and METHODS[self.method].prices_undercover
        return ("undercovers",) if undercovers else ()

    @property
    def exceeding(self) -> Floats:
        """P(claim > threshold)."""
        return self.tail.exceeding

    def take(self, places: Ints) -> Self:
        """The model with these draws only. Keep element 0 first."""
        completion = None if self.completion is None else self.completion[places]
        tail, scores = self.tail.take(places), self.scores[:, places]
        return replace(self, tail=tail, scores=scores, completion=completion)

    def claim_rate(self, years: Floats | float) -> Floats:
        """Claims a year, with the uncertainty of a Poisson count (Wilson and Hilferty's form)."""
        n = self.sample.n
        root: Floats = np.maximum(1 + self.scores[3] / (3 * math.sqrt(n)), 0.01)
        return n / np.asarray(years, dtype=np.float64) * root**3

    def survival(self, amount: Floats | float) -> Floats:
        """P(claim > amount), at or above the threshold. A column of amounts gives a row each."""
        return self.tail.survival(np.log(np.maximum(np.asarray(amount) / self.threshold, 1)))

    def log_excess(self, tail: Floats | float) -> Floats:
        """log(amount / threshold) at a tail probability. Never below 0."""
        return self.tail.log_excess(tail)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        """∫ survival over amounts whose log-excess runs from `start` to `start + width`."""
        return self.tail.area(start, width)

    def estimate(self, values: Floats) -> float:
        if not self.tail.by_median:
            return float(values[0])
        middle = _ranks(len(values) - 1, self.level)[0]
        return float(np.partition(values[1:], middle)[middle])

    def summarise(self, values: Floats) -> tuple[float, float, float]:
        """The estimate and its interval, which is stretched if need be to hold the estimate."""
        # One sort is faster than a partition at several places.
        median, lower, upper = np.sort(values[1:])[_ranks(len(values) - 1, self.level)].tolist()
        estimate = median if self.tail.by_median else values.item(0)
        return estimate, min(lower, estimate), max(upper, estimate)


def _ranks(size: int, level: float) -> list[int]:
    """The places of the median and the interval's ends among so many ordered draws."""
    beyond = int(size * (1 - level) / 2)
    return [size // 2, beyond, size - 1 - beyond]


def fit_tail(
    sample: Sample, k: int | None, options: Options, seed: int
) -> tuple[Interval, TailModel]:
    """One series' interval for γ, and the model at its k."""
    found = interval_of(sample, k, options, seed)
    (model,) = tail_models([Case(sample, found.k, found.rho or math.nan, seed)], options)
    return found, model


def tail_models(cases: Sequence[Case], options: Options) -> Iterator[TailModel]:
    """The model of each case, at the first of `options.levels`. Each case's fit must succeed."""
    level = options.levels[0]
    estimates = estimate(
        cases, options, draws.PROBABILITIES, with_fits=not options.record.k_rule.free_scale
    )
    for i, case in enumerate(cases):
        found = estimates.distribution(i)
        tail, completion = (
            _pooled(case, found, level) if found.completed else (_tail(case, found, level), None)
        )
        scores = draws.lattice(len(tail.gamma) - 1)
        fit = case.sample, case.k, found.method, level, found.summary
        yield TailModel(*fit, tail, scores, completion)


def _gammas(found: Distribution, size: int, level: float) -> Floats:
    """γ's estimate, then its quantile for each draw."""
    gamma: Floats = np.interp(draws.lattice(size)[0], draws.SCORES, found.quantiles)
    gamma[0] = found.hill
    if found.tail:
        # So that a mean is infinite at just the ends where the γ shown reaches 1.
        gamma[0] = found.summary[0]
        gamma[1:][_ranks(size, level)] = found.summary
    return gamma


def _tail(case: Case, found: Distribution, level: float) -> draws.TailDraws:
    size = draws.lattice_size(level)
    gamma = _gammas(found, size, level)
    if found.tail:
        return found.tail(gamma)
    exceeding = draws.exceeding(case.sample, case.k, size)
    return draws.TailDraws(case.sample.amounts.item(case.k), exceeding, np.maximum(gamma, 1e-12))


def _pooled(case: Case, found: Distribution, level: float) -> tuple[draws.TailDraws, Ints]:
    """The completions share a threshold, and take turns to give the draws."""
    # Where only some completions have capped claims, one kind of tail must serve for all.
    alike = [one for one in found.completed if bool(one[2].tail) == bool(found.tail)]
    tails = [_tail(own, result, level) for _, own, result in alike]
    columns = np.arange(len(tails[0].gamma))
    # A stride, as neighbouring completions are alike and so are neighbouring draws.
    turns = columns * _STRIDE % len(tails)
    pooled = {}
    for name in (f.name for f in fields(tails[0]) if f.name != "threshold"):
        each = np.array([getattr(tail, name) for tail in tails])
        if name == "exceeding":  # as a share of the middle completion's number of claims
            each *= np.array([own.sample.n / case.sample.n for _, own, _ in alike])[:, None]
        pooled[name] = each[turns, columns]
        pooled[name][0] = each[:, 0].mean()
    if tails[0].by_median:
        gamma = _gammas(found, len(columns) - 1, level)
        pooled["gamma"][np.append(0, 1 + pooled["gamma"][1:].argsort())] = gamma
    return replace(tails[0], **pooled), np.array([place for place, _, _ in alike])[turns]  # type: ignore[arg-type]
