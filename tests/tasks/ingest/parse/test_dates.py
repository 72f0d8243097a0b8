import datetime as dt

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tasks.ingest.parse.dates import DateColumn

PATTERNS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%Y-%m-%dT23:59:59.000Z", "%Y-%m-%d 08:00:00+02:00"),
    *("%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y 14:30", "%d%m%Y", "%m/%d/%Y", "%m/%d/%Y 1:05:00 PM"),
    *(
        "%d %B %Y",
        "%b %d, %Y",
        "%d-%b-%Y",
        "%d%b%Y:00:00:00",
        "%A, %B %d, %Y",
        "%a %b %d 10:00:00 %Y",
    ),
]


def parse(cells, given=None):
    text = pl.Series(cells, dtype=pl.String)
    reader, lines = DateColumn("f", "date", given), pl.int_range(len(cells), eager=True)
    found = reader.read(text, lines)
    return (reader.read(text, lines) if reader.settle([]) else found)["value"].to_list()


def column(*cells):
    return "date;loss\n" + "".join(f"{cell};1\n" for cell in cells)


@pytest.mark.parametrize("pattern", PATTERNS)
@given(st.lists(st.dates(dt.date(1900, 1, 1), dt.date(2099, 12, 31)), max_size=8))
def test_dates_round_trip(pattern, dates):
    dates = [*dates, dt.date(1999, 3, 31)]  # shows which part is the day
    assert parse([date.strftime(pattern) for date in dates]) == dates


@given(
    st.lists(st.dates(dt.date(1970, 1, 1), dt.date(2025, 12, 31)), min_size=1, max_size=8),
    st.sampled_from(
        [("%d/%m/%y", "day_first"), ("%m-%d-%y", "month_first"), ("%y%m%d", "year_first")]
    ),
)
def test_two_digit_years_round_trip(dates, convention):
    pattern, order = convention
    assert parse([date.strftime(pattern) for date in dates], order) == dates


@given(st.lists(st.dates(dt.date(1930, 1, 1), dt.date(2099, 12, 31)), min_size=1, max_size=8))
def test_excel_serials_round_trip(dates):
    unix_epoch = 25_569  # Excel's number for 1 January 1970
    assert parse([f"{unix_epoch + (d - dt.date(1970, 1, 1)).days}.75" for d in dates]) == dates


@pytest.mark.parametrize(
    ("cell", "date"),
    [
        ("1980", "1980-01-01"),
        ("1980.0", "1980-01-01"),
        ("1980-04", "1980-04-01"),
        ("198004", "1980-04-01"),
        ("Apr-80", "1980-04-01"),
        ("1980Q2", "1980-04-01"),
        ("10. März 1980", "1980-03-10"),
        ("1er févr. 1980", "1980-02-01"),
        ("April 10th, 1980", "1980-04-10"),
        ("10-Apr-80", "1980-04-10"),
        ("31/12/20", "2020-12-31"),
        ("4/4/1980", "1980-04-04"),
        ("1980年4月10日", "1980-04-10"),
        ("1577836800000", "2020-01-01"),
        *((cell, None) for cell in ("2020-02-30", "13/13/2020", "10-Apr", "5 jui 2020", "1980.25")),
    ],
)
def test_single_dates(cell, date):
    assert parse([cell]) == [date and dt.date.fromisoformat(date)]


@pytest.mark.parametrize("cells", [("01/02/2020", "03/04/2020"), ("15/03/21", "16/04/22")])
def test_an_order_is_never_guessed(cells, refusal, read):
    assert "`date_format`" in refusal(column(*cells), date="date")
    first = read(column(*cells), date="date", date_format="day_first").frame["date"][0]
    assert first in (dt.date(2020, 2, 1), dt.date(2021, 3, 15))


def test_the_last_cell_settles_the_first_chunk(read, small_chunks):
    claims = read(column(*["01/02/2020"] * 600, "01/13/2020"), date="date")
    assert set(claims.frame["date"]) == {dt.date(2020, 1, 2), dt.date(2020, 1, 13)}


def test_both_orders_in_a_column(refusal, read):
    text = column("13/01/2020", "01/13/2020", *["2020-01-01"] * 9)
    assert "mixes day-first and month-first dates (lines 2 and 3)" in refusal(text, date="date")
    claims = read(text, date="date", date_format="day_first", date_from=2019, max_rejected=0.5)
    assert claims.rejected.select("line", "reason").rows() == [(3, "not a date")]


def test_a_column_that_a_spreadsheet_half_converted(refusal):
    cells = [f"2020-{d:02}-03" if d <= 12 else f"{d}/03/2020" for d in range(1, 29)]
    assert "swapped day and month" in refusal(column(*cells), date="date")


def test_a_claim_without_a_date_is_kept_unless_the_date_is_needed(read):
    text = column("2020-01-01", "")
    assert read(text, date="date").counts.accepted == 2
    assert read(text, date="date", date_from=2019, max_rejected=1).counts.rejected == 1
