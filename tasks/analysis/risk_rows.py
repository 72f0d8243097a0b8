"""The rows of `risk_measures` and `layer_experience`, for a batch of series."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.inference.batch import Case
from evicore.risk import completed
from evicore.risk.annual.by_year import LayerYears
from evicore.risk.model import tail_models
from evicore.risk.pricing import Pricer
from evicore.risk.request import Price, Request
from evicore.tail.sample import Sample
from tasks.analysis.candidates import sample_of
from tasks.analysis.risk_notes import notes_on
from tasks.analysis.risk_requests import assumptions_of, history_of, requests_of
from tasks.config.analysis import Analysis
from tasks.config.risk import Risk
from tasks.series.model import Series

RISK_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "measure": pl.String,
    **dict.fromkeys(("probability", "return_period", "attachment", "layer_limit"), pl.Float64),
    "reinstatements": pl.Int64,
    "aggregate_deductible": pl.Float64,
    "max_loss": pl.Float64,
    "level": pl.Float64,
    "method": pl.String,
    "k": pl.Int64,
    "status": pl.String,
    "reason": pl.String,
    **dict.fromkeys(("estimate", "estimate_lower", "estimate_upper"), pl.Float64),
    "basis": pl.String,
    "gamma": pl.Float64,
    "observed": pl.Float64,
    "observed_count": pl.Int64,
    "expected_count": pl.Float64,
    "flags": pl.List(pl.String),
    "estimate_mean": pl.Float64,
    **dict.fromkeys(
        ("reinstatement_rate", "premium", "premium_lower", "premium_upper"), pl.Float64
    ),
    **dict.fromkeys(("year_variation", "trend", "estimate_with_trend"), pl.Float64),
    "after_limits": pl.Boolean,
    **dict.fromkeys(("next_count_low", "next_count_high"), pl.Int64),
}
LAYERS_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    **dict.fromkeys(("attachment", "layer_limit"), pl.Float64),
    "year": pl.Int64,
    **dict.fromkeys(("cost", "expected_cost", "low_cost", "high_cost"), pl.Float64),
}
# A row is built in this order: its request, its series' fit, and the fields of its price.
_PRICE_COLUMNS = [
    f"estimate_{name}" if name in ("lower", "upper") else name for name in Price._fields[:-1]
]
_FIT_COLUMNS = ("max_loss", "after_limits", "level", "method", "k")
_ROW = ("series_no", *Request._fields, *_FIT_COLUMNS, "status", "reason", *_PRICE_COLUMNS)
_FLAGS = Price._fields.index("flags")

_Row = tuple[object, ...]
_Layer = tuple[int, Request, range, LayerYears]


def priced(
    series: Sequence[Series], headline_rows: pl.DataFrame, analysis: Analysis
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows of the two tables. `series` goes with `headline_rows`, one for one."""
    risk, headlines = analysis.risk, headline_rows.select("series_no", "k", "rho", "flags").rows()
    asking = [
        (one, headline)
        for one, headline in zip(series, headlines, strict=True)
        if requests_of(risk, one.risk)
    ]
    seed = analysis.intervals.seed
    cases = [Case(sample_of(one), k, rho or math.nan, seed) for one, (_, k, rho, _) in asking]
    models = tail_models(cases, analysis.options(analysis.headline)) if cases else iter(())
    rows: list[_Row] = []
    layers: list[_Layer] = []
    for (one, (no, k, _, flags)), model in zip(asking, models, strict=True):
        assumptions, history = assumptions_of(one, risk), history_of(one, risk)
        pricer = Pricer(model, one.years, history, one.max_loss, flags, assumptions)
        requests = requests_of(risk, one.risk)
        fit = one.max_loss, assumptions.limits is not None, model.level, model.method, k
        for request in requests:
            try:
                price = _checked_price(pricer, request, one.floor)
            except AnalysisError as error:
                rows.append((no, *request, *fit, error.status, str(error), *_unpriced(flags)))
                continue
            notes = notes_on(request, price, one, model.sample, requests)
            figures = *price[:_FLAGS], " ".join(price.flags), *price[_FLAGS + 1 : -1]
            rows.append((no, *request, *fit, "ok", notes, *figures))
            if history and request.measure == "layer_per_year" and (by := pricer.by_year(request)):
                layers.append((no, request, history.span.years, by))
    return _measures_frame(rows), _layers_frame(layers)


def burning_costs(series: Sequence[Series], results: pl.DataFrame, risk: Risk) -> pl.DataFrame:
    """The layers of the series in `results`, which have no interval: what their claims cost."""
    rows = []
    for no, status, reason, flags in results.select(
        "series_no", "status", "reason", "flags"
    ).rows():
        one = series[no]
        fit = one.max_loss, assumptions_of(one, risk).limits is not None, None, None, None
        for request, observed, count in _burning_costs(one, risk):
            figures = _unpriced(flags, observed=observed, observed_count=count)
            rows.append((no, *request, *fit, status, reason, *figures))
    return _measures_frame(rows)


def _burning_costs(series: Series, risk: Risk) -> Iterator[tuple[Request, float | None, int]]:
    amounts, history = series.amounts, history_of(series, risk)
    years = series.years and series.years / (history.span.growth if history else 1)
    positive = int(np.count_nonzero(amounts > 0))
    sample = Sample(amounts, None, len(amounts), positive, positive)
    sample = series.developed.sample() if series.developed else sample
    for request in requests_of(risk, series.risk):
        if request.attachment is not None:
            known = sample.n and request.attachment >= (series.floor or 0)
            cost = completed.observed_in_layer(sample, request, years, history) if known else None
            yield request, cost, round(completed.count_above(sample, request.attachment))


def _unpriced(flags: Iterable[str], **known: object) -> _Row:
    known["flags"] = " ".join(flags)
    return tuple(known.get(name) for name in _PRICE_COLUMNS)


def _measures_frame(rows: list[_Row]) -> pl.DataFrame:
    # Polars builds a column of lists far faster from text.
    schema = {name: RISK_SCHEMA[name] for name in _ROW} | {"flags": pl.String}
    table = pl.DataFrame(rows, schema=schema, orient="row")
    return table.with_columns(pl.col("flags").str.extract_all(r"\S+")).select(list(RISK_SCHEMA))


def _layers_frame(layers: Sequence[_Layer]) -> pl.DataFrame:
    if not layers:
        return pl.DataFrame(schema=LAYERS_SCHEMA)
    names = list(LAYERS_SCHEMA)
    each = pl.DataFrame(
        [(no, request.attachment, request.layer_limit) for no, request, _, _ in layers],
        schema={name: LAYERS_SCHEMA[name] for name in names[:3]},
        orient="row",
    )
    columns = np.hstack([np.vstack([years, *table]) for _, _, years, table in layers])
    places = np.repeat(np.arange(len(layers)), [len(years) for _, _, years, _ in layers])
    by_year = dict(zip(names[3:], columns, strict=True))
    return each[places].with_columns(**by_year).cast(pl.Schema(LAYERS_SCHEMA))


def _checked_price(pricer: Pricer, request: Request, floor: float | None) -> Price:
    price = pricer.price(request)
    if floor is None:
        return price
    if request.measure == "expected_shortfall":
        lowest = pricer.price(request._replace(measure="quantile")).estimate
    else:
        lowest = price.estimate if request.attachment is None else request.attachment
    if lowest < floor:
        raise AnalysisError(
            "this reaches below the reporting floor, where claims are missing from the data",
            "below_floor",
        )
    return price
