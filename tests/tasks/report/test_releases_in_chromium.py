"""A release is shown only while it stands, and with all that its claims have cost."""

import polars as pl
import pytest
from playwright.sync_api import expect

from tasks.release.ledger.withdraw import withdraw
from tasks.report import write_report
from tasks.store.warehouse import open_warehouse


@pytest.fixture
def release(store, store_run, write_claims, smooth, tmp_path):
    """`release(**keys)`: a run on two lines with a budget of 2; the keys are the data set's."""
    dataset = write_claims(
        tmp_path / "claims.csv", {"a": smooth(3000, 0.4), "b": smooth(2000, 0.5)}
    )
    pl.read_csv(dataset["path"]).with_columns(
        region=pl.int_range(pl.len()) % 2, paid=pl.col("loss") / 2
    ).write_csv(dataset["path"])
    return lambda **keys: store_run(store, {"datasets": [dataset | keys], "release": {"budget": 2}})


@pytest.fixture
def section(visit, store):
    def of(series):
        page = visit(write_report(store, store.report), f"#series/book/{series}")
        return page.locator("#series section", has_text="The private release")

    return of


def test_the_spend_counts_other_groupings_and_a_refusal_says_why(release, section):
    release()
    release(series="region")
    by_region = section("0")
    expect(by_region).to_contain_text("Its privacy costε = 1")
    expect(by_region).to_contain_text("Most spent on one claimε = 2of a budget of 2")
    release(series=[])
    pooled = section("all")
    expect(pooled).to_contain_text("allows no further draw")
    expect(pooled.locator(".plot")).to_have_count(0)


def test_a_release_that_is_withdrawn_or_out_of_date_is_not_shown(release, section, store):
    release()
    with open_warehouse(store) as warehouse:
        withdraw(warehouse, ["a"])
    withdrawn = section("a")
    expect(withdrawn).to_contain_text("was withdrawn and is not exported")
    expect(withdrawn).to_contain_text("Most spent on one claimε = 1")
    expect(withdrawn.locator(".plot")).to_have_count(0)

    release(amount="paid")
    outdated = section("b")
    expect(outdated).to_contain_text("The config has changed since the release was drawn")
    expect(outdated).to_contain_text("Most spent on one claimε = 1")
    expect(outdated.locator(".plot")).to_have_count(0)
    expect(
        outdated.page.locator(".concern", has_text="Release out of date").locator("a").first
    ).to_have_text("b")
