"""The rows of tail_index and the prices straight from the claims, with no flow and no store."""

from collections.abc import Sequence
from dataclasses import astuple

from tasks.analysis.stage import analyse
from tasks.config.load import Config
from tasks.config.risk import Risk
from tasks.errors import EviError
from tasks.executor import Executor
from tasks.ingest import read_claims
from tasks.programme.rows import programme_rows
from tasks.result_set import Answer
from tasks.run.ending.summary import describe_input
from tasks.run.results import in_memory
from tasks.series import synthetic
from tasks.series.split import series_of
from tasks.store.snapshot import answer_of

_OF_A_RUN = "run_id", "computed_in_run", "release_status", "release_id", "stale_since"
_OF_DEVELOPMENT = (
    "development",
    *(f"undeveloped_{end}" for end in ("gamma", "estimate", "lower", "upper", "observed")),
)


def quick_answer(config: Config, measures: Sequence[str]) -> Answer:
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

    analysis = config.analysis.headline_only()
    if not measures:
        analysis = analysis.model_copy(update={"risk": Risk(quantiles=(), shortfalls=())})
    with in_memory(analyse(series, analysis, Executor()), programmes) as results:
        found = answer_of(results, 0, measures, messages)
    unused: tuple[str, ...] = _OF_A_RUN
    if not any(dataset.development for dataset in config.datasets):
        unused += _OF_DEVELOPMENT
    index = found.index.without([*unused, "credibility_group"])
    prices = found.prices and found.prices.without(unused)
    return Answer(messages, index, prices, found.programme.without(unused))
