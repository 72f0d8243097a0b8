"""The report's plots for notebooks: arrays in, a matplotlib figure out.

Each takes `ax` to draw into a figure of your own. `k` and the other keywords are those of
`evicore.interval`.
"""

from collections.abc import Sequence
from typing import Unpack

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.api import interval, intervals
from evicore.plots import charts
from evicore.plots.charts import Axis, Band, Chart, Fitted, Mark
from evicore.privacy import Release
from evicore.results import Interval, Intervals
from evicore.risk.api import Settings
from evicore.tail.sample import Sample, prepare

_POINTS = 2000
_BAND_STEPS = 30
_COLOURS = {"data": "#3d4b58", "fit": "#1f66a8", "contrast": "#c2570c"}


def hill_plot(
    y: ArrayLike, k: int | None = None, *, ax: Axes | None = None, **settings: Unpack[Settings]
) -> Figure:
    """Hill's estimate against k, with a band of intervals and the chosen k."""
    sample, fit = _fit(y, k, settings)
    last = max(min(12 * fit.k, sample.positive // 2), fit.k)
    steps = np.geomspace(min(10, fit.k), last, _BAND_STEPS).round().astype(np.int64)
    found = []
    for each in np.union1d(steps, [fit.k]).tolist():
        # One k at a time, as a batch would hold a sorted copy of the claims for each.
        censored = [settings.get("censored")]
        one = intervals([y], each, errors="status", **{**settings, "censored": censored})  # type: ignore[arg-type]
        if one.status[0] == "ok":
            found.append((each, one.lower[0], one.upper[0]))
    band = Band(_interval_label(settings.get("level", 0.95)), *zip(*found, strict=True))
    return _draw(charts.hill_chart(sample, fit, [band], _POINTS), ax)


def pareto_qq_plot(
    y: ArrayLike, k: int | None = None, *, ax: Axes | None = None, **settings: Unpack[Settings]
) -> Figure:
    """The larger half of the claims against a Pareto law, with the fitted line."""
    return _draw(charts.pareto_qq_chart(*_fit(y, k, settings), _POINTS), ax)


def mean_excess_plot(
    y: ArrayLike, k: int | None = None, *, ax: Axes | None = None, **settings: Unpack[Settings]
) -> Figure:
    """The mean excess over each of the larger amounts, with that of the fitted tail."""
    return _draw(charts.mean_excess_chart(*_fit(y, k, settings), _POINTS), ax)


def tail_fit_plot(
    y: ArrayLike, k: int | None = None, *, ax: Axes | None = None, **settings: Unpack[Settings]
) -> Figure:
    """The GPD and RGPD fits over the claims above the threshold."""
    return _draw(charts.tail_fit_chart(*_fit(y, k, settings), _POINTS), ax)


def synthetic_plot(
    y: ArrayLike, release: Release, *, censored: ArrayLike | None = None, ax: Axes | None = None
) -> Figure:
    """A release beside the claims that it was drawn from. The figure is not private."""
    sample = prepare(y, censored)
    return _draw(
        charts.synthetic_chart(sample, release.threshold, release.exceedances, _POINTS), ax
    )


def history_plot(
    runs: ArrayLike, gamma: ArrayLike, lower: ArrayLike, upper: ArrayLike, *, ax: Axes | None = None
) -> Figure:
    """One series' interval in each run, from those columns of `tail_index_history`."""
    columns = [np.asarray(column, dtype=np.float64) for column in (runs, gamma, lower, upper)]
    if len({column.shape for column in columns}) > 1 or columns[0].ndim != 1 or not columns[0].size:
        raise AnalysisError("runs, gamma, lower and upper must each have one value a run")
    return _draw(charts.history_chart(*columns), ax)


def forest_plot(
    results: Intervals, names: Sequence[object] | None = None, *, ax: Axes | None = None
) -> Figure:
    """The result of `evicore.intervals`, a row a series, heaviest tail first."""
    labels = [str(name) for name in (range(len(results)) if names is None else names)]
    if len(labels) != len(results):
        raise AnalysisError(f"there are {len(labels)} names for {len(results)} series")
    figure, ax = _canvas(ax, height=min(1.3 + 0.28 * len(labels), 60))
    order = np.argsort(-results.gamma, kind="stable")
    rows = np.arange(len(order))
    ax.hlines(rows, results.lower[order], results.upper[order], color=_COLOURS["fit"])
    ax.plot(results.gamma[order], rows, "o", color=_COLOURS["fit"])
    for row in rows[results.status[order] != "ok"]:
        note = f"no interval: {results.status[order[row]]}"
        ax.text(0.01, row, note, transform=ax.get_yaxis_transform(), va="center", color="dimgrey")
    ax.axvline(0.5, color="grey", linestyle=":", linewidth=1, label="Variance infinite from 0.5")
    ax.axvline(1, color=_COLOURS["contrast"], linestyle="--", lw=1, label="Mean infinite from 1")
    ax.set_yticks(rows, [labels[i] for i in order], parse_math=False)
    ax.set_xlabel(f"Tail index γ, with its {_interval_label(results.level[0])}")
    ax.set_xlim(left=0)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize="small")
    return figure


def _fit(y: ArrayLike, k: int | None, settings: Settings) -> tuple[Sample, Fitted]:
    r = interval(y, k, **settings)
    fit = Fitted(r.k, r.threshold, r.hill, r.gamma, r.lower, r.upper, _rgpd(r))
    return prepare(y, settings.get("censored")), fit


def _rgpd(r: Interval) -> tuple[float, float, float] | None:
    if r.rgpd_gamma is None or r.rgpd_delta is None or r.rgpd_tau is None:
        return None
    return r.rgpd_gamma, r.rgpd_delta, r.rgpd_tau


def _interval_label(level: float) -> str:
    return f"{100 * level:g}% interval"


def _canvas(ax: Axes | None, height: float = 4) -> tuple[Figure, Axes]:
    if ax is None:
        ax = plt.figure(figsize=(6.4, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    figure = ax.figure.figure  # the whole figure, if `ax` is in a subfigure
    assert isinstance(figure, Figure)
    return figure, ax


def _draw(chart: Chart, ax: Axes | None) -> Figure:
    figure, ax = _canvas(ax)
    ax.set_xscale("log" if chart.x.log else "linear")
    ax.set_yscale("log" if chart.y.log else "linear")
    for mark in chart.marks:
        _draw_mark(ax, mark)
    ax.set(xlim=chart.x.limits, ylim=chart.y.limits)
    _label_axis(ax.xaxis, chart.x)
    _label_axis(ax.yaxis, chart.y)
    ax.set_title(chart.title, loc="left")
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    if len(chart.marks) > 1:
        ax.legend(frameon=False, fontsize="small")
    return figure


def _draw_mark(ax: Axes, mark: Mark) -> None:
    x, y, lower, upper = (np.asarray(part) for part in (mark.x, mark.y, mark.lower, mark.upper))
    colour, label = _COLOURS[mark.tone], mark.label
    if mark.shape == "band":
        ax.fill_between(x, lower, upper, color=colour, alpha=0.16, linewidth=0, label=label)
    elif mark.shape == "rule":
        ax.axvline(x[0], color=colour, linestyle=":", linewidth=1.2, label=label)
    elif mark.shape == "intervals":
        ax.vlines(x, lower, upper, color=colour)
        ax.plot(x, y, "o", color=colour, label=label)
    else:
        style = {"points": ".", "triangles": "^", "line": "-", "dashes": "--"}[mark.shape]
        fill = "none" if mark.shape == "triangles" else colour
        ax.plot(x, y, style, color=colour, markerfacecolor=fill, label=label)


def _label_axis(drawn: DrawnAxis, axis: Axis) -> None:
    drawn.set_label_text(f"{axis.label} (log scale)" if axis.log else axis.label)
    low, high = drawn.get_view_interval()
    if axis.log and high > 5 * low:
        drawn.set_major_locator(ticker.LogLocator(subs=(1,) if high > 300 * low else (1, 2, 5)))
    else:
        drawn.set_major_locator(
            ticker.MaxNLocator(8, steps=[1, 2, 5], integer=axis.unit == "count")
        )
    drawn.set_minor_locator(ticker.NullLocator())
    drawn.set_major_formatter(lambda value, _: _tick_text(value, axis))


def _tick_text(value: float, axis: Axis) -> str:
    if axis.unit == "share":
        return f"{100 * value:g}%"
    if axis.unit == "amount":
        for size, suffix in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "K")):
            if size <= abs(value) < 1000 * size:
                return f"{value / size:g}{suffix}"
    return f"{value:g}"
