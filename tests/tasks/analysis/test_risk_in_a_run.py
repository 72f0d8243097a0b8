import datetime as dt

import numpy as np
import polars as pl
import pytest

import evicore
from tasks.config.load import overridden, resolve_config
from tasks.errors import ConfigError, InputError

LAYER = {"attachment": 8000, "limit": 10_000, "reinstatements": 1, "aggregate_deductible": 2000}
YEARS = range(2020, 2024)
EXPOSURE = {2020: 10, 2021: 10, 2022: 20, 2023: 40}


@pytest.fixture
def claims(pareto):
    """Motor grows with EXPOSURE; marine is steady; aviation has three claims, all in 2021."""
    lines = {"motor": [100, 100, 200, 400], "marine": [100] * 4, "aviation": [0, 3, 0, 0]}
    years = [np.repeat(YEARS, counts) for counts in lines.values()]
    return pl.DataFrame(
        {
            "line": np.repeat(list(lines), [len(each) for each in years]),
            "year": np.concatenate(years),
            "loss": pareto(1203, 4),
        }
    ).with_row_index("ref")


@pytest.fixture
def run(store, store_run, claims, tmp_path):
    def one_run(data=claims, top=None, **keys):
        data.write_csv(tmp_path / "book.csv")
        columns = {"amount": "loss", "series": "line", "date": "year", "id": "ref"}
        dataset = {"path": str(tmp_path / "book.csv"), **columns, **keys}
        return store_run(store, {"datasets": [dataset], "release.enabled": False, **(top or {})})

    return one_run


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_a_run_stores_what_python_gives(run, rows, claims, method):
    keys = {"exposure": EXPOSURE, "next_exposure": 50, "max_loss": 1e6}
    run(top={"headline": method}, risk={"layers": [LAYER | {"quantile": 0.9}]}, **keys)
    motor = claims.filter(line="motor")
    expected = [
        evicore.annual_loss(
            motor["loss"], years=4, dates=motor["year"], quantile=p, method=method, **LAYER, **keys
        )
        for p in (None, 0.9)
    ]
    assert rows(
        "SELECT estimate, estimate_upper, gamma, observed, observed_count, expected_count, flags "
        "FROM risk_measures WHERE series = 'motor' AND measure LIKE 'annual%' ORDER BY measure"
    ) == [
        (r.estimate, r.upper, r.gamma, r.observed, r.observed_count, r.expected_count, [*r.flags])
        for r in expected
    ]
    assert rows(
        "SELECT split_part(reason, ';', 1) FROM risk_measures "
        "WHERE measure = 'annual_loss' AND status = 'ok' ORDER BY 1"
    ) == [
        (f"from {n} claims in 4 years of exposure, scaled by 2.5 to an exposure of 50",)
        for n in (400, 800)
    ]


def test_years_are_tabled_and_their_flags_reach_the_index_and_the_prices(run, rows):
    run()
    table = (
        "SELECT series, list(claims ORDER BY year), list(expected_claims), sum(exceedances) "
        "FROM latest_yearly_experience"
    )
    k = dict(rows("SELECT series, k FROM tail_index"))
    assert rows(f"{table} GROUP BY 1 ORDER BY 1") == [
        ("aviation", [0, 3, 0, 0], [0.75] * 4, None),
        ("marine", [100] * 4, [100] * 4, k["marine"]),
        ("motor", [100, 100, 200, 400], [200] * 4, k["motor"]),
    ]
    flagged = "SELECT DISTINCT series FROM {} WHERE list_contains(flags, 'frequency_not_constant')"
    for view in ("tail_index", "latest_risk_measures", "latest_yearly_experience"):
        assert rows(flagged.format(view)) == [("motor",)]

    run(exposure={"Motor": EXPOSURE, "aviation": EXPOSURE})
    assert rows(flagged.format("tail_index")) == []
    assert rows(f"{table} WHERE series = 'aviation' GROUP BY 1")[0][1] == [0, 3, 0, 0]
    assert "leaves out 'marine'" in rows("SELECT notes FROM inputs WHERE run_id = 2")[0][0][0]


def test_claims_with_no_date_count_and_the_price_says_so(run, rows, claims):
    run(claims.with_columns(pl.when(pl.col("ref") >= 7).then("year")), risk={"layers": LAYER})
    [(reason,)] = rows(
        "SELECT reason FROM risk_measures WHERE series = 'motor' AND measure = 'annual_loss'"
    )
    assert reason.split("; ")[0] == (
        "from 800 claims in 4 years of exposure (the data set's span), in which the 7 with no date "
        "are taken to fall"
    )


def test_the_disasters_grow_more_frequent(store, store_run, rows, shared_data):
    dataset = {"path": str(shared_data / "us_disasters.csv"), "amount": "loss", "date": "date"}
    layers = [{"attachment": 50_000, "limit": 50_000}]
    for trend in ({}, {"risk.trend": 0}):
        store_run(store, {"datasets": [dataset], "risk.layers": layers, **trend})
    followed, flat = rows(
        "SELECT trend, estimate, 'frequency_not_constant' IN flags FROM risk_measures "
        "WHERE measure = 'layer_per_year' ORDER BY run_id"
    )
    assert (flat[0], flat[2], followed[2]) == (0, True, False)
    assert (followed[0] > 0.02, followed[1] > 1.5 * flat[1]) == (True, True)
    assert rows("SELECT share_of_year FROM latest_yearly_experience WHERE year = 1980") == [
        (pytest.approx((dt.date(1981, 1, 1) - dt.date(1980, 4, 10)).days / 366),)
    ]


