"""What the reader of a price must know, for its `reason`."""

import math
from collections.abc import Iterator, Sequence

from evicore.risk.request import PER_YEAR, Price, Request
from evicore.tail.sample import Sample
from tasks.series.model import Series

_NEEDS_LIMITS = "give `limit` in place of `censored`, and set `risk.policy_limits: true`"


def notes_on(
    request: Request, price: Price, series: Series, sample: Sample, requests: Sequence[Request]
) -> str | None:
    """`requests` are all those of the series."""
    notes = [*_on_the_value(request, price, series)]
    if request.measure in PER_YEAR:
        notes.append(_exposure(series, sample))
    elif others := sample.n - sample.positive:
        notes.append(
            f"a figure per claim is over {sample.n:,} amounts, {others:,} of them zero or less"
        )
    if request.attachment and series.floor is None and price.observed_count == sample.positive:
        notes.append(
            "every claim is above the attachment: if smaller ones go unreported the price is too "
            "low, so set `floor`"
        )
    if request.measure == "layer_per_year" and any(_adds_terms(r, request) for r in requests):
        notes.append("the loss per year is before the aggregate terms")
    if "before_limits" in price.flags:
        remedy = "set `risk.policy_limits: true`" if series.limits else _NEEDS_LIMITS
        notes.append(
            "the estimate is before the claims' caps, and observed and both counts are after them: "
            f"to price after policy limits, {remedy}"
        )
    return "; ".join([*notes, *price.notes]) or None


def _on_the_value(request: Request, price: Price, series: Series) -> Iterator[str]:
    is_mean = request.measure not in ("quantile", "return_level", "annual_loss_quantile")
    if is_mean and math.isinf(price.estimate):
        gamma = "gamma" if price.gamma >= 1 else "the gamma of tail_index"
        yield f"infinite: {gamma} is 1 or more, where the mean does not exist without a `max_loss`"
    elif is_mean and math.isinf(price.upper):
        yield "no upper bound: the interval for gamma reaches 1, where the mean is infinite"
    if request.measure == "annual_loss_quantile" and price.estimate >= request.terms.cover:
        yield "the year's cover is used up at this quantile"
    if series.max_loss and request.terms.attachment >= series.max_loss:
        yield "the layer lies above `max_loss`"


def _exposure(series: Series, sample: Sample) -> str:
    """One stray date stretches the exposure, and the price alone would not show it."""
    years = "1 year" if series.years == 1 else f"{series.years:.4g} years"
    words = f"from {sample.positive:,} claims in {years} of exposure"
    if series.years_source:
        words += f" ({series.years_source})"
    if not series.history:
        return words
    span = series.history.span
    if (spanned := span.end - span.start) > (series.years or 0) + 1:
        words += f" (though their dates span {spanned:.3g})"
    if undated := sample.positive - series.history.counts(sample.positive).sum():
        words += f", in which the {undated:,} with no date are taken to fall"
    if span.exposure:
        words += f", scaled by {span.growth:.3g} to an exposure of {span.next_exposure:,.10g}"
    return words


def _adds_terms(other: Request, plain: Request) -> bool:
    return other.terms != plain.terms and other.terms[:2] == plain.terms[:2]
