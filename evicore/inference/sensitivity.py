"""Whether an interval depends on its model: the flag `model_sensitive`."""

from collections.abc import Sequence

import numpy as np

from evicore.inference.batch import Case
from evicore.inference.methods.gpd import excesses_of
from evicore.tail.sample import Bools, Floats
from evicore.tail.second_opinions import gpd_leads
from evicore.tail.thresholds import root_k

# How far a robust end must lie beyond the interval's, as a share of the interval's length: where
# the claims reject the Pareto tail, and where they do not. The robust interval is longer anyway.
_OVERHANG_IF_BENT, _OVERHANG = 0.25, 1.0
# The GPD's lead over the Pareto tail in AIC: a likelihood-ratio test at about 5%.
_BENT_AIC = 2.0


def model_sensitive(ends: Floats, robust_ends: Floats, robust_cases: Sequence[Case]) -> Bools:
    """For each series, from a row of the interval's two ends and one of `robust`'s.

    Where the user has fixed the threshold, a series must be `in_doubt` too.
    """
    (lower, upper), (robust_lower, robust_upper) = ends.T, robust_ends.T
    overhang, length = np.maximum(lower - robust_lower, robust_upper - upper), upper - lower
    sensitive: Bools = overhang > _OVERHANG * length
    unsure = np.flatnonzero(~sensitive & (overhang > _OVERHANG_IF_BENT * length)).tolist()
    sensitive[unsure] = _bent([robust_cases[i] for i in unsure])
    return sensitive


def in_doubt(cases: Sequence[Case]) -> Bools:
    """For fixed thresholds: whether the claims reject the Pareto tail, down to `robust`'s own k.

    Held to the interval's claims, `robust` is over twice as long even on a Pareto tail, so its ends
    alone prove nothing. And those few claims would seldom show a bend.
    """
    deep = (max(k, min(root_k(sample, 2), sample.usable - 1)) for sample, k, _, _ in cases)
    return _bent([case._replace(k=k) for case, k in zip(cases, deep, strict=True)])


def _bent(cases: Sequence[Case]) -> Bools:
    """Whether the claims above each threshold reject the Pareto tail."""
    excesses, bent = excesses_of(cases)
    if len(excesses):
        bent[bent] = gpd_leads(excesses, _BENT_AIC)
    return bent
