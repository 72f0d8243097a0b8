"""What each series' prices rest on, beside its claims: time, limits and its own `risk`."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.risk.limits import Limits
from evicore.risk.years.covered import Dates, covered, listed_years, periods_of
from evicore.risk.years.history import Span, year_fractions
from tasks.config.risk import DatasetRisk, OwnRisk
from tasks.errors import ConfigError, InputError
from tasks.ingest.claims import Context, PricingBasis
from tasks.ingest.labels import counted, listed
from tasks.ingest.parse.date_forms import MONTHS_IN

_Window = tuple[float | None, float | None]

# `exposure_years` may be rounded by so much.
_SLACK = 0.1


def pricing_bases(rows: pl.DataFrame, context: Context) -> dict[str, PricingBasis]:
    """One for every series of the prepared claims."""
    dataset, times = context.dataset, _exposure_of(rows, context)
    max_losses: dict[str, float] = context.by_series(dataset.max_loss, "max_loss")
    if max_losses:
        _require_none_above(rows, max_losses, context)
    risks = _risks(dataset.risk, context) if dataset.risk else {}
    limits = _limits(rows) if dataset.limit and rows["limit"].count() else {}
    return {
        name: replace(
            times.get(name, PricingBasis()),
            max_loss=max_losses.get(name),
            risk=risks.get(name),
            limits=limits.get(name),
        )
        for name in context.names
    }


def _limits(rows: pl.DataFrame) -> dict[str, Limits]:
    columns = _by_series(rows.select("series", "amount", pl.col("limit").fill_null(np.inf)))
    return {name: Limits.of(amounts, limits) for name, amounts, limits in columns}


def _by_series(rows: pl.DataFrame) -> Iterator[tuple[Any, ...]]:
    """Each series' name, and its part of every other column as an array."""
    grouped = rows.group_by("series").agg(pl.all(), size=pl.len())
    ends = grouped["size"].cum_sum().to_numpy()[:-1]
    columns = (np.split(one.explode().to_numpy(), ends) for one in grouped.drop("series", "size"))
    return zip(grouped["series"], *columns, strict=False)


def _risks(risk: DatasetRisk, context: Context) -> dict[str, OwnRisk]:
    shared = OwnRisk.model_construct(**risk.stated)
    own = context.by_series(risk.series, "risk.series")
    return dict.fromkeys(context.names, shared) | {
        name: shared.model_copy(update=section.stated) for name, section in own.items()
    }


def _require_none_above(rows: pl.DataFrame, max_losses: dict[str, float], context: Context) -> None:
    most = pl.col("series").replace_strict(max_losses, default=None, return_dtype=pl.Float64)
    above = rows.filter(pl.col("amount") > most).sort("amount", descending=True)
    if above.is_empty():
        return
    name, dataset, by_day = above["series"][0], context.dataset, "day" in context.periods
    after = " after `inflation`" if dataset.inflation else ""
    raise InputError(
        f"The series '{name}' of '{dataset.name}' has "
        f"{counted(len(above.filter(series=name)), 'claim')} above its `max_loss` of "
        f"{max_losses[name]:,.15g}{after}. Raise `max_loss`, or correct the data.",
        "\n".join(_named(claim, by_day) for claim in above.head(5).to_dicts()),
    )


def _named(claim: Mapping[str, Any], by_day: bool) -> str:
    which = f" {claim['claim_id']}" if claim.get("claim_id") else ""
    date = claim.get("date")
    when = f", dated {date if by_day else date.year}" if date else ""
    return f"{claim['series']}: the claim{which} of {claim['amount']:,.15g}{when}"


def _exposure_of(rows: pl.DataFrame, context: Context) -> dict[str, PricingBasis]:
    """The years that each series covers, and where in the calendar they lie, as far as known."""
    dataset = context.dataset
    stated: dict[str, float] = context.by_series(dataset.exposure_years, "exposure_years")
    dated = dict(_dates(rows, context)) if dataset.date and rows["date"].count() else {}
    window = _fraction(dataset.date_from), _fraction(dataset.last_day, days_on=1)
    sound = {name: dates for name, dates in dated.items() if not dates.has_gap}
    found, book = {}, _together(sound)
    for name, dates in sound.items():
        span, source, last_claim = covered(dates, book, *window)
        found[name] = PricingBasis(span.end - span.start, span, source, last_claim)
    exposed = _exposed(dated, window, context) if dated and dataset.exposure else {}
    if both := [f"'{name}'" for name in exposed if name in stated]:
        raise ConfigError(
            f"`exposure` and `exposure_years` are both given for {listed(both, 3)}. Keep one: "
            "with `exposure`, `date_from` and `date_to` state the time covered."
        )
    if gapped := sorted(dated.keys() - sound.keys() - stated.keys() - exposed.keys()):
        context.notes.append(
            f"The dates of {listed(map(repr, gapped))} have a gap of years, as a placeholder or a "
            "mistyped date would leave, so there are no figures per year. Correct the dates, or "
            "set `date_from` or `exposure_years`."
        )
    for name, years in stated.items():
        time = found.get(name, PricingBasis())
        if time.years:
            _check_stated(name, years, time.years, sound[name], window)
            if time.years >= years + 1:
                time = PricingBasis(span=Span(sound[name].start, sound[name].end))
        found[name] = replace(time, years=years, years_source=None)
    found |= {name: PricingBasis(span.end - span.start, span) for name, span in exposed.items()}
    context.effects.extend(_said(found))
    return found


