"""Doubts about a price, raised as flags."""

from typing import Literal

PriceFlag = Literal[
    "experience_disagrees",
    "frequency_not_constant",
    "tail_not_constant",
    "overdispersed",
    "max_loss_close",
]

_MEANINGS: dict[PriceFlag, str] = {
    "experience_disagrees": (
        "More or fewer claims have reached this level, or the largest has gone further or less "
        "far into it, than chance explains under the model. Compare the estimate with `observed`."
    ),
    "frequency_not_constant": (
        "The number of claims, or of large claims, shows a trend, a step, a missing year or "
        "immature last years. Figures per year average over all the years: give the exposure, "
        "index the amounts, or keep only the years that resemble the next."
    ),
    "tail_not_constant": (
        "The large claims grow or shrink over the years, so one tail does not describe them all. "
        "Index the amounts, or keep only the years that resemble the next."
    ),
    "overdispersed": (
        "Claim counts vary between years more than Poisson counts do. A bad year is then likelier "
        "than the annual loss says, and the intervals of figures per year are too narrow."
    ),
    "max_loss_close": (
        "The largest claims are near enough to max_loss to have been held down by it. γ is fitted "
        "without allowing for that, so the measure is probably too low."
    ),
}
PRICE_FLAGS: dict[str, str] = {str(flag): meaning for flag, meaning in _MEANINGS.items()}
