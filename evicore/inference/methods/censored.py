"""`censored`: the interval for a Pareto tail with capped claims. It cannot be asked for by name."""

from scipy import special

from evicore.inference.batch import Batch
from evicore.inference.engines import confidence
from evicore.inference.methods.record import MethodRecord, Solutions


def solve(batch: Batch) -> Solutions:
    """The sum of the log-excesses over a Gamma(d + ½) pivot, d the uncensored count."""
    total, gamma0 = batch.excesses.hill * batch.excesses.k, batch.options.gamma0
    shape = batch.excesses.k - batch.capped + 0.5
    found = confidence.Confidence(
        total[:, None] / special.gammainccinv(shape[:, None], batch.probabilities),
        special.gammaincc(shape, total / gamma0),
        special.gammainc(shape, total / gamma0),
    )
    return Solutions(found)


RECORD = MethodRecord("censored", "allowing for capped claims", solve, ("closed_form",))
