import datetime as dt
import random

import pytest

from tasks.config.dataset.model import Dataset
from tasks.errors import ConfigError

LEDGER = """id,line,date,seq,status,loss,limit
A,x,2019-06-01,1,open,0.1,1000
A,x,2020-02-01,2,closed,0.2,1000
B,x,2020-07-01,9,open,400,500
B,x,2020-07-01,10,Closed,100,500
C,x,2021-01-01,1,declined,70,
A,y,2021-12-31,1,closed,70,0
"""


def test_filters(amounts, read):
    assert amounts(LEDGER, filters=[{"column": "Status", "include": "closed"}]) == [0.2, 70, 100]
    rules = [
        {"column": "status", "exclude": ["declined"]},
        {"column": "loss", "min": 70, "max": 100},
    ]
    assert amounts(LEDGER, filters=rules) == [70, 100]
    assert amounts(LEDGER, filters=[{"column": "date", "max": "2020-02-01"}]) == [0.1, 0.2]
    claims = read(LEDGER, series="line", filters=[{"column": "line", "include": ["y", "z"]}])
    assert claims.frame["series"].dtype.categories.to_list() == ["y"]
    assert (claims.counts.filtered, "'z'" in claims.notes[0]) == (5, True)


def test_the_date_window_includes_its_ends(amounts, refusal):
    text = LEDGER + "D,x,1999-01-01,1,open,unreadable,\n"
    assert amounts(text, date="date", date_from="2020-07-01", date_to=2021) == [70, 70, 100, 400]
    years = "year,loss\n2019,1\n2020,2\n"
    assert amounts(years, date="year", date_from=2020) == [2]
    assert "cuts through" in refusal(years, date="year", date_from="2019-07-01")


def test_same_day_and_equal_claims_are_kept(amounts):
    assert amounts("date,loss\n" + "2020-01-01,5\n" * 3, date="date") == [5, 5, 5]


def test_sum_combines_within_a_series_before_the_limit_and_the_window(read):
    keys = {"id": "id", "series": "line", "date": "date", "combine": "sum", "limit": "limit"}
    claims = read(LEDGER, **keys)
    assert sorted(claims.frame.select("series", "claim_id", "amount", "censored").rows()) == [
        ("x", "A", 0.3, False),
        ("x", "B", 500, True),
        ("x", "C", 70, False),
        ("y", "A", 70, False),
    ]
    counts = read(LEDGER, date_from=2020, **keys).counts
    assert (counts.accepted, counts.filtered, counts.claims) == (4, 2, 3)


def test_sums_do_not_depend_on_row_order_and_reversals_cancel(amounts):
    rng = random.Random(1)
    rows = [f"{n % 20},{rng.lognormvariate(5, 3)!r}\n" for n in range(80)]
    rows += ["R,0.1\n", "R,0.2\n", "R,-0.3\n"]
    found = amounts("id,loss\n" + "".join(rows), id="id", combine="sum")
    rng.shuffle(rows)
    assert amounts("id,loss\n" + "".join(rows), id="id", combine="sum") == found
    assert found[0] == 0


def test_latest(amounts, refusal):
    keys = {"id": "id", "series": "line", "combine": "latest"}
    assert amounts(LEDGER, latest_by="seq", **keys) == [0.2, 70, 70, 100]
    assert "`latest_by`" in refusal(LEDGER, date="date", **keys)
    text = "id,at,loss\nA,1/13/2020 1:00 PM,2\nA,1/13/2020 11:00 AM,9\nA,12/1/2019 11:00 PM,8\n"
    assert amounts(text, id="id", combine="latest", latest_by="at") == [2]
    assert amounts(text, id="id", combine="latest", date="at") == [2]


def test_a_claim_with_an_unreadable_transaction_is_rejected_whole(read):
    claims = read("id,loss\nA,1\nA,?\nB,2\n,3\n", id="id", combine="sum", max_rejected=1)
    assert claims.frame["claim_id"].to_list() == ["B"]
    assert claims.rejected["line"].to_list() == [2, 3, 5]


def test_an_id_that_collapses_the_file_asks(amounts, refusal):
    text = "id,loss\n" + "A,1\nB,1\n" * 10
    assert "`max_collapse`" in refusal(text, id="id", combine="sum")
    assert amounts(text, id="id", combine="sum", max_collapse=0.95) == [10, 10]


YEARS = "line,date,loss\nx,2018-12-31,100\nx,2020-01-01,100\ny,2020-06-30,100\n"


