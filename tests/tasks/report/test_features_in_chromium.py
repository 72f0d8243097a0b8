"""Credibility, development and stale results, as the report shows them."""

import re

import polars as pl
import pytest
from playwright.sync_api import expect

from tasks.report.document import write_report
from tasks.store.snapshot import query

NO_RELEASE = {"release": {"enabled": False}}


def fact(page, title):
    return page.locator(".facts div", has=page.get_by_text(title, exact=True)).locator("dd")


def test_a_series_own_gamma_stands_beside_its_groups(
    visit, store, store_run, write_claims, pareto, tmp_path
):
    book = {name: pareto(300, seed) for seed, name in enumerate("abc")} | {"small": pareto(14, 5)}
    dataset = write_claims(tmp_path / "book.csv", book) | {"credibility": True}
    store_run(store, {"datasets": [dataset], "headline": "robust", **NO_RELEASE})
    [row] = query(store, "FROM tail_index WHERE series = 'a'").records()
    page = visit(write_report(store, store.report))
    expect(page.locator("#table tbody tr").first).to_contain_text(f"own {row['robust_gamma']:.3f}")
    page.evaluate("location.hash = 'series/book/a'")
    expect(fact(page, "Its own γ")).to_contain_text(f"{row['robust_gamma']:.3f}")
    expect(fact(page, "Its group's γ")).to_have_text(f"{row['group_gamma']:.3f}")
    page.evaluate("location.hash = 'series/book/small'")
    expect(fact(page, "Its own γ")).to_contain_text("too few claims alone")


def test_the_undeveloped_figures_stand_beside_the_developed(
    visit, store, store_run, pareto, tmp_path
):
    claims = pl.DataFrame({"loss": pareto(600, 0), "year": [*range(2019, 2025)] * 100})
    late = pl.col("claim") % 5 == 0
    claims.with_row_index("claim").join(
        pl.DataFrame({"valued": range(2019, 2025)}), how="cross"
    ).filter(pl.col("valued") >= pl.col("year") + late).with_columns(
        valued=pl.date("valued", 12, 31)
    ).write_csv(tmp_path / "book.csv")
    history = {"valuation": "valued"}
    dataset = {"path": str(tmp_path / "book.csv"), "amount": "loss", "date": "year", "id": "claim"}
    risk = {"layers": {"attachment": 5000, "limit": 20_000}}
    store_run(store, {"datasets": [dataset | {"development": history}], "risk": risk, **NO_RELEASE})
    [row] = query(store, "FROM tail_index").records()
    [price] = query(store, "FROM risk_measures WHERE measure = 'layer_per_year'").records()
    page = visit(write_report(store, store.report))
    page.locator("#asked").get_by_role("link", name="book").click()
    shown = page.locator(".prices tbody").first.get_by_text("undeveloped")
    expect(shown).to_have_count(3)
    figures = re.findall(r"[\d,]+", " ".join(shown.all_inner_texts()))
    assert [float(figure.replace(",", "")) for figure in figures] == pytest.approx(
        [price[f"undeveloped_{part}"] for part in ("estimate", "lower", "upper", "observed")], 0.005
    )
    expect(fact(page, "Claims").last).to_have_text(f"{row['n']}580 reported")
    expect(page.locator("#series")).not_to_contain_text(
        re.compile("positive claim|above zero$|Stated f")
    )
    titles = page.get_by_role("table", name="Developed years").locator("thead th").all_inner_texts()
    assert len(set(titles)) == len(titles)
    expect(fact(page, "Undeveloped γ")).to_contain_text(f"{row['undeveloped_gamma']:.3f}")
    expect(page.get_by_role("table", name="Developed years").locator("tbody tr")).to_have_count(6)
    expect(page.locator("#series")).to_contain_text("The plots show the claims as reported")
    expect(page.get_by_role("img", name="Hill plot")).to_have_count(0)


def test_a_failed_data_sets_results_are_marked_as_stale(
    visit, store, store_run, write_claims, smooth, tmp_path
):
    datasets = [write_claims(tmp_path / f"{name}.csv", {name: smooth(300, 0.4)}) for name in "ab"]
    datasets = [dataset | {"name": name} for dataset, name in zip(datasets, "ab", strict=True)]
    keys = {"datasets": datasets, "on_dataset_failure": "continue", **NO_RELEASE}
    keys["risk"] = {"quantiles": 0.9}
    store_run(store, keys)
    (tmp_path / "b.csv").unlink()
    store_run(store, keys)
    page = visit(write_report(store, store.report))
    expect(page.locator(".notice.grave")).to_contain_text("b.csv")
    stale = "Results are from an earlier run"
    expect(page.locator(".concern", has_text=stale).locator("a")).to_have_text("b b")
    expect(page.locator("#asked tbody .words")).to_have_text(["", stale])
