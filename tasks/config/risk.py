"""The config section that asks for risk measures."""

from typing import Annotated

from pydantic import Field

from tasks.config.base import Positive, Section, Several

Probability = Annotated[float, Field(gt=0, lt=1)]


class Layer(Section):
    """`limit` in excess of `attachment`; unlimited without a `limit`."""

    attachment: float = Field(ge=0)
    limit: Positive | None = None


class Risk(Section):
    """The risk measures of each series, at its headline threshold, method and level."""

    quantiles: Several[Probability] = (0.99, 0.999)
    shortfalls: Several[Probability] = (0.99,)
    return_periods: Several[Positive] = Field(default=(), description="In years.")
    layers: Several[Layer] = ()
