"""The files that were once misread, with the results that their README states."""

import pytest


@pytest.fixture
def cases(shared_data):
    folder = shared_data.parent / "cases"
    if not folder.is_dir():
        pytest.skip(f"{folder} is absent")
    return folder


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("split_rows_counted_missing.tsv", {}),
        ("unquoted_thousands.csv", {}),
        ("one_subtotal_and_total.csv", {}),
        ("subtotals_filled.csv", {}),
        ("amount_date_format.xlsx", {}),
        ("r_rownames.tsv", {}),
        ("zero_dates.csv", {"date": "loss_date"}),
        ("sas_day_numbers.csv", {"date": "loss_date", "date_format": "sas"}),
        ("ledger_negative.csv", {"flip_sign": True}),
        ("overpunch.csv", {"suffixes": "overpunch"}),
    ],
)
def test_clean(name, keys, cases, read, amounts):
    claims = read(cases / name, amount="incurred", **keys)
    positive = sorted(amount for amount in claims.frame["amount"] if amount > 0)
    assert (positive, claims.doubtful) == (amounts(cases / "clean.csv", amount="incurred"), set())


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("ledger_negative.csv", "`flip_sign: true`"),
        ("formulas_uncalculated.xlsx", "Open the workbook"),
        ("formulas_some_zero.xlsx", "Open the workbook"),
        ("formulas_all_zero.xlsx", "Open the workbook"),
        ("currency_formats.xls", "`rates`"),
        ("currency_formats.ods", "`rates`"),
        ("overpunch.csv", "`suffixes: overpunch`"),
    ],
)
def test_stopped(name, remedy, cases, refusal):
    assert remedy in refusal(cases / name, amount="incurred")


@pytest.mark.parametrize("name", ["large_rejected.csv", "large_rejected_ref.csv"])
def test_flagged(name, cases, read):
    assert read(cases / name, amount="incurred").doubtful == {"all"}


def test_repeated_valuations(cases, read):
    path, keys = cases / "repeated_valuations.csv", {"amount": "incurred"}
    every_row = read(path, **keys)
    assert "`id: claim_id`" in every_row.notes[0]
    assert every_row.doubtful == {"all"}
    latest = read(path, id="claim_id", combine="latest", latest_by="valuation_date", **keys)
    assert (latest.counts.claims, latest.doubtful) == (200, set())
    assert "`development: {valuation: valuation_date}`" in latest.notes[0]


GROSS = {"amount": "amount", "filters": [{"column": "basis", "include": "Gross"}]}


@pytest.mark.parametrize(
    ("name", "keys", "clean"),
    [
        ("gross_net_ceded.csv", GROSS, "clean200.csv"),
        ("gross_net_ceded.csv", {"amount": "amount", "series": "basis"}, "clean200.csv"),
        ("coinsurance.csv", {"id": "claim_no", "combine": "sum"}, "clean.csv"),
        ("split_twice.tsv", {"amount": "cost"}, "clean.csv"),
        *(
            (name, {}, "clean.csv")
            for name in (
                "ids_restart.csv",
                "ids_scientific.csv",
                "year_headings.csv",
                "dimension_row0.xlsx",
                "wrapped.json",
            )
        ),
    ],
)
def test_once_misread_and_now_clean(name, keys, clean, cases, read, amounts):
    claims = read(cases / "misread" / name, **{"amount": "incurred"} | keys)
    found = claims.frame.filter(claims.frame["series"].cast(str).is_in(["all", "Gross"]))
    expected = amounts(cases / "misread" / clean, amount="incurred")
    assert sorted(found["amount"]) == pytest.approx(expected, abs=0.011)  # shares were rounded
    assert not claims.doubtful


@pytest.mark.parametrize("name", ["top_repeated.csv", "bulk_rows.csv", "amount_next_column.xlsx"])
def test_once_misread_and_now_flagged(name, cases, read):
    assert read(cases / "misread" / name, amount="incurred").doubtful == {"all"}


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        ("loss_run_blocks.csv", {}, 'include: ["Claim total"]'),
        ("excel_thousands.xlsx", {}, "another locale"),
        ("ids_scientific.csv", {"id": "claim_no", "combine": "sum"}, "cut short"),
    ],
)
def test_once_misread_and_now_stopped(name, keys, cause, cases, refusal):
    assert cause in refusal(cases / "misread" / name, amount="incurred", **keys)


def test_once_misread_dates(cases, read):
    def dates(name):
        return read(cases / "misread" / name, amount="incurred", date="loss_date").frame["date"]

    assert dates("serials_1904.xlsx").equals(dates("clean.csv"))
    assert set(dates("fiscal_years.csv").dt.year()) == set(range(2004, 2014))
