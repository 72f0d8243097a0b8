"""What a method or an engine is asked to solve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from evicore.tail.excesses import Excesses
from evicore.tail.rgpd import Fit
from evicore.tail.sample import Floats, Ints, Sample

Engine = Literal["auto", "analytic", "monte_carlo"]
EngineUsed = Literal["analytic", "monte_carlo", "closed_form"]
Rho = float | Literal["estimate"] | None


@dataclass(frozen=True)
class Settings:
    """Everything but the data and k. `Options` checks them; `evicore.interval` explains each."""

    method: str = "robust"
    levels: tuple[float, ...] = (0.95,)
    engine: Engine = "auto"
    draws: int = 2000
    c1: float = 2.5
    rho: Rho = None
    fit: Fit = "linear"
    gamma0: float = 1.0

    @property
    def enough_draws(self) -> int:
        """`draws`, raised until five of them fall beyond each end of the widest interval."""
        return max(int(self.draws), round(10 / (1 - max(self.levels))))


class Case(NamedTuple):
    """One series at a k that `thresholds.check_k` accepts, with its ρ and Monte Carlo seed."""

    sample: Sample
    k: int
    rho: float
    seed: int

    def bits(self, stream: int) -> np.random.SFC64:
        """The noise depends on the seed and k alone, and so not on the batch."""
        return np.random.SFC64([self.seed, self.k, stream])


def depth(k: int) -> int:
    """How many of the largest amounts a case needs: `boot` reaches well below the threshold."""
    return 2 * k + 60


@dataclass(frozen=True)
class Batch:
    """The cases to solve, and the probabilities at which γ's quantiles are wanted."""

    cases: Sequence[Case]
    options: Settings
    probabilities: Floats
    # Those of the cases.
    excesses: Excesses
    # How many of each one's k are capped.
    capped: Ints
    # False where only γ's quantiles are used, so that a method may skip its `FITS`.
    with_fits: bool = True
