"""From a pivot to the confidence distribution of γ, whose quantiles are the interval.

The paper's endpoint γ̂(1 − T*/√k) equals γ̂ divided by the ratio γ*/γ, so each method only has to
say how that ratio is distributed. Each function here answers the same question: the quantiles at
`probabilities`, and the confidence below and above γ₀.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from evicore.inference.batch import Batch
from evicore.inference.engines.convolution import RESOLUTION
from evicore.inference.engines.saddlepoint import ScoreCurve
from evicore.tail.numerics import interp_rows
from evicore.tail.sample import Bools, Floats

# Evenly spaced order statistics stand for a longer simulation, which keeps memory small.
_MOST_RANKS = 200_000

# One case's row of a `Confidence`.
CaseConfidence = tuple[Floats, float, float]
# The tables end at six standard deviations, so a smaller p-value is not known.
_LEAST_P = 1e-9


class Confidence(NamedTuple):
    """For each case: quantiles of γ, and the confidence that γ is below and above γ₀."""

    quantiles: Floats
    below: Floats
    above: Floats

    @classmethod
    def unknown(cls, batch: Batch) -> Self:
        """All NaN, which stays where a fit fails."""
        table = np.full((len(batch.cases), len(batch.probabilities) + 2), np.nan)
        return cls(table[:, 2:], table[:, 0], table[:, 1])

    def put(self, rows: Bools | int, found: "Confidence | CaseConfidence") -> None:
        self.quantiles[rows], self.below[rows], self.above[rows] = found


def from_draws(parts: Sequence[tuple[Floats, float]], batch: Batch) -> CaseConfidence:
    """One series' answer from equally many draws of γ for each weighted part of a mixture."""
    count, gamma0 = len(parts[0][0]), batch.options.gamma0
    kept = min(count, _MOST_RANKS)
    positions = (np.arange(kept) + 0.5) / kept
    ranks = slice(None) if kept == count else (positions * count).astype(np.intp)
    ordered = np.concatenate([np.sort(draws)[ranks] for draws, _ in parts])
    if len(parts) > 1:
        order = np.argsort(ordered, kind="stable")
        ordered = ordered[order]
        mass = np.array([weight / kept for _, weight in parts])[order // kept]
        positions = np.cumsum(mass) - mass / 2
    less = sum(weight * int(np.count_nonzero(draws <= gamma0)) for draws, weight in parts)
    more = sum(weight * int(np.count_nonzero(draws >= gamma0)) for draws, weight in parts)
    # Counting the observed sample as a draw keeps a simulated p-value above zero.
    below, above = (less + 1) / (count + 1), (more + 1) / (count + 1)
    return np.interp(batch.probabilities, positions, ordered), below, above


def from_curves(
    hill: Floats, parts: Sequence[tuple[ScoreCurve, Floats]], probabilities: Floats, gamma0: float
) -> Confidence:
    """The answer from the analytic law of each weighted part of a mixture."""

    def confidence(root: Floats, side: int) -> Floats:
        terms = [weight * special.ndtr(side * curve(root)) for curve, weight in parts]
        total: Floats = sum(terms[1:], terms[0])
        return total

    probabilities = probabilities[:, None]
    low = np.min([curve.roots[0] for curve, _ in parts], axis=0) / 2
    span = np.max([curve.roots[-1] for curve, _ in parts], axis=0) * 1.25 - low
    # While there are fewer halves than probabilities, it is quicker to try them all.
    at_once = len(probabilities).bit_length() - 1
    span = span / 2**at_once
    grid = confidence(low + span * np.arange(1, 2**at_once)[:, None], -1)
    low = low + span * (grid > probabilities[:, None]).sum(axis=1)
    for _ in range(12 - at_once):
        span = span / 2
        low = low + span * (confidence(low + span, -1) > probabilities)
    at_low, at_high = confidence(low, -1), confidence(low + span, -1)
    fraction = (at_low - probabilities) / np.maximum(at_low - at_high, 1e-300)
    root = low + span * np.clip(fraction, 0, 1)
    at_gamma0 = np.cbrt(hill / gamma0)[None]
    quantiles = (hill / (root * root * root)).T
    return Confidence(quantiles, confidence(at_gamma0, -1)[0], confidence(at_gamma0, 1)[0])


def from_tables(
    hill: float,
    parts: Sequence[tuple[tuple[Floats, Floats], float]],
    probabilities: Floats,
    gamma0: float,
) -> CaseConfidence:
    """One series' answer from the tabulated law of each weighted part of a mixture."""
    ratios = np.unique(np.concatenate([table[0] for table, _ in parts]))
    cdf = np.sum([weight * np.interp(ratios, *table) for table, weight in parts], axis=0)
    above = float(np.clip(np.interp(hill / gamma0, ratios, cdf), RESOLUTION, 1 - RESOLUTION))
    return hill / np.interp(1 - probabilities, cdf, ratios), 1 - above, above


def from_fits(tables: Floats, weights: Floats, probabilities: Floats, gamma0: float) -> Confidence:
    """For each mixture and part, `tables` has ascending values of γ and their normal scores."""
    count, parts, _, size = tables.shape
    # The parts' points lie among one another, so two tables' worth of them is enough.
    gammas = np.sort(tables[:, :, 0].reshape(count, -1))[:, :: (parts + 1) // 2]
    points = np.column_stack([gammas, np.full(count, gamma0)]).repeat(parts, axis=0)
    scores = interp_rows(points, *tables.reshape(-1, 2, size).transpose(1, 0, 2))
    cdf = (weights[:, None] * special.ndtr(scores).reshape(count, parts, -1)).sum(axis=1)
    cdf, below = cdf[:, :-1], cdf[:, -1].clip(_LEAST_P, 1 - _LEAST_P)
    mixed, wanted = special.ndtri(cdf.clip(1e-300, 1 - 1e-15)), special.ndtri(probabilities)
    return Confidence(interp_rows(wanted, mixed, gammas), below, 1 - below)
