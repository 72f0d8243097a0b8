import tracemalloc
from dataclasses import asdict
from typing import get_args

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import evicore
from evicore.inference.options import Method
from evicore.laws import PANEL, law
from tests.evicore.inference.options import suited

pytestmark = pytest.mark.filterwarnings("error")

METHODS = get_args(Method)
seeds = st.integers(0, 2**32)
samples = st.builds(
    lambda source, n, seed: source.sample(n, seed),
    st.sampled_from([*PANEL, law("pareto", gamma=0.05), law("frechet", gamma=3)]),
    st.integers(100, 1500),
    seeds,
)
settings = st.fixed_dictionaries(
    {
        "method": st.sampled_from(METHODS),
        "engine": st.sampled_from(["auto", "monte_carlo"]),
        "k": st.none() | st.integers(3, 12),
        "rho": st.sampled_from([None, -0.5, "estimate"]),
        "draws": st.just(300),
        "rng": seeds,
    }
).map(suited)


@given(samples, settings, st.integers(-280, 280))
def test_units_change_no_gamma(y, options, power):
    before, after = (
        evicore.interval(y, **options),
        evicore.interval(y * 1.7 * 10.0**power, **options),
    )
    for name in ("gamma", "lower", "upper", "hill"):
        assert getattr(after, name) == pytest.approx(getattr(before, name), rel=1e-5)
    assert (after.k, after.flags) == (before.k, before.flags)


@given(samples, settings, seeds)
def test_row_order_changes_nothing(y, options, seed):
    shuffled = np.random.default_rng(seed).permutation(y)
    assert evicore.interval(shuffled, **options) == evicore.interval(y, **options)


@given(st.lists(samples, min_size=2, max_size=5), settings)
def test_batch_equals_single_to_the_last_bit(batch, options):
    assert list(evicore.intervals(batch, **options)) == [
        evicore.interval(y, **options) for y in batch
    ]


@pytest.mark.parametrize("options", [{}, {"method": "rptb"}, {"method": "rptb", "fit": "ml"}])
def test_a_long_batch_equals_its_rows(options):
    y = law("burr").sample((1100, 300), 0)
    together = evicore.intervals(y, **options)
    for i in (0, 1023, 1024, 1099):
        assert together[i] == evicore.interval(y[i], **options)


def test_long_series_are_held_a_few_at_a_time_and_keep_their_places(frechet):
    long = law("frechet").sample(1_000_000, 0)
    tracemalloc.start()
    with pytest.raises(evicore.AnalysisError, match="series 21: too few"):
        evicore.intervals([*[long] * 20, frechet, [1, 2, 3]])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12 * long.nbytes


def least_gamma(options):
    return -1e6 if options["method"] in ("gpd", "robust") else 0


@given(samples, settings)
def test_levels_nest_around_gamma(y, options):
    inner, middle, outer = (evicore.interval(y, level=p, **options) for p in (0.1, 0.8, 0.95))
    assert least_gamma(options) <= outer.lower <= middle.lower <= inner.lower <= inner.gamma
    assert inner.gamma <= inner.upper <= middle.upper <= outer.upper < np.inf


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False) | st.integers(0, 40), max_size=120),
    settings,
    st.sampled_from(["linear", "ml"]),
)
def test_any_finite_numbers_give_an_interval_or_a_named_refusal(y, options, fit):
    try:
        r = evicore.interval(y, **suited(options | {"fit": fit}))
    except evicore.AnalysisError as error:
        assert error.status in ("too_few", "too_many_ties", "failed")
    else:
        assert least_gamma(options) <= r.lower <= r.gamma <= r.upper < np.inf
        assert set(r.flags) <= evicore.FLAGS.keys()


@pytest.mark.parametrize("method", METHODS)
def test_p_values_are_the_levels_at_which_the_interval_reaches_gamma0(frechet, method):
    options = suited({"method": method, "draws": 20_000, "rng": 1})
    r = evicore.interval(frechet, level=0.9, **options)
    at_upper = evicore.interval(frechet, gamma0=r.upper, **options)
    at_lower = evicore.interval(frechet, gamma0=r.lower, **options)
    assert (at_upper.p_less, at_lower.p_less) == pytest.approx((0.05, 0.95), abs=1e-3)
    assert (at_upper.p_two_sided, at_lower.p_two_sided) == pytest.approx((0.1, 0.1), abs=2e-3)


@pytest.mark.parametrize(
    ("method", "source", "count", "least"),
    [
        ("ptb", law("pareto"), 2000, 0.95),
        ("rptb", law("student_t"), 2000, 0.92),
        ("rptb", law("inverse_gamma"), 2000, 0.92),
        ("refit", law("burr"), 600, 0.93),
    ],
)
def test_coverage(method, source, count, least):
    rng = np.random.default_rng(0)
    r = evicore.intervals(source.sample((count, 1000), rng), method=method, draws=500, rng=rng)
    hits = np.count_nonzero((r.lower <= source.gamma) & (source.gamma <= r.upper))
    assert stats.binomtest(hits, count, least, alternative="less").pvalue > 0.01
    assert hits < 0.975 * count


def test_refit_is_shorter_than_rptb_on_a_large_series():
    y = law("frechet").sample((20, 20_000), 0)
    refit, rptb = (evicore.intervals(y, method=m, draws=1000, rng=0) for m in ("refit", "rptb"))
    lengths = [np.median(np.log(r.upper / r.lower)) for r in (refit, rptb)]
    assert lengths[0] < 0.77 * lengths[1]


