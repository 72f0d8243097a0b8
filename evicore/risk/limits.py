"""Claims after their policy limits.

The chance of a payment above an amount is the chance of such a loss, times the chance that a loss
so large has a higher limit. Up to the threshold the payments themselves answer.

Where limits are independent of size, the second chance is the share among all the claims. But large
losses often come from large risks, and then it is taken from the claims that reach the amount.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self

import numpy as np

from evicore.risk.model import TailModel
from evicore.risk.severity import Severity
from evicore.tail.draws import exceeding
from evicore.tail.sample import Bools, Floats, Ints, Sample

# A sum or a conversion may leave an amount this close to the limit that it equals.
AT_LIMIT = 1 - 1e-12
# Where there are more distinct limits than this, those within 1% of each other are merged.
_MOST_LIMITS, _MERGED_RATIO = 256, 1.01
# A layer with more limits inside it than this is integrated in so many pieces.
_MOST_PIECES = 32
# From the first normal score the largest claims' limits count as unlike the rest's, and from the
# second wholly so.
_UNLIKE_SCORES = (1.5, 3.0)
# The limits of the largest claims count as so many more claims that reach each amount.
_PRIOR_CLAIMS = 10
_MANY_CAPPED = 0.1


@dataclass(frozen=True, slots=True)
class Limits:
    """The mix of a series' policy limits: each limit, ascending, and its number of claims."""

    amounts: tuple[float, ...] = field(repr=False)
    claims: tuple[int, ...] = field(repr=False)
    unlimited: int
    # How many claims were above their limit. Each is counted as if its amount were the limit.
    exceeded: int = 0
    # The limits of the largest claims, largest claim first.
    of_largest: tuple[float, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, amounts: Floats, limits: Floats) -> Self:
        """From each claim's amount and its limit, which is infinite where there is none."""
        amounts, limits = amounts[amounts > 0], limits[amounts > 0]
        stated = np.where(reaches(amounts, limits), amounts, limits)
        values, counts = np.unique(stated[np.isfinite(stated)], return_counts=True)
        if len(values) > _MOST_LIMITS:
            values, counts = _merged(values, counts)
        exceeded = int(np.count_nonzero(amounts * AT_LIMIT > limits))
        unlimited = len(limits) - int(counts.sum())
        largest = np.lexsort((stated, amounts))[::-1][: int(4.25 * math.sqrt(len(amounts)))]
        own = tuple(stated[largest].tolist())
        return cls(tuple(values.tolist()), tuple(counts.tolist()), unlimited, exceeded, own)

    def _above(self, sample: Sample, threshold: float) -> tuple[Floats, Ints, Ints, float]:
        """The limits above `threshold`, their claims, and the places of the largest claims' limits.

        Last comes how surely, from 0 to 1, those limits are unlike the rest.
        """
        above = np.array(self.amounts) > threshold
        amounts = np.array(self.amounts)[above]
        claims = np.append(np.array(self.claims, np.int64)[above], self.unlimited)
        limits = np.array(self.of_largest)[sample.amounts[: len(self.of_largest)] > threshold]
        places = _places(amounts, limits)
        weight = np.interp(abs(_rank_score(claims, places)), _UNLIKE_SCORES, (0, 1))
        return amounts, claims, places, float(weight)

    def are_like_claims(self, sample: Sample, k: int) -> bool:
        """Whether many large claims are total losses, each of a sum insured of its own."""
        capped = sample.amounts[:k][sample.censored[:k]] if sample.censored is not None else ()
        if len(capped) < _MANY_CAPPED * k or len(np.unique(capped)) < len(capped) / 2:
            return False
        return self._above(sample, sample.amounts.item(k))[3] == 1

    def staying(self, sample: Sample, threshold: float) -> tuple[Floats, Floats]:
        """The limits above `threshold`, and the chance that a loss which reaches each passes it."""
        amounts, claims, places, weight = self._above(sample, threshold)
        of_all = _hazards(claims)
        if not weight:
            return amounts, 1 - of_all
        # Weights that fall with the rank, and one claim's worth of all the limits.
        weights = _PRIOR_CLAIMS / (_PRIOR_CLAIMS + np.arange(len(places)))
        prior = _hazards(np.bincount(places, weights, len(claims)) + claims / claims.sum())
        paid = sample.amounts[: np.count_nonzero(sample.amounts > threshold)]
        capped = paid[sample.censored[: len(paid)]] if sample.censored is not None else paid[:0]
        stopped = np.bincount(_places(amounts, capped), minlength=len(claims))[:-1]
        reaching = len(paid) - paid[::-1].searchsorted(amounts * AT_LIMIT)
        reaching = np.maximum(reaching, stopped)
        # Large losses stop at their limits only as often as these claims have, beside that prior.
        prior *= (stopped.sum() + 0.5) / (reaching @ prior + 0.5)
        own = np.minimum((stopped + _PRIOR_CLAIMS * prior) / (reaching + _PRIOR_CLAIMS), 1)
        return amounts, 1 - np.where(of_all == 1, 1, weight * own + (1 - weight) * of_all)

    @property
    def notes(self) -> tuple[str, ...]:
        """For a price that is after these limits."""
        words = "after policy limits"
        if self.unlimited:
            words += f", of which {self.unlimited:,} claims have none"
        above = f"{self.exceeded:,} claims are above their limit, which is raised to their amount"
        return (words, above) if self.exceeded else (words,)


