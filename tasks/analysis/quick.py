"""The rows of tail_index straight from the claims, with no flow and no store."""

from dataclasses import astuple

import polars as pl

from tasks.analysis.intervals import analyse_series
from tasks.config.analysis import Thresholds
from tasks.config.load import Config
from tasks.ingest import read_claims
from tasks.result_set import ResultSet
from tasks.run.summary import describe_input
from tasks.series.split import split_series

_COLUMNS = (
    *("dataset", "series", "status", "reason", "n", "k", "threshold", "method", "level"),
    *("gamma", "gamma_lower", "gamma_upper", "hill", "flags", "k_reason", "engine"),
    *("gamma0", "p_two_sided", "p_less"),
)


def quick_answer(config: Config) -> tuple[ResultSet, list[str]]:
    """One row per series, and what the user should know about the input."""
    series, messages = [], []
    for dataset in config.datasets:
        claims = read_claims(dataset)
        messages += describe_input(dataset.name, astuple(claims.counts), claims.notes)
        series += split_series(claims, dataset.name)

    headline_only = config.analysis.model_copy(
        update={
            "thresholds": Thresholds(c0=(), ladder=0, recommend_k=config.thresholds.recommend_k),
            "intervals": config.intervals.model_copy(update={"methods": ()}),
        }
    )
    results = analyse_series(series, headline_only)
    headlines = results.intervals.filter("headline").drop("status", "reason")
    table = (
        results.series.sort("series_no")
        .with_columns(
            dataset=pl.Series([one.dataset for one in series], dtype=pl.String),
            series=pl.Series([one.name for one in series], dtype=pl.String),
        )
        .join(headlines, on="series_no", how="left")
        .with_columns(flags=pl.coalesce("flags_right", "flags"))
        .sort("dataset", "series")
        .select(_COLUMNS)
    )
    return ResultSet(table.columns, table.rows()), messages
