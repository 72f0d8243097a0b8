"""The config section for the private synthetic tails."""

from typing import Literal, Self

from pydantic import Field, model_validator

from tasks.config.base import Section

PUBLIC_PARAMETERS = ("threshold", "gamma", "k")


class ReleaseSettings(Section):
    """What is released, at what cost and how often. All of it counts as public."""

    enabled: bool = True
    calibration: Literal["private", "public", "holdout"] = Field(
        "private", description="Where the threshold, gamma and size come from."
    )
    model: Literal["gpd", "rgpd"] = Field("gpd", description="The law of the synthetic tail.")
    epsilon: float = Field(1.0, ge=0.001, le=100, description="The cost of one release.")
    budget: float = Field(4.0, gt=0, description="The most that one series may ever spend.")
    refresh: Literal["never", "monthly", "quarterly", "yearly"] = Field(
        "yearly", description="How often a series is released anew."
    )
    holdout_share: float = Field(
        0.5, gt=0, lt=1, description="holdout: the share that calibrates and is not protected."
    )
    threshold: float | None = Field(None, gt=0, description="public: the threshold.")
    gamma: float | None = Field(None, gt=0, description="public: the extreme value index.")
    k: int | None = Field(None, ge=1, description="public: the number of synthetic values.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        given = [name for name in PUBLIC_PARAMETERS if getattr(self, name) is not None]
        if self.calibration == "public" and len(given) < len(PUBLIC_PARAMETERS):
            raise ValueError("calibration: public needs threshold, gamma and k")
        if self.calibration != "public" and given:
            raise ValueError(f"{', '.join(given)}: only for calibration: public")
        if self.epsilon > self.budget:
            raise ValueError(
                f"epsilon ({self.epsilon:g}) is above budget ({self.budget:g}), so nothing could "
                "be released. Lower epsilon or raise budget"
            )
        return self
