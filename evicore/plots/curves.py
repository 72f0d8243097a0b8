"""The numbers behind the diagnostic plots. Every curve starts at the largest claim."""

import numpy as np

from evicore.tail.sample import Floats, Ints, Sample


def hill(sample: Sample) -> tuple[Ints, Floats]:
    """Hill's estimate at each k with a positive threshold.

    With censoring, the log-excesses are divided by the uncensored count, as in the intervals.
    """
    logs = np.log(sample.amounts[: sample.positive])
    k = np.arange(1, len(logs))
    counts = k if sample.censored is None else k - sample.censored[: len(k)].cumsum()
    totals = (k * -np.diff(logs)).cumsum()
    return k[counts > 0], totals[counts > 0] / counts[counts > 0]


def survival(sample: Sample) -> Floats:
    """The plotting position of each amount: j/(n + 1) for the j-th largest, or Kaplan–Meier's."""
    rank = np.arange(1, sample.n + 1, dtype=np.float64)
    if sample.censored is None:
        return rank / (sample.n + 1)
    return np.where(sample.censored, 1, rank / (rank + 1))[::-1].cumprod()[::-1]


def tail_survival(sample: Sample, k: int) -> Floats:
    """The plotting positions of the k largest amounts, given that a claim is one of them."""
    positions: Floats = np.append(survival(sample), 1)
    return positions[:k] / float(positions[k])


def mean_excess(sample: Sample) -> tuple[Ints, Floats]:
    """At each distinct positive amount, how many claims exceed it and by how much on average.

    The amount is `sample.amounts[count]`. Censored claims count at their caps.
    """
    gaps = -np.diff(sample.amounts[: sample.positive])
    counts = np.arange(1, len(gaps) + 1)
    return counts[gaps > 0], ((counts * gaps).cumsum() / counts)[gaps > 0]


def spread_ranks(count: int, most: int) -> Ints:
    """At most `most` of the positions below `count`: all the first, then ever fewer, and the last.

    A plot of these looks like a plot of them all, as the later ones crowd together.
    """
    if count <= most:
        return np.arange(count)
    whole = most // 3
    rest = np.geomspace(whole + 1, count, most - whole).round().astype(np.int64) - 1
    return np.union1d(np.arange(whole), rest)
