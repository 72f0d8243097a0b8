"""What other models say of each series, whatever the headline: `robust` and second opinions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.inference.analysis import estimate, seconds
from evicore.inference.batch import Case
from evicore.tail.empirical import Empirical
from evicore.tail.gpd.excesses import Above
from evicore.tail.second_opinions import second_opinions
from tasks.analysis.candidates import plan_method, sample_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

_STAGE = "Fitting other models"
_SERIES_A_FIT = 256
# How far a robust end must lie beyond the headline's, as a share of the headline's length: where
# the claims reject the Pareto tail, and where they do not. The robust interval is longer anyway.
_OVERHANG_IF_BENT, _OVERHANG = 0.25, 1.0
# The GPD's lead over the Pareto tail in AIC: a likelihood-ratio test at about 5%.
_BENT_AIC = 2.0

ROBUST_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    **dict.fromkeys(("robust_gamma", "robust_lower", "robust_upper"), pl.Float64),
}
OPINIONS_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "law": pl.String,
    "k": pl.Int64,
    **dict.fromkeys(("threshold", "gamma", "aic", "probability", "quantile"), pl.Float64),
}


class OtherModels(NamedTuple):
    robust: pl.DataFrame
    opinions: pl.DataFrame


def with_other_models(
    series: Sequence[Series],
    tables: Mapping[str, pl.DataFrame],
    analysis: Analysis,
    executor: Executor,
) -> dict[str, pl.DataFrame]:
    """`tables` with the robust interval, the flag `model_sensitive` and `second_opinions`."""
    cost = seconds(analysis.options("robust"), k=200)
    batches = executor.pack(list(enumerate(series)), [cost] * len(series))
    found = executor.map(fit_other_models, [(batch, analysis) for batch in batches], _STAGE)
    robust = pl.concat([one.robust for one in found])
    opinions = pl.concat([one.opinions for one in found])
    flags = pl.col("flags")
    intervals = (
        tables["intervals"]
        .join(robust, on="series_no", how="left", maintain_order="left")
        .with_columns(
            flags=pl.when(pl.col("headline") & _differs_materially(opinions))
            .then(pl.concat_list(flags, pl.lit("model_sensitive")))
            .otherwise(flags)
        )
        .select(tables["intervals"].columns)
    )
    return {
        **tables,
        "results": tables["results"].join(
            robust, on="series_no", how="left", maintain_order="left"
        ),
        "intervals": intervals,
        "second_opinions": opinions,
    }


def _differs_materially(opinions: pl.DataFrame) -> pl.Expr:
    pareto, gpd = (opinions.filter(law=law) for law in ("pareto", "gpd"))
    bent = gpd["series_no"].filter(pareto["aic"] - gpd["aic"] > _BENT_AIC)
    most = (
        pl.when(pl.col("series_no").is_in(bent.implode()))
        .then(_OVERHANG_IF_BENT)
        .otherwise(_OVERHANG)
    )
    lower, upper = pl.col("gamma_lower"), pl.col("gamma_upper")
    overhang = pl.max_horizontal(lower - pl.col("robust_lower"), pl.col("robust_upper") - upper)
    return overhang > most * (upper - lower)


def fit_other_models(numbered: Sequence[tuple[int, Series]], analysis: Analysis) -> OtherModels:
    """Rows for the series that have a robust interval."""
    options = analysis.options("robust")
    options = replace(options, levels=options.levels[:1])
    planned = []
    for no, one in numbered:
        try:
            sample = sample_of(one)
            k = plan_method(sample, options, analysis.thresholds).choices[0].k
        except AnalysisError:
            continue
        planned.append((no, one, Case(sample, k, np.nan, 0)))
    estimates = estimate([case for _, _, case in planned], options, with_fits=False)
    solved = [pair for pair in zip(planned, estimates, strict=True) if not pair[1].failure]
    rows = [(no, found.gamma, found.lower[0], found.upper[0]) for (no, _, _), found in solved]
    opinions = [
        _opinions([entry for entry, _ in solved[start : start + _SERIES_A_FIT]], analysis)
        for start in range(0, len(solved), _SERIES_A_FIT)
    ]
    return OtherModels(
        pl.DataFrame(rows, schema=ROBUST_SCHEMA, orient="row"),
        pl.concat([pl.DataFrame(schema=OPINIONS_SCHEMA), *opinions]),
    )


def _opinions(planned: Sequence[tuple[int, Series, Case]], analysis: Analysis) -> pl.DataFrame:
    """Above robust's threshold, with each series' highest configured quantile if it lies there."""
    tails = [Above.of(case.sample, case.k) for _, _, case in planned]
    highest = {
        own: max(analysis.risk.overlaid(own).quantiles, default=np.nan)
        for own in {one.risk for _, one, _ in planned}
    }
    probabilities = np.array([highest[one.risk] for _, one, _ in planned])
    ks = [len(tail.values) for tail in tails]
    exceeding = [
        k / case.sample.n if case.sample.censored is None else Empirical.of(case.sample).survival[k]
        for (_, _, case), k in zip(planned, ks, strict=True)
    ]
    chances = (1 - probabilities) / exceeding
    shared = pl.DataFrame(
        {
            "series_no": [no for no, _, _ in planned],
            "k": ks,
            "threshold": [tail.threshold for tail in tails],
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
