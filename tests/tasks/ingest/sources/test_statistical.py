import datetime as dt
import gzip
from functools import partial

import polars as pl
import pytest

pyreadstat = pytest.importorskip("pyreadstat")

WRITERS = {
    "dta": pyreadstat.write_dta,
    "old.dta": partial(pyreadstat.write_dta, version=10),
    "sav": pyreadstat.write_sav,
    "zsav": partial(pyreadstat.write_sav, compress=True),
    "sas7bdat": pyreadstat.write_sas7bdat,
    "xpt": pyreadstat.write_xport,
}


@pytest.fixture
def written(tmp_path):
    def write(kind, frame, **options):
        WRITERS[kind](frame, str(tmp_path / f"claims.{kind}"), **options)
        return tmp_path / f"claims.{kind}"

    return write


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_reads_as_the_listing(
    kind, written, listing, assert_holds_listing, small_chunks
):
    path = written(kind, listing)
    keys = {"encoding": "utf-8"} if kind == "old.dta" else {}  # which does not state its own
    assert_holds_listing(path=path.parent, **keys)
    path.write_bytes(gzip.compress(path.read_bytes()))
    assert_holds_listing(path=path, **keys)


@pytest.mark.parametrize("kind", WRITERS)
def test_a_file_cut_short_is_refused(kind, written, listing, failure_of):
    path = written(kind, listing)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 7 // 10 + 1])
    assert "cut short" in str(failure_of(path=path))


# 1 July 2020 is day 22,097 from 1960, and day 159,872 from 14 October 1582.
@pytest.mark.parametrize(
    ("kind", "shown", "number"),
    [
        ("dta", "%tdDD/NN/CCYY", 22_097),
        ("dta", "%tc", 22_097.5 * 86_400_000),
        ("dta", "%tm", 60 * 12 + 6),
        ("dta", "%tq", 60 * 4 + 2),
        ("dta", "%th", 60 * 2 + 1),
        ("dta", "%tw", 60 * 52 + 26),
        ("sas7bdat", "DDMMYYP10.", 22_097),
        ("sas7bdat", "WORDDATE18.", 22_097),
        ("sas7bdat", "DATETIME22.3", 22_097.5 * 86_400),
        ("xpt", "E8601DT19.", 22_097.5 * 86_400),
        ("sav", "EDATE10", 159_872 * 86_400),
        ("sav", "MOYR8", 159_872 * 86_400),
    ],
)
def test_dates_in_any_display_format(kind, shown, number, written, claims_of):
    frame = pl.DataFrame({"loss": [5.5, 7.0], "day": [float(number), None]})
    claims = claims_of(path=written(kind, frame, variable_format={"day": shown}), date="day")
    assert claims.frame["date"].to_list() == [dt.date(2020, 7, 1), None]


def test_a_users_own_sas_format_makes_no_date(written, claims_of):
    frame = pl.DataFrame({"loss": [5.5], "year": [2015.0]})
    path = written("sas7bdat", frame, variable_format={"year": "YEARGRP."})
    assert claims_of(path=path, series="year").frame.rows() == [("2015", 5.5)]


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_codes_are_read_as_their_labels(kind, written, claims_of):
    frame = pl.DataFrame({"loss": [5, 999_999, 70, 9], "line": [1, 1, 2, 3]}).cast(pl.Int32)
    labels = {"line": {1: "Motor", 2: "Fire"}, "loss": {999_999: "not asked"}}
    path = written(kind, frame, variable_value_labels=labels)
    claims = claims_of(path=path, series="line", missing="not asked")
    assert claims.frame.rows() == [("Motor", 5), ("Fire", 70), ("3", 9)]


def test_a_stata_float_is_the_number_that_was_typed(tmp_path, claims_of):
    pandas = pytest.importorskip("pandas")
    pandas.DataFrame({"loss": [1234.56]}, dtype="float32").to_stata(tmp_path / "a.dta")
    assert claims_of(path=tmp_path / "a.dta").frame["amount"].to_list() == [1234.56]


def test_a_copy_beside_a_csv_file_is_not_counted_twice(written, listing, assert_holds_listing):
    folder = written("dta", listing).parent
    listing.write_csv(folder / "claims.csv")
    assert "not read: claims.dta" in " ".join(assert_holds_listing(path=folder).notes)
