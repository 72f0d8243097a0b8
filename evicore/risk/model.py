"""The fitted tail with its uncertainty, as draws of γ and of the chance of passing the threshold.

Any function of the tail has an interval: evaluate it on every draw and take percentiles. The draws
are an evenly spread lattice, so they add no randomness of their own.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from evicore.inference import analysis
from evicore.inference.analysis import Case, Columns
from evicore.inference.engines.saddlepoint import gauss_rule
from evicore.inference.options import Options
from evicore.risk.empirical import Empirical
from evicore.tail import rgpd
from evicore.tail.excesses import Tails
from evicore.tail.sample import Floats, Sample

# Each source of uncertainty is tabulated at these normal scores.
_SCORES = np.linspace(-4.5, 4.5, 61)
_PROBABILITIES = special.ndtr(_SCORES)
_MOST_DRAWS = 50_000


@dataclass(frozen=True, slots=True)
class TailModel:
    """Element 0 of each array is the point estimate and the rest are draws."""

    sample: Sample
    k: int
    method: str
    level: float
    # γ's own estimate and interval, which decide where a mean is infinite.
    gamma_summary: tuple[float, float, float]
    gamma: Floats
    exceeding: Floats
    # δ and τ of the RGPD under `refit`; otherwise the tail is Pareto.
    second_order: tuple[Floats, Floats] | None

    @property
    def threshold(self) -> float:
        return float(self.sample.amounts[self.k])

    @property
    def scores(self) -> Floats:
        """The normal scores of γ, `exceeding`, the body of the distribution and the claim rate."""
        return _lattice(len(self.gamma) - 1)

    def claim_rate(self, years: float) -> Floats:
        """Claims a year, with the uncertainty of a Poisson count (Wilson and Hilferty's form)."""
        n = self.sample.n
        root: Floats = np.maximum(1 + self.scores[3] / (3 * math.sqrt(n)), 0.01)
        return n / float(years) * root**3

    def log_excess(self, tail: Floats | float) -> Floats:
        """log(amount / threshold) at a tail probability: Weissman's formula. Never below 0."""
        bent = self.gamma * np.maximum(np.log(self.exceeding / tail), 0)
        return bent if self.second_order is None else rgpd.unbend(bent, *self.second_order)

    def survival(self, amount: Floats | float) -> Floats:
        """P(claim > amount), at or above the threshold. A column of amounts gives a row each."""
        logs = np.log(np.maximum(np.asarray(amount) / self.threshold, 1))
        bent = logs if self.second_order is None else rgpd.bend(logs, *self.second_order)
        chance: Floats = self.exceeding * np.exp(-bent / self.gamma)
        return chance

    def area(self, start: Floats | float, width: float) -> Floats:
        """∫ survival over amounts whose log-excess runs from `start` to `start + width`."""
        power = 1 - 1 / self.gamma
        power = np.where(power == 0, 1e-300, power)
        growth = np.expm1(power * width)
        pareto: Floats = self.exceeding * self.threshold * np.exp(power * start) * growth / power
        if self.second_order is None:
            return pareto
        # The RGPD's factor, averaged over the Pareto integrand. Squaring smooths the far end.
        t, weights = gauss_rule(16)
        share = (1 - t * t)[:, None]
        logs = start + np.log1p(share * growth) / power
        delta, tau = self.second_order
        factor = (1 - delta * np.expm1(tau * logs)) ** (-1 / self.gamma)
        bent: Floats = pareto * ((2 * t * weights)[:, None] * factor).sum(axis=0)
        return np.where(np.isinf(pareto), np.inf, bent)

    def summarise(self, values: Floats) -> tuple[float, float, float]:
        """The estimate and its interval, which is stretched if need be to hold the estimate."""
        ordered, estimate = np.sort(values[1:]), float(values[0])
        beyond = int(len(ordered) * (1 - self.level) / 2)
        lower, upper = float(ordered[beyond]), float(ordered[-1 - beyond])
        return estimate, min(lower, estimate), max(upper, estimate)


def tail_models(cases: Sequence[Case], options: Options) -> Iterator[TailModel]:
    """The model of each case, at the first of `options.levels`. Each case's fit must succeed."""
    level = options.levels[0]
    summary = [0.5, (1 - level) / 2, (1 + level) / 2]
    found = analysis.evaluate(cases, options, np.concatenate([summary, _PROBABILITIES]))
    centres = analysis.point_estimates(found, options)
    for i, case in enumerate(cases):
        method, quantiles = str(found["method"][i]), found["quantiles"][i]
        second_order = None
        if method == "refit":
            gamma, second_order = _refitted(case, options, found, i)
        else:
            scores = _lattice(_lattice_size(level))[0]
            gamma = np.interp(scores, _SCORES, quantiles[3:])
            gamma[0] = found["hill"][i]
        centre = float(centres[i])
        yield TailModel(
            case.sample,
            case.k,
            method,
            level,
            (centre, min(quantiles[1], centre), max(quantiles[2], centre)),
            np.maximum(gamma, 1e-12),
            _exceeding(case.sample, case.k, len(gamma) - 1),
            second_order,
        )


def _refitted(
    case: Case, options: Options, found: Columns, i: int
) -> tuple[Floats, tuple[Floats, Floats]]:
    """At refit's low threshold the Pareto tail is biased, so δ is drawn along with γ."""
    hill, *fit = (float(found[name][i]) for name in ("hill", *analysis.FIT_COLUMNS[:4]))
    uniforms = Tails.from_samples([case.sample], [case.k]).uniforms
    options = replace(options, draws=min(options.draws, _MOST_DRAWS))
    gammas, hills = analysis.Simulation(case, options, uniforms, hill, *fit).refit()
    gamma, mean_log = np.append(fit[1], gammas), np.append(hill, hills)
    tau = case.rho / mean_log
    delta = np.maximum((mean_log - gamma) * (1 - case.rho) / case.rho, rgpd.lowest_delta(tau))
    delta[0] = fit[2]
    return gamma, (delta, tau)


def _exceeding(sample: Sample, k: int, size: int) -> Floats:
    """P(amount > threshold). Claims capped at or below the threshold may have been above it."""
    if sample.censored is None or not sample.censored[k:].any():
        return _beta(k + 1, sample.n - k, size)
    empirical = Empirical.of(sample)
    n, p = empirical.effective_size(k), float(empirical.survival[k])
    return _beta(n * p + 1, max(n * (1 - p), 0.5), size)


@lru_cache(maxsize=64)
def _beta(a: float, b: float, size: int) -> Floats:
    table = np.log(special.betaincinv(a, b, _PROBABILITIES))
    draws: Floats = np.exp(np.interp(_lattice(size)[1], _SCORES, table))
    draws[0] = a / (a + b)
    return draws


def _lattice_size(level: float) -> int:
    """A Fibonacci number, for which the lattice is most even, with 35 points beyond each end."""
    size, following = 1597, 2584
    while size * (1 - level) < 70:
        size, following = following, size + following
    return size


@lru_cache(maxsize=4)
def _lattice(size: int) -> Floats:
    """Four nearly independent rows of normal scores, after a column of zeros."""
    index = np.arange(size)
    scores = special.ndtri((index + 0.5) / size)
    strides = ((math.sqrt(5) - 1) / 2, math.sqrt(2), math.sqrt(3))
    rows = [scores, *(scores[((index + 0.5) * s % 1).argsort().argsort()] for s in strides)]
    return np.hstack([np.zeros((4, 1)), rows])
