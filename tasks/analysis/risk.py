"""The risk measures of each series, at the threshold, method and level of its headline interval."""

from collections.abc import Mapping, Sequence

import polars as pl

from tasks.analysis.risk_requests import history_of, requests_of
from tasks.analysis.risk_rows import LAYERS_SCHEMA, burning_costs, priced
from tasks.analysis.risk_years import YEARS_SCHEMA, yearly_experience
from tasks.config.analysis import Analysis
from tasks.config.risk import OwnRisk, Risk
from tasks.executor import Executor
from tasks.series.model import Series

_STAGE = "Computing risk measures"
_SECONDS_PER_SERIES, _SECONDS_PER_ANNUAL_LOSS = 0.0005, 0.002


def with_prices(
    series: Sequence[Series],
    tables: Mapping[str, pl.DataFrame],
    analysis: Analysis,
    executor: Executor,
) -> dict[str, pl.DataFrame]:
    """`tables`, and those that follow from its headline intervals, which gain the flags of time."""
    intervals = tables["intervals"]
    years = _years_table(series, intervals.filter("headline"), analysis.risk, executor)
    raised = years.unique("series_no").select("series_no", "raised")
    headlines = _flagged(intervals.filter("headline"), raised)

    seconds = [_seconds(analysis.risk, series[no].risk) for no in headlines["series_no"]]
    places = executor.pack(range(len(headlines)), seconds)
    parts = [headlines[batch[0] : batch[-1] + 1] for batch in places]
    calls = [([series[no] for no in part["series_no"]], part, analysis) for part in parts]
    rows = executor.map(priced, calls, _STAGE)
    unfitted = tables["results"].join(headlines, on="series_no", how="anti")
    measures = [*(own for own, _ in rows), burning_costs(series, unfitted, analysis.risk)]
    # Overdispersion is a doubt about figures per year only.
    of_series = raised.with_columns(pl.col("raised").list.filter(pl.element() != "overdispersed"))
    return {
        **tables,
        "intervals": _flagged(intervals, of_series),
        "risk_measures": pl.concat(measures),
        "yearly_experience": years.drop("raised"),
        "layer_experience": pl.concat(
            [pl.DataFrame(schema=LAYERS_SCHEMA), *(by for _, by in rows)]
        ),
    }


def _years_table(
    series: Sequence[Series], headlines: pl.DataFrame, risk: Risk, executor: Executor
) -> pl.DataFrame:
    ks = dict(headlines.select("series_no", "k").rows())
    dated = [
        (no, one, ks.get(no, 0), history)
        for no, one in enumerate(series)
        if len(one.amounts) and (history := history_of(one, risk))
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
    annual = sum(request.measure.startswith("annual") for request in requests_of(risk, own))
    return _SECONDS_PER_SERIES + _SECONDS_PER_ANNUAL_LOSS * annual


def risk_measures(
    series: Sequence[Series], headline_rows: pl.DataFrame, analysis: Analysis
) -> pl.DataFrame:
    """One row per series and measure. `series` goes with `headline_rows`, one for one."""
    return priced(series, headline_rows, analysis)[0]
