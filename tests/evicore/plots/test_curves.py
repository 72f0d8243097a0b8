import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import evicore
from evicore.plots import curves
from evicore.tail.sample import prepare


@pytest.fixture
def capped(pareto):
    losses, limits = pareto(600, 1), np.resize([4000, 9000, np.inf], 600)
    return np.minimum(losses, limits), losses > limits


def test_hill_is_the_mean_log_excess_while_the_threshold_is_positive(pareto):
    top = np.sort(pareto(200, 0))[::-1]
    k, hill = curves.hill(prepare([*top, 0, -5]))
    assert k.tolist() == list(range(1, 200))
    assert hill == pytest.approx([np.log(top[:each] / top[each]).mean() for each in k])


def test_censored_hill_is_that_of_the_intervals(capped):
    y, censored = capped
    hill = dict(zip(*curves.hill(prepare(y, censored)), strict=True))
    for k in (30, 100, 400):
        assert hill[k] == pytest.approx(evicore.interval(y, k, censored=censored).hill)


def test_hill_starts_at_the_first_uncensored_claim():
    k, hill = curves.hill(prepare([8, 8, 4, 2, 1], [1, 1, 0, 0, 0]))
    assert k.tolist() == [3, 4]
    assert hill == pytest.approx(np.log(2) * np.array([5, 9 / 2]))


def test_plotting_positions_count_zeros_too():
    sample = prepare([5, 0, 3, 9])
    assert curves.survival(sample) == pytest.approx([0.2, 0.4, 0.6, 0.8])
    assert curves.tail_survival(sample, 2) == pytest.approx([1 / 3, 2 / 3])
    assert curves.tail_survival(sample, 4) == pytest.approx(curves.survival(sample))


def test_censored_positions_are_kaplan_meier_with_one_claim_beyond_all(capped):
    y, censored = capped
    sample = prepare(y, censored)
    data = stats.CensoredData.right_censored([*y, 1e12], [*censored, True])
    alone = np.array([np.count_nonzero(y == amount) == 1 for amount in sample.amounts])
    expected = stats.ecdf(data).sf.evaluate(sample.amounts)
    assert curves.survival(sample)[alone] == pytest.approx(expected[alone])


@given(st.lists(st.integers(-3, 30), min_size=1, max_size=60))
def test_mean_excess_agrees_with_brute_force_on_tied_amounts(amounts):
    y = np.array(amounts, dtype=float)
    sample = prepare(y)
    counts, excess = curves.mean_excess(sample)
    expected = {u: (y[y > u] - u).mean() for u in y if 0 < u < y.max()}
    assert dict(zip(sample.amounts[counts], excess, strict=True)) == pytest.approx(expected)


@given(st.integers(0, 10**7), st.integers(10, 500))
def test_thinning_keeps_the_largest_claims_and_the_far_end(count, most):
    ranks = curves.spread_ranks(count, most).tolist()
    assert len(ranks) <= most
    assert ranks == sorted(set(ranks))
    assert set(range(min(count, most // 3))) <= set(ranks)
    assert max(ranks, default=-1) == count - 1
