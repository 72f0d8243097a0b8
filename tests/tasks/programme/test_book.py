"""A data set's programme, from its file to its rows and its simulated years."""

import datetime as dt

import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli import evi
from tasks.config.load import resolve_config
from tasks.errors import EviError
from tasks.ingest import read_claims
from tasks.programme.book import Book
from tasks.programme.rows import programme_rows
from tasks.run.reproduce import reproduce
from tasks.series.split import series_of

LAYERS = [{"attachment": 10, "limit": 20, "reinstatements": 2}, {"attachment": 30, "limit": 70}]
KEYS = {"amount": "loss", "series": "line", "date": "day", "programme": {"layers": LAYERS}}
ENDS = "estimate", "estimate_lower", "estimate_upper", "observed"


def line(name, count, first=2010, last=2019, scale=1.0, gamma=0.4, seed=0):
    rng = np.random.default_rng([seed, count])
    start, end = np.datetime64(f"{first}-01-01"), np.datetime64(f"{last + 1}-01-01")
    days = start + rng.integers((end - start).astype(int), size=count)
    return pl.DataFrame({"line": name, "day": days, "loss": scale * rng.random(count) ** -gamma})


BOOK = pl.concat([line("small", 3000, gamma=0.2), line("large", 300, scale=4)])


@pytest.fixture
def keys(tmp_path):
    def write(claims, name="book", **more):
        claims.write_csv(path := tmp_path / f"{name}.csv")
        return {"name": name, "path": str(path), **KEYS, **more}

    return write


@pytest.fixture
def tables(keys):
    def of(claims, **more):
        config = resolve_config(None, {"datasets": [keys(claims, **more)]})
        read = read_claims(dataset := config.datasets[0])
        return programme_rows(read, dataset, series_of(read, dataset), config.analysis)

    return of


@pytest.fixture
def simulate(keys, tmp_path):
    def run(claims, out="years.parquet", code=0, **more):
        config = tmp_path / "book.yaml"
        config.write_text(repr({"datasets": [keys(claims, **more)]}))
        words = ["simulate", str(config), "--years", "20000", "--out", str(tmp_path / out)]
        done = CliRunner().invoke(evi, words)
        assert done.exit_code == code, (done.output, done.exception)
        read = pl.read_csv if out.endswith("csv") else pl.read_parquet
        return done.output if code else read(tmp_path / out)

    return run


def row(tables, part="gross", measure="mean"):
    return tables["programme"].filter(part=part, measure=measure).row(0, named=True)


def shares(tables, part="gross", measure="mean"):
    return dict(
        tables["programme_shares"].filter(part=part, measure=measure)["series", "share"].rows()
    )


def figures(tables):
    return tables["programme"].select(ENDS).fill_null(0).to_numpy()


def test_a_wide_layout_gives_the_figures_of_its_total(shared_data, tables):
    claims = pl.read_csv(shared_data / "danish_multi.csv")
    own = {"series": [], "date": "date"}
    wide = tables(claims, amount=["building", "contents", "profits"], **own)
    # The file's total is rounded otherwise than the sum, which moves k a little.
    assert figures(wide)[:, 0] == pytest.approx(
        figures(tables(claims, amount="total", **own))[:, 0], rel=0.05
    )
    summed = tables(claims, amount={"sum": ["building", "contents", "profits"]}, **own)
    assert figures(wide) == pytest.approx(figures(summed), rel=1e-6)


def test_the_claims_of_an_event_are_added_up_and_share_its_cost(tables):
    whole = line("all", 1500, scale=2).with_row_index("event", 1)
    parts = [
        whole.with_columns(line=pl.lit(n), loss=pl.col("loss") * s)
        for n, s in (("a", 0.25), ("b", 0.75))
    ]
    found = tables(pl.concat(parts), event="event")

    assert figures(found) == pytest.approx(figures(tables(whole)), rel=1e-6)
    assert found["programme_shares"].filter(series="a")["share"].to_list() == pytest.approx(
        [0.25] * 8
    )
    assert (
        row(tables(pl.concat(parts)), "20 xs 10")["estimate"] < row(found, "20 xs 10")["estimate"]
    )


