"""A series' fitted tail, as the risk measures take it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from evicore.inference.analysis import Case, estimate
from evicore.inference.api import interval_of
from evicore.inference.options import Options
from evicore.results import Interval
from evicore.tail import draws
from evicore.tail.sample import Floats, Ints, Sample


@dataclass(frozen=True, slots=True)
class TailModel:
    """Element 0 of each array is the point estimate and the rest are draws."""

    sample: Sample
    k: int
    method: str
    level: float
    # γ's own estimate and interval, which decide where a mean is infinite.
    gamma_summary: tuple[float, float, float]
    tail: draws.TailDraws
    # The normal scores of γ, `exceeding`, the body of the distribution and the claim rate.
    scores: Floats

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
    def exceeding(self) -> Floats:
        """P(claim > threshold)."""
        return self.tail.exceeding

    def take(self, places: Ints) -> Self:
        """The model with these draws only. Keep element 0 first."""
        return replace(self, tail=self.tail.take(places), scores=self.scores[:, places])

    def claim_rate(self, years: float) -> Floats:
        """Claims a year, with the uncertainty of a Poisson count (Wilson and Hilferty's form)."""
        n = self.sample.n
        root: Floats = np.maximum(1 + self.scores[3] / (3 * math.sqrt(n)), 0.01)
        return n / float(years) * root**3

    def survival(self, amount: Floats | float) -> Floats:
        """P(claim > amount), at or above the threshold. A column of amounts gives a row each."""
        return self.tail.survival(np.log(np.maximum(np.asarray(amount) / self.threshold, 1)))

    def log_excess(self, tail: Floats | float) -> Floats:
        """log(amount / threshold) at a tail probability. Never below 0."""
        return self.tail.log_excess(tail)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        """∫ survival over amounts whose log-excess runs from `start` to `start + width`."""
        return self.tail.area(start, width)

    def summarise(self, values: Floats) -> tuple[float, float, float]:
        """The estimate and its interval, which is stretched if need be to hold the estimate."""
        ordered = np.sort(values[1:])
        estimate = float(ordered[len(ordered) // 2] if self.tail.by_median else values[0])
        beyond = int(len(ordered) * (1 - self.level) / 2)
        lower, upper = float(ordered[beyond]), float(ordered[-1 - beyond])
        return estimate, min(lower, estimate), max(upper, estimate)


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
    size = draws.lattice_size(level)
    estimates = estimate(cases, options, draws.PROBABILITIES)
    for case, found in zip(cases, estimates, strict=True):
        gamma = np.interp(draws.lattice(size)[0], draws.SCORES, found.quantiles)
        gamma[0] = found.gamma if found.tail else found.hill
        if found.tail:
            tail = found.tail(gamma)
        else:
            exceeding = draws.exceeding(case.sample, case.k, size)
            threshold = case.sample.amounts.item(case.k)
            tail = draws.TailDraws(threshold, exceeding, np.maximum(gamma, 1e-12))
        summary = found.gamma, found.lower[0], found.upper[0]
        scores = draws.lattice(len(tail.gamma) - 1)
        yield TailModel(case.sample, case.k, found.method, level, summary, tail, scores)
