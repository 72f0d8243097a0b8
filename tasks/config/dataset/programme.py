"""The reinsurance of a whole data set."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from evicore.programme.layers import Requested, requested
from tasks.config.base import Positive, Section, Several, as_list
from tasks.config.risk import Probability, Treaty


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
