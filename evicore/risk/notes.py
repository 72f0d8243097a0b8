"""What the reader of a price must know. No note names a claim's amount, as runs log them."""

import math
from collections.abc import Iterator

from evicore.results import Interval
from evicore.risk.described import Described
from evicore.risk.experience import Counts
from evicore.risk.measures import Measure
from evicore.risk.model import TailModel
from evicore.risk.request import PER_YEAR, Request
from evicore.tail.diagnostics import sign_of_cap

BEFORE_LIMITS = (
    "before limits: the estimate is before the claims' caps, and observed and both counts are "
    "after them; to price what is paid, give each claim's `limit` and leave `policy_limits` on"
)
_MEDIAN = "median quoted: the mean is infinite, or rests on a few remote tails"


def on_series(series: Described, interval: Interval) -> Iterator[str]:
    if series.limits:
        yield from series.limits.notes
    if "cap_suspected" in interval.flags:
        yield f"cap suspected: {sign_of_cap(series.sample)}, so check `limit` and `max_loss`"


def on_price(
    request: Request, found: Measure, counts: Counts, series: Described, model: TailModel
) -> Iterator[str]:
    sample = series.sample
    is_mean = request.measure not in ("quantile", "return_level", "annual_loss_quantile")
    if is_mean and math.isinf(found.estimate):
        gamma = "gamma" if model.gamma >= 1 else "the gamma of tail_index"
        yield f"infinite: {gamma} is 1 or more, where the mean does not exist without a `max_loss`"
    elif model.predictive and found.statistic == "median":
        yield _MEDIAN
    if is_mean and math.isinf(found.upper) and math.isfinite(found.estimate):
        yield "no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`"
    if request.measure == "annual_loss_quantile" and found.estimate >= request.terms.cover:
        yield "the year's cover is used up at this quantile"
    if series.max_loss and request.terms.attachment >= series.max_loss:
        yield "the layer lies above `max_loss`"
    if request.measure in PER_YEAR:
        yield _exposure(series)
    elif others := sample.n - sample.positive:
        yield f"a figure per claim is over {sample.n:,} amounts, {others:,} of them zero or less"
    if request.attachment and series.floor is None and counts.observed == sample.positive:
        yield (
            "every claim is above the attachment: if smaller ones go unreported the price is too "
            "low, so set `floor`"
        )


def on_fitted_trend(estimate: float, fitted: float | None) -> Iterator[str]:
    if fitted is not None:
        amount = f"{fitted:,.0f}" if 1000 <= fitted < 1e15 else f"{fitted:.4g}"
        doubt = ", which is too low if the last years are immature" if fitted < estimate else ""
        yield f"under `trend: fit` the estimate would be {amount}{doubt}"


def _exposure(series: Described) -> str:
    """One stray date stretches the exposure, and the price alone would not show it."""
    positive, history = series.sample.positive, series.history
    covered = series.years or (history.span.length if history else 0)
    words = f"from {positive:,} claims in {covered:.4g} year{'s' * (covered != 1)} of exposure"
    if series.years_source:
        words += f" ({series.years_source})"
    if not history:
        return words
    span = history.span
    if span.length > covered + 1:
        words += f" (though their dates span {span.length:.3g})"
    if undated := int((history.claim_years[:positive] < span.years.start).sum()):
        words += f", in which the {undated:,} with no date are taken to fall"
    if span.exposure:  # a unit of 1 is that of weights or factors, and not the user's
        is_unit, to = span.next_exposure == 1, f"an exposure of {span.next_exposure:,.10g}"
        words += f", scaled by {span.growth:.3g} to {'next year' if is_unit else to}"
    return words