@pytest.mark.parametrize(
    ("y", "k", "cause"),
    [
        ([1, 2, np.nan, 4], 2, "NaN"),
        ([1, 2, None, 4], 2, "NaN"),
        ([1, 2, np.inf, 4], 2, "infinite"),
        ([1, 2, -np.inf, 4], 2, "infinite"),
        ([5.0] * 100, None, "constant"),
        ([5.0] * 100, 10, "constant"),
        (range(1, 11), 10, "less than the number of amounts"),
        ([-1, 0, 0, 1, 2, 3], 3, "threshold at k = 3 is not positive"),
        (range(-50, 0), None, "flip the sign"),
        ([], None, "empty"),
        (range(1, 20), None, "too few claims"),
        (range(1, 50), 2.5, "whole number"),
        ([*range(1, 50), *[99] * 9], 5, "tied at one value"),
        (np.ones((3, 3)), None, "one-dimensional"),
        (["a", "b"], None, "real numbers"),
        ([10**400, 1], None, "real numbers"),
        (np.ma.masked_greater(np.arange(100.0), 90), None, "masked"),
    ],
)
def test_bad_data_is_refused_by_name(y, k, cause):
    with pytest.raises(ValueError, match=cause):
        evicore.interval(y, k)


@pytest.mark.parametrize(
    "option",
    [
        {"method": "hill"},
        {"level": 95},
        {"level": np.nan},
        {"engine": "fast"},
        {"draws": 5},
        {"rng": -1},
        {"c1": 0},
        {"rho": 1},
        {"fit": "mle"},
        {"gamma0": 0},
        {"censored": [True]},
        {"censored": np.full(2000, 250_000)},
        {"engine": "analytic", "method": "boot"},
    ],
)
def test_a_bad_option_is_refused_by_name(frechet, option):
    with pytest.raises(evicore.AnalysisError, match=next(iter(option))):
        evicore.interval(frechet, **{"method": "rptb"} | option)


@pytest.mark.parametrize("method", [{}, {"method": "gpd"}])
@pytest.mark.parametrize(
    "option", [{"c1": 2}, {"rho": -1}, {"fit": "ml"}, {"engine": "monte_carlo"}, {"draws": 500}]
)
def test_an_option_of_the_paper_is_never_ignored(frechet, method, option):
    for call in (
        lambda **given: evicore.interval(frechet, **given),
        lambda **given: evicore.intervals([frechet], errors="status", **given),
        lambda **given: evicore.fit(frechet, **given),
        lambda **given: evicore.fits([frechet], errors="status", **given),
        lambda **given: evicore.quantile(frechet, 0.99, **given),
    ):
        with pytest.raises(evicore.AnalysisError, match=f'^{next(iter(option))} .*method="rptb"'):
            call(**method, **option)
        call(method="rptb", **option)


def test_one_bad_series_is_named_or_given_a_status(frechet):
    batch = [frechet, [1, 2, 3], frechet[:500]]
    with pytest.raises(evicore.AnalysisError, match="series 1: too few"):
        evicore.intervals(batch)
    found = evicore.intervals(batch, errors="status")
    assert list(found.status) == ["ok", "too_few", "ok"]
    assert np.isnan(found.lower[1])
    assert found[2] == evicore.interval(frechet[:500])


def test_a_generator_gives_each_series_its_own_noise(frechet):
    def uppers(rng):
        return set(
            evicore.intervals([frechet] * 3, method="rptb", engine="monte_carlo", rng=rng).upper
        )

    assert (len(uppers(3)), len(uppers(np.random.default_rng(3))), len(uppers(None))) == (1, 3, 3)


def test_the_callers_array_is_left_alone_and_results_are_plain_python(frechet):
    original = frechet.copy()
    values = asdict(evicore.interval(frechet)).values()
    assert np.array_equal(frechet, original)
    assert {type(value) for value in values} <= {float, int, str, tuple, type(None)}


def test_memory_does_not_grow_with_draws_times_k(frechet):
    tracemalloc.start()
    evicore.interval(frechet, 1000, method="rptb", engine="monte_carlo", draws=10_000, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * 10_000 * 4 / 8


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (evicore.interval, "censored"),
        (evicore.release, "censored"),
        (evicore.release, "held_out"),
    ],
)
def test_marks_that_cannot_be_paired_with_the_amounts_are_refused(frechet, function, name):
    paid = pd.Series(np.minimum(frechet, 15))
    capped = paid >= 15
    with pytest.raises(evicore.AnalysisError, match="different pandas indexes"):
        function(paid.sort_values(), **{name: capped})
    for missing in (capped.astype("boolean").mask(capped), np.ma.masked_array(capped, capped)):
        with pytest.raises(evicore.AnalysisError, match="none missing"):
            function(paid, **{name: missing})


def test_pandas_series_in_step_are_paired(frechet):
    paid = np.minimum(frechet, 15)
    shuffled = pd.Series(paid).sample(frac=1, random_state=0)
    expected = evicore.interval(paid, censored=paid >= 15)
    assert evicore.interval(shuffled, censored=shuffled >= 15) == expected
    assert evicore.interval(shuffled, censored=list(shuffled >= 15)) == expected


def test_each_series_gets_its_own_k_or_an_error(frechet):
    book = pd.Series({2019: frechet, 2020: frechet})
    assert evicore.intervals(book, pd.Series({2019: 20, 2020: 40})).k.tolist() == [20, 40]
    with pytest.raises(evicore.AnalysisError, match="different pandas indexes"):
        evicore.intervals(book, pd.Series({2020: 40, 2019: 20}))
    with pytest.raises(evicore.AnalysisError, match="pass k as a list"):
        evicore.intervals(book, {21: 50, 22: 60})
