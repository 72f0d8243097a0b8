"""Doubts about a price, raised as flags."""

from typing import Literal

PriceFlag = Literal[
    "experience_disagrees",
    "frequency_not_constant",
    "tail_not_constant",
    "overdispersed",
    "max_loss_close",
    "before_limits",
]
TIME_FLAGS: tuple[PriceFlag, ...] = ("frequency_not_constant", "tail_not_constant", "overdispersed")

_MEANINGS: dict[PriceFlag, str] = {
    "experience_disagrees": (
        "The number of claims that reached this level, the largest of them, or the layer's yearly "
        "totals are beyond what chance explains under the model. Compare the estimate with "
        "`observed`."
    ),
    "frequency_not_constant": (
        "The number of large claims shows a trend, a step, a missing year or immature last years. "
        "If it has risen, give the exposure or index the amounts. If the last years fall short, "
        "their claims may be open or not yet reported: set `development`."
    ),
    "tail_not_constant": (
        "The large claims grow or shrink over the years, so one tail does not describe them all. "
        "If they grow, index the amounts. If they shrink, the latest may still be open: set "
        "`development`."
    ),
    "overdispersed": (
        "Claim counts vary between years more than Poisson counts do. Prices allow for that, "
        "except under `counts: poisson`, where a bad year is likelier than the annual loss says."
    ),
    "max_loss_close": (
        "The largest claims are near enough to max_loss to have been kept down by it. γ is fitted "
        "without allowing for that, so the measure is probably too low."
    ),
    "before_limits": (
        "Some claims were capped, and this figure is for the loss before any cap, so it overstates "
        "what the policies pay. To price what is paid, give each claim's `limit`."
    ),
}
PRICE_FLAGS: dict[str, str] = {str(flag): meaning for flag, meaning in _MEANINGS.items()}
