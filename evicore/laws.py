"""Named distributions with a known extreme value index, for coverage studies and tests."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from evicore.errors import AnalysisError
from evicore.tail.sample import Floats

Size = int | tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Law:
    """A distribution to sample from.

    Attributes:
        label: its name in tables and plots.
        gamma: its true extreme value index.
        isf: maps a tail probability to an amount.
        draw: a direct sampler, where inverting the distribution function is slow.
    """

    label: str
    gamma: float
    isf: Callable[[Floats], Floats]
    draw: Callable[[np.random.Generator, Size], Floats] | None = None

    def quantile(self, probability: ArrayLike) -> Floats:
        """The amount that is not exceeded with this probability."""
        return self.isf(1 - np.asarray(probability, dtype=np.float64))

    def sample(self, size: Size, rng: np.random.Generator | int | None = None) -> Floats:
        """Independent draws; a `size` of (samples, n) suits `evicore.intervals`."""
        generator = np.random.default_rng(rng)
        if self.draw is not None:
            return self.draw(generator, size)
        return self.isf(generator.random(size) + 2.0**-55)


def _pareto(gamma: float = 0.5) -> Law:
    return Law(f"Pareto (γ = {gamma:g})", gamma, lambda p: p**-gamma)


def _frechet(gamma: float = 0.5) -> Law:
    return Law(f"Fréchet (γ = {gamma:g})", gamma, lambda p: (-np.log1p(-p)) ** -gamma)


def _hall_welsh(gamma: float = 0.5) -> Law:
    def isf(p: Floats) -> Floats:
        # With s = x^(−1/(2γ)) the survival is s²(1 + s)/2: convex, so Newton descends to the root.
        s = np.sqrt(2 * p)
        for _ in range(6):
            s = s - (s * s * (1 + s) - 2 * p) / (s * (2 + 3 * s))
        return s ** (-2 * gamma)

    return Law(f"Hall–Welsh (γ = {gamma:g})", gamma, isf)


def _student_t(df: float = 3) -> Law:
    return Law(
        f"t({df:g})",
        1 / df,
        lambda p: -special.stdtrit(df, p),
        lambda rng, size: rng.standard_t(df, size),
    )


def _burr(gamma: float = 0.5, rho: float = -1) -> Law:
    label = f"Burr (γ = {gamma:g}, ρ = {rho:g})"
    return Law(label, gamma, lambda p: np.expm1(rho * np.log(p)) ** (-gamma / rho))


def _spliced_lognormal(gamma: float = 0.6, share: float = 0.1) -> Law:
    joint = float(np.exp(-special.ndtri(share)))

    def isf(p: Floats) -> Floats:
        return np.where(p < share, joint * (p / share) ** -gamma, np.exp(-special.ndtri(p)))

    return Law(f"Lognormal, top {share:.0%} Pareto (γ = {gamma:g})", gamma, isf)


def _shifted_pareto(gamma: float = 0.5, shift: float = 0.5) -> Law:
    return Law(f"Pareto {shift:+g} (γ = {gamma:g})", gamma, lambda p: p**-gamma + shift)


def _log_gamma(gamma: float = 0.5, shape: float = 2) -> Law:
    return Law(
        f"Log-gamma (γ = {gamma:g}, shape {shape:g})",
        gamma,
        lambda p: np.exp(gamma * special.gammainccinv(shape, p)),
        lambda rng, size: np.exp(rng.gamma(shape, gamma, size)),
    )


def _gpd(gamma: float = 0.5) -> Law:
    return Law(f"GPD (γ = {gamma:g})", gamma, lambda p: np.expm1(-gamma * np.log(p)) / gamma)


def _inverse_gamma(shape: float = 2) -> Law:
    return Law(
        f"Inverse gamma (shape {shape:g})",
        1 / shape,
        lambda p: 1 / special.gammaincinv(shape, p),
        lambda rng, size: 1 / rng.standard_gamma(shape, size),
    )


def _exponential() -> Law:
    return Law("Exponential", 0.0, lambda p: -np.log(p))


def _lognormal(sigma: float = 1) -> Law:
    return Law(f"Lognormal (σ = {sigma:g})", 0.0, lambda p: np.exp(-sigma * special.ndtri(p)))


def _uniform() -> Law:
    return Law("Uniform", -1.0, lambda p: 1 - p)


FAMILIES: dict[str, Callable[..., Law]] = {
    "pareto": _pareto,
    "frechet": _frechet,
    "hall_welsh": _hall_welsh,
    "student_t": _student_t,
    "burr": _burr,
    "spliced_lognormal": _spliced_lognormal,
    "shifted_pareto": _shifted_pareto,
    "log_gamma": _log_gamma,
    "gpd": _gpd,
    "inverse_gamma": _inverse_gamma,
    "exponential": _exponential,
    "lognormal": _lognormal,
    "uniform": _uniform,
}
_RANGES = {"rho": (-np.inf, 0.0), "share": (0.0, 1.0), "shift": (-np.inf, np.inf)}


def law(name: str, **parameters: float) -> Law:
    """Build a law from its family and parameters: `law("burr", gamma=0.75, rho=-2)`.

    Args:
        name: the family.
        **parameters: its own, each with a default. `gamma` for pareto, frechet, hall_welsh and
            gpd; with `rho` for burr, `share` for spliced_lognormal, `shift` for shifted_pareto and
            `shape` for log_gamma. `df` for student_t, `shape` for inverse_gamma and `sigma` for
            lognormal. exponential and uniform have none.

    Returns:
        A `Law`.

    >>> pareto = law("pareto", gamma=0.5)
    >>> float(pareto.quantile(0.99).round(6)), pareto.sample((3, 100), rng=0).shape
    (10.0, (3, 100))
    """
    if name not in FAMILIES:
        raise AnalysisError(f"unknown law {name!r}: choose from {', '.join(FAMILIES)}")
    known = inspect.signature(FAMILIES[name]).parameters
    for key, value in parameters.items():
        if key not in known:
            takes = ", ".join(known) or "none"
            raise AnalysisError(f"{name} has no parameter {key!r}: it takes {takes}")
        low, high = _RANGES.get(key, (0.0, np.inf))
        if not low < value < high:
            raise AnalysisError(f"{key} of {name} must lie between {low} and {high}, not {value}")
    return FAMILIES[name](**parameters)


# The laws on which coverage is stated.
PANEL: tuple[Law, ...] = (
    law("pareto"),
    law("frechet"),
    law("hall_welsh"),
    law("student_t"),
    law("burr", rho=-0.5),
    law("burr", rho=-1),
    law("burr", gamma=0.75, rho=-2),
    law("spliced_lognormal"),
    law("shifted_pareto"),
)
