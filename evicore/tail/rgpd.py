"""The refined GPD of Beirlant, Joossens and Segers (2009): its fits, survival and inverse.

At y = amount / threshold its survival is [y(1 + δ − δy^τ)]^(−1/γ), with τ = ρ / Hill.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from evicore.inference.options import Fit
from evicore.tail.excesses import Tails
from evicore.tail.sample import Bools, Floats


@dataclass(frozen=True, slots=True)
class RgpdFit:
    """One fit a series. `gamma` and `delta` are NaN where the likelihood has no maximum."""

    gamma: Floats
    delta: Floats
    tau: Floats
    clipped: Bools

    def select(self, rows: Bools) -> "RgpdFit":
        return RgpdFit(self.gamma[rows], self.delta[rows], self.tau[rows], self.clipped[rows])

    def cdf(self, tails: Tails) -> Floats:
        """The fitted distribution function at each exceedance."""
        bent = bend(tails.logs, tails.spread(self.delta), tails.spread(self.tau))
        return -np.expm1(-bent / tails.spread(self.gamma))


def gpd_survival(amount: ArrayLike, threshold: float, gamma: float) -> Floats:
    """P(Y > amount | Y > threshold) under the fitted GPD. Pass the row's `hill` as `gamma`."""
    return rgpd_survival(amount, threshold, gamma, 0.0, -1.0)


def rgpd_survival(
    amount: ArrayLike, threshold: float, gamma: float, delta: float, tau: float
) -> Floats:
    """P(Y > amount | Y > threshold) under the RGPD with `rgpd_gamma`, `rgpd_delta`, `rgpd_tau`."""
    logs = np.log(np.maximum(np.asarray(amount, dtype=np.float64) / threshold, 1))
    return np.exp(-bend(logs, delta, tau) / gamma)


def bend(logs: Floats, delta: Floats | float, tau: Floats | float) -> Floats:
    """log[y(1 + δ − δy^τ)] from log y: exponential with mean γ under the RGPD."""
    return logs + np.log1p(-delta * np.expm1(tau * logs))


def unbend(bent: Floats, delta: Floats | float, tau: Floats | float) -> Floats:
    """The inverse of `bend`, by a fixed number of Newton steps so that batches agree."""
    slope = 1 - delta * tau
    far = bent - np.log1p(delta)
    # For δ < 0 the slope at 0 may all but vanish, and the curvature gives the better start.
    curvature = np.maximum(-delta * (1 + delta) * tau * tau, 0)
    near = 2 * bent / (slope + np.sqrt(slope * slope + 2 * curvature * bent))
    logs: Floats = np.where(delta > 0, np.maximum(near, far), np.minimum(near, far))
    for _ in range(8):
        lift = -delta * np.expm1(tau * logs)
        logs -= (logs + np.log1p(lift) - bent) / (1 + tau * (lift - delta) / (1 + lift))
    return logs


def lowest_delta(tau: Floats) -> Floats:
    """0.001 inside the bound max(−1, 1/τ), or 1% inside where that is less."""
    bound = np.maximum(-1, 1 / tau)
    return bound + np.minimum(0.001, -0.01 * bound)


def fit_rgpd(tails: Tails, rho: Floats, how: Fit) -> RgpdFit:
    """Fit γ and δ to each tail, given its second-order index ρ."""
    tau = rho / tails.hill
    powers = np.exp(tails.spread(tau) * tails.logs)
    if how == "linear":
        return linear_fit(tails.hill, tails.mean(powers), rho)
    return _likelihood_fit(tails, tau, powers)


def linear_fit(hill: Floats, mean_power: Floats, rho: Floats | float) -> RgpdFit:
    """The closed-form fit from Hill's estimate and the mean of y^τ."""
    tau = rho / hill
    free = hill * (1 - 2 * rho) * (1 - rho) ** 3 / rho**4 * (mean_power - 1 / (1 - rho))
    delta = np.maximum(free, lowest_delta(tau))
    return RgpdFit(hill - delta * rho / (1 - rho), delta, tau, delta > free)


def _likelihood_fit(tails: Tails, tau: Floats, powers: Floats) -> RgpdFit:
    """Climb the profile likelihood from δ = 0 to its first maximum; later ones can be absurd."""
    in_survival = 1 - powers
    in_density = 1 - tails.spread(1 + tau) * powers

    def gamma_at(delta: Floats) -> Floats:
        return tails.hill + tails.mean(np.log1p(tails.spread(delta) * in_survival))

    def score(delta: Floats) -> Floats:
        each = tails.spread(delta)
        growth = tails.mean(in_survival / (1 + each * in_survival))
        return tails.mean(in_density / (1 + each * in_density)) - growth * (1 + 1 / gamma_at(delta))

    lowest = lowest_delta(tau)
    behind, ahead = np.zeros_like(tau), np.zeros_like(tau)
    rising = score(behind) > 0
    climbing = np.ones_like(rising)
    for step in range(1, 49):
        trial = lowest * np.where(rising, -0.25 * (1.2**step - 1), min(step / 24, 1))
        behind, ahead = np.where(climbing, ahead, behind), np.where(climbing, trial, ahead)
        climbing &= (score(ahead) > 0) == rising
        if not (climbing & (rising | (step < 24))).any():
            break
    for _ in range(20):
        middle = (behind + ahead) / 2
        short = (score(middle) > 0) == rising
        behind, ahead = np.where(short, middle, behind), np.where(short, ahead, middle)
    delta = np.where(climbing, np.where(rising, np.nan, lowest), (behind + ahead) / 2)
    return RgpdFit(gamma_at(delta), delta, tau, climbing & ~rising)
