"""The estimates, from statistics to which seeded noise is added here."""

import numpy as np
import pytest
from scipy import stats

from evicore.privacy import estimation
from evicore.privacy.estimation import CLIP, RESIDUAL_UNIT, Measured
from evicore.privacy.queries import Claims
from evicore.tail.rgpd import unbend


@pytest.mark.parametrize("level", [0.5, 0.8, 0.95, 0.99])
@pytest.mark.parametrize(
    ("gamma", "k", "scale"), [(0.5, 40, 0), (0.5, 50, 6), (0.1, 150, 5), (2, 150, 5), (1, 999, 30)]
)
def test_the_interval_covers_under_pareto_without_its_allowance_for_bias(gamma, k, scale, level):
    rng, samples = np.random.default_rng(k), 2000
    logs = rng.exponential(gamma, (samples, k))
    counts = (logs < CLIP).sum(axis=1) + rng.laplace(0, scale, samples)
    totals = np.minimum(logs, CLIP).sum(axis=1) + rng.laplace(0, scale, samples)
    ends = np.array(
        [
            estimation.gamma_interval(Measured(count, scale), Measured(total, scale), 0, level)
            for count, total in zip(counts, totals, strict=True)
            if count > 0
        ]
    )
    covered = int(((ends[:, 0] <= gamma) & (gamma <= ends[:, 1])).sum())
    assert stats.binomtest(covered, len(ends), level, alternative="less").pvalue > 0.001
    assert covered / len(ends) < level + 0.45 * (1 - level) + 0.005


def test_without_noise_the_interval_is_the_exact_pareto_one():
    ends = estimation.gamma_interval(Measured(2000), Measured(1000), 0, 0.95)
    assert ends == pytest.approx(1000 / stats.gamma(2000).ppf([0.975, 0.025]), rel=0.001)


def test_statistics_lost_in_their_noise_leave_the_ends_open():
    assert estimation.gamma_interval(Measured(9, 6), Measured(-4, 6), 0.5, 0.95) == (0, np.inf)
    assert estimation.estimate_gamma(Measured(9, 6), Measured(-4, 6)) > 0


def rgpd_statistics(gamma, delta, n=100_000):
    scores = -np.log1p(-(np.arange(n) + 0.5) / n)
    claims = Claims(np.exp(unbend(gamma * scores, delta, -1 / gamma)), None)
    total = estimation.sum_query(claims, 1).answers[0] * estimation.LOG_UNIT
    fitted = total / estimation.count_query(claims, 1).answers[0]
    return fitted, n, estimation.residual_query(claims, 1, fitted).answers[0] * RESIDUAL_UNIT


@pytest.mark.parametrize("gamma", [0.2, 0.5, 1.5])
@pytest.mark.parametrize("bend", [-0.1, 0, 0.1])
def test_the_rgpd_fit_recovers_a_small_bend(gamma, bend):
    fitted, n, residual = rgpd_statistics(gamma, bend * gamma)
    corrected, delta, tau = estimation.fit_rgpd(fitted, n, Measured(residual))
    assert corrected == pytest.approx(gamma, rel=0.025)
    assert delta / gamma == pytest.approx(bend, abs=0.035)
    assert tau == -1 / fitted


def test_a_noisy_bend_is_shrunk_and_an_absurd_one_is_kept_valid():
    fitted, n, residual = rgpd_statistics(0.5, 0.05)
    assert abs(estimation.fit_rgpd(fitted, n, Measured(residual, 1e5))[1]) < 0.001
    for gamma in (0.01, 0.5, 30):
        corrected, delta, tau = estimation.fit_rgpd(gamma, 50, Measured(-1e9))
        assert corrected > 0 and delta > max(-1, 1 / tau)
