from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from evicore.privacy.measures import BookDraws
from evicore.privacy.pooling import pool_histograms

GPD = stats.genpareto(0.4, scale=3)


def test_books_with_the_same_edges_add_their_counts_and_their_noise(exact_histogram):
    one = replace(exact_histogram(GPD.sf, zeros=7), variance=np.full(36, 9.0))
    for copies in (1, 3):
        pooled = pool_histograms([one] * copies)
        assert pooled.rungs.tolist() == one.rungs.tolist()
        assert pooled.counts == pytest.approx(copies * one.counts)
        assert pooled.variance == pytest.approx(copies * one.variance)


def test_a_small_coarse_book_does_not_blur_a_large_one(exact_histogram):
    large = exact_histogram(GPD.sf)
    small = exact_histogram(stats.pareto(2, scale=2).sf, n=1e4, rungs=[2, 4, 8, 12])
    pooled = pool_histograms([small, large])
    expected = 1e6 * GPD.sf(large.edges) + 1e4 * stats.pareto(2, scale=2).sf(large.edges)
    assert pooled.rungs.tolist() == large.rungs.tolist()
    assert pooled.above_edges() == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("factor", [0.8, 1.03, 1.2, 2.9])
def test_restating_a_book_multiplies_its_quantiles(exact_histogram, factor):
    book = BookDraws(pool_histograms([exact_histogram(GPD.sf)], factors=[factor]), 0.95)
    for p in (0.7, 0.999):
        assert book.quantile(p).estimate == pytest.approx(factor * GPD.ppf(p), rel=0.02)


def test_a_year_of_several_books_is_the_sum_of_their_years(exact_histogram):
    laws = stats.pareto(2), stats.pareto(2, scale=3)
    parts = [exact_histogram(law.sf) for law in laws]
    year = BookDraws(pool_histograms(parts, years=[2, 10]), 0.95)
    claims_above_1 = 1e6 / 2 + 9 * 1e6 / 10  # on the tail's power law
    assert year.layer_loss(100, 100, years=1).estimate == pytest.approx(
        claims_above_1 * (1 / 100 - 1 / 200), rel=0.02
    )
    assert year.return_level(0.01).estimate == pytest.approx((claims_above_1 / 100) ** 0.5, 0.02)
