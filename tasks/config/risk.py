"""The config section that asks for risk measures."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from evicore.risk.request import Request, layer_request
from evicore.risk.years import counts
from evicore.risk.years.counts import CountLaw, yearly_trend
from tasks.config.base import Positive, Section, Several

Probability = Annotated[float, Field(gt=0, lt=1)]

Trend = Annotated[
    counts.Trend, BeforeValidator(yearly_trend, json_schema_input_type=counts.Trend | bool)
]

_ABOUT = {
    "quantiles": "The levels at which to give the value at risk of one claim.",
    "shortfalls": "The levels beyond which to give the mean claim.",
    "return_periods": "The numbers of years in which one claim exceeds a return level once.",
    "layers": "The layers to price, per claim and per year.",
    "counts": "The law of a year's number of claims where there are dates.",
    "trend": "Of large claims: `auto` follows a rise; or `fit`, a yearly rate, or 0 for none.",
    "policy_limits": "Prices are after any `limit`. False gives the loss before it.",
}


class Treaty(Section):
    """A layer and its terms."""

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
    aggregate_limit: Positive | None = Field(
        default=None, description="The most that is paid in a year, after that deductible."
    )
    reinstatement_rate: float | tuple[float, ...] | None = Field(
        default=None,
        description="What restoring the limit costs, as a share of the premium; or a list.",
    )

    @model_validator(mode="after")
    def _can_be(self) -> Self:
        self.request()
        return self

    def request(self) -> Request:
        """For its mean year."""
        return layer_request(**self.model_dump(include=set(Treaty.model_fields)))


class Layer(Treaty):
    """`limit` in excess of `attachment`; unlimited without a `limit`."""

    quantile: Several[Probability] = Field(
        default=(), description="The quantiles of the year's total to give, such as 0.995."
    )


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
        default={}, description="The keys of `risk` that single series replace, by name."
    )


class Risk(Section):
    """The risk measures of each series, at its headline threshold, method and level."""

    quantiles: Several[Probability] = Field(default=(0.99, 0.999), description=_ABOUT["quantiles"])
    shortfalls: Several[Probability] = Field(default=(0.99,), description=_ABOUT["shortfalls"])
    return_periods: Several[Positive] = Field(default=(), description=_ABOUT["return_periods"])
    layers: Several[Layer] = Field(default=(), description=_ABOUT["layers"])
    counts: CountLaw = Field(default="negative_binomial", description=_ABOUT["counts"])
    trend: Trend = Field(default="auto", description=_ABOUT["trend"])
    policy_limits: bool | None = Field(default=None, description=_ABOUT["policy_limits"])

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
            if risk.trend not in ("auto", 0) and not dated:
                raise ValueError(
                    f"`risk.trend` needs dates, and the data set '{name}' has none. Give it "
                    "`date`, or `risk: {trend: 0}`"
                )
            if risk.policy_limits and not limited:
                raise ValueError(
                    f"`risk.policy_limits` needs the limits, and the data set '{name}' has none. "
                    "Give it `limit`, or `risk: {policy_limits: false}`"
                )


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
