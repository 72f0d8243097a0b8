"""What each diagnostic plot shows, apart from how it is drawn.

`evicore.plots` draws these with matplotlib and the HTML report draws them in the browser, so the
two cannot disagree. `points` bounds how many claims a chart marks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evicore.plots import curves
from evicore.tail.gpd.draws import hazard
from evicore.tail.rgpd import gpd_survival, rgpd_survival
from evicore.tail.sample import Floats, Ints, Sample

Shape = Literal["points", "triangles", "line", "dashes", "band", "intervals", "rule"]
Tone = Literal["data", "fit", "contrast"]

# With fewer claims above it, an estimate is all noise and would only stretch the axes.
_FEWEST_ABOVE = 4


class Mark(NamedTuple):
    """A band or intervals run from `lower` to `upper`. A rule stands upright at its `x`."""

    shape: Shape
    tone: Tone
    label: str
    x: ArrayLike
    y: ArrayLike = ()
    lower: ArrayLike = ()
    upper: ArrayLike = ()


class Axis(NamedTuple):
    label: str
    log: bool = False
    unit: Literal["number", "count", "amount", "share"] = "number"
    limits: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Chart:
    """`caption` says how to read it."""

    title: str
    caption: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]


class Fitted(NamedTuple):
    """The tail at the chosen k. Where they were fitted, `rgpd` holds that model's γ, δ and τ, and
    `gpd` the threshold, γ and σ of the GPD with a free scale."""

    k: int
    threshold: float
    hill: float
    gamma: float
    lower: float
    upper: float
    rgpd: tuple[float, float, float] | None
    gpd: tuple[float, float, float] | None = None


class Band(NamedTuple):
    """One method's intervals at one level, in order of k."""

    label: str
    k: Sequence[int]
    lower: Sequence[float]
    upper: Sequence[float]


_AMOUNT = Axis("Claim amount", log=True, unit="amount")
_CHANCE = Axis("Share of the tail", log=True, unit="share")
_FREE = "GPD with a free scale"


def hill_chart(sample: Sample, fit: Fitted, bands: Sequence[Band], points: int) -> Chart:
    k, hill = curves.hill(sample)
    marked = [fit.k, *(each for band in bands for each in band.k)]
    within = (k >= min(*marked, _FEWEST_ABOVE + 1)) & (k <= max(*marked, 2 * fit.k))
    k, hill = k[within], hill[within]
    shown = np.union1d(curves.spread_ranks(len(k), 2 * points), np.flatnonzero(np.isin(k, marked)))
    chosen = [fit.k], [fit.gamma], [fit.lower], [fit.upper]
    marks = [
        *(Mark("band", "fit", band.label, band.k, (), band.lower, band.upper) for band in bands),
        Mark("line", "data", "Hill estimate", k[shown], hill[shown]),
        Mark("intervals", "contrast", f"Chosen: k = {fit.k:,}", *chosen),
    ]
    # The intervals at the smallest k can be so wide that they would flatten the rest.
    highest = max([fit.upper, *(max(band.upper) for band in bands)])
    top = max(min(highest, 1.6 * fit.upper), float(hill.max()))
    lowest = min([fit.lower, *(min(band.lower) for band in bands)])
    bottom = min(max(lowest, fit.lower - (fit.upper - fit.lower)), 0)
    caption = (
        "The estimate as more claims are counted into the tail. It should be roughly level around "
        "the chosen k; a steady drift means that γ depends on the threshold."
    )
    if fit.gpd:
        caption = (
            "The intervals as more claims are counted into the tail. They should overlap around "
            "the chosen k. Hill's estimate assumes a Pareto tail, so it may drift away from them."
        )
    return Chart(
        "Hill plot",
        caption,
        Axis("Number of largest claims, k", log=True, unit="count"),
        Axis("Tail index γ", limits=(1.05 * bottom, 1.05 * top)),
        marks,
    )


@np.errstate(over="ignore")
def pareto_qq_chart(sample: Sample, fit: Fitted | None, points: int) -> Chart:
    quantiles = -np.log(curves.survival(sample))
    ranks = curves.spread_ranks(_larger_claims(sample, fit), points)
    marks = _claims(sample, ranks, quantiles[ranks], sample.amounts[ranks])
    if fit:
        ends = quantiles[[fit.k, 0]]
        line = fit.threshold * np.exp(fit.hill * (ends - ends[0]))
        marks.append(Mark("line", "fit", "Pareto tail (Hill)", ends, line))
        marks.append(Mark("rule", "contrast", "Threshold", ends[:1]))
    return Chart(
        "Pareto QQ plot",
        "The larger claims against a Pareto law. In a heavy tail they follow a straight line, "
        "whose slope is γ. The last few always scatter.",
        Axis("Standard exponential quantile"),
        _AMOUNT,
        marks,
    )


@np.errstate(over="ignore")
def mean_excess_chart(sample: Sample, fit: Fitted | None, points: int) -> Chart:
    counts, excess = curves.mean_excess(sample)
    within = np.flatnonzero((counts >= _FEWEST_ABOVE) & (counts < _larger_claims(sample, fit)))
    shown = within[curves.spread_ranks(len(within), points)]
    amounts = sample.amounts[counts[shown]]
    marks = [Mark("points", "data", "Claims", amounts, excess[shown])]
    caption = "How far the claims above an amount exceed it on average. In a heavy tail it rises."
    if capped := sample.n_censored(sample.positive):
        caption += " Capped claims count at their caps, so the true excess is larger."
    if fit:
        start, gamma, scale = fit.gpd or (fit.threshold, fit.hill, fit.hill * fit.threshold)
        if gamma >= 1:
            whose = "GPD's γ" if fit.gpd else "Hill estimate"
            caption += f" The {whose} is 1 or more, so the fitted mean excess is infinite."
        elif not capped:
            at = np.geomspace(start, amounts.max(initial=start), 24 if fit.gpd else 2)
            line = (scale + gamma * (at - start)) / (1 - gamma)
            marks.append(Mark("line", "fit", _FREE if fit.gpd else "Pareto tail (Hill)", at, line))
            caption += " The line allows for claims larger than any seen, so it often lies higher."
        marks.append(Mark("rule", "contrast", "Threshold", [fit.threshold]))
    return Chart("Mean excess", caption, _AMOUNT, _AMOUNT._replace(label="Mean excess"), marks)


