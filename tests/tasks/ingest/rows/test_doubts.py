"""Which series are flagged, and what an analyst would notice before fitting."""

import numpy as np
import polars as pl
import pytest

ALL = {"Motor", "Bâtiment", "Marine cargo"}


@pytest.mark.parametrize(
    ("row", "series"),
    [
        *(
            (f"X,Motor,2020-01-01,{cell}", {"Motor"})
            for cell in ("2500000 (est)", "2.500.000", "about 2.5m", "tbc", "#REF!", "#N/A", ">50")
        ),
        *((f"X,Motor,2020-01-01,{cell}", set()) for cell in ("25 (est)", "NA", "", "(25.00)")),
        ("X,motor,2020-01-01,5,late,7", {"Motor"}),
        ("X,Smith, J,Motor,2020-01-01,5", ALL),
        ("X,,2020-01-01,tbc", ALL),
        ("a stray remark", set()),
        ("Total,,,#REF!", set()),
    ],
)
def test_the_series_whose_tail_a_row_may_belong_to(row, series, listing, read):
    claims = read(listing.write_csv() + f"{row}\nY,Motor,2020-01-01,1.00\n", series="line")
    assert claims.doubtful == series
    assert any("doubtful_input" in n and "line 302" in n for n in claims.notes) == bool(series)


def test_the_config_can_settle_a_doubt(listing, read):
    text = listing.write_csv() + "X,Cyber,2020-01-01,#N/A\nY,Motor,2020-01-01,1.00\n"
    assert read(text, series="line").doubtful == {"Cyber"}
    assert not read(text, missing=["#N/A"]).doubtful
    assert not read(text, filters=[{"column": "line", "exclude": ["Cyber"]}]).doubtful


def test_a_claim_is_as_large_as_all_its_transactions(listing, read):
    text = listing.write_csv() + "X,Motor,2020-01-01,400\n" * 4 + "X,Motor,2020-01-01,5 (est)\n"
    assert read(text, id="claim", combine="sum").doubtful == {"all"}
    assert not read(text).doubtful


@pytest.mark.parametrize(
    "cell", ["00/00/00", "99/99/9999", "9999-12-31", "1900-01-01", "n/k", "2020-13-45"]
)
def test_a_date_costs_a_claim_only_if_it_is_needed(cell, listing, read):
    text = listing.write_csv() + f"X,Motor,{cell},2500000\n"
    claims = read(text, date="date")
    assert (claims.frame["date"].null_count(), claims.counts.claims) == (1, 301)
    assert not claims.doubtful
    assert read(text, date="date", date_from=2000).doubtful == {"all"}


def test_a_column_that_holds_no_dates_stops(listing, refusal):
    assert "`date_format`" in refusal(listing.write_csv(), date="line")


@pytest.mark.parametrize(("name", "days"), [("sas", 3653), ("unix", 0)])
def test_day_numbers(name, days, listing, read, refusal):
    text = listing.with_columns(pl.col("date").to_physical() + days).write_csv()
    assert f"`date_format: {name}`" in read(text, date="date").notes[0]
    assert f"`date_format: {name}`" in refusal(text, date="date", date_from=2012)
    assert read(text, date="date", date_format=name).frame["date"].equals(listing["date"])


def test_negative_claims_stop_but_returns_and_recoveries_do_not(listing, read, refusal):
    rng = np.random.default_rng(0)
    some = listing.with_columns(pl.col("loss") * rng.choice([1, -1], 300, p=[0.88, 0.12]))
    ledger = some.with_columns(-pl.col("loss")).write_csv()
    assert "`flip_sign: true`" in refusal(ledger, series="line")
    assert read(ledger, flip_sign=True).frame.equals(read(some.write_csv()).frame)
    assert "Remove `flip_sign`" in refusal(some.write_csv(), flip_sign=True)
    assert not read(ledger, flip_sign=False).doubtful
    for size in (20, 40, 100, 1000):
        returns = pl.DataFrame({"loss": rng.standard_t(3, size) - 0.1})
        assert not read(returns.write_csv()).doubtful


def test_one_series_booked_negative_is_flagged(listing, read):
    sign = pl.when(line="Motor").then(-1).otherwise(1)
    text = listing.with_columns(pl.col("loss") * sign).write_csv()
    assert read(text, series="line").doubtful == {"Motor"}


def test_words_for_censored(read, refusal):
    text = "loss,status\n1,Limit\n2,closed\n3,\n4,exhausted\n"
    assert "`censored_values`" in refusal(text, censored="status")
    claims = read(text, censored="status", censored_values=["limit", "exhausted", "capd"])
    assert claims.frame["censored"].to_list() == [True, False, False, True]
    assert "'capd'" in claims.notes[0]


@pytest.mark.parametrize(
    ("row", "moved"),
    [
        ("X;Motor;5.25;88;571.62;", True),
        ("X;Smith;John;5.25;88571.62;", True),
        ("X;5.25;88571.62;;;", True),
        ("X;Motor;5.25;;;88571.62", True),
        ("X;Motor;;88571.62;500.00;", False),
        ("X;Motor;;88571.62;;0", False),
        ("X;Motor;5.25;88571.62;;12", False),
    ],
)
def test_cells_that_have_moved_within_the_width_of_the_table(row, moved, read):
    rows = [f"C{n};Motor;{n}.25;{n}00.75;;" for n in range(1, 100)]
    claims = read("\n".join(["id;line;paid;loss;reserve;note", row, *rows, ""]))
    assert (claims.counts.rejected, bool(claims.doubtful)) == (0, moved)
