"""The config section for the private synthetic tails."""

import datetime as dt
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from evicore.privacy import mechanism
from evicore.privacy.results import Calibration, Model
from tasks.config.base import Section, Several
from tasks.config.dataset.preparation import Text

_PUBLIC_PARAMETERS = ("threshold", "gamma", "k", "delta", "tau")
# The keys that `evicore.release` takes under the same names.
MECHANISM_KEYS = ("model", "level", "holdout_share", *_PUBLIC_PARAMETERS)

Refresh = Literal["never", "monthly", "quarterly", "yearly"]
_Names = Annotated[Several[Text], Field(min_length=1)]
_Currency = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1)]
_IndexDate = Annotated[int, Field(ge=1000, le=9999)] | dt.date


class ReleaseSettings(Section):
    """What is released, at what cost and how often. All of it counts as public."""

    enabled: bool = Field(True, description="Whether releases are drawn and exported at all.")
    calibration: Calibration = Field(
        "private",
        description="Whether the tail comes from noisy counts, the config or a holdout part.",
    )
    model: Model = Field(
        "gpd", description="The law of the synthetic values: `gpd`, or `rgpd`, which can bend."
    )
    epsilon: float = Field(
        1.0,
        ge=mechanism.MIN_EPSILON,
        le=mechanism.MAX_EPSILON,
        description="The privacy cost of exporting one draw; a larger ε means less noise.",
    )
    budget: float = Field(
        4.0, gt=0, description="The most ε that all exports together may cost one claim."
    )
    refresh: Refresh = Field(
        "yearly", description="How often a data set is drawn anew, by the calendar in UTC."
    )
    level: float = Field(
        0.95, ge=0.5, le=0.9999, description="The level of the released interval for γ."
    )
    holdout_share: float = Field(
        0.5,
        ge=mechanism.MIN_HOLDOUT_SHARE,
        le=1 - mechanism.MIN_HOLDOUT_SHARE,
        description="Under `holdout`, the share of claims that calibrate and are not protected.",
    )
    threshold: float | None = Field(
        None, gt=0, description="Under `public`, the threshold of every series."
    )
    gamma: float | None = Field(None, gt=0, description="Under `public`, the γ of every series.")
    k: int | None = Field(None, ge=1, description="Under `public`, the number of synthetic values.")
    delta: float | None = Field(None, description="Under `public` with `rgpd`, the law's δ.")
    tau: float | None = Field(
        None, lt=0, description="Under `public` with `rgpd`, the law's τ; −1/γ if unset."
    )

    series: _Names | dict[Text, _Names] | None = Field(
        None,
        description="The series to release, with claims or without: one list, or one by data set.",
    )
    unit: Text | None = Field(
        None, description="The column of the claimants or events to protect as a whole."
    )
    unit_cap: int = Field(
        1, ge=1, le=1000, description="How many of a unit's largest claims are counted."
    )

    new_claims: Several[Text] = Field(
        (),
        description="The data sets that hold no claim of any data set drawn before or with them.",
    )

    sender: Text | None = Field(None, description="Who sends the export, for its manifest.")
    currency: _Currency | dict[Text, _Currency] | None = Field(
        None, description="The amounts' currency, for the manifest; or one by data set."
    )
    index_date: _IndexDate | dict[Text, _IndexDate] | None = Field(
        None,
        description="The year or day of the amounts' money, if not `inflation.to`; or by data set.",
    )

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that are read only for the releases."""
        return (self.unit,) if self.enabled and self.unit else ()

    @property
    def stated(self) -> mechanism.Stated:
        return self.threshold, self.gamma, self.k, self.delta, self.tau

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
        if self.calibration == "public":
            mechanism.public_tail(self.epsilon, self.model, self.stated)
        elif given := [name for name in _PUBLIC_PARAMETERS if getattr(self, name) is not None]:
            raise ValueError(f"{', '.join(given)} can only be given with `calibration: public`")
        if self.epsilon > self.budget:
            raise ValueError(
                f"epsilon ({self.epsilon:g}) is above budget ({self.budget:g}), so nothing could "
                "be exported. Lower epsilon or raise budget"
            )
        if self.unit_cap > 1 and not self.unit:
            raise ValueError("unit_cap needs `unit`, the column of claimants or events")
        if self.unit and self.calibration == "holdout":
            raise ValueError(
                "a holdout would use some of a unit's claims without noise. Remove `unit`, or "
                "choose another calibration"
            )
        return self
