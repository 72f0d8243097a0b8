"""What `interval` and `intervals` return."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evicore.errors import AnalysisError, Status
from evicore.tail.sample import Floats, Ints

Real = TypeVar("Real")
Maybe = TypeVar("Maybe")
Whole = TypeVar("Whole")
Word = TypeVar("Word")
# Holds the name of any method or engine.
TEXT = "U11"


@dataclass(frozen=True, slots=True, eq=False)
class _Figures(Generic[Real, Maybe, Whole, Word]):
    """Of one interval, or of many as arrays."""

    gamma: Real
    lower: Real
    upper: Real
    level: Real
    method: Word
    n: Whole
    k: Whole
    threshold: Real
    hill: Real
    gamma0: Real
    p_two_sided: Real
    p_less: Real
    engine: Word
    n_censored: Whole
    weight: Maybe
    rgpd_gamma: Maybe
    rgpd_delta: Maybe
    rgpd_tau: Maybe
    rho: Maybe
    w2_gpd: Maybe
    w2_rgpd: Maybe
    gpd_threshold: Maybe
    gpd_gamma: Maybe
    gpd_scale: Maybe
    gpd_p: Maybe
    group_gamma: Maybe
    credibility_weight: Maybe


@dataclass(frozen=True, slots=True)
class Interval(_Figures[float, float | None, int, str]):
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

    flags: tuple[str, ...]
    k_reason: str
    draws: int | None


@dataclass(frozen=True, slots=True, eq=False)
class Intervals(_Figures[Floats, Floats, Ints, NDArray[np.str_]]):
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

    flags: NDArray[np.object_]
    k_reason: NDArray[np.object_]
    draws: Ints
    status: NDArray[np.object_]
    reason: NDArray[np.object_]

    def among(self, errors: Sequence[AnalysisError | None], **shared: ArrayLike) -> Self:
        """With a row for each error too. Those rows get the `shared` fields, and are else empty."""
        failed = np.array([error is not None for error in errors])
        known = shared | {"status": [error.status for error in errors if error]}
        known |= {"reason": [str(error) for error in errors if error]}
        columns = {}
        for name, own in ((f.name, getattr(self, f.name)) for f in fields(self)):
            columns[name] = column = np.empty(len(errors), own.dtype)
            column.fill(() if name == "flags" else {"f": np.nan, "i": 0}.get(own.dtype.kind, ""))
            column[~failed] = own
            if name in known:
                column[failed] = known[name]
        return type(self)(**columns)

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
