"""What the page of a series shows: its stored results, and the charts of its claims."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from evicore.plots import charts
from evicore.tail.sample import Floats, prepare
from tasks.report.encoding import as_table
from tasks.report.evidence import history_charts, tail_charts
from tasks.report.overview import Overview
from tasks.report.queries import Record, query_text, records
from tasks.store.layout import Connection

_HISTORY_ROWS = 6
_SERIES_PER_READ, _CLAIMS_PER_READ = 1000, 3_000_000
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
        intervals = _by_place(records(warehouse, "intervals", run_id))
        risk = _by_place(records(warehouse, "risk"))
        years = _by_place(records(warehouse, "years", run_id))
        layer_years = _by_place(records(warehouse, "layer_years", run_id))
        developed_years = _by_place(records(warehouse, "developed_years", run_id))
        opinions = _by_place(records(warehouse, "opinions", run_id))
        history = _by_place(records(warehouse, "history", overview.recent))
        past_prices = _by_place(records(warehouse, "price_history", overview.recent))
        releases = _by_place(records(warehouse, "releases"))
        for place in batch:
            row, release = overview.series[place], releases[place][0]
            drawn = history_charts(history[place], past_prices[place])
            reported = positive = 0
            if place in claims:
                sample = prepare(claims[place][0], claims[place][1])
                reported, positive = sample.n, sample.positive
                # The stored claims are as reported, and a fit to developed ones would not match.
                fits = [] if row["development"] else intervals[place]
                drawn |= tail_charts(sample, fits, overview.config["headline"], points)
                if fits and row["method"] == "robust" and place in curves:
                    drawn["fit"] = charts.curve_chart(sample, row["k"], curves[place], points)
                if place in synthetic:
                    values = release["threshold"], synthetic[place][0]
                    drawn["synthetic"] = charts.synthetic_chart(sample, *values, points)
            yield (
                place,
                {
                    **{key: row[key] for key in ("k_reason", "release_status")},
                    "reported": reported,
                    "positive": positive,
                    "intervals": [_as_listed(interval) for interval in intervals[place]],
                    "risk": [_without_nulls(price) for price in risk[place]],
                    "years": as_table(years[place]),
                    "layer_years": as_table(layer_years[place]),
                    "developed_years": as_table(developed_years[place]),
                    "opinions": as_table(opinions[place]),
                    "history": _last_changes(history[place], past_prices[place]),
                    "runs": len(history[place]),
                    "release": _without_nulls(release),
                    "charts": drawn,
                },
            )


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


def _by_place(rows: list[Record]) -> dict[int, list[Record]]:
    grouped = defaultdict(list)
    for row in rows:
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
