"""Confidence intervals for the extreme value index of one series or many."""

import secrets
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import analyse
from evicore.inference.options import Engine, Fit, Method, Options, Rho
from evicore.results import Interval, Intervals, Unanalysed
from evicore.tail.sample import Sample, prepare, require_same_labels

Rng = np.random.Generator | int | None


def interval(
    y: ArrayLike,
    k: int | None = None,
    *,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    gamma0: float = 1.0,
) -> Interval:
    """A confidence interval for the extreme value index γ of the amounts `y`.

    The k largest amounts are perturbed under a fitted tail, and the spread of the perturbed
    estimates gives the interval (Tang, Wang and Li 2025, arXiv 2512.08258).

    Args:
        y: every amount of the series, zeros and negatives too, in any order.
        k: how many exceedances to use, exactly. By default it is chosen from the data. Under
            `robust` the GPD takes all k, and the Pareto pivot at most 3n^⅓ of them.
        method: the paper's `rptb`; `robust`, which also holds where the tail is not yet Pareto,
            and allows any real γ; `gpd`, its freer half; `ptb`, `refit`, `rptb_sum`; or the
            baselines `an`, `para` and `boot`.
        level: the confidence level.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate.
        draws: the number of Monte Carlo samples.
        rng: a seed or a generator for Monte Carlo; fresh entropy by default.
        censored: true for each amount that was capped. If any exceedance was, the result's method
            is `censored`, unless `gpd` or `robust` was asked for.
        c1: sets the rate of the noise, b = c1·k^−0.51.
        rho: the second-order index, or "estimate". By default −1, and −0.8 for `refit`.
        fit: how the RGPD is fitted, `linear` or `ml`.
        gamma0: the null value for the p-values: 1 tests the mean, 0.5 the variance, and under
            `gpd` or `robust` 0 tests for a heavy tail.

    Returns:
        An `Interval`: `gamma`, `lower` and `upper`, the tail and fits behind them, and `flags`.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.

    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> r = interval(y)
    >>> r.k, r.lower < 0.5 < r.upper
    (37, True)
    """
    options = Options(method, (level,), engine, draws, c1, rho, fit, gamma0)
    return interval_of(prepare(y, censored), k, options, *seeds(rng, 1))


def intervals(
    samples: Iterable[ArrayLike],
    k: int | Sequence[int | None] | NDArray[np.integer] | None = None,
    *,
    method: Method = "rptb",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: Iterable[ArrayLike | None] | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    gamma0: float = 1.0,
    errors: Literal["raise", "status"] = "raise",
    check_model: bool = True,
) -> Intervals:
    """`interval` for many series at once: the rows of a 2-D array, or a list of arrays.

    Args:
        samples: the amounts of each series.
        k: one number for all, or one per series. By default each is chosen from the data.
        method: as for `interval`.
        level: the confidence level.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate.
        draws: the number of Monte Carlo samples.
        rng: an integer gives every series what `interval` gives it with that seed; a generator
            gives each its own noise, as a simulation study needs.
        censored: for each series, true for each amount that was capped, or None.
        c1: sets the rate of the noise, b = c1·k^−0.51.
        rho: the second-order index, or "estimate".
        fit: how the RGPD is fitted, `linear` or `ml`.
        gamma0: the null value for the p-values.
        errors: with `status`, a series that cannot be analysed gets NaN, a `status` and a
            `reason`, and does not stop the others.
        check_model: false skips the second fit, by `robust`, that raises `model_sensitive`. That
            makes the paper's methods about three times as fast.

    Returns:
        An `Intervals`: the fields of `Interval` as arrays, in the order of the series.

    Raises:
        AnalysisError: for the first series that cannot be analysed, unless `errors="status"`.

    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> found = intervals([y, y**2, y[:9]], errors="status")
    >>> found.hill.round(1).tolist(), found.status.tolist()
    ([0.5, 1.0, nan], ['ok', 'ok', 'too_few'])
    """
    options = Options(method, (level,), engine, draws, c1, rho, fit, gamma0)
    if errors not in ("raise", "status"):
        raise AnalysisError(f"errors must be 'raise' or 'status', not {errors!r}")
    if hasattr(samples, "columns") or isinstance(samples, Mapping):
        raise AnalysisError("pass a data frame or a dict as a list of its series")
    for name, each in (("k", k), ("censored", censored)):
        # Iterating over these would give their keys, or no particular order.
        if isinstance(each, Mapping | Set) or hasattr(each, "columns"):
            raise AnalysisError(f"pass {name} as a list, in the order of the series")
        require_same_labels(samples, each, name)
    series = list(samples)
    if not series:
        raise AnalysisError("there are no series to analyse", Status.TOO_FEW)
    ks: list[Any] = list(k) if isinstance(k, Iterable) else [k] * len(series)
    marks = [None] * len(series) if censored is None else list(censored)
    for name, given in (("k", ks), ("censored", marks)):
        if len(given) != len(series):
            raise AnalysisError(f"{name} has {len(given)} entries for {len(series)} series")

    noise = seeds(rng, len(series))
    parts = []
    # Sorted copies of a few hundred series at a time keep memory small and the cache warm.
    for start in range(0, len(series), 256):
        rows = slice(start, start + 256)
        prepared = [_prepared(y, mark) for y, mark in zip(series[rows], marks[rows], strict=True)]
        found = analyse(prepared, ks[rows], options, noise[rows], check_model=check_model)
        for i, one in enumerate(found, start):
            if errors == "raise" and isinstance(one, Unanalysed):
                raise AnalysisError(f"series {i}: {one.error}", one.error.status)
        parts.append(Intervals.of(found, level=options.levels[0], gamma0=options.gamma0))
    return Intervals.joined(parts)


def interval_of(sample: Sample, k: int | None, options: Options, seed: int) -> Interval:
    """`interval`, for a sample that is already checked and sorted."""
    (found,) = analyse([sample], [k], options, [seed])
    if isinstance(found, Unanalysed):
        raise found.error
    return found


def seeds(rng: Rng, count: int) -> list[int]:
    """A Monte Carlo seed for each series."""
    if rng is None:
        return [secrets.randbits(63) for _ in range(count)]
    if isinstance(rng, Integral):
        if rng < 0:
            raise AnalysisError(f"a seed must not be negative, but rng is {rng}")
        return [int(rng)] * count
    drawn: list[int] = np.random.default_rng(rng).integers(2**63, size=count).tolist()
    return drawn


def _prepared(y: ArrayLike, censored: ArrayLike | None) -> Sample | AnalysisError:
    try:
        return prepare(y, censored)
    except AnalysisError as error:
        return error
