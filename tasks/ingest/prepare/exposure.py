"""The time that each series covers, and its exposure in each year."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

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


def exposure_of(
    rows: pl.DataFrame,
    names: Sequence[str],
    dataset: Dataset,
    periods: Collection[Period],
    notes: list[str],
) -> tuple[dict[str, float], dict[str, Span]]:
    """The years that each series covers and where in the calendar they lie, as far as known."""
    stated: dict[str, float] = by_series(dataset.exposure_years, names, "exposure_years", notes)
    if not dataset.date or rows["date"].null_count() == len(rows):
        return stated, {}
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
    years = dict(whole.select("series", "years").rows()) | stated
    spans = {name: Span(*ends) for name, *ends in whole.select("series", "start", "end").rows()}
    return years | {name: span.end - span.start for name, span in exposed.items()}, spans | exposed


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
    )
    final = spans["last"].to_numpy()
    if "day" in periods or not periods:
        years = ((last - first).dt.total_days() + 1) / DAYS_A_YEAR
        after = final + 1
    else:
        length = min(MONTHS_IN[period] for period in periods)
        months = 12 * (last.dt.year() - first.dt.year()) + last.dt.month() - first.dt.month()
        years = (months + length) / 12
        after = (final.astype("datetime64[M]") + length).astype("datetime64[D]")
    gap, claims = pl.col("empty_years") / years, pl.col("claims").cast(pl.Float64)
    return spans.select(
        "series",
        years=years,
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
