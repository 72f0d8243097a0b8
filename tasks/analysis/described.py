"""A series and what its `risk` asks for, as the statistics take them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from evicore.errors import AnalysisError
from evicore.risk.described import Described
from evicore.risk.limits import Limits
from evicore.risk.request import Request
from evicore.risk.years.history import History
from evicore.tail.sample import Sample, from_sorted
from tasks.config.analysis import Analysis
from tasks.config.risk import OwnRisk, Risk
from tasks.errors import InputError
from tasks.series.model import Series


def describe(series: Series, analysis: Analysis) -> Described | AnalysisError:
    """With its prior, if it has one."""
    risk, sample = overlaid(analysis.risk, series.risk), sample_of(series)
    if isinstance(sample, AnalysisError):
        return sample
    return Described(
        sample,
        analysis.thresholds.fixed,
        series.years,
        series.years_source,
        history_of(series, risk),
        risk.counts,
        risk.trend,
        limits_of(series, risk),
        series.max_loss,
        series.floor,
    )


def sample_of(series: Series, *, alone: bool = False) -> Sample | AnalysisError:
    prior = None if alone else series.prior
    try:
        if series.developed:
            sample = series.developed.sample(prior, series.floor)
        else:
            sample = from_sorted(series.amounts, series.censored, series.floor, prior)
    except AnalysisError as error:
        return error
    return sample._replace(doubts=(*series.flags, *sample.doubts)) if series.flags else sample  # type: ignore[arg-type]


@lru_cache(maxsize=256)
def overlaid(risk: Risk, own: OwnRisk | None) -> Risk:
    return risk.overlaid(own)


def limits_of(series: Series, risk: Risk) -> Limits | None:
    """Those that its prices are after. `risk` is the series' own."""
    if risk.policy_limits and series.limits is None and len(series.amounts):
        raise InputError(
            f"`risk.policy_limits` needs the limits, and no claim of '{series.dataset}' has one. "
            "Check the column that `limit` names, or remove `risk.policy_limits`."
        )
    return None if risk.policy_limits is False else series.limits


def history_of(series: Series, risk: Risk) -> History | None:
    """Its years. Without figures per year, they pass its last claim by whole years only.

    The data set's last date moves every night, and would have every quiet series computed again.
    """
    history, last = series.history, series.last_claim
    if history is None or last is None or risk.per_year:
        return history
    end = max(last, float(math.floor(history.span.end)))
    return History(replace(history.span, end=end), history.claim_years)


@lru_cache(maxsize=256)
def requests_of(risk: Risk) -> tuple[Request, ...]:
    return tuple(dict.fromkeys(_asked(risk)))


def _asked(risk: Risk) -> Iterator[Request]:
    yield from (Request("quantile", p) for p in risk.quantiles)
    yield from (Request("expected_shortfall", p) for p in risk.shortfalls)
    yield from (Request("return_level", return_period=period) for period in risk.return_periods)
    for layer in risk.layers:
        mean = layer.request()
        yield from (mean.plain("layer_per_claim"), mean.plain("layer_per_year"))
        if mean.terms.aggregate or layer.quantile:
            yield from (mean, *map(mean.at, layer.quantile))
