"""Priors for the series of one book, each from the others."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from evicore.credibility.balance import balance_of
from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import Fixed, plan
from evicore.inference.api import Amounts, one_for_each, sample_from, series_of
from evicore.inference.batch import Case
from evicore.inference.methods import gpd, robust
from evicore.inference.options import Options
from evicore.tail.curve import process
from evicore.tail.curve.bins import Bins, bins_of
from evicore.tail.curve.posterior import Curve, curves_of
from evicore.tail.gpd.joint import eta_summary, joint_laws
from evicore.tail.prior import Evidence, FromGroup, Prior
from evicore.tail.sample import Floats, Sample

# Stands in for the prior that a series will get, as a prior changes which k it can use.
_SOME_PRIOR = Prior(0.5, 10)
_TAUS = np.array([0.1, 0.2, 0.35, 0.6, 1.0])
_FIRST_TAU = 0.35
_ETA_TAU = np.geomspace(0.006, 0.8, 20)[:, None]
_LOG_PRIOR = np.log(_ETA_TAU / (1 + (_ETA_TAU / 0.2) ** 2))
# Series are never quite alike, and they share a bias that more of them do not remove.
_LEAST_TAU = 0.05
# In small series a score's variance is 1 to 1.3. Taken as exactly 1, a large group would show that.
_VARIANCE, _VARIANCE_FREEDOM = 1.1, 100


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


def from_the_others(bins: Sequence[Bins]) -> list[Evidence]:
    """What the others say of each series' curve, and last what they all say of one more.

    A series' log g is its group's curve plus a deviation of its own, whose scale τ is estimated.
    """
    curves = curves_of(bins, [None] * len(bins))
    evidence = _Sites(curves).evidence(_FIRST_TAU)
    # A likelihood is Gaussian only near the fit, so it is taken again where the group has put that.
    sites = _Sites(curves_of(bins, evidence[:-1]))
    supports = np.array([sites.support(tau) for tau in _TAUS])
    chances = np.exp(supports - supports.max())
    return sites.evidence(float(np.exp(chances @ np.log(_TAUS) / chances.sum())))


class _Sites:
    """Each series as a Gaussian observation of its curve, in all the bins that the group has."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self._first = min(curve.bins.first for curve in curves)
        self._end = max(curve.bins.end for curve in curves)
        self._roots, self._seen = np.zeros((2, len(curves), self._end - self._first))
        for row, (bins, alone, prior, informed, _) in enumerate(curves):
            usual, size = process.usual(bins.first, bins.end), len(bins.claims)
            mean, covariance = prior or usual
            centre = (informed or alone).mean
            pull = np.linalg.solve(covariance[:size, :size], centre - mean[:size])
            own = np.s_[row, bins.first - self._first : bins.end - self._first]
            self._roots[own] = np.sqrt(bins.claims)
            self._seen[own] = centre + pull / np.maximum(bins.claims, 1) - usual.mean

    def evidence(self, tau: float) -> list[Evidence]:
        precisions, shifts, _ = self._of_the_group(tau)
        total, shift = precisions.sum(axis=0), shifts.sum(axis=0)
        others = *zip(total - precisions, shift - shifts, strict=True), (total, shift)
        return [Evidence(self._first, *terms, tau) for terms in others]

    def support(self, tau: float) -> float:
        """The log of the chance of all the series' claims, up to a constant."""
        precisions, shifts, damping = self._of_the_group(tau)
        total = process.usual_precision(self._first, self._end) + precisions.sum(axis=0)
        shift = shifts.sum(axis=0)
        each = np.linalg.slogdet(damping)[1].sum() + (self._seen * shifts).sum()
        return float(shift @ np.linalg.solve(total, shift) - np.linalg.slogdet(total)[1] - each) / 2

    def _of_the_group(self, tau: float) -> tuple[Floats, Floats, Floats]:
        """Each series' precision and shift as an observation of the group's curve."""
        scales = self._roots[:, :, None] * self._roots[:, None]
        damping = scales * process.deviation(tau, self._first, self._end) + np.eye(scales.shape[1])
        precisions = scales * np.linalg.inv(damping)
        return precisions, np.matvec(precisions, self._seen), damping


def scatter_of(etas: Floats, errors: Floats) -> tuple[Floats, Floats, float]:
    """The centre and scale of each series' η = log(1 + γ), given the others, and the median of τ.

    The ηs scatter around one centre, whose prior is flat, with the scale τ, whose prior is
    half-Cauchy. The last centre and scale are those of one more series, given them all.
    """
    weights = 1 / (errors**2 + _ETA_TAU**2)
    terms = np.array([weights, weights * etas, weights * etas**2 - np.log(weights)])
    totals = terms.sum(axis=2, keepdims=True)
    weight, first, misfit = np.concatenate([totals - terms, totals], axis=2)
    means = first / weight
    supports = _LOG_PRIOR - (misfit - first * means + np.log(weight)) / 2
    chances = np.exp(supports - supports.max(axis=0))
    chances /= chances.sum(axis=0)
    centres = (chances * means).sum(axis=0)
    # The mean of the logs, as Student's t allows for the largest values of τ already.
    variances = 1 / weight + _ETA_TAU**2 + _LEAST_TAU**2 + (means - centres) ** 2
    scales = np.exp((chances * np.log(variances)).sum(axis=0) / 2)
    return centres, scales, float(np.interp(0.5, chances[:, -1].cumsum(), _ETA_TAU[:, 0]))


def p_same(etas: Floats, errors: Floats) -> float:
    """The p-value of one γ for all the series."""
    scores, freedom = (etas - np.average(etas, weights=errors**-2)) / errors, len(etas) - 1
    return float(special.fdtrc(freedom, _VARIANCE_FREEDOM, scores @ scores / freedom / _VARIANCE))
