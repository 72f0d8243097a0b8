"""The robust interval beside the headline or as the headline, γ below 0, and second opinions."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

from evicore.inference.methods import METHODS
from tasks.report import document
from tasks.report.document import write_report
from tasks.store.layout import Store
from tasks.store.snapshot import query


def gpd(n, gamma):
    return stats.genpareto.ppf(np.arange(1, n + 1) / (n + 1), gamma, scale=1000).round(2)


@pytest.fixture(scope="module")
def modelled(tmp_path_factory, store_run, write_claims, smooth):
    """Run 1 has the headline `rptb`, run 2 `robust` and run 3 `gpd`."""
    folder = tmp_path_factory.mktemp("modelled")
    book = {"pareto": smooth(3000, 0.5), "light": gpd(3000, 0), "short": gpd(3000, -0.4)}
    keys = {"datasets": [write_claims(folder / "book.csv", book)], "release": {"enabled": False}}
    store = Store(folder / "store")
    for headline in ("rptb", "robust", "gpd"):
        store_run(store, keys | {"headline": headline})
        write_report(store, store.folder / f"{headline}.html")
    return store


def stored(store, view, series, run_id):
    sql = f"FROM {view} WHERE series = ? AND run_id = ?"
    return query(store, sql, series, run_id).records()


def shown(gamma):
    return f"{gamma:z.3f}".replace("-", "−")


def test_a_series_that_depends_on_the_model_shows_both_intervals(visit, modelled):
    (row,) = stored(modelled, "tail_index_history", "light", 1)
    both = [
        f"{shown(row[f'{of}_lower'])} to {shown(row[f'{of}_upper'])}" for of in ("gamma", "robust")
    ]
    page = visit(modelled.folder / "rptb.html")
    for place in ("#forest ol li", "#table tbody tr"):
        expect(page.locator(place, has_text="light")).to_contain_text(re.compile(".*".join(both)))
        expect(page.locator(place, has_text="pareto")).not_to_contain_text("robust")
    page.locator(".concern", has_text="Depends on the model").get_by_text("light").click()
    facts = page.locator("#series .facts").first
    expect(facts).to_contain_text(f"Robust γ{shown(row['robust_gamma'])}")
    expect(facts).to_contain_text(re.compile(".*Robust interval".join(both)))


def test_the_forest_plot_reaches_below_0(visit, modelled):
    (row,) = stored(modelled, "tail_index_history", "short", 3)
    assert row["gamma_lower"] < row["gamma"] < 0
    page = visit(modelled.folder / "gpd.html")
    line = page.locator("#forest ol li", has_text="short")

    def x(selector, attribute):
        return float(line.locator(selector).first.get_attribute(attribute).rstrip("%"))

    places = np.array([x(".mark line", "x1"), x("circle", "cx"), x(".mark line", "x2")])
    zero, one = x(".axis", "x1"), x(".guide.limit", "x1")
    expected = [row["gamma_lower"], row["gamma"], row["gamma_upper"]]
    assert (places - zero) / (one - zero) == pytest.approx(expected, abs=1e-3)
    assert places.min() > 0
    line.get_by_role("link").click()
    expect(page.locator("#series .lead")).to_contain_text("the tail is light and has an upper end")


def test_the_histogram_counts_estimates_below_0(visit, modelled, tmp_path, monkeypatch):
    monkeypatch.setattr(document, "FOREST_ROWS", 1)
    plot = visit(write_report(modelled, tmp_path / "many.html")).get_by_role("img", name="All the")
    points = plot.locator("polygon").get_attribute("points").split()
    heights = [float(point.split(",")[1]) for point in points]
    assert sum(height < max(heights) for height in heights) == 2 * 3  # two corners per series


def test_a_robust_headline_is_named_and_its_words_allow_a_light_tail(visit, modelled):
    page = visit(modelled.folder / "robust.html")
    expect(page.locator("#glossary")).to_contain_text(METHODS["robust"].label)
    expect(page.locator("#glossary")).not_to_contain_text("the tail is heavy (γ > 0)")
    page.locator("#table").get_by_text("short").click()
    expect(page.locator("#series .facts").first).to_contain_text(METHODS["robust"].label[1:])
    expect(page.locator("#series .lead")).to_contain_text("the tail may be light")
    assert not re.search(r"\b(NaN|undefined|null|Infinity)\b", page.locator("main").inner_html())


def test_the_fitted_tail_is_the_stored_curve_or_gpd(modelled, embedded):
    def mark(headline, label):
        details = embedded(modelled.folder / f"{headline}.html")["book", "short"]["details"]
        return next(mark for mark in details["charts"]["fit"]["marks"] if mark["label"] == label)

    line, band = mark("robust", "Fitted curve"), mark("robust", "Interval")
    curve = stored(modelled, "tail_curve", "short", 2)[: len(line["x"])]
    drawn = {"amount": line["x"], "tail_probability": line["y"]}
    for name, values in (drawn | {"tail_probability_upper": band["upper"]}).items():
        assert values == pytest.approx([row[name] for row in curve], rel=1e-3)

    (fit,) = [row for row in stored(modelled, "intervals", "short", 3) if row["headline"]]
    line = mark("gpd", "GPD with a free scale")
    law = stats.genpareto(fit["gpd_gamma"], fit["gpd_threshold"], fit["gpd_scale"])
    assert line["y"] == pytest.approx(law.sf(line["x"]), abs=2e-3)


def test_the_papers_interval_stands_beside_the_headline(visit, modelled):
    (row,) = stored(modelled, "tail_index_history", "pareto", 2)
    paper = "{}.*{} to {}".format(*(shown(row[f"rptb_{of}"]) for of in ("gamma", "lower", "upper")))
    page = visit(modelled.folder / "robust.html")
    for place in ("#forest ol li", "#table tbody tr"):
        expect(page.locator(place, has_text="pareto")).to_contain_text(re.compile(paper))
    page.locator("#table").get_by_text("pareto").click()
    expect(page.locator("#series .facts").first).to_contain_text(re.compile(f"paper's γ{paper}"))
    expect(visit(modelled.folder / "rptb.html").locator("main")).not_to_contain_text("paper's")


def test_second_opinions_come_best_first(visit, modelled):
    opinions = sorted(stored(modelled, "second_opinions", "light", 2), key=lambda row: row["aic"])
    table = visit(modelled.folder / "robust.html", "#series/book/light").get_by_role(
        "table", name="Second opinions"
    )
    expect(table.locator("tbody th")).to_have_text([o["law"] for o in opinions], ignore_case=True)
    expect(table.locator("[data-title=AIC]")).to_have_text([f"{o['aic']:,.1f}" for o in opinions])
    quantiles = table.locator("[data-title='99.9% quantile']").all_inner_texts()
    assert [float(text.replace(",", "")) for text in quantiles] == pytest.approx(
        [o["quantile"] for o in opinions], rel=0.005
    )
    expect(table.locator("tbody .words").first).to_have_text("Fits best")
    expect(table.locator("tr", has_text="Pareto").locator(".words")).not_to_contain_text("as well")
