"""`robust`'s prices against the truth of known laws, and against what a predictive law must do."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from scipy import integrate, stats

import evicore
from evicore.laws import law
from evicore.tail.curve.bins import STEP
from evicore.tail.curve.process import usual
from tests.loss_runs import Book

pytestmark = pytest.mark.filterwarnings("error")

SAMPLES, CLAIMS = 120, 1000


@pytest.mark.parametrize("law", [stats.genpareto(0.25), stats.invweibull(2), stats.lognorm(1.2)])
def test_the_intervals_cover(law):
    start = law.isf(0.005)
    books = evicore.fits(law.rvs((SAMPLES, CLAIMS), random_state=np.random.default_rng(0)))
    for found, truth in (
        (books.quantile(0.999), law.isf(0.001)),
        (books.layer_loss(start, 2 * start), integrate.quad(law.sf, start, 3 * start)[0]),
    ):
        covered = np.count_nonzero((found.lower <= truth) & (truth <= found.upper))
        assert stats.binomtest(covered, SAMPLES, 0.95, "less").pvalue > 0.01


def test_a_level_is_exceeded_as_often_as_it_says_where_the_prior_is_true():
    rng, hazards = np.random.default_rng(0), STEP * np.arange(61)
    indexes = np.exp(rng.multivariate_normal(*usual(0, 60), 1000))
    knots = np.pad(STEP * indexes, ((0, 0), (1, 0))).cumsum(axis=1)
    books = evicore.fits(np.exp([np.interp(rng.exponential(size=300), hazards, x) for x in knots]))
    for tail, within in ((10 / 300, 0.04), (1 / 300, 0.08), (0.1 / 300, 0.2)):
        levels = np.log(books.quantile(1 - tail).estimate)
        chances = np.exp([-np.interp(at, x, hazards) for at, x in zip(levels, knots, strict=True)])
        assert chances.mean() == pytest.approx(tail, rel=within)


def developed(y):
    run = Book(years=7, claims_a_year=100, reserved=0.4, settlement=2, report_delay=0.6)
    return {"y": evicore.develop(**run.run(np.random.default_rng(0))[0]), "dates": None}


def limited(y):
    limits = np.resize([6, 12, 25, math.inf], len(y))
    return {"y": np.minimum(y, limits), "policy_limits": limits}


BOOKS = {
    "plain": lambda y: {},
    "no trend": lambda y: {"trend": 0},
    "a fitted trend": lambda y: {"trend": "fit"},
    "a stated trend": lambda y: {"trend": -0.05},
    "limits": limited,
    "limits that go with size": lambda y: {"policy_limits": np.ceil(y / 5) * 5},
    "max_loss": lambda y: {"max_loss": 1.1 * y.max()},
    "ties": lambda y: {"y": y.round()},
    "caps": lambda y: {"y": np.minimum(y, 15), "censored": y >= 15},
    "a floor": lambda y: {"floor": 2},
    "development": developed,
    "a fixed threshold": lambda y: {"k": 25},
    "a group": lambda y: {"prior": evicore.group_priors([y, y[::3] * 2, y[::7] / 2])[0]},
    "a stated prior": lambda y: {"prior": evicore.Prior(0.3, 0.1)},
}


@pytest.fixture(scope="module", params=BOOKS)
def book(request):
    """The number of claims grows by a tenth a year."""
    rng, shares = np.random.default_rng(0), 1.1 ** np.arange(10)
    y, years = law("frechet").sample(1500, rng), 2010 + rng.choice(10, 1500, p=shares / sum(shares))
    return evicore.fit(**{"y": y, "dates": years} | BOOKS[request.param](y))


@pytest.mark.parametrize("per_claim", [True, False])
def test_adjoining_layers_add_up(book, per_claim):
    parts = [
        book.layer_loss(low, high - low, per_claim=per_claim).estimate
        for low, high in pairwise([2, 2.5, 5, 9, 14, 30, 80, 200])
    ]
    for first, start in ((0, 2), (3, 9)):
        whole = book.layer_loss(start, 200 - start, per_claim=per_claim)
        assert whole.statistic == "predictive"
        assert sum(parts[first:]) == pytest.approx(whole.estimate, rel=0.005)


def test_levels_and_layers_come_from_one_law(book):
    """A thin layer costs its width times the chance of reaching it, which jumps at a limit."""

    def around(amount, per_claim):
        width = 1e-4 * amount
        starts = amount + 10 * width, amount - 10 * width
        return [book.layer_loss(at, width, per_claim=per_claim).estimate / width for at in starts]

    for tail in (0.01, 0.001):
        above, below = around(book.quantile(1 - tail).estimate, True)
        assert 0.999 * above <= tail <= 1.001 * below
    above, below = around(book.return_level(5).estimate, False)
    assert 0.999 * above <= 1 / 5 <= 1.001 * below


def test_a_shortfall_is_its_level_and_the_layer_above_it(frechet):
    book = evicore.fit(frechet, max_loss=500)
    for p in (0.5, 0.99, 0.999):
        level = book.quantile(p).estimate
        expected = level + book.layer_loss(level).estimate / (1 - p)
        assert book.expected_shortfall(p).estimate == pytest.approx(expected)


def test_below_the_threshold_a_layer_costs_what_it_has(frechet):
    price = evicore.layer_loss(frechet, 0.5, 1, years=4)
    assert (price.basis, price.statistic) == ("empirical", "predictive")
    assert price.estimate == pytest.approx(np.clip(frechet - 0.5, 0, 1).sum() / 4, rel=1e-3)


def test_a_layers_mean_is_quoted_unless_remote_tails_lift_it_past_its_interval():
    quoted = set()
    for book, start in product(evicore.fits(law("uniform").sample((8, 100), 0)), (1, 5, 20)):
        amounts = np.geomspace(start, 2 * start, 801)
        each = integrate.simpson(
            book.pricer.severity.survival(amounts[:, None]), x=amounts, axis=0
        )[1:]
        price, is_mean = book.layer_loss(start, start), each.mean() < np.sort(each)[-13]
        expected = each.mean() if is_mean else np.quantile(each, 0.5, method="higher")
        assert price.estimate == pytest.approx(expected, rel=1e-3, abs=1e-300)
        assert price.estimate_mean == (price.estimate if is_mean else None)
        assert any("median quoted" in note for note in price.notes) != is_mean
        quoted.add(price.statistic)
    assert quoted == {"predictive", "median"}


def test_a_shortfall_does_not_soar_as_gammas_upper_end_nears_one():
    books = evicore.fits(law("pareto").sample((200, 1000), 0))
    near = (books.intervals.upper > 0.85) & (books.intervals.upper < 1)
    assert np.count_nonzero(near) > 10
    # The truth is 20, and these are the samples whose tails look heaviest.
    assert books.expected_shortfall(0.99).estimate[near].max() < 4 * 20


def test_the_mean_year_does_not_soar_as_gammas_upper_end_nears_one():
    books = evicore.fits(np.random.default_rng(0).random((100, 2000)) ** -0.7, years=10)
    near = (books.intervals.upper > 0.9) & (books.intervals.upper < 1)
    assert np.count_nonzero(near) > 10
    assert books.layer_loss(0).estimate[near] == pytest.approx(200 / 0.3, rel=0.25)


def test_a_lower_level_leaves_the_price_of_a_layer_alone():
    ys = law("frechet").sample((10, 200), 0)
    high, low = (evicore.fits(ys, level=p).layer_loss(50, 50).estimate for p in (0.95, 0.5))
    assert low == pytest.approx(high, rel=0.02)


def test_a_mean_that_does_not_exist_is_not_given(pareto_quantiles):
    y = pareto_quantiles**1.9
    price = evicore.layer_loss(y, 100)
    assert (np.isfinite(price.estimate), price.estimate_mean) == (True, None)
    assert (price.statistic, price.upper) == ("median", math.inf)
    assert np.isfinite(evicore.layer_loss(y, 100, max_loss=1e6).estimate_mean)


@pytest.mark.parametrize("seed", range(8))
def test_more_small_claims_hardly_move_the_two_hundred_year_claim(seed):
    y = np.random.default_rng(seed).exponential(size=1000) ** -0.6
    books = [np.append(y, np.full(more, 0.1)) for more in range(0, 500, 50)]
    levels = evicore.fits(books, 134, years=10).return_level(200).estimate
    assert levels.max() < 1.05 * levels.min()
