"""All the noise of a release: OpenDP's exact samplers, on integers, with no seed.

Each cost here is that of adding or removing one claim.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

import numpy as np

from evicore.privacy.queries import Query
from evicore.tail.sample import Ints

# Keeps the true costs, once summed, below ε however its parts were rounded.
_MARGIN = 1 + 1e-9
_MOST_DRAWN_AHEAD = 256


class _Stock:
    """Laplace noise of one scale, drawn ahead. Each value is handed out once.

    The noise does not depend on the answers, so adding it later, in exact integers, is the same
    mechanism.
    """

    def __init__(self) -> None:
        self._values: Ints = np.empty(0, dtype=np.int64)
        self._taken = 0

    def take(self, count: int, scale: float) -> Ints:
        if count > len(self._values):
            # In step with what was needed so far, so that little is drawn in vain.
            zeros = np.zeros(count + min(self._taken // 4, _MOST_DRAWN_AHEAD), dtype=np.int64)
            self._values = np.append(self._values, laplace(scale)(zeros))
        taken, self._values = self._values[:count], self._values[count:]
        self._taken += count
        return taken


_stocks: ContextVar[defaultdict[float, _Stock] | None] = ContextVar("stocks", default=None)


@contextmanager
def drawn_in_bulk() -> Iterator[None]:
    """For many releases in one thread: a call of OpenDP costs as much as 15 noise values do.

    What is left over is discarded at the end, so no other thread or forked process can reuse it.
    """
    token = _stocks.set(defaultdict(_Stock))
    try:
        yield
    finally:
        _stocks.reset(token)


def noise_scale(sensitivity: int, epsilon: float) -> float:
    return sensitivity / epsilon * _MARGIN


def noisy(query: Query, epsilon: float) -> Ints:
    """The answers plus discrete Laplace noise. Costs `epsilon` in all."""
    scale = noise_scale(query.sensitivity, epsilon)
    if (stocks := _stocks.get()) is not None:
        return query.answers + stocks[scale].take(len(query.answers), scale)
    return np.array(laplace(scale)(np.ascontiguousarray(query.answers, dtype=np.int64)))


def noisy_best(query: Query, epsilon: float) -> int:
    """The place of the highest of monotonic scores after exponential noise. Costs `epsilon`."""
    measurement = noisy_max(noise_scale(query.sensitivity, epsilon))
    return int(measurement(np.ascontiguousarray(query.answers, dtype=np.int64)))


@lru_cache(maxsize=1024)
def laplace(scale: float) -> Any:
    dp, integers = _opendp()
    return dp.m.make_laplace(integers, dp.l1_distance(T="i64"), scale)


@lru_cache(maxsize=1024)
def noisy_max(scale: float) -> Any:
    dp, integers = _opendp()
    distance = dp.linf_distance(T="i64", monotonic=True)
    return dp.m.make_noisy_max(integers, distance, dp.max_divergence(), scale)


def _opendp() -> tuple[Any, Any]:
    import opendp.prelude  # here, as `import evicore` must stay quick

    dp: Any = opendp.prelude
    dp.enable_features("contrib")
    return dp, dp.vector_domain(dp.atom_domain(T="i64"))
