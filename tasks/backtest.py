"""Prices each past year from the years before it, and sets the price beside what the year cost."""

import datetime as dt
import math
from collections import Counter
from dataclasses import astuple
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.fitting.fitted import Fit, fit_all
from evicore.risk.experience import WHOLE_YEAR
from evicore.risk.request import Request
from evicore.risk.years.model import TREND_YEARS, Timed, next_years
from evicore.risk.years.notes import named
from evicore.tail.sample import Floats, from_sorted
from tasks.analysis.credibility import with_priors
from tasks.analysis.described import describe, overlaid
from tasks.config.analysis import Analysis
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.errors import ConfigError, InputError
from tasks.executor import Executor
from tasks.ingest import read_rows
from tasks.price_names import layer_name
from tasks.run.ending.summary import describe_input
from tasks.series.developing import developed
from tasks.series.model import Series
from tasks.series.split import series_of

# A year is priced from enough years to show a trend, or in a short book from so many.
PAST_YEARS = 3
# A year is mature if development changes its cost by less than this share.
_SETTLED = 0.1
# The band's ends come from a grid, and a year often costs just the layer's limit.
_GRID_ERROR = 0.005

_AGGREGATE = "reinstatements", "aggregate_deductible", "aggregate_limit"
LAYER = ["dataset", "series", "attachment", "layer_limit", *_AGGREGATE]
_SCHEMA: dict[str, Any] = {
    **dict.fromkeys(LAYER, pl.Float64),
    **{"dataset": pl.String, "series": pl.String, "reinstatements": pl.Int64, "year": pl.Int64},
    **dict.fromkeys(("priced", "low", "high", "actual"), pl.Float64),
    "outside": pl.Boolean,
    **dict.fromkeys(("claims", "count_low", "count_high"), pl.Int64),
    **{"count_outside": pl.Boolean, "trend": pl.Float64, "flags": pl.List(pl.String)},
    **{"status": pl.String, "reason": pl.String},
}

TITLE = "evi backtest: each year priced from the years before it"
_MOST_PANELS, _COLUMNS = 12, 3
_BLUE, _RED = "#0072B2", "#D55E00"


class Cut(NamedTuple):
    year: int
    series: list[Series]
    # The year's claims as they are known now, for each series that can be judged on it.
    amounts: dict[str, Floats]


def testable(config: Config) -> tuple[list[Dataset], list[str]]:
    """The data sets that have dates and layers, and why each other is left out."""
    found, faults = [], []
    for dataset in config.datasets:
        shared = config.analysis.risk.overlaid(own := dataset.risk)
        if not dataset.date:
            faults.append(f"'{dataset.name}' has no dates to backtest on: set `date`.")
        elif shared.layers or (own and any(one.layers for one in own.series.values())):
            found.append(dataset)
        else:
            faults.append(f"'{dataset.name}' has no layers to backtest: set `risk.layers`.")
    if not found:
        raise ConfigError("\n".join(faults))
    return found, faults


def cut_dataset(dataset: Dataset, analysis: Analysis) -> tuple[list[Cut], list[str]]:
    """The cuts, and what the user should know about the input and the years left out."""
    # Each cut has its own years, and is priced for the exposure of the year that followed.
    dataset = dataset.model_copy(update={"exposure_years": None, "next_exposure": None})
    rows = read_rows(dataset)
    claims = rows.claims()
    messages = describe_input(dataset.name, astuple(claims.counts), claims.notes)
    judged: dict[int, dict[str, Floats]] = {}
    immature: Counter[range] = Counter()
    for one in series_of(claims, dataset):
        if not one.history or not len(one.amounts) or not analysis.risk.overlaid(one.risk).layers:
            continue
        span, until = one.history.span, _mature_until(one, analysis)
        whole = np.array(span.years)[(span.shares >= WHOLE_YEAR) & (span.earned > 0)]
        immature[range(until, span.years.stop)] += 1
        past = np.clip(until - span.start - PAST_YEARS, PAST_YEARS, TREND_YEARS)
        for year in whole[(whole - span.start > past - 0.5) & (whole < until)].tolist():
            judged.setdefault(year, {})[one.name] = one.amounts[one.history.claim_years == year]
    messages += [
        f"{dataset.name}: {named(years)} left out as immature, for {count:,} series."
        for years, count in immature.items()
        if years
    ]

    cuts = []
    for year, amounts in sorted(judged.items()):
        day = dt.date(year - 1, 12, 31)
        try:
            known = series_of(rows.claims(as_of=day), _known_on(dataset, day))
        except InputError as error:  # as where the valuations start later than the claims
            messages.append(f"{year} cannot be priced from what was known before it: {error}")
            continue
        cuts.append(Cut(year, known, amounts))
    return cuts, messages


def _mature_until(series: Series, analysis: Analysis) -> int:
    """The first year that falls short of claims, is mostly open, or will still develop."""
    sample = from_sorted(series.amounts, series.censored, series.floor)
    timed = Timed(sample, 1, series.history, None)
    [model] = next_years([timed], "poisson", "auto", 1)
    assert series.history
    ends = [series.history.span.years.stop, *model.left_out]
    if plan := series.development:
        years = plan.develop(analysis.intervals.seed).by_year
        moves = np.abs(years.developed_cost - years.reported_cost)
        settled = years.year[moves <= _SETTLED * np.abs(years.reported_cost)]
        ends.append(settled.max(initial=years.year[0] - 1) + 1)
        if not plan.listing.open[:, 0].all():  # as they all are where no status is given
            ends.append(plan.listing.mature_until)
    return int(min(ends))


