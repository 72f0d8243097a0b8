"""A series' fitted tail, as the risk measures take it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from evicore.inference.batch import Case
from evicore.inference.estimates import Distribution
from evicore.tail import draws
from evicore.tail.curve.bins import bins_of
from evicore.tail.curve.draws import CurveDraws, draw_count
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.sample import Floats, Ints, Sample

_STRIDE = 277  # a prime above the number of completions
_CURVE_POINTS = np.linspace(0, 1, 12)


class TailCurve(NamedTuple):
    """The chance that a claim exceeds each amount, before limits and `max_loss`."""

    amounts: Floats
    chances: Floats
    lower: Floats
    upper: Floats


class Drawn(NamedTuple):
    """One series' figure: its central value, and its draws in order and in the mean."""

    central: float
    ordered: Floats
    mean: float


@dataclass(frozen=True, slots=True)
class TailModel:
    """Element 0 of each array is a central value and the rest are draws."""

    sample: Sample
    k: int
    level: float
    # γ's own estimate and interval, which decide where a mean is infinite.
    gamma_summary: tuple[float, float, float]
    tail: draws.TailDraws
    # The normal scores of γ, `exceeding`, the body of the distribution and the claim rate.
    scores: Floats
    # The number of claims, with the uncertainty of a Poisson count.
    claims: Floats
    # For each draw, the place of its completion in the sample's. None if the claims are final.
    completion: Ints | None = None

    @classmethod
    def of(
        cls, case: Case, found: Distribution, level: float, tail: draws.TailDraws | None = None
    ) -> Self:
        """`tail` is its row of `curve_draws`, if it has one."""
        completion = None
        if found.completed:
            tail, completion = _pooled(case, found, level)
        elif tail is None:
            tail = _tail(case, found, level, np.s_[:])
        group = case.sample.prior.group if case.sample.prior else None
        if group and group.balance and isinstance(found.tail, Curve):
            assert isinstance(tail, CurveDraws)
            # The pooled claims hide a series that is unlike the rest.
            strength = math.exp(min(group.balance.usual - found.tail.against, 0))
            tail = tail.balanced(group.balance._replace(factors=strength * group.balance.factors))
        size = len(tail.gamma) - 1
        arrays = draws.lattice(size), _claims(case.sample.n, size, tail.statistic == "predictive")
        return cls(case.sample, case.k, level, found.summary, tail, *arrays, completion)

    @property
    def threshold(self) -> float:
        return self.tail.threshold

    @property
    def predictive(self) -> bool:
        return self.tail.statistic == "predictive"

    @property
    def gamma(self) -> float:
        """The γ behind the estimates."""
        return self.gamma_summary[0] if self.predictive else self.tail.gamma.item(0)

    @property
    def exceeding(self) -> Floats:
        """P(claim > threshold)."""
        return self.tail.exceeding

    def of_payments(self) -> Self:
        """With a curve that takes every amount as it stands, capped or not."""
        sample = self.sample._replace(censored=None, plain=0)
        curves = curves_of(bins_of([sample], [self.k]), [None])
        exceeding = [draws.exceeding(sample, self.k, len(self.exceeding) - 1)]
        tail = CurveDraws.of(curves, [self.threshold], exceeding, heaviest=self.gamma_summary[2:])
        return replace(self, sample=sample, tail=tail[0])

    def take(self, places: Ints) -> Self:
        """The model with these draws only. Keep element 0 first."""
        completion = None if self.completion is None else self.completion[places]
        arrays = self.tail.take(places), self.scores[:, places], self.claims[places], completion
        return type(self)(self.sample, self.k, self.level, self.gamma_summary, *arrays)

    def estimate(self, values: Floats) -> float:
        """Of a chance, or of anything else whose mean over the draws is sure to be sound."""
        if self.predictive:
            return float(mean_of(values))
        return self.summarise(values)[0]

    def summarise(self, values: Floats | Drawn) -> tuple[float, float, float]:
        """The central value or else the median, and the interval, stretched to hold it."""
        central, ordered, _ = values if isinstance(values, Drawn) else drawn(values)[0]
        median, lower, upper = map(ordered.item, _ranks(len(ordered), self.level))
        middle = central if self.tail.statistic == "central" else median
        return middle, min(lower, middle), max(upper, middle)


@np.errstate(over="ignore", invalid="ignore")
def tail_curves(models: Sequence[TailModel], tail: draws.TailDraws) -> list[TailCurve]:
    """From each threshold to well beyond the largest claim. `tail` has a row for each model."""
    thresholds, tops = np.array([(one.threshold, one.sample.amounts.item(0)) for one in models]).T
    reach = 1.3 * np.maximum(np.log(tops / thresholds), 1e-6)[:, None]
    # A third of the draws is enough for a picture.
    some = tail.take(np.append(0, np.arange(2, tail.gamma.shape[-1], 3)))
    chances = some.survival(np.multiply.outer(_CURVE_POINTS, stacked(list(reach))))
    chances = chances.reshape(len(_CURVE_POINTS), len(models), -1).swapaxes(0, 1)
    ordered = np.sort(chances[..., 1:])
    median, *ends = np.moveaxis(ordered[..., _ranks(ordered.shape[2], models[0].level)], 2, 0)
    middle = {"central": chances[..., 0], "median": median, "predictive": ordered.mean(axis=2)}
    amounts = thresholds[:, None] * np.exp(reach * _CURVE_POINTS)
    return list(map(TailCurve, amounts, middle[tail.statistic], *ends))


