"""Sums of columns, valuations, time zones, and the columns that only expectations read."""

import datetime as dt

import polars as pl
import pytest
from pydantic import ValidationError

from tasks.config.dataset.model import Dataset
from tasks.ingest.parse.further import parsed, parsed_as

SUM = {"sum": ["paid", "reserve"]}
HISTORY = {
    "id": "claim",
    "date": "date",
    "development": {"valuation": "valued", "open": {"column": "status", "values": ["O", "R"]}},
}


def test_a_sum_equals_the_column_that_holds_it(listing, read):
    paid = (0.37 * pl.col("loss")).round(2)
    text = listing.with_columns(paid=paid, reserve=(pl.col("loss") - paid).round(2)).write_csv()
    assert read(text, amount=SUM).frame.equals(read(text).frame)
    wide = read(text, amount=[SUM, "paid"]).frame
    assert wide["series"].unique().sort().to_list() == ["paid", "paid + reserve"]


def test_a_sum_with_empty_unreadable_and_foreign_parts(read):
    text = "id,paid,reserve\na,1,\nb,,2\nc,,\nd,900,tbc\ne,€5,$6\nf,€3,4\n"
    claims = read(text, amount=SUM, max_rejected=1)
    assert (claims.frame["amount"].to_list(), claims.counts.missing) == ([1, 2, 7], 1)
    assert claims.rejected["reason"].to_list() == [
        "not an amount",
        "the amounts are in two currencies",
    ]
    assert claims.doubtful == {"all"}


def test_a_sum_survives_the_stored_config():
    dataset = Dataset(path="a.csv", amount=SUM)
    assert Dataset(path="a.csv", amount=dataset.model_dump()["amount"]).amount == dataset.amount
    with pytest.raises(ValidationError, match="twice"):
        Dataset(path="a.csv", amount={"sum": ["paid", "Paid"]})


def test_valuations_reach_the_preparation(read, monkeypatch):
    seen = []

    def keep(rows, *_):
        seen.append(rows)
        raise InterruptedError

    monkeypatch.setattr("tasks.ingest.read.prepare", keep)
    rows = ["2019,o", "2020Q1,R", "2020-04,", "2020-05-07,C", "soon,C", ",C"]
    text = "claim,date,loss,valued,status\n" + "".join(f"a,2019-01-01,5,{r}\n" for r in rows)
    with pytest.raises(InterruptedError):
        read(text, max_rejected=1, **HISTORY)
    assert seen[0].frame.select(pl.col("valuation").cast(str), "open").rows() == [
        ("2019-12-31", True),
        ("2020-03-31", True),
        ("2020-04-30", None),
        ("2020-05-07", False),
    ]


def test_a_row_without_a_valuation_is_rejected_with_its_cause(refusal):
    text = "claim,date,loss,valued,status\na,2019-01-01,5,,O\n"
    assert "no valuation date" in refusal(text, **HISTORY)


@pytest.mark.parametrize("column", ["valued", "Status"])
def test_a_filter_may_not_cut_a_history(column):
    with pytest.raises(ValidationError, match="as_of"):
        Dataset(path="a", amount="a", filters=[{"column": column, "exclude": "x"}], **HISTORY)


@pytest.mark.parametrize(("word", "warned"), [("Re-opened", True), ("O", True), ("limit", False)])
def test_open_claims_are_not_censored(word, warned, read):
    claims = read(f"loss,status\n1,{word}\n", censored="status", censored_values=word)
    assert any("`development`" in note for note in claims.notes) == warned


@pytest.mark.parametrize("stored", ["UTC", "Europe/Berlin", "Asia/Kolkata", "America/St_Johns"])
def test_the_time_zone_decides_the_day_whatever_the_source(stored, tmp_path, read, remarks):
    moments = [dt.datetime(2019, 12, 31, 23, tzinfo=dt.UTC) - dt.timedelta(0, s) for s in (0, 1)]
    frame = pl.DataFrame({"at": pl.Series(moments).dt.convert_time_zone(stored), "loss": [1, 2]})
    frame.write_parquet(tmp_path / "a.parquet")
    for source in (tmp_path / "a.parquet", frame.write_csv()):
        claims = read(source, date="at", timezone="Europe/Berlin")
        assert (claims.frame["date"].dt.year().to_list(), remarks(claims)) == ([2020, 2019], [])
    unstated = read(tmp_path / "a.parquet", date="at")
    assert unstated.frame["date"].dt.year().to_list() == [2019, 2019]
    assert "`timezone`" in unstated.notes[0]


def test_a_time_without_a_zone_keeps_its_day(read):
    claims = read("at,loss\n2019-12-31 23:30,1\n", date="at", timezone="asia/tokyo")
    assert claims.frame["date"][0] == dt.date(2019, 12, 31)
    with pytest.raises(ValidationError, match="unknown time zone"):
        Dataset(path="a", amount="a", timezone="Berlin")


def test_further_columns_keep_their_types_or_get_them_back(tmp_path, read):
    further = pl.DataFrame(
        {
            "closed": [True, None],
            "count": [1, 2],
            "paid": [1234.5, None],
            "on": [dt.date(2020, 1, 13), None],
            "at": [dt.datetime(2020, 1, 13, 8, 30), None],
            "code": ["007", "12"],
            "words": ["a 1-2", "b"],
        }
    )
    checks = [{"expectation": "expect_column_to_exist", "column": name} for name in further.columns]
    keys = {"validation": {"expectations": checks}}
    frame, dataset = further.with_columns(loss=1), Dataset(path="a", amount="loss")
    (tmp_path / "both").mkdir()
    frame.write_parquet(tmp_path / "both/a.parquet")
    frame.write_csv(tmp_path / "both/b.csv", separator=";")
    assert read(tmp_path / "both/a.parquet", **keys).extras.schema == further.schema
    extras = read(tmp_path / "both", **keys).extras
    typed = pl.DataFrame(parsed(cells, dataset) for cells in extras)
    assert (typed.schema, typed.rows()) == (further.schema, 2 * further.rows())
    assert parsed_as("number", extras["code"], dataset).to_list() == [7, 12] * 2
    assert parsed_as("date", extras["words"], dataset) is None
