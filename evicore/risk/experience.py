"""What the claims themselves say of a measure, to set beside the model's answer."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.annual.loss import Terms
from evicore.risk.request import PER_YEAR, Request
from evicore.risk.severity import Severity
from evicore.risk.years.history import History, Span
from evicore.tail.sample import Bools, Floats, Sample

# One-sided levels: for the count at the attachment, and for that at the furthest point reached.
# The model was fitted to the same claims, so chance passes these far less often than they say.
_COUNT_LEVEL, _REACH_LEVEL = 0.05, 0.02
# A calendar year with at least this share covered counts as a whole year.
_WHOLE_YEAR = 0.9


class Counts(NamedTuple):
    """Claims past an amount over all the data: those seen, and those that the model expects."""

    observed: int
    expected: float
    disagree: bool


class _Years(NamedTuple):
    """The years to which aggregate terms are applied."""

    # As if each year had had next year's exposure.
    totals: Floats
    # Over next year's.
    exposure: Floats
    whole: Bools


def counts_at_level(severity: Severity, amount: float, tail: float) -> Counts:
    """For an amount that the model says is exceeded with probability `tail`."""
    sample = severity.sample
    observed = count_above(sample, amount)
    expected = sample.n * tail * _uncapped_share(sample, amount)
    # Below the threshold the amount is the data's own, and ties can put its count anywhere.
    disagree = amount > severity.threshold and _unlikely(observed, expected, _COUNT_LEVEL)
    return Counts(observed, expected, disagree)


def counts_in_layer(severity: Severity, attachment: float, width: float) -> Counts:
    """The right number of claims may reach a layer and yet go too far into it, or not far."""
    sample = severity.sample
    observed, expected = count_above(sample, attachment), _expected_above(severity, attachment)
    disagree = attachment > severity.threshold and _unlikely(observed, expected, _COUNT_LEVEL)
    return Counts(observed, expected, disagree or reach_disagrees(severity, attachment, width))


def reach_disagrees(severity: Severity, attachment: float, width: float) -> bool:
    """Tests the count at the largest claim, or at the layer's top if that is lower."""
    sample = severity.sample
    reach = min(float(sample.amounts[0]), attachment + width)
    # Claims at max_loss are possible, though a truncated tail gives that one amount no chance.
    if not max(attachment, severity.threshold) < reach < (severity.max_loss or math.inf):
        return False
    short_of_it = float(np.nextafter(reach, 0))
    observed = count_above(sample, short_of_it)
    expected = _expected_above(severity, short_of_it)
    return _unlikely(observed, expected, _REACH_LEVEL)


def count_above(sample: Sample, amount: float) -> int:
    return sample.n - int(sample.amounts[::-1].searchsorted(amount, side="right"))


def payouts(sample: Sample, attachment: float, width: float) -> Floats:
    """What the layer would have paid for each claim that reaches it, largest first."""
    return np.minimum(sample.amounts[: count_above(sample, attachment)] - attachment, width)


def capped_below(sample: Sample, amount: float) -> bool:
    if sample.censored is None:
        return False
    return bool((sample.amounts[sample.censored] < amount).any())


def observed_in_layer(
    sample: Sample, request: Request, years: float | None, history: History | None
) -> float | None:
    """The burning cost or the empirical year. The claims amount to `years` like the next one."""
    terms = request.terms
    paid = payouts(sample, terms.attachment, terms.width)
    if request.measure not in PER_YEAR:
        return float(paid.sum()) / sample.n
    if not years:
        return None
    if history is None and years == 1:  # one year's total needs no dates
        history = History(Span(1, 2), np.ones(len(paid), dtype=np.int16))
    if request.probability is not None:
        return _annual_quantile(paid, terms, 1 - request.probability, years, history)
    if terms.aggregate:
        return _annual_burning_cost(paid, terms, years, history)
    return float(paid.sum()) / years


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


def _annual_burning_cost(
    paid: Floats, terms: Terms, years: float, history: History | None
) -> float | None:
    """The terms applied to each year."""
    if history is None or (each := _treaty_years(paid, years, history)) is None:
        return None
    # A partial year has a whole year's cover, which could lift the mean above what a year can pay.
    return min(float(terms.paid(each.totals) @ each.exposure) / years, terms.cover)


def _annual_quantile(
    paid: Floats, terms: Terms, tail: float, years: float, history: History | None
) -> float | None:
    """Among the whole years; None where they are too few to reach so far."""
    if history is None or (each := _treaty_years(paid, years, history)) is None:
        return None
    whole = np.sort(each.totals[each.whole])
    # Time stated to be longer than the dates reach had no claims.
    empty = math.floor(years * history.span.growth + 1 - _WHOLE_YEAR) - len(each.totals)
    if empty < -1:  # the dates cover more years than were stated
        return None
    beyond = int((len(whole) + max(empty, 0)) * tail + 1e-9)
    if not beyond:
        return None
    return float(terms.paid(whole[-1 - beyond])) if beyond < len(whole) else 0.0


def _treaty_years(paid: Floats, years: float, history: History) -> _Years | None:
    """Calendar years, but a partial first and last year that add up to one are joined.

    Otherwise claims from July to June would bear two deductibles and have two years' cover.
    """
    span = history.span
    if (totals := history.totals(paid)) is None:
        return None
    covered = years * span.growth + 1e-9
    by_year = np.array([totals, span.earned, span.shares])
    if len(totals) > 1 and covered <= len(totals) - _WHOLE_YEAR:
        by_year[:, 0] += by_year[:, -1]
        by_year = by_year[:, :-1]
    totals, earned, shares = by_year
    exposure = earned / shares / span.next_exposure
    whole = (shares >= _WHOLE_YEAR) | (covered >= len(totals))
    return _Years(totals / np.where(exposure > 0, exposure, 1), exposure, whole & (earned > 0))


def chance_above(severity: Severity, amount: float) -> float:
    return _expected_above(severity, amount) / severity.sample.n


def _expected_above(severity: Severity, amount: float) -> float:
    sample = severity.sample
    if amount < severity.threshold:
        return float(count_above(sample, amount))
    chance = severity.estimate(severity.survival(amount))
    return sample.n * chance * _uncapped_share(sample, amount)


def _uncapped_share(sample: Sample, amount: float) -> float:
    """The chance that a claim's cap lets it show above `amount`: Kaplan–Meier, for the caps."""
    if sample.censored is None:
        return 1.0
    larger = count_above(sample, amount)
    places = larger + np.flatnonzero(sample.censored[larger:])
    return float(np.prod(places / (places + 1)))


def _unlikely(observed: int, expected: float, level: float) -> bool:
    if observed > expected:
        return bool(special.pdtrc(observed - 1, expected) < level)
    return bool(special.pdtr(observed, expected) < level)
