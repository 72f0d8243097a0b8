"""The public plots. matplotlib is imported by the first that is drawn."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError, Status
from evicore.fitting.api import Keywords, fit, parted
from evicore.fitting.fitted import Fit
from evicore.inference.analysis import analyse
from evicore.inference.api import seeds
from evicore.plots import charts
from evicore.plots.charts import Band, Chart, Fitted
from evicore.privacy.results import Release
from evicore.results import Intervals
from evicore.tail.sample import prepare

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_POINTS = 2000
_BAND_STEPS = 30


def hill_plot(
    y: ArrayLike, k: int | None = None, *, ax: "Axes | None" = None, **keywords: Unpack[Keywords]
) -> "Figure":
    """Hill's estimate against k, with a band of intervals and the chosen k.

    It takes the arguments of `evicore.fit`, and draws into `ax` or a new figure.

    >>> figure = hill_plot((np.arange(1, 2001) / 2001) ** -0.5)
    >>> figure.axes[0].get_title(loc="left")
    'Hill plot'
    """
    found = fit(y, k, **keywords)
    sample, chosen = found.series.sample, _shown(found)
    last = max(min(12 * chosen.k, sample.positive // 2), chosen.k)
    steps = np.geomspace(min(10, chosen.k), last, _BAND_STEPS).round().astype(np.int64)
    ks = np.union1d(steps, [chosen.k]).tolist()
    options, rng, _ = parted(keywords)
    each, *_ = analyse([sample] * len(ks), ks, options, seeds(rng, len(ks)), check_model=False)
    ends = (column[each.status == Status.OK] for column in (each.k, each.lower, each.upper))
    band = Band(_interval_label(found.interval.level), *(column.tolist() for column in ends))
    return _draw(charts.hill_chart(sample, chosen, [band], _POINTS), ax)


def pareto_qq_plot(
    y: ArrayLike, k: int | None = None, *, ax: "Axes | None" = None, **keywords: Unpack[Keywords]
) -> "Figure":
    """The larger half of the claims against a Pareto law, with the fitted line.

    It takes the arguments of `evicore.fit`, and draws into `ax` or a new figure.

    >>> figure = pareto_qq_plot((np.arange(1, 2001) / 2001) ** -0.5)
    >>> figure.axes[0].get_title(loc="left")
    'Pareto QQ plot'
    """
    found = fit(y, k, **keywords)
    return _draw(charts.pareto_qq_chart(found.series.sample, _shown(found), _POINTS), ax)


def mean_excess_plot(
    y: ArrayLike, k: int | None = None, *, ax: "Axes | None" = None, **keywords: Unpack[Keywords]
) -> "Figure":
    """The mean excess over each of the larger amounts, with that of the fitted tail.

    It takes the arguments of `evicore.fit`, and draws into `ax` or a new figure.

    >>> figure = mean_excess_plot((np.arange(1, 2001) / 2001) ** -0.5)
    >>> figure.axes[0].get_title(loc="left")
    'Mean excess'
    """
    found = fit(y, k, **keywords)
    return _draw(charts.mean_excess_chart(found.series.sample, _shown(found), _POINTS), ax)


def tail_fit_plot(
    y: ArrayLike, k: int | None = None, *, ax: "Axes | None" = None, **keywords: Unpack[Keywords]
) -> "Figure":
    """The fitted tail over the claims above the threshold: under `robust`, the curve and its band.

    It takes the arguments of `evicore.fit`, and draws into `ax` or a new figure.

    >>> figure = tail_fit_plot((np.arange(1, 2001) / 2001) ** -0.5)
    >>> figure.axes[0].get_title(loc="left")
    'Fitted tail'
    """
    found = fit(y, k, **keywords)
    if found.interval.method == "robust":
        chart = charts.curve_chart(found.series.sample, found.interval.k, found.curve(), _POINTS)
        return _draw(chart, ax)
    return _draw(charts.tail_fit_chart(found.series.sample, _shown(found), _POINTS), ax)


def synthetic_plot(
    y: ArrayLike, release: Release, *, censored: ArrayLike | None = None, ax: "Axes | None" = None
) -> "Figure":
    """A release beside the claims that it was drawn from. The figure is not private.

    `release` is what `evicore.release` gave for the amounts `y`, of which `censored` marks those
    that were capped. It draws into `ax` or a new figure.

    >>> import evicore
    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> figure = synthetic_plot(y, evicore.release(y, 1, threshold=5, gamma=0.5, k=80))
    >>> figure.axes[0].get_title(loc="left")
    'Synthetic and real tail'
    """
    sample = prepare(y, censored)
    chart = charts.synthetic_chart(sample, release.threshold, release.exceedances, _POINTS)
    return _draw(chart, ax)


def history_plot(
    runs: ArrayLike,
    gamma: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    ax: "Axes | None" = None,
) -> "Figure":
    """One series' interval in each run, from those columns of `tail_index_history`.

    `runs` are the runs' ids. It draws into `ax` or a new figure.

    >>> history_plot([1, 2], [0.5, 0.6], [0.4, 0.5], [0.7, 0.8]).axes[0].get_xlabel()
    'Run'
    """
    columns = [np.asarray(column, dtype=np.float64) for column in (runs, gamma, lower, upper)]
    if len({column.shape for column in columns}) > 1 or columns[0].ndim != 1 or not columns[0].size:
        raise AnalysisError("runs, gamma, lower and upper must each have one value a run")
    return _draw(charts.history_chart(*columns), ax)


def forest_plot(
    results: Intervals, names: Sequence[object] | None = None, *, ax: "Axes | None" = None
) -> "Figure":
    """The result of `evicore.intervals`, one row per series, heaviest tail first.

    The rows have the series' `names`, or else their places. It draws into `ax` or a new figure.

    >>> import evicore
    >>> y = (np.arange(1, 2001) / 2001) ** -0.5
    >>> figure = forest_plot(evicore.intervals([y, y**2]), ["motor", "fire"])
    >>> [label.get_text() for label in figure.axes[0].get_yticklabels()]
    ['fire', 'motor']
    """
    labels = [str(name) for name in (range(len(results)) if names is None else names)]
    if len(labels) != len(results):
        raise AnalysisError(f"there are {len(labels)} names for {len(results)} series")
    from evicore.plots.drawing import forest

    return forest(results, labels, _interval_label(results.level[0]), ax)


def _shown(found: Fit) -> Fitted:
    r = found.interval
    rgpd = _fitted(r.rgpd_gamma, r.rgpd_delta, r.rgpd_tau)
    gpd = _fitted(r.gpd_threshold, r.gpd_gamma, r.gpd_scale)
    return Fitted(r.k, r.threshold, r.hill, r.gamma, r.lower, r.upper, rgpd, gpd)


def _fitted(a: float | None, b: float | None, c: float | None) -> tuple[float, float, float] | None:
    return None if a is None or b is None or c is None else (a, b, c)


def _interval_label(level: float) -> str:
    return f"{100 * level:g}% interval"


def _draw(chart: Chart, ax: "Axes | None") -> "Figure":
    from evicore.plots.drawing import draw

    return draw(chart, ax)
