import numpy as np
import pytest
from scipy import integrate, stats

from evicore import rgpd_survival
from evicore.privacy.mechanism import release
from evicore.privacy.synthesis import exponential_scores
from evicore.tail.rgpd import unbend


@pytest.mark.parametrize("rate", [0.00005, 0.3, 5, 100])
def test_scores_follow_the_law_of_a_uniform_plus_laplace_noise(rate):
    points = np.array([-2 / rate, -0.01, 0, 0.2, 0.5, 0.9, 1, 1.01, 1 + 5 / rate])
    noise = stats.laplace(scale=1 / rate)
    survival = [integrate.quad(lambda u, x=x: noise.sf(x - u), 0, 1)[0] for x in points]
    assert exponential_scores(points, rate) == pytest.approx(-np.log(survival), rel=1e-5)


@pytest.mark.parametrize("epsilon", [0.05, 20])
@pytest.mark.parametrize("delta", [None, -0.35, 1.5])
def test_claims_from_the_stated_law_give_values_from_it(epsilon, delta):
    k, model = 4000, "gpd" if delta is None else "rgpd"
    scores = -np.log1p(-(np.arange(k) + 0.5) / k)
    claims = 7 * np.exp(unbend(0.4 * scores, delta or 0.0, -2.5))
    drawn = release(claims, epsilon, threshold=7, gamma=0.4, k=k, model=model, delta=delta)
    survival = rgpd_survival(drawn.amounts, 7, 0.4, delta or 0.0, -2.5)
    assert stats.kstest(survival, "uniform").pvalue > 1e-8


def test_values_follow_the_claims_as_far_as_epsilon_allows():
    """Every claim stands at the law's 90th percentile, 10 ** 0.5."""
    claims = np.full(2000, 10**0.5)
    loose, tight = (release(claims, e, threshold=1, gamma=0.5, k=2000) for e in (100, 0.01))
    assert np.median(loose.amounts) == pytest.approx(10**0.5, rel=0.02)
    assert np.median(tight.amounts) == pytest.approx(2**0.5, rel=0.1)


def test_values_stay_finite_under_an_absurd_gamma():
    drawn = release([1e308], threshold=1e100, gamma=100, k=1000)
    assert np.isfinite(drawn.amounts).all()


def test_values_from_the_law_stand_in_only_where_the_noise_drowns_the_claims():
    """All claims stand at one end of the law, which shows as much as it can."""
    stated = {"threshold": 1, "gamma": 0.5, "k": 4000}
    drowned, again = (release(np.full(4000, 1e9), 0.01, **stated) for _ in range(2))
    assert stats.kstest(drowned.amounts, stats.pareto(2).cdf).pvalue > 1e-8
    assert not np.isin(drowned.amounts, again.amounts).any()
    # At ε = 1 a value stays above the law's median with probability 1 − exp(−ε / 2) / 2.
    above = np.mean(release(np.full(4000, 1e9), 1, **stated).amounts > 2**0.5)
    assert above == pytest.approx(1 - np.exp(-0.5) / 2, abs=0.04)
