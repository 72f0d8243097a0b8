"""`fit` and `fits`: from what a user says of a series to its fit."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from evicore.development.developed import Developed
from evicore.errors import AnalysisError, Status
from evicore.fitting.fitted import Fit, Fits, fit_all
from evicore.inference import options as choices
from evicore.inference.api import Amounts, Rng, one_for_each, seeds, series_of
from evicore.inference.options import Options
from evicore.results import Intervals
from evicore.risk.described import Described
from evicore.risk.limits import Limits, reaches
from evicore.risk.request import bound, limits_for, positive
from evicore.risk.years.counts import CountLaw, Trend, count_law, yearly_trend
from evicore.risk.years.covered import history_of
from evicore.tail.prior import Prior
from evicore.tail.sample import marks_for, prepare


class Keywords(TypedDict, total=False):
    """What `fit` takes beside the amounts and k."""

    years: float | None
    dates: ArrayLike | None
    exposure: Mapping[int, float] | None
    next_exposure: float | None
    counts: CountLaw
    trend: Trend | None
    censored: ArrayLike | None
    policy_limits: ArrayLike | None
    max_loss: float | None
    floor: float | None
    prior: Prior | None
    method: choices.Method
    level: float
    gamma0: float
    engine: choices.Engine
    draws: int
    rng: Rng
    c1: float
    rho: choices.Rho
    fit: choices.Fit


_OF_THE_METHOD = ("method", "gamma0", "engine", "draws", "c1", "rho", "fit")
# For many series, each of these is one value for all or a list with one for each.
_EACH = ("years", "dates", "next_exposure", "censored", "policy_limits", "max_loss", "floor")


def fit(y: Amounts, k: int | None = None, **keywords: Unpack[Keywords]) -> Fit:
    """Fit a series once, and then ask it for γ and for any price.

    Args:
        y: every amount of the series, zeros and negatives too, or the result of `develop`, which
            brings its own dates, exposure and limits.
        k: how many exceedances to use, exactly. By default it is chosen from the data.
        years: the time that the claims cover, for figures per year. By default the dates' span.
        dates: each claim's date, or its year as a whole number.
        exposure: a whole year's premium, policies or sums insured, for each calendar year
            covered, with claims or not. Where `years` is longer than the dates span, it runs from
            the first year listed.
        next_exposure: the exposure to price for. By default that of the year after those
            covered if `exposure` has it, and otherwise the last year's.
        counts: the law of a year's number of claims where there are dates: `negative_binomial`,
            which lets the years vary as much as they have, or `poisson`.
        trend: "auto" follows a rise in the number of large claims as far as the years support
            one. "fit" follows a fall too, 0.03 states a yearly rate, and 0 is none.
        censored: true for each amount that was capped. Prices are of the loss before the cap.
        policy_limits: each claim's limit, with `inf` for none, or one limit for all. Claims at
            their limit count as capped, and prices are of what is paid after the limits. With
            developed claims, which know their limits, False gives the loss before them.
        max_loss: the largest possible claim. The tail is truncated there, so every mean is finite.
        floor: the amount below which claims are not reported.
        prior: what is known of the tail from elsewhere; see `evicore.group_priors`.
        method: `robust`, the default, for any real γ; `gpd`, one of its two models; the paper's
            `rptb` and `ptb` (Tang, Wang and Li 2025, arXiv 2512.08258), which need a tail close
            to Pareto; `refit`, `rptb_sum`; or the baselines `an`, `para` and `boot`. If capped
            claims rule one of the paper's out, the result's method is `censored`.
        level: the confidence level, by default 0.95.
        gamma0: the null value for the p-values: 1, the default, tests the mean, 0.5 the variance,
            and under `gpd` or `robust` 0 tests for a heavy tail.
        rng: a seed or a generator for Monte Carlo; fresh entropy by default.
        engine: `analytic`, `monte_carlo`, or `auto` for the first wherever it is accurate. This
            and the next four are the paper's options, which `robust` and `gpd` refuse.
        draws: the number of Monte Carlo samples, by default 2,000.
        c1: sets the rate of the noise, b = c1·k^−0.51. By default 2.5.
        rho: the second-order index, or "estimate". By default −1, and −0.8 for `refit`.
        fit: how the RGPD is fitted, `linear` or `ml`.

    Returns:
        A `Fit`, with `.interval`, `.quantile(p)`, `.expected_shortfall(p)`,
        `.return_level(period)`, `.layer_loss(attachment, limit)` and `.annual_loss(...)`.

    Raises:
        AnalysisError: a `ValueError` that names why the input cannot be analysed.

    >>> book = fit((np.arange(1, 2001) / 2001) ** -0.5, years=10)
    >>> price = book.layer_loss(10, 10)
    >>> book.interval.lower < 0.5 < book.interval.upper, price.lower < 10 < price.upper
    (True, True)
    """
    return fit_one(y, k, keywords)


def fit_one(y: Amounts, k: int | None, keywords: Mapping[str, Any], *, priced: bool = True) -> Fit:
    options, rng, own = parted(keywords)
    return fit_all([_described(y, k, options, **own)], options, seeds(rng, 1), priced=priced)[0]


def fits(
    samples: Iterable[Amounts],
    k: int | Sequence[int | None] | None = None,
    *,
    errors: Literal["raise", "status"] = "raise",
    **keywords: Any,
) -> Fits:
    """`fit` for many series at once: the rows of a 2-D array, or a list of arrays.

    Args:
        samples: the amounts of each series.
        k: one number for all, or one per series. By default each is chosen from the data.
        errors: with `status`, a series that cannot be analysed does not stop the others.
        **keywords: those of `fit`. `dates` and `censored` are lists with an array or None for each
            series. `years`, `exposure`, `next_exposure`, `policy_limits`, `max_loss`, `floor` and
            `prior` are one value for all, or a list with one for each. A whole number as `rng`
            gives every series what `fit` gives it, and a generator gives each its own noise.

    Returns:
        A `Fits`. It has the methods of a `Fit`, which give arrays, and `fits[i]` is one `Fit`.

    Raises:
        AnalysisError: for the first series that cannot be analysed, unless `errors="status"`.

    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> book = fits([y, 2 * y], years=[10, 5])
    >>> book.quantile(0.99).estimate.round().tolist(), book[1].interval.k
    ([10.0, 20.0], 190)
    """
    options, noise, described = described_each(samples, k, errors, keywords)
    found = fit_all(list(described), options, noise)
    raise_first(found.intervals, errors)
    return found


def described_each(
    samples: Iterable[Amounts], k: object, errors: str, keywords: Mapping[str, Any]
) -> tuple[Options, list[int], Iterator[Described | AnalysisError]]:
    """The options, a seed for each series, and the series one at a time: each is a sorted copy."""
    if errors not in ("raise", "status"):
        raise AnalysisError(f"errors must be 'raise' or 'status', not {errors!r}")
    (options, rng, shared), series = parted(keywords), series_of(samples)
    listed = {"k": one_for_each(k, samples, len(series), "k")}
    for name in (*_EACH, "prior", "exposure"):
        if name in shared and not (name == "exposure" and hasattr(shared[name], "items")):
            listed[name] = one_for_each(shared.pop(name), samples, len(series), name)
    for prior in listed.get("prior", ()):
        options.checked(prior)

    def one(y: Amounts, *own: Any) -> Described | AnalysisError:
        try:
            return _described(y, options=options, **dict(zip(listed, own, strict=True)), **shared)
        except AnalysisError as error:
            return error

    return options, seeds(rng, len(series)), map(one, series, *listed.values())


def raise_first(found: Intervals, errors: str, start: int = 0) -> None:
    if errors == "raise" and (failed := found.status != Status.OK).any():
        i = int(failed.argmax())
        raise AnalysisError(f"series {start + i}: {found.reason[i]}", found.status[i])


def parted(keywords: Mapping[str, Any]) -> tuple[Options, Rng, dict[str, Any]]:
    """The method's options, the seed, and what describes a series."""
    if unknown := sorted(keywords.keys() - Keywords.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}: see help(evicore.fit)")
    own = dict(keywords)
    settings = {name: own.pop(name) for name in _OF_THE_METHOD if name in own}
    return Options(levels=(own.pop("level", 0.95),), **settings), own.pop("rng", None), own


