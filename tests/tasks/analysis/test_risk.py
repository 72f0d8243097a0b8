import math

import numpy as np
import polars as pl
import pytest

import evicore
from evicore.laws import law
from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

pytestmark = pytest.mark.filterwarnings("error")

Y = -np.sort(-law("frechet").sample(1000, 0))
RISK = {
    "quantiles": [0.999],
    "shortfalls": [0.99],
    "return_periods": [100],
    "layers": [{"attachment": 10, "limit": 20}],
}


def measures_of(series, **config):
    analysis = Analysis(**{"risk": RISK} | config).headline_only()
    return analyse(series, analysis, Executor()).tables["risk_measures"]


@pytest.mark.parametrize("method", ["robust", "gpd", "rptb", "refit", "boot"])
@pytest.mark.parametrize("limit", [math.inf, 12])
def test_rows_are_what_python_users_get_whatever_else_is_in_the_batch(method, limit):
    y, options = np.minimum(Y, limit), {"method": method, "rng": 0, "censored": limit <= Y}
    series = [Series("d", "other", Y[::2]), Series("d", "s", y, limit <= Y, years=8)]
    rows = measures_of(series, headline=method).tail(5)
    expected = {
        "quantile": evicore.quantile(y, 0.999, **options),
        "expected_shortfall": evicore.expected_shortfall(y, 0.99, **options),
        "return_level": evicore.return_level(y, 100, years=8, **options),
        "layer_per_claim": evicore.layer_loss(y, 10, 20, **options),
        "layer_per_year": evicore.layer_loss(y, 10, 20, years=8, **options),
    }
    assert rows.select(
        "measure", "method", "k", pl.col("^estimate(_lower|_upper|_mean)?$")
    ).rows() == [
        (name, r.method, r.k, r.estimate, r.lower, r.upper, r.estimate_mean)
        for name, r in expected.items()
    ]


def test_yearly_measures_need_an_exposure():
    rows = measures_of([Series("d", "s", Y)]).filter(pl.col("status") != "ok")
    assert rows.select("measure", "status", "estimate").rows() == [
        ("return_level", "no_exposure", None),
        ("layer_per_year", "no_exposure", None),
    ]


def test_yearly_measures_state_their_exposure():
    rows = measures_of([Series("d", "s", Y, years=7.5)], headline="rptb").drop_nulls("reason")
    assert rows.select("measure", "reason").rows() == [
        (name, "from 1,000 claims in 7.5 years of exposure")
        for name in ("return_level", "layer_per_year")
    ]


def test_nothing_is_answered_below_the_reporting_floor():
    risk = {"quantiles": [0.1, 0.9], "shortfalls": [0.1], "layers": {"attachment": 1}}
    rows = measures_of([Series("d", "s", Y, floor=2, years=1)], risk=risk)
    assert rows["status"].to_list() == ["below_floor", "ok", *["below_floor"] * 3]


def test_an_infinite_mean_is_stored_as_infinite_with_a_reason():
    row = measures_of([Series("d", "s", Y**4)]).filter(measure="expected_shortfall")
    assert row.select("status", "estimate", "estimate_upper").row(0) == ("ok", math.inf, math.inf)
    assert row["reason"].item().startswith("infinite")
