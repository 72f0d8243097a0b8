import numpy as np
import polars as pl
import pytest

import evicore
from tasks.config.load import resolve_config
from tasks.errors import EviError
from tasks.ingest import read_claims
from tasks.quick import quick_answer
from tests.loss_runs import Book

LOW = Book(years=7, claims_a_year=60, reserved=0.4, settlement=2, report_delay=0.6)
HISTORY = {"valuation": "valuations", "open": {"column": "open", "values": "true"}}
LAYER = {"attachment": 5, "limit": 20}
YEARLY = "FROM latest_risk_measures WHERE measure = 'layer_per_year' ORDER BY series"
PRICE = "estimate, estimate_lower, estimate_upper, observed"


def loss_run(book=LOW, seed=0, line="a", scale=1):
    rows = pl.DataFrame(book.run(np.random.default_rng(seed))[0])
    return rows.with_columns(
        pl.col("y") * scale, ids=pl.format(f"{line}{{}}", "ids"), line=pl.lit(line)
    )


def latest(frame):
    return frame.filter(pl.col("valuations") == pl.col("valuations").max())


@pytest.fixture
def keys(tmp_path):
    def make(frame, development=HISTORY, **more):
        frame.write_parquet(tmp_path / "run.parquet")
        columns = {"amount": "y", "id": "ids", "date": "dates", "series": "line"}
        dataset = {"name": "book", "path": str(tmp_path / "run.parquet"), **columns}
        return {
            "datasets": [dataset | {"development": development}],
            "headline": "robust",
            "thresholds": {"c0": [3], "ladder": 0},
            "risk": {"layers": [LAYER]},
            "release": {"enabled": False},
            **more,
        }

    return make


@pytest.fixture
def run(store, store_run, keys):
    return lambda *given, **more: store_run(store, keys(*given, **more), accept_changes=True)


def priced(config):
    answer = quick_answer(resolve_config(None, config), ["layer_per_year"])
    return answer.prices.records(), answer.index.records(), " ".join(answer.messages)


def test_a_run_gives_what_python_gives_with_the_reported_results_beside_it(run, rows):
    frame = loss_run()
    run(frame)
    found = evicore.develop(**frame.drop("line").to_dict())
    final = evicore.layer_loss(found, **LAYER, years=found.years, method="robust")
    last = latest(frame)
    before = evicore.layer_loss(
        last["y"], **LAYER, years=found.years, dates=last["dates"], method="robust"
    )
    [row] = rows(f"SELECT {PRICE}, undeveloped_estimate, undeveloped_observed {YEARLY}")
    expected = (
        final.estimate,
        final.lower,
        final.upper,
        final.observed,
        before.estimate,
        before.observed,
    )
    assert row == pytest.approx(expected, rel=1e-3)  # a run counts years of 365.25 days
    [(*gammas, source)] = rows(
        "SELECT gamma, robust_gamma, undeveloped_gamma, development FROM tail_index"
    )
    assert gammas == [final.tail.gamma, final.tail.gamma, before.tail.gamma]
    assert source.startswith("its history: 7 yearly valuations")
    stored = rows("SELECT reported_count, developed_cost FROM latest_developed_years")
    assert stored == list(
        zip(found.by_year.reported_count, found.by_year.developed_cost, strict=True)
    )
    assert rows("SELECT sum(cost) FROM latest_layer_experience")[0][0] == pytest.approx(
        final.observed * found.years
    )
    assert (
        rows("SELECT amount FROM claims ORDER BY 1", confidential=True)
        == last.select("y").sort("y").rows()
    )

    run(frame.sample(fraction=1, shuffle=True, seed=0))
    run(
        frame.with_columns(
            y=pl.when(pl.col("valuations").dt.year() == 2012).then(pl.col("y") / 2).otherwise("y")
        )
    )
    assert rows("SELECT series_computed FROM runs") == [(1,), (0,), (1,)]


@pytest.mark.parametrize("headline", ["robust", "rptb"])
def test_with_no_development_in_the_data_the_key_changes_nothing(run, rows, headline):
    frame = loss_run(Book(years=7, noise=0, report_delay=1e-9))
    results = []
    for given in ((frame,), (latest(frame), None)):
        run(*given, headline=headline)
        results.append(rows(f"SELECT {PRICE}, flags FROM latest_risk_measures ORDER BY ALL"))
        results[-1] += rows(
            "SELECT k, method, gamma, gamma_upper, flags FROM latest_intervals ORDER BY ALL"
        )
    assert results[0] == results[1]


