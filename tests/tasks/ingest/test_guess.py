import re
import sqlite3
from contextlib import closing

import polars as pl
import pytest

from tasks.config.load import load_config
from tasks.errors import InputError
from tasks.ingest import read_claims
from tasks.ingest.guess import guess_config


@pytest.fixture
def guessed(tmp_path):
    def guessed(path, edit=str):
        config = tmp_path / "elsewhere" / "config.yaml"
        config.parent.mkdir(exist_ok=True)
        config.write_text(edit(guess_config(path)), encoding="utf-8")
        [dataset] = load_config(config).datasets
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
    every_option = guessed(path, lambda text: re.sub(r"(?m)^    # ", "    ", text))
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
    assert "TO SETTLE" in guess_config(path)
    assert guessed(path).decimal is None
    pl.DataFrame({"name": ["a"]}).write_csv(path)
    with pytest.raises(InputError, match="no column that reads as amounts"):
        guess_config(path)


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
    assert read_claims(dataset).counts.rejected == 0
