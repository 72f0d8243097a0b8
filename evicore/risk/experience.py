"""What the claims themselves say of a measure, to set beside the model's answer.

Where claims may yet move, a layer's experience is the mean over their completions.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.model import stacked
from evicore.risk.request import PER_YEAR, Request, Terms
from evicore.risk.severity import Severities, Severity
from evicore.risk.years.history import History, Span
from evicore.risk.years.model import NextYear
from evicore.tail.sample import Bools, Floats, Sample

# One-sided levels: for the count at the attachment, and for that at the furthest point reached.
# The model was fitted to the same claims, so chance passes these far less often than they say.
_COUNT_LEVEL, _REACH_LEVEL = 0.05, 0.02
# A calendar year with at least this share covered counts as a whole year.
WHOLE_YEAR = 0.9


class Counts(NamedTuple):
    """Claims past an amount over all the data: those seen, and those that the model expects."""

    observed: int
    expected: float
    # What is beyond chance, if anything is. It names no amount, as runs log it.
    doubt: str | None = None


class _Years(NamedTuple):
    """The years to which aggregate terms are applied."""

    # As if each year had had next year's exposure.
    totals: Floats
    # Over next year's.
    exposure: Floats
    whole: Bools
    # The time that the claims are stated to cover.
    covered: float


def counts_at_level(severity: Severity, amount: float, tail: float) -> Counts:
    """For an amount that the model says is exceeded with probability `tail`."""
    sample = severity.sample
    observed = count_above(sample.amounts, amount)
    expected = sample.n * tail * _uncapped_share(sample, amount)
    # Below the threshold the amount is the data's own, and ties can put its count anywhere.
    doubt = _doubt(observed, expected, _COUNT_LEVEL, "passed the level")
    return Counts(observed, expected, doubt if amount > severity.threshold else None)


def counts_in_layer(severities: Severities, attachment: float, width: float) -> list[Counts]:
    """The right number of claims may reach a layer and yet go too far into it, or not far."""
    attachments, each = [attachment] * len(severities.each), []
    further = list(doubts_of_reach(severities, attachments, width))
    for row, expected in enumerate(expected_above(severities, attachments)):
        sample, threshold = severities.each[row].sample, severities.each[row].threshold
        observed, doubt = count_above(sample.amounts, attachment), None
        if attachment > threshold:
            doubt = _doubt(observed, expected, _COUNT_LEVEL, "passed the attachment")
        if sample.completions:
            mean = mean_count_above(sample, attachment)
            observed, expected = round(mean), mean if attachment < threshold else expected
        each.append(Counts(observed, expected, doubt or further[row]))
    return each


def doubts_of_reach(
    severities: Severities, attachments: Sequence[float], width: float
) -> Iterator[str | None]:
    """Tests the count at the largest claim, or at the layer's top if that is lower."""
    layers = list(zip(severities.each, attachments, strict=True))
    reaches = [min(one.sample.amounts.item(0), start + width) for one, start in layers]
    short_of_it = [math.nextafter(reach, 0) for reach in reaches]
    for row, expected in enumerate(expected_above(severities, short_of_it)):
        (severity, start), reach = layers[row], reaches[row]
        # Claims at max_loss are possible, though a truncated tail gives that one amount no chance.
        if not max(start, severity.threshold) < reach < (severity.max_loss or math.inf):
            yield None
            continue
        where = "the top of the layer" if reach == start + width else "the largest amount"
        observed = count_above(severity.sample.amounts, short_of_it[row])
        yield _doubt(observed, expected, _REACH_LEVEL, f"reached {where}")


def count_above(amounts: Floats, amount: float) -> int:
    return len(amounts) - int(amounts[::-1].searchsorted(amount, side="right"))


def mean_count_above(sample: Sample, amount: float) -> float:
    each = [one.amounts for one in sample.completions] or [sample.amounts]
    return sum(count_above(amounts, amount) for amounts in each) / len(each)


def capped_below(sample: Sample, amount: float) -> bool:
    if sample.censored is None:
        return False
    return bool((sample.amounts[sample.censored] < amount).any())


def _payouts(
    sample: Sample, terms: Terms, history: History | None
) -> list[tuple[Floats, History | None]]:
    """What the layer would have paid for each claim that reaches it, in each completion."""
    each = [
        (one.amounts, history and History(history.span, one.years.astype(np.int16)))
        for one in sample.completions
    ]
    attachment, width = terms[:2]
    return [
        (np.minimum(amounts[: count_above(amounts, attachment)] - attachment, width), years)
        for amounts, years in each or [(sample.amounts, history)]
    ]


def cost_by_year(sample: Sample, terms: Terms, history: History) -> Floats | None:
    """Before the aggregate terms. None if a claim in the layer has no date."""
    each = [years.totals(paid) for paid, years in _payouts(sample, terms, history) if years]
    return None if any(one is None for one in each) else np.array(each).mean(axis=0)