def test_stated_factors_equal_a_listing_developed_by_hand(run, rows):
    last = latest(loss_run())
    factor = (
        pl.col("dates")
        .dt.year()
        .replace_strict({2016: 2.0, 2015: 1.3}, default=1.0, return_dtype=pl.Float64)
    )
    by_hand = last.with_columns(y=pl.col("y") * pl.when("open").then(factor).otherwise(1))
    run(
        by_hand,
        None,
        exposure=dict.fromkeys(range(2010, 2016), 1) | {2016: 1 / 1.6},
        next_exposure=1,
    )
    expected = rows(f"SELECT {PRICE} {YEARLY}")
    run(last, {"as_of": 2016, "amounts": [2, 1.3], "counts": [1.6], "open": HISTORY["open"]})
    assert rows(f"SELECT {PRICE} {YEARLY}")[0] == pytest.approx(expected[0], rel=1e-3)
    [(source, flags)] = rows("SELECT development, flags FROM tail_index")
    assert "no uncertainty" in source
    assert "stated_factors" in flags


def test_a_series_with_little_history_borrows_in_its_own_scale_and_learns_from_its_group(run, rows):
    small = Book(years=7, claims_a_year=4, reserved=0.4, settlement=2, report_delay=0.6)
    run(
        pl.concat([loss_run(), loss_run(seed=1, line="b"), loss_run(small, 2, "c", 1000)]),
        credibility=True,
    )
    found = rows(
        "SELECT status, 'borrowed_pattern' IN flags, credibility_weight < 1 FROM tail_index"
    )
    assert found == [("ok", False, True), ("ok", False, True), ("ok", True, True)]
    growth = "sum(developed_cost) / sum(reported_cost), sum(developed_count) / sum(reported_count)"
    a, _, c = rows(f"SELECT {growth} FROM latest_developed_years GROUP BY series ORDER BY series")
    assert c == pytest.approx(a, rel=0.15)
    assert min(c) > 1.03


def test_indexing_limits_a_floor_and_a_trend_work_with_it(keys):
    frame = loss_run().with_columns(limit=15.0, y=pl.col("y").clip(upper_bound=15))
    risk = {"layers": [LAYER], "policy_limits": True, "trend": "fit"}
    [plain], _, _ = priced(keys(frame, limit="limit", floor=0.5, risk=risk))
    assert plain["after_limits"]
    assert plain["estimate"] == pytest.approx(plain["observed"], rel=0.15)
    assert plain["estimate"] > 1.3 * plain["undeveloped_estimate"]

    index = dict.fromkeys(map(str, range(2010, 2017)), 100) | {"2017": 200}
    risk["layers"] = [{"attachment": 10, "limit": 40}]
    doubled = keys(
        frame, limit="limit", floor=0.5, risk=risk, inflation={"to": 2017, "index": index}
    )
    assert priced(doubled)[0][0]["estimate"] == pytest.approx(2 * plain["estimate"], rel=0.02)


def test_each_valuation_may_be_a_file_and_as_of_cuts_them(keys, tmp_path):
    frame = loss_run()
    expected = priced(keys(frame.filter(pl.col("valuations").dt.year() <= 2015)))[0]
    (tmp_path / "runs").mkdir()
    for (day,), rows in frame.group_by("valuations"):
        rows.write_csv(tmp_path / "runs" / f"{day}.csv")
    assert (
        priced(keys(frame, HISTORY | {"as_of": 2015}, path=str(tmp_path / "runs")))[0] == expected
    )


def test_a_series_too_small_for_an_interval_shows_its_developed_burning_cost(keys):
    small = Book(years=7, claims_a_year=1, reserved=0.3, settlement=5)
    config = keys(pl.concat([loss_run(), loss_run(small, 2, "c")]))
    config["risk"] = {"layers": [{"attachment": 0, "limit": 1000}]}
    _, row = priced(config)[0]
    assert (row["status"], row["estimate"]) == ("too_few", None)
    assert row["observed"] > 1.1 * row["undeveloped_observed"] > 0


