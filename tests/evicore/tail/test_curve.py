"""The curve's posterior against importance sampling, and its draws against numerical integrals."""

import numpy as np
import pytest
from scipy import integrate, stats

import evicore
from evicore.laws import law
from evicore.tail.curve.bins import STEP, bins_of
from evicore.tail.curve.posterior import AHEAD, curves_of, posteriors
from evicore.tail.curve.process import _SMOOTH, Normal, usual
from evicore.tail.sample import prepare
from tests.evicore.tail.plain_curve import weighted_curves

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("source", "n", "k", "limit"),
    [
        (law("frechet"), 30, 15, np.inf),
        (law("exponential"), 300, 73, np.inf),
        (law("pareto", gamma=2), 2000, 190, np.inf),
        (law("pareto"), 2000, 190, 8),
    ],
)
def test_the_posterior_is_that_of_importance_sampling(source, n, k, limit):
    y, limits = source.sample(n, 0), limit * np.resize([1, 2, np.inf], n)
    y, capped = np.minimum(y, limits), y >= limits
    [curve] = curves_of(bins_of([prepare(y, capped)], [k]), [None])
    first, logs, weights = weighted_curves(y, k, capped, AHEAD.sum())
    seen = len(curve.bins.claims)
    logs = logs[:, np.append(np.arange(seen), seen + AHEAD.cumsum() - (AHEAD + 1) // 2)]
    mean, covariance = curve.whole()
    expected = np.cov(logs.T, aweights=weights)
    sd = np.sqrt(np.diag(expected))
    assert (curve.bins.first, curve.bins.claims.sum()) == (first, k - capped.sum())
    assert (mean - weights @ logs) / sd == pytest.approx(0, abs=0.06)
    assert (covariance - expected) / np.outer(sd, sd) == pytest.approx(0, abs=0.08)


def test_the_support_is_the_chance_of_the_claims_under_the_prior():
    [bins] = bins_of([prepare(law("frechet").sample(100, 0))], [42])
    prior, rng = usual(bins.first, bins.end), np.random.default_rng(0)
    priors = [prior, Normal(prior.mean + 0.2, prior.covariance / 4)]
    for its, found in zip(priors, posteriors([bins] * 2, priors), strict=True):
        logs = rng.multivariate_normal(*its, 200_000)
        chance = np.exp(-logs @ bins.claims - np.exp(-logs) @ bins.time).mean()
        assert found.support == pytest.approx(np.log(chance), abs=0.05)


def test_the_local_index_is_covered_where_the_prior_is_true():
    """Tails are drawn from the prior, so Bayes' rule makes the scores standard normal."""
    rng, scores, prior, steady = np.random.default_rng(0), [], usual(0, 50), _SMOOTH[:50, :50]
    wiggles = rng.multivariate_normal(np.zeros(50), prior.covariance - steady, 400)
    for smooth, wiggle in zip(
        rng.multivariate_normal(prior.mean, steady, 400), wiggles, strict=True
    ):
        logs = smooth + wiggle
        knots = np.append(0, STEP * np.exp(logs)).cumsum()
        y = np.exp(np.interp(rng.exponential(size=1000), STEP * np.arange(51), knots))
        [curve] = curves_of(bins_of([prepare(y)], [134]), [None])
        mean, sd = curve.edge
        scores.append((smooth[curve.bins.end - 1] - mean) / sd)
    assert stats.kstest(scores, "norm").pvalue > 0.01


def test_rounded_claims_give_nearly_the_curve_of_the_exact_ones():
    ys = law("frechet").sample((60, 3000), 0)
    exact, rounded = (evicore.fits(y).quantile(0.999).estimate for y in (ys, ys.round()))
    assert np.log(rounded / exact).mean() == pytest.approx(0, abs=0.02)


@pytest.fixture(scope="module", params=["light", "heavy", "balanced"])
def tail(request):
    ys = law("frechet", gamma=1.2 if request.param == "heavy" else 0.2).sample((6, 300), 0)
    prior = evicore.group_priors(ys)[0] if request.param == "balanced" else None
    return evicore.fit(ys[0], prior=prior).pricer.model.tail.take(np.arange(0, 513, 16))


@pytest.mark.parametrize(("start", "width"), [(0, 0.01), (0, 2), (0.3, 1.2), (2, 6), (25, 1)])
def test_area_is_the_integral_of_the_survival(tail, start, width):
    logs = np.linspace(start, start + width, 10_001)[:, None]
    heights = tail.threshold * np.exp(logs) * tail.survival(logs)
    expected = integrate.simpson(heights, x=logs[:, 0], axis=0)
    assert tail.area(start, width) == pytest.approx(expected, rel=1e-4, abs=1e-200)


def test_each_draw_may_start_its_area_at_its_own_amount(tail):
    starts = np.linspace(0, 3, len(tail.exceeding))
    expected = [tail.area(start, 1.5)[draw] for draw, start in enumerate(starts)]
    assert tail.area(starts, 1.5) == pytest.approx(expected, rel=1e-12, abs=0)


def test_an_endless_layer_is_infinite_where_the_last_index_reaches_one(tail):
    whole, light = tail.area(0.3, np.inf), tail.index[-1] < 0.9
    assert np.isinf(whole).tolist() == (tail.index[-1] >= 1).tolist()
    assert whole[light] == pytest.approx(tail.area(0.3, 300.0)[light])


@pytest.mark.parametrize("chance", [0.1, 0.01, 1e-4, 1e-12])
def test_log_excess_inverts_the_survival(tail, chance):
    assert tail.survival(tail.log_excess(chance)) == pytest.approx(chance, rel=1e-9, abs=0)


def test_the_survival_falls_from_the_threshold_without_a_jump(tail):
    assert tail.survival(0.0) == pytest.approx(tail.exceeding)
    assert (np.diff(tail.survival(np.linspace(0, 3, 500)[:, None]), axis=0) < 0).all()
    for knot in tail.knots[1:]:
        assert tail.survival(knot - 1e-10) == pytest.approx(tail.survival(knot + 1e-10), 1e-6, 0)