def observed_in_layer(sample: Sample, request: Request, next_year: NextYear | None) -> float | None:
    """The burning cost or the empirical year, of the years that the price rests on."""
    if request.measure not in PER_YEAR:
        sizes = [len(one.amounts) for one in sample.completions] or [sample.n]
        totals = (float(paid.sum()) for paid, _ in _payouts(sample, request.terms, None))
        return sum(total / n for total, n in zip(totals, sizes, strict=True)) / len(sizes)
    if next_year is None or math.isnan(next_year.burn_years):
        return None
    payouts = _payouts(sample, request.terms, next_year.history)
    each = [_per_year(paid, history, request, next_year) for paid, history in payouts]
    return None if None in each else sum(each) / len(each)  # type: ignore[arg-type]


def _per_year(
    paid: Floats, history: History | None, request: Request, next_year: NextYear
) -> float | None:
    terms, years = request.terms, next_year.burn_years
    if request.probability is None and not terms.aggregate:
        if history and next_year.left_out:
            paid = paid[~np.isin(history.claim_years[: len(paid)], next_year.left_out)]
        return float(paid.sum()) / years
    kept = next_year.kept if history else np.ones(1, np.bool_)
    if history is None and years == 1:  # one year's total needs no dates
        history = History(Span(1, 2), np.ones(len(paid), dtype=np.int16))
    if history is None or (each := _treaty_years(paid, years, history, kept)) is None:
        return None
    if request.probability is not None:
        return _annual_quantile(each, terms, 1 - request.probability)
    # A partial year has a whole year's cover, which could lift the mean above what a year can pay.
    return min(float(terms.paid(each.totals) @ each.exposure) / years, terms.cover)


def empirical_quantile(severity: Severity, tail: float) -> float | None:
    """None where the claims are too few, or capped too low, to reach so far."""
    sample = severity.sample
    if (beyond := sample.n * tail * (1 + 1e-12)) < 1:
        return None
    if sample.censored is None:  # the same amount, without a pass over every claim
        return sample.amounts.item(min(int(beyond), sample.n - 1))
    amount = severity.empirical.amount_at(tail)
    return amount if math.isfinite(amount) else None


def empirical_shortfall(severity: Severity, tail: float) -> float | None:
    """The mean of the largest claims, as recorded."""
    sample = severity.sample
    if (size := sample.n * tail) < 1 - 1e-9:
        return None
    edge = float(sample.amounts[min(int(size), sample.n - 1)])
    return edge + float((sample.amounts[: int(size)] - edge).sum()) / size


def _annual_quantile(each: _Years, terms: Terms, tail: float) -> float | None:
    """Among the whole years; None where they are too few to reach so far."""
    whole = np.sort(each.totals[each.whole])
    # Time stated to be longer than the dates reach had no claims.
    empty = math.floor(each.covered + 1 - WHOLE_YEAR) - len(each.totals)
    if empty < -1:  # the dates cover more years than were stated
        return None
    beyond = int((len(whole) + max(empty, 0)) * tail + 1e-9)
    if not beyond:
        return None
    return float(terms.paid(whole[-1 - beyond])) if beyond < len(whole) else 0.0


def _treaty_years(paid: Floats, years: float, history: History, kept: Bools) -> _Years | None:
    """Calendar years, but a partial first and last year that add up to one are joined.

    Otherwise claims from July to June would bear two deductibles and have two years' cover.
    """
    span = history.span
    if (totals := history.totals(paid)) is None:
        return None
    by_year = np.array([totals, span.earned / span.next_exposure, span.shares])
    by_year = by_year[:, kept & (span.shares > 0)]
    covered = years * by_year[2].sum() / by_year[1].sum() + 1e-9
    if 1 < (count := by_year.shape[1]) >= covered + WHOLE_YEAR:
        by_year[:, 0] += by_year[:, -1]
        by_year = by_year[:, : count - 1]
    totals, earned, shares = by_year
    exposure = earned / shares
    whole = ((shares >= WHOLE_YEAR) | (covered >= len(totals))) & (earned > 0)
    return _Years(totals / np.where(exposure > 0, exposure, 1), exposure, whole, covered)


def expected_above(severities: Severities, amounts: Sequence[float]) -> Iterator[float]:
    """How many of each series' claims the model expects above its amount."""
    chances = severities.estimates(severities.tail.survival(stacked(amounts)))
    for severity, amount, chance in zip(severities.each, amounts, chances, strict=True):
        if amount < severity.threshold:
            yield float(count_above(severity.sample.amounts, amount))
        else:
            yield severity.sample.n * chance * _uncapped_share(severity.sample, amount)


def _uncapped_share(sample: Sample, amount: float) -> float:
    """The chance that a claim's cap lets it show above `amount`: Kaplan–Meier, for the caps."""
    if sample.censored is None:
        return 1.0
    larger = count_above(sample.amounts, amount)
    places = larger + np.flatnonzero(sample.censored[larger:])
    return float(np.prod(places / (places + 1)))


def _doubt(observed: int, expected: float, level: float, did: str) -> str | None:
    more = observed > expected
    if (
        special.pdtrc(observed - 1, expected) if more else special.pdtr(observed, expected)
    ) > level:
        return None
    claims = "1 claim" if observed == 1 else f"{observed:,} claims"
    places = 0 if expected >= 10 else 1 if expected >= 0.1 else 3
    return f"{claims} {did}, where the model expects {expected:,.{places}f}"
