"""What the claims themselves say of a measure, to set beside the model's answer."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.risk.annual.loss import Terms
from evicore.risk.severity import Severity
from evicore.risk.years.history import History
from evicore.tail.sample import Floats, Sample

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


def counts_at_level(severity: Severity, amount: float, tail: float) -> Counts:
    """For an amount that the model says is exceeded with probability `tail`."""
    sample = severity.model.sample
    observed = count_above(sample, amount)
    expected = sample.n * tail * _uncapped_share(sample, amount)
    # Below the threshold the amount is the data's own, and ties can put its count anywhere.
    disagree = amount > severity.threshold and _unlikely(observed, expected, _COUNT_LEVEL)
    return Counts(observed, expected, disagree)


def counts_in_layer(severity: Severity, attachment: float, width: float) -> Counts:
    """The right number of claims may reach a layer and yet go too far into it, or not far."""
    sample = severity.model.sample
    observed, expected = count_above(sample, attachment), _expected_above(severity, attachment)
    disagree = attachment > severity.threshold and _unlikely(observed, expected, _COUNT_LEVEL)
    return Counts(observed, expected, disagree or reach_disagrees(severity, attachment, width))


def reach_disagrees(severity: Severity, attachment: float, width: float) -> bool:
    """Tests the count at the largest claim, or at the layer's top if that is lower."""
    sample = severity.model.sample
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


def empirical_quantile(severity: Severity, tail: float) -> float | None:
    """None where the claims are too few, or capped too low, to reach so far."""
    sample = severity.model.sample
    if (beyond := sample.n * tail * (1 + 1e-12)) < 1:
        return None
    if sample.censored is None:  # the same amount, without a pass over every claim
        return sample.amounts.item(min(int(beyond), sample.n - 1))
    amount = severity.empirical.amount_at(tail)
    return amount if math.isfinite(amount) else None


def empirical_shortfall(severity: Severity, tail: float) -> float | None:
    """The mean of the largest claims, as recorded."""
    sample = severity.model.sample
    if (size := sample.n * tail) < 1 - 1e-9:
        return None
    edge = float(sample.amounts[min(int(size), sample.n - 1)])
    return edge + float((sample.amounts[: int(size)] - edge).sum()) / size


def annual_burning_cost(
    paid: Floats, terms: Terms, years: float, history: History | None
) -> float | None:
    """The terms applied to each calendar year as if it had had next year's exposure."""
    if history is None or (totals := _as_if(paid, history)) is None:
        return None
    # A partial year has a whole year's cover, which could lift the mean above what a year can pay.
    return min(float(terms.paid(totals) @ _relative_exposure(history)) / years, terms.cover)


def annual_quantile(
    paid: Floats, terms: Terms, tail: float, history: History | None
) -> float | None:
    """Among the whole calendar years; None where they are too few to reach so far."""
    if history is None or (totals := _as_if(paid, history)) is None:
        return None
    whole = np.sort(totals[(history.span.shares >= _WHOLE_YEAR) & (history.span.earned > 0)])
    beyond = int(len(whole) * tail + 1e-9)
    return float(terms.paid(whole[max(len(whole) - 1 - beyond, 0)])) if beyond else None


def _as_if(paid: Floats, history: History) -> Floats | None:
    totals, exposure = history.totals(paid), _relative_exposure(history)
    return None if totals is None else totals / np.where(exposure > 0, exposure, 1)


def _relative_exposure(history: History) -> Floats:
    span = history.span
    exposure: Floats = np.array(span.exposure or [1.0] * len(span.years))
    return exposure / span.next_exposure


def _expected_above(severity: Severity, amount: float) -> float:
    sample = severity.model.sample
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
