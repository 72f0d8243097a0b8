"""What the public functions share: a user's series, their arguments, and their seeds."""

import secrets
import struct
from collections.abc import Iterable, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evicore.development.developed import Developed
from evicore.errors import AnalysisError, Status
from evicore.tail.sample import Sample, prepare, require_same_labels

Amounts = ArrayLike | Developed
Rng = np.random.Generator | int | None


def sample_from(y: Amounts, censored: ArrayLike | None) -> Sample:
    if not isinstance(y, Developed):
        return prepare(y, censored)
    if censored is not None:
        raise AnalysisError("developed claims are capped by the `policy_limits` of `develop`")
    return y.sample()


def series_of(samples: Iterable[Amounts]) -> list[Amounts]:
    if hasattr(samples, "columns") or isinstance(samples, Mapping):
        raise AnalysisError("pass a data frame or a dict as a list of its series")
    if not (series := list(samples)):
        raise AnalysisError("there are no series to analyse", Status.TOO_FEW)
    return series


def one_for_each(given: object, samples: object, count: int, name: str) -> list[Any]:
    """An argument that holds for all of `count` series, or lists a value for each."""
    # Iterating over these would give their keys, or no particular order.
    if isinstance(given, Mapping | Set) or hasattr(given, "columns"):
        raise AnalysisError(f"pass {name} as a list, in the order of the series")
    require_same_labels(samples, given, name)
    values = list(given) if isinstance(given, Iterable) else [given] * count
    if len(values) != count:
        raise AnalysisError(f"{name} has {len(values)} entries for {count} series")
    return values


def seeds(rng: Rng, count: int) -> list[int]:
    """A Monte Carlo seed for each series."""
    if rng is None:
        return list(struct.unpack(f"{count}Q", secrets.token_bytes(8 * count)))
    if isinstance(rng, Integral):
        if rng < 0:
            raise AnalysisError(f"a seed must not be negative, but rng is {rng}")
        return [int(rng)] * count
    drawn: list[int] = np.random.default_rng(rng).integers(2**63, size=count).tolist()
    return drawn
