"""A data set's series as they were known before each year that can be judged."""

import datetime as dt
from collections import Counter
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from evicore.risk.years.model import TREND_YEARS, Timed, next_years
from evicore.risk.years.notes import named
from evicore.tail.sample import Floats, from_sorted
from tasks.config.analysis import Analysis
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.errors import ConfigError, InputError
from tasks.ingest import read_rows
from tasks.run.ending.summary import describe_input
from tasks.series.model import Series
from tasks.series.split import series_of

# A year is priced from enough years to show a trend, or in a short book from so many.
PAST_YEARS = 3
# A year is whole if this share is covered, and mature if development changes its cost by less.
_WHOLE, _SETTLED = 0.9, 0.1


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
        whole = np.array(span.years)[(span.shares >= _WHOLE) & (span.earned > 0)]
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
