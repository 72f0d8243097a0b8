"""The risk measures of each series, at the threshold, method and level of its headline interval."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import polars as pl

from evicore.errors import AnalysisError
from evicore.inference.batch import Case
from evicore.risk.model import tail_models
from evicore.risk.pricing import Price, Pricer, Request
from tasks.analysis.candidates import sample_of
from tasks.analysis.risk_notes import notes_on
from tasks.analysis.risk_years import YEARS_SCHEMA, yearly_experience
from tasks.config.analysis import Analysis
from tasks.config.risk import OwnRisk, Risk
from tasks.executor import Executor
from tasks.series.model import Series

_STAGE = "Computing risk measures"
_SECONDS_PER_SERIES, _SECONDS_PER_ANNUAL_LOSS = 0.0005, 0.003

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
}


def with_prices(
    series: Sequence[Series],
    tables: Mapping[str, pl.DataFrame],
    analysis: Analysis,
    executor: Executor,
) -> dict[str, pl.DataFrame]:
    """`tables`, and those that follow from its headline intervals, which gain the flags of time."""
    intervals = tables["intervals"]
    years = _years_table(series, intervals.filter("headline"), executor)
    raised = years.unique("series_no").select("series_no", raised="flags")
    headlines = _flagged(intervals.filter("headline"), raised)

    seconds = [_seconds(analysis.risk, series[no].risk) for no in headlines["series_no"]]
    places = executor.pack(range(len(headlines)), seconds)
    parts = [headlines[batch[0] : batch[-1] + 1] for batch in places]
    calls = [([series[no] for no in part["series_no"]], part, analysis) for part in parts]
    rows = executor.map(risk_measures, calls, _STAGE)
    # Overdispersion is a doubt about figures per year only.
    of_series = raised.with_columns(pl.col("raised").list.filter(pl.element() != "overdispersed"))
    return {
        **tables,
        "intervals": _flagged(intervals, of_series),
        "risk_measures": pl.concat([pl.DataFrame(schema=RISK_SCHEMA), *rows]),
        "yearly_experience": years,
    }


def _years_table(
    series: Sequence[Series], headlines: pl.DataFrame, executor: Executor
) -> pl.DataFrame:
    ks = dict(headlines.select("series_no", "k").rows())
    dated = [
        (no, one, ks.get(no, 0))
        for no, one in enumerate(series)
        if one.history and len(one.amounts)
    ]
    batches = executor.pack(dated, [_SECONDS_PER_SERIES] * len(dated))
    rows = executor.map(yearly_experience, [(batch,) for batch in batches], _STAGE)
    return pl.concat([pl.DataFrame(schema=YEARS_SCHEMA), *rows])


def _flagged(intervals: pl.DataFrame, raised: pl.DataFrame) -> pl.DataFrame:
    if raised.is_empty():
        return intervals
    gains = pl.col("headline") & pl.col("raised").is_not_null()
    return (
        intervals.join(raised, on="series_no", how="left", maintain_order="left")
        .with_columns(
            flags=pl.when(gains).then(pl.concat_list("flags", "raised")).otherwise("flags")
        )
        .drop("raised")
    )


def _seconds(risk: Risk, own: OwnRisk | None) -> float:
    annual = sum(request.measure.startswith("annual") for request in _requests(risk, own))
    return _SECONDS_PER_SERIES + _SECONDS_PER_ANNUAL_LOSS * annual


def risk_measures(
    series: Sequence[Series], headline_rows: pl.DataFrame, analysis: Analysis
) -> pl.DataFrame:
    """One row per series and measure. `series` goes with `headline_rows`, one for one."""
    headlines = headline_rows.select("series_no", "k", "rho", "flags").rows()
    asking = [
        (one, headline)
        for one, headline in zip(series, headlines, strict=True)
        if _requests(analysis.risk, one.risk)
    ]
    seed = analysis.intervals.seed
    cases = [Case(sample_of(one), k, rho or math.nan, seed) for one, (_, k, rho, _) in asking]
    models = tail_models(cases, analysis.options(analysis.headline)) if cases else iter(())
    rows = []
    for (one, (no, k, _, flags)), model in zip(asking, models, strict=True):
        pricer = Pricer(model, one.years, one.history, one.max_loss, flags)
        requests = _requests(analysis.risk, one.risk)
        fit = one.max_loss, model.level, model.method, k
        for request in requests:
            answer: tuple[object, ...]
            try:
                price = _checked_price(pricer, request, one.floor)
            except AnalysisError as error:
                answer = (
                    error.status,
                    str(error),
                    *[None] * len(Price._fields[:-1]),
                    " ".join(flags),
                )
            else:
                notes = notes_on(request, price, one, model.sample, requests)
                answer = "ok", notes, *price[:-1], " ".join(price.flags)
            rows.append((no, *request, *fit, *answer))
    # Polars builds a column of lists far faster from text.
    table = pl.DataFrame(rows, schema=RISK_SCHEMA | {"flags": pl.String}, orient="row")
    return table.with_columns(pl.col("flags").str.extract_all(r"\S+"))


@lru_cache(maxsize=256)
def _requests(risk: Risk, own: OwnRisk | None) -> tuple[Request, ...]:
    return tuple(dict.fromkeys(_asked(risk.overlaid(own))))


def _asked(risk: Risk) -> Iterator[Request]:
    yield from (Request("quantile", p) for p in risk.quantiles)
    yield from (Request("expected_shortfall", p) for p in risk.shortfalls)
    yield from (Request("return_level", return_period=period) for period in risk.return_periods)
    for layer in risk.layers:
        plain = Request("layer_per_claim", attachment=layer.attachment, layer_limit=layer.limit)
        yield from (plain, plain._replace(measure="layer_per_year"))
        if layer.has_terms or layer.quantile:
            mean = plain._replace(
                measure="annual_loss",
                reinstatements=layer.reinstatements,
                aggregate_deductible=float(layer.aggregate_deductible),
            )
            yield mean
            for p in layer.quantile:
                yield mean._replace(measure="annual_loss_quantile", probability=p)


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
