"""What is known of γ before a series' own claims are seen.

Priors go by η = log(1 + γ), on which an estimate's variance is about the same for every γ.
"""

import math
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError

_Floats = NDArray[np.float64]

# The cells in which a group's series are compared: γ from −0.7 to 3.1.
EDGES = np.linspace(-1.21, 1.41, 132)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
# `robust`'s two models. Each has its own bias, and so its own prior from a group.
PARETO, GPD = 0, 1
# Half of the central 68% of Student's t with four degrees of freedom, over its scale.
T_SPREAD = 1.1416
ONE_SIGMA = np.array([0.158655, 0.5, 0.841345])

_GAMMA_RANGE, _SD_RANGE = (-0.5, 3.0), (0.01, 10.0)


def eta_of(gamma: _Floats) -> _Floats:
    """A γ below the first cell counts as its lower edge."""
    return np.log1p(np.maximum(gamma, math.expm1(EDGES[0])))


def t_cdf(x: _Floats) -> _Floats:
    """Student's t with four degrees of freedom."""
    s = x / np.sqrt(4 + x * x)
    return 0.5 + s * (0.75 - s * s / 4)


@dataclass(frozen=True, slots=True)
class Prior:
    """A belief about γ, for the argument `prior` under `method="robust"`.

    State one from outside, such as a market's, or take one from `group_priors`. A stated prior is
    Student's t with four degrees of freedom on log(1 + γ). Its long tails let claims that clearly
    disagree with it win.

    Attributes:
        gamma: the γ that is expected, from −0.5 to 3.
        sd: the standard deviation of that belief, from 0.01 to 10.

    >>> import evicore
    >>> y = (np.arange(1, 16) / 16) ** -0.5
    >>> r = evicore.interval(y, method="robust", prior=Prior(0.6, 0.15))
    >>> round(r.gamma, 1), r.credibility_weight < 0.3
    (0.6, True)
    """

    gamma: float
    sd: float
    # A group's prior: the chance of each cell, for each model. `gamma` and `sd` only describe it.
    cells: _Floats | None = field(default=None, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.cells is not None:
            return
        for name, (low, high) in (("gamma", _GAMMA_RANGE), ("sd", _SD_RANGE)):
            value = getattr(self, name)
            if isinstance(value, bool) or not (isinstance(value, Real) and low <= value <= high):  # type: ignore[operator]
                raise AnalysisError(
                    f"a prior's {name} must be a number from {low:g} to {high:g}, not {value!r}"
                    + (": no γ is known exactly" if name == "sd" else "")
                )
            object.__setattr__(self, name, float(value))

    def density(self, model: int, eta: _Floats) -> _Floats:
        """Up to a constant factor."""
        if self.cells is not None:
            density: _Floats = np.interp(eta, CENTRES, self.cells[model])
            return density
        return (4 + ((eta - math.log1p(self.gamma)) / self._scale) ** 2) ** -2.5

    def cdf(self, model: int, eta: _Floats) -> _Floats:
        if self.cells is not None:
            below: _Floats = np.interp(eta, EDGES[1:], self.cells[model].cumsum())
            return below
        return t_cdf((eta - math.log1p(self.gamma)) / self._scale)

    def central(self, model: int) -> tuple[float, float]:
        """η's median, and half the width of its central 68%."""
        if self.cells is None:
            return math.log1p(self.gamma), T_SPREAD * self._scale
        low, median, high = np.interp(ONE_SIGMA, self.cells[model].cumsum(), EDGES[1:]).tolist()
        return median, (high - low) / 2

    @property
    def _scale(self) -> float:
        return self.sd / (1 + self.gamma) / math.sqrt(2)
