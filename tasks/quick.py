"""The rows of tail_index and the prices straight from the claims, with no flow and no store."""

from collections.abc import Collection
from dataclasses import astuple, dataclass

from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.config.load import Config
from tasks.config.risk import Risk
from tasks.errors import EviError
from tasks.executor import Executor
from tasks.ingest import read_claims
from tasks.programme.rows import programme_rows
from tasks.result_set import ResultSet
from tasks.run.ending.summary import describe_input
from tasks.run.scratch import in_memory
from tasks.series import synthetic
from tasks.series.split import series_of
from tasks.store.snapshot import fetch

_OF_A_RUN = "run_id, computed_in_run, release_status, release_id, stale_since, credibility_group"
_DEVELOPED = "development", "undeveloped_gamma", "undeveloped_lower", "undeveloped_upper"
_DEVELOPED_PRICES = [f"undeveloped_{end}" for end in ("estimate", "lower", "upper", "observed")]


@dataclass(frozen=True, slots=True)
class QuickAnswer:
    index: ResultSet
    prices: ResultSet | None
    # What the user should know about the input.
    messages: list[str]
    programme: ResultSet | None = None


def quick_answer(config: Config, measures: Collection[str]) -> QuickAnswer:
    """One row per series, and the rows of risk_measures for these `measures`, if any."""
    series, messages, programmes = [], [], []
    for dataset in config.datasets:
        try:
            claims = read_claims(dataset)
            own = series_of(claims, dataset)
            programmes.append(programme_rows(claims, dataset, own, config.analysis))
        except EviError as error:
            raise (error.about(dataset.name) if len(config.datasets) > 1 else error) from None
        messages += describe_input(dataset.name, astuple(claims.counts), claims.notes)
        if synthetic.is_synthetic(claims.headers):
            messages.append(synthetic.NOTE)
        series += own

    develops = any(dataset.development for dataset in config.datasets)
    analysed = analyse(series, _headline_only(config, bool(measures)), Executor())
    with in_memory(analysed, programmes) as results:
        left_out = ", ".join([_OF_A_RUN, *(() if develops else _DEVELOPED)])
        query = f"SELECT * EXCLUDE ({left_out}) FROM tail_index_history ORDER BY dataset, series"
        index, prices = fetch(results, query), None
        if measures:
            left_out = ", ".join(["run_id", *(() if develops else _DEVELOPED_PRICES)])
            query = f"SELECT * EXCLUDE ({left_out}) FROM risk_measures WHERE measure IN ?"
            prices = fetch(results, query, list(measures))
        query = "SELECT * EXCLUDE (run_id, stale_since) FROM programme"
        programme = fetch(results, query) if any(programmes) else None
    return QuickAnswer(index, prices, messages, programme)


def _headline_only(config: Config, priced: bool) -> Analysis:
    analysis = config.analysis.headline_only()
    unpriced = {"risk": Risk(quantiles=(), shortfalls=())}
    return analysis if priced else analysis.model_copy(update=unpriced)
