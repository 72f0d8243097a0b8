"""The curve of each series given its claims, by Laplace's method."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.curve.bins import Bins
from evicore.tail.curve.process import Normal, after, smoothing, usual, usual_precision
from evicore.tail.prior import Evidence
from evicore.tail.sample import Floats

# Beyond the largest claim the curve goes on in pieces of so many bins, to a claim that is some
# 1,000 times rarer. Each has the index of its middle bin.
AHEAD = np.array([1, 1, 1, 3, 3, 5, 5])
_MIDDLES, _REACH = AHEAD.cumsum() - 1 - AHEAD // 2, int(AHEAD.sum())
# The odds that a stated prior, or a group's, does not hold for a series, before its own claims are
# seen. In a group they grow with its exceedances: the more it has, the less it loses by standing
# alone, and at lower odds one that differs from its group loses its cover.
_ODDS_IF_STATED, _ODDS_IN_A_GROUP, _EXCEEDANCES_AT_EVENS = 0.05, (1, 7), 9
_MOST_STEPS, _SETTLED = 40, 2e-3


class Posterior(NamedTuple):
    """In the bins that hold claims."""

    mean: Floats
    covariance: Floats
    # The log of the claims' chance under the prior, where two are compared.
    support: float


class Curve(NamedTuple):
    """One series' curve. Under `evidence` from elsewhere it is a mixture of two fits."""

    bins: Bins
    alone: Posterior
    # With the evidence: the prior, which reaches beyond the claims, and the fit under it.
    prior: Normal | None = None
    informed: Posterior | None = None
    odds: float = 1.0

    @property
    def against(self) -> float:
        """The log of the factor by which its claims speak against the evidence from elsewhere."""
        return self.alone.support - self.informed.support if self.informed else math.inf

    @property
    def odd(self) -> float:
        """The chance that this evidence does not hold for it."""
        return float(special.expit(math.log(self.odds) + self.against))

    @property
    def edge(self) -> tuple[float, float]:
        """The mean and the standard deviation of log g at the largest claim, less its wiggle."""
        weights, constant, variance = smoothing(self.bins.first, self.bins.end)
        mean, covariance = self._mixed(self.alone, self.informed)
        variance += float(weights @ covariance @ weights)
        return constant + float(weights @ mean), math.sqrt(variance)

    @property
    def own_weight(self) -> float:
        """Bühlmann's Z: how much of the prior's variance the series' own claims take away."""
        if self.prior is None or self.informed is None:
            return 1.0
        seen = len(self.informed.mean)
        left = np.trace(self.informed.covariance) / np.trace(self.prior.covariance[:seen, :seen])
        return 1 - (1 - self.odd) * float(left)

    def whole(self) -> Normal:
        """In the bins that hold claims, and the pieces `AHEAD`."""
        alone, informed = _usual_way(self.bins.first, self.bins.end).on(self.alone), None
        if self.informed and self.prior:
            informed = _Way.of(self.prior, len(self.bins.claims)).on(self.informed)
        return self._mixed(alone, informed)

    def _mixed(self, alone: Normal | Posterior, informed: Normal | Posterior | None) -> Normal:
        """The normal law with the moments of the two fits' mixture."""
        if informed is None:
            return Normal(alone.mean, alone.covariance)
        odd, gap = self.odd, informed.mean - alone.mean
        spread = informed.covariance + odd * np.outer(gap, gap)
        return Normal(alone.mean + (1 - odd) * gap, odd * alone.covariance + (1 - odd) * spread)


