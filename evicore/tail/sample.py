"""One series, checked and sorted. Messages here give counts and never an amount."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evicore.errors import AnalysisError, Status
from evicore.flags import Flag
from evicore.tail.prior import Prior

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_MOST_PLAIN = 1024


class Completion(NamedTuple):
    """One way in which a series' open and late claims may end, in the order of a `Sample`."""

    amounts: Floats
    # Infinite where a claim has none. A claim that has reached its limit is censored.
    limits: Floats
    # The calendar year of each loss.
    years: Ints

    @property
    def censored(self) -> Bools | None:
        return None if np.isinf(self.limits).all() else self.amounts >= self.limits


class Sample(NamedTuple):
    """Amounts, largest first and censored ones first among equals."""

    amounts: Floats
    censored: Bools | None
    n: int
    positive: int
    # How many amounts can serve as a threshold: positive, and at or above the floor.
    usable: int
    # What is known of its γ from elsewhere. Only `robust` takes one.
    prior: Prior | None = None
    # At least so many of the largest amounts all differ and are uncapped. Among those, no rule for
    # ties or caps applies, and to know that spares most of the work on a series.
    plain: int = 0
    # From the lightest to the heaviest, if its claims may yet move. `amounts` is the middle one.
    completions: tuple[Completion, ...] = ()
    # About where its amounts came from. Every result carries them.
    doubts: tuple[Flag, ...] = ()

    @classmethod
    def of_counts(cls, n: int, positive: int, usable: int) -> "Sample":
        """A plain sample without its amounts, since the rules for k look at the counts only."""
        return cls(np.empty(0), None, n, positive, usable, plain=n)

    def __repr__(self) -> str:
        return f"Sample(n={self.n})"

    def thinned(self, count: int) -> "Sample":
        """With about so many of its completions, evenly spread."""
        step = len(self.completions) // count
        return self._replace(completions=self.completions[step // 2 :: step]) if step > 1 else self

    def n_censored(self, k: int) -> int:
        """How many of the k largest are censored."""
        return 0 if self.censored is None else int(np.count_nonzero(self.censored[:k]))


def prepare(
    y: ArrayLike,
    censored: ArrayLike | None = None,
    prior: Prior | None = None,
    floor: float | None = None,
) -> Sample:
    """Check and sort a user's array."""
    if isinstance(y, np.ma.MaskedArray) and np.ma.is_masked(y):
        raise AnalysisError("the amounts include masked values: pass y.compressed()")
    try:
        raw = np.asarray(y)
        if raw.dtype.kind in "cmM":
            raise TypeError
        amounts = raw.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise AnalysisError("the amounts must be real numbers, in a flat sequence") from None
    if amounts.ndim != 1:
        raise AnalysisError(
            f"one series must be one-dimensional, not of shape {amounts.shape}: `interval` takes "
            "one series, `intervals` a 2-D array or a list of arrays"
        )
    if censored is None:
        # Negated twice, and not reversed: numpy is far quicker on contiguous arrays.
        descending = np.negative(amounts)
        descending.sort()
        return from_sorted(np.negative(descending, out=descending), None, floor, prior)
    marks = marks_for(y, censored, "censored")
    order = np.lexsort((marks, amounts))[::-1]
    return from_sorted(amounts[order], marks[order], floor, prior)


def marks_for(y: ArrayLike, given: ArrayLike, name: str) -> Bools:
    """Check a user's true or false for each amount of `y`. They are paired by position."""
    demand = f"{name} must be true or false (1 or 0) for each amount"
    marks = np.asarray(given)
    if marks.shape != np.shape(y):
        raise AnalysisError(
            f"{name} has shape {marks.shape} but the amounts have {np.shape(y)}: {demand}"
        )
    require_same_labels(y, given, name)
    try:
        valid = marks.dtype == np.bool_ or ((marks == 0) | (marks == 1)).all()
    except TypeError:  # pandas' NA is neither equal nor unequal
        valid = False
    if not valid or (isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given)):
        raise AnalysisError(f"{demand}, with none missing")
    return marks.astype(np.bool_)


def require_same_labels(data: object, given: object, name: str) -> None:
    """pandas pairs by label and we by position: refuse where the two would differ."""
    ours, theirs = getattr(data, "index", None), getattr(given, "index", None)
    equals = getattr(ours, "equals", None)
    if equals and hasattr(theirs, "equals") and not equals(theirs):
        raise AnalysisError(
            f"{name} and the amounts have different pandas indexes: reindex {name} like the "
            "amounts, or pass it as an array to pair them by position"
        )


def from_sorted(
    amounts: Floats,
    censored: Bools | None = None,
    floor: float | None = None,
    prior: Prior | None = None,
) -> Sample:
    """Check amounts that are already in descending order."""
    n = len(amounts)
    if n == 0:
        raise AnalysisError("the series is empty: there are no amounts", Status.TOO_FEW)
    if not -np.inf < amounts.item(-1) <= amounts.item(0) < np.inf:
        if missing := np.count_nonzero(np.isnan(amounts)):
            raise AnalysisError(f"{missing} of the {n} amounts are NaN: remove missing values")
        if infinite := np.count_nonzero(np.isinf(amounts)):
            raise AnalysisError(f"{infinite} of the {n} amounts are infinite: remove or cap them")
        raise AnalysisError("the amounts are not in descending order")
    positive = n if amounts.item(-1) > 0 else int(np.count_nonzero(amounts > 0))
    usable = positive if floor is None or floor <= 0 else int(np.count_nonzero(amounts >= floor))
    return Sample(amounts, censored, n, positive, usable, prior, _plain(amounts, censored))


def _plain(amounts: Floats, censored: Bools | None) -> int:
    count = min(len(amounts) - 1, _MOST_PLAIN)
    if not count:
        return 0
    special = amounts[:count] == amounts[1 : count + 1]
    if censored is not None:
        special |= censored[:count]
    first = int(special.argmax())
    return first if special.item(first) else count