def test_one_claim_dated_after_its_valuation_is_kept_and_told(keys):
    frame = loss_run()
    typo = pl.when(pl.col("ids") == latest(frame).sort("dates")["ids"][-1]).then(
        pl.date(2017, 3, 1)
    )
    [price], _, notes = priced(keys(frame.with_columns(dates=typo.otherwise("dates"))))
    assert "1 row valued before the date of loss" in notes
    # Its date is now the valuation's, so the same claims cover all seven years.
    [plain], _, _ = priced(keys(frame))
    assert "in 6.803 years" in plain["reason"]
    assert "in 7 years" in price["reason"]
    assert 7 * price["estimate"] == pytest.approx(6.803 * plain["estimate"], rel=0.02)


def test_an_id_that_two_series_share_splits_no_other_claim(keys):
    frame = loss_run()
    moved = pl.when(pl.col("valuations").dt.year() == 2016).then(pl.lit("b")).otherwise("line")
    frame = frame.with_columns(line=moved)
    twin = latest(frame).sort("dates")[-1:].with_columns(line=pl.lit("c"))
    [dataset] = resolve_config(None, keys(pl.concat([frame, twin]))).datasets
    assert len(read_claims(dataset).frame) == len(latest(frame)) + 1


def test_claims_that_vanish_or_change_are_kept_and_told(keys):
    frame = pl.concat([loss_run(), loss_run(seed=1, line="b")])
    year = pl.col("valuations").dt.year()
    largest = frame.filter("open", year == 2015, line="a").sort("y")["ids"][-1]
    other = frame.filter(year == 2011, line="b")["ids"][0]
    first = (pl.col("ids") == other) & (year == 2011)
    changed = frame.filter((pl.col("ids") != largest) | (year < 2016)).with_columns(
        dates=pl.when(first).then(pl.date(2010, 1, 1)).otherwise("dates"),
        line=pl.when(first).then(pl.lit("a")).otherwise("line"),
    )
    _, index, notes = priced(keys(changed))
    assert "1 claim missing from the last valuation" in notes
    assert "1 claim changed" in notes
    assert ["doubtful_input" in row["flags"] for row in index] == [True, False]
    claims = read_claims(resolve_config(None, keys(changed)).datasets[0]).frame
    assert claims.select(pl.col("series").cast(str), "claim_id").sort("claim_id").rows() == (
        latest(frame).select("line", "ids").sort("ids").rows()
    )


@pytest.mark.parametrize(
    ("change", "development", "cause"),
    [
        (latest, HISTORY, "no two valuations are a year apart"),
        (lambda f: pl.concat([f, f[:1]]), HISTORY, "share their id and their valuation date"),
        (
            lambda f: f.rename({"dates": "valuations", "valuations": "dates"}),
            HISTORY,
            "valued before",
        ),
        (lambda f: f, HISTORY | {"as_of": 2001}, "before the first valuation"),
        (latest, {"as_of": 2014, "amounts": 2}, "dated after `development.as_of`"),
        (latest, {"as_of": 2016, "amounts": [2, 0]}, "amounts"),
        (latest, {"amounts": [2]}, "need `as_of`"),
        (lambda f: f, HISTORY | {"amounts": [2], "as_of": 2016}, "keep one"),
    ],
)
def test_bad_input_names_its_cause(keys, change, development, cause):
    with pytest.raises(EviError, match=cause):
        priced(keys(change(loss_run()), development))


@pytest.mark.parametrize("year", [2015, 2016, 2017])
def test_a_real_loss_run_cut_earlier_is_priced_at_what_it_came_to_cost(shared_data, year):
    path = shared_data / "workers_comp_valuations.csv"
    history = {"valuation": "eval_date", "open": {"column": "status", "values": ["O", "R"]}}
    dataset = {"path": str(path), "amount": "total_incurred", "id": "occurrence_number"}
    dataset |= {"date": "loss_date", "development": history | {"as_of": year}}
    risk = {"layers": [{"attachment": 100_000, "limit": 400_000}]}
    [price], _, _ = priced({"datasets": [dataset], "headline": "robust", "risk": risk})
    rows = pl.read_csv(path, try_parse_dates=True)
    final = rows.filter(
        pl.col("eval_date") == pl.date(2019, 12, 31), pl.col("loss_date").dt.year() <= year
    )
    cost = (final["total_incurred"] - 100_000).clip(0, 400_000).sum() / (year - 2010)
    assert price["estimate_lower"] < cost < price["estimate_upper"]
    assert price["undeveloped_estimate"] < 0.85 * cost < price["estimate"]
