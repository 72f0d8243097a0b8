"""What a data set states for its prices: its exposure, its prior for γ and its reinsurance."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from evicore.risk.request import Requested, requested
from tasks.config.base import Positive, Section, Several, as_list
from tasks.config.dataset.preparation import Text
from tasks.config.risk import DatasetRisk, Probability, Treaty

_Year = Annotated[int, Field(ge=1000, le=9999)]
_ByYear = Annotated[dict[_Year, Annotated[float, Field(ge=0)]], Field(min_length=1)]


def _kind_of_exposure(given: Any) -> str | None:
    if not isinstance(given, dict):
        return None
    years = all(str(key).isdigit() and not isinstance(given[key], dict) for key in given)
    return "by year" if years else "by series"


# Told apart before they are checked, so that a mistake is explained in the terms of one of them.
_Exposure = Annotated[
    Annotated[_ByYear, Tag("by year")] | Annotated[dict[Text, _ByYear], Tag("by series")],
    Discriminator(
        _kind_of_exposure,
        custom_error_type="exposure",
        custom_error_message="should be each year's exposure, such as {2023: 95, 2024: 100}",
    ),
]


class StatedPrior(Section):
    """What is known of γ from outside the book, such as a market's tail."""

    gamma: float = Field(ge=-0.5, le=3, description="The γ that you expect.")
    sd: float = Field(ge=0.01, le=10, description="The standard deviation of that belief.")


class Credibility(Section):
    """With neither key, all the data set's series are one group."""

    within: Text | None = Field(
        default=None, description="One of the `series` columns. Each of its values is a group."
    )
    prior: StatedPrior | None = Field(
        default=None, description="A stated prior for every series, in place of a group's."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.within and self.prior:
            raise ValueError("a stated `prior` uses no group: keep either `within` or `prior`")
        return self


def _from_switch(given: Any) -> Any:
    return ({} if given else None) if isinstance(given, bool) else given


SwitchedCredibility = Annotated[
    Credibility | None,
    BeforeValidator(_from_switch, json_schema_input_type=Credibility | bool | None),
]


class Programme(Section):
    """With no layers, as in `programme: {}`, it gives the gross alone."""

    layers: Annotated[tuple[Treaty, ...], BeforeValidator(as_list)] = Field(
        default=(), description="The layers over each claim or event. They may not overlap."
    )
    quantiles: Several[Probability] = Field(
        default=(0.995,), description="The levels of the year's quantile and TVaR."
    )
    max_loss: Positive | None = Field(
        default=None, description="The largest possible event. By default that of the series."
    )

    @model_validator(mode="after")
    def _can_be(self) -> Self:
        self.requested()
        return self

    def requested(self) -> Requested:
        return requested([layer.request() for layer in self.layers], self.quantiles)


class Pricing(Section):
    """Each key holds for every series, or maps the names of series to their own values."""

    exposure_years: Positive | dict[Text, Positive] | None = Field(
        default=None, description="The time that the claims cover, in place of what the dates span."
    )
    exposure: _Exposure | None = Field(
        default=None, description="The premium, policies or sums insured of each calendar year."
    )
    next_exposure: Positive | dict[Text, Positive] | None = Field(
        default=None, description="The exposure to price for, by default the latest one listed."
    )
    max_loss: Positive | dict[Text, Positive] | None = Field(
        default=None, description="The largest possible claim, at which the tail is truncated."
    )
    risk: DatasetRisk | None = Field(
        default=None, description="The keys of the top-level `risk` that this data set replaces."
    )
    programme: Programme | None = Field(
        default=None, description="Next year's total of all the series, gross and net of layers."
    )

    @model_validator(mode="after")
    def _check_exposure(self) -> Self:
        if self.programme and not (self.exposure_years or getattr(self, "date", None)):
            raise ValueError(
                "`programme` needs the years of exposure: set `date`, or `exposure_years`"
            )
        if self.exposure and "date" not in self.model_fields_set:
            raise ValueError("`exposure` needs `date`, the column of loss dates or years")
        if self.next_exposure and not self.exposure:
            raise ValueError("`next_exposure` needs `exposure`, the past years' to compare it with")
        return self
