"""What is known of a series' tail before its own claims are seen."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError

_Floats = NDArray[np.float64]

_GAMMA_RANGE, _SD_RANGE = (-0.5, 3.0), (0.01, 10.0)


class Evidence(NamedTuple):
    """A Gaussian likelihood for the curve's log g less its usual mean, in the bins from `first`."""

    first: int
    precision: _Floats
    # The precision times the value observed.
    shift: _Floats
    # Where the evidence is of a group's curve: the scale of a series' own deviation from it.
    tau: float | None = None


class Balance(NamedTuple):
    """At each log amount, the log of the factor on the survival of a group's series."""

    logs: _Floats
    factors: _Floats
    # A series whose claims speak more against the group than this takes less of the factors.
    usual: float


class FromGroup(NamedTuple):
    """What the others of its group say of one series."""

    curve: Evidence
    # The centre and the scale of Student's t for the GPD's log(1 + γ).
    gpd: tuple[float, float]
    balance: Balance | None = None


@dataclass(frozen=True, slots=True)
class Prior:
    """A belief about γ, for the argument `prior` under `robust`.

    State one from outside, such as a market's, or take one from `group_priors`. Claims that clearly
    disagree with a prior win over it.

    Attributes:
        gamma: the γ that is expected, from −0.5 to 3.
        sd: the standard deviation of that belief, from 0.01 to 10.

    >>> import evicore
    >>> y = (np.arange(1, 16) / 16) ** -0.5
    >>> r = evicore.interval(y, prior=Prior(0.6, 0.15))
    >>> round(r.gamma, 1), r.credibility_weight < 0.4
    (0.6, True)
    """

    gamma: float
    sd: float
    # A group's prior, which `gamma` and `sd` only describe.
    group: FromGroup | None = field(default=None, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.group:
            return
        for name, (low, high) in (("gamma", _GAMMA_RANGE), ("sd", _SD_RANGE)):
            value = getattr(self, name)
            if isinstance(value, bool) or not (isinstance(value, Real) and low <= value <= high):  # type: ignore[operator]
                raise AnalysisError(
                    f"a prior's {name} must be a number from {low:g} to {high:g}, not {value!r}"
                    + (": no γ is known exactly" if name == "sd" else "")
                )
            object.__setattr__(self, name, float(value))

    @property
    def of_gpd(self) -> tuple[float, float]:
        """The centre and the scale of Student's t, with four degrees of freedom, for log(1 + γ)."""
        if self.group:
            return self.group.gpd
        return math.log1p(self.gamma), self.sd / (1 + self.gamma) / math.sqrt(2)
