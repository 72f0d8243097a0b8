"""Trend, limits, premiums and exposure, from the config to the stored rows."""

import numpy as np
import polars as pl
import pytest

import evicore
from tasks.errors import ConfigError, InputError

LAYER = {"attachment": 5000, "limit": 20_000}
PER_YEAR = "FROM latest_risk_measures WHERE measure = 'layer_per_year'"


@pytest.fixture
def run(store, store_run, tmp_path):
    def one_run(claims, **keys):
        claims.write_csv(tmp_path / "book.csv")
        dataset = {"path": str(tmp_path / "book.csv"), "amount": "loss", **keys}
        store_run(store, {"datasets": [dataset], "release.enabled": False})

    return one_run


@pytest.fixture
def claims(pareto):
    """The book grows by a tenth a year, and a third of its policies have no limit."""
    years = np.repeat(np.arange(2015, 2025), (100 * 1.1 ** np.arange(10)).astype(int))
    limits = pl.Series(np.resize([12_000, 20_000, 0], len(years))).replace(0, None)
    frame = pl.DataFrame({"year": years, "loss": pareto(len(years), 1), "limit": limits})
    return frame.with_columns(loss=pl.min_horizontal("loss", "limit"))


def test_a_run_stores_what_python_gives(run, rows, claims):
    terms = LAYER | {"reinstatements": 2, "reinstatement_rate": 0.5}
    run(
        claims,
        date="year",
        limit="limit",
        risk={"layers": terms, "trend": "fit", "policy_limits": True},
    )
    limits = claims["limit"].cast(float).fill_null(np.inf)
    price = evicore.annual_loss(
        claims["loss"], years=10, dates=claims["year"], trend="fit", policy_limits=limits, **terms
    )
    names = "estimate estimate_mean premium premium_upper trend year_variation next_count_high"
    [(*stored, after_limits, reason)] = rows(
        f"SELECT {', '.join(names.split())}, after_limits, reason FROM risk_measures "
        "WHERE measure = 'annual_loss'"
    )
    assert stored == [getattr(price, name) for name in names.split()]
    assert after_limits
    assert reason.replace(" (the data set's span)", "") == "; ".join(price.notes)


def test_each_year_has_the_layers_cost_and_the_models(run, rows, claims):
    run(claims, date="year", risk={"layers": LAYER, "trend": 0.1})
    cost, expected, low, high = np.transpose(
        rows("SELECT cost, expected_cost, low_cost, high_cost FROM latest_layer_experience")
    )
    paid = (claims["loss"] - 5000).clip(0, 20_000)
    assert cost == pytest.approx(np.bincount(claims["year"] - 2015, paid))
    [(estimate,)] = rows(f"SELECT estimate {PER_YEAR}")
    assert expected == pytest.approx(estimate * 1.1 ** np.arange(-10, 0), rel=1e-5)
    assert ((low < expected) & (expected < high)).all()


def test_following_the_advice_on_capped_claims_clears_the_flag(run, rows, claims):
    run(claims, exposure_years=10, limit="limit", risk={"layers": LAYER, "policy_limits": False})
    [(before, flags, reason)] = rows(f"SELECT estimate, flags, reason {PER_YEAR}")
    assert "before_limits" in flags
    assert "leave `policy_limits` on" in reason
    keys = {"exposure_years": 10, "limit": "limit", "risk": {"layers": LAYER}}
    run(claims, **keys)
    [(after, flags)] = rows(f"SELECT estimate, flags {PER_YEAR}")
    assert (after < before, "before_limits" in flags) == (True, False)

    # Higher limits on claims that reached none leave every amount and mark as it was.
    higher = pl.when(pl.col("loss") < 2000).then(10**6).otherwise("limit")
    run(claims.with_columns(limit=higher), **keys)
    assert after < rows(f"SELECT estimate {PER_YEAR}")[0][0] < before


def test_limits_are_indexed_with_their_claims(run, rows, claims):
    capped = claims.with_columns(loss=pl.min_horizontal("loss", 8000))
    risk = {"quantiles": 0.99999, "shortfalls": [], "policy_limits": True}
    run(capped, date="year", limit=8000, inflation={"rate": 0.1, "to": 2024}, risk=risk)
    assert rows("SELECT estimate FROM risk_measures") == [(pytest.approx(8000 * 1.1**9, 0.01),)]