def reaches(amounts: Floats, limits: Floats) -> Bools:
    return amounts >= limits * AT_LIMIT


def _hazards(claims: np.ndarray) -> Floats:
    """Of the claims with each limit or a higher one, the share with it. The last have no limit."""
    hazards: Floats = (claims / np.maximum(claims[::-1].cumsum()[::-1], 1e-300))[:-1]
    return hazards


def _places(amounts: Floats, limits: Floats) -> Ints:
    """The nearest of `amounts` to each limit, as they may have been merged. Last comes no limit."""
    places = np.sqrt(amounts[1:] * amounts[:-1]).searchsorted(limits)
    return np.where(np.isinf(limits), len(amounts), places)


def _rank_score(claims: np.ndarray, places: Ints) -> float:
    """The normal score of these limits' mean rank, had they been drawn from those of `claims`."""
    shares = claims / max(claims.sum(), 1)
    ranks = shares.cumsum() - shares / 2 - 0.5
    variance = len(places) * float(shares @ ranks**2) * (1 - len(places) / (claims.sum() + 1))
    return float(ranks[places].sum()) / math.sqrt(variance) if variance > 1e-9 else 0.0


def _merged(values: Floats, counts: Ints) -> tuple[Floats, Ints]:
    """Each narrow band at its mean. The highest limit stays, as no payment can pass it."""
    bands = np.floor(np.log(values) / math.log(_MERGED_RATIO))
    bands[-1] += 1
    _, first = np.unique(bands, return_index=True)
    claims = np.add.reduceat(counts, first)
    return np.add.reduceat(values * counts, first) / claims, claims


@dataclass(frozen=True, slots=True)
class _Steps:
    """What multiplies the fitted survival: `shares[j]` below `amounts[j]`, and the last beyond."""

    amounts: Floats
    shares: Floats

    def at(self, amount: Floats | float) -> Floats:
        return self.shares[self.amounts.searchsorted(amount, "right")]

    def between(self, edges: Floats) -> Floats:
        """The mean share between each two neighbours of these finite, ascending amounts."""
        inside = self.amounts[(edges[0] < self.amounts) & (self.amounts < edges[-1])]
        points = np.concatenate([edges[:1], inside, edges[-1:]])
        areas = np.append(0, (self.at(points[:-1]) * np.diff(points)).cumsum())
        widths = np.diff(edges)
        means: Floats = np.diff(np.interp(edges, points, areas)) / np.where(widths, widths, 1)
        return np.where(widths, means, self.at(edges[:-1]))


