from pathlib import Path

import polars as pl
import pytest

from tasks.errors import EviError
from tasks.store.layout import connect
from tasks.store.schema import MIGRATIONS
from tasks.store.snapshot import query

SPENT = "SELECT dataset, max(spent) FROM privacy_budget GROUP BY 1"


def old_store(store, number, pruned=()):
    """The head of each file of rows says what its store holds."""
    store.folder.mkdir()
    scripts = [path for folder in MIGRATIONS[:number] for path in sorted(folder.glob("*.sql"))]
    for path in (store.warehouse, store.results):
        with connect(path) as connection:
            for script in (*scripts, Path(__file__).with_name(f"format_{number}_rows.sql")):
                connection.execute(script.read_text())
            for run_id in pruned:
                for table in ("runs", "inputs", "run_results"):
                    connection.execute(f"DELETE FROM history.{table} WHERE run_id = {run_id}")
            if path == store.results:
                connection.execute("DROP SCHEMA confidential CASCADE")


def latest_claims(store):
    rows = query(store, "SELECT series, amount FROM claims", confidential=True).values
    return pl.DataFrame(rows, schema=["line", "loss"], orient="row")


@pytest.mark.parametrize("pruned", [(), (2, 3)])
def test_every_draw_of_format_1_stays_charged_and_all_add_up(office, store, pruned):
    old_store(store, 1, pruned)
    assert query(store, "SELECT DISTINCT spent FROM privacy_budget").values == [(4,)]
    with pytest.raises(EviError, match="needs a noisy count"):
        office.export()

    dataset = office.dataset(latest_claims(store), "claims_2026Q2.csv", amount="loss")
    office.run(dataset, budget=5)
    assert len(office.export()) == 2 and office.stated_total == 5
    assert "without protecting their names" in office.statement
    assert office.rows("SELECT count(*), sum(epsilon) FROM privacy_ledger") == [(12, 12)]


def test_amount_columns_add_up_though_their_config_was_pruned(store):
    old_store(store, 1, pruned=(2, 3))
    with connect(store.results) as results:
        results.execute("UPDATE history.runs SET config = replace(config, '\"loss\"', '\"motor\"')")
    assert query(store, "SELECT DISTINCT spent FROM privacy_budget").values == [(5,)]


def test_an_old_export_of_repeated_claims_is_owned_up_to(office, store, table):
    old_store(store, 2)
    with connect(store.warehouse) as warehouse:
        warehouse.execute("UPDATE history.inputs SET notes = ['It repeats an earlier id']")
    office.run(office.dataset(table(1), "other.csv"), budget=5)
    office.export()
    assert "released some claims in m rows each" in office.statement


def test_a_release_of_format_1_can_be_withdrawn_before_any_run(office, store):
    old_store(store, 1)
    assert office.withdraw("motor")["dataset"].to_list() == ["claims_2026Q1"]


def test_a_total_of_format_2_that_was_too_low_rises(office, store, table):
    old_store(store, 2)
    assert office.spent() == 4
    office.run(office.dataset(table(1), "other.csv"), new_claims="other")
    office.export()
    assert dict(office.rows(SPENT)) == {"open": 4, "closed": 4, "other": 1}


def test_draws_under_a_run_id_that_was_used_twice_add_up(store):
    old_store(store, 2)
    with connect(store.results) as results:
        for table in ("ledger", "releases", "ledger_charges"):
            copy = f"SELECT * REPLACE (3 AS release_id) FROM history.{table} WHERE release_id = 2"
            results.execute(f"INSERT INTO history.{table} {copy}")
    assert query(store, "SELECT DISTINCT spent FROM privacy_budget").values == [(6,)]


@pytest.mark.parametrize("was_exported", [True, False])
def test_format_3_is_charged_for_its_exports_which_can_be_made_again(office, store, was_exported):
    store.folder.mkdir()
    with connect(store.warehouse) as warehouse:
        warehouse.execute((Path(__file__).parents[2] / "store/formats/3.sql").read_text())
        if not was_exported:
            warehouse.execute("DELETE FROM history.ledger_exports")
    if was_exported:
        assert office.export()["release_id"].to_list() == [808903476111076, 141841837934931]
    else:
        with pytest.raises(EviError, match="Run the config first"):
            office.export()
    assert office.spent() == was_exported