def test_listed_years_count_only_as_far_as_the_data_or_the_window_reach(run, rows):
    exposure = {2018: 10, 2019: 10, **EXPOSURE, 2024: 44}
    reasons = (
        "SELECT reason FROM latest_risk_measures WHERE return_period = 50 AND series = 'motor'"
    )
    run(exposure=exposure, risk={"return_periods": 50})
    assert "in 4 years of exposure, scaled by 2.2 to an exposure of 44" in rows(reasons)[0][0]
    assert "do not reach 2018, 2019" in rows("SELECT notes FROM inputs")[0][0][0]
    run(exposure=exposure, risk={"return_periods": 50}, date_from=2019)
    assert "in 5 years of exposure" in rows(reasons)[0][0]


def test_risk_is_inherited_key_by_key_and_only_its_own_series_is_recomputed(run, rows):
    def asked(**marine):
        own = {"return_periods": [10], "series": {"MARINE": marine}}
        run(top={"risk": {"quantiles": [0.9], "shortfalls": []}}, risk=own)
        return rows(
            "SELECT series, coalesce(probability, return_period) "
            "FROM latest_risk_measures ORDER BY ALL"
        )

    assert asked(quantiles=[]) == [("marine", 10), ("motor", 0.9), ("motor", 10)]
    assert asked(return_periods=25)[:2] == [("marine", 0.9), ("marine", 25)]
    assert rows("SELECT series_computed FROM latest_run") == [(1,)]


def test_a_series_is_recomputed_when_what_its_rows_rest_on_changes(run, rows, claims):
    later = claims.vstack(
        claims.tail(1).with_columns(ref=pl.col("ref") + 1, year=pl.col("year") + 3)
    )
    nights = [
        (claims, {}, 3),
        (later, {}, 1),
        (claims, {"exposure_years": 7}, 0),
        (claims, {"max_loss": {"motor": 1e7}}, 1),
        (claims, {"exposure": {"motor": EXPOSURE}}, 1),
        (claims, {"exposure": {"motor": EXPOSURE}, "next_exposure": 70}, 1),
    ]
    for data, keys, computed in nights:
        run(data, **keys)
        assert rows("SELECT series_computed FROM latest_run") == [(computed,)], keys


def test_a_typed_key_replaces_those_of_data_sets_and_series():
    own = {"layers": [LAYER], "quantiles": 0.9, "series": {"a": {"layers": []}}}
    config = overridden(
        {"datasets": [{"risk": own}]}, {"risk.layers": [], "risk.series.b.shortfalls": 0.5}
    )
    assert config == {
        "risk": {"layers": []},
        "datasets": [{"risk": {"quantiles": 0.9, "series": {"a": {}, "b": {"shortfalls": 0.5}}}}],
    }


def test_a_claim_above_max_loss_is_named_but_not_in_the_message(run, claims):
    ref, line, _, loss = claims.sort("loss").row(-1)
    with pytest.raises(InputError, match=f"'{line}' of 'book' has 1 claim above") as caught:
        run(max_loss=loss - 1)
    assert f"the claim {ref} of {loss:,}" in caught.value.detail
    assert f"{loss:,}" not in str(caught.value)


@pytest.mark.parametrize(
    ("keys", "error", "cause"),
    [
        ({"exposure": {2021: 1, 2022: 1, 2023: 1}}, InputError, r"2020 has claims \(100\) but no"),
        ({"exposure": EXPOSURE | {2023: 0}}, InputError, "2023 has claims"),
        ({"exposure": EXPOSURE, "exposure_years": 4}, ConfigError, "Keep one"),
        ({"exposure": {2020: 1, 2021: -1}}, ConfigError, r":\n.*2021.*equal to 0; got -1.$"),
        ({"exposure": 5}, ConfigError, "each year's exposure"),
        ({"exposure": EXPOSURE, "date": None}, ConfigError, "`exposure` needs `date`"),
        ({"next_exposure": 5}, ConfigError, "`next_exposure` needs `exposure`"),
        ({"max_loss": {"motor": 1e9, "Motor": 1e8}}, ConfigError, "one series twice"),
        ({"risk": {"layers": LAYER | {"limit": None}}}, ConfigError, "nothing to reinstate"),
        (
            {"risk": {"layers": LAYER | {"reinstatements": -1}}},
            ConfigError,
            "reinstatements: should",
        ),
        (
            {"risk": {"layers": LAYER | {"aggregate_deductible": -1}}},
            ConfigError,
            "deductible: should",
        ),
    ],
)
def test_bad_input_is_refused_by_name(run, keys, error, cause):
    with pytest.raises(error, match=cause):
        run(**keys)


def test_series_are_named_in_their_data_set():
    with pytest.raises(ConfigError, match="move `risk` into the data set"):
        resolve_config(None, {"datasets": [{"path": "a", "amount": "b"}], "risk": {"series": {}}})
