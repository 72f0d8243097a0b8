"""The config section that asks for risk measures."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from evicore.risk.arguments import MOST_REINSTATEMENT_RATE
from evicore.risk.years.outlook import CountLaw
from tasks.config.base import Positive, Section, Several

Probability = Annotated[float, Field(gt=0, lt=1)]


def _trend(given: Any) -> Any:
    if given is False:  # YAML reads `off` so
        return 0.0
    if given != "fit" and (isinstance(given, bool) or not isinstance(given, int | float)):
        raise ValueError("should be `fit`, a yearly rate such as 0.03, or 0 for no trend")
    if given != "fit" and not -1 < given < 1:
        raise ValueError("a yearly rate is a fraction between -1 and 1: write 3% as 0.03")
    return given


Trend = Annotated[Literal["fit"] | float | bool, BeforeValidator(_trend)]

_ABOUT = {
    "quantiles": "The levels at which to give the value at risk of one claim.",
    "shortfalls": "The levels beyond which to give the mean claim.",
    "return_periods": "The numbers of years in which one claim exceeds a return level once.",
    "layers": "The layers to price, per claim and per year.",
    "counts": "The law of a year's number of claims where there are dates.",
    "trend": "Projects the rate of large claims to next year: `fit`, a yearly rate, or 0 for none.",
    "policy_limits": "Whether prices are of what is paid after the data set's `limit`.",
}


class Layer(Section):
    """`limit` in excess of `attachment`; unlimited without a `limit`."""

    attachment: float = Field(ge=0, description="The amount at which the layer starts.")
    limit: Positive | None = Field(
        default=None, description="The layer's width, which is unlimited by default."
    )
    reinstatements: int | None = Field(
        default=None,
        ge=0,
        le=1_000_000,
        description="How often the limit is restored in a year, which is always by default.",
    )
    aggregate_deductible: float = Field(
        default=0, ge=0, description="How much of a year's payouts is not covered."
    )
    quantile: Several[Probability] = Field(
        default=(), description="The quantiles of the year's total to give, such as 0.995."
    )
    reinstatement_rate: float | None = Field(
        default=None,
        ge=0,
        description="What restoring the whole limit costs, as a share of the upfront premium.",
    )

    @model_validator(mode="after")
    def _limit_to_reinstate(self) -> Self:
        if self.reinstatements is not None and self.limit is None:
            raise ValueError(
                "an unlimited layer has nothing to reinstate: give a `limit`, or remove "
                "`reinstatements`"
            )
        if self.reinstatement_rate is not None and not self.reinstatements:
            raise ValueError(
                "`reinstatement_rate` prices the reinstatements, and there are none: set "
                "`reinstatements` to 1 or more, or remove the rate"
            )
        if (self.reinstatement_rate or 0) > MOST_REINSTATEMENT_RATE:
            raise ValueError("`reinstatement_rate` is a fraction: write 100% as 1")
        return self

    @property
    def has_terms(self) -> bool:
        return self.reinstatements is not None or self.aggregate_deductible > 0


class OwnRisk(Section):
    """What a series or a data set asks for. A key that it leaves out is inherited."""

    quantiles: Several[Probability] | None = Field(default=None, description=_ABOUT["quantiles"])
    shortfalls: Several[Probability] | None = Field(default=None, description=_ABOUT["shortfalls"])
    return_periods: Several[Positive] | None = Field(
        default=None, description=_ABOUT["return_periods"]
    )
    layers: Several[Layer] | None = Field(default=None, description=_ABOUT["layers"])
    counts: CountLaw | None = Field(default=None, description=_ABOUT["counts"])
    trend: Trend | None = Field(default=None, description=_ABOUT["trend"])
    policy_limits: bool | None = Field(default=None, description=_ABOUT["policy_limits"])

    @property
    def stated(self) -> dict[str, Any]:
        keys = {key: getattr(self, key) for key in OwnRisk.model_fields}
        return {key: value for key, value in keys.items() if value is not None}


class DatasetRisk(OwnRisk):
    series: dict[str, OwnRisk] = Field(
        default_factory=dict, description="The keys of `risk` that single series replace, by name."
    )


class Risk(Section):
    """The risk measures of each series, at its headline threshold, method and level."""

    quantiles: Several[Probability] = Field(default=(0.99, 0.999), description=_ABOUT["quantiles"])
    shortfalls: Several[Probability] = Field(default=(0.99,), description=_ABOUT["shortfalls"])
    return_periods: Several[Positive] = Field(default=(), description=_ABOUT["return_periods"])
    layers: Several[Layer] = Field(default=(), description=_ABOUT["layers"])
    counts: CountLaw = Field(default="negative_binomial", description=_ABOUT["counts"])
    trend: Trend = Field(default=0.0, description=_ABOUT["trend"])
    policy_limits: bool = Field(default=False, description=_ABOUT["policy_limits"])

    @model_validator(mode="before")
    @classmethod
    def _series_belong_to_a_dataset(cls, given: Any) -> Any:
        if isinstance(given, dict) and "series" in given:
            raise ValueError("to set it by `series`, move `risk` into the data set that has them")
        return given

    def overlaid(self, own: OwnRisk | None) -> "Risk":
        return self if own is None else self.model_copy(update=own.stated)

    @property
    def per_year(self) -> bool:
        """Whether it asks for any figure per year."""
        return bool(self.return_periods or self.layers)

    def check_for(self, own: DatasetRisk | None, name: str, *, dated: bool, limited: bool) -> None:
        """Refuse what the data set called `name` cannot give to any of its series."""
        shared = self.overlaid(own)
        for risk in (shared, *map(shared.overlaid, own.series.values() if own else ())):
            if risk.trend and not dated:
                raise ValueError(
                    f"`risk.trend` needs dates, and the data set '{name}' has none. Give it "
                    "`date`, or `risk: {trend: 0}`"
                )
            if risk.policy_limits and not limited:
                raise ValueError(
                    f"`risk.policy_limits` needs the limits, and the data set '{name}' has none. "
                    "Give it `limit`, or `risk: {policy_limits: false}`"
                )


def applies_to_datasets(dotted: str) -> bool:
    """Whether an override that names a data set's key goes there. `risk` is a top-level key too."""
    parts = dotted.split(".")
    return parts[0] != "risk" or parts[1:2] == ["series"]


def without_overridden_risk(
    config: Mapping[str, Any], overrides: Mapping[str, Any]
) -> dict[str, Any]:
    """A copy in which no data set or series holds back a `risk` key that an override sets."""
    keys = {dotted.removeprefix("risk.") for dotted in overrides if dotted.startswith("risk.")}
    if isinstance(overrides.get("risk"), dict):
        keys |= overrides["risk"].keys()
    keys &= OwnRisk.model_fields.keys()

    def cleared(section: Any) -> Any:
        if not isinstance(section, dict):
            return section
        kept = {key: value for key, value in section.items() if key not in keys}
        if isinstance(kept.get("series"), dict):
            kept["series"] = {name: cleared(own) for name, own in kept["series"].items()}
        return kept

    if not keys or not isinstance(config.get("datasets"), list):
        return dict(config)
    datasets = [
        dataset | {"risk": cleared(dataset.get("risk"))} if isinstance(dataset, dict) else dataset
        for dataset in config["datasets"]
    ]
    return {**config, "datasets": datasets}
