import csv
import json

import polars as pl
import pytest
import yaml

from tasks.errors import ConfigError, EviError
from tasks.release.sharing.files import EXCEEDANCE_COLUMNS, RELEASE_COLUMNS, write_export


def cells(path, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row[column] for row in csv.DictReader(file)]


def test_the_files_hold_the_chosen_releases_and_what_the_config_states(office, table, tmp_path):
    dataset = office.dataset(table(1, each=400), exposure_years={"Motor": 3})
    office.run(dataset, stated=False, epsilon=4, sender="Acme", currency="eur", index_date=2029)
    export, out = office.select(only=["MOTOR"]), tmp_path / "out"
    write_export(export, out, "parquet")
    paths = write_export(export, out, "csv")
    assert sorted(paths) == sorted(out.iterdir())  # the Parquet files went with their statement
    releases, values = pl.read_csv(paths[0]), pl.read_csv(paths[1])
    assert tuple(releases.columns) == RELEASE_COLUMNS
    assert tuple(values.columns) == EXCEEDANCE_COLUMNS
    stored = "SELECT amount FROM synthetic_exceedances WHERE series = 'motor' ORDER BY 1"
    assert values.select("amount").rows() == office.rows(stored)
    manifest = json.loads(paths[2].read_text())
    [entry] = manifest["releases"]
    assert manifest["sender"] == "Acme" and entry["statistics"]["counts"]
    assert (entry["currency"], entry["index_date"], entry["exposure_years"]) == ("EUR", "2029", 3)
    assert {entry["release_id"]} == set(releases["release_id"]) == set(values["release_id"])

    office.run(dataset | {"exposure_years": 4}, stated=False, epsilon=4)
    office.export()
    entries = json.loads(paths[2].read_text())["releases"]
    assert {one["series"]: one["exposure_years"] for one in entries} == {"motor": 3, "fire": 4}
    assert "as it was when they were drawn" in office.notes

    (tmp_path / "file").touch()
    with pytest.raises(EviError, match="Cannot write the export"):
        write_export(export, tmp_path / "file", "csv")


def test_the_statement_fits_the_releases(office, table):
    dataset = office.dataset(table(1, each=400), id="ref")
    office.run(dataset, stated=False, calibration="holdout", epsilon=0.5)
    office.export()
    assert "epsilon at most 0.5." in office.statement and "at most 1.65." in office.statement
    assert "NOT EVERY CLAIM IS PROTECTED" in office.statement
    office.run(dataset, year=2031, epsilon=1.5)
    assert office.export(every=True)["calibration"].to_list() == ["public"] * 2
    assert "at most 2, a factor of 7.39." in office.statement
    assert "did not come from these claims" in office.statement
    assert "NOT EVERY CLAIM IS COVERED" in office.statement


def test_a_config_that_was_edited_counts_before_it_is_run(office, store_run, table, tmp_path):
    dataset, path = office.dataset(table(1)), tmp_path / "config.yaml"
    release = {"calibration": "public", "threshold": 2000, "gamma": 0.5, "k": 5}

    def edit(**keys):
        path.write_text(yaml.safe_dump({"datasets": [dataset | keys], "release": release}))

    edit()
    store_run(office.store, yaml.safe_load(path.read_text()), config_file=path)
    edit(filters=[{"column": "line", "exclude": "Fire"}], encoding="utf-8")
    assert office.export().select("dataset", "series").rows() == [("claims", "motor")]
    assert "filters its series out: 'fire'" in office.notes
    for key, value in {
        "amount": "incurred",
        "decimal": "comma",
        "flip_sign": True,
        "filters": [{"column": "region", "include": "north"}],
    }.items():
        edit(**{key: value})
        for every in (False, True):
            with pytest.raises(EviError, match=rf"has changed \({key}\): 'fire'"):
                office.export(every=every)
    edit(decimal="point", max_rejected=0.5, date="day", id="ref")
    assert len(office.export()) == 2
    edit(amuont="paid")
    with pytest.raises(ConfigError, match="Run it first"):
        office.export()


def test_former_data_sets_go_only_as_their_last_config_described_them(office, table):
    former = office.dataset(table(1), "former.csv")
    office.run(former)
    office.run(former | {"filters": [{"column": "line", "include": "motor"}]})
    office.run(office.dataset(table(2), series=None))
    assert office.export(every=True)["series"].to_list() == ["all", "motor"]
    assert "filters its series out: 'fire' of 'former'" in office.notes


def test_text_stays_text_in_a_spreadsheet(office, table, tmp_path):
    run = ["=1+1", "+A1", "-x", "@SUM(A1)", " =B1", "\tx", "＝A1", "'quoted"]
    altered = ["007", "1E5", "1.10", "2024-03", "1/2", "TRUE", "MAR1", "1-Jan", "1234567890123456"]
    left = ["1972", "motor", "Tromsø", 'a,"b"\nc', "a=b", "marine 2", "1972 / fire"]
    names = sorted(run + altered + left)
    office.run(office.dataset(table(1)), series=names)
    export = office.select()
    paths = write_export(export, tmp_path / "out", "csv")
    expected = [name if name in left else f"'{name}" for name in names]
    assert cells(paths[0], "series") == cells(paths[1], "series")[::5] == expected
    assert paths[0].read_bytes().startswith(b"\xef\xbb\xbf")
    assert office.export()["series"].to_list() == names


@pytest.mark.parametrize(
    ("keys", "years"),
    [
        ({"date_from": 2020, "date_to": 2022}, 3),
        ({"date_from": "2020-06-02", "date_to": 2040}, 10),  # up to the day of the draw
        ({"date_from": 2020, "date_to": 2022, "exposure_years": 2.5}, 2.5),
        ({"date_from": 2020}, None),
    ],
)
def test_a_stated_window_gives_the_manifest_its_years(office, table, keys, years):
    office.run(office.dataset(table(1), date="day", **keys))
    assert office.select().releases["exposure_years"].to_list() == [years] * 2
