"""The time of day, and its zone, that may follow a written date."""

import polars as pl

_TIME = (
    r"(?:T|[ ,:]\s*)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:\.[0-9]+)?))?"
    r"\s*(?<half>[AaPp][Mm]\b)?\s*(?<zone>Z|[A-Z]{2,3}[TC])?"
    r"\s*(?:(?<ahead>[-+][0-9]{2}):?(?<minutes_ahead>[0-9]{2})?)?"
)
# Db2 and Oracle write a timestamp's time as 14.30.00.000000.
_DOTTED_TIME = r"([0-9])[- ]([0-9]{2})\.([0-9]{2})\.([0-9]{2}\.[0-9]{3,})"


def with_colons(text: pl.Series) -> pl.Series:
    if (text.str.len_bytes() > 20).any():
        return text.str.replace(_DOTTED_TIME, "$1 $2:$3:$4")
    return text


def without_time(text: pl.Series) -> pl.Series:
    return text.str.replace(_TIME, " ").str.strip_chars()


def time_of_day(text: pl.Series) -> pl.Series:
    """Seconds since midnight, as written; 0 for a cell without a time."""
    serial = pl.lit(text).str.extract(r"^[0-9]{5}([.,][0-9]+)$").str.replace(",", ".")
    seconds = pl.coalesce(serial.cast(pl.Float64) * 86_400, _seconds())
    return _parts(text).select(seconds).to_series()


def instants(dates: pl.Series, text: pl.Series) -> pl.Series:
    """The moments in UTC of the cells with those `dates`; null where a cell gives no offset."""
    sign = pl.when(pl.col("ahead").str.starts_with("-")).then(-1).otherwise(1)
    offset = 3600 * _number("ahead") + 60 * sign * _number("minutes_ahead")
    is_zoned = pl.col("ahead").is_not_null() | pl.col("zone").is_in(["Z", "UTC", "GMT"])
    since_midnight = pl.duration(microseconds=(1e6 * (_seconds() - offset)).round())
    moment = pl.lit(dates).cast(pl.Datetime("us", "UTC")) + since_midnight
    return _parts(text).select(pl.when(is_zoned).then(moment)).to_series()


def _parts(text: pl.Series) -> pl.DataFrame:
    return with_colons(text).str.extract_groups(_TIME).struct.unnest()


def _number(part: str) -> pl.Expr:
    return pl.col(part).cast(pl.Float64).fill_null(0)


def _seconds() -> pl.Expr:
    hour, half = _number("hour"), pl.col("half").str.to_lowercase()
    hour = pl.when(half.is_null()).then(hour).otherwise(hour % 12 + 12 * (half == "pm"))
    return 3600 * hour + 60 * _number("minute") + _number("second")
