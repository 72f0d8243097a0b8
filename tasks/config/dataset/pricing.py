"""What a data set states for its prices."""

from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import Text
from tasks.config.dataset.programme import Programme
from tasks.config.risk import DatasetRisk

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
