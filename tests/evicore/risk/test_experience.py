import numpy as np
import polars as pl
import pytest

import evicore
from evicore.laws import law

pytestmark = pytest.mark.filterwarnings("error")


def test_observed_is_the_same_measure_of_the_claims(frechet):
    ordered = np.sort(frechet)
    q = evicore.quantile(frechet, 0.995, method="rptb")
    assert q.observed == np.quantile(frechet, 0.995, method="inverted_cdf")
    assert (q.observed_count, q.expected_count) == ((frechet > q.estimate).sum(), pytest.approx(10))
    assert evicore.return_level(frechet, 1, method="rptb", years=10).observed == q.observed
    assert evicore.expected_shortfall(frechet, 0.99, method="rptb").observed == pytest.approx(
        ordered[-20:].mean()
    )

    layer = evicore.layer_loss(frechet, 10, 5, method="rptb", years=8)
    reach = (layer.k + 1) / 2001 * (10 / layer.threshold) ** (-1 / layer.gamma)
    assert layer.observed == pytest.approx(np.clip(frechet - 10, 0, 5).sum() / 8)
    assert layer.observed_count == (frechet > 10).sum()
    assert layer.expected_count == pytest.approx(2000 * reach)


def test_nothing_is_observed_beyond_the_reach_of_the_claims(frechet):
    assert evicore.return_level(frechet, 200, years=10).observed is None
    assert evicore.expected_shortfall(frechet, 0.9999).observed is None


def test_the_burning_cost_applies_the_terms_year_by_year(frechet):
    dates = 2015 + np.arange(2000) % 10
    totals = np.bincount(dates - 2015, np.clip(frechet - 8, 0, 10))
    paid = np.clip(totals - 5, 0, 20)
    terms = {"years": 10, "reinstatements": 1, "aggregate_deductible": 5}
    assert evicore.annual_loss(frechet, 8, 10, **terms).observed is None
    terms["dates"] = dates
    assert evicore.annual_loss(frechet, 8, 10, **terms).observed == pytest.approx(paid.mean())
    assert evicore.annual_loss(frechet, 8, 10, quantile=0.5, **terms).observed == pytest.approx(
        np.quantile(paid, 0.5, method="inverted_cdf")
    )
    assert evicore.annual_loss(frechet, 8, 10, quantile=0.995, **terms).observed is None


def test_partial_years_do_not_lift_the_burning_cost_above_the_cover(frechet):
    dates = np.datetime64("2020-07-01") + np.arange(2000) % 730
    assert evicore.annual_loss(frechet, 5, 1, years=2, dates=dates, reinstatements=0).observed == 1


def test_french_motor_shows_four_claims_that_the_model_does_not_expect(shared_data):
    y = pl.read_csv(shared_data / "french_motor_2017.csv")["loss"]
    price = evicore.layer_loss(y, 50_000, 50_000, method="rptb", years=1)
    assert (round(price.observed), price.observed_count) == (172_382, 4)
    assert "experience_disagrees" in price.flags


def test_claims_that_stop_short_or_go_far_disagree(pareto_quantiles):
    def disagrees(y, *layer):
        return "experience_disagrees" in evicore.layer_loss(y, *layer, k=400, method="rptb").flags

    y = np.sort(pareto_quantiles)
    assert not disagrees(y, 10, 100)
    assert disagrees(np.where(y > 12, 12 + y / 1000, y), 15, 100)
    assert disagrees(np.where(y > 12, 12 + y / 1000, y), 5, 100)
    assert disagrees(np.append(y[:-1], 5000), 10, None)


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_chance_and_policy_limits_seldom_raise_the_flag(method):
    rng, raised, counts = np.random.default_rng(0), [], []
    for _ in range(200):
        y, limits = law("pareto").sample(2000, rng), rng.choice([10, 20, 1e9], 2000)
        price = evicore.layer_loss(
            np.minimum(y, limits), 15, 30, method=method, censored=y >= limits
        )
        raised.append("experience_disagrees" in price.flags)
        counts.append((price.observed_count, price.expected_count))
    assert np.mean(raised) <= 0.05
    assert np.mean(counts, axis=0) == pytest.approx(2000 / 15**2 * 2 / 3, rel=0.1)


def test_a_measure_that_reaches_the_fitted_tail_is_not_called_empirical(frechet):
    shortfall = evicore.expected_shortfall(frechet, 0.5, method="rptb")
    assert (shortfall.basis, shortfall.gamma) == ("tail_model", shortfall.tail.hill)
    assert evicore.layer_loss(frechet, 1, 100, method="rptb").basis == "tail_model"


def test_a_doubt_about_a_methods_prices_is_on_each(frechet):
    assert "undercovers" in evicore.quantile(frechet, 0.999, method="refit", rng=0).flags
    assert "undercovers" not in evicore.quantile(frechet, 0.999).flags


def test_a_year_from_july_to_june_bears_one_deductible(frechet):
    dates = np.datetime64("2021-07-01") + np.arange(2000) % 365
    price = evicore.annual_loss(frechet, 8, 10, years=1, dates=dates, aggregate_deductible=20)
    assert price.observed == pytest.approx(np.clip(frechet - 8, 0, 10).sum() - 20)


def test_years_without_claims_count_in_the_observed_quantile(frechet):
    dates = 2015 + np.arange(2000) % 10
    totals = np.append(np.bincount(dates - 2015, np.clip(frechet - 8, 0, 10)), np.zeros(10))

    def observed(years, p):
        return evicore.annual_loss(frechet, 8, 10, years=years, dates=dates, quantile=p).observed

    for p in (0.3, 0.8):
        assert observed(20, p) == pytest.approx(np.quantile(totals, p, method="inverted_cdf"))
    assert observed(3, 0.5) is None
