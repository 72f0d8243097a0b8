import csv
import json

import polars as pl
import pytest
import yaml

from tasks.errors import ConfigError, EviError
from tasks.release.sharing.files import EXCEEDANCE_COLUMNS, RELEASE_COLUMNS


def cells(path, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row[column] for row in csv.DictReader(file)]


def test_the_files_hold_the_chosen_releases_and_what_the_config_states(office, table, tmp_path):
    dataset = office.dataset(table(1, each=400), exposure_years={"Motor": 3})
    office.run(
        dataset, stated=False, epsilon=40, budget=40, sender="Acme", currency="eur", index_date=2029
    )
    office.export(series=["MOTOR"])
    office.export("csv", series=["MOTOR"])
    paths, out = office.paths, tmp_path / "out"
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

    assert len(paths[3].read_text().splitlines()) <= 24


def test_a_label_can_be_stated_after_the_draw_but_a_changed_one_draws_anew(office, table):
    def manifest(years, currency):
        dataset = office.dataset(table(1), series=None, exposure_years=years)
        status = office.run(dataset, currency=currency)["all"]
        office.export()
        [entry] = json.loads(office.paths[2].read_text())["releases"]
        return status, entry["exposure_years"], entry["currency"]

    assert manifest(None, "EUR") == ("released", None, "EUR")
    assert manifest(3, None) == ("current", 3, "EUR")
    assert manifest(3, "USD") == ("released", 3, "USD")


def test_only_its_own_files_are_replaced_and_a_refusal_costs_nothing(office, table, tmp_path):
    office.run(office.dataset(table(1), "releases.csv"))
    claims = (tmp_path / "releases.csv").read_bytes()
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "manifest.json").write_text('{"name": "site"}')
    for out, cause in {
        ".": "is a source of claims",
        "site": "is no earlier output",
        "releases.csv": "Cannot write",
        "store/backups": "belongs to the store",
    }.items():
        with pytest.raises(EviError, match=cause):
            office.export("csv", out)
    assert (tmp_path / "releases.csv").read_bytes() == claims
    assert [path.read_text() for path in (tmp_path / "site").iterdir()] == ['{"name": "site"}']
    assert office.spent() == 0

    office.export("csv")
    (tmp_path / "copy").mkdir()
    for path in office.paths:  # as a file of an earlier version, with no mark on it
        (tmp_path / "copy" / path.name).write_bytes(path.read_bytes())
    assert len(office.export("csv", "copy")) == 2


def test_a_holdout_goes_only_where_no_export_protects_its_claims(office, table):
    dataset = office.dataset(table(1, each=400), id="ref")
    holdout = {"stated": False, "calibration": "holdout", "epsilon": 0.5, "series": "motor"}
    office.run(dataset)  # was only tried
    office.run(dataset, **holdout)
    office.export()
    assert "epsilon at most 0.5." in office.statement and "at most 1.65." in office.statement
    assert "NOT EVERY CLAIM IS PROTECTED" in office.statement
    office.run(dataset, holdout_share=0.4, **holdout)
    with pytest.raises(EviError, match="claims that another exported release protects"):
        office.export()
    office.run(dataset, epsilon=1.5)
    assert office.export(every=True)["calibration"].to_list() == ["public"] * 2
    assert "at most 2, a factor of 7.39." in office.statement
    assert "NOT EVERY CLAIM IS PROTECTED" in office.statement
    office.run(dataset, year=2031, **holdout)
    with pytest.raises(EviError, match="claims that another exported release protects"):
        office.export()


def test_a_config_that_was_edited_counts_before_it_is_run(office, store_run, table, tmp_path):
    dataset, path = office.dataset(table(1), series=None, date="day"), tmp_path / "config.yaml"
    release = {"calibration": "public", "threshold": 2000, "gamma": 0.5, "k": 5}

    def edit(**keys):
        path.write_text(yaml.safe_dump({"datasets": [dataset | keys], "release": release}))

    edit()
    store_run(office.store, yaml.safe_load(path.read_text()), config_file=path)
    for key, value in {
        "amount": "incurred",
        "decimal": "comma",
        "flip_sign": True,
        "as_of": 2021,
        "filters": [{"column": "region", "include": "north"}],
    }.items():
        edit(**{key: value})
        with pytest.raises(EviError, match=rf"has changed \({key}\)"):
            office.export(every=key == "amount")
    edit(max_rejected=0.5, event="region", max_loss=1e9)
    assert len(office.export()) == 1
    edit(amuont="paid")
    with pytest.raises(ConfigError, match="is not as in run 1"):
        office.export()


def test_former_data_sets_go_only_as_their_last_config_described_them(office, table):
    former = office.dataset(table(1), "former.csv")
    office.run(former)
    office.run(former | {"filters": [{"column": "line", "include": "motor"}]}, series="motor")
    office.run(office.dataset(table(2), series=None))
    assert office.export(every=True)["series"].to_list() == ["all", "motor"]
    assert office.stated_total == 2


def test_text_stays_text_in_a_spreadsheet(office, table, tmp_path):
    run = ["=1+1", "+A1", "-x", "@SUM(A1)", " =B1", "\tx", "＝A1", "'quoted"]
    altered = ["007", "1E5", "1.10", "2024-03", "1/2", "TRUE", "MAR1", "1-Jan", "1234567890123456"]
    left = ["1972", "motor", "Tromsø", 'a,"b"\nc', "a=b", "marine 2", "1972 / fire"]
    names = sorted(run + altered + left)
    office.run(office.dataset(table(1)), series=names)
    office.export("csv")
    paths = office.paths
    expected = [name if name in left else f"'{name}" for name in names]
    assert cells(paths[0], "series") == cells(paths[1], "series")[::5] == expected
    assert paths[0].read_bytes().startswith(b"\xef\xbb\xbf")
    assert office.export()["series"].to_list() == names


@pytest.mark.parametrize(
    ("keys", "years"),
    [
        ({"date_from": 2020, "date_to": 2022}, 3),
        (
            {"date_from": "2020-06-02", "date_to": "2030-03-31"},
            None,
        ),  # or it tells when it was drawn
        ({"date_from": 2020, "date_to": 2040, "as_of": 2021}, 2),
        ({"date_from": 2020, "date_to": 2022, "exposure_years": 2.99}, 2.99),
        ({"date_from": 2020}, None),
    ],
)
def test_a_stated_window_gives_the_manifest_its_years(office, table, keys, years):
    office.run(office.dataset(table(1), date="day", **keys))
    office.export()
    entries = json.loads(office.paths[2].read_text())["releases"]
    assert [entry["exposure_years"] for entry in entries] == [years] * 2
