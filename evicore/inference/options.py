"""The choices that shape an interval, checked in one place."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TYPE_CHECKING, Literal, get_args

from evicore.errors import AnalysisError
from evicore.inference.batch import Engine as Engine
from evicore.inference.batch import Rho as Rho
from evicore.inference.batch import Settings
from evicore.inference.methods import METHODS
from evicore.inference.methods.record import MethodRecord
from evicore.tail.prior import Prior
from evicore.tail.rgpd import Fit as Fit

if TYPE_CHECKING:
    Method = str
else:
    Method = Literal[tuple(METHODS)]

MAX_LEVEL = 0.9999
MAX_C1 = 100.0
MIN_DRAWS, MAX_DRAWS = 100, 10_000_000
RHO_RANGE = (-20.0, -0.1)
PAPER_OPTIONS = ("c1", "rho", "fit", "engine", "draws")


@dataclass(frozen=True)
class Options(Settings):
    """Settings that have been checked."""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise AnalysisError(
                    f"unknown {name} {getattr(self, name)!r}: choose from {', '.join(choices)}"
                )
        for level in self.levels:
            require_between("level", level, 0, MAX_LEVEL, "0.95 asks for a 95% interval")
        require_between("c1", self.c1, 0, MAX_C1, "the paper uses 2.5")
        least = 0 if self.record.assumes_heavy_tail else -1
        hint = "1 tests for a finite mean, and under `gpd` or `robust` 0 tests for a heavy tail"
        require_between("gamma0", self.gamma0, least, math.inf, hint)
        if not isinstance(self.draws, Integral) or not MIN_DRAWS <= self.draws <= MAX_DRAWS:
            raise AnalysisError(
                f"draws must be a whole number from {MIN_DRAWS} to {MAX_DRAWS:,}, "
                f"not {self.draws!r}"
            )
        low, high = RHO_RANGE
        is_number = isinstance(self.rho, Real) and low <= float(self.rho) <= high
        if not is_number and self.rho not in (None, "estimate"):
            raise AnalysisError(
                f"rho must be 'estimate' or a number from {low:g} to {high:g}, not {self.rho!r}"
            )
        if self.engine == "analytic" and self.record.engines == ("monte_carlo",):
            raise AnalysisError(
                f"{self.method} has no analytic engine: use engine 'auto' or 'monte_carlo'"
            )
        if self.record.k_rule.free_scale and (given := self._of_the_paper()):
            raise AnalysisError(
                f"{given} is an option of the paper's methods, which {self.method} would ignore: "
                'pass method="rptb" with it, or leave it out'
            )
        # numpy's narrow scalars would carry their precision into the arithmetic.
        object.__setattr__(self, "levels", tuple(map(float, self.levels)))
        for name in ("c1", "gamma0"):
            object.__setattr__(self, name, float(getattr(self, name)))

    def _of_the_paper(self) -> str | None:
        """The first such option that has been changed. Only those methods simulate."""
        changed = [name for name in PAPER_OPTIONS if getattr(self, name) != getattr(Settings, name)]
        return next((name for name in changed if getattr(self, name) != "analytic"), None)

    @property
    def record(self) -> MethodRecord:
        return METHODS[self.method]

    def checked(self, prior: object) -> Prior | None:
        """A user's prior, if the method takes one."""
        if prior is not None and not isinstance(prior, Prior):
            raise AnalysisError(
                f"a prior must be a `Prior(gamma, sd)` or one of `group_priors`, not a "
                f"{type(prior).__name__}"
            )
        if prior and not self.record.takes_prior:
            raise AnalysisError(f'{self.method} takes no prior: use method="robust" with it')
        return prior


_CHOICES = {"method": tuple(METHODS), "engine": get_args(Engine), "fit": get_args(Fit)}


def require_between(name: str, value: object, above: float, most: float, hint: str) -> None:
    """Refuse anything but a finite number in (above, most]."""
    if not (isinstance(value, Real) and math.isfinite(value) and above < float(value) <= most):
        ceiling = f" and at most {most:g}" if math.isfinite(most) else ""
        raise AnalysisError(
            f"{name} must be a number above {above:g}{ceiling}, not {value!r}: {hint}"
        )
