"""The config sections that decide the numbers: thresholds and intervals."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from evicore.inference import options
from evicore.inference.analysis import Above, Fixed
from evicore.inference.methods import METHODS
from evicore.inference.options import Engine, Fit, Method, Options
from tasks.config.base import Positive, Section, Several, without_repeats
from tasks.config.risk import Risk


def _check_rho(value: object) -> object:
    Options("rptb", rho=value)  # type: ignore[arg-type]
    return value


Level = Annotated[float, Field(gt=0, le=options.MAX_LEVEL)]
TailSize = Annotated[int, Field(ge=2)]


class Thresholds(Section):
    """The candidates. The recommended one is always among them."""

    c0: Several[Positive] = Field(
        default=(1, 2, 3, 4, 5), description="Candidates at k = c0 × n^(1/3)."
    )
    ladder: int = Field(default=3, ge=0, le=20, description="Further candidates, each doubling k.")
    k: Several[TailSize] = Field(default=(), description="Candidates at exactly these k.")
    amounts: Several[Positive] = Field(
        default=(), description="Candidates using the claims above these."
    )
    recommend_k: TailSize | None = Field(
        default=None, description="Recommend this k for every series."
    )
    recommend_amount: Positive | None = Field(
        default=None,
        description="Recommend the claims above this amount. `threshold` is the next claim down.",
    )

    @model_validator(mode="after")
    def _one_recommendation(self) -> Self:
        if self.recommend_k is not None and self.recommend_amount is not None:
            raise ValueError("recommend_k and recommend_amount both fix the threshold. Keep one")
        return self

    @property
    def fixed(self) -> Fixed:
        return Above(self.recommend_amount) if self.recommend_amount else self.recommend_k


class IntervalSettings(Section):
    """What is computed at each candidate. `engine`, `draws`, `c1`, `rho` and `fit` are for the
    paper's methods, and so move `rptb_gamma` and its ends but not `robust`."""

    methods: Several[Method] = Field(
        default=("ptb", "rptb"), description="Computed beside the headline."
    )
    levels: Several[Level] = Field(
        default=(0.95,),
        min_length=1,
        description="Confidence levels. tail_index and the prices use the first.",
    )
    engine: Engine = Field(
        default="auto", description="`auto` is `analytic` wherever that is accurate."
    )
    draws: int = Field(
        default=2000, ge=options.MIN_DRAWS, le=options.MAX_DRAWS, description="Monte Carlo draws."
    )
    seed: int = Field(default=0, ge=0, description="Seeds Monte Carlo, never a release.")
    c1: float = Field(
        default=2.5, gt=0, le=options.MAX_C1, description="The noise rate is c1 × k^-0.51."
    )
    rho: Annotated[float | Literal["estimate"] | None, BeforeValidator(_check_rho)] = Field(
        default=None, description="The RGPD's second-order parameter. By default the method's own."
    )
    fit: Fit = Field(default="linear", description="How the RGPD is fitted.")
    gamma0: float = Field(
        default=1.0,
        gt=-1,
        allow_inf_nan=False,
        description="The p-values' null: 1 tests for a finite mean, and 0.5 for a finite variance.",
    )


class Analysis(Section):
    """Everything, apart from the data, on which a series' results depend."""

    thresholds: Thresholds = Field(
        default_factory=Thresholds.model_construct, description="The thresholds to try."
    )
    intervals: IntervalSettings = Field(
        default_factory=IntervalSettings.model_construct, description="What is computed at each."
    )
    risk: Risk = Field(
        default_factory=Risk.model_construct, description="The risk measures and prices."
    )
    headline: Method = Field(
        default="robust", description="The method behind tail_index and the prices."
    )

    @model_validator(mode="after")
    def _engine_suits_methods(self) -> Self:
        for method in (*self.all_methods(), "rptb"):
            self.options(method)
        return self

    def all_methods(self) -> tuple[Method, ...]:
        """The methods to compute: those listed, and the headline."""
        return without_repeats((*self.intervals.methods, self.headline))

    def headline_only(self) -> "Analysis":
        """With no other candidates and no other methods."""
        no_candidates = {"c0": (), "ladder": 0, "k": (), "amounts": ()}
        return self.model_copy(
            update={
                "thresholds": self.thresholds.model_copy(update=no_candidates),
                "intervals": self.intervals.model_copy(update={"methods": ()}),
            }
        )

    def options(self, method: Method) -> Options:
        """The settings as the statistics take them."""
        settings = self.intervals.model_dump(exclude={"methods", "seed"})
        if METHODS[method].k_rule.free_scale:
            settings = {key: settings[key] for key in ("levels", "gamma0")}
        # Beside a headline that tests γ ≤ 0, a method that cannot keeps the default null.
        if (
            settings["gamma0"] <= 0
            and method != self.headline
            and METHODS[method].assumes_heavy_tail
        ):
            del settings["gamma0"]
        return Options(method, **settings)
