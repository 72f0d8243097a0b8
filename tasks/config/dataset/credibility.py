"""Where a data set's series take their prior for γ from."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from tasks.config.base import Section
from tasks.config.dataset.preparation import Text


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