class LimitedSeverity(Severity):
    """The size of one payment: the loss, or its policy's limit if that is less."""

    def __init__(self, model: TailModel, max_loss: float | None, steps: _Steps) -> None:
        super().__init__(model, max_loss)
        self._steps, self.sample = steps, model.sample._replace(censored=None)

    @classmethod
    def of(cls, model: TailModel, max_loss: float | None, limits: Limits) -> Self:
        alone = model.predictive and not (model.sample.prior or model.sample.completions)
        if alone and limits.are_like_claims(model.sample, model.k):
            model = model.of_payments()
        amounts, staying = limits.staying(model.sample, model.threshold)
        # The tail starts from the share of payments that pass the threshold, not that of losses.
        losses = exceeding(model.sample, model.k, len(model.exceeding) - 1)[0]
        paid = (model.k + 1) / (model.sample.n + 1) / losses
        return cls(model, max_loss, _Steps(amounts, paid * np.append(1, staying.cumprod())))

    @property
    def exceeding(self) -> float:
        return float(super().exceeding * self._steps.shares[0])

    @property
    def bounded(self) -> bool:
        return super().bounded or not self._steps.shares[-1]

    def take(self, draws: Ints) -> "LimitedSeverity":
        return LimitedSeverity(self.model.take(draws), self.max_loss, self._steps)

    def survival(self, amount: Floats | float) -> Floats:
        return super().survival(amount) * self._steps.at(amount)

    def survival_between(self, edges: Floats) -> Floats:
        return super().survival((edges[1:] + edges[:-1]) / 2) * self._steps.between(edges)

    def log_excess(self, tail: Floats | float) -> Floats:
        """By bisection for the first limit that the amount stays below."""
        loss_at = super().log_excess
        logs = np.concatenate([[0], np.log(self._steps.amounts / self.threshold), [math.inf]])
        shares = np.maximum(self._steps.shares, 1e-200)
        low = np.zeros(len(self.model.exceeding), dtype=np.int64)
        high = low + len(shares) - 1
        while (low < high).any():
            middle = (low + high) // 2
            below = loss_at(tail / shares[middle]) <= logs[middle + 1]
            low, high = np.where(below, low, middle + 1), np.where(below, middle, high)
        found: Floats = np.maximum(loss_at(tail / shares[low]), logs[low])
        return found

    def amount(self, log_excess: Floats) -> Floats:
        """An amount at a limit is that limit to the last digit."""
        amounts = super().amount(log_excess)
        limits = np.append(self._steps.amounts, math.inf)
        nearest = limits[limits.searchsorted(amounts * AT_LIMIT).clip(max=len(limits) - 1)]
        return np.where(reaches(amounts, nearest), nearest, amounts)

    def area(self, start: Floats | float, width: Floats | float) -> Floats:
        low = self.threshold * math.exp(np.min(start))
        high = self.threshold * np.exp(np.max(start) + width)
        limits = self._steps.amounts
        inside = limits[(low < limits) & (limits < high)]
        if not len(inside):
            only = float(self._steps.at(low))
            return only * super().area(start, width) if only else 0 * self.model.exceeding
        edges = np.append(low, inside)
        shares = self._steps.at(edges)
        if len(inside) > _MOST_PIECES:
            by_place = np.linspace(0, len(inside) - 1, _MOST_PIECES // 2).astype(int)
            evenly = inside.searchsorted(np.geomspace(inside[0], inside[-1], _MOST_PIECES // 2))
            firsts = np.append(0, 1 + np.union1d(by_place, evenly.clip(max=len(inside) - 1)))
            # Within a piece, each share counts for as much as the central draw loses there.
            central = Severity(self.model.take(np.zeros(len(inside), np.int64)), self.max_loss)
            areas = central.area(np.log(edges[:-1] / self.threshold), np.diff(np.log(edges)))
            areas = np.append(areas + 1e-300, 1)
            shares = np.add.reduceat(shares * areas, firsts) / np.add.reduceat(areas, firsts)
            edges = edges[firsts]
        logs = np.append(np.log(edges / self.threshold), math.inf)
        total = np.zeros_like(self.model.exceeding)
        for (bottom, top), share in zip(pairwise(logs), shares, strict=True):
            if share:
                first = np.maximum(start, bottom)
                span = np.maximum(np.minimum(start + width, top) - first, 0)
                total += share * super().area(first, span)
        return total
