"""The paper's perturbation, once, given a tail whose parameters are public or paid for."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from evicore.privacy import noise
from evicore.privacy.queries import Query, SortedClaims
from evicore.privacy.results import FittedTail
from evicore.tail.rgpd import unbend
from evicore.tail.sample import Floats

# A claim's place U in the fitted law is rounded to one of this many steps...
_STEPS = 1024
_EDGE_SCORES = -np.log1p(-(np.arange(_STEPS) + 0.5) / _STEPS)
# ...and the noise falls on a far finer grid, so that synthetic values do not tie.
_NOISE_POINTS_PER_STEP = 2**20
_RATE_FOR_ALL, _LEAST_PERTURBED = 0.2, 4
_LARGEST_LOG = math.log(1e300)


def synthesise(books: Sequence[tuple[SortedClaims, FittedTail]], rate: float) -> Iterator[Floats]:
    """Each book's `tail.size` exceedances, ascending. A claim added or removed costs `rate`."""
    queries = [(_places(claims, tail, rate), rate) for claims, tail in books]
    for (_, tail), places in zip(books, noise.noisy(queries), strict=True):
        scores = exponential_scores(places / (_STEPS * _NOISE_POINTS_PER_STEP), rate)
        # Seeded by the noisy places, so these are worked out from what has been paid for.
        rng = np.random.default_rng(places.view(np.uint32))
        others = rng.exponential(size=tail.size - len(places))
        yield np.sort(_exceedances(tail, np.concatenate([scores, others])))


def _places(claims: SortedClaims, tail: FittedTail, rate: float) -> Query:
    """U for the largest claims, as integers from 0 to the sensitivity.

    A perturbed claim differs from a draw of the law with a chance below `rate` / 2. Where that is
    slight, only evenly spaced claims are perturbed, and the law itself gives the other values.
    """
    edges = tail.threshold + _exceedances(tail, _EDGE_SCORES)
    query = claims.largest(tail.size, edges, _NOISE_POINTS_PER_STEP)
    stride = max(min(int(_RATE_FOR_ALL / rate), tail.size // _LEAST_PERTURBED), 1)
    # Some of the answers move no further than all of them do.
    return Query(query.answers[stride // 2 :: stride], query.sensitivity)


def exponential_scores(x: Floats, rate: float) -> Floats:
    """−log(1 − R(x)), with R the distribution function of a uniform plus Laplace noise.

    The Monte Carlo engine has this too, but fused with its seeded noise and in single precision.
    """
    from_middle = rate * np.abs(x - 0.5)
    inside = np.minimum(from_middle, rate / 2)
    # R is symmetric about ½, and beyond [0, 1] its tails are exponential.
    at_edge = (rate / 2 - inside + math.exp(-rate / 2) * np.sinh(inside)) / rate
    log_tail = np.log(at_edge) - (from_middle - inside)
    return np.where(x > 0.5, -log_tail, -np.log1p(-np.exp(log_tail)))


def _exceedances(tail: FittedTail, scores: Floats) -> Floats:
    logs = tail.gamma * scores
    if tail.rgpd_delta is not None and tail.rgpd_tau is not None:
        logs = unbend(logs, tail.rgpd_delta, tail.rgpd_tau)
    finite = _LARGEST_LOG - max(math.log(tail.threshold), 0)
    return tail.threshold * np.expm1(np.minimum(np.maximum(logs, 0), finite))