def _dates(rows: pl.DataFrame, context: Context) -> Iterator[tuple[str, Dates]]:
    dated = rows.select("series", "date").drop_nulls("date")
    days = dated["date"].unique().sort()  # there are far fewer days than claims
    months = min((MONTHS_IN.get(period, 12) for period in context.periods), default=12)
    starts, ends = map(year_fractions, periods_of(days.to_numpy(), months))
    for name, own in _by_series(dated.with_columns(date=days.search_sorted(dated["date"]))):
        yield name, Dates(starts[own], float(ends[own.max()]))


def _together(dated: Mapping[str, Dates]) -> Dates | None:
    if len(dated) < 2:
        return next(iter(dated.values()), None)
    starts = np.concatenate([dates.starts for dates in dated.values()])
    return Dates(starts, max(dates.end for dates in dated.values()))


def _check_stated(name: str, years: float, spanned: float, dates: Dates, window: _Window) -> None:
    """A window shorter than a year may be the season of a whole one."""
    start, end = window
    own = dates.end - dates.start
    if start and end:
        is_wrong = not own - _SLACK <= years <= max(end - start, spanned, 1) + _SLACK
    else:
        is_wrong = bool(start or end) and years > spanned + 1 and not dates.could_pause(years - own)
    if is_wrong:
        raise InputError(
            f"`exposure_years` is {years:g}, but within the stated dates '{name}' covers "
            f"{spanned:.4g} years. Remove `exposure_years`, or correct it or the dates."
        )


def _exposed(dated: Mapping[str, Dates], window: _Window, context: Context) -> dict[str, Span]:
    dataset, names = context.dataset, context.names
    given: Mapping[Any, Any] = dataset.exposure or {}
    named = all(isinstance(value, Mapping) for value in given.values())
    exposures = context.by_series(given, "exposure") if named else dict.fromkeys(names, given)
    following: dict[str, float] = context.by_series(dataset.next_exposure, "next_exposure")
    if without := [f"'{name}'" for name in names if name not in exposures]:
        context.notes.append(
            f"`exposure` leaves out {listed(without)}, whose years count as all alike."
        )
    spans, unreached, book = {}, set(), _together(dated)
    assert book
    for name, exposure in exposures.items():
        claims = Counter(dated[name].starts.astype(int).tolist() if name in dated else ())
        years = range(min([*exposure, *claims]), max([*exposure, *claims]) + 1)
        span = listed_years(years, dated.get(name, book), book, *window)
        unreached |= {year for year in exposure if year + 1 <= span.start and not window[0]}
        unreached |= {year for year in exposure if year >= span.end + 1 and not window[1]}
        try:
            if span.start < span.end:  # or it has neither claims nor exposure within the dates
                spans[name] = span.exposed(exposure, following.get(name), claims)
        except AnalysisError as error:
            raise InputError(f"In the series '{name}' of '{dataset.name}', {error}.") from None
    if unreached:
        context.notes.append(
            f"The claims' dates do not reach {listed(sorted(unreached))}, so that `exposure` is "
            "not counted. If those years had no claims, say so with `date_from` and `date_to`."
        )
    return spans


def _said(found: Mapping[str, PricingBasis]) -> Iterator[str]:
    def words(time: PricingBasis) -> str:
        if not time.span or not (time.years_source or time.span.exposure):
            return f"{time.years:.4g} (`exposure_years`)"
        why = time.years_source or "those of `exposure`"
        first, last = math.floor(time.span.start), math.ceil(time.span.end) - 1
        return f"{time.years:.4g}, from {first} to {last} ({why})"

    kinds = Counter(words(found[name]) for name in sorted(found))
    for usual, count in kinds.most_common(1):
        others = f"; {len(found) - count:,} of {len(found):,} series differ" * (len(kinds) > 1)
        yield f"Years covered: {usual}{others}."


def _fraction(day: dt.date | None, days_on: int = 0) -> float | None:
    return float(year_fractions(np.array([np.datetime64(day) + days_on]))[0]) if day else None
