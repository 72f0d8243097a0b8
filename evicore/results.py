"""What `interval` and `intervals` return."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError
from evicore.inference.analysis import Columns, blank
from evicore.tail.sample import Floats, Ints

Text = NDArray[np.str_]


@dataclass(frozen=True, slots=True)
class Interval:
    """An interval for γ with the fits behind it. A field that does not apply is None."""

    gamma: float
    lower: float
    upper: float
    level: float
    method: str
    n: int
    k: int
    threshold: float
    hill: float
    flags: tuple[str, ...]
    k_reason: str
    gamma0: float
    p_two_sided: float
    p_less: float
    engine: str
    draws: int | None
    n_censored: int
    weight: float | None
    rgpd_gamma: float | None
    rgpd_delta: float | None
    rgpd_tau: float | None
    rho: float | None
    w2_gpd: float | None
    w2_rgpd: float | None


@dataclass(frozen=True, slots=True, eq=False)
class Intervals:
    """The fields of `Interval` as arrays, with NaN (or 0) where one does not apply.

    `result[i]` is the i-th series' `Interval`.
    """

    gamma: Floats
    lower: Floats
    upper: Floats
    level: Floats
    method: Text
    n: Ints
    k: Ints
    threshold: Floats
    hill: Floats
    flags: NDArray[np.object_]
    k_reason: NDArray[np.object_]
    gamma0: Floats
    p_two_sided: Floats
    p_less: Floats
    engine: Text
    draws: Ints
    n_censored: Ints
    weight: Floats
    rgpd_gamma: Floats
    rgpd_delta: Floats
    rgpd_tau: Floats
    rho: Floats
    w2_gpd: Floats
    w2_rgpd: Floats
    status: NDArray[np.object_]
    reason: NDArray[np.object_]

    def __len__(self) -> int:
        return len(self.gamma)

    def __getitem__(self, i: int) -> Interval:
        if self.status[i] != "ok":
            raise AnalysisError(self.reason[i], self.status[i])
        values = {name: getattr(self, name).item(i) for name in _FIELDS}
        values["draws"] = values["draws"] or None
        return Interval(**{name: v if v == v else None for name, v in values.items()})  # type: ignore[arg-type]

    def __iter__(self) -> Iterator[Interval]:
        return (self[i] for i in range(len(self)))


_FIELDS = [field.name for field in fields(Interval)]


def blank_columns(size: int) -> Columns:
    """The columns of an `Intervals` in which nothing has been computed yet."""
    out = blank(_FIELDS, size)
    out |= {name: np.zeros(size, dtype=np.int64) for name in ("n", "k", "draws", "n_censored")}
    out |= {name: np.zeros(size, dtype="U11") for name in ("method", "engine")}
    for name, nothing in (("k_reason", ""), ("status", ""), ("reason", ""), ("flags", ())):
        out[name] = np.empty(size, dtype=object)
        out[name].fill(nothing)
    return out
