"""The second-order index ρ, which says how fast the tail approaches a Pareto law."""

import math

import numpy as np

from evicore.tail.sample import Sample

DEFAULT_RHO = -1.0
# Towards 0 the variance of the RGPD's γ grows as 1/ρ²; far below, δ rests on a few amounts.
ESTIMATE_RANGE = (-4.0, -0.5)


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
