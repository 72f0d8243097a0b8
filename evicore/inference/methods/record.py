"""What the rest of the product knows about a method, and what a method takes and gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from evicore.flags import Flag
from evicore.inference.engines.confidence import Confidence
from evicore.tail import diagnostics
from evicore.tail.draws import TailDraws
from evicore.tail.excesses import Excesses
from evicore.tail.sample import Floats, Sample
from evicore.tail.thresholds import PAPER_RULE, Rule

if TYPE_CHECKING:
    from evicore.inference.options import Options

EngineUsed = Literal["analytic", "monte_carlo", "closed_form"]
# Takes γ's estimate and then its quantile for each draw, ascending.
DrawTail = Callable[[Floats], TailDraws]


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
    options: "Options"
    probabilities: Floats
    # False where only γ's quantiles are used, so that a method may skip its `Fits`.
    with_fits: bool = True

    @cached_property
    def excesses(self) -> Excesses:
        return Excesses.from_samples([c.sample for c in self.cases], [c.k for c in self.cases])


class Fits(NamedTuple):
    """The fields of `Interval` that only some methods have."""

    weight: float | None = None
    rgpd_gamma: float | None = None
    rgpd_delta: float | None = None
    rgpd_tau: float | None = None
    rho: float | None = None
    w2_gpd: float | None = None
    w2_rgpd: float | None = None
    gpd_threshold: float | None = None
    gpd_gamma: float | None = None
    gpd_scale: float | None = None
    gpd_p: float | None = None


class Solution(NamedTuple):
    """A method's answer for one case. Where it has none, `failure` says why."""

    confidence: Confidence | None
    engine: EngineUsed
    fits: Fits = Fits()
    flags: tuple[Flag, ...] = ()
    failure: str | None = None
    # The tail behind its risk measures, if that is not a Pareto law with its γ.
    tail: DrawTail | None = None


@dataclass(frozen=True)
class MethodRecord:
    """Everything about one method. The CLI, the config, the study and the report read these."""

    name: str
    label: str
    solve: Callable[[Batch], list[Solution]]
    # Those that it can use, best first.
    engines: tuple[EngineUsed, ...]
    k_rule: Rule = PAPER_RULE
    # The default ρ, for a method that fits the RGPD.
    rho: float | None = None
    # Whether it adds noise, and so depends on c1.
    perturbs: bool = False
    # The estimate is the median of γ's distribution if so, and otherwise Hill's.
    corrects_bias: bool = False
    # Whether its intervals for γ are known to be too narrow, or only its risk measures'.
    undercovers: bool = False
    prices_undercover: bool = False
    # Whether it holds only for γ > 0.
    assumes_heavy_tail: bool = True
    # Roughly, for one case: a fixed part, and a part for each exceedance in each draw, by fit.
    seconds: float = 5e-5
    seconds_a_draw: Callable[[str], float] = lambda _fit: 1.5e-8
    # Whether the estimate changes with k by more than chance explains.
    drifts: Callable[[Case], bool] = lambda case: diagnostics.drifts(case.sample, case.k)
