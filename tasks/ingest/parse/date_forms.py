"""The ways in which one date and its time of day are written, and every reading that they allow."""

import datetime as dt
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import polars as pl

Period = Literal["day", "month", "quarter", "year"]
ORDERS = ("day_first", "month_first", "year_first")
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}

# English, German, French, Spanish, Italian, Portuguese, Dutch and Scandinavian, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_FILLER = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b"
)
_MS_PER_DAY = 86_400_000
# The day from which each program counts. Stata counts as SAS does, and R as Unix does.
EPOCHS = {"excel": dt.date(1899, 12, 30), "sas": dt.date(1960, 1, 1), "unix": dt.date(1970, 1, 1)}

_TIME = (
    r"(?:T|[ ,:]\s*)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:\.[0-9]+)?))?"
    r"\s*(?<half>[AaPp][Mm]\b)?\s*(?<zone>Z|[A-Z]{2,3}[TC])?"
    r"\s*(?:(?<ahead>[-+][0-9]{2}):?(?<minutes_ahead>[0-9]{2})?)?"
)
# Db2 and Oracle write a timestamp's time as 14.30.00.000000.
_DOTTED_TIME = r"([0-9])[- ]([0-9]{2})\.([0-9]{2})\.([0-9]{2}\.[0-9]{3,})"


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """A date that reads one way has `date`; one that needs the column's order has `by_order`."""

    date: dt.date | None = None
    by_order: tuple[dt.date | None, ...] = (None, None, None)
    period: Period = "day"
    serial: bool = False
    # The year in which it starts, if it can be a financial year.
    financial: int | None = None


@lru_cache(maxsize=100_000)
def read_date(text: str, given: str | None = None) -> WrittenDate:
    """`text` has no time of day. A longer period is dated by its first day."""
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        return WrittenDate(_date(*iso.groups()))
    plain = unicodedata.normalize("NFKD", re.sub("[年月日년월일]", " ", text[:80]))
    plain = "".join(c for c in plain if not unicodedata.combining(c)).lower().strip("'\"= \t")
    if year := _financial_year(plain):
        as_month = _from_parts(re.findall("[0-9]+", plain))
        if as_month.date and plain[0].isdigit() and given != "financial_year":
            return replace(as_month, financial=year)
        return WrittenDate(_date(str(year), 1, 1), period="year", financial=year)
    plain = re.sub(r"^([0-9]{8})[t ][0-9]{4,6}z?$", r"\1", plain)
    if given in ("sas", "unix") and (count := re.fullmatch(r"(-?[0-9]{1,10})(?:[.,]\d*)?", plain)):
        days = int(count[1])
        days = days // 86_400 if abs(days) > 100_000 else days  # a timestamp counts seconds
        return WrittenDate(EPOCHS[given] + dt.timedelta(days), serial=True)
    if number := re.fullmatch(r"([0-9]+)(?:[.,]([0-9]+))?", plain):
        return _from_number(number[1], number[2] or "", given)
    if quarter := re.fullmatch(r"(\d{4})\W?q([1-4])|q([1-4])\W?(\d{4})", plain):
        month = 3 * int(quarter[2] or quarter[3]) - 2
        return WrittenDate(_date(quarter[1] or quarter[4], month, 1), period="quarter")
    plain = _FILLER.sub(" ", plain)
    if re.search(r"[^a-z0-9\s,./'\u2010-\u2015-]", plain):
        return WrittenDate()
    numbers, words = re.findall(r"[0-9]+", plain), re.findall(r"[a-z]+", plain)
    if len(words) == 1:
        return _with_month_name(numbers, words[0], plain.lstrip().startswith(words[0]), given)
    return WrittenDate() if words else _from_parts(numbers)


def _financial_year(text: str) -> int | None:
    """2004 for 2004-05, 2004/2005 or FY04/05."""
    found = re.fullmatch(r"(?:fy ?(\d\d)|(?:fy ?)?(\d{4})) ?[-/\u2013] ?(\d\d|\d{4})", text)
    first = found and _date(found[1] or found[2], 1, 1)
    return first.year if found and first and str(first.year + 1).endswith(found[3]) else None


def _from_number(whole: str, fraction: str, given: str | None) -> WrittenDate:
    exact = not fraction.strip("0")
    # Five digits are the years 1927 to 2119.
    is_day_number = len(whole) == 5 and 10_000 <= int(whole) <= 80_000
    if is_day_number or (given == "excel" and len(whole) <= 5):
        days = int(whole)
        # Excel counts a 29 February 1900.
        date = EPOCHS["excel"] + dt.timedelta(days + (days < 60)) if days else None
        return WrittenDate(date, serial=True)
    if not exact:  # 04.1980, but not 1980.25
        return _from_parts([whole, fraction]) if len(fraction) == 4 else WrittenDate()
    if len(whole) == 4:
        return WrittenDate(_date(whole, 1, 1) if int(whole) < 2200 else None, period="year")
    if len(whole) == 6 and given in ORDERS:
        return _from_parts([whole[:2], whole[2:4], whole[4:]])
    if 11 <= len(whole) <= 13 and int(whole) % _MS_PER_DAY == 0:  # as pandas writes JSON
        return WrittenDate(EPOCHS["unix"] + dt.timedelta(int(whole) // _MS_PER_DAY))
    modern = whole[:2] in ("18", "19", "20")
    if len(whole) == 6 and modern:
        return WrittenDate(_date(whole[:4], whole[4:], 1), period="month")
    if len(whole) in (8, 12, 14) and modern and (date := _date(whole[:4], whole[4:6], whole[6:8])):
        return WrittenDate(date)
    if len(whole) in (7, 8) and whole[-4:-2] in ("19", "20"):
        return _from_parts([whole[:-6], whole[-6:-4], whole[-4:]])
    return WrittenDate()


def _from_parts(parts: list[str]) -> WrittenDate:
    lengths = [len(part) for part in parts]
    if len(parts) == 2 and sorted(lengths) in ([1, 4], [2, 4]):
        month, year = sorted(parts, key=len)
        return WrittenDate(_date(year, month, 1), period="month")
    if len(parts) != 3 or lengths[1] > 2:
        return WrittenDate()
    first, second, third = parts
    if lengths[0] == 4:
        return WrittenDate(_date(first, second, third))
    day_first, month_first = _date(third, second, first), _date(third, first, second)
    year_first = _date(first, second, third) if lengths[2] <= 2 else None
    return WrittenDate(by_order=(day_first, month_first, year_first))


def _with_month_name(
    numbers: list[str], word: str, name_leads: bool, given: str | None
) -> WrittenDate:
    months = [
        month
        for month, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    if len(months) != 1:
        return WrittenDate()
    if len(numbers) == 1 and (name_leads or len(numbers[0]) == 4):
        return WrittenDate(_date(numbers[0], months[0], 1), period="month")
    if len(numbers) != 2:
        return WrittenDate()
    day, year = numbers
    if len(day) == 4 or (given == "year_first" and len(year) <= 2):
        day, year = year, day
    return WrittenDate(_date(year, months[0], day))


def _date(year: str, month: str | int, day: str | int) -> dt.date | None:
    if len(year) == 2:  # the latest such year that is not past next year
        latest = dt.date.today().year + 1
        year = str(latest - (latest - int(year)) % 100)
    try:
        return dt.date(int(year), int(month), int(day)) if len(year) == 4 else None
    except (ValueError, OverflowError):
        return None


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
