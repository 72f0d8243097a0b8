"""Prices, their experience and the years, against figures worked out here from the claims."""

import re

import numpy as np
import polars as pl
import pytest
from playwright.sync_api import expect

import evicore
from tasks.report.document import write_report
from tasks.store.layout import Store
from tasks.store.snapshot import query

YEARS = np.arange(2015, 2025)
LAYER = {"attachment": 10_000, "limit": 20_000}
TERMS = {"reinstatements": 1, "aggregate_deductible": 5000, "quantile": [0.995]}


@pytest.fixture(scope="module")
def claims(smooth):
    """Claims grow more frequent, the last year ends in June, and three amounts in four are 0."""
    rng = np.random.default_rng(0)
    years = np.repeat(YEARS, np.arange(60, 360, 30))
    amounts = np.append(rng.permutation(smooth(len(years), 0.5)), np.zeros(3 * len(years)))
    years = np.tile(years, 4)
    months = rng.integers(1, np.where(years == YEARS[-1], 7, 13))
    frame = pl.DataFrame({"loss": amounts, "year": years, "month": months})
    return frame.with_columns(day=pl.date("year", "month", 1))


@pytest.fixture(scope="module")
def priced(tmp_path_factory, store_run, write_claims, claims, smooth):
    folder = tmp_path_factory.mktemp("priced")
    claims.write_csv(folder / "fleet.csv")
    fleet = {"name": "fleet", "path": str(folder / "fleet.csv"), "amount": "loss", "date": "day"}
    outliers = np.append(smooth(2000, 0.3), [31_000, 32_000, 33_000, 34_000])
    book = write_claims(folder / "book.csv", {"outliers": outliers, "wild": smooth(500, 1.4)})
    store = Store(folder / "store")
    store_run(
        store,
        {
            "datasets": [fleet, book | {"max_loss": {"wild": 5e9}}],
            "risk": {"layers": [LAYER | TERMS], "trend": 0},
            "release": {"enabled": False},
        },
    )
    write_report(store, store.report)
    return store


def cells(page, measure):
    row = page.locator(".prices tr", has_text=measure)
    row.wait_for()
    return {cell.get_attribute("data-title"): cell.inner_text() for cell in row.locator("td").all()}


def number(text):
    return float(text.split()[0].replace(",", ""))


def test_a_data_set_with_one_series_goes_by_its_own_name(visit, priced, tmp_path):
    page = visit(write_report(priced, tmp_path / "named.html", series=["Fleet"]))
    expect(page.locator("#table tbody th")).to_have_text(["fleet", "outliers book", "wild book"])
    page.locator("#forest").get_by_role("link", name="fleet", exact=True).click()
    expect(page.locator("#series h2")).to_have_text("fleet")
    assert page.title().startswith("fleet")


def test_a_layer_stands_beside_its_burning_cost_and_its_claims(visit, priced, claims):
    paid = (claims["loss"] - LAYER["attachment"]).clip(0, LAYER["limit"])
    sql = "FROM latest_risk_measures WHERE dataset = 'fleet' AND measure = 'layer_per_year'"
    (stored,) = query(priced, sql).records()
    page = visit(priced.report, "#series/fleet/all")
    shown = cells(page, "before aggregate terms")
    assert number(shown["Estimate"]) == pytest.approx(stored["estimate"], rel=0.005)
    assert number(shown["Observed"]) == pytest.approx(paid.sum() / 9.5, rel=0.01)
    assert number(shown["Claims seen"]) == (paid > 0).sum()
    assert number(shown["Claims expected"]) == pytest.approx(stored["expected_count"], abs=0.05)


def test_the_years_total_names_its_terms(visit, priced):
    page = visit(priced.report, "#series/fleet/all")
    terms = "with 1 reinstatement and an aggregate deductible of 5,000"
    expect(page.locator(".prices tbody", has_text="To quote").locator(".name")).to_contain_text(
        [f"20,000 xs 10,000, per year{terms}", f"20,000 xs 10,000, 99.5% year{terms}1 year in 200"]
    )
    assert cells(page, "99.5% year")["Estimate"] == "40,000"  # the limit, twice


def test_zeros_are_not_counted_as_claims_beside_a_price(visit, priced, claims):
    prices = visit(priced.report, "#series/fleet/all").locator(".prices")
    expect(prices).to_contain_text("99% quantile1 positive claim in 25 is larger")
    expect(prices).to_contain_text("The mean of the largest 4% of positive claims")
    expect(prices).to_contain_text(f"From {(claims['loss'] > 0).sum():,} claims in")
    expect(prices).to_contain_text("per claimExpected loss, zeros and negatives included")


