"""The config section that asks for risk measures."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from tasks.config.base import Positive, Section, Several

Probability = Annotated[float, Field(gt=0, lt=1)]


class Layer(Section):
    """`limit` in excess of `attachment`; unlimited without a `limit`."""

    attachment: float = Field(ge=0)
    limit: Positive | None = None
    reinstatements: int | None = Field(default=None, ge=0, le=1_000_000)
    aggregate_deductible: float = Field(default=0, ge=0)
    quantile: Several[Probability] = Field(default=(), description="Of the year's total.")

    @model_validator(mode="after")
    def _limit_to_reinstate(self) -> Self:
        if self.reinstatements is not None and self.limit is None:
            raise ValueError(
                "an unlimited layer has nothing to reinstate: give a `limit`, or remove "
                "`reinstatements`"
            )
        return self

    @property
    def has_terms(self) -> bool:
        return self.reinstatements is not None or self.aggregate_deductible > 0


class OwnRisk(Section):
    """What a series or a data set asks for. A key that it leaves out is inherited."""

    quantiles: Several[Probability] | None = None
    shortfalls: Several[Probability] | None = None
    return_periods: Several[Positive] | None = None
    layers: Several[Layer] | None = None

    @property
    def stated(self) -> dict[str, Any]:
        keys = {key: getattr(self, key) for key in OwnRisk.model_fields}
        return {key: value for key, value in keys.items() if value is not None}


class DatasetRisk(OwnRisk):
    series: dict[str, OwnRisk] = Field(default_factory=dict)


class Risk(Section):
    """The risk measures of each series, at its headline threshold, method and level."""

    quantiles: Several[Probability] = (0.99, 0.999)
    shortfalls: Several[Probability] = (0.99,)
    return_periods: Several[Positive] = Field(default=(), description="In years.")
    layers: Several[Layer] = ()

    @model_validator(mode="before")
    @classmethod
    def _series_belong_to_a_dataset(cls, given: Any) -> Any:
        if isinstance(given, dict) and "series" in given:
            raise ValueError("to set it by `series`, move `risk` into the data set that has them")
        return given

    def overlaid(self, own: OwnRisk | None) -> "Risk":
        return self if own is None else self.model_copy(update=own.stated)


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
