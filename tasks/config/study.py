"""A coverage study: the laws to sample from, and the intervals to try on those samples."""

import inspect
from collections import Counter
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    field_validator,
    model_validator,
)

from evicore import laws
from evicore.inference import options
from evicore.inference.methods import METHODS
from evicore.inference.options import Engine, Fit, Method, Options
from evicore.tail.thresholds import paper_k
from tasks.config.analysis import Level, TailSize
from tasks.config.base import Positive, Section, Several, as_list
from tasks.config.dataset.model import Dataset
from tasks.config.explain import nearest
from tasks.config.operations import Count
from tasks.config.risk import Probability

# Exact medians need every interval of one law and size in memory, at 24 bytes each.
MAX_INTERVALS_HELD = 10_000_000
MAX_SIZE = 10_000_000

StudyMeasure = Literal["gamma", "quantile", "layer"]


class LawChoice(Section):
    """A family of `evicore.laws`. Any other key is one of its parameters."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, float] = Field(init=False)

    family: str = Field(description="Its name in `evicore.laws`. Any other key is a parameter.")
    name: str | None = Field(None, min_length=1, description="Shown in tables and plots.")

    @field_validator("family")
    @classmethod
    def _is_family(cls, family: str) -> str:
        if family not in laws.FAMILIES:
            raise ValueError(f"'{family}' is not a law. {nearest(family, laws.FAMILIES)}")
        return family

    @model_validator(mode="after")
    def _parameters_suit_family(self) -> Self:
        self.build()
        return self

    def build(self) -> laws.Law:
        return laws.law(self.family, **self.__pydantic_extra__)

    @property
    def label(self) -> str:
        return self.name or self.build().label

    @property
    def identity(self) -> str:
        """The same for the same distribution, however it was spelt or named."""
        known = inspect.signature(laws.FAMILIES[self.family]).parameters
        values = [float(self.__pydantic_extra__.get(key, p.default)) for key, p in known.items()]
        return f"{self.family}{values}"


class BookChoice(Dataset):
    """A data set whose positive claims are drawn with replacement, for a backtest.

    With `series`, each segment is a population, and they give samples in turn. With `credibility`,
    the book is tried both with it and without.
    """

    @model_validator(mode="after")
    def _is_one_population(self) -> Self:
        if len(self.amount) > 1:
            raise ValueError("a book has one `amount`: choose it, and list the book once for each")
        if self.development:
            raise ValueError("a backtest takes the claims as final: remove `development`")
        if self.limit or self.censored:
            raise ValueError(
                "capped claims hide a book's own quantiles, so it cannot be backtested. Without "
                "`limit` and `censored`, the amounts are taken as paid"
            )
        return self

    @property
    def label(self) -> str:
        return self.name


class StudyLayer(Section):
    attachment: float = Field(ge=0, description="Where the layer starts.")
    limit: Positive = Field(description="Its width.")


@dataclass(frozen=True, slots=True)
class Variant:
    """One way to compute an interval. A setting that the method ignores is None.

    With neither `c0` nor `k`, k is automatic.
    """

    method: Method
    c0: float | None
    k: int | None
    c1: float | None
    fit: Fit | None
    rho: options.Rho

    def k_at(self, n: int) -> int | None:
        return self.k if self.c0 is None else paper_k(n, self.c0)

    @property
    def threshold(self) -> str:
        if self.c0 is not None:
            return f"c0 = {self.c0:g}"
        return "auto" if self.k is None else f"k = {self.k}"


def _family_alone(value: object) -> object:
    return {"family": value} if isinstance(value, str) else value


def _kind(value: object) -> str:
    is_book = isinstance(value, dict) and "family" not in value
    return "BookChoice" if is_book or isinstance(value, BookChoice) else "LawChoice"


_LawOrBook = Annotated[
    Annotated[LawChoice, Tag("LawChoice")] | Annotated[BookChoice, Tag("BookChoice")],
    Discriminator(_kind),
    BeforeValidator(_family_alone, json_schema_input_type=str | LawChoice | BookChoice),
]


class Study(Section):
    """Every method is tried at every threshold, c1, fit and rho, on every law and size."""

    laws: Annotated[
        tuple[_LawOrBook, ...],
        BeforeValidator(as_list),
        Field(min_length=1, description="Named laws to sample from, or data sets to backtest."),
    ]
    sizes: Several[Annotated[int, Field(ge=3, le=MAX_SIZE)]] = Field(
        min_length=1, description="The numbers of claims in a sample."
    )
    title: str = Field("Coverage study", description="Heads the tables and plots.")
    samples: Count = Field(1000, description="Drawn for each law and size.")
    seed: int = Field(0, ge=0, description="Seeds the samples.")
    measures: Several[StudyMeasure] = Field(
        (), description="By default gamma for a law, and quantile and layer for a book."
    )
    quantile: Probability | None = Field(None, description="By default 1 - 1/n.")
    layer: StudyLayer | None = Field(
        None, description="By default from the quantile 1 - 10/n to 1 - 1/n."
    )

    methods: Several[Method] = Field(("robust",), min_length=1, description="The methods to try.")
    k: Several[TailSize | Literal["auto"]] = Field((), description="auto, unless c0 is given.")
    c0: Several[Annotated[Positive, Field(le=MAX_SIZE)]] = Field(
        (), description="Thresholds at k = c0 × n^(1/3)."
    )
    c1: Several[Annotated[float, Field(gt=0, le=options.MAX_C1)]] = Field(
        (2.5,), min_length=1, description="The noise rates to try."
    )
    fit: Several[Fit] = Field(("linear",), min_length=1, description="The RGPD's fits to try.")
    rho: Several[float | Literal["estimate", "default"]] = Field(
        ("default",), min_length=1, description="The RGPD's second-order parameters to try."
    )
    level: Level = Field(0.95, description="The confidence level.")
    engine: Engine = Field("auto", description="As under `intervals`.")
    draws: int = Field(
        2000, ge=options.MIN_DRAWS, le=options.MAX_DRAWS, description="As under `intervals`."
    )

    plot_against: Literal["n", "k", "c0", "c1"] = Field(
        "n", description="The plots' horizontal axis."
    )
    runner: Literal["threads", "dask"] = Field("threads", description="As for a run.")
    workers: Count | None = Field(None, description="As for a run.")
    batch_size: Count | Literal["auto"] = Field("auto", description="As for a run.")

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        [(label, count)] = Counter(law.label for law in self.laws).most_common(1)
        if count > 1:
            raise ValueError(f"laws: {count} are called '{label}'. Remove one or give it a `name`")
        if "gamma" in self.measures and any(isinstance(law, BookChoice) for law in self.laws):
            raise ValueError("measures: a book's true gamma is not known. Use quantile or layer")
        credible = any(isinstance(law, BookChoice) and law.credibility for law in self.laws)
        if credible and self.methods != ("robust",):
            raise ValueError("methods: `credibility` is for `robust` alone. Set `methods: robust`")
        measured = {measure for law in self.laws for measure in self.measures_of(law)}
        for key in ("quantile", "layer"):
            if getattr(self, key) and key not in measured:
                raise ValueError(f"{key} is set but not measured. Add it to `measures`")
        variants = self.variants()
        for variant in variants:
            Options(levels=(self.level,), **self.settings_of(variant))
        stated = [
            key
            for key in options.PAPER_OPTIONS
            if getattr(self, key) != Study.model_fields[key].default
        ]
        if stated and all(METHODS[method].k_rule.free_scale for method in self.methods):
            raise ValueError(
                f"{stated[0]} is an option of the paper's methods, and none is tried. Add `rptb` "
                "to `methods`, or remove it"
            )
        if self.samples * len(variants) > MAX_INTERVALS_HELD:
            raise ValueError(
                f"samples: {self.samples:,} samples of {len(variants)} intervals each are more "
                f"than the {MAX_INTERVALS_HELD:,} that are kept in memory. Use fewer of either"
            )
        if self.plot_against == "c0" and not self.c0:
            raise ValueError("plot_against: there is no c0 to plot against. Give c0, or use n or k")
        return self

    def measures_of(self, law: LawChoice | BookChoice) -> tuple[StudyMeasure, ...]:
        return self.measures or (
            ("quantile", "layer") if isinstance(law, BookChoice) else ("gamma",)
        )

    def settings_of(self, variant: Variant) -> dict[str, Any]:
        """The keywords of `evicore.fit` that its method takes."""
        given = {key: getattr(variant, key) for key in ("method", "c1", "fit", "rho")}
        if not METHODS[variant.method].k_rule.free_scale:
            given |= {"engine": self.engine, "draws": self.draws}
        return {name: value for name, value in given.items() if value is not None}

    def variants(self) -> list[Variant]:
        ks = self.k or (() if self.c0 else ("auto",))
        thresholds: list[tuple[float | None, int | None]]
        thresholds = [(None, k if isinstance(k, int) else None) for k in ks]
        thresholds += [(c0, None) for c0 in self.c0]
        grid, variants = product(thresholds, self.c1, self.methods, self.fit, self.rho), []
        for (c0, k), c1, method, fit, rho in grid:
            record = METHODS[method]
            rgpd = (fit, None if rho == "default" else rho) if record.rho else (None, None)
            variants.append(Variant(method, c0, k, c1 if record.perturbs else None, *rgpd))
        return list(dict.fromkeys(variants))