def _described(
    y: Amounts,
    k: int | None,
    options: Options,
    *,
    years: float | None = None,
    dates: ArrayLike | None = None,
    exposure: Mapping[int, float] | None = None,
    next_exposure: float | None = None,
    counts: CountLaw = "negative_binomial",
    trend: Trend | None = None,
    censored: ArrayLike | None = None,
    policy_limits: ArrayLike | None = None,
    max_loss: float | None = None,
    floor: float | None = None,
    prior: Prior | None = None,
) -> Described:
    prior, history, limits = options.checked(prior), None, None
    max_loss = bound("max_loss", max_loss, "it is the largest possible claim")
    floor = None if floor is None else positive("floor", floor, "smaller claims are not reported")
    if years is not None:
        years = positive("years", years, "it is the time that the claims cover")
    if isinstance(y, Developed):
        given = dates, exposure, next_exposure, censored
        if any(one is not None for one in given) or not isinstance(policy_limits, bool | None):
            raise AnalysisError(
                "developed claims bring their own dates, exposure and limits: give those to "
                "`develop`, and pass policy_limits=False here for the loss before the limits"
            )
        if policy_limits and y.middle.censored is None:
            raise AnalysisError("these claims have no limits: give `policy_limits` to `develop`")
        _require_none_above(max_loss, [y.largest_reported])
        y = y.at_most(max_loss) if max_loss else y
        sample, history = y.sample(prior, floor), y.history
        if policy_limits is not False and y.middle.censored is not None:
            limits = Limits.of(y.middle.amounts, y.middle.limits)
    else:
        sample = prepare(y, censored, prior, floor)
        _require_none_above(max_loss, y)
        if policy_limits is not None and policy_limits is not False:
            amounts, each = np.asarray(y, dtype=np.float64), limits_for(y, policy_limits)
            marked = censored is not None and marks_for(y, censored, "censored")
            censored = reaches(amounts, each) | marked
            sample, limits = prepare(y, censored, prior, floor), Limits.of(amounts, each)
        if dates is not None:
            history = history_of(y, censored, dates, exposure, next_exposure, years)
        elif exposure is not None:
            raise AnalysisError("exposure scales a figure per year: give dates with it")
        elif next_exposure is not None:
            raise AnalysisError("next_exposure is compared with the past years': give exposure too")
    assumed = count_law(counts), yearly_trend(trend)
    return Described(sample, k, years, None, history, *assumed, limits, max_loss, floor)


def _require_none_above(max_loss: float | None, y: ArrayLike) -> None:
    if max_loss is None:
        return
    amounts = np.asarray(y, dtype=np.float64)
    if above := np.count_nonzero(amounts > max_loss):
        raise AnalysisError(
            f"the claim of {amounts.max():,.15g} at position {amounts.argmax()} is above max_loss, "
            f"{max_loss:,.15g} ({above:,} in all): raise max_loss, or correct the claim"
        )
