"""Prices after policy limits, against claims simulated at the fitted parameters."""

import math

import numpy as np
import polars as pl
import pytest
from scipy import stats

import evicore

pytestmark = pytest.mark.filterwarnings("error")

N, K = 4000, 200
MIXES = {
    "four limits": lambda rng: rng.choice([8, 15, 40, math.inf], N),
    "all different": lambda rng: rng.uniform(6, 60, N),
    "one limit": lambda rng: np.full(N, 25.0),
}


def limited_book(mix, rng):
    limits = MIXES[mix](rng)
    return np.minimum(rng.random(N) ** -0.5, limits), limits


@pytest.mark.parametrize("mix", MIXES)
def test_prices_are_those_of_a_simulation(mix):
    rng = np.random.default_rng(0)
    # Each size of loss has an even spread of limits, so none seem by chance to go with size.
    limits = np.sort(MIXES[mix](rng))[(np.arange(N) * 0.618034 % 1).argsort().argsort()]
    y = np.minimum(np.sort(rng.random(N) ** -0.5), limits)
    given = {"policy_limits": limits, "k": K, "method": "rptb"}
    layer = evicore.layer_loss(y, 7, 40, years=20, **given)
    size, exceeding = 2_000_000, (K + 1) / (N + 1)
    losses = layer.threshold * ((np.arange(size) + 0.5) / size) ** -layer.gamma
    paid = np.minimum(losses, rng.choice(limits, size))
    payouts, rate = np.clip(paid - 7, 0, 40), exceeding * N / 20
    assert layer.estimate == pytest.approx(rate * payouts.mean(), rel=0.01)
    assert layer.expected_count == pytest.approx(20 * rate * (paid > 7).mean(), rel=0.01)

    for p in (0.99, 0.998, 0.9995):
        top = np.sort(paid)[-round(size * (1 - p) / exceeding) :]
        assert evicore.quantile(y, p, **given).estimate == pytest.approx(top[0], rel=0.01)
    if mix != "four limits":  # whose mean a simulation finds too slowly
        shortfall = evicore.expected_shortfall(y, 0.9995, **given)
        assert shortfall.estimate == pytest.approx(top.mean(), rel=0.01)

    counts = rng.poisson(rate * (payouts > 0).mean(), 500_000)
    each = rng.choice(payouts[payouts > 0], counts.sum())
    years = np.clip(np.bincount(np.repeat(np.arange(len(counts)), counts), each) - 10, 0, 120)
    terms = {"years": 20, "aggregate_deductible": 10, "reinstatements": 2, **given}
    mean, bad = (evicore.annual_loss(y, 7, 40, quantile=p, **terms) for p in (None, 0.99))
    assert mean.estimate == pytest.approx(years.mean(), rel=0.01)
    assert bad.estimate == pytest.approx(np.quantile(years, 0.99), rel=0.01)


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_the_interval_covers_what_the_policies_pay(method):
    """Of 30 xs 10, a limit of 15 lets 5 through, and one of 40 or none all of it."""
    rng, hits, flags = np.random.default_rng(0), 0, []
    truth = (1 / 10 - 1 / 15) / 4 + (1 / 10 - 1 / 40) / 2
    for _ in range(100):
        y, limits = limited_book("four limits", rng)
        price = evicore.layer_loss(y, 10, 30, policy_limits=limits, method=method)
        hits += price.lower <= truth <= price.upper
        flags += price.flags
    assert stats.binomtest(hits, 100, 0.95, "less").pvalue > 0.01
    assert flags.count("experience_disagrees") <= 5


