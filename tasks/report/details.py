"""The evidence for each series: its stored results, and charts of its claims."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from evicore.plots import charts
from evicore.plots.charts import Band, Chart, Fitted
from evicore.tail.sample import Floats, Sample, prepare
from tasks.report.overview import Overview
from tasks.report.queries import Record, query_text, records
from tasks.store.layout import Connection

HISTORY_RUNS = 60
_SERIES_A_READ, _CLAIMS_A_READ = 1000, 3_000_000
_FEWEST_TO_PLOT = 10
_INDICES = ("gamma", "gamma_lower", "gamma_upper", "hill", "weight")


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
        synthetic = _arrays(warehouse, "synthetic")
        intervals = _by_place(records(warehouse, "intervals", run_id))
        risk = _by_place(records(warehouse, "risk", run_id))
        history = _by_place(records(warehouse, "history", run_id, HISTORY_RUNS))
        releases = _by_place(records(warehouse, "releases"))
        for place in batch:
            row, release = overview.series[place], next(iter(releases[place]), None)
            drawn = _history_chart(history[place])
            if place in claims:
                sample = prepare(*claims[place])
                drawn |= _tail_charts(sample, intervals[place], overview.config["headline"], points)
                if release and place in synthetic:
                    values = release["threshold"], synthetic[place][0]
                    drawn["synthetic"] = charts.synthetic_chart(sample, *values, points)
            yield (
                place,
                {
                    **{key: row[key] for key in ("k_reason", "release_status")},
                    "intervals": [_as_listed(interval) for interval in intervals[place]],
                    "risk": risk[place],
                    "history": _without_repeats(history[place]),
                    "runs": len(history[place]),
                    "release": release,
                    "charts": drawn,
                },
            )


def _batches(series: Sequence[Record], places: Sequence[int]) -> Iterator[Sequence[int]]:
    start = load = 0
    for end, place in enumerate(places, 1):
        load += series[place]["n"]
        if end - start == _SERIES_A_READ or load >= _CLAIMS_A_READ or end == len(places):
            yield places[start:end]
            start, load = end, 0


def _arrays(warehouse: Connection, name: str, *parameters: object) -> dict[int, list[Floats]]:
    """The other columns of a query that is ordered by place, cut up by place."""
    columns = warehouse.execute(query_text(name), parameters).fetchnumpy()
    places, starts = np.unique(np.asarray(columns.pop("place")), return_index=True)
    parts = [np.split(np.asarray(column), starts[1:]) for column in columns.values()]
    return {place: [part[i] for part in parts] for i, place in enumerate(places.tolist())}


def _by_place(rows: list[Record]) -> dict[int, list[Record]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.pop("place")].append(row)
    return grouped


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
    return Fitted(row["k"], row["threshold"], row["hill"], *estimate, next(fits, None))


def _bands(intervals: list[Record], method: str) -> list[Band]:
    """A band a level. At a k with capped claims, `censored` stands in for the method."""
    by_level = defaultdict(list)
    for row in intervals:
        if row["method"] in (method, "censored") and row["gamma"] is not None:
            by_level[row["level"]].append((row["k"], row["gamma_lower"], row["gamma_upper"]))
    return [
        Band(f"{100 * level:g}% interval", *zip(*rows, strict=True))
        for level, rows in sorted(by_level.items(), reverse=True)
    ]


def _as_listed(interval: Record) -> Record:
    """Only what the table of candidates shows: further digits would be a third of the file."""
    return {
        name: round(value, 3) if name in _INDICES else value
        for name, value in interval.items()
        if value is not None and not name.startswith("rgpd")
    }


def _history_chart(history: list[Record]) -> dict[str, Chart]:
    known = [row for row in history if row["gamma"] is not None]
    if len(history) < 2 or not known:
        return {}
    runs, gamma, lower, upper = (
        [row[name] for row in known] for name in ("run_id", "gamma", "gamma_lower", "gamma_upper")
    )
    return {"history": charts.history_chart(runs, gamma, lower, upper)}


def _without_repeats(history: list[Record]) -> list[Record]:
    """The runs in which the result changed."""
    results = [{**row, "run_id": None, "day": None} for row in history]
    return [row for i, row in enumerate(history) if i == 0 or results[i] != results[i - 1]]
