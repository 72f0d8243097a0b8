from pathlib import Path

import polars as pl
import pytest

from tasks.release.ledger.reading import budget_rows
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
def test_every_spend_is_counted_by_claim(office, store, pruned):
    old_store(store, 1, pruned)
    before = store.warehouse.read_bytes()
    ids = office.export()["release_id"]
    assert len(ids) == 2 and office.stated_total >= 3
    assert "did not record which readings" in office.statement
    assert max(row["spent"] for row in budget_rows(store).records()) == office.stated_total
    assert store.warehouse.read_bytes() == before

    dataset = office.dataset(latest_claims(store), "claims_2026Q2.csv", amount="loss")
    settings = {"k": 2, "budget": 3, "refresh": "never"}
    assert set(office.run(dataset, **settings).values()) == {"current"}
    assert office.export()["release_id"].equals(ids) and office.stated_total == 3
    assert office.run(dataset | {"series": []}, **settings) == {"all": "budget_spent"}
    assert dict(office.rows(SPENT)) == {"pets": 1, "claims_2026-03": 3, "claims_2026Q1": 3}
    assert office.rows("SELECT count(*), sum(epsilon) FROM privacy_ledger") == [(10, 10)]


def test_a_release_of_format_1_can_be_withdrawn_before_any_run(office, store):
    old_store(store, 1)
    assert office.withdraw("motor")["dataset"].to_list() == ["claims_2026Q1"]
    assert office.export()["series"].to_list() == ["fire"]


def test_a_total_of_format_2_that_was_too_low_rises_and_the_run_says_so(office, store, table):
    old_store(store, 2)
    assert office.spent() == 2
    assert {row["spent"] for row in budget_rows(store).records()} == {4}
    office.export()
    assert office.stated_total == 4 and "'closed' from 2 to 4" in office.notes

    other = office.dataset(table(1), "other.csv")
    office.run(other, budget=3)
    assert "'closed' from 2 to 4. That is above release.budget (3)" in office.summary()
    assert dict(office.rows(SPENT)) == {"open": 4, "closed": 4, "other": 1}
    office.run(other, budget=3)
    assert "recounted" not in office.summary()
    assert set(office.withdraw(unsent=True)["dataset"]) == {"other"}


def test_draws_under_a_run_id_that_was_used_twice_add_up(store):
    old_store(store, 2)
    with connect(store.results) as results:
        for table in ("ledger", "releases", "ledger_charges"):
            copy = f"SELECT * REPLACE (3 AS release_id) FROM history.{table} WHERE release_id = 2"
            results.execute(f"INSERT INTO history.{table} {copy}")
    assert {row["spent"] for row in budget_rows(store).records()} == {6}
