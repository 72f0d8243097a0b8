"""Each series' years of exposure, from the dates of its claims."""

from collections.abc import Collection

import polars as pl

from tasks.ingest.parse.date_forms import MONTHS_IN, Period
from tasks.ingest.prepare.inflation import DAYS_A_YEAR

# Empty years matter when they are this share of the span, and evenly spread claims would leave
# such a gap less often than this.
_GAP_SHARE = 0.2
_GAP_CHANCE = 1e-3


def years_spanned(
    rows: pl.DataFrame, periods: Collection[Period]
) -> tuple[dict[str, float], list[str]]:
    """From each series' first claim to its last, both days (or months, or years) included.

    Also the series that get none, as their dates have a gap: one claim dated 1900-01-01 would
    otherwise cut every figure per year to a fraction.
    """
    first, last, date = pl.col("first"), pl.col("last"), pl.col("date")
    if "day" in periods or not periods:
        years = ((last - first).dt.total_days() + 1) / DAYS_A_YEAR
    else:
        months = 12 * (last.dt.year() - first.dt.year()) + last.dt.month() - first.dt.month()
        years = (months + min(MONTHS_IN[period] for period in periods)) / 12
    by_year = (
        rows.lazy()
        .drop_nulls("date")
        .group_by("series", year=date.dt.year())
        .agg(first=date.min(), last=date.max(), claims=pl.len())
        .collect(engine="streaming")
    )
    empty_years = pl.col("year").sort().diff().max().fill_null(1) - 1
    spans = by_year.group_by("series").agg(
        first.min(), last.max(), pl.col("claims").sum(), empty_years=empty_years
    )
    gap, claims = pl.col("empty_years") / years, pl.col("claims").cast(pl.Float64)
    broken = (gap >= _GAP_SHARE) & ((claims - 1) * (1 - gap) ** (claims - 2) < _GAP_CHANCE)
    return (
        dict(spans.filter(~broken).select("series", years=years).rows()),
        sorted(spans.filter(broken)["series"]),
    )
