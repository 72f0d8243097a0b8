from pathlib import Path

import polars as pl
import pytest

from tasks.release.ledger.reading import budget_rows
from tasks.store.layout import connect
from tasks.store.schema import MIGRATIONS
from tasks.store.snapshot import query

SPENT = "SELECT dataset, max(spent) FROM privacy_budget GROUP BY 1"


@pytest.fixture
def format_1(store):
    """`format_1(pruned=[2])`: three releases of each claim, each within a budget of 1."""

    def make(pruned=()):
        store.folder.mkdir()
        for path in (store.warehouse, store.results):
            with connect(path) as connection:
                connection.execute((MIGRATIONS[0] / "initial.sql").read_text())
                connection.execute(Path(__file__).with_name("format_1_rows.sql").read_text())
                for run_id in pruned:
                    for table in ("runs", "inputs", "run_results"):
                        connection.execute(f"DELETE FROM history.{table} WHERE run_id = {run_id}")
                if path == store.results:
                    connection.execute("DROP SCHEMA confidential CASCADE")

    return make


def latest_claims(store):
    rows = query(store, "SELECT series, amount FROM claims", confidential=True).values
    return pl.DataFrame(rows, schema=["line", "loss"], orient="row")


@pytest.mark.parametrize("pruned", [(), (2, 3)])
def test_every_spend_is_counted_by_claim(format_1, office, store, pruned):
    format_1(pruned)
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


def test_a_release_of_format_1_can_be_withdrawn_before_any_run(format_1, office):
    format_1()
    assert office.withdraw("motor")["dataset"].to_list() == ["claims_2026Q1"]
    assert office.export()["series"].to_list() == ["fire"]
