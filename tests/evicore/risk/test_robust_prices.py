"""`robust`'s prices against the truth of laws that are not Pareto."""

import numpy as np
import pytest
from scipy import integrate, stats

import evicore

SAMPLES, CLAIMS = 120, 1000


@pytest.mark.parametrize("law", [stats.genpareto(0.25), stats.invweibull(2), stats.lognorm(1.2)])
def test_the_intervals_cover(law):
    rng, start = np.random.default_rng(0), law.isf(0.005)
    truths = law.isf(0.001), integrate.quad(law.sf, start, 3 * start)[0]
    hits = np.zeros(2, dtype=int)
    for y in law.rvs((SAMPLES, CLAIMS), random_state=rng):
        found = (
            evicore.quantile(y, 0.999, method="robust"),
            evicore.layer_loss(y, start, 2 * start, method="robust"),
        )
        hits += [one.lower <= truth <= one.upper for one, truth in zip(found, truths, strict=True)]
    for covered in hits:
        assert stats.binomtest(covered, SAMPLES, 0.95, "less").pvalue > 0.01


def test_the_mean_of_the_draws_is_above_their_median_and_more_so_higher_up(frechet):
    low, high = (evicore.layer_loss(frechet, start, start, method="robust") for start in (10, 100))
    assert 1 < low.estimate_mean / low.estimate < high.estimate_mean / high.estimate


def test_a_mean_that_does_not_exist_is_not_given(pareto_quantiles):
    y = pareto_quantiles**1.9
    price = evicore.layer_loss(y, 100, method="robust")
    assert (np.isfinite(price.estimate), price.estimate_mean) == (True, None)
    assert np.isfinite(evicore.layer_loss(y, 100, method="robust", max_loss=1e6).estimate_mean)