def curve_chart(sample: Sample, k: int, curve: Sequence[ArrayLike], points: int) -> Chart:
    """`curve` has the rows of a `TailCurve`."""
    ranks, seen = curves.spread_ranks(k, points), curves.survival(sample)
    rows, least = np.array(curve, dtype=np.float64), seen.item(0) / 100
    amounts, chances, lower, upper = rows[:, rows[1] > least]
    return Chart(
        "Fitted tail",
        "The share of claims that exceed each amount. Every price comes from the curve, which "
        "should follow the claims. Its band widens where they run out.",
        _AMOUNT,
        Axis("Share of claims", log=True, unit="share"),
        [
            Mark("band", "fit", "Interval", amounts, (), lower.clip(least), upper),
            *_claims(sample, ranks, sample.amounts[ranks], seen[ranks]),
            Mark("line", "fit", "Fitted curve", amounts, chances),
        ],
    )


def tail_fit_chart(sample: Sample, fit: Fitted, points: int) -> Chart:
    ranks = curves.spread_ranks(fit.k, points)
    shares = curves.tail_survival(sample, fit.k)
    marks = _claims(sample, ranks, sample.amounts[ranks], shares[ranks])
    amounts = np.geomspace(fit.threshold, sample.amounts[0], max(points // 4, 12))
    ends = amounts[[0, -1]]  # the GPD is straight on these axes
    caption = "Of the claims above the threshold, the share that exceed each amount. "
    pareto = gpd_survival(ends, fit.threshold, fit.hill)
    if fit.gpd:
        start, gamma, scale = fit.gpd
        above = np.count_nonzero(sample.amounts[: fit.k] > start) / fit.k
        free = above * np.exp(-hazard(np.maximum(amounts - start, 0) / scale, np.array(gamma)))
        seen = free > 0.01 / fit.k  # a short tail falls to 0 at its endpoint
        marks.append(Mark("line", "fit", _FREE, amounts[seen], free[seen]))
        marks.append(Mark("dashes", "contrast", "Pareto tail (Hill)", ends, pareto))
        caption += (
            "The GPD should follow them; where the Pareto tail parts from it, the tail bends."
        )
        return Chart("Fitted tail", caption, _AMOUNT, _CHANCE, marks)
    marks.append(Mark("line", "fit", "GPD", ends, pareto))
    if fit.rgpd:
        bent = rgpd_survival(amounts, fit.threshold, *fit.rgpd)
        marks.append(Mark("dashes", "contrast", "Refined GPD (RGPD)", amounts, bent))
        caption += "The fits should follow them; where the two fits part, γ is less certain."
    elif sample.n_censored(fit.k):
        caption += "The shares allow for capped claims, to which the RGPD cannot be fitted."
    else:
        caption += "This method fits no RGPD."
    return Chart("Fitted tail", caption, _AMOUNT, _CHANCE, marks)


def synthetic_chart(sample: Sample, threshold: float, exceedances: Floats, points: int) -> Chart:
    above = int(np.count_nonzero(sample.amounts > threshold))
    ranks = curves.spread_ranks(above, points)
    shares = curves.tail_survival(sample, above)[ranks]
    real = _claims(sample, ranks, sample.amounts[ranks], shares, "Real claims")
    ranks = curves.spread_ranks(len(exceedances), points)
    amounts = threshold + np.sort(exceedances)[::-1][ranks]
    shares = (ranks + 1) / (len(exceedances) + 1)
    return Chart(
        "Synthetic and real tail",
        "The private release beside the real claims above its threshold. The shapes should agree; "
        "single values should not.",
        _AMOUNT,
        _CHANCE,
        [*real, Mark("points", "contrast", "Synthetic", amounts, shares)],
    )


def history_chart(runs: ArrayLike, gamma: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Chart:
    bottom, top = float(np.nanmin(np.append(lower, 0))), float(np.nanmax(np.append(upper, 0)))
    ids = np.asarray(runs)
    return Chart(
        "History",
        "The estimate and its interval in each run.",
        Axis("Run", unit="count", limits=(float(ids.min()) - 0.5, float(ids.max()) + 0.5)),
        Axis("Tail index γ", limits=(1.05 * bottom, 1.05 * top or (0.05 if bottom else 1))),
        [Mark("intervals", "fit", "Estimate and interval", runs, gamma, lower, upper)],
    )


def _larger_claims(sample: Sample, fit: Fitted | None) -> int:
    """How many claims to show. The smaller half says nothing of the tail, and squeezes it."""
    return min(max(math.ceil(sample.positive / 2), 2 * fit.k if fit else 0, 50), sample.positive)


def _claims(sample: Sample, ranks: Ints, x: Floats, y: Floats, label: str = "Claims") -> list[Mark]:
    if sample.censored is None or not (capped := sample.censored[ranks]).any():
        return [Mark("points", "data", label, x, y)]
    return [
        Mark("points", "data", label, x[~capped], y[~capped]),
        Mark("triangles", "data", "Capped at a limit", x[capped], y[capped]),
    ]
