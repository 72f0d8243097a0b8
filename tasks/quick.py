"""The rows of tail_index and the prices straight from the claims, with no flow and no store."""

from collections.abc import Collection
from dataclasses import astuple, dataclass

import polars as pl
import polars.selectors as cs

from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.config.load import Config
from tasks.config.risk import Risk
from tasks.errors import EviError
from tasks.executor import Executor
from tasks.ingest import read_claims
from tasks.result_set import ResultSet
from tasks.run.ending.summary import describe_input
from tasks.series import synthetic
from tasks.series.split import series_of

_INDEX_COLUMNS = (
    *("dataset", "series", "status", "reason", "n", "k", "threshold", "method", "level"),
    *("gamma", "gamma_lower", "gamma_upper", "hill", "flags", "k_reason", "engine"),
    *("gamma0", "p_two_sided", "p_less"),
)
_OWN_COLUMNS = "robust_gamma", "robust_lower", "robust_upper"


@dataclass(frozen=True, slots=True)
class QuickAnswer:
    index: ResultSet
    prices: ResultSet | None
    # What the user should know about the input.
    messages: list[str]


def quick_answer(config: Config, measures: Collection[str]) -> QuickAnswer:
    """One row per series, and the rows of risk_measures for these `measures`, if any."""
    series, messages = [], []
    for dataset in config.datasets:
        try:
            claims = read_claims(dataset)
        except EviError as error:
            raise (error.about(dataset.name) if len(config.datasets) > 1 else error) from None
        messages += describe_input(dataset.name, astuple(claims.counts), claims.notes)
        if synthetic.is_synthetic(claims.headers):
            messages.append(synthetic.NOTE)
        series += series_of(claims, dataset)

    analysed = analyse(series, _headline_only(config, bool(measures)), Executor())
    tables, numbers = analysed.tables, {r.fingerprint: no for no, r in enumerate(analysed.results)}
    shown = [analysed.results[numbers[mark]] for mark in analysed.shown]
    names = pl.DataFrame(
        [(numbers[mark], numbers[own or mark], one.dataset, one.name) for one, mark, own in shown],
        schema=["series_no", "own_no", "dataset", "series"],
        orient="row",
    )
    own = tables["results"].select(*_OWN_COLUMNS, own_no="series_no")
    headlines = tables["intervals"].filter("headline").drop("status", "reason")
    alone = pl.col("flags").list.contains("no_group") & (pl.col("status") == "ok")
    index = (
        names.join(own, on="own_no")
        .join(tables["results"].drop(_OWN_COLUMNS), on="series_no")
        .join(headlines, on="series_no", how="left")
        .with_columns(flags=pl.coalesce("flags_right", "flags"))
        .with_columns(pl.col("credibility_weight").fill_null(pl.when(alone).then(1.0)))
        .sort("dataset", "series")
        .select(
            *_INDEX_COLUMNS,
            *_OWN_COLUMNS,
            "group_gamma",
            "credibility_weight",
            cs.matches("developed|development"),
        )
    )
    prices = None
    if measures:
        asked = tables["risk_measures"].filter(pl.col("measure").is_in(list(measures)))
        prices = _result_set(names.join(asked, on="series_no").drop("series_no", "own_no"))
    return QuickAnswer(_result_set(index), prices, messages)


def _headline_only(config: Config, priced: bool) -> Analysis:
    analysis = config.analysis.headline_only()
    unpriced = {"risk": Risk(quantiles=(), shortfalls=())}
    return analysis if priced else analysis.model_copy(update=unpriced)


def _result_set(table: pl.DataFrame) -> ResultSet:
    return ResultSet(table.columns, table.rows())
