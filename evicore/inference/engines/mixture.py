"""A weighted mixture of fitted tails: the distribution of its γ, and draws of the whole tail."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from evicore.inference.engines.confidence import Confidence, by_case
from evicore.tail import draws
from evicore.tail.empirical import Empirical
from evicore.tail.gpd.draws import GpdDraws
from evicore.tail.rows import interp_rows
from evicore.tail.sample import Floats, Sample

# The tables end at six standard deviations, so a smaller p-value is not known.
_LEAST_P = 1e-9


class Component(Protocol):
    """What a series' k largest amounts say of the GPD above `threshold`."""

    @property
    def model(self) -> int:
        """`PARETO` or `GPD`."""

    @property
    def threshold(self) -> float: ...

    @property
    def k(self) -> int: ...

    @property
    def table(self) -> Floats:
        """Ascending values of γ, and the normal score of its distribution function at each."""

    def draws(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """γ and σ at each pair of independent normal scores."""

    def scales(self, gamma: Floats, scores: Floats) -> Floats:
        """σ at these normal scores of its distribution given γ."""


class Part(NamedTuple):
    model: Component
    weight: float


class Mixtures(NamedTuple):
    """Many mixtures with the same weights. `tables` has each part's `Component.table`."""

    tables: Floats
    weights: Floats
    # The parts of the mixture at one place. Most are never asked for.
    components: Callable[[int], Sequence[Component]]

    def parts(self, place: int) -> list[Part]:
        return list(map(Part, self.components(place), self.weights.tolist()))


def confidences(mixtures: Mixtures, probabilities: Floats, gamma0: float) -> list[Confidence]:
    tables = mixtures.tables
    count, parts, _, size = tables.shape
    # The parts' points lie among one another, so two tables' worth of them is enough.
    gammas = np.sort(tables[:, :, 0].reshape(count, -1))[:, :: max(parts // 2, 1)]
    points = np.column_stack([gammas, np.full(count, gamma0)]).repeat(parts, axis=0)
    scores = interp_rows(points, *tables.reshape(-1, 2, size).transpose(1, 0, 2))
    cdf = (mixtures.weights[None] @ special.ndtr(scores).reshape(count, parts, -1))[:, 0]
    mixed, wanted = special.ndtri(cdf[:, :-1].clip(0, 1 - 1e-15)), special.ndtri(probabilities)
    quantiles = interp_rows(wanted, mixed, gammas)
    below = cdf[:, -1].clip(_LEAST_P, 1 - _LEAST_P)
    return by_case(quantiles, below, 1 - below)


def tail(parts: Sequence[Part], sample: Sample, k: int, gammas: Floats) -> GpdDraws:
    """Each part takes its share of the draws. `gammas` are the mixture's quantiles for them."""
    size, threshold = len(gammas) - 1, sample.amounts.item(k)
    scores = draws.lattice(size)[:, 1:]
    ends = np.round(np.cumsum([0, *(part.weight for part in parts)]) * size).astype(int).tolist()
    blocks = []
    for (model, _), start, end in zip(parts, ends, ends[1:], strict=False):
        gamma, scale = model.draws(draws.even_scores(end - start), scores[4, start:end])
        drop = np.interp(scores[5, start:end], draws.SCORES, _drops(sample, k, model.k))
        knot = np.full_like(gamma, math.log(model.threshold / threshold))
        blocks.append([gamma, knot, drop, scale / model.threshold])
    drawn = np.hstack(blocks)
    # The lattice only comes close to γ's distribution. Prices must rest on the one that is shown.
    order = drawn[0].argsort()
    drawn[0, order] = gammas[1:]
    central = drawn[:, order[size // 2]].copy()
    central[0] = gammas[0]
    return GpdDraws(threshold, draws.exceeding(sample, k, size), *np.column_stack([central, drawn]))


def _drops(sample: Sample, k: int, above: int) -> Floats:
    """How far the log survival falls from the threshold at k to one with fewer claims above it."""
    if above == k:
        return np.zeros_like(draws.SCORES)
    between = k - above - (sample.n_censored(k) - sample.n_censored(above))
    if between == k - above:
        return _minus_log_beta(above + 1, between)
    survival = Empirical.of(sample).survival
    share, between = min(float(survival[above] / survival[k]), 1 - 0.5 / k), max(between, 1)
    return _minus_log_beta(between * share / (1 - share), between)


@lru_cache(maxsize=4096)
def _minus_log_beta(a: float, b: float) -> Floats:
    table: Floats = -np.log(special.betaincinv(a, b, draws.PROBABILITIES))
    return table