def test_a_price_that_experience_contradicts_is_marked_and_listed(visit, priced):
    page = visit(priced.report)
    cause = re.compile(r"4 claims reached the top of the layer, where the model expects \d")
    expect(page.locator("#asked tr", has_text="outliers")).to_contain_text(cause)
    concern = page.locator(".concern", has_text="Experience disagrees")
    expect(concern).to_contain_text(cause)
    concern.get_by_role("link", name="outliers").click()
    assert "Experience disagrees" in cells(page, ", per claim")["Notes"]
    assert cells(page, "99% quantile")["Notes"] == ""
    unpriced = cells(page, "before aggregate terms")
    assert unpriced["Estimate"] == "–"
    assert unpriced["Notes"] == "The claim rate is unknown: set exposure_years or date."


def test_a_price_after_limits_says_so_once(visit, store, store_run, smooth, tmp_path):
    pl.DataFrame({"loss": smooth(500, 0.4), "cap": 1e6}).write_csv(path := tmp_path / "motor.csv")
    dataset = {"path": str(path), "amount": "loss", "limit": "cap"}
    store_run(store, {"datasets": [dataset], "release.enabled": False})
    write_report(store, store.report)
    page = visit(store.report)
    page.click("#table tbody a")
    assert cells(page, "99% quantile")["Notes"].strip() == "(a)"


def test_a_maximum_loss_is_named_and_no_mean_is_called_infinite(visit, priced):
    page = visit(priced.report)
    ((in_doubt,),) = query(priced, "SELECT count(*) FROM tail_index WHERE gamma_upper >= 1").values
    expect(page.locator(".figures")).to_contain_text(f"{in_doubt - 1} where the mean may be")
    expect(page.locator("#attention")).not_to_contain_text("Mean estimated as infinite")
    page.locator(".concern", has_text="Mean rests on the maximum loss").get_by_text("wild").click()
    expect(page.locator("#series")).to_contain_text("maximum loss of 5 billion")
    expect(page.locator(".prices")).not_to_contain_text("infinit")


def test_the_bars_are_each_years_claims_and_the_last_year_is_partial(visit, priced, claims):
    page = visit(priced.report, "#series/fleet/all")
    meaning = evicore.FLAGS["frequency_not_constant"].replace("`", "")
    expect(page.locator("#series")).to_contain_text(meaning)
    expect(page.locator("#series")).to_contain_text("series' flags: Frequency not constant")
    ((threshold,),) = query(priced, "SELECT threshold FROM tail_index WHERE series = 'all'").values
    for title, floor in (("Large claims by year", threshold), ("All claims by year", 0)):
        plot = page.get_by_role("img", name=title)
        zero, tick = plot.locator("text.end").all()[:2]
        unit = (float(zero.get_attribute("y")) - float(tick.get_attribute("y"))) / int(
            tick.text_content()
        )
        heights = plot.locator(".bars path").evaluate_all("all => all.map(b => b.getBBox().height)")
        counts = [((claims["year"] == year) & (claims["loss"] > floor)).sum() for year in YEARS]
        assert np.divide(heights, unit) == pytest.approx(counts, rel=0.01)
        expect(plot.locator(".bars.partial path")).to_have_count(1)
        expect(plot.locator("text.middle", has_text="2020")).to_have_count(1)
    page.get_by_text("The figures for each year").click()
    expect(page.get_by_role("table", name="Year by year").locator("tbody tr")).to_have_count(10)


def test_the_report_opens_on_the_prices_that_were_asked_for(visit, priced):
    page = visit(priced.report)
    assert page.locator("main h2").first.inner_text() == "Prices"
    rows = page.locator("#asked tbody tr", has_text="fleet")
    expect(rows.locator(".measure")).to_have_text([re.compile("^20,000 xs 10,000, per yearwith")])
    expect(rows).to_contain_text("Frequency not constant")
    expect(page.locator("#asked tr", has_text="outliers").first).to_contain_text("per claim")