def test_inflation_by_a_rate_raises_the_floor_too(read):
    claims = read(YEARS, series="line", date="date", inflation={"rate": 0.1, "to": 2021}, floor=50)
    assert claims.frame["amount"].to_list() == pytest.approx([133.1, 110, 110])
    assert claims.floors == pytest.approx({"x": 66.55, "y": 55})
    by_day = read(YEARS, date="date", inflation={"rate": 0.1, "to": "2024-01-01"})
    assert by_day.frame["amount"][1] == pytest.approx(146.41)


def test_inflation_by_an_index(amounts, refusal, tmp_path):
    index = {2018: 80, 2020: 100, 2021: 120}
    assert amounts(YEARS, date="date", inflation={"index": index, "to": 2021}) == [120, 120, 150]
    path = tmp_path / "cpi.csv"
    path.write_text("Quarter;CPI\n2018Q4;80,0\n2020Q1;96\n2020Q2;100\n2021Q1;110\n2021Q2;130\n")
    assert amounts(YEARS, date="date", inflation={"index": path, "to": 2021}) == [120, 125, 150]
    assert "claims of 2018" in refusal(
        YEARS, date="date", inflation={"index": {2020: 1}, "to": 2020}
    )
    assert "`inflation.to`" in refusal(YEARS, date="date", inflation={"index": index, "to": 2019})
    with pytest.raises(ConfigError, match="each period"):
        amounts(YEARS, date="date", inflation={"index": {2020: 1, "soon": 2}, "to": 2020})


def test_censoring_is_judged_before_indexing(read):
    claims = read(YEARS, date="date", limit=105, inflation={"rate": 0.1, "to": 2021})
    assert not claims.frame["censored"].any()
    assert read(YEARS, limit=100).frame["censored"].all()


def test_a_censored_column(read):
    text = "loss,capped\n1,Yes\n2,0\n3,\n4,TRUE\n5,maybe\n"
    claims = read(text, censored="capped", max_rejected=0.2)
    assert claims.frame["censored"].to_list() == [True, False, False, True]


def test_flip_sign(amounts):
    assert amounts("loss\n-0.05\n0.02\n", flip_sign=True) == [-0.02, 0.05]


def years(claims):
    return {name: basis.years for name, basis in claims.pricing.items() if basis.years}


def test_exposure(read):
    assert years(read(YEARS, series="line", date="date"))["x"] == pytest.approx(1.5, abs=1e-3)
    assert years(read("year,loss\n1988,1\n2001,2\n", date="year")) == {"all": 14}
    assert years(read("month,loss\n2019-11,1\n2020-04,2\n", date="month")) == {
        "all": pytest.approx(0.5, abs=0.003)
    }
    claims = read(YEARS, series="line", exposure_years={"X": 3, "z": 1})
    assert (years(claims), "'z'" in claims.notes[0]) == ({"x": 3}, True)


@pytest.mark.parametrize("stray", ["1901-01-01", "1970-01-01", "2005-06-01", "2034-06-01"])
def test_one_stray_date_does_not_stretch_the_exposure(read, remarks, stray):
    text = "date,loss\n" + "".join(f"{2015 + i % 10}-06-01,{i + 1}\n" for i in range(200))
    text += f"{stray},7\n"
    claims = read(text, date="date")
    assert (years(claims), "gap of years" in claims.notes[-1]) == ({}, True)
    stated = read(text, date="date", exposure_years=10)
    assert (years(stated), remarks(stated)) == ({"all": 10}, [])
    windowed = read(text, date="date", date_from=2015, date_to=2024)
    assert years(windowed) == {"all": 10}


def test_the_gaps_of_a_sparse_series_are_no_fault(read):
    text = "year,loss\n" + "".join(f"{year},1\n" for year in (1990, 1991, 1999, 2003, 2019))
    assert years(read(text, date="year")) == {"all": 30}


def test_a_claim_keeps_its_date(read):
    claims = read(LEDGER, id="id", date="date", combine="latest", latest_by="seq", series="line")
    assert dt.date(2020, 2, 1) in claims.frame["date"]


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("in/motor_2026-12-21.csv.gz", "motor"),
        ("in/20261221_motor.xlsx", "motor"),
        ("in/motor_2026_12_21T0200.csv", "motor"),
        ("motor/20261221.csv", "motor"),
        ("in/motor_2026.csv", "motor_2026"),
        ("in/motor_*.csv", "motor"),
    ],
)
def test_a_date_stamp_does_not_rename_the_data_set(path, name):
    assert Dataset(path=path, amount="loss").name == name