def stacked(values: Sequence[Floats] | Sequence[float]) -> Any:
    """A row for each series. The draws of one that is priced alone have no such axis."""
    return values[0] if len(values) == 1 else np.array(values).reshape(len(values), -1)


def drawn(values: Floats | Sequence[Floats]) -> list[Drawn]:
    """For each row. One sort is faster than a partition at several places."""
    rows = np.atleast_2d(values)
    ordered = np.sort(rows[:, 1:])
    means = np.add.reduce(ordered, axis=1) / ordered.shape[1]
    return list(map(Drawn, rows[:, 0].tolist(), ordered, means.tolist()))


def mean_of(values: Floats) -> Any:
    """Of the draws, which follow the central value: one for each row."""
    return np.add.reduce(values[..., 1:], axis=-1) / (values.shape[-1] - 1)


def _ranks(size: int, level: float) -> list[int]:
    """The places of the median and the interval's ends among so many ordered draws."""
    beyond = int(size * (1 - level) / 2)
    return [size // 2, beyond, size - 1 - beyond]


@lru_cache(maxsize=1024)
def _claims(n: int, size: int, is_predictive: bool) -> Floats:
    """By Wilson and Hilferty's form. Under the curve the draws' mean is the claims' own number."""
    scores = draws.lattice(size)
    root = np.maximum(1 + scores[3] / (3 * math.sqrt(n)), 0.01)
    claims: Floats = n * root**3 / (1 + is_predictive * (scores[0] != 0) / (3 * n))
    return claims


def curve_draws(
    each: Sequence[tuple[Case, Distribution]], level: float, columns: Ints | slice = slice(None)
) -> CurveDraws:
    """A row for each of these series, whose curves have equally many bins."""
    return CurveDraws.of(
        [found.tail for _, found in each if isinstance(found.tail, Curve)],
        [case.sample.amounts.item(case.k) for case, _ in each],
        [draws.exceeding(case.sample, case.k, draw_count(level)) for case, _ in each],
        columns,
        [found.quantiles.item(0) for _, found in each],
    )


def _gammas(found: Distribution, size: int, level: float) -> Floats:
    """γ's estimate, then its quantile for each draw."""
    gamma: Floats = np.interp(draws.lattice(size)[0], draws.SCORES, found.quantiles)
    gamma[0] = found.hill
    if found.tail:
        # So that a mean is infinite at just the ends where the γ shown reaches 1.
        gamma[0] = found.summary[0]
        gamma[1:][_ranks(size, level)] = found.summary
    return gamma


def _tail(case: Case, found: Distribution, level: float, columns: Ints | slice) -> draws.TailDraws:
    sample, k, _, _ = case
    if isinstance(found.tail, Curve):
        return curve_draws([(case, found)], level, columns)[0]
    size = draws.lattice_size(level)
    gamma = _gammas(found, size, level)
    if found.tail:
        tail = found.tail(gamma)
    else:
        exceeding = draws.exceeding(sample, k, size)
        tail = draws.TailDraws(sample.amounts.item(k), exceeding, np.maximum(gamma, 1e-12))
    return tail if isinstance(columns, slice) else tail.take(columns)


def _pooled(case: Case, found: Distribution, level: float) -> tuple[draws.TailDraws, Ints]:
    """The completions share a threshold, and take turns to give the draws."""
    # Where only some completions have capped claims, one kind of tail must serve for all.
    alike = [one for one in found.completed if bool(one[2].tail) == bool(found.tail)]
    size = len(_tail(*alike[0][1:], level, np.s_[:]).gamma) - 1
    # A stride, as neighbouring completions are alike and so are neighbouring draws.
    turns = np.arange(size + 1) * _STRIDE % len(alike)
    parts, places = [], []
    for turn, (_, own, result) in enumerate(alike):
        places.append(np.append(0, 1 + np.flatnonzero(turns[1:] == turn)))
        result = (
            result._replace(quantiles=found.quantiles) if isinstance(result.tail, Curve) else result
        )
        part = _tail(own, result, level, places[-1])
        # As a share of the middle completion's number of claims.
        parts.append(replace(part, exceeding=part.exceeding * (own.sample.n / case.sample.n)))
    joined, columns = type(parts[0]).joined(parts), np.concatenate(places)
    tail = joined.centred(np.flatnonzero(columns == 0), columns.argsort()[len(parts) :])
    if tail.statistic == "median":
        tail.gamma[np.append(0, 1 + tail.gamma[1:].argsort())] = _gammas(found, size, level)
    return tail, np.array([place for place, _, _ in alike])[turns]
