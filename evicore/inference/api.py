"""Confidence intervals for the extreme value index of one series or many."""

import secrets
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evicore.errors import AnalysisError
from evicore.inference import analysis
from evicore.inference.analysis import Case, Columns
from evicore.inference.options import Engine, Fit, Method, Options, Rho
from evicore.results import Interval, Intervals, blank_columns
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample, prepare, require_same_labels
from evicore.tail.second_order import choose_rho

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
        k: how many exceedances to use, exactly. By default it is chosen from the data.
        method: `rptb`, `ptb`, `refit`, `rptb_sum`, or the baselines `an`, `para` and `boot`.
        level: the confidence level.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate.
        draws: the number of Monte Carlo samples.
        rng: a seed or a generator for Monte Carlo; fresh entropy by default.
        censored: true for each amount that was capped. If any exceedance was, the result's method
            is `censored`, whichever was asked for.
        c1: sets the rate of the noise, b = c1·k^−0.51.
        rho: the second-order index, or "estimate". By default −1, and −0.8 for `refit`.
        fit: how the RGPD is fitted, `linear` or `ml`.
        gamma0: the null value for the p-values: 1 tests the mean, 0.5 the variance.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.

    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> r = interval(y)
    >>> r.k, r.lower < 0.5 < r.upper
    (37, True)
    """
    options = Options(method, (level,), engine, draws, c1, rho, fit, gamma0)
    return Intervals(**analyse([prepare(y, censored)], [k], options, seeds(rng, 1)))[0]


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
) -> Intervals:
    """`interval` for many series at once: the rows of a 2-D array, or a list of arrays.

    `k` is one number for all, or one a series. An integer `rng` gives every series what `interval`
    gives it with that seed; a generator gives each its own noise, as a simulation study needs.
    With `errors="status"` a series that cannot be analysed gets NaN, a `status` and a `reason`
    and does not stop the others.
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
        raise AnalysisError("there are no series to analyse", "too_few")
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
        part = analyse(prepared, ks[rows], options, noise[rows])
        if errors == "raise" and len(bad := np.flatnonzero(part["status"] != "ok")):
            i = bad[0]
            raise AnalysisError(f"series {start + i}: {part['reason'][i]}", part["status"][i])
        parts.append(part)
    return Intervals(**analysis.join(parts))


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


def summarise(cases: Sequence[Case], options: Options) -> Columns:
    """Estimates, endpoints (one column a level) and p-values, with the fits behind them."""
    levels = np.array(options.levels, dtype=np.float64)
    probabilities = np.concatenate([[0.5], (1 - levels) / 2, (1 + levels) / 2])
    out = analysis.evaluate(cases, options, probabilities)
    gamma = analysis.point_estimates(out, options)
    quantiles, below, above = out.pop("quantiles"), out.pop("below"), out.pop("above")
    # At very low levels Hill's estimate can fall outside the pivot's central part.
    return out | {
        "gamma": gamma,
        "lower": np.minimum(quantiles[:, 1 : 1 + len(levels)], gamma[:, None]),
        "upper": np.maximum(quantiles[:, 1 + len(levels) :], gamma[:, None]),
        "p_less": above,
        "p_two_sided": np.minimum(2 * np.minimum(below, above), 1),
    }


def analyse(
    samples: Sequence[Sample | AnalysisError],
    ks: Sequence[int | None],
    options: Options,
    noise: Sequence[int],
) -> Columns:
    """Choose each k, compute the intervals and raise the flags. Failures become statuses."""
    out = blank_columns(len(samples))
    out["level"][:], out["gamma0"][:] = options.levels[0], options.gamma0

    cases, rows, held = [], [], []
    for i, (sample, k, seed) in enumerate(zip(samples, ks, noise, strict=True)):
        try:
            if isinstance(sample, AnalysisError):
                raise sample
            out["n"][i] = sample.n
            choice = _choose(sample, k, options)
        except AnalysisError as error:
            out["status"][i], out["reason"][i] = error.status, str(error)
            continue
        rho, replaced = choose_rho(sample, options)
        out["k_reason"][i] = choice.reason
        held.append(replaced)
        cases.append(Case(sample, choice.k, rho, seed))
        rows.append(i)
    if not cases:
        return out

    found = summarise(cases, options)
    for j in np.flatnonzero(found["failure"] != "").tolist():
        if ks[rows[j]] is None:
            _move_past_failure(cases, j, found, options, out["k_reason"], rows[j])
    found["lower"], found["upper"] = found["lower"][:, 0], found["upper"][:, 0]
    found["reason"] = found["failure"]
    found["status"] = np.where(found["failure"] == "", "ok", "failed")
    found["k"] = np.array([case.k for case in cases])
    found["threshold"] = np.array([case.sample.amounts[case.k] for case in cases])
    places = np.array(rows)
    for name in found.keys() & out.keys():
        out[name][places] = found[name]
    marks = zip(found["n_censored"].tolist(), found["clipped"].tolist(), held, strict=True)
    for i, (sample, k, rho, _), (censored, clipped, replaced) in zip(
        rows, cases, marks, strict=True
    ):
        out["flags"][i] = (
            *diagnostics.series_flags(sample),
            *diagnostics.threshold_flags(sample, k),
            *diagnostics.method_flags(
                sample, k, options, censored=censored > 0, clipped=clipped, rho_clipped=replaced
            ),
            *(("unstable",) if diagnostics.drifts(sample, k, options.method, rho) else ()),
        )
    return out


def _prepared(y: ArrayLike, censored: ArrayLike | None) -> Sample | AnalysisError:
    try:
        return prepare(y, censored)
    except AnalysisError as error:
        return error


def _choose(sample: Sample, k: int | None, options: Options) -> thresholds.Choice:
    if k is None:
        return thresholds.recommend(sample, refit=options.method == "refit")
    thresholds.check_series(sample)
    thresholds.check_k(sample, k)
    return thresholds.Choice(int(k), "fixed by the user")


def _move_past_failure(
    cases: list[Case], j: int, found: Columns, options: Options, reasons: NDArray[Any], row: int
) -> None:
    """Replace case j with the next automatic k whose fit succeeds, if there is one."""
    failed = cases[j]
    for k, _ in thresholds.choices(failed.sample, refit=options.method == "refit"):
        retried = summarise([failed._replace(k=k)], options)
        if not retried["failure"][0]:
            cases[j] = failed._replace(k=k)
            reasons[row] = f"moved from k = {failed.k}, where the fit failed"
            for name, values in retried.items():
                found[name][j] = values[0]
            return