def test_shares_add_up_and_follow_the_claims_whatever_their_order(tables):
    claims = BOOK.with_columns(pl.col("loss").round(1))
    found = tables(claims)
    sums = found["programme_shares"].group_by("part", "measure").agg(pl.col("share").sum())
    cost = claims.filter(line="large")["loss"].sum() / claims["loss"].sum()

    assert sums["share"].to_list() == pytest.approx([1] * 8)
    assert shares(found)["large"] == pytest.approx(cost, abs=0.02)
    assert shares(found, measure="tvar")["large"] > shares(found, "net", "tvar")["large"] > cost
    assert shares(found, "70 xs 30") == {"large": 1}
    for name, again in tables(claims.sample(fraction=1, shuffle=True, seed=1)).items():
        assert again.equals(found[name])


@pytest.mark.parametrize(
    ("large", "own", "factor"),
    [
        (line("large", 120, first=2016, scale=4), {}, 1 / 4),
        (
            line("large", 300, scale=4),
            {
                "exposure": {"large": dict.fromkeys(range(2010, 2020), 1)},
                "next_exposure": {"large": 3},
            },
            3 / 10,
        ),
        (
            line("large", 300, scale=4),
            {"date": None, "exposure_years": {"small": 10, "large": 2}},
            1 / 2,
        ),
        (line("large", 300, last=2014, scale=4), {}, 0),
    ],
    ids=["started late", "will grow", "stated years", "closed"],
)
def test_each_series_counts_as_in_its_own_next_year(tables, large, own, factor):
    found = tables(pl.concat([small := BOOK.filter(line="small"), large]), risk={"trend": 0}, **own)
    cost = factor * large["loss"].sum()
    total, gross = small["loss"].sum() / 10 + cost, row(found)

    assert gross["observed"] == pytest.approx(total, rel=0.01)
    assert gross["estimate"] == pytest.approx(total, rel=0.05)
    assert shares(found).get("large", 0) == pytest.approx(cost / total, abs=0.03)
    assert ("taken as closed" in gross["reason"]) == (not factor)
    assert ("counted as weighted" in gross["reason"]) == bool(factor)
    assert "to an exposure of 1;" not in gross["reason"]
    assert ("frequency_not_constant" in gross["flags"]) == (not factor)


def test_a_line_that_starts_late_is_no_trend(keys):
    trends = []
    for seed in range(10):
        claims = [line("old", 3000, seed=seed), line("new", 120, 2016, scale=4, seed=seed)]
        config = resolve_config(None, {"datasets": [keys(pl.concat(claims))]})
        read = read_claims(dataset := config.datasets[0])
        book = Book(read, dataset, series_of(read, dataset), config.analysis)
        trends.append(book.fit().annual_loss().trend)
    assert np.mean(trends) < 0.015


def test_inflation_trend_and_development_move_the_book_as_they_should(tables):
    plain = row(tables(BOOK, risk={"trend": 0}))["estimate"]
    doubled = {"as_of": dt.date(2019, 12, 31), "development": {"amounts": [2] * 10}}
    years = np.arange(1, 11)

    assert row(tables(BOOK, risk={"trend": 0}, **doubled))["estimate"] == pytest.approx(
        2 * plain, rel=0.01
    )
    trended = row(tables(BOOK, risk={"trend": 0.05}))["estimate"]
    assert trended == pytest.approx(plain / np.mean(1.05**-years), rel=0.01)
    indexed = row(tables(BOOK, risk={"trend": 0}, inflation={"rate": 0.05, "to": 2020}))
    assert indexed["estimate"] == pytest.approx(plain * np.mean(1.05**years), rel=0.04)


def test_events_are_developed_from_their_history(tables):
    rows = (
        line("all", 600)
        .with_row_index("event", 1)
        .join(pl.DataFrame({"at": range(2010, 2020)}), how="cross")
    )
    age = pl.col("at") - pl.col("day").dt.year()
    rows = rows.filter(age >= 0).with_columns(
        at=pl.date("at", 12, 31), loss=pl.col("loss") * (age + 1).clip(0, 5) / 10, open=age < 4
    )
    parts = pl.concat(
        rows.with_columns(line=pl.lit(n), id=pl.format(n + "{}", "event")) for n in "ab"
    )
    development = {"valuation": "at", "open": {"column": "open", "values": ["true"]}}
    found = row(tables(parts, id="id", event="event", development=development))
    whole = rows.with_columns(loss=2 * pl.col("loss"))
    alone = row(tables(whole, id="event", development=development))

    assert found["estimate"] == pytest.approx(alone["estimate"], rel=0.01)
    assert found["observed"] > 1.1 * whole.filter(at=dt.date(2019, 12, 31))["loss"].sum() / 10


