"""Priors for the series of one book, each from the others."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evicore.credibility.balance import balance_of
from evicore.credibility.others import from_the_others, p_same, scatter_of
from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import Fixed, plan
from evicore.inference.api import Amounts, one_for_each, sample_from, series_of
from evicore.inference.batch import Case
from evicore.inference.methods import gpd, robust
from evicore.inference.options import Options
from evicore.tail.curve import process
from evicore.tail.curve.bins import Bins, bins_of
from evicore.tail.curve.posterior import curves_of
from evicore.tail.gpd.joint import eta_summary, joint_laws
from evicore.tail.prior import FromGroup, Prior
from evicore.tail.sample import Sample

# Stands in for the prior that a series will get, as a prior changes which k it can use.
_SOME_PRIOR = Prior(0.5, 10)


class GroupFit(NamedTuple):
    """`priors` go with the samples. The rest is None if under two `members` can be fitted."""

    priors: Sequence[Prior | None]
    members: int
    # The γ of a typical series, how far the series' own lie from it, and the p-value of one γ.
    centre: float | None = None
    spread: float | None = None
    p_same: float | None = None


def group_priors(
    samples: Iterable[Amounts],
    *,
    censored: Iterable[ArrayLike | None] | None = None,
    one_money: bool = True,
) -> list[Prior]:
    """A prior for each series' tail, from the other series, to pass as `prior` under `robust`.

    Each series' curve is taken to be the group's plus a deviation of its own. The series show how
    large those deviations are, so series that differ much give a wide prior. The order of the
    series does not matter.

    Use it for segments that you would expect to have similar tails. It shortens their intervals,
    and lets a series of only 10 claims have one. A series that truly differs from the rest is
    covered less often than it is alone, and often gets the flag `unlike_its_group`.

    Args:
        samples: the amounts of each series: the rows of a 2-D array, or a list of arrays.
        censored: for each series, true for each amount that was capped, or None.
        one_money: whether the amounts of all the series are in one currency and unit. Their prices
            are then balanced back, so that they add up to those of their pooled claims.

    Returns:
        A `Prior` for each series, in their order. A series that cannot be fitted, such as one of
        under 10 positive claims, gets the prior of all the others and adds nothing to theirs.

    Raises:
        AnalysisError: if fewer than two series can be fitted, or one has invalid amounts.

    >>> import evicore
    >>> from evicore.laws import law
    >>> book = [law("frechet").sample(n, n) for n in (15, 300, 400, 500, 600)]
    >>> found = evicore.intervals(book, prior=group_priors(book))
    >>> found.k[0].item(), bool(found.lower[0] < 0.5 < found.upper[0])
    (7, True)
    """
    series = series_of(samples)
    marks = one_for_each(censored, samples, len(series), "censored")
    prepared: list[Sample | None] = []
    for i, (y, capped) in enumerate(zip(series, marks, strict=True)):
        try:
            prepared.append(sample_from(y, capped))
        except AnalysisError as error:
            if error.status == Status.INVALID:
                raise AnalysisError(f"series {i}: {error}") from None
            prepared.append(None)
    found = fit_group(prepared, None, one_money=one_money)
    if found.centre is None:
        raise AnalysisError(
            "a group needs two series of at least 10 positive claims, and this has "
            f"{found.members}: add series, or state a prior with `Prior(gamma, sd)`",
            Status.TOO_FEW,
        )
    return [prior for prior in found.priors if prior]


def fit_group(samples: Sequence[Sample | None], fixed: Fixed, *, one_money: bool) -> GroupFit:
    members = _members(samples, fixed)
    if len(members) < 2:
        return GroupFit([None] * len(samples), len(members))
    cases = list(members.values())
    own, ks = [case.sample for case in cases], [case.k for case in cases]
    bins = bins_of(own, ks)
    evidence = from_the_others(bins)
    balance = balance_of(own, ks, curves_of(bins, evidence[:-1])) if one_money else None
    etas = eta_summary(joint_laws([gpd.excesses_of(cases)[0]], robust.PRIOR_POWER).tables)
    centres, scales, tau = scatter_of(*etas)
    typical = sorted(bins, key=lambda one: one.end)[len(bins) // 2]
    *each, of_all = (
        _described(FromGroup(curve, (centre, scale), balance), its)
        for curve, centre, scale, its in zip(
            evidence, centres.tolist(), scales.tolist(), [*bins, typical], strict=True
        )
    )
    priors = dict(zip(members, each, strict=True))
    in_order = [priors.get(i, of_all) for i in range(len(samples))]
    return GroupFit(in_order, len(members), of_all.gamma, tau * (1 + of_all.gamma), p_same(*etas))


def _members(samples: Sequence[Sample | None], fixed: Fixed) -> dict[int, Case]:
    """Those that can be fitted, by their places, in an order that the amounts alone decide."""
    cases, options = {}, Options("robust")
    for i, sample in enumerate(samples):
        with suppress(AnalysisError):
            if sample:
                k = plan(sample._replace(prior=_SOME_PRIOR), options, fixed).choices[0].k
                cases[i] = Case(sample, k, math.nan, 0)
    fitted = compress(cases.items(), gpd.excesses_of(list(cases.values()))[1])
    return dict(sorted(fitted, key=lambda pair: pair[1].sample.amounts[: pair[1].k].tobytes()))


def _described(group: FromGroup, bins: Bins) -> Prior:
    """With the γ that the two models of `robust` expect between them."""
    mean, variance = (part.item() for part in process.after(group.curve, bins.end - 1, bins.end))
    index, (centre, scale) = math.exp(mean), group.gpd
    of_curve = index, index * variance**0.5
    of_gpd = math.expm1(centre), math.exp(centre) * scale
    gamma, sd = np.array([robust.CURVE_WEIGHT, 1 - robust.CURVE_WEIGHT]) @ (of_curve, of_gpd)
    return Prior(float(gamma), float(sd), group=group)
