"""The `visit` fixture also fails a test on any console message or request."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import evicore
from tasks.report import document
from tasks.report.document import write_report
from tasks.store.snapshot import query

NAMES = "#table tbody th a > bdi:first-child"


@pytest.fixture
def page(visit, awkward):
    return visit(awkward.report)


def open_series(page, name):
    page.locator(NAMES).get_by_text(name, exact=True).last.click()
    expect(page.locator("#series h2 > bdi").first).to_have_text(name)


def sort_by(page, title):
    page.locator("#table thead").get_by_role("button", name=title, exact=True).click()


def test_it_opens_on_the_portfolio(page):
    expect(page.locator("header")).to_contain_text("Confidential")
    expect(page.locator(".notice.grave")).to_contain_text("A later run, number 4")
    expect(page.locator("#forest li .name").first).to_contain_text("wild")
    expect(page.locator("#attention")).to_contain_text(
        evicore.FLAGS["cap_suspected"].replace("`", "")
    )
    expect(page.locator("#changes tbody .words")).to_contain_text(
        [
            "Outside the earlier interval",
            "Gone from the data",
            "Lost its interval",
            "New in this run",
        ]
    )
    expect(page.locator("#quality li", has_text="Warning")).to_contain_text("Column max")


def test_the_forest_plot_puts_an_interval_where_the_axis_says(page, awkward):
    sql = "SELECT gamma, gamma_lower, gamma_upper FROM tail_index WHERE series = 'wild'"
    row = page.locator("#forest ol li").first

    def x(selector, attribute):
        return float(row.locator(selector).first.get_attribute(attribute).rstrip("%"))

    places = [x("circle", "cx"), x(".mark line", "x1"), x(".mark line", "x2")]
    zero, one = x(".axis", "x1"), x(".guide.limit", "x1")
    shown = (np.array(places) - zero) / (one - zero)
    assert shown == pytest.approx(query(awkward, sql).values[0], rel=1e-3)


def test_sorting_is_numeric_and_leaves_blanks_last(page, awkward):
    def column(number):
        return page.locator(f"#table tbody td:nth-child({number})")

    stored = query(awkward, "SELECT n, gamma FROM tail_index").values
    sort_by(page, "Claims")
    expect(column(5)).to_have_text([f"{n:,}" for n, _ in sorted(stored, key=lambda r: -r[0])])
    gammas = [f"{g:.3f}".replace("-", "−") for g in sorted(g for _, g in stored if g is not None)]
    for expected in (gammas[::-1], gammas):
        sort_by(page, "γ")
        expect(column(2)).to_contain_text(expected + ["–"] * 4)


def test_search_and_filter(page, names):
    for typed, found in [
        ("<SCRIPT>", [names.script]),
        ("energie", [names.accented]),
        ("東京", [names.accented]),
        ("too few", ["shrunk", "tiny"]),
        ("(.*", []),
    ]:
        page.get_by_label("Search series").fill(typed)
        expect(page.locator(NAMES)).to_have_text(found)
    expect(page.locator("#table")).to_contain_text("Nothing matches")
    page.get_by_label("Search series").clear()
    page.locator("#filter").select_option("Claims look capped")
    expect(page.locator(NAMES)).to_have_text(["constant", "piled"])


def test_a_series_shows_its_evidence(page):
    open_series(page, "wild")
    expect(page.locator("#series figure:has(.plot) h4")).to_have_text(
        [
            "Hill plot",
            "Pareto QQ plot",
            "Mean excess",
            "Fitted tail",
            "History",
            "Synthetic and real tail",
        ]
    )
    shortfall = page.locator(".prices tr", has_text="99% expected shortfall")
    expect(shortfall.locator("b, .range")).to_contain_text(["infinite", "to infinity"])
    expect(page.locator("header")).to_contain_text("Confidential")


def test_a_plotted_point_is_where_the_axes_say(page, awkward):
    sql = "SELECT k, gamma FROM tail_index WHERE series = 'wild'"
    open_series(page, "wild")
    plot = page.get_by_role("img", name="Hill plot")

    def read_off(ticks, attribute, place, scale):
        ticks = plot.locator(ticks).all()[:2]
        a, b = (float(tick.get_attribute(attribute)) for tick in ticks)
        low, high = (scale(float(tick.text_content())) for tick in ticks)
        return low + (high - low) * (place - a) / (b - a)

    x, y = (float(plot.locator(".intervals circle").get_attribute(name)) for name in ("cx", "cy"))
    k = np.exp(read_off("text.middle", "x", x, np.log))
    gamma = read_off("text.end", "y", y + 4, float)  # a label sits 4 below its tick
    assert (k, gamma) == pytest.approx(query(awkward, sql).values[0], rel=0.01)


def test_names_stay_text(page, names):
    for name in vars(names).values():
        open_series(page, name)
        assert page.title().startswith(name)
        page.reload()  # as from a bookmark
        expect(page.locator("#series h2 > bdi").first).to_have_text(name)
        page.go_back()
    expect(page.locator("script")).to_have_count(3)
    expect(page.locator("img, i")).to_have_count(0)


@pytest.mark.parametrize("width", [360, 1280])
def test_every_page_draws_and_fits_the_screen(visit, awkward, width):
    def check_page():
        assert page.evaluate("document.documentElement.scrollWidth") == width
        markup = page.locator("main").inner_html()
        assert re.findall(r"\b(NaN|undefined|null|Infinity)\b", markup) == []

    page = visit(awkward.report, width=width)
    check_page()
    listed = page.locator(NAMES).all_text_contents()
    open_series(page, listed[0])
    for name in listed[1:]:
        check_page()
        page.get_by_role("link", name="Next series").click()
        expect(page.locator("#series h2 > bdi").first).to_have_text(name)
    check_page()


def test_the_keyboard_opens_a_series_and_comes_back_to_it(page):
    page.get_by_label("Search series").fill("wild")
    link = page.locator("#table tbody a")
    link.press("Enter")
    expect(page.locator("#series h2")).to_be_focused()
    page.get_by_role("link", name="Portfolio").press("Enter")
    expect(link).to_be_focused()
    expect(link).to_be_in_viewport()


def test_the_policy_refuses_what_is_not_in_the_file(browser, awkward):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(awkward.report.as_uri())
        refused = page.evaluate(
            """new Promise((done) => {
                addEventListener("securitypolicyviolation", (e) => done(e.effectiveDirective));
                fetch("data:,").then(() => done("allowed"), () => {});
            })"""
        )
    assert refused == "connect-src"


def test_a_large_portfolio(visit, store, store_run, write_claims, tmp_path, monkeypatch):
    monkeypatch.setattr(document, "FEWEST_DETAILED", 40)
    quantiles = np.arange(1, 501) / 501
    book = {f"it's {i}": (1000 * quantiles ** -(0.9 - i / 400)).round(2) for i in range(1, 81)}
    dataset = write_claims(tmp_path / "claims.csv", book)
    store_run(store, {"datasets": [dataset], "release": {"enabled": False}})
    page = visit(write_report(store, store.report, series=["it's 79"]))

    expect(page.locator("#forest ol li")).to_have_count(30)
    expect(page.get_by_role("img", name="All the estimates")).to_be_visible()
    expect(page.locator("#all-series")).to_contain_text("40 of the 80 series have details")
    expect(page.locator(NAMES)).to_have_text(list(book)[:50])
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(NAMES)).to_have_count(80)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.get_by_role("button", name="Show more").click()
    open_series(page, "it's 79")
    expect(page.locator("#series .plot")).to_have_count(4)
    page.get_by_role("link", name="Next series").click()
    expect(page.locator("#series pre")).to_have_text(r"evi report --run 1 --series 'it'\''s 80'")


def test_a_run_with_no_interval_at_all(visit, store, store_run, write_claims, tmp_path):
    dataset = write_claims(tmp_path / "claims.csv", {"a": [1.5, 2.5], "b": [-1.0]})
    store_run(store, {"datasets": [dataset]})
    page = visit(write_report(store, store.report), "#series/%E0/mangled")
    expect(page.locator(".lead")).to_contain_text("No series has an estimate")
    open_series(page, "a")
    expect(page.locator("#series .lead")).to_contain_text("No interval. Too few claims")
