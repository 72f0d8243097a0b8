"""What the rest of the product knows about a method, and what a method gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from evicore.flags import Flag
from evicore.inference.batch import Batch, EngineUsed
from evicore.inference.engines.confidence import Confidence
from evicore.tail import diagnostics
from evicore.tail.curve.posterior import Curve
from evicore.tail.draws import TailDraws
from evicore.tail.sample import Bools, Floats, Sample
from evicore.tail.thresholds import PAPER_RULE, Rule

# The fields of `Interval` that only some methods have.
FITS = (
    *("weight", "rgpd_gamma", "rgpd_delta", "rgpd_tau", "rho", "w2_gpd", "w2_rgpd"),
    *("gpd_threshold", "gpd_gamma", "gpd_scale", "gpd_p", "group_gamma", "credibility_weight"),
)
# The curve, or what makes draws from γ's estimate followed by its quantile for each draw.
Tail = Curve | Callable[[Floats], TailDraws]


class Solutions(NamedTuple):
    """A method's answers, with a row for each case of its batch."""

    confidence: Confidence
    # The cases that needed Monte Carlo in place of the method's best engine.
    simulated: Bools | None = None
    # Any of `FITS`, with NaN where one does not apply.
    fits: Mapping[str, Floats] = {}
    flags: Mapping[Flag, Bools] = {}
    # Why a case's confidence is unknown, where it is.
    failure: str | None = None
    # The tail behind each case's risk measures, if that is not a Pareto law with its γ.
    tails: Sequence[Tail] = ()


@dataclass(frozen=True)
class MethodRecord:
    """Everything about one method. The CLI, the config, the study and the report read these."""

    name: str
    label: str
    solve: Callable[[Batch], Solutions]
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
    # How many of the ways in which open claims may end are fitted, if not all of them.
    completions: int | None = None
    # Roughly, for one case: a fixed part, and a part for each exceedance in each draw, by fit.
    seconds: float = 3e-5
    seconds_a_draw: Callable[[str], float] = lambda _fit: 1.5e-8
    # Whether the estimate changes with k by more than chance explains.
    # It takes the sample, k and ρ. None if `solve` tests that itself.
    drifts: Callable[[Sample, int, float], bool] | None = lambda sample, k, _rho: (
        diagnostics.drifts(sample, k)
    )