def curves_of(bins: Sequence[Bins], evidence: Sequence[Evidence | None]) -> list[Curve]:
    curves = list(
        map(Curve, bins, posteriors(bins, [None] * len(bins), with_support=any(evidence)))
    )
    priors = {
        i: after(its, bins[i].first, bins[i].end + _REACH) for i, its in enumerate(evidence) if its
    }
    informed = posteriors([bins[i] for i in priors], list(priors.values()))
    for (i, prior), found in zip(priors.items(), informed, strict=True):
        odds = np.clip(bins[i].claims.sum() / _EXCEEDANCES_AT_EVENS, *_ODDS_IN_A_GROUP).item()
        odds = _ODDS_IF_STATED if getattr(evidence[i], "tau", None) is None else odds
        curves[i] = curves[i]._replace(prior=prior, informed=found, odds=odds)
    return curves


def posteriors(
    bins: Sequence[Bins], priors: Sequence[Normal | None], *, with_support: bool = True
) -> list[Posterior]:
    """Under each one's prior, or the usual one. No result depends on the others."""
    by_size: defaultdict[int, list[int]] = defaultdict(list)
    for i, one in enumerate(bins):
        by_size[len(one.claims)].append(i)
    found: dict[int, Posterior] = {}
    for size, places in by_size.items():
        rows = [(*bins[i][1:3], *_terms(bins[i], priors[i], size)) for i in places]
        solved = _laplace(*map(np.array, zip(*rows, strict=True)), with_support=with_support)
        found |= zip(places, map(Posterior, *solved), strict=True)
    return [found[i] for i in range(len(bins))]


def _terms(bins: Bins, prior: Normal | None, size: int) -> tuple[Floats, Floats]:
    if prior is None:
        return usual(bins.first, bins.end).mean, usual_precision(bins.first, bins.end)
    return prior.mean[:size], np.asarray(np.linalg.inv(prior.covariance[:size, :size]), np.float64)


def _laplace(
    count: Floats, time: Floats, mean: Floats, precision: Floats, *, with_support: bool
) -> tuple[Floats, Floats, Floats]:
    """A row for each series. The mode is found by Newton's steps, and then corrected for skew."""
    level = (time * np.exp(-mean)).sum(axis=1) / count.sum(axis=1)
    mode, identity = mean + np.log(level + 1e-9)[:, None], np.eye(count.shape[1])
    moving = np.arange(len(count))
    for _ in range(_MOST_STEPS):
        weight, own = time[moving] * np.exp(-mode[moving]), precision[moving]
        slope = weight - count[moving] - np.matvec(own, mode[moving] - mean[moving])
        step = np.linalg.solve(own + weight[:, None] * identity, slope[..., None])[..., 0]
        longest = np.abs(step).max(axis=1)
        mode[moving] += step / np.maximum(longest, 1)[:, None]
        if not len(moving := moving[longest > _SETTLED]):
            break
    weight, away = time * np.exp(-mode), mode - mean
    spread = np.linalg.inv(precision + weight[:, None] * identity)
    support = np.zeros(len(count))
    if with_support:
        support = np.linalg.slogdet(precision @ spread)[1]
        support = (support - np.vecdot(away, np.matvec(precision, away))) / 2
        support -= (count * mode + weight).sum(axis=1)
    skew = np.matvec(spread, weight * np.diagonal(spread, axis1=1, axis2=2)) / 2
    return mode + skew, spread, support


class _Way(NamedTuple):
    """Beyond the claims the curve goes on as its prior does, from where they leave it."""

    gain: Floats
    constant: Floats
    own: Floats

    @classmethod
    def of(cls, prior: Normal, seen: int) -> "_Way":
        places = np.append(np.arange(seen), seen + _MIDDLES)
        mean, covariance = prior.mean[places], prior.covariance[places][:, places]
        gain = np.linalg.solve(covariance[:seen, :seen], covariance[:seen]).T.astype(np.float64)
        return cls(gain, mean - gain @ mean[:seen], covariance - gain @ covariance[:seen])

    def on(self, found: Posterior) -> Normal:
        gain, constant, own = self
        return Normal(constant + gain @ found.mean, own + gain @ found.covariance @ gain.T)


@lru_cache(maxsize=1024)
def _usual_way(first: int, end: int) -> _Way:
    return _Way.of(usual(first, end + _REACH), end - first)
