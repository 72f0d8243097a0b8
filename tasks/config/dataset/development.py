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
    closed: OneOrMore[Text] = Field(
        default=[], description="Statuses that mean closed, where a run asks about them."
    )


class Development(Section):
    """By the book's history (`valuation`), stated factors (`amounts`, `counts`) or `open` alone."""

    valuation: Text | None = Field(
        default=None, description="The column of valuation dates, where a claim has a row for each."
    )
    open: OpenClaims | None = Field(
        default=None,
        description="Which claims are open. Alone, it leaves immature years out of the prices.",
    )
    as_of: LastDay | None = Field(
        default=None,
        description="The date of the listing. With `valuation`, later valuations are left out.",
    )
    movements: bool | None = Field(
        default=None,
        description="Whether a row of the history holds the change since the claim's last row.",
    )
    fade: float = Field(
        default=FADE,
        ge=0,
        le=1,
        description="Past the oldest age seen, each year keeps this share of the last one's "
        "movement. 0 stops there.",
    )
    amounts: OneOrMore[Positive] = Field(
        default=[],
        description="The factors that take a claim's amount to its final one, from age 0 up.",
    )
    counts: OneOrMore[Positive] = Field(
        default=[],
        description="The factors that take a year's number of claims to its final one, likewise.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        stated = bool(self.amounts or self.counts)
        faults = {
            "give `open`, the column of statuses; `valuation`, the column of valuation dates; or "
            "the factors `amounts` and `counts`": not (self.open or self.valuation or stated),
            "`valuation` takes the pattern from the book, and `amounts` and `counts` state it: "
            "keep one": self.valuation and stated,
            "`fade` needs `valuation`, and so does `movements`": (
                not self.valuation and (self.fade != FADE or self.movements)
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    @property
    def by_status(self) -> bool:
        """Whether only the claims' statuses are given, and so no amount is changed."""
        return not (self.valuation or self.amounts or self.counts)

    @property
    def columns(self) -> list[str]:
        """Those that a file must have."""
        return [name for name in (self.valuation, self.open and self.open.column) if name]