@pytest.mark.parametrize("key", ["limit", "max_loss"])
def test_no_series_is_given_a_claim_above_its_limit(simulate, key):
    claims = pl.concat([line("free", 600, gamma=0.5), line("held", 300, scale=3, gamma=0.5)])
    most = pl.when(line="held").then(25.0).otherwise(1e4)
    claims = claims.with_columns(loss=pl.min_horizontal("loss", most), most=most)
    years = simulate(claims, **{key: "most" if key == "limit" else {"held": 25}})
    largest = dict(years.group_by("series").agg(pl.col("gross").max()).rows())

    assert (
        largest["held"] == pytest.approx(25, rel=0.01)
        and largest["held"] <= 25
        and largest["free"] > 100
    )


def test_simulated_years_agree_with_the_rows(simulate, tables, tmp_path):
    claims = BOOK.with_columns(pl.col("line").replace("large", "=large"))
    years, found = simulate(claims), tables(claims)

    assert years.columns == ["year", "series", "gross", "20 xs 10", "70 xs 30"]
    assert years.filter(pl.col("series").is_null())["year"].to_list() == list(range(1, 20_001))
    for part in years.columns[2:]:
        assert years[part].sum() / 20_000 == pytest.approx(row(found, part)["estimate"], rel=0.04)
    assert (tmp_path / "years.parquet").stat().st_mode & 0o077 == 0
    text = simulate(claims, "years.csv")
    assert text["gross"].equals(years["gross"]) and "'=large" in text["series"]
    assert "is a source of claims" in simulate(claims, "book.csv", code=2)


def test_a_simulated_event_has_a_row_for_each_of_its_series(simulate):
    wide = line("all", 900, scale=2).with_columns(more=3 * pl.col("loss"))
    years = simulate(wide, amount=["loss", "more"], series=[]).drop_nulls("series")
    events = years.group_by("event").agg(pl.len(), pl.col("gross", "70 xs 30").sum())

    assert set(events["len"]) == {2}
    assert np.allclose(events["70 xs 30"], (events["gross"] - 30).clip(0, 70))


@pytest.mark.parametrize(
    ("own", "told"),
    [
        ({"programme": {"layers": [LAYERS[0], {"attachment": 20}]}}, "may not overlap"),
        ({"date": None}, "needs the years of exposure"),
        ({"date": None, "exposure_years": {"small": 3}}, "'large' has none"),
        ({"currency": "money"}, "different currencies"),
        ({"programme": {"max_loss": 5}}, "above `programme.max_loss`"),
    ],
)
def test_a_programme_that_cannot_be_is_refused(tables, own, told):
    money = pl.when(line="small").then(pl.lit("EUR")).otherwise(pl.lit("USD"))
    with pytest.raises(EviError, match=told):
        tables(BOOK.with_columns(money=money), **own)


def test_a_run_stores_carries_and_reproduces_its_programmes(keys, store, store_run, rows):
    other = keys(BOOK.head(8), "tiny", programme={})
    config = {"datasets": [keys(BOOK), other], "on_dataset_failure": "continue"}
    store_run(store, config)
    first = rows("SELECT * EXCLUDE (run_id, flags, stale_since) FROM latest_programme")
    assert rows("SELECT DISTINCT status FROM programme WHERE dataset = 'tiny'") == [("too_few",)]

    keys(BOOK.drop("loss"))
    store_run(store, config)
    assert rows("SELECT * EXCLUDE (run_id, flags, stale_since) FROM latest_programme") == first
    stale = "SELECT DISTINCT dataset, stale_since FROM latest_programme WHERE 'stale' IN flags"
    assert rows(stale) == [("book", 1)]
    amounts = (
        "SELECT sum(amount) FROM latest_programme_shares WHERE (part, measure) = ('gross', 'mean')"
    )
    assert rows(amounts)[0][0] == pytest.approx(first[0][4])
    assert reproduce(store, 2).differences == []


def test_a_programme_changes_no_release(keys, store, store_run, rows):
    wide = line("all", 1500).with_columns(more=2 * pl.col("loss"))
    for programme in (None, {"layers": LAYERS}):
        dataset = keys(wide, amount=["loss", "more"], series=[], programme=programme)
        store_run(store, {"datasets": [dataset], "release": {"enabled": True}})

    statuses = rows("SELECT DISTINCT run_id, release_status FROM tail_index_history ORDER BY 1")
    assert statuses == [(1, "released"), (2, "current")]