def _known_on(dataset: Dataset, day: dt.date) -> Dataset:
    """Without `combine` the amounts are today's, and no factor applies to their mature years."""
    if own := dataset.development:
        applies = own.valuation or own.by_status or dataset.combine
        own = own.model_copy(update={"as_of": None}) if applies else None
    return dataset.model_copy(update={"as_of": day, "development": own})


def price_year(cut: Cut, analysis: Analysis) -> pl.DataFrame:
    """A row for each series and layer. One that cannot be priced has its `status` and `reason`."""
    asked = {no: one for no, one in enumerate(cut.series) if one.name in cut.amounts}
    if grouped := {no: one for no, one in asked.items() if one.group}:
        asked |= with_priors(grouped, cut.series, analysis, Executor())[0]
    rows, seed, options = [], analysis.intervals.seed, analysis.options(analysis.headline)
    for one in asked.values():  # one at a time, as completions take much memory
        fits = fit_all([describe(developed(one, seed), analysis)], options, [seed])
        for layer in overlaid(analysis.risk, one.risk).layers:
            request = layer.request()._replace(reinstatement_rate=None, reinstatement_rates=None)
            row = request._asdict() | {"dataset": one.dataset, "series": one.name, "year": cut.year}
            try:
                rows.append(row | _compared(fits[0], request, cut.amounts[one.name]))
            except AnalysisError as error:
                rows.append(row | {"status": error.status, "reason": str(error)})
    return pl.DataFrame(rows, _SCHEMA).unique(LAYER, maintain_order=True)


def _compared(fit: Fit, request: Request, amounts: Floats) -> dict[str, object]:
    price, terms, level = fit.price(request), request.terms, fit.interval.level
    low, high = (fit.price(request.at((1 + side * level) / 2)).estimate for side in (-1, 1))
    paid = np.clip(amounts - terms.attachment, 0, terms.width)
    actual, claims = float(terms.paid(paid.sum())), int(np.count_nonzero(paid))
    return {
        "priced": price.estimate,
        "low": low,
        "high": high,
        "actual": actual,
        "outside": not low * (1 - _GRID_ERROR) <= actual <= high * (1 + _GRID_ERROR),
        "claims": claims,
        "count_low": price.next_count_low,
        "count_high": price.next_count_high,
        "count_outside": not (price.next_count_low or 0) <= claims <= (price.next_count_high or 0),
        "trend": price.trend,
        "flags": list(price.flags),
        "status": "ok",
        "reason": "; ".join(price.notes),
    }


def summarised(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each series and layer, over the years that have a price."""
    return (
        rows.drop_nulls("priced")
        .group_by(LAYER, maintain_order=True)
        .agg(
            pl.len().alias("years"),
            pl.col("priced", "actual").sum(),
            (pl.col("actual").sum() / pl.col("priced").sum()).alias("actual_over_priced"),
            pl.col("outside", "count_outside").mean().name.prefix("share_"),
        )
    )


def in_all(rows: pl.DataFrame) -> str:
    """Layers may differ in size and currency, so each counts alike."""
    [ratio] = summarised(rows).select(pl.col("actual_over_priced").drop_nans().mean()).row(0)
    priced = rows.drop_nulls("priced")
    cost, count = priced.select("outside", "count_outside").mean().row(0)
    return (
        f"Actual over priced is {ratio:.2f} on average. Of {len(priced):,} priced years, the cost "
        f"left its band in {cost:.1%} and the count in {count:.1%}."
    )


def worth_showing(table: pl.DataFrame) -> list[str]:
    """The columns for a terminal."""
    dull = {"count_outside", "flags", "reason"}
    dull |= {name for name in _AGGREGATE if table[name].fill_null(0).eq(0).all()}
    dull |= {one.name for one in table if one.name in ("dataset", "status") and one.n_unique() == 1}
    return [name for name in table.columns if name not in dull]


def draw(rows: pl.DataFrame, summary: pl.DataFrame, path: Path) -> None:
    """A panel for each series and layer; of many, those that cost the most beyond their price."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, MaxNLocator

    shown = summary.top_k(_MOST_PANELS, by="actual_over_priced").sort(LAYER)
    columns, lines = min(len(shown), _COLUMNS), math.ceil(len(shown) / _COLUMNS)
    figure = Figure(figsize=(max(4.5 * columns, 7), 3 * lines + 1), layout="constrained")
    for place, layer in enumerate(shown.iter_rows(named=True)):
        own = rows.drop_nulls("priced").filter(pl.col(key).eq_missing(layer[key]) for key in LAYER)
        axes = figure.add_subplot(lines, columns, place + 1)
        axes.bar(own["year"], own["high"] - own["low"], bottom=own["low"], alpha=0.2, label="Band")
        axes.plot(own["year"], own["priced"], ".-", color=_BLUE, label="Priced")
        axes.plot(own["year"], own["actual"], "o", color=_RED, markersize=4, label="Actual")
        axes.set_title(
            f"{layer['dataset'][:30]}: {layer['series'][:30]}\n"
            f"{layer_name(layer)}, actual over priced {layer['actual_over_priced']:.2f}",
            fontsize=10,
            parse_math=False,
        )
        axes.set(ylim=(0, None), ylabel="Cost of the year")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter(EngFormatter(sep=""))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    some = f"\nThe {len(shown)} most underpriced of {len(summary):,} layers"
    figure.suptitle(TITLE + some * (len(summary) > len(shown)))
    figure.savefig(path, dpi=130, metadata={"Title": TITLE})
