"""All the noise of a release: OpenDP's exact samplers, on integers, with no seed.

Each cost here is that of adding or removing one claim.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from evicore.privacy.queries import Query
from evicore.tail.sample import Ints

# Keeps the true costs, once summed, below ε however its parts were rounded.
_MARGIN = 1 + 1e-9


def noise_scale(sensitivity: int, epsilon: float) -> float:
    return sensitivity / epsilon * _MARGIN


def noisy(query: Query, epsilon: float) -> Ints:
    """The answers plus discrete Laplace noise. Costs `epsilon` in all."""
    measurement = laplace(noise_scale(query.sensitivity, epsilon))
    return np.array(measurement(np.ascontiguousarray(query.answers, dtype=np.int64)))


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
