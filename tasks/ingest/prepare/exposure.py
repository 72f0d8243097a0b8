"""The time that each series covers, and its exposure in each year."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from evicore.errors import AnalysisError
from evicore.risk.years.history import Span, year_fractions
from tasks.config.dataset.model import Dataset
from tasks.errors import ConfigError, InputError
from tasks.ingest.labels import listed
from tasks.ingest.parse.date_forms import MONTHS_IN, Period
from tasks.ingest.prepare.by_series import by_series
from tasks.ingest.prepare.inflation import DAYS_A_YEAR

# Empty years matter when they are this share of the span, and evenly spread claims would leave
# such a gap less often than this.
_GAP_SHARE = 0.2
_GAP_CHANCE = 1e-3
# A series starts late or ends early if evenly spread claims would leave its gap less often than
# this. It is strict because real years vary, and leave longer gaps than that.
_END_CHANCE = 1e-4
# A gap under a month, and under this share of the time, may be a holiday.
_HOLIDAY, _HOLIDAY_SHARE = 1 / 12, 0.02
_STARTS = ("`date_from`", "the data set's first date", "its own first claim")
_ENDS = ("`date_to`", "the data set's last date", "its own last claim")
_WHOLES = ("the stated window", "the data set's span", "its own first claim to its last")


class Covered(NamedTuple):
    """See `Series` for the fields."""

    years: float | None = None
    span: Span | None = None
    years_source: str | None = None
    last_claim: float | None = None


def exposure_of(
    rows: pl.DataFrame,
    names: Sequence[str],
    dataset: Dataset,
    periods: Collection[Period],
    notes: list[str],
) -> dict[str, Covered]:
    """The years that each series covers and where in the calendar they lie, as far as known."""
    stated: dict[str, float] = by_series(dataset.exposure_years, names, "exposure_years", notes)
    if not dataset.date or rows["date"].null_count() == len(rows):
        return {name: Covered(years) for name, years in stated.items()}
    by_year = (
        rows.lazy()
        .drop_nulls("date")
        .group_by("series", year=pl.col("date").dt.year())
        .agg(first=pl.col("date").min(), last=pl.col("date").max(), claims=pl.len())
        .collect(engine="streaming")
    )
    spanned = _spanned(by_year, periods)
    exposed = _exposed(by_year, spanned, names, dataset, notes) if dataset.exposure else {}
    if both := [f"'{name}'" for name in exposed if name in stated]:
        raise ConfigError(
            f"`exposure` and `exposure_years` are both given for {listed(both, 3)}. Keep one: "
            "with `exposure`, `date_from` and `date_to` state the time covered."
        )
    gapped = set(spanned.filter("gapped")["series"]) - stated.keys() - exposed.keys()
    if unknown := [f"'{name}'" for name in sorted(gapped)]:
        notes.append(
            f"The dates of {listed(unknown)} have a gap of years, as a placeholder or a mistyped "
            "date would leave, so there are no figures per year. Correct the dates, or set "
            "`date_from` or `exposure_years`."
        )
    whole = spanned.filter(~pl.col("gapped"))
    found = _widened(whole, dataset)
    own = {name: Span(*ends) for name, *ends in whole.select("series", "start", "end").rows()}
    for name, years in stated.items():
        wide = found.get(name, Covered())
        fits = wide.years and wide.years < years + 1
        kept = wide if fits else Covered(span=own.get(name))
        found[name] = kept._replace(years=years, years_source=None)
    return found | {name: Covered(span.end - span.start, span) for name, span in exposed.items()}


def _widened(spanned: pl.DataFrame, dataset: Dataset) -> dict[str, Covered]:
    """Each end is the window's, or else the data set's, unless the series is silent too long."""
    if spanned.is_empty():
        return {}
    earliest, latest = min(spanned["start"]), max(spanned["end"])
    stated_start = _fraction(dataset.date_from) if dataset.date_from else 0.0
    stated_end = _fraction(dataset.date_to, days_on=1) if dataset.date_to else 0.0
    found = {}
    columns = "series", "years", "start", "end", "claims", "longest_pause"
    for name, years, first, last, claims, pause in spanned.select(columns).rows():
        own = last - first, claims, pause
        starts, ends = (stated_start, earliest, first), (stated_end, latest, last)
        i = next(i for i, start in enumerate(starts) if start and _by_chance(first - start, *own))
        j = next(j for j, end in enumerate(ends) if end and _by_chance(end - last, *own))
        span = Span(starts[i], ends[j])
        source = _WHOLES[i] if i == j else f"{_STARTS[i]} to {_ENDS[j]}"
        if 2 in (i, j):
            source += ", as the time without claims beyond that is too long for chance"
        if span != Span(first, last):
            years = span.end - span.start
        found[name] = Covered(years, span, source, None if j == 0 else last)
    return found


def _by_chance(gap: float, length: float, claims: int, pause: float) -> bool:
    """Whether a series could pass `gap` without a claim. A seasonal one has paused as long."""
    if gap <= max(pause, min(_HOLIDAY, _HOLIDAY_SHARE * length)):
        return True
    # One claim marks the far end, and says nothing of the rate.
    return bool((length / (length + gap)) ** (claims - 1) >= _END_CHANCE)


def _spanned(by_year: pl.DataFrame, periods: Collection[Period]) -> pl.DataFrame:
    """From each series' first claim to its last, both days (or months, or years) included.

    `gapped` marks dates with a long gap: one claim dated 1900-01-01 would otherwise cut every
    figure per year to a fraction.
    """
    first, last = pl.col("first"), pl.col("last")
    spans = by_year.group_by("series").agg(
        first.min(),
        last.max(),
        pl.col("claims").sum(),
        empty_years=pl.col("year").sort().diff().max().fill_null(1) - 1,
        pause=(first.sort() - last.sort().shift()).max().dt.total_days().fill_null(0),
    )
    final = spans["last"].to_numpy()
    if "day" in periods or not periods:
        years = ((last - first).dt.total_days() + 1) / DAYS_A_YEAR
        length, after = 0, final + 1
    else:
        length = min(MONTHS_IN[period] for period in periods)
        months = 12 * (last.dt.year() - first.dt.year()) + last.dt.month() - first.dt.month()
        years = (months + length) / 12
        after = (final.astype("datetime64[M]") + length).astype("datetime64[D]")
    gap, claims = pl.col("empty_years") / years, pl.col("claims").cast(pl.Float64)
    return spans.select(
        "series",
        "claims",
        years=years,
        # Over a New Year. Dates that are not by day leave no pause within their own period.
        longest_pause=(pl.col("pause") / DAYS_A_YEAR - length / 12).clip(0),
        start=year_fractions(spans["first"].to_numpy()),
        end=year_fractions(after),
        gapped=(gap >= _GAP_SHARE) & ((claims - 1) * (1 - gap) ** (claims - 2) < _GAP_CHANCE),
    )


def _exposed(
    by_year: pl.DataFrame,
    spanned: pl.DataFrame,
    names: Sequence[str],
    dataset: Dataset,
    notes: list[str],
) -> dict[str, Span]:
    """A year with an exposure counts, claims or none, as far as the data set reaches."""
    given: Mapping[Any, Any] = dataset.exposure or {}
    named = all(isinstance(value, Mapping) for value in given.values())
    exposures = by_series(given, names, "exposure", notes) if named else dict.fromkeys(names, given)
    following: dict[str, float] = by_series(dataset.next_exposure, names, "next_exposure", notes)
    if without := [f"'{name}'" for name in names if name not in exposures]:
        notes.append(f"`exposure` leaves out {listed(without)}, whose years count as all alike.")
    claims: defaultdict[str, dict[int, int]] = defaultdict(dict)
    for name, year, count in by_year.select("series", "year", "claims").rows():
        claims[name][year] = count
    start = _fraction(dataset.date_from) if dataset.date_from else min(spanned["start"])
    end = _fraction(dataset.date_to, days_on=1) if dataset.date_to else max(spanned["end"])

    spans = {}
    for name, exposure in exposures.items():
        years = [*exposure, *claims[name]]
        span = Span(max(start, min(years)), min(end, max(years) + 1))
        if span.start >= span.end:
            continue  # neither claims nor exposure within the data set's dates
        try:
            spans[name] = span.exposed(exposure, following.get(name), claims[name])
        except AnalysisError as error:
            raise InputError(f"In the series '{name}' of '{dataset.name}', {error}.") from None
    listed_years = {year for exposure in exposures.values() for year in exposure}
    early = [year for year in listed_years if year + 1 <= start and not dataset.date_from]
    late = [year for year in listed_years if year >= end + 1 and not dataset.date_to]
    if early or late:
        notes.append(
            f"The claims' dates do not reach {listed(sorted(early + late))}, so that `exposure` is "
            "not counted. If those years had no claims, say so with `date_from` and `date_to`."
        )
    return spans


def _fraction(day: dt.date, days_on: int = 0) -> float:
    return float(year_fractions(np.array([day], dtype="datetime64[D]") + days_on)[0])
