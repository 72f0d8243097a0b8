"""Confidence intervals for the extreme value index of one series or many."""

import secrets
import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evicore.development.developed import Developed
from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import analyse
from evicore.inference.options import Engine, Fit, Method, Options, Rho
from evicore.results import Interval, Intervals
from evicore.tail.prior import Prior
from evicore.tail.sample import Sample, prepare, require_same_labels

Amounts = ArrayLike | Developed
Rng = np.random.Generator | int | None

_SERIES_A_BATCH, _AMOUNTS_A_BATCH = 1024, 4_000_000


def interval(
    y: Amounts,
    k: int | None = None,
    *,
    method: Method = "robust",
    level: float = 0.95,
    engine: Engine = "auto",
    draws: int = 2000,
    rng: Rng = None,
    censored: ArrayLike | None = None,
    c1: float = 2.5,
    rho: Rho = None,
    fit: Fit = "linear",
    gamma0: float = 1.0,
    prior: Prior | None = None,
) -> Interval:
    """A confidence interval for the extreme value index γ of the amounts `y`.

    γ says how fast the chance of a large claim falls: as amount^(−1/γ). From γ = 1 up the mean is
    infinite, and from 0.5 the variance. Every method sorts the amounts, keeps the k largest, fits a
    tail to them and gives the values of γ that those k leave plausible.

    The default, `robust`, holds whether or not the tail is Pareto yet. The paper's `rptb` fits a
    Pareto tail and a refined one, adds noise to the k amounts, and takes the interval from the
    spread of the estimates under each fit (Tang, Wang and Li 2025, arXiv 2512.08258). For a small
    series, give a `prior` from `group_priors`. Always read the result's `flags`. For prices too,
    see `fit`.

    Args:
        y: every amount of the series, zeros and negatives too, or the result of `develop`.
        k: how many exceedances to use, exactly. By default it is chosen from the data.
        method: `robust`, for any real γ; `gpd`, one of its two models; the paper's `rptb` and
            `ptb`; `refit`, `rptb_sum`; or the baselines `an`, `para` and `boot`. `robust` and
            `gpd` refuse the paper's options: `engine`, `draws`, `c1`, `rho` and `fit`.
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
        prior: what is known of γ from elsewhere, under `robust`. With one, 10 claims are enough.

    Returns:
        An `Interval`: `gamma`, `lower` and `upper`, the tail and fits behind them, and `flags`.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.

    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> r = interval(y)
    >>> r.k, r.lower < 0.5 < r.upper
    (190, True)
    """
    options = Options(method, (level,), engine, draws, c1, rho, fit, gamma0)
    sample = sample_from(y, censored, options.checked(prior))
    return analyse([sample], [k], options, seeds(rng, 1)).intervals[0]


def intervals(
    samples: Iterable[Amounts],
    k: int | Sequence[int | None] | NDArray[np.integer] | None = None,
    *,
    method: Method = "robust",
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
    prior: Prior | Iterable[Prior | None] | None = None,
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
            makes the paper's methods about twice as fast at an automatic k.
        prior: under `robust`, one `Prior` for all, or one per series as `group_priors` gives them.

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
    series = series_of(samples, errors)
    ks = one_for_each(k, samples, len(series), "k")
    marks = one_for_each(censored, samples, len(series), "censored")
    priors = [options.checked(one) for one in one_for_each(prior, samples, len(series), "prior")]

    noise, waiting = seeds(rng, len(series)), map(_prepared, series, marks, priors)
    parts, end = [], 0
    while end < len(series):
        prepared = _next_batch(waiting)
        start, end = end, end + len(prepared)
        own = ks[start:end], options, noise[start:end]
        found = analyse(prepared, *own, check_model=check_model).intervals
        raise_first(found, errors, start)
        parts.append(found)
    return Intervals.joined(parts)


def sample_from(y: Amounts, censored: ArrayLike | None, prior: Prior | None = None) -> Sample:
    if not isinstance(y, Developed):
        return prepare(y, censored, prior)
    if censored is not None:
        raise AnalysisError("developed claims are capped by the `policy_limits` of `develop`")
    return y.sample(prior)


def raise_first(found: Intervals, errors: str, start: int = 0) -> None:
    if errors == "raise" and (failed := found.status != Status.OK).any():
        i = int(failed.argmax())
        raise AnalysisError(f"series {start + i}: {found.reason[i]}", found.status[i])


def series_of(samples: Iterable[Amounts], errors: str = "raise") -> list[Amounts]:
    if errors not in ("raise", "status"):
        raise AnalysisError(f"errors must be 'raise' or 'status', not {errors!r}")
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


def _next_batch(waiting: Iterator[Sample | AnalysisError]) -> list[Sample | AnalysisError]:
    """Each is a sorted copy, so only some are held at a time."""
    batch, amounts = [], 0
    for one in islice(waiting, _SERIES_A_BATCH):
        batch.append(one)
        if (amounts := amounts + getattr(one, "n", 0)) > _AMOUNTS_A_BATCH:
            break
    return batch


def _prepared(
    y: Amounts, censored: ArrayLike | None, prior: Prior | None
) -> Sample | AnalysisError:
    try:
        return sample_from(y, censored, prior)
    except AnalysisError as error:
        return error
