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
    assert (latest.counts.claims, latest.notes) == (200, [])