@pytest.mark.parametrize("damage", [stats.beta(0.3, 6), stats.beta(0.5, 1.2, scale=1.05)])
def test_limits_that_go_with_size_do_not_halve_the_price(damage):
    """Each loss is a share of its own sum insured. Under the second law some reach it."""
    rng = np.random.default_rng(0)
    limits = 1000 * np.ceil(rng.lognormal(3, 1.2, (60, 3000)))
    paid = limits * np.minimum(damage.rvs(limits.shape, rng), 1)
    start = np.quantile(paid, 0.995)
    truth = np.clip(paid - start, 0, 2 * start).mean()
    found = evicore.fits(paid, policy_limits=limits).layer_loss(start, 2 * start)
    hits = np.count_nonzero((found.lower <= truth) & (truth <= found.upper))
    assert stats.binomtest(hits, 60, 0.9, "less").pvalue > 0.01
    assert np.median(found.estimate) == pytest.approx(truth, rel=0.25)


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_nothing_is_paid_beyond_the_highest_limit(pareto_quantiles, method):
    y, given = np.minimum(pareto_quantiles**2.4, 2000), {"policy_limits": 2000, "method": method}
    assert evicore.quantile(y, 0.99999, **given).upper == 2000
    assert evicore.expected_shortfall(y, 0.99, **given).upper <= 2000 * (1 + 1e-9)
    above = evicore.annual_loss(y, 2000, 500, years=5, reinstatements=1, quantile=0.99, **given)
    assert (above.upper, above.expected_count, "experience_disagrees" in above.flags) == (
        0,
        0,
        False,
    )
    unlimited, to_the_limit = (evicore.layer_loss(y, 500, w, **given) for w in (None, 1500))
    assert unlimited.upper == pytest.approx(to_the_limit.upper)


def test_a_layer_with_many_limits_inside_it_is_the_sum_of_its_thin_parts():
    rng = np.random.default_rng(0)
    limits = 2.3 * rng.lognormal(0, 1, 3000)
    book = evicore.fit(np.minimum(rng.exponential(size=3000), limits), policy_limits=limits)
    start = book.interval.threshold
    parts = [book.layer_loss(start * (1 + i / 8), start / 8).estimate for i in range(80)]
    assert book.layer_loss(start, 10 * start).estimate == pytest.approx(sum(parts), rel=0.001)


def test_only_a_price_that_reaches_the_caps_is_flagged_as_before_them():
    y, limits = limited_book("four limits", np.random.default_rng(0))

    def flagged(*layer, **keywords):
        return "before_limits" in evicore.layer_loss(y, *layer, **keywords).flags

    assert flagged(5, 5, censored=y >= limits)
    assert not flagged(5, 2, censored=y >= limits)
    assert not flagged(5, 5, policy_limits=limits)


def test_a_claim_above_its_limit_is_counted_aloud():
    y, limits = limited_book("one limit", np.random.default_rng(0))
    y[:3] = 30
    assert (
        "3 claims are above their limit" in evicore.quantile(y, 0.9, policy_limits=limits).notes[1]
    )


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_the_liability_treaty_pays_a_tenth_of_the_price_before_limits(shared_data, method):
    claims = pl.read_csv(shared_data / "us_liability_lossalae.csv", infer_schema_length=None)
    limits = claims["limit"].cast(float).fill_null(math.inf)
    before, after = (
        evicore.layer_loss(claims["loss"], 1e6, 1e6, years=1, method=method, **keywords)
        for keywords in ({"censored": claims["censored"]}, {"policy_limits": limits})
    )
    assert "before_limits" in before.flags
    assert before.estimate > 3e6
    if method == "rptb":
        assert after.estimate == pytest.approx(4e5, rel=0.1)
        assert after.lower < after.estimate < after.estimate_mean < after.upper
    else:
        assert after.estimate / before.estimate == pytest.approx(0.1, rel=0.1)
        assert after.lower < after.estimate == after.estimate_mean < after.upper


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (np.append(np.full(1999, 1e9), np.nan), "1 of the limits are missing"),
        ([None] * 2000, "2,000 of the limits are missing"),
        (np.zeros(2000), "not positive"),
        ([5, 6], "has shape"),
        (True, "each claim's limit"),
        ("high", "each claim's limit"),
    ],
)
def test_bad_limits_are_refused_by_name(frechet, limits, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        evicore.layer_loss(frechet, 10, policy_limits=limits)
