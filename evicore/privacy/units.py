"""Protecting a claimant or an event, by a cap on its claims and noise to match.

Neighbours are then two books that differ in the claims of one unit, in any way. The argument:

1. Which of a unit's claims are kept depends on that unit's claims alone. So after the cap, the two
   books differ by at most `cap` claims removed and `cap` added.
2. One claim added or removed costs ε/(2·cap) in the release of its series, whatever else the series
   holds, and nothing in any other. Costs add up along a chain of such steps, so 2·cap of them
   cost ε.
3. Step 2 does not ask which series each step falls in. So ε covers a unit whose claims lie in
   several series, and claims that move between series, provided that the cap was applied to all
   those series together. A cap within each series would give a unit in m series m·ε. Releases
   drawn at another time are capped anew, and their ε adds for a unit even if their series differ.
4. Held-out claims are used without noise, so each side of a holdout is capped apart: a protected
   claim must not decide whether a held-out one is kept.

A claim that passes from one unit to another changes two units, and counts for both.
"""

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.tail.sample import Bools, Floats, Ints, require_same_labels

MAX_UNIT_CAP = 1000


def within_cap(
    amounts: Floats, units: Ints, cap: int, censored: Bools | None, held_out: Bools | None
) -> Bools:
    """True for each unit's `cap` largest claims, since it is the tail that a release is for."""
    groups = units if held_out is None else 2 * units + held_out
    ties = () if censored is None else (~censored,)
    order = np.lexsort((*ties, -amounts, groups))
    ordered = groups[order]
    kept = np.empty(len(order), dtype=np.bool_)
    kept[order] = np.arange(len(order)) - np.searchsorted(ordered, ordered) < cap
    return kept


def unit_codes(y: ArrayLike, unit: ArrayLike) -> Ints:
    """Check a user's id for each amount of `y`, and number the ids."""
    # As objects, or numpy would turn a NaN among texts into a text, and round large whole numbers.
    ids = np.asanyarray(unit, dtype=None if hasattr(unit, "dtype") else object)
    if ids.shape != np.shape(y):
        raise AnalysisError(
            f"unit has shape {ids.shape} but the amounts have {np.shape(y)}: give one id per amount"
        )
    require_same_labels(y, unit, "unit")
    if ids.dtype.kind in "iu" and not np.ma.is_masked(ids):
        return np.unique(ids, return_inverse=True)[1]
    codes: dict[object, int] = {}
    try:
        numbered = [codes.setdefault(one, len(codes)) for one in ids.tolist()]
        complete = all(one is not None and one == one and one != "" for one in codes)
    except TypeError:  # pandas' NA is neither equal nor unequal
        complete = False
    if not complete:
        raise AnalysisError(
            "unit must be a number or a text for each amount, with none missing: give a claim "
            "that belongs to no known unit an id of its own"
        )
    return np.array(numbered, dtype=np.int64)
