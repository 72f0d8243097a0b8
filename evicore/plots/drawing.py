"""Charts as matplotlib figures."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure

from evicore.plots.charts import Axis, Chart, Mark
from evicore.results import Intervals

_COLOURS = {"data": "#3d4b58", "fit": "#1f66a8", "contrast": "#c2570c"}


def forest(results: Intervals, labels: Sequence[str], interval: str, ax: Axes | None) -> Figure:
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
    ax.set_xlabel(f"Tail index γ, with its {interval}")
    ax.set_xlim(left=0)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize="small")
    return figure


def _canvas(ax: Axes | None, height: float = 4) -> tuple[Figure, Axes]:
    if ax is None:
        ax = plt.figure(figsize=(6.4, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    figure = ax.figure.figure  # the whole figure, if `ax` is in a subfigure
    assert isinstance(figure, Figure)
    return figure, ax


def draw(chart: Chart, ax: Axes | None) -> Figure:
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
