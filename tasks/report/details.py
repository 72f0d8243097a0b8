"""What the page of a series shows: its stored results, and the charts of its claims."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from evicore.plots import charts
from evicore.plots.charts import Band, Chart, Fitted
from evicore.tail.sample import Floats, Sample, prepare
from tasks.report.encoding import as_table
from tasks.report.overview import Overview, query_text, records
from tasks.result_set import Record
from tasks.store.layout import Connection

_HISTORY_ROWS = 6
_FEWEST_TO_PLOT = 10
_SERIES_PER_READ, _CLAIMS_PER_READ = 1000, 3_000_000
_SHOWN_AS_STORED = ("years", "layer_years", "developed_years", "opinions")
_TO_THREE_DECIMALS = ("gamma", "gamma_lower", "gamma_upper", "hill", "weight", "gpd_p")
_ONLY_DRAWN = ("rgpd_gamma", "rgpd_delta", "rgpd_tau", "gpd_threshold", "gpd_gamma", "gpd_scale")


def read_details(
    warehouse: Connection, overview: Overview, places: Sequence[int], points: int
) -> Iterator[tuple[int, Record]]:
    """The details of the series at these places, in that order, read as they are needed."""
    run_id = overview.run["run_id"]
    for batch in _batches(overview.series, places):
        warehouse.execute(
            "CREATE OR REPLACE TEMP TABLE wanted AS FROM portfolio WHERE place IN "
            f"({', '.join(map(str, batch))})"
        )
        claims = _arrays(warehouse, "claims", run_id)
        curves = _arrays(warehouse, "curve", run_id)
        synthetic = _arrays(warehouse, "synthetic")
        intervals = _by_place(warehouse, "intervals", run_id)
        risk = _by_place(warehouse, "risk")
        tables = {name: _by_place(warehouse, name, run_id) for name in _SHOWN_AS_STORED}
        history = _by_place(warehouse, "history", overview.recent)
        past_prices = _by_place(warehouse, "price_history", overview.recent)
        releases = _by_place(warehouse, "releases")
        for place in batch:
            row, release = overview.series[place], releases[place][0]
            drawn = _history_charts(history[place], past_prices[place])
            reported = positive = 0
            if place in claims:
                sample = prepare(claims[place][0], claims[place][1])
                reported, positive = sample.n, sample.positive
                # The stored claims are as reported, and a fit to developed ones would not match.
                fits = [] if row["development"] else intervals[place]
                drawn |= _tail_charts(sample, fits, overview.config["headline"], points)
                if fits and row["method"] == "robust" and place in curves:
                    drawn["fit"] = charts.curve_chart(sample, row["k"], curves[place], points)
                if place in synthetic:
                    values = release["threshold"], synthetic[place][0]
                    drawn["synthetic"] = charts.synthetic_chart(sample, *values, points)
            details = {
                **{key: row[key] for key in ("k_reason", "release_status")},
                "reported": reported,
                "positive": positive,
                "intervals": [_as_listed(interval) for interval in intervals[place]],
                "risk": [_without_nulls(price) for price in risk[place]],
                **{name: as_table(rows[place]) for name, rows in tables.items()},
                "history": _last_changes(history[place], past_prices[place]),
                "runs": len(history[place]),
                "release": _without_nulls(release),
                "charts": drawn,
            }
            yield place, details


def _batches(series: Sequence[Record], places: Sequence[int]) -> Iterator[Sequence[int]]:
    start = load = 0
    for end, place in enumerate(places, 1):
        load += series[place]["n"]
        if end - start == _SERIES_PER_READ or load >= _CLAIMS_PER_READ or end == len(places):
            yield places[start:end]
            start, load = end, 0


def _arrays(warehouse: Connection, name: str, *parameters: object) -> dict[int, list[Floats]]:
    """The other columns of a query that is ordered by place, cut up by place."""
    columns = warehouse.execute(query_text(name), parameters).fetchnumpy()
    places, starts = np.unique(np.asarray(columns.pop("place")), return_index=True)
    parts = [np.split(np.asarray(column), starts[1:]) for column in columns.values()]
    return {place: [part[i] for part in parts] for i, place in enumerate(places.tolist())}


def _by_place(warehouse: Connection, name: str, *parameters: object) -> dict[int, list[Record]]:
    grouped = defaultdict(list)
    for row in records(warehouse, name, *parameters):
        grouped[row.pop("place")].append(row)
    return grouped


def _as_listed(interval: Record) -> Record:
    """Only what the table of candidates shows: further digits would be a third of the file."""
    return {
        name: round(value, 3) if name in _TO_THREE_DECIMALS else value
        for name, value in _without_nulls(interval).items()
        if name not in _ONLY_DRAWN
    }


def _without_nulls(row: Record) -> Record:
    return {name: value for name, value in row.items() if value is not None}


def _last_changes(history: list[Record], prices: list[Record]) -> list[Record]:
    """The last runs in which the result changed, each with its prices by name."""
    by_run: defaultdict[int, Record] = defaultdict(dict)
    for price in prices:
        by_run[price["run_id"]][price["price"]] = price["estimate"]
    rows = [row | {"prices": by_run[row["run_id"]]} for row in history]
    alike = groupby(rows, lambda row: row | dict.fromkeys(("run_id", "day")))
    return [next(same) for _, same in alike][-_HISTORY_ROWS:]


def _history_charts(history: list[Record], prices: list[Record]) -> dict[str, Chart]:
    """Of γ, and of the series' first price."""

    def chart(rows: list[Record], of: str) -> Chart:
        columns = "run_id", of, f"{of}_lower", f"{of}_upper"
        return charts.history_chart(*([row[name] for row in rows] for name in columns))

    known = [row for row in history if row["gamma"] is not None]
    drawn = {"history": chart(known, "gamma")} if known and history[1:] else {}
    first = [p for p in prices if p["price"] == prices[0]["price"] and p["estimate_upper"] < np.inf]
    if first[1:]:
        plot = chart(first, "estimate")
        axis = plot.y._replace(label="Amount", unit="amount")
        drawn["price_history"] = replace(plot, title=f"History of {first[0]['price']}", y=axis)
    return drawn


def _tail_charts(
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