def test_a_series_with_no_interval_keeps_its_burning_cost(run, rows):
    few = pl.DataFrame({"year": [2020, 2020, 2023], "loss": [9000, 40_000, 6000]})
    run(few, date="year", risk={"layers": LAYER | {"aggregate_deductible": 2000}})
    assert rows(
        "SELECT measure, status, estimate, observed, observed_count FROM risk_measures"
    ) == [
        ("layer_per_claim", "too_few", None, pytest.approx(25_000 / 3), 3),
        ("layer_per_year", "too_few", None, 25_000 / 4, 3),
        ("annual_loss", "too_few", None, 22_000 / 4, 3),
    ]


def test_exposure_is_the_data_sets_unless_a_series_is_silent_too_long(run, rows, pareto):
    days = np.arange("2000-01-01", "2020-01-01", dtype="datetime64[D]")
    summers = days[np.isin(days.astype("datetime64[M]").astype(int) % 12, [5, 6, 7])]
    dates = {"all": days, "rare": days[700:-700:150], "new": days[3653:], "hail": summers}
    claims = pl.concat(
        pl.DataFrame({"line": name, "day": own, "loss": pareto(len(own), 0)})
        for name, own in dates.items()
    )

    def exposures(**window):
        run(claims, date="day", series="line", risk={"layers": LAYER}, **window)
        pattern = r"in ([\d.]+) years of exposure \(([^,)]+)"
        found = rows(f"SELECT series, regexp_extract(reason, '{pattern}', ['a', 'b']) {PER_YEAR}")
        return {name: tuple(said.values()) for name, said in found}

    whole = "20", "the data set's span"
    late = "10", "its own first claim to the data set's last date"
    assert exposures() == {"all": whole, "rare": whole, "hail": whole, "new": late}
    stated = exposures(date_from=1999, date_to=2019)
    assert stated["rare"] == ("21", "the stated window")
    assert stated["all"] == ("20", "the data set's first date to the stated end")


def test_a_quiet_series_is_not_computed_again_as_the_last_date_moves(run, rows, pareto):
    days = np.arange("2018-01-01", "2024-06-01", 10, dtype="datetime64[D]")
    quiet = pl.DataFrame({"line": "quiet", "day": days, "loss": pareto(len(days), 0)})
    for later in (5, 6):
        busy = quiet.with_columns(line=pl.lit("busy"), day=days + later)
        run(quiet.vstack(busy.tail(-1)), date="day", series="line")
    assert rows("SELECT series_computed FROM latest_run") == [(1,)]


def test_wildfire_has_all_45_years(store, store_run, rows, shared_data):
    keys = {"amount": "loss", "date": "date", "series": "peril", "date_from": 1980, "date_to": 2024}
    dataset = {"path": str(shared_data / "us_disasters.csv"), **keys}
    store_run(store, {"datasets": [dataset], "risk.layers": LAYER, "release.enabled": False})
    fires = pl.read_csv(dataset["path"]).filter(peril="Wildfire")["loss"]
    assert rows(f"SELECT observed {PER_YEAR} AND series = 'Wildfire'") == [
        (pytest.approx((fires - 5000).clip(0, 20_000).sum() / 45),)
    ]


def test_a_trend_on_under_five_years_is_refused_on_the_row(run, rows, claims):
    run(claims, date="year", date_from=2021, risk={"layers": LAYER, "trend": "fit"})
    [(status, reason)] = rows(f"SELECT status, reason {PER_YEAR}")
    assert (status, "needs 5 years of claims, and these cover 4" in reason) == ("no_trend", True)


@pytest.mark.parametrize(
    ("risk", "cause"),
    [
        ({"trend": "fit"}, "needs dates"),
        ({"series": {"all": {"trend": 0.03}}}, "needs dates"),
        ({"trend": 3}, "write 3% as 0.03"),
        ({"trend": True}, "must be `auto`, `fit`"),
        ({"counts": "normal"}, "poisson"),
        ({"policy_limits": True}, "needs the limits"),
        ({"layers": LAYER | {"reinstatement_rate": 1}}, "there are none"),
        ({"layers": LAYER | {"reinstatements": 1, "reinstatement_rate": 100}}, "write 100% as 1"),
    ],
)
def test_bad_settings_are_refused_by_name(run, claims, risk, cause):
    with pytest.raises(ConfigError, match=cause):
        run(claims, risk=risk)


def test_limits_that_are_all_missing_are_refused(run, claims):
    with pytest.raises(InputError, match="no claim of 'book' has one"):
        run(claims.with_columns(limit=pl.lit(None)), limit="limit", risk={"policy_limits": True})
