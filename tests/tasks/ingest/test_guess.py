import re
import sqlite3
from contextlib import closing

import numpy as np
import polars as pl
import pytest
import yaml

from tasks.config.load import resolve_config
from tasks.errors import InputError
from tasks.ingest import read_claims
from tasks.ingest.guess.config import guess_config


@pytest.fixture
def guessed(tmp_path):
    def guessed(path, edit=str):
        config = tmp_path / "elsewhere" / "config.yaml"
        config.parent.mkdir(exist_ok=True)
        config.write_text(edit(guess_config(path, {}, tmp_path / "store")), encoding="utf-8")
        [dataset] = resolve_config(config).datasets
        return dataset

    return guessed


def test_a_messy_file_with_awkward_names(tmp_path, listing, guessed):
    names = {"loss": 'Incurred: "net" #1', "line": "Line of business", "claim": "Claim no"}
    text = listing.rename(names).write_csv(
        separator=";", decimal_comma=True, date_format="%d.%m.%Y"
    )
    path = tmp_path / "my: claims.csv"
    path.write_bytes(f"Claims listing\n\n{text}".encode("cp1252"))
    dataset = guessed(path)
    assert (dataset.amount, dataset.series, dataset.date) == (
        [names["loss"]],
        [names["line"]],
        "date",
    )
    assert read_claims(dataset).frame["amount"].to_list() == listing["loss"].to_list()
    every_option = guessed(path, lambda text: re.sub(r"(?m)^    # (?![A-Z])", "    ", text))
    assert (every_option.id, every_option.combine) == ("Claim no", "sum")


def test_sheets_and_tables_are_named(tmp_path, listing, guessed):
    listing.write_excel(tmp_path / "a.xlsx", worksheet="2024")
    assert guessed(tmp_path / "a.xlsx").sheet == ["2024"]
    with closing(sqlite3.connect(tmp_path / "a.db")) as connection:
        connection.executescript(
            "CREATE TABLE agents (n); CREATE TABLE claims (paid); INSERT INTO claims VALUES (5.5)"
        )
    assert read_claims(guessed(tmp_path / "a.db")).frame["amount"].to_list() == [5.5]


def test_what_is_ambiguous_is_left_to_the_user(tmp_path, guessed):
    path = tmp_path / "a.csv"
    path.write_text("date;loss\n01/02/2020;5\n")
    assert guessed(path).date is None
    path.write_text("date;loss\n01/02/2020;1,234\n")
    assert "TO SETTLE" in guess_config(path, {}, tmp_path)
    assert guessed(path).decimal is None
    pl.DataFrame({"name": ["a"]}).write_csv(path)
    with pytest.raises(InputError, match="no column that reads as amounts"):
        guess_config(path, {}, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "amount"),
    [
        ("norwegian_fire.csv", "loss"),
        ("raw/tsa_claims_2014.xls", "Close Amount"),
        ("raw/noaa_storm_events_1990.csv", "DAMAGE_PROPERTY"),
        ("raw/nfip_claims_sample.csv", "amountPaidOnBuildingClaim"),
        ("raw/anu_travel_claims_2022.csv", "Incurred Loss"),
    ],
)
def test_published_files(name, amount, shared_data, guessed):
    dataset = guessed(shared_data / name)
    assert dataset.amount == [amount]
    claims = read_claims(dataset)
    assert (claims.counts.rejected, claims.inferred) == (0, {})


@pytest.mark.parametrize("name", ["Individuals Affected", "Number of people", "x"])
def test_the_amount_is_picked_by_its_values_too(name, tmp_path, listing, guessed):
    rng = np.random.default_rng(0)
    columns = {
        "Day": rng.integers(1, 29, 300),
        "Loss month": rng.integers(1, 13, 300),
        "Zip": rng.integers(10_000, 99_999, 300),
        "Total staff": rng.integers(50, 500, 300),
        "Loss number": np.arange(300),
        name: listing["loss"].round(),
    }
    pl.DataFrame(columns).write_csv(tmp_path / "a.csv")
    assert guessed(tmp_path / "a.csv").amount == [name]


def test_a_claims_id_comes_before_a_policys(tmp_path, listing, guessed):
    ids = listing.select(PolicyNumber="claim", event_id="claim", ClaimRef="claim", loss="loss")
    ids.write_csv(tmp_path / "a.csv")
    assert guessed(tmp_path / "a.csv").id == "ClaimRef"


def test_the_store_and_the_name_are_stated_and_no_default(tmp_path, listing, guessed):
    listing.write_csv(tmp_path / "motor_2026-03-01.csv")
    guessed(tmp_path / "motor_2026-03-01.csv")
    written = yaml.safe_load((tmp_path / "elsewhere" / "config.yaml").read_text())
    assert (written["store"], written["datasets"][0]["name"]) == (str(tmp_path / "store"), "motor")
    assert not {"headline", "risk"} & {*written, *written["datasets"][0]}


