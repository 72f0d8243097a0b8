import math
from typing import get_args

import numpy as np
import pytest
from scipy import integrate, stats

import evicore
from evicore.inference.options import Method
from evicore.laws import law
from evicore.risk.severity import Severity

pytestmark = pytest.mark.filterwarnings("error")


def every_measure(y, **keywords):
    book = evicore.fit(y, years=10, **keywords)
    found = [
        book.quantile(0.9995),
        book.expected_shortfall(0.999),
        book.expected_shortfall(0.5),
        book.return_level(200),
        book.layer_loss(20, per_claim=True),
        book.annual_loss(10, 40, reinstatements=1),
        book.annual_loss(10, quantile=0.995),
    ]
    return np.array([(one.estimate, one.lower, one.upper) for one in found])


@pytest.mark.parametrize("power", [1, 3])
def test_truncated_measures_are_integrals_of_the_truncated_density(frechet, power):
    y = frechet**power
    most = 3 * y.max()
    q = evicore.quantile(y, 0.999, method="rptb", max_loss=most)

    def mean_of(payout, low):
        def weighted(log_x):
            return payout(math.exp(log_x)) * (math.exp(log_x) / q.threshold) ** (-1 / q.gamma)

        return integrate.quad(weighted, math.log(low), math.log(most), epsabs=0, limit=200)[0]

    scale = (q.k + 1) / 2001 / mean_of(lambda x: 1, q.threshold)
    start = 2 * q.threshold
    assert scale * mean_of(lambda x: 1, q.estimate) == pytest.approx(0.001)
    assert evicore.expected_shortfall(
        y, 0.999, method="rptb", max_loss=most
    ).estimate == pytest.approx(scale * mean_of(lambda x: x, q.estimate) / 0.001)
    for limit in (start, 2 * most, math.inf):
        assert evicore.layer_loss(
            y, start, limit, method="rptb", max_loss=most
        ).estimate == pytest.approx(
            scale * mean_of(lambda x, limit=limit: min(x - start, limit), start), rel=1e-5
        )


@pytest.mark.parametrize("method", get_args(Method))
def test_a_far_max_loss_changes_nothing(frechet, method):
    options = {"method": method, "rng": 0}
    near, far, without = (
        every_measure(frechet, max_loss=most, **options) for most in (200, 1e30, None)
    )
    assert far == pytest.approx(without, rel=0.005)
    assert (near[:, 0] < without[:, 0]).all()


@pytest.mark.parametrize("method", get_args(Method))
def test_every_mean_is_finite_and_no_level_passes_max_loss(frechet, method):
    y = frechet**3
    found = every_measure(y, max_loss=y.max(), method=method, rng=0)
    assert np.isfinite(found).all()
    assert found[:4].max() <= y.max() * (1 + 1e-9)
    assert evicore.layer_loss(y, y.max(), max_loss=y.max(), method=method, rng=0).upper == 0


def test_a_claim_above_max_loss_is_named():
    y = np.append(np.arange(1.0, 100), [1234.5, 7])
    with pytest.raises(evicore.AnalysisError, match=r"1,234\.5 at position 99 is above max_loss"):
        evicore.quantile(y, 0.99, max_loss=1000)


def test_a_max_loss_that_holds_the_claims_down_is_flagged():
    y = law("pareto").sample(2000, 0)
    assert "max_loss_close" in evicore.quantile(y[y < 20], 0.999, max_loss=20).flags
    assert "max_loss_close" not in evicore.quantile(y, 0.999, max_loss=1000).flags


@pytest.mark.parametrize("method", get_args(Method))
def test_every_measure_copes_with_a_tail_that_ends(method):
    y = 15 * np.random.default_rng(0).beta(1, 2, 2000)
    found = every_measure(y, method=method, rng=0)
    estimate, lower, upper = found.T
    assert ((lower >= 0) & (lower <= estimate) & (estimate <= upper) & (upper < math.inf)).all()


@pytest.mark.parametrize("method", ["gpd", "robust"])
@pytest.mark.parametrize("gamma", [-0.3, 0, 0.6, 0.9, 1.1, 2])
def test_a_mean_is_infinite_exactly_where_the_shown_gamma_reaches_one(method, gamma):
    y = stats.genpareto.ppf(np.arange(1, 2001) / 2001, gamma)
    shown, start = evicore.interval(y, method=method), float(np.quantile(y, 0.99))
    for mean in (
        evicore.expected_shortfall(y, 0.99, method=method),
        evicore.layer_loss(y, start, method=method),
        evicore.annual_loss(y, start, None, years=10, aggregate_deductible=start, method=method),
    ):
        assert mean.gamma == pytest.approx(shown.gamma)
        assert np.isinf([mean.estimate, mean.lower, mean.upper]).tolist() == [
            end >= 1 for end in (shown.gamma, shown.lower, shown.upper)
        ]


@pytest.mark.parametrize("method", ["gpd", "robust"])
@pytest.mark.parametrize("power", [0.1, 1, 3])
def test_each_draws_truncated_layer_is_the_integral_of_its_survival(frechet, method, power):
    y = np.log1p(frechet) ** power if power < 1 else frechet**power
    model = evicore.fit(y, method=method).pricer.model
    most, start = 1.2 * y.max(), 1.01 * model.threshold
    amounts = np.geomspace(start, most, 4001)
    some = model.take(np.arange(0, len(model.exceeding), 40))
    beyond = Severity(some).survival(most)
    kept = (Severity(some).survival(amounts[:, None]) - beyond) / (1 - beyond / some.exceeding)
    expected = integrate.simpson(kept, x=amounts, axis=0)
    assert Severity(some, most).layer(start, math.inf) == pytest.approx(expected, rel=1e-4)
