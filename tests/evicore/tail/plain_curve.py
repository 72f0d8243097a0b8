"""The curve's model written out plainly, with importance sampling in place of Laplace's method."""

import numpy as np
from scipy import special, stats

from evicore.tail.curve import process
from evicore.tail.curve.bins import STEP


def weighted_curves(y, k, capped=None, ahead=0, size=60_000):
    """The first bin, draws of log g from there to `ahead` past the largest claim, and weights."""
    order = np.argsort(-y, kind="stable")
    top, ranks = y[order], np.arange(1, len(y) + 1)
    own = np.ones(len(y)) if capped is None else 1.0 - capped[order]
    # Each gap lies at the hazard of the claims below it, and half of its own.
    hazard = special.digamma(len(y) + 1) - special.digamma(ranks + 0.5)
    hazard -= ((1 - own) / ranks)[::-1].cumsum()[::-1] - (1 - own) / ranks / 2
    # The largest claim lies in the middle of its bin.
    places = int(hazard[0] / STEP) - np.rint((hazard[0] - hazard[:k]) / STEP).astype(int)
    first, end = places.min(), places.max() + 1 + ahead
    member = places[:, None] == np.arange(first, end)
    count, time = own[:k] @ member, (ranks[:k] * np.log(top[:k] / top[1 : k + 1])) @ member

    prior, rng = stats.multivariate_normal(*process.usual(first, end)), np.random.default_rng(0)
    proposal = prior
    for _ in range(4):  # each round starts from the last one's moments
        logs = proposal.rvs(size, rng)
        heights = prior.logpdf(logs) - logs @ count - np.exp(-logs) @ time
        weights = special.softmax(heights - proposal.logpdf(logs))
        proposal = stats.multivariate_normal(weights @ logs, 1.3 * np.cov(logs.T, aweights=weights))
    assert 1 / (weights @ weights) > size / 10
    return first, logs, weights
