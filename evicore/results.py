"""What `interval` and `intervals` return."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from evicore.errors import AnalysisError, Status
from evicore.tail.sample import Floats, Ints

Text = NDArray[np.str_]
# Holds the name of any method or engine.
TEXT = "U11"


@dataclass(frozen=True, slots=True)
class Interval:
    """An interval for γ with the fits behind it. A field that does not apply is None.

    Attributes:
        gamma: the estimate: the median of γ's distribution, or Hill's where bias is not corrected.
        lower: the interval's lower end.
        upper: its upper end.
        level: its confidence level.
        method: the method that was used: `censored` if capped claims ruled out the one asked for.
        n: how many amounts the series has, zeros and negatives too.
        k: how many of the largest were used.
        threshold: the amount that they exceed, the (k + 1)-th largest.
        hill: Hill's estimate at k, allowing for capped claims.
        flags: doubts about the interval; `evicore.FLAGS` explains each.
        k_reason: why this k, in words.
        gamma0: the null value of the p-values.
        p_two_sided: the p-value of γ = gamma0.
        p_less: the p-value of γ ≥ gamma0: small when the tail is lighter than that.
        engine: `analytic`, `monte_carlo` or `closed_form`.
        draws: the number of Monte Carlo samples.
        n_censored: how many of the k were capped.
        weight: the share of the paper's GPD in the mixture.
        rgpd_gamma: the refined GPD's γ.
        rgpd_delta: its δ.
        rgpd_tau: its τ, which is ρ over Hill's estimate.
        rho: the second-order index that it was fitted with.
        w2_gpd: the Cramér–von Mises statistic of the paper's GPD.
        w2_rgpd: that of the refined GPD.
        gpd_threshold: where the GPD with a free scale starts: `threshold`, or halfway to the next
            amount if claims are tied with it.
        gpd_gamma: that GPD's γ by maximum likelihood, from −1 up.
        gpd_scale: its σ.
        gpd_p: the p-value of its goodness of fit, allowing for the fitting. None if claims are
            capped.
        group_gamma: the γ of the prior, if there was one.
        credibility_weight: the share that the series' own claims carry against that prior.

    >>> import evicore
    >>> r = evicore.interval((np.arange(1, 2001) / 2001) ** -0.5)
    >>> r.method, r.k, round(r.hill, 2), r.flags
    ('robust', 190, 0.49, ())
    """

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
    gpd_threshold: float | None = None
    gpd_gamma: float | None = None
    gpd_scale: float | None = None
    gpd_p: float | None = None
    group_gamma: float | None = None
    credibility_weight: float | None = None


class Unanalysed(NamedTuple):
    """A series that has no interval."""

    error: AnalysisError
    n: int


@dataclass(frozen=True, slots=True, eq=False)
class Intervals:
    """The fields of `Interval` as arrays, with NaN (or 0) where one does not apply.

    `result[i]` is the i-th series' `Interval`.

    Attributes:
        status: `ok`, or the short name of why a series has no interval.
        reason: the same in words.

    >>> import evicore
    >>> found = evicore.intervals([np.arange(1, 501) ** -0.5, np.arange(1, 901) ** -0.25])
    >>> found.k.tolist(), found[1].n
    ([95, 127], 900)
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
    gpd_threshold: Floats = field(default_factory=lambda: np.empty(0))
    gpd_gamma: Floats = field(default_factory=lambda: np.empty(0))
    gpd_scale: Floats = field(default_factory=lambda: np.empty(0))
    gpd_p: Floats = field(default_factory=lambda: np.empty(0))
    group_gamma: Floats = field(default_factory=lambda: np.empty(0))
    credibility_weight: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, results: Sequence[Interval | Unanalysed], **shared: float) -> Self:
        """Gather results into arrays. Those without an interval still get the `shared` fields."""

        def row(one: Interval | Unanalysed) -> tuple[Any, ...]:
            if isinstance(one, Interval):
                values = _VALUES(one)
                return *values[:_STATUS], str(Status.OK), "", *values[_STATUS:]
            known = {**shared, "n": one.n, "status": one.error.status, "reason": str(one.error)}
            return tuple(known.get(column.name) for column in fields(cls))

        columns = zip(fields(cls), zip(*map(row, results), strict=True), strict=True)
        return cls(*(_array(column.name, column.type, values) for column, values in columns))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The series of each part in turn."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.gamma)

    def __getitem__(self, i: int) -> Interval:
        if self.status[i] != Status.OK:
            raise AnalysisError(self.reason[i], self.status[i])
        values = {name: getattr(self, name).item(i) for name in _FIELDS}
        values["draws"] = values["draws"] or None
        return Interval(**{name: v if v == v else None for name, v in values.items()})  # type: ignore[arg-type]

    def __iter__(self) -> Iterator[Interval]:
        return (self[i] for i in range(len(self)))


_FIELDS = [column.name for column in fields(Interval)]
_STATUS = [column.name for column in fields(Intervals)].index("status")
_VALUES = attrgetter(*_FIELDS)


def _array(name: str, kind: object, values: Sequence[Any]) -> Any:
    if kind == Floats:
        return np.array(values, dtype=np.float64)  # None becomes NaN
    if kind == Ints:
        return np.array([value or 0 for value in values], dtype=np.int64)
    filled = [value or (() if name == "flags" else "") for value in values]
    return np.array(filled, dtype=TEXT) if kind == Text else np.fromiter(filled, dtype=object)
