"""The charts of a series' claims, with its stored fits drawn on them."""

from collections import defaultdict
from dataclasses import replace
from math import inf

from evicore.plots import charts
from evicore.plots.charts import Band, Chart, Fitted
from evicore.tail.sample import Sample
from tasks.report.queries import Record

_FEWEST_TO_PLOT = 10


def history_charts(history: list[Record], prices: list[Record]) -> dict[str, Chart]:
    """Of γ, and of the series' first price."""

    def chart(rows: list[Record], of: str) -> Chart:
        columns = "run_id", of, f"{of}_lower", f"{of}_upper"
        return charts.history_chart(*([row[name] for row in rows] for name in columns))

    known = [row for row in history if row["gamma"] is not None]
    drawn = {"history": chart(known, "gamma")} if known and history[1:] else {}
    first = [p for p in prices if p["price"] == prices[0]["price"] and p["estimate_upper"] < inf]
    if first[1:]:
        plot = chart(first, "estimate")
        axis = plot.y._replace(label="Amount", unit="amount")
        drawn["price_history"] = replace(plot, title=f"History of {first[0]['price']}", y=axis)
    return drawn


def tail_charts(
    sample: Sample, intervals: list[Record], method: str, points: int
) -> dict[str, Chart]:
    fit = _fitted(intervals)
    if not fit and sample.positive < _FEWEST_TO_PLOT:
        return {}
    drawn = {
        "qq": charts.pareto_qq_chart(sample, fit, points),
        "excess": charts.mean_excess_chart(sample, fit, points),
    }
    if fit:
        drawn["hill"] = charts.hill_chart(sample, fit, _bands(intervals, method), points)
        drawn["fit"] = charts.tail_fit_chart(sample, fit, points)
    return drawn


def _fitted(intervals: list[Record]) -> Fitted | None:
    row = next((row for row in intervals if row["headline"]), None)
    if row is None:
        return None
    # A headline method that fits no RGPD borrows the fit of another method at the same k.
    fits = (
        (other["rgpd_gamma"], other["rgpd_delta"], other["rgpd_tau"])
        for other in (row, *intervals)
        if other["k"] == row["k"] and other["rgpd_gamma"] is not None
    )
    estimate = row["gamma"], row["gamma_lower"], row["gamma_upper"]
    gpd = row["gpd_threshold"], row["gpd_gamma"], row["gpd_scale"]
    models = next(fits, None), None if None in gpd else gpd
    return Fitted(row["k"], row["threshold"], row["hill"], *estimate, *models)


def _bands(intervals: list[Record], method: str) -> list[Band]:
    """One band per level. At a k where the method has no row, `censored` stood in for it."""
    own = {row["k"] for row in intervals if row["method"] == method}
    by_level = defaultdict(list)
    for row in intervals:
        if (
            row["method"] == (method if row["k"] in own else "censored")
            and row["gamma"] is not None
        ):
            by_level[row["level"]].append((row["k"], row["gamma_lower"], row["gamma_upper"]))
    return [
        Band(f"{100 * level:g}% interval", *zip(*rows, strict=True))
        for level, rows in sorted(by_level.items(), reverse=True)
    ]
