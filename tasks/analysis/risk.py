"""The risk measures of each series, at the threshold, method and level of its headline interval."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import polars as pl

from evicore.errors import AnalysisError
from evicore.inference.analysis import Case
from evicore.risk import measures
from evicore.risk.measures import Measure
from evicore.risk.model import TailModel, tail_models
from tasks.analysis.candidates import sample_of
from tasks.config.analysis import Analysis
from tasks.config.risk import Risk
from tasks.executor import Executor
from tasks.series.model import Series

_SECONDS_A_SERIES = 0.0005

RISK_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "measure": pl.String,
    **dict.fromkeys(("probability", "return_period", "attachment", "layer_limit"), pl.Float64),
    "level": pl.Float64,
    "method": pl.String,
    "k": pl.Int64,
    "basis": pl.String,
    "status": pl.String,
    "reason": pl.String,
    **dict.fromkeys(("estimate", "estimate_lower", "estimate_upper"), pl.Float64),
}
MeasureName = Literal[
    "quantile", "expected_shortfall", "return_level", "layer_per_claim", "layer_per_year"
]


class Request(NamedTuple):
    measure: MeasureName
    probability: Any = None
    return_period: Any = None
    attachment: Any = None
    layer_limit: float | None = None


def risk_tables(
    series: Sequence[Series], headlines: pl.DataFrame, analysis: Analysis, executor: Executor
) -> dict[str, pl.DataFrame]:
    """The rows of each table that follows from the headline intervals."""
    places = executor.pack(range(len(headlines)), [_SECONDS_A_SERIES] * len(headlines))
    parts = [headlines[batch[0] : batch[-1] + 1] for batch in places]
    calls = [([series[no] for no in part["series_no"]], part, analysis) for part in parts]
    rows = executor.map(risk_measures, calls, "Computing risk measures")
    return {"risk_measures": pl.concat([pl.DataFrame(schema=RISK_SCHEMA), *rows])}


def risk_measures(
    series: Sequence[Series], headline_rows: pl.DataFrame, analysis: Analysis
) -> pl.DataFrame:
    """One row per series and measure. `series` goes with `headline_rows`, one for one."""
    requests = list(_requests(analysis.risk))
    rows = []
    if requests and len(series):
        seed = analysis.intervals.seed
        cases = [
            Case(sample_of(one), k, rho or math.nan, seed)
            for one, (k, rho) in zip(series, headline_rows.select("k", "rho").rows(), strict=True)
        ]
        models = tail_models(cases, analysis.options(analysis.headline))
        for no, one, model in zip(headline_rows["series_no"], series, models, strict=True):
            fit = model.level, model.method, model.k
            rows += [(no, *request, *fit, *_answer(request, one, model)) for request in requests]
    return pl.DataFrame(rows, schema=RISK_SCHEMA, orient="row")


def _requests(risk: Risk) -> Iterator[Request]:
    yield from (Request("quantile", p) for p in risk.quantiles)
    yield from (Request("expected_shortfall", p) for p in risk.shortfalls)
    yield from (Request("return_level", return_period=period) for period in risk.return_periods)
    for layer in risk.layers:
        yield Request("layer_per_claim", attachment=layer.attachment, layer_limit=layer.limit)
        yield Request("layer_per_year", attachment=layer.attachment, layer_limit=layer.limit)


def _answer(request: Request, series: Series, model: TailModel) -> tuple[object, ...]:
    try:
        estimate, lower, upper, basis = _measure(request, series, model)
    except AnalysisError as error:
        return None, error.status, str(error), None, None, None
    notes = []
    if request.measure not in ("quantile", "return_level") and math.isinf(upper):
        notes.append(
            "no upper bound: the interval for gamma reaches 1, where the mean is infinite"
            if math.isfinite(estimate)
            else "infinite: gamma or hill is 1 or more, where the mean does not exist"
        )
    if request.measure in ("return_level", "layer_per_year"):
        # One stray date stretches the exposure, and nothing else in the store would show it.
        notes.append(f"from {len(series.amounts):,} claims in {series.years:.4g} years of exposure")
    return basis, "ok", "; ".join(notes) or None, estimate, lower, upper


def _measure(request: Request, series: Series, model: TailModel) -> Measure:
    name, probability, period, attachment, limit = request
    if name in ("quantile", "expected_shortfall"):
        result = measures.quantile(model, probability) if name == "quantile" else None
        if series.floor is not None:
            _check_floor(series, (result or measures.quantile(model, probability)).estimate)
        return result or measures.expected_shortfall(model, probability)
    if name == "return_level":
        result = measures.return_level(model, period, _years(series))
        _check_floor(series, result.estimate)
        return result
    _check_floor(series, attachment)
    years = _years(series) if name == "layer_per_year" else None
    return measures.layer(model, attachment, limit, years)


def _years(series: Series) -> float:
    if series.years is None or series.years <= 0:
        raise AnalysisError(
            "the claim rate is unknown: set `exposure_years`, or give dates with no long gap",
            "no_exposure",
        )
    return series.years


def _check_floor(series: Series, amount: float) -> None:
    if series.floor is not None and amount < series.floor:
        raise AnalysisError(
            "this reaches below the reporting floor, where claims are missing from the data",
            "below_floor",
        )
