"""All the noise of a release: OpenDP's exact samplers, on integers, with no seed.

Each cost here is that of adding or removing one claim.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from evicore.privacy.queries import Query
from evicore.tail.sample import Ints

# Keeps the true costs, once summed, below ε however its parts were rounded.
_MARGIN = 1 + 1e-9


def noise_scale(sensitivity: int, epsilon: float) -> float:
    return sensitivity / epsilon * _MARGIN


def noisy(asked: Sequence[tuple[Query, float]]) -> list[Ints]:
    """Each query's answers plus discrete Laplace noise. Each costs the ε that is beside it.

    Every answer gets noise of its own. So those of one scale can share a call of OpenDP, which
    takes as long as ten answers do.
    """
    by_scale = defaultdict[float, dict[int, Ints]](dict)
    for place, (query, epsilon) in enumerate(asked):
        by_scale[noise_scale(query.sensitivity, epsilon)][place] = query.answers
    found: dict[int, Ints] = {}
    for scale, exact in by_scale.items():
        values = iter(laplace(scale)(np.concatenate(list(exact.values()), dtype=np.int64)))
        found |= {place: np.fromiter(values, np.int64, len(own)) for place, own in exact.items()}
    return [found[place] for place in range(len(asked))]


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