@pytest.mark.slow
@pytest.mark.parametrize(
    "row",
    [
        "9,Ремонт Имущества,2020-01-01,5.25".encode("cp1251"),
        b"9,Motor,13/01/2020,5.25",
        b'9,Motor,2020-01-01,"5,25"',
        b"9,Motor,2020-01-01,1,234.50",
        b"Total,,,1",
        b",,,SUM",
        b"9,Motor,2020-01-01,SUM",
    ],
)
def test_under_the_config_no_row_changes_how_others_are_read(row, tmp_path, listing, guessed):
    path = tmp_path / "a.csv"
    content = listing.write_csv().encode("cp1252")
    path.write_bytes(content)
    dataset = guessed(path)
    before = read_claims(dataset)
    assert before.inferred == {}
    path.write_bytes(content + row.replace(b"SUM", b"%.2f" % listing["loss"].sum()) + b"\n")
    try:
        after = read_claims(dataset)
    except InputError as error:
        assert re.search("`(totals: strict|ragged_rows: stop|encoding)`", str(error))
    else:
        assert after.frame.head(300).rows() == before.frame.rows()


@pytest.mark.parametrize(
    ("worse", "better", "is_close"),
    [
        ("Amount of Demand", "Amount of Settlement", False),
        ("Claimed loss", "Paid", False),
        ("Total Affected", "Total Damage ('000 US$)", False),
        ("Net loss (barrels)", "All costs", False),
        ("Houses damaged", "USD", False),
        ("Outstanding amount", "Bodily injury payments", False),
        ("Schadenquote", "schad_chf", False),
        ("Loss ratio", "Cost", False),
        ("Damage pct", "x", True),
        ("Claim Amount", "Close Amount", True),
        ("Total paid", "Total incurred", True),
    ],
)
def test_money_paid_or_incurred_is_preferred(worse, better, is_close, tmp_path, listing):
    columns = {worse: (3 * listing["loss"]).round(2), better: listing["loss"].round()}
    pl.DataFrame(columns).write_csv(tmp_path / "a.csv")
    said = []
    config = yaml.safe_load(guess_config(tmp_path / "a.csv", {}, tmp_path, said.append))
    assert config["datasets"][0]["amount"] == better
    assert f"{better!r}, and the largest claim is {listing['loss'].max():,.0f}." in said[0]
    assert [worse in line for line in said[1:]] == [True] * is_close


@pytest.mark.parametrize(
    ("worse", "better"),
    [
        ("date_received", "DOL"),
        ("Entry Date", "Start Year"),
        ("Loss reported", "Date"),
        ("Policy start", "Occurred"),
        ("Accident year", "Accident date"),
    ],
)
def test_the_date_of_loss_is_preferred(worse, better, tmp_path, listing, guessed):
    date = pl.col("date")
    dates = {name: date.dt.year() if "year" in name.lower() else date for name in (worse, better)}
    listing.select("loss", **dates).write_csv(tmp_path / "a.csv")
    assert guessed(tmp_path / "a.csv").date == better


def test_what_the_source_calls_for_is_set_or_offered(tmp_path, listing, guessed):
    status, path = pl.Series(["Open", "Closed", "Re-opened"] * 100), tmp_path / "a.csv"
    storm = pl.format("S{}", pl.col("date").dt.year())
    listing.with_columns(status=status, policy_limit=1e6, cat_code=storm).write_csv(path)
    plain = guessed(path)
    assert (plain.credibility, plain.limit, plain.event) == (None, None, None)
    assert plain.development.by_status
    assert read_claims(plain).frame["open"].sum() == 200
    offered = r"(?m)^    # (?=credibility|event|limit)"
    full = guessed(path, lambda text: re.sub(offered, "    ", text))
    assert (full.credibility is not None, full.limit, full.event) == (
        True,
        "policy_limit",
        "cat_code",
    )


def test_fractions_are_not_preferred_to_money(tmp_path, listing, guessed):
    listing.select(loss=pl.col("loss") / 1e5, amount="loss").write_csv(tmp_path / "a.csv")
    assert guessed(tmp_path / "a.csv").amount == ["amount"]


def test_the_release_settings_shown_are_the_defaults(tmp_path, listing, guessed):
    listing.write_csv(tmp_path / "a.csv")
    guessed(tmp_path / "a.csv")
    shown = resolve_config(tmp_path / "elsewhere" / "config.yaml").release
    assert shown.model_fields_set
    assert shown.model_dump() == type(shown)().model_dump()


def test_a_loss_run_is_developed_from_its_valuations(shared_data, guessed):
    dataset = guessed(shared_data / "workers_comp_valuations.csv")
    assert (dataset.amount, dataset.id) == (["total_incurred"], "occurrence_number")
    assert (dataset.date, dataset.development.valuation) == ("loss_date", "eval_date")
    assert dataset.development.open.values == ["O", "R"]
    assert not read_claims(dataset).doubtful
