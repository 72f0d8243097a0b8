"""The rows of the prices, the curve and the years, and the undeveloped ones beside them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.fitting.fitted import Fits
from evicore.flags import TIME_FLAGS
from evicore.risk import experience
from evicore.risk.annual.by_year import LayerYears
from evicore.risk.described import Described
from evicore.risk.model import TailCurve
from evicore.risk.request import PER_YEAR, Request
from evicore.risk.result import RiskMeasure
from evicore.risk.years.model import Timed, tabulated
from tasks.analysis.frames import Tables, schema_of, stacked, with_flags
from tasks.series.model import Series

_FIGURES = schema_of(RiskMeasure, "threshold", "tail", "flags", "notes")
_SCHEMA = {"series_no": pl.Int64, **schema_of(Request), "max_loss": pl.Float64}
_SCHEMA |= dict.fromkeys(("status", "reason", "flags"), pl.String) | _FIGURES
_figures = attrgetter(*_FIGURES)

_Row = tuple[object, ...]
_PRICES = ("estimate", "estimate_lower", "estimate_upper", "observed")


class Asked(NamedTuple):
    """One series' prices, and the results that take them. None where that one is stored."""

    requests: tuple[Request, ...]
    # That of the figures that rest on the claims alone, and that of those that rest on time too.
    of_claims: int | None
    of_time: int | None
    # What the series' row says, for the layers of one that has no fit.
    reason: str | None
    flags: tuple[str, ...]


def price_tables(fits: Fits, asked: Sequence[Asked]) -> Tables:
    rows: list[_Row] = []
    curves: dict[int, TailCurve] = {}
    layers: list[tuple[tuple[int, float | None, float | None], LayerYears]] = []
    alike = defaultdict[object, list[int]](list)
    for i, one in enumerate(asked):
        if fits.intervals.status[i] == "ok":
            alike[one.requests, one.of_claims is None].append(i)
        else:
            rows += _burning_costs(fits, i, one)
    for i, pricer in chain.from_iterable(map(fits.pricers, alike.values())):
        one, series = asked[i], pricer.series
        if one.of_claims is not None:
            curves[one.of_claims] = pricer.curve
        for request in one.requests:
            is_timed = request.attachment is not None or request.measure in PER_YEAR
            if (no := one.of_time if is_timed else one.of_claims) is None:
                continue
            try:
                price = pricer.price(request)
            except AnalysisError as error:
                status, reason, flags = error.status, str(error), pricer.interval.flags
                known = {name: getattr(pricer.interval, name) for name in ("level", "method", "k")}
                figures = _some(series, **known)
            else:
                status, flags, figures = "ok", price.flags, _figures(price)
                reason = "; ".join(_notes(price, request, one.requests))
                plain = request.measure == "layer_per_year"
                if plain and (by_year := pricer.by_year(request)):
                    layers.append(((no, request.attachment, request.layer_limit), by_year))
            words = " ".join(flags if no == one.of_time else timeless(flags))
            rows.append((no, *request, series.max_loss, status, reason or None, words, *figures))

    names = {end: f"estimate_{end}" for end in ("lower", "upper")}
    measures = with_flags(pl.DataFrame(rows, _SCHEMA, orient="row")).rename(names)
    tables = {"risk_measures": measures, **_years_table(fits, asked)}
    if curves:
        points = np.array(list(curves.values()), np.float32).transpose(1, 0, 2)
        columns = {"series_no": list(curves), **dict(zip(TailCurve._fields, points, strict=True))}
        lists = pl.col(TailCurve._fields).arr.to_list()
        tables["tail_curves"] = pl.DataFrame(columns).with_columns(lists)
    if layers:
        keys, by_years = zip(*layers, strict=True)
        schema = {name: _SCHEMA[name] for name in ("series_no", "attachment", "layer_limit")}
        tables["layer_experience"] = stacked(pl.DataFrame(keys, schema, orient="row"), by_years)
    return tables


def timeless(flags: Iterable[str]) -> list[str]:
    """For a row that outlasts the last date. The views add the flags of time."""
    return [flag for flag in flags if flag not in TIME_FLAGS]


def _notes(price: RiskMeasure, request: Request, requests: Sequence[Request]) -> Iterator[str]:
    yield from price.notes
    if request.measure == "layer_per_year" and any(
        other.terms.aggregate and other.terms[:2] == request.terms[:2] for other in requests
    ):
        yield "the loss per year is before the aggregate terms"


def _some(series: Described | AnalysisError, **known: object) -> _Row:
    known["after_limits"] = getattr(series, "limits", None) is not None
    return tuple(map(known.get, _FIGURES))


def _burning_costs(fits: Fits, i: int, asked: Asked) -> Iterator[_Row]:
    """What the claims of a series with no interval cost its layers."""
    series, said = fits.series[i], (fits.intervals.status[i], asked.reason, " ".join(asked.flags))
    for request in asked.requests if asked.of_time is not None else ():
        if request.attachment is None:
            continue
        cost, count, max_loss = None, 0, None
        if isinstance(series, Described):
            if request.attachment >= (series.floor or 0):
                cost = experience.observed_in_layer(series.sample, request, fits.next_years.get(i))
            count = round(experience.mean_count_above(series.sample, request.attachment))
            max_loss = series.max_loss
        figures = _some(series, observed=cost, observed_count=count)
        yield asked.of_time, *request, max_loss, *said, *figures


def _years_table(fits: Fits, asked: Sequence[Asked]) -> Tables:
    rows, years = [], []
    for i, next_year in fits.next_years.items():
        series, k, no = fits.series[i], fits.intervals.k.item(i), asked[i].of_time
        if isinstance(series, Described) and series.history and no is not None:
            years.append(tabulated(Timed(series.sample, k, series.history, None), next_year))
            rows.append((no, k > 0, " ".join(years[-1].flags)))
    if not rows:
        return {}
    each = with_flags(pl.DataFrame(rows, ["series_no", "fitted", "flags"], orient="row"))
    fitted = pl.when("fitted").then(pl.col("exceedances", "expected_exceedances"))
    return {"yearly_experience": stacked(each, years).with_columns(fitted).drop("fitted")}


def beside_reported(tables: Tables, each: Sequence[tuple[Series, Asked]], reported: Fits) -> Tables:
    """`tables` has the developed series of `each`, and `reported` has their fits before that."""
    found = [one.developed for one, _ in each if one.developed]
    shown = pl.DataFrame({"series_no": [asked.of_time for _, asked in each]})
    ends = shown.with_columns(
        development=pl.Series([one.source for one in found]),
        undeveloped_gamma=reported.intervals.gamma,
        undeveloped_lower=reported.intervals.lower,
        undeveloped_upper=reported.intervals.upper,
    ).fill_nan(None)
    key = ["series_no", *Request._fields]
    prices = price_tables(reported, [asked for _, asked in each])["risk_measures"].select(
        *key, **{"undeveloped_" + name.replace("estimate_", ""): name for name in _PRICES}
    )
    return tables | {
        "results": tables["results"].join(ends, on="series_no", how="left"),
        "risk_measures": tables["risk_measures"].join(
            prices, on=key, how="left", nulls_equal=True, maintain_order="left"
        ),
        "developed_years": stacked(shown, [one.by_year for one in found]),
    }
