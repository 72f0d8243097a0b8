"""The backtest's flow."""

from pathlib import Path
from typing import Any

import polars as pl
from prefect import flow

from flows.prefect_internals import hiding
from flows.runtime.executor import PrefectExecutor
from flows.runtime.progress import Progress
from tasks.backtest import PAST_YEARS, cut_dataset, price_year, testable
from tasks.config.load import resolve_config, without_secrets
from tasks.errors import InputError


@hiding("overrides", without_secrets)
@flow(name="evicore-backtest", persist_result=False, log_prints=False, retries=0)
def backtest(
    config: str, overrides: dict[str, Any] | None = None
) -> tuple[pl.DataFrame, list[str]]:
    """Price each mature year of a config's series from the years before it. Nothing is stored.

    It returns a row for each series, layer and year, and what the user should know of the input.

    Args:
        config: The path of the YAML config.
        overrides: Config keys to change, such as {"risk.trend": 0}.
    """
    settings = resolve_config(Path(config), overrides or {})
    datasets, messages = testable(settings)
    parts, progress = [], Progress()
    with PrefectExecutor(settings, progress) as executor:
        for dataset in datasets:
            cuts, said = executor.call_with_retries(cut_dataset, dataset, settings.analysis)
            calls = [(cut, settings.analysis) for cut in cuts]
            names = [f"{dataset.name} {cut.year}" for cut in cuts]
            parts += executor.map(price_year, calls, "Analysing series", names)
            messages += said
    progress.finish(messages, completed=True)
    rows = pl.concat(parts) if parts else pl.DataFrame()
    if rows.is_empty():
        raise InputError(
            f"The claims cover too few years: a backtest needs a whole, mature year with "
            f"{PAST_YEARS} years before it. Add earlier years, or widen `date_from` and `date_to`.",
            "\n".join(messages),
        )
    if rows["priced"].is_null().all():
        raise InputError(f"No year could be priced from those before it: {rows['reason'][-1]}.")
    return rows, messages
