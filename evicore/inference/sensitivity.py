"""Whether an interval depends on its model: the flag `model_sensitive`."""

from collections.abc import Sequence

import numpy as np

from evicore.inference.batch import Case
from evicore.tail.gpd.excesses import Above
from evicore.tail.sample import Bools, Floats
from evicore.tail.second_opinions import gpd_lead

# How far a robust end must lie beyond the interval's, as a share of the interval's length: where
# the claims reject the Pareto tail, and where they do not. The robust interval is longer anyway.
_OVERHANG_IF_BENT, _OVERHANG = 0.25, 1.0
# The GPD's lead over the Pareto tail in AIC: a likelihood-ratio test at about 5%.
_BENT_AIC = 2.0


def model_sensitive(ends: Floats, robust_ends: Floats, robust_cases: Sequence[Case]) -> Bools:
    """For each series, from a row of the interval's two ends and one of `robust`'s."""
    (lower, upper), (robust_lower, robust_upper) = ends.T, robust_ends.T
    overhang, length = np.maximum(lower - robust_lower, robust_upper - upper), upper - lower
    sensitive: Bools = overhang > _OVERHANG * length
    if unsure := np.flatnonzero(~sensitive & (overhang > _OVERHANG_IF_BENT * length)).tolist():
        tails = [Above.of(robust_cases[i].sample, robust_cases[i].k) for i in unsure]
        sensitive[unsure] = gpd_lead(tails) > _BENT_AIC
    return sensitive
