"""A release is shown only while it stands, and with all that exports have cost its claims."""

import polars as pl
import pytest
from playwright.sync_api import expect

from tasks.release.ledger.entries import withdraw
from tasks.release.sharing.files import export_releases
from tasks.release.sharing.selection import Request
from tasks.report.document import write_report
from tasks.store.warehouse import open_warehouse


@pytest.fixture
def release(store, store_run, write_claims, smooth, tmp_path):
    """`release(**keys)`: a run on two lines with a budget of 2; the keys are the data set's."""
    dataset = write_claims(
        tmp_path / "claims.csv", {"a": smooth(3000, 0.4), "b": smooth(2000, 0.5)}
    )
    pl.read_csv(dataset["path"]).with_columns(region=pl.int_range(pl.len()) % 2).write_csv(
        dataset["path"]
    )
    return lambda **keys: store_run(store, {"datasets": [dataset | keys], "release": {"budget": 2}})


@pytest.fixture
def section(visit, store):
    def of(series):
        page = visit(write_report(store, store.report), f"#series/book/{series}")
        return page.locator("#series section", has_text="The private release")

    return of


def test_the_spend_counts_exports_of_other_groupings(release, section, store, tmp_path):
    release()
    export_releases(store, Request(), tmp_path / "out", "csv")
    release(series="region")
    by_region = section("0")
    expect(by_region).to_contain_text("ExportedNot yet")
    expect(by_region).to_contain_text("Exports have cost a claimε = 1of a budget of 2")


def test_a_release_that_is_withdrawn_is_not_shown(release, section, store):
    release()
    with open_warehouse(store) as warehouse:
        withdraw(warehouse, ["a"])
    withdrawn = section("a")
    expect(withdrawn).to_contain_text("was withdrawn and is not exported")
    expect(withdrawn.locator(".plot")).to_have_count(0)
