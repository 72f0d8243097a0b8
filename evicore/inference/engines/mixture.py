"""A weighted mixture of fitted tails: the distribution of its γ, and draws of the whole tail."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from evicore.inference.engines.confidence import Confidence
from evicore.tail import draws
from evicore.tail.empirical import Empirical
from evicore.tail.gpd.draws import GpdDraws
from evicore.tail.rows import interp_rows
from evicore.tail.sample import Floats, Sample

# The tables end at six standard deviations, so a smaller p-value is not known.
_LEAST_P = 1e-9
_STRIDE, _WORTH_SPARING = 5, 1000


class Component(Protocol):
    """What a series' k largest amounts say of the GPD above `threshold`."""

    @property
    def threshold(self) -> float: ...

    @property
    def k(self) -> int: ...

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """γ and σ at each pair of independent normal scores."""

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        """σ at these normal scores of its distribution given γ."""


class Mixtures(NamedTuple):
    """Many mixtures with the same weights."""

    # For each part of each: ascending values of γ, and the normal score of its distribution there.
    tables: Floats
    weights: Floats
    # `PARETO` or `GPD`. Each has equally many of the parts, in this order.
    models: Sequence[int]
    # The parts of the mixture at one place. Most are never asked for.
    components: Callable[[int], Sequence[Component]]


def confidences(mixtures: Mixtures, probabilities: Floats, gamma0: float) -> Confidence:
    count, parts = mixtures.tables.shape[:2]
    # The parts' points lie among one another, so two tables' worth of them is enough.
    gammas = np.sort(mixtures.tables[:, :, 0].reshape(count, -1))[:, :: max(parts // 2, 1)]
    size = gammas.shape[1]
    # Where it spares enough points, the stretches that hold the probabilities are found first.
    spared = count * (size - size // _STRIDE - (_STRIDE + 1) * len(probabilities))
    stride = _STRIDE if spared > _WORTH_SPARING else 1
    coarse = gammas[:, stride::stride] if stride > 1 else gammas
    cdf = _cdf(mixtures, np.column_stack([coarse, np.full(count, gamma0)]))
    cdf, below = cdf[:, :-1], cdf[:, -1].clip(_LEAST_P, 1 - _LEAST_P)
    if stride > 1:
        starts = stride * (cdf[:, None] <= probabilities[:, None]).sum(axis=2)
        places = np.sort((starts[:, :, None] + np.arange(stride + 1)).reshape(count, -1))
        gammas = np.take_along_axis(gammas, np.minimum(places, size - 1), axis=1)
        cdf = _cdf(mixtures, gammas)
    mixed, wanted = special.ndtri(cdf.clip(1e-300, 1 - 1e-15)), special.ndtri(probabilities)
    return Confidence(interp_rows(wanted, mixed, gammas), below, 1 - below)


def _cdf(mixtures: Mixtures, gammas: Floats) -> Floats:
    count, parts, _, size = mixtures.tables.shape
    tables = mixtures.tables.reshape(-1, 2, size).transpose(1, 0, 2)
    chances = special.ndtr(interp_rows(gammas.repeat(parts, axis=0), *tables))
    cdf: Floats = (mixtures.weights[:, None] * chances.reshape(count, parts, -1)).sum(axis=1)
    return cdf


def tail(
    parts: Sequence[Component], weights: Floats, sample: Sample, k: int, gammas: Floats
) -> GpdDraws:
    """Each part takes its share of the draws. `gammas` are the mixture's quantiles for them."""
    size, threshold = len(gammas) - 1, sample.amounts.item(k)
    scores = draws.lattice(size)[:, 1:]
    ends = [round(total * size) for total in accumulate(weights.tolist(), initial=0)]
    columns = np.empty((4, size + 1))
    gamma, knot, drop, scale = columns[:, 1:]
    for model, (start, end) in zip(parts, pairwise(ends), strict=True):
        own = slice(start, end)
        gamma[own], scale[own] = model.draws(draws.even_scores(end - start), scores[4, own])
        scale[own] /= model.threshold
        knot[own] = math.log(model.threshold / threshold)
        drop[own] = 0 if model.k == k else _drops(*_between(sample, k, model.k), size)[own]
    # The lattice only comes close to γ's distribution. Prices must rest on the one that is shown.
    order = gamma.argsort()
    gamma[order] = gammas[1:]
    columns[:, 0] = columns[:, 1 + order[size // 2]]
    columns[0, 0] = gammas[0]
    return GpdDraws(threshold, draws.exceeding(sample, k, size), *columns)


def _between(sample: Sample, k: int, above: int) -> tuple[float, float]:
    """The Beta law of the share of the claims above the threshold at k that pass a higher one."""
    between = k - above - (sample.n_censored(k) - sample.n_censored(above))
    if between == k - above:
        return above + 1, between
    survival = Empirical.of(sample).survival
    share, between = min(float(survival[above] / survival[k]), 1 - 0.5 / k), max(between, 1)
    return between * share / (1 - share), between


@lru_cache(maxsize=1024)
def _drops(a: float, b: float, size: int) -> Floats:
    """For each draw, how far the log survival falls between the two thresholds."""
    table = -np.log(special.betaincinv(a, b, draws.PROBABILITIES))
    drops: Floats = np.interp(draws.lattice(size)[5, 1:], draws.SCORES, table)
    return drops
