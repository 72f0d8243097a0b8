"""How a data set's open and late claims are developed."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from evicore.development.completion import FADE
from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import LastDay, OneOrMore, Text


class OpenClaims(Section):
    """Which claims are still open."""

    column: Text = Field(description="The column of each claim's status.")
    values: Annotated[OneOrMore[Text], Field(min_length=1)] = Field(
        description="The statuses that mean open. Any other means closed."
    )


class Development(Section):
    """From the book's own history (`valuation`), or from stated factors (`amounts`, `counts`)."""

    valuation: Text | None = Field(
        default=None, description="The column of valuation dates, where a claim has a row for each."
    )
    open: OpenClaims | None = Field(
        default=None, description="Which claims are open. Stated factors leave the others alone."
    )
    as_of: LastDay | None = Field(
        default=None,
        description="The date of the listing. With `valuation`, later valuations are left out.",
    )
    fade: float = Field(
        default=FADE,
        ge=0,
        le=1,
        description="Past the oldest age seen, each year keeps this share of the last one's "
        "movement. 0 stops there.",
    )
    amounts: OneOrMore[Positive] = Field(
        default_factory=list,
        description="The factors that take a claim's amount to its final one, from age 0 up.",
    )
    counts: OneOrMore[Positive] = Field(
        default_factory=list,
        description="The factors that take a year's number of claims to its final one, likewise.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        stated = bool(self.amounts or self.counts)
        faults = {
            "give `valuation`, the column of valuation dates, or the factors `amounts` and "
            "`counts`": not (self.valuation or stated),
            "`valuation` takes the pattern from the book, and `amounts` and `counts` state it: "
            "keep one": self.valuation and stated,
            "stated factors need `as_of`, the date of the listing, to tell each claim's age": (
                stated and not self.as_of
            ),
            "`fade` needs `valuation`: stated factors already reach the final amount": (
                stated and self.fade != FADE
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    @property
    def columns(self) -> list[str]:
        """Those that a file must have."""
        return [name for name in (self.valuation, self.open and self.open.column) if name]
