from typing import get_args

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import evicore
from evicore.inference.options import Method
from evicore.laws import law
from tasks.analysis.candidates import pick_candidates
from tasks.analysis.intervals import (
    INTERVALS_SCHEMA,
    analyse_series,
    cell_seconds,
    cells,
    combine,
    perturb,
)
from tasks.config.analysis import Analysis
from tasks.series.model import Series

pytestmark = pytest.mark.filterwarnings("error")

EVERYTHING = Analysis(
    thresholds={"ladder": 1, "k": [5]},
    intervals={"methods": get_args(Method), "levels": [0.95, 0.8], "draws": 200, "rho": "estimate"},
)


def series_of(y, limit=None):
    y = -np.sort(-np.asarray(y, dtype=float))
    if limit is None:
        return Series("d", "s", y)
    return Series("d", "s", np.minimum(y, limit), y >= limit)


@pytest.fixture(scope="module")
def portfolio():
    return [
        series_of(law("frechet").sample(1000, 0)),
        series_of([3, 2, 1]),
        series_of(law("student_t").sample(400, 1)),
        series_of(law("pareto").sample(600, 2), limit=9),
        series_of(np.round(law("pareto").sample(1500, 3), 1)),
        series_of([7] * 100),
        series_of([]),
    ]


def test_every_series_gets_a_status_and_each_ok_one_a_headline(portfolio):
    results = analyse_series(portfolio, EVERYTHING)
    assert results.series["status"].to_list() == [
        *("ok", "too_few", "ok", "ok", "ok", "too_many_ties", "too_few")
    ]
    assert results.series.filter(pl.col("status") != "ok")["reason"].null_count() == 0
    assert results.intervals.schema == pl.Schema(INTERVALS_SCHEMA)
    assert results.intervals.filter("headline").select("series_no", "method", "level").rows() == [
        (0, "rptb", 0.95),
        (2, "rptb", 0.95),
        (3, "censored", 0.95),
        (4, "rptb", 0.95),
    ]
    assert results.intervals.select("series_no", "k", "method", "level").is_unique().all()
    assert results.intervals.select(pl.col("gamma").is_null() == (pl.col("status") != "ok"))[
        "gamma"
    ].all()


@pytest.mark.parametrize("method", get_args(Method))
def test_the_headline_is_what_python_users_get(portfolio, method):
    results = analyse_series(portfolio, Analysis(headline=method, thresholds={"ladder": 0}))
    for row in results.intervals.filter("headline").iter_rows(named=True):
        one = portfolio[row["series_no"]]
        r = evicore.interval(one.amounts, method=method, censored=one.censored, rng=0)
        assert (row["gamma_lower"], row["gamma_upper"]) == (r.lower, r.upper)
        assert results.series["k_reason"][row["series_no"]] == r.k_reason
        # A later stage compares the models: see test_other_models.py.
        assert row["flags"] == [flag for flag in r.flags if flag != "model_sensitive"]
        for name in ("gamma", "k", "threshold", "hill", "method", "engine", "weight", "p_less"):
            assert row[name] == getattr(r, name)


@pytest.mark.parametrize("size", [1, 7])
def test_batching_and_its_order_change_no_bit(portfolio, size):
    plans = pick_candidates(portfolio, EVERYTHING)
    work = cells(portfolio, plans)[::-1]
    batches = [perturb(work[i : i + size], EVERYTHING) for i in range(0, len(work), size)]
    assert_frame_equal(
        combine(portfolio, plans, batches, EVERYTHING).intervals,
        analyse_series(portfolio, EVERYTHING).intervals,
        check_exact=True,
    )


def test_other_series_change_no_bit(portfolio):
    together = analyse_series(portfolio, EVERYTHING).intervals.filter(series_no=2)
    alone = analyse_series(portfolio[2:3], EVERYTHING).intervals
    assert_frame_equal(together.drop("series_no"), alone.drop("series_no"), check_exact=True)


def test_a_failed_fit_moves_the_recommendation_and_says_so():
    y = (np.arange(1, 1001) / 1001) ** -0.5
    # Exceedances that all but equal the threshold let the likelihood rise without end.
    y[3:30] = y[30] * (1 + 1e-9 * np.arange(27, 0, -1))
    results = analyse_series([series_of(y)], Analysis(intervals={"fit": "ml"}))
    direct = evicore.interval(y, fit="ml")
    assert results.intervals.filter(k=30, method="rptb")["status"].item() == "failed"
    assert results.intervals.filter("headline")["k"].item() == direct.k == 40
    assert results.series["k_reason"].item() == direct.k_reason
    assert "the fit failed" in direct.k_reason


def test_a_run_with_nothing_to_compute_gives_empty_rows():
    for series in ([], [series_of([1, 2])]):
        results = analyse_series(series, Analysis())
        assert (len(results.series), len(results.intervals)) == (len(series), 0)


def test_cells_show_no_amount_and_simulation_costs_more(portfolio):
    cell = cells(portfolio, pick_candidates(portfolio, Analysis()))[2]
    assert f"{cell.sample.amounts[0]:.3f}"[:-1] not in repr(cell)
    assert (
        cell_seconds([cell], Analysis(headline="refit"))[0]
        > 2 * cell_seconds([cell], Analysis())[0]
    )
