from dataclasses import replace
from typing import get_args

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import evicore
from evicore.inference.options import Method
from evicore.laws import law
from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Group, Series

pytestmark = pytest.mark.filterwarnings("error")

FEW = {"c0": [3], "ladder": 0}
EVERYTHING = Analysis(
    headline="rptb",
    thresholds={"ladder": 1, "k": [5]},
    intervals={"methods": get_args(Method), "levels": [0.95, 0.8], "draws": 200, "rho": "estimate"},
)


def series_of(y, limit=None):
    y = -np.sort(-np.asarray(y, dtype=float))
    if limit is None:
        return Series("d", "s", y)
    return Series("d", "s", np.minimum(y, limit), y >= limit)


def tables_of(series, analysis, executor=None):
    return analyse(series, analysis, executor or Executor()).tables


def failing_fit():
    """Exceedances that all but equal the threshold let the likelihood rise without end."""
    y = (np.arange(1, 1001) / 1001) ** -0.5
    y[3:30] = y[30] * (1 + 1e-9 * np.arange(27, 0, -1))
    return y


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


@pytest.fixture(scope="module")
def everything(portfolio):
    return tables_of(portfolio, EVERYTHING)


def test_every_series_gets_a_status_and_each_ok_one_a_headline(everything):
    results, intervals = everything["results"], everything["intervals"]
    assert results["status"].to_list() == [
        *("ok", "too_few", "ok", "ok", "ok", "too_many_ties", "too_few")
    ]
    assert results.filter(pl.col("status") != "ok")["reason"].null_count() == 0
    assert intervals.filter("headline").select("series_no", "method", "level").rows() == [
        (0, "rptb", 0.95),
        (2, "rptb", 0.95),
        (3, "censored", 0.95),
        (4, "rptb", 0.95),
    ]
    assert intervals.select("series_no", "k", "method", "level").is_unique().all()
    assert intervals.select(pl.col("gamma").is_null() == (pl.col("status") != "ok"))["gamma"].all()


@pytest.mark.parametrize("method", get_args(Method))
def test_the_headline_is_what_python_users_get(portfolio, method):
    tables = tables_of(portfolio, Analysis(headline=method, thresholds=FEW))
    results, intervals = tables["results"], tables["intervals"]
    assert intervals["headline"].sum() == 4
    for row in intervals.filter("headline").iter_rows(named=True):
        one = portfolio[row["series_no"]]
        r = evicore.interval(one.amounts, method=method, censored=one.censored, rng=0)
        assert (row["gamma_lower"], row["gamma_upper"]) == (r.lower, r.upper)
        assert results["k_reason"][row["series_no"]] == r.k_reason
        assert row["flags"] == list(r.flags)
        for name in ("gamma", "k", "threshold", "hill", "method", "engine", "weight", "p_less"):
            assert row[name] == getattr(r, name)


class Recording(Executor):
    """Runs the calls backwards, in batches of `size` series or with a call for each cell."""

    def __init__(self, size=1, most_cells=0):
        self.size, self.most_cells = size, most_cells

    def pack(self, items, seconds):
        self.seconds = seconds
        return [items[i : i + self.size] for i in range(0, len(items), self.size)]

    def map(self, work, calls, stage, names=()):
        self.names, self.calls = names, calls
        return super().map(work, calls[::-1], stage)[::-1]


def assert_same_tables(found, expected):
    assert found.keys() == expected.keys()
    for name, rows in expected.items():
        assert_frame_equal(found[name], rows, check_exact=True, check_column_order=False)


@pytest.mark.parametrize("size", [1, 3])
def test_batching_and_its_order_change_no_bit(portfolio, everything, size):
    assert_same_tables(tables_of(portfolio, EVERYTHING, Recording(size)), everything)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"risk": {"layers": [{"attachment": 5, "limit": 5}], "return_periods": [50]}},
        {"thresholds": FEW | {"recommend_amount": 3}, "intervals": {"methods": []}},
        {"headline": "rptb", "intervals": {"fit": "ml", "methods": ["gpd"]}},
    ],
)
@pytest.mark.parametrize("group", [None, Group("all")])
def test_a_call_for_each_cell_changes_no_bit(portfolio, keys, group):
    analysis, executor = Analysis(**{"thresholds": FEW} | keys), Recording(most_cells=200)
    book = [
        replace(one, name=str(i), years=5, group=group if analysis.headline == "robust" else None)
        for i, one in enumerate([*portfolio, series_of(failing_fit()), series_of(range(1, 15))])
    ]
    expected = tables_of(book, analysis)
    assert_same_tables(tables_of(book, analysis, executor), expected)
    ks = expected["intervals"].filter(series_no=0)["k"].unique().sort()
    assert executor.names[: len(ks) + 1] == [*(f"0, k = {k}" for k in ks), "1"]


def test_a_book_with_more_cells_is_packed_and_named_for_its_range(portfolio):
    book = [replace(one, name=name) for one, name in zip(portfolio, "abc", strict=False)]
    tables_of(book, Analysis(thresholds=FEW), executor := Recording(2, most_cells=4))
    assert executor.names == ["a to b (2 series)", "c"]


def test_other_series_change_no_bit(portfolio, everything):
    together = everything["intervals"].filter(series_no=2)
    alone = tables_of(portfolio[2:3], EVERYTHING)["intervals"]
    assert_frame_equal(together.drop("series_no"), alone.drop("series_no"), check_exact=True)


def test_a_failed_fit_moves_the_recommendation_and_says_so():
    y = failing_fit()
    tables = tables_of([series_of(y)], Analysis(headline="rptb", intervals={"fit": "ml"}))
    direct = evicore.interval(y, method="rptb", fit="ml")
    assert tables["intervals"].filter(k=30, method="rptb")["status"].item() == "failed"
    assert tables["intervals"].filter("headline")["k"].item() == direct.k == 40
    assert tables["results"]["k_reason"].item() == direct.k_reason
    assert "the fit failed" in direct.k_reason


def test_a_run_with_nothing_to_compute_gives_empty_rows():
    assert tables_of([], Analysis()) == {}
    tables = tables_of([series_of([1, 2])], Analysis())
    assert (len(tables["results"]), len(tables["intervals"])) == (1, 0)


def test_calls_show_no_amount_and_simulation_costs_more(portfolio):
    plain, simulating = Recording(), Recording()
    tables_of(portfolio[:1], Analysis(), plain)
    tables_of(portfolio[:1], Analysis(headline="refit"), simulating)
    assert f"{portfolio[0].amounts[0]:.3f}"[:-1] not in repr(plain.calls)
    assert simulating.seconds[0] > 2 * plain.seconds[0]
