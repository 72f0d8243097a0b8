"""Rules for numerical integration."""

from functools import lru_cache

from numpy.polynomial import hermite_e, legendre

from evicore.tail.sample import Floats


@lru_cache(maxsize=8)
def gauss_rule(points: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=8)
def normal_rule(points: int) -> tuple[Floats, Floats]:
    """Gauss–Hermite nodes and weights for the standard normal law."""
    nodes, weights = hermite_e.hermegauss(points)
    return nodes, weights / weights.sum()
