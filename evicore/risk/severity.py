"""The size of one claim: the data up to the threshold, then the fitted tail up to `max_loss`."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evicore.risk.model import TailModel, mean_of
from evicore.tail.draws import TailDraws
from evicore.tail.empirical import Empirical
from evicore.tail.sample import Floats, Ints

_BIAS_IN_ERRORS = 0.5


class Truncated:
    """Each method gives one value per draw of the tail.

    With `max_loss` the tail is conditioned on staying below it. The chance of passing the
    threshold does not change.
    """

    def __init__(self, tail: TailDraws, max_loss: float | None) -> None:
        self.draws, self.max_loss, self.threshold = tail, max_loss, tail.threshold
        if max_loss is not None:
            self._cut_off = tail.survival(np.log(np.maximum(max_loss / self.threshold, 1)))
            self._kept = 1 - self._cut_off / tail.exceeding

    def survival(self, amount: Floats | float) -> Floats:
        """P(claim > amount), at or above the threshold. A column of amounts gives a row each."""
        chance = self.draws.survival(np.log(np.maximum(amount / self.threshold, 1)))
        if self.max_loss is None:
            return chance
        return np.maximum(chance - self._cut_off, 0) / self._kept

    def log_excess(self, tail: Floats | float) -> Floats:
        """log(amount / threshold) at a tail probability."""
        if self.max_loss is not None:
            tail = self._cut_off + tail * self._kept
        return self.draws.log_excess(tail)

    def amount(self, log_excess: Floats) -> Floats:
        amounts = self.threshold * np.exp(log_excess)
        return amounts if self.max_loss is None else np.minimum(amounts, self.max_loss)


class Severity(Truncated):
    """One series' tail, with its claims below the threshold."""

    def __init__(self, model: TailModel, max_loss: float | None = None) -> None:
        super().__init__(model.tail, max_loss)
        self.model, self.sample = model, model.sample
        self._layers: dict[tuple[float, float], Floats] = {}

    @cached_property
    def empirical(self) -> Empirical:
        return Empirical.of(self.sample)

    @property
    def exceeding(self) -> float:
        """The central chance of passing the threshold."""
        return self.model.exceeding.item(0)

    @property
    def bounded(self) -> bool:
        return self.max_loss is not None

    def take(self, draws: Ints) -> "Severity":
        """The tail of these draws only."""
        return Severity(self.model.take(draws), self.max_loss)

    def survival_between(self, edges: Floats) -> Floats:
        """Its mean between each two neighbours of these amounts, which lie close together."""
        return self.survival((edges[1:] + edges[:-1]) / 2)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        """∫ survival over amounts whose log-excess runs from `start` to `start + width`."""
        if self.max_loss is None:
            return self.model.tail.area(start, width)
        below = np.clip(math.log(self.max_loss / self.threshold) - start, 0, width)
        span = self.threshold * np.exp(start) * np.expm1(below)
        area: Floats = self.model.tail.area(start, below) - self._cut_off * span
        return np.maximum(area, 0) / self._kept

    def layer(self, bottom: float, width: float) -> Floats:
        """A claim's expected loss to `width` in excess of `bottom`."""
        if (key := (bottom, width)) not in self._layers:
            self._layers[key] = self.tail_part(bottom, width) + self.body_part(bottom, width)
        return self._layers[key]

    def tail_part(self, bottom: float, width: float) -> Floats:
        start = max(bottom, self.threshold)
        if (above := width - (start - bottom)) <= 0:
            return np.zeros_like(self.model.exceeding)
        return self.area(math.log(start / self.threshold), math.log1p(above / start))

    def body_part(self, bottom: float, width: float) -> Floats:
        top = min(bottom + width, self.threshold)
        if bottom >= top:
            return np.zeros(self.model.exceeding.shape)
        area, error, shared = self.empirical.area(bottom, top, self.model.k)
        scores = self.model.scores
        score = shared * scores[1] + math.sqrt(1 - shared**2) * scores[2]
        drawn: Floats = area * np.exp(error * score)
        if self.model.predictive:  # so that the mean is the claims' own cost
            drawn *= area / mean_of(drawn)
        if self.model.completion is None:
            return np.minimum(drawn, top - bottom)
        paid = np.array([_paid(one.amounts, bottom, top) for one in self.sample.completions])
        each = paid[self.model.completion]
        each[self.model.scores[0] == 0] = paid.mean()  # the central draw
        pooled: Floats = (
            np.minimum(drawn, top - bottom) * each / _paid(self.sample.amounts, bottom, top)
        )
        return pooled

    @cached_property
    def truncation_biases_fit(self) -> bool:
        """Whether `max_loss` is so close that it lowers γ by over half its standard error.

        Cutting off a share q of exponential scores lowers their mean by q·log(1/q)/(1 − q).
        """
        if self.max_loss is None:
            return False
        q = self.model.estimate(self._cut_off / self.model.exceeding)
        return q > 0 and -q * math.log(q) * math.sqrt(self.model.k) > _BIAS_IN_ERRORS * (1 - q)


class Severities(NamedTuple):
    """Those of series that are priced together. `tail` has a row of draws for each."""

    each: Sequence[Severity]
    tail: Truncated

    def estimates(self, chances: Floats) -> list[float]:
        """`TailModel.estimate` of each row."""
        if not self.each[0].model.predictive:  # such a series is priced alone
            return [self.each[0].model.estimate(chances)]
        return list(map(float, np.ravel(mean_of(chances))))


def _paid(amounts: Floats, bottom: float, top: float) -> float:
    return float(amounts.clip(bottom, top).sum()) - bottom * len(amounts)