def test_a_layers_bars_are_its_cost_in_each_year(visit, priced, claims):
    page = visit(priced.report, "#series/fleet/all")
    plot = page.get_by_role("img", name="Layer 20,000 xs 10,000 by year")
    plot.wait_for()
    heights = plot.locator(".bars path").evaluate_all("all => all.map(b => b.getBBox().height)")
    costs = np.bincount(claims["year"] - YEARS[0], (claims["loss"] - 10_000).clip(0, 20_000))
    assert np.divide(heights, max(heights)) == pytest.approx(costs / costs.max(), abs=0.01)
    expect(plot.locator(".band polygon")).to_have_count(1)
    sql = (
        "SELECT estimate FROM risk_measures WHERE dataset = 'fleet' AND measure = 'layer_per_year'"
    )
    line = plot.locator(".line polyline").evaluate("line => line.points[0].y")
    bottom = plot.locator(".bars").evaluate("bars => bars.getBBox().y + bars.getBBox().height")
    drawn = (bottom - line) / max(heights) * costs.max()
    assert drawn == pytest.approx(query(priced, sql).values[0][0], rel=0.01)


def test_billions_a_premium_and_a_series_too_small_to_price(
    visit, store, store_run, write_claims, smooth, tmp_path
):
    book = write_claims(tmp_path / "b.csv", {"big": smooth(900, 0.5) * 1e7, "few": [2.38e11] * 2})
    layer = {"attachment": 1e11, "limit": 1.38e11, "reinstatements": 1, "reinstatement_rate": 1}
    keys = {"datasets": [book | {"exposure_years": 2}], "risk": {"layers": layer}}
    store_run(store, keys | {"release": {"enabled": False}})
    page = visit(write_report(store, store.report))
    ((premium,),) = query(store, "SELECT max(premium) FROM risk_measures").values
    row = page.locator("#asked tr", has_text="big")
    expect(row).to_contain_text("138 billion xs 100 billion, per year")
    expect(row).to_contain_text(f"Upfront premium {premium / 1e9:.3g} billion")
    few = page.locator("#asked tr", has_text="few").first
    expect(few.locator("[data-title='Burning cost']")).to_have_text("138 billionbefore its terms")
    few.get_by_role("link").click()
    assert cells(page, "before aggregate")["Observed"] == "138 billion\nburning cost"


def test_a_changing_frequency_needs_attention_only_under_a_yearly_price(
    visit, store, store_run, embedded, claims, tmp_path
):
    claims.write_csv(tmp_path / "fleet.csv")
    fleet = {"path": str(tmp_path / "fleet.csv"), "amount": "loss", "date": "day"}
    for risk in ({"trend": 0}, {"layers": LAYER, "trend": "fit"}):
        store_run(store, {"datasets": [fleet], "risk": risk, "release": {"enabled": False}})
        row = embedded(write_report(store, store.report))["fleet", "all"]
        is_priced = "layers" in risk
        assert "frequency_not_constant" in row["concerns" if is_priced else "remarks"]
        assert ('id="asked"' in store.report.read_text()) == is_priced
    page = visit(store.report, "#series/fleet/all").locator("#series")
    expect(page).to_contain_text("they project the trend of the bars")
    expect(page).not_to_contain_text(re.compile("no yearly price|trend: fit"))


@pytest.mark.parametrize(("width", "media"), [(360, "screen"), (760, "screen"), (688, "print")])
def test_every_figure_of_a_price_is_in_view_on_a_phone_and_on_paper(visit, priced, width, media):
    page = visit(priced.report, "#series/book/wild", width)
    page.emulate_media(media=media)
    page.locator(".prices").wait_for()
    edges = page.locator(".prices td:visible").evaluate_all(
        "all => all.map(cell => cell.getBoundingClientRect().right)"
    )
    page.evaluate("location.hash = ''")
    page.locator("#asked").wait_for()
    edges += page.locator("#asked td:visible").evaluate_all(
        "all => all.map(cell => cell.getBoundingClientRect().right)"
    )
    assert 0 < min(edges) < max(edges) <= width
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_the_disasters_and_french_motor(visit, store, store_run, shared_data):
    def dataset(name, **keys):
        return {"path": str(shared_data / f"{name}.csv"), "amount": "loss", **keys}

    datasets = [
        dataset("us_disasters", date="date"),
        dataset("french_motor_2017", exposure_years=1),
    ]
    risk = {"layers": [{"attachment": 50_000, "limit": 50_000}]}
    store_run(store, {"datasets": datasets, "risk": risk, "release": {"enabled": False}})
    page = visit(write_report(store, store.report))
    expect(page.locator("#asked tr", has_text="us_disasters")).to_contain_text("With a trend of +")
    page.locator("#table").get_by_text("french_motor_2017").click()
    shown = cells(page, ", per year")
    assert (number(shown["Observed"]), shown["Claims seen"]) == (172_382, "4")
