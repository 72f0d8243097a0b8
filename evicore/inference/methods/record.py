"""What the rest of the product knows about a method, and what a method gives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from evicore.flags import Flag
from evicore.inference.batch import Batch, Case, EngineUsed
from evicore.inference.engines.confidence import Confidence
from evicore.tail import diagnostics
from evicore.tail.draws import TailDraws
from evicore.tail.sample import Floats
from evicore.tail.thresholds import PAPER_RULE, Rule

# Takes γ's estimate and then its quantile for each draw, ascending.
DrawTail = Callable[[Floats], TailDraws]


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
    group_gamma: float | None = None
    credibility_weight: float | None = None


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
    takes_prior: bool = False
    # Roughly, for one case: a fixed part, and a part for each exceedance in each draw, by fit.
    seconds: float = 5e-5
    seconds_a_draw: Callable[[str], float] = lambda _fit: 1.5e-8
    # Whether the estimate changes with k by more than chance explains.
    drifts: Callable[[Case], bool] = lambda case: diagnostics.drifts(case.sample, case.k)
