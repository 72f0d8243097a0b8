"""`evi backtest`, against prices of the earlier years alone and costs added up by hand."""

import json
import re

import numpy as np
import polars as pl
import pytest

import evicore
from tests.loss_runs import Book

LAYER = {"attachment": 3, "limit": 6}


def claims(rates, line="a", seed=0):
    rng = np.random.default_rng(seed)
    years = np.repeat(2010 + np.arange(len(rates)), rng.poisson(rates))
    return pl.DataFrame({"line": line, "year": years, "loss": rng.random(len(years)) ** -0.5})


@pytest.fixture
def config(tmp_path):
    def write(frame, layers=(LAYER,), **keys):
        frame.write_parquet(tmp_path / "claims.parquet")
        dataset = {"path": "claims.parquet", "amount": "loss", "date": "year", **keys}
        text = json.dumps({"datasets": [dataset], "risk": {"layers": layers}})
        (tmp_path / "book.yaml").write_text(text)
        return "book.yaml"

    return write


def test_each_mature_year_is_priced_from_those_before_it(evi, config, tmp_path):
    exposure = {2010 + i: 1 + i % 3 for i in range(9)}
    rates = 100 * np.array(list(exposure.values()))
    frame = pl.concat([claims(rates * np.append(np.ones(8), 0.2)), claims(rates, "$b$", 1)])
    treaty = LAYER | {"aggregate_deductible": 20, "reinstatements": 4}
    path = config(frame, [LAYER, treaty], series="line", exposure=exposure, next_exposure=50)
    done = evi("backtest", path, "--format", "json", "--set", "risk.trend=0")
    rows = pl.DataFrame(json.loads(done.stdout), infer_schema_length=None)
    years = rows.filter(reinstatements=4).group_by("series", maintain_order=True).agg("year")
    assert years.rows() == [("$b$", [2015, 2016, 2017, 2018]), ("a", [2015, 2016, 2017])]
    assert "2018 left out as immature, for 1 series" in done.stderr

    for row in rows.filter(series="a").iter_rows(named=True):
        own, year = frame.filter(line="a"), row["year"]
        past, cost = (
            own.filter(pl.col("year") < year),
            (own.filter(year=year)["loss"] - 3).clip(0, 6),
        )
        terms = treaty if row["reinstatements"] else LAYER
        time = {"years": year - 2010, "dates": past["year"], "exposure": exposure, "trend": 0}
        mean, high = (
            evicore.annual_loss(past["loss"], **terms, **time, quantile=p) for p in (None, 0.975)
        )
        assert (row["priced"], row["high"]) == pytest.approx((mean.estimate, high.estimate), 1e-3)
        actual = np.clip(cost.sum() - 20, 0, 30) if row["reinstatements"] else cost.sum()
        assert (row["actual"], row["claims"]) == (pytest.approx(actual), (cost > 0).sum())
    plain = rows.filter(pl.col("reinstatements").is_null(), series="a")
    assert f"{plain['actual'].sum() / plain['priced'].sum():.3f}" in done.stderr
    assert {one.name for one in tmp_path.iterdir()} == {path, "claims.parquet", "evi-backtest.png"}


def test_a_history_is_priced_as_it_was_known_and_open_years_are_not_judged(evi, config):
    book = Book(years=9, claims_a_year=60, reserved=0.5, settlement=1.5)
    run = book.run(np.random.default_rng(0))[0]
    history = {"valuation": "valuations", "open": {"column": "open", "values": "true"}}
    path = config(pl.DataFrame(run), amount="y", id="ids", date="dates", development=history)
    *_, last = json.loads(evi("backtest", path, "--format", "json").stdout)
    assert 2015 <= last["year"] < 2018
    known = evicore.develop(**run, as_of=last["year"] - 1)
    price = evicore.layer_loss(known, **LAYER, years=known.years)
    assert last["priced"] == pytest.approx(price.estimate, rel=0.02)


def test_a_year_beyond_the_band_is_counted_in_the_summary(evi, config):
    table = evi("backtest", config(claims([100] * 8 + [400])), "--out", "plot.svg")
    assert [" true " in line for line in table.stdout.splitlines()[2:6]] == [False] * 3 + [True]
    assert not re.search(r",\d{3}\.\d", table.stdout), "large amounts are shown in whole units"
    assert "the cost left its band in 25.0% and the count in 25.0%" in table.stderr


@pytest.mark.parametrize(
    ("rates", "keys", "code", "cause"),
    [
        ([50] * 8, {"date": None}, 2, "set `date`"),
        ([50] * 8, {"layers": []}, 2, "set `risk.layers`"),
        ([50] * 3, {}, 1, "too few years"),
        ([1] * 6, {}, 1, "No year could be priced"),
    ],
)
def test_what_is_missing_is_named(evi, config, rates, keys, code, cause):
    assert cause in evi("backtest", config(claims(rates), **keys), code=code).stderr


@pytest.mark.parametrize("year", [2015, 2016, 2017, 2018])
def test_a_real_listing_with_its_status_is_priced_near_its_later_cost(
    evi, config, shared_data, year
):
    rows = pl.read_csv(shared_data / "workers_comp_valuations.csv", try_parse_dates=True)
    listing, later = (rows.filter(eval_date=pl.date(y, 12, 31)) for y in (year, 2019))
    status = {"open": {"column": "status", "values": ["O", "R"]}}
    layer = {"attachment": 100_000, "limit": 400_000}
    path = config(listing, [layer], amount="total_incurred", date="loss_date", development=status)
    prices = json.loads(evi("ci", path, "--prices", "--format", "json").stdout)
    [price] = [row for row in prices if row["measure"] == "layer_per_year"]
    amounts = later.filter(pl.col("loss_date").dt.year() <= year)["total_incurred"]
    cost = (amounts - 100_000).clip(0, 400_000).sum() / (year - 2010)
    assert price["estimate"] == pytest.approx(cost, rel=0.3)
    assert price["estimate_lower"] < cost < price["estimate_upper"]
    assert f"leaves out {year - 1} and {year}" in price["reason"]


def test_the_plot_replaces_no_other_file(evi, config, tmp_path):
    (tmp_path / "mine.png").write_text("a picture")
    evi("backtest", config(claims([50] * 8)), "--out", "mine.png", code=2)
    assert (tmp_path / "mine.png").read_text() == "a picture"
