"""A series' largest claims, reduced to all that the curve's likelihood needs.

Zᵢ = i·log(Yᵢ/Yᵢ₊₁) is g times a standard exponential (Beirlant, Dierckx, Goegebeur and Matthys
1999). So a bin with d uncapped claims and T = ΣZᵢ has the likelihood g⁻ᵈ·exp(−T/g).
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.sample import Floats, Ints, Sample

STEP = 0.4


class Bins(NamedTuple):
    """From the bin of the threshold to that of the largest claim."""

    first: int
    claims: Floats
    time: Floats
    # In log amount.
    width: Floats

    @property
    def end(self) -> int:
        return self.first + len(self.claims)


def bins_of(samples: Sequence[Sample], ks: Sequence[int]) -> list[Bins]:
    found = []
    for sample, k in zip(samples, ks, strict=True):
        logs = np.log(np.ascontiguousarray(_unrounded(sample, k)))
        gaps = logs[:-1] - logs[1:]
        if sample.censored is None:
            first, places, ranks, count = _plain_places(sample.positive, k)
        else:
            first, places, ranks, count = _places(sample.positive, k, sample.censored)
        time, width = np.bincount(places, ranks * gaps), np.bincount(places, gaps)
        found.append(Bins(first, count, time, width))  # type: ignore[arg-type]
    return found


def _places(positive: int, k: int, censored: np.ndarray) -> tuple[int, Ints, Floats, Floats]:
    """The first bin, each claim's bin after it, its rank, and the uncapped claims in each bin.

    y is the hazard of Nelson and Aalen, to which a capped claim adds nothing. The largest claim is
    put in the middle of its bin, or each new small claim could move large ones to other bins.
    """
    ranks, capped = np.arange(1.0, k + 1), censored[:k] / np.arange(1.0, k + 1)
    lower = (1 / (k + 1 + np.flatnonzero(censored[k:positive]))).sum()
    y = special.digamma(positive + 1) - special.digamma(ranks + 0.5)
    y -= lower + capped[::-1].cumsum()[::-1] - capped / 2
    y += STEP / 2 - y[0] % STEP
    places = np.maximum.accumulate((y[::-1] / STEP).astype(np.int64).clip(0))[::-1]
    first = places.item(-1)
    count = np.bincount(places - first, ~censored[:k]).astype(np.float64)
    return first, places - first, ranks, count


@lru_cache(maxsize=4096)
def _plain_places(positive: int, k: int) -> tuple[int, Ints, Floats, Floats]:
    return _places(positive, k, np.zeros(k, np.bool_))


def _unrounded(sample: Sample, k: int) -> Floats:
    """The k + 1 largest amounts, with equal ones spread over the range that rounds to them."""
    if k + 1 < sample.plain or np.diff(sample.amounts[: k + 2]).all():
        return sample.amounts[: k + 1]
    above = FreeExcesses.of([sample], [k]).unrounded()
    start = above.thresholds.item()
    tied = np.linspace(start, sample.amounts.item(k), k - len(above.values) + 2)[1:]
    return np.minimum.accumulate(np.append(start + above.values, tied))
