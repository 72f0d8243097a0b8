"""What other models say of each series, whatever the headline: `robust` and second opinions."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.inference.batch import Case
from evicore.inference.estimates import estimate, seconds
from evicore.inference.sensitivity import in_doubt, model_sensitive
from evicore.tail.empirical import Empirical
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.second_opinions import second_opinions
from tasks.analysis.candidates import plan_method, sample_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

_STAGE = "Fitting other models"
_SERIES_A_FIT, _SECONDS_FOR_OPINIONS = 256, 1e-4

ROBUST_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "robust_k": pl.Int64,
    **dict.fromkeys(("robust_gamma", "robust_lower", "robust_upper"), pl.Float64),
}
OPINIONS_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "law": pl.String,
    "k": pl.Int64,
    **dict.fromkeys(("threshold", "gamma", "aic", "probability", "quantile"), pl.Float64),
}


def with_other_models(
    series: Sequence[Series],
    tables: Mapping[str, pl.DataFrame],
    analysis: Analysis,
    executor: Executor,
) -> dict[str, pl.DataFrame]:
    """`tables` with the robust interval, the flag `model_sensitive` and `second_opinions`."""
    if analysis.headline == "robust":
        robust = (
            tables["intervals"]
            .filter("headline")
            .select(
                "series_no",
                robust_k="k",
                robust_gamma="gamma",
                robust_lower="gamma_lower",
                robust_upper="gamma_upper",
            )
        )
    else:
        cost = seconds(analysis.options("robust"), k=200)
        batches = executor.pack(list(enumerate(series)), [cost] * len(series))
        robust = pl.concat(
            executor.map(fit_robust, [(batch, analysis) for batch in batches], _STAGE)
        )
    fitted = [(no, series[no], k) for no, k in robust["series_no", "robust_k"].rows()]
    batches = executor.pack(fitted, [_SECONDS_FOR_OPINIONS] * len(fitted))
    found = executor.map(fit_second_opinions, [(batch, analysis) for batch in batches], _STAGE)
    opinions = pl.concat([pl.DataFrame(schema=OPINIONS_SCHEMA), *found])
    flags = pl.col("flags")
    sensitive = pl.col("headline") & _sensitive(series, tables["intervals"], robust, analysis)
    intervals = tables["intervals"].with_columns(
        flags=pl.when(sensitive)
        .then(pl.concat_list(flags, pl.lit("model_sensitive")))
        .otherwise(flags)
    )
    return {
        **tables,
        "results": tables["results"].join(
            robust.drop("robust_k"), on="series_no", how="left", maintain_order="left"
        ),
        "intervals": intervals,
        "second_opinions": opinions,
    }


def _sensitive(
    series: Sequence[Series], intervals: pl.DataFrame, robust: pl.DataFrame, analysis: Analysis
) -> pl.Expr:
    both = intervals.filter("headline").join(robust, on="series_no")
    cases = [
        Case(sample_of(series[no]), k, np.nan, 0) for no, k in both["series_no", "robust_k"].rows()
    ]
    ends = both["gamma_lower", "gamma_upper"], both["robust_lower", "robust_upper"]
    marked = model_sensitive(ends[0].to_numpy(), ends[1].to_numpy(), cases)
    if analysis.thresholds.recommend_k or analysis.thresholds.recommend_amount is not None:
        marked[marked] = in_doubt(list(compress(cases, marked)))
    return pl.col("series_no").is_in(both["series_no"].filter(marked).implode())


def fit_robust(numbered: Sequence[tuple[int, Series]], analysis: Analysis) -> pl.DataFrame:
    """Rows for the series that have a robust interval."""
    options = analysis.options("robust")
    options = replace(options, levels=options.levels[:1])
    cases = {}
    for no, one in numbered:
        with suppress(AnalysisError):
            sample = sample_of(one)
            k = plan_method(sample, options, analysis.thresholds).choices[0].k
            cases[no] = Case(sample, k, np.nan, 0)
    if not cases:
        return pl.DataFrame(schema=ROBUST_SCHEMA)
    found = estimate(list(cases.values()), options, with_fits=False)
    ks, ends = [case.k for case in cases.values()], (found.lower[:, 0], found.upper[:, 0])
    columns = dict(zip(ROBUST_SCHEMA, (list(cases), ks, found.gamma, *ends), strict=True))
    return pl.DataFrame(columns, schema=ROBUST_SCHEMA).filter(found.solved)


def fit_second_opinions(
    fitted: Sequence[tuple[int, Series, int]], analysis: Analysis
) -> pl.DataFrame:
    """From each series' number, itself, and `robust`'s k."""
    starts = range(0, len(fitted), _SERIES_A_FIT)
    return pl.concat(_opinions(fitted[at : at + _SERIES_A_FIT], analysis) for at in starts)


def _opinions(planned: Sequence[tuple[int, Series, int]], analysis: Analysis) -> pl.DataFrame:
    """Above robust's threshold, with each series' highest configured quantile if it lies there."""
    samples = [sample_of(one) for _, one, _ in planned]
    tails = FreeExcesses.of(samples, [k for _, _, k in planned])
    highest = {
        own: max(analysis.risk.overlaid(own).quantiles, default=np.nan)
        for own in {one.risk for _, one, _ in planned}
    }
    probabilities = np.array([highest[one.risk] for _, one, _ in planned])
    exceeding = [
        k / sample.n if sample.censored is None else Empirical.of(sample).survival[k]
        for sample, k in zip(samples, tails.sizes.tolist(), strict=True)
    ]
    chances = (1 - probabilities) / exceeding
    shared = pl.DataFrame(
        {
            "series_no": [no for no, _, _ in planned],
            "k": tails.sizes,
            "threshold": tails.thresholds,
            "probability": probabilities,
        }
    )
    frames = [
        shared.with_columns(law=pl.lit(law), gamma=gamma, aic=aic, quantile=amount)
        for law, gamma, aic, amount in second_opinions(
            tails, np.where(chances <= 1, chances, np.nan)
        )
    ]
    return pl.concat(frames).select(list(OPINIONS_SCHEMA)).fill_nan(None)
