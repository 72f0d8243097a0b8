"""Random numbers as hashes of what they are for, so that no other claim or row order moves them."""

import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from evicore.tail.sample import Floats, Ints

Keys = NDArray[np.uint64]

_ODD = 0x9E3779B97F4A7C15


def keys_of(ids: Iterable[str]) -> Keys:
    return np.fromiter((zlib.crc32(text.encode()) for text in ids), dtype=np.uint64)


def mixed(keys: Keys, purpose: int | Keys) -> Keys:
    """New keys, unrelated to those for any other purpose. This is SplitMix64's finaliser."""
    x: Keys = keys + np.asarray(purpose, dtype=np.uint64).reshape(np.shape(purpose) or 1) * _ODD
    x ^= x >> 30
    x *= 0xBF58476D1CE4E5B9
    x ^= x >> 27
    x *= 0x94D049BB133111EB
    x ^= x >> 31
    return x


def uniforms(keys: Keys) -> tuple[Floats, Floats]:
    """Two independent numbers in (0, 1) from each mixed key."""
    return ((keys >> 32) + 0.5) / 2**32, ((keys & 0xFFFFFFFF) + 0.5) / 2**32


def poisson(means: Floats, chances: Floats) -> Ints:
    """The Poisson quantiles at these chances."""
    counts = np.zeros(len(means), dtype=np.int64)
    log_term, below = -means, np.exp(-means)
    going, count = np.flatnonzero(below < chances), 0
    while len(going):
        count += 1
        counts[going] = count
        log_term[going] += np.log(means[going] / count)
        below[going] += np.exp(log_term[going])
        going = going[below[going] < chances[going]]
    return counts
