"""`censored`: the interval for a Pareto tail with capped claims. It cannot be asked for by name."""

import numpy as np
from scipy import special

from evicore.inference.batch import Batch
from evicore.inference.engines import confidence
from evicore.inference.methods.record import MethodRecord, Solution


def solve(batch: Batch) -> list[Solution]:
    """The sum of the log-excesses over a Gamma(d + ½) pivot, d the uncensored count."""
    total, gamma0 = batch.excesses.hill * batch.excesses.k, batch.options.gamma0
    shape = np.array([case.k - case.sample.n_censored(case.k) for case in batch.cases]) + 0.5
    found = confidence.by_case(
        total[:, None] / special.gammainccinv(shape[:, None], batch.probabilities),
        special.gammaincc(shape, total / gamma0),
        special.gammainc(shape, total / gamma0),
    )
    return [Solution(one, "closed_form") for one in found]


RECORD = MethodRecord("censored", "allowing for capped claims", solve, ("closed_form",))
