"""The config section for the private synthetic tails."""

from typing import Literal, Self

from pydantic import Field, model_validator

from evicore.privacy import Calibration, Model
from evicore.privacy.mechanism import MAX_EPSILON, MIN_EPSILON, MIN_HOLDOUT_SHARE, public_tail
from tasks.config.base import Section

_PUBLIC_PARAMETERS = ("threshold", "gamma", "k", "delta", "tau")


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
    budget: float = Field(4.0, gt=0, description="The most that one series may ever spend.")
    refresh: Literal["never", "monthly", "quarterly", "yearly"] = Field(
        "yearly", description="How often a series is released anew."
    )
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
        return self
