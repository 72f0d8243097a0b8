"""Four laws fitted by maximum likelihood to the same claims, above the same threshold.

Intervals seldom hold the γ = 0 of a lognormal or Weibull tail, so these show what it would change.
Each law is conditioned on passing the threshold. Below, L is log(amount / threshold).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.gpd.draws import scaled_excess
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.fit import fit_gpd
from evicore.tail.numerics import maximise
from evicore.tail.sample import Bools, Floats

# At one end of each grid the law is all but Pareto.
_LOG_WEIBULL_POWERS = np.linspace(-9, 3, 9)
_ASINH_NORMAL_SCORES = np.linspace(-3, 5, 11)
_NEWTON_STEPS = 6


class Opinion(NamedTuple):
    """One law's fit to each series."""

    law: str
    gamma: Floats
    aic: Floats
    # The amount that a claim above the threshold passes with the chance that was asked for.
    amount: Floats


class _Fit(NamedTuple):
    gamma: Floats
    # Of the L.
    log_likelihood: Floats
    # L at a value of −log survival.
    log_excess: Callable[[Floats], Floats]


def second_opinions(excesses: FreeExcesses, chances: Floats) -> list[Opinion]:
    logs, jacobian = _terms(excesses)
    fits = {
        "pareto": (1, _pareto(excesses, logs)),
        "gpd": (2, _gpd(excesses, jacobian)),
        "lognormal": (2, _lognormal(excesses, logs)),
        "weibull": (2, _weibull(excesses, logs)),
    }
    with np.errstate(over="ignore"):
        return [
            Opinion(
                law,
                fit.gamma,
                2 * parameters - 2 * (fit.log_likelihood - jacobian),
                excesses.thresholds * np.exp(fit.log_excess(-np.log(chances))),
            )
            for law, (parameters, fit) in fits.items()
        ]


def gpd_leads(excesses: FreeExcesses, margin: float) -> Bools:
    """Whether the GPD's AIC is below the Pareto tail's by more than `margin`."""
    logs, jacobian = _terms(excesses)
    tied = _pareto(excesses, logs).log_likelihood - jacobian
    return fit_gpd(excesses).log_likelihood > tied + 1 + margin / 2


def _terms(excesses: FreeExcesses) -> tuple[Floats, Floats]:
    """L, and what takes its log density to that of the amounts."""
    logs = np.log1p(excesses.values / excesses.spread(excesses.thresholds))
    return logs, excesses.uncapped_total(logs) + excesses.counts * np.log(excesses.thresholds)


def _pareto(excesses: FreeExcesses, logs: Floats) -> _Fit:
    gamma = excesses.total(logs) / excesses.counts
    return _Fit(gamma, -excesses.counts * (np.log(gamma) + 1), lambda hazard: gamma * hazard)


def _gpd(excesses: FreeExcesses, jacobian: Floats) -> _Fit:
    gamma, scale, log_likelihood = fit_gpd(excesses)
    return _Fit(
        gamma,
        log_likelihood + jacobian,
        lambda hazard: np.log1p(scale / excesses.thresholds * scaled_excess(hazard, gamma)),
    )


def _weibull(excesses: FreeExcesses, logs: Floats) -> _Fit:
    """exp(τL) − 1 is exponential, and its likeliest mean follows from τ."""
    counts, own, largest = excesses.counts, excesses.uncapped_total(logs), logs[excesses.starts]

    def mean(power: Floats) -> Floats:
        return excesses.total(np.expm1(excesses.spread(power) * logs)) / counts

    def height(at: Floats) -> Floats:
        power = np.exp(at) / largest
        found: Floats = counts * (np.log(power / mean(power)) - 1) + power * own
        return found

    best = maximise(height, _LOG_WEIBULL_POWERS, len(counts))
    power = np.exp(best) / largest
    return _Fit(
        np.zeros_like(best), height(best), lambda hazard: np.log1p(mean(power) * hazard) / power
    )


def _lognormal(excesses: FreeExcesses, logs: Floats) -> _Fit:
    """z + hL is standard normal above z, the threshold's score. The likeliest h follows from z."""
    counts = excesses.counts
    first, second = excesses.uncapped_total(logs), excesses.uncapped_total(logs * logs)

    def over_capped(values: Floats) -> Floats:
        return excesses.total(np.where(excesses.uncapped, 0, values))

    def slope_at(z: Floats) -> Floats:
        h: Floats = 2 * counts / (z * first + np.sqrt((z * first) ** 2 + 4 * second * counts))
        for _ in range(_NEWTON_STEPS if excesses.any_capped else 0):
            scores = excesses.spread(z) + excesses.spread(h) * logs
            rate = np.sqrt(2 / np.pi) / special.erfcx(scores / np.sqrt(2))
            rise = counts / h - z * first - h * second - over_capped(rate * logs)
            bend = counts / h**2 + second + over_capped(rate * (rate - scores) * logs * logs)
            h = np.where(counts < excesses.sizes, np.maximum(h + rise / bend, h / 4), h)
        return h

    def height(at: Floats) -> Floats:
        z = np.sinh(at)
        h = slope_at(z)
        found: Floats = counts * (np.log(h) - (z * z + np.log(2 * np.pi)) / 2)
        found -= h * (z * first + h * second / 2) + excesses.sizes * special.log_ndtr(-z)
        if excesses.any_capped:
            found += over_capped(special.log_ndtr(-excesses.spread(z) - excesses.spread(h) * logs))
        return found

    best = maximise(height, _ASINH_NORMAL_SCORES, len(counts))
    z = np.sinh(best)
    return _Fit(
        np.zeros_like(best),
        height(best),
        lambda hazard: (-special.ndtri_exp(special.log_ndtr(-z) - hazard) - z) / slope_at(z),
    )
