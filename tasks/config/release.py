"""The config section for the private synthetic tails."""

import datetime as dt
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from evicore.privacy import Calibration, Model
from evicore.privacy.mechanism import MAX_EPSILON, MIN_EPSILON, MIN_HOLDOUT_SHARE, public_tail
from tasks.config.base import Section, Several
from tasks.config.dataset.preparation import Text

_PUBLIC_PARAMETERS = ("threshold", "gamma", "k", "delta", "tau")

Refresh = Literal["never", "monthly", "quarterly", "yearly"]
_Names = Annotated[Several[Text], Field(min_length=1)]
_Currency = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1)]
_IndexDate = Annotated[int, Field(ge=1000, le=9999)] | dt.date


class ReleaseSettings(Section):
    """What is released, at what cost and how often. All of it counts as public."""

    enabled: bool = True
    calibration: Calibration = Field(
        "private", description="Where the threshold, gamma and size come from."
    )
    model: Model = Field("gpd", description="The law of the synthetic tail.")
    epsilon: float = Field(
        1.0, ge=MIN_EPSILON, le=MAX_EPSILON, description="The cost of one release."
    )
    budget: float = Field(4.0, gt=0, description="The most that one claim may ever cost.")
    refresh: Refresh = Field("yearly", description="How often a series is released anew.")
    level: float = Field(0.95, ge=0.5, le=0.9999, description="Of the interval that is released.")
    holdout_share: float = Field(
        0.5,
        ge=MIN_HOLDOUT_SHARE,
        le=1 - MIN_HOLDOUT_SHARE,
        description="holdout: the share that calibrates and is not protected.",
    )
    threshold: float | None = Field(None, gt=0, description="public: the threshold.")
    gamma: float | None = Field(None, gt=0, description="public: the extreme value index.")
    k: int | None = Field(None, ge=1, description="public: the number of synthetic values.")
    delta: float | None = Field(None, description="public, rgpd: the second-order term.")
    tau: float | None = Field(None, lt=0, description="public, rgpd: its power; -1/gamma if unset.")

    series: _Names | dict[Text, _Names] | None = Field(
        None, description="Release these series, with claims or without; or a list by data set."
    )
    unit: Text | None = Field(None, description="The column of claimants or events to protect.")
    unit_cap: int = Field(1, ge=1, le=1000, description="The most claims of one unit that count.")

    same_claims: dict[Text, Text] = Field(
        default_factory=dict, description="The former name of a data set or series."
    )
    new_claims: Several[Text] = Field(
        (), description="Data sets or series whose claims were not released under another name."
    )

    sender: Text | None = Field(None, description="Who sends the export.")
    currency: _Currency | dict[Text, _Currency] | None = Field(
        None, description="Of the amounts; or one by data set."
    )
    index_date: _IndexDate | dict[Text, _IndexDate] | None = Field(
        None, description="The year or day whose money the amounts are in; or one by data set."
    )

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that are read only for the releases."""
        return (self.unit,) if self.enabled and self.unit else ()

    @model_validator(mode="before")
    @classmethod
    def _takes_no_seed(cls, given: Any) -> Any:
        if isinstance(given, dict) and "seed" in given:
            raise ValueError(
                "a release takes no seed: whoever knew it could take the noise off. Remove `seed`. "
                "A release is stored, so later runs and exports give the same values"
            )
        return given

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        parameters = {name: getattr(self, name) for name in _PUBLIC_PARAMETERS}
        if self.calibration == "public":
            public_tail(self.epsilon, self.model, **parameters)
        elif given := [name for name, value in parameters.items() if value is not None]:
            raise ValueError(f"{', '.join(given)} can only be given with `calibration: public`")
        if self.epsilon > self.budget:
            raise ValueError(
                f"epsilon ({self.epsilon:g}) is above budget ({self.budget:g}), so nothing could "
                "be released. Lower epsilon or raise budget"
            )
        if self.unit_cap > 1 and not self.unit:
            raise ValueError("unit_cap needs `unit`, the column of claimants or events")
        if self.unit and self.calibration == "holdout":
            raise ValueError(
                "a holdout would use some of a unit's claims without noise. Remove `unit`, or "
                "choose another calibration"
            )
        if both := sorted(self.same_claims.keys() & set(self.new_claims)):
            raise ValueError(f"'{both[0]}' is in both same_claims and new_claims. Keep one")
        return self
