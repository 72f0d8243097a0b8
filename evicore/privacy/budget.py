"""How the `private` calibration divides ε, and how deep into the tail it aims.

The plan depends on the claims only through their noisy number. Whatever that is, the parts add up
to ε, so the adaptive choice costs nothing more.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

# Parts are whole hundredths of ε, which lets OpenDP's measurements be built once and reused.
_WHOLE = 100
_FOR_N = 10
_FOR_SAMPLE = 5
_MOST_FOR_THRESHOLD = 45

# Under this many claims (times 1/ε) even their median is often lost in the noise.
_LEAST_N = 45
_LEAST_N_AT_ANY_EPSILON = 20
# With this many exceedances (times 1/ε) the noise in γ is about as large as its sampling error.
_ENOUGH_K = 140
# Log-odds against a cell of the ladder that has no claim above it, and against such a subcell.
_CELL_ODDS = 17
_SUBCELL_ODDS = 6
# At these log-odds, about one threshold in a thousand falls in such a cell.
_SAFE_ODDS = 12
LEAST_COUNT = 5


@dataclass(frozen=True, slots=True)
class Plan:
    """The share of positive claims wanted above the threshold, and the ε of each step."""

    share: Fraction
    # The noisy count of exceedances under which the threshold is taken to have missed the claims.
    least_count: float
    split: dict[str, float]


def epsilon_for_n(epsilon: float) -> float:
    return _part(epsilon, _FOR_N)


def least_n(epsilon: float) -> int:
    """The noisy number of positive claims under which a release is refused."""
    return max(_LEAST_N_AT_ANY_EPSILON, math.ceil(_LEAST_N / epsilon))


def tail_size(n: int, epsilon: float = math.inf) -> int:
    """Larger than an interval's k, as the noise must be outweighed, but at most half of n."""
    enough = _ENOUGH_K / epsilon
    # In a short series that many would reach into the body, so noise and bias meet half way.
    enough = min(enough, math.sqrt(enough * n / 6))
    return min(n // 2, round(max(3 * math.sqrt(n), enough)))


def plan(noisy_n: int, epsilon: float, *, rgpd: bool, censored: bool) -> Plan:
    """Give the threshold what it needs to be found reliably, and γ the rest."""
    k = tail_size(noisy_n, epsilon)

    def needed(log_odds: float) -> int:
        return math.ceil(_WHOLE * 2 * log_odds / (k * epsilon))

    parts = {"n": _FOR_N, "threshold": min(needed(_CELL_ODDS), _MOST_FOR_THRESHOLD)}
    if parts["threshold"] + needed(_SUBCELL_ODDS) <= _MOST_FOR_THRESHOLD:
        parts["threshold_refinement"] = needed(_SUBCELL_ODDS)
    left = _WHOLE - sum(parts.values()) - _FOR_SAMPLE
    if censored:
        parts["size"] = left // 6
    if rgpd:
        parts["rgpd_delta"] = left // 5
    left = _WHOLE - sum(parts.values()) - _FOR_SAMPLE
    parts["count"] = 2 * left // 5
    parts["log_excess_sum"] = left - parts["count"]
    parts["sample"] = _FOR_SAMPLE
    split = {step: _part(epsilon, hundredths) for step, hundredths in parts.items()}
    # The likelier a miss, the further the count must stand clear of its own noise.
    doubt = _SAFE_ODDS - k * split["threshold"] / 2
    least_count = max(LEAST_COUNT, k / 12, doubt / 2 / split["count"])
    return Plan(Fraction(k, noisy_n), least_count, split)


def _part(epsilon: float, hundredths: int) -> float:
    return epsilon * hundredths / _WHOLE
