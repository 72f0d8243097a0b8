"""Checks of the numbers that a user passes."""

import math

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.options import require_between
from evicore.tail.sample import Floats, require_same_labels


# Each check returns a float: two of numpy's 32-bit amounts would wrap round when added.
def positive(name: str, value: float, hint: str) -> float:
    require_between(name, value, 0, math.inf, hint)
    return float(value)


def bound(name: str, value: float | None, hint: str) -> float | None:
    """None for no bound."""
    return None if value is None or value == math.inf else positive(name, value, hint)


def probability(name: str, value: float) -> float:
    hint = "0.999 is the 99.9% quantile"
    if positive(name, value, hint) >= 1:
        raise AnalysisError(f"{name} must be below 1, not {value}: {hint}")
    return float(value)


def not_negative(name: str, value: float) -> float:
    return 0.0 if value == 0 else positive(name, value, "0 is allowed too")


def limits_for(y: ArrayLike, policy_limits: ArrayLike) -> Floats:
    """A user's limits, with one for each amount."""
    demand = "policy_limits must be each claim's limit, or one for all, with inf for no limit"
    try:
        if np.asarray(policy_limits).dtype == np.bool_:
            raise TypeError
        limits = np.ma.filled(np.asanyarray(policy_limits, dtype=np.float64), np.nan)
    except (TypeError, ValueError):
        raise AnalysisError(demand) from None
    if limits.ndim and limits.shape != np.shape(y):
        raise AnalysisError(
            f"policy_limits has shape {limits.shape} but the amounts have {np.shape(y)}: {demand}"
        )
    require_same_labels(y, policy_limits, "policy_limits")
    if unusable := np.count_nonzero(~(limits > 0)):
        raise AnalysisError(f"{unusable:,} of the limits are missing or not positive: {demand}")
    return np.broadcast_to(limits, np.shape(y))
