"""The refined GPD of Beirlant, Joossens and Segers (2009): its fits, survival and inverse.

At y = amount / threshold its survival is [y(1 + δ − δy^τ)]^(−1/γ), with τ = ρ / Hill. The
second-order index ρ says how fast the tail approaches a Pareto law.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from evicore.tail.excesses import Excesses
from evicore.tail.sample import Bools, Floats, Sample

Fit = Literal["linear", "ml"]
DEFAULT_RHO = -1.0
# Towards 0 the variance of the RGPD's γ grows as 1/ρ²; far below, δ rests on a few amounts.
ESTIMATE_RANGE = (-4.0, -0.5)


@dataclass(frozen=True, slots=True)
class RgpdFit:
    """One fit per series. `gamma` and `delta` are NaN where the likelihood has no maximum."""

    gamma: Floats
    delta: Floats
    tau: Floats
    clipped: Bools

    def select(self, rows: Bools) -> "RgpdFit":
        return RgpdFit(self.gamma[rows], self.delta[rows], self.tau[rows], self.clipped[rows])

    def cdf(self, excesses: Excesses) -> Floats:
        """The fitted distribution function at each exceedance."""
        bent = bend(excesses.logs, excesses.spread(self.delta), excesses.spread(self.tau))
        return -np.expm1(-bent / excesses.spread(self.gamma))


def gpd_survival(amount: ArrayLike, threshold: float, gamma: float) -> Floats:
    """P(Y > amount | Y > threshold) under the paper's GPD, whose scale is γ × threshold.

    Pass a result's `threshold` and `hill`. `amount` may be an array. The chance is 1 at and below
    the threshold.

    >>> gpd_survival([100, 200], threshold=100, gamma=0.5).round(6).tolist()
    [1.0, 0.25]
    """
    return rgpd_survival(amount, threshold, gamma, 0.0, -1.0)


def rgpd_survival(
    amount: ArrayLike, threshold: float, gamma: float, delta: float, tau: float
) -> Floats:
    """P(Y > amount | Y > threshold) under the refined GPD.

    As `gpd_survival`, from a result's `threshold`, `rgpd_gamma`, `rgpd_delta` and `rgpd_tau`.

    >>> round(float(rgpd_survival(200, threshold=100, gamma=0.5, delta=0.5, tau=-1)), 6)
    0.16
    """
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
    """70% of the bound max(−1, 1/τ). Nearer to it the fit is absurd, and sets the lower end."""
    return 0.7 * np.maximum(-1, 1 / tau)


def fit_rgpd(excesses: Excesses, rho: Floats, how: Fit) -> RgpdFit:
    """Fit γ and δ to each tail, given its second-order index ρ."""
    tau = rho / excesses.hill
    powers = np.exp(excesses.spread(tau) * excesses.logs)
    if how == "linear":
        return linear_fit(excesses.hill, excesses.mean(powers), rho)
    return _likelihood_fit(excesses, tau, powers)


def linear_fit(hill: Floats, mean_power: Floats, rho: Floats | float) -> RgpdFit:
    """The closed-form fit from Hill's estimate and the mean of y^τ."""
    tau = rho / hill
    free = hill * (1 - 2 * rho) * (1 - rho) ** 3 / rho**4 * (mean_power - 1 / (1 - rho))
    delta = np.maximum(free, lowest_delta(tau))
    return RgpdFit(hill - delta * rho / (1 - rho), delta, tau, delta > free)


def _likelihood_fit(excesses: Excesses, tau: Floats, powers: Floats) -> RgpdFit:
    """Climb the profile likelihood from δ = 0 to its first maximum; later ones can be absurd."""
    in_survival = 1 - powers
    in_density = 1 - excesses.spread(1 + tau) * powers

    def gamma_at(delta: Floats) -> Floats:
        return excesses.hill + excesses.mean(np.log1p(excesses.spread(delta) * in_survival))

    def score(delta: Floats) -> Floats:
        each = excesses.spread(delta)
        growth = excesses.mean(in_survival / (1 + each * in_survival))
        return excesses.mean(in_density / (1 + each * in_density)) - growth * (
            1 + 1 / gamma_at(delta)
        )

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


def held_rho(sample: Sample) -> tuple[float, bool]:
    """The estimate of ρ, and whether it had to be brought into `ESTIMATE_RANGE`."""
    rho = estimate_rho(sample)
    if math.isnan(rho):
        return DEFAULT_RHO, True
    held = min(max(rho, ESTIMATE_RANGE[0]), ESTIMATE_RANGE[1])
    return held, held != rho


def estimate_rho(sample: Sample) -> float:
    """The estimator of Fraga Alves, Gomes and de Haan (2003), or NaN where it is undefined.

    It is read at k = n^0.999, in whichever of its two forms (τ = 0 or 1) is steadier from
    k = n^0.995 on.
    """
    n = sample.usable
    k = np.arange(max(int(n**0.995), 2), min(int(n**0.999), n - 1) + 1)
    if len(k) == 0:
        return math.nan
    logs = np.log(sample.amounts[:n]) - math.log(sample.amounts[k[-1]])
    s1, s2, s3 = (np.cumsum(logs**power)[k - 1] / k for power in (1, 2, 3))
    u = logs[k]
    with np.errstate(all="ignore"):
        first = s1 - u
        second = np.sqrt((s2 - 2 * u * s1 + u**2) / 2)
        third = np.cbrt((s3 - 3 * u * s2 + 3 * u**2 * s1 - u**3) / 6)
        ratios = np.array(
            [np.log(first / second) / np.log(second / third), (first - second) / (second - third)]
        )
        paths = -np.abs(3 * (ratios - 1) / (ratios - 3))
        wobble = ((paths - np.median(paths, axis=1, keepdims=True)) ** 2).sum(axis=1)
    return float(paths[int(wobble[1] < wobble[0]), -1])
