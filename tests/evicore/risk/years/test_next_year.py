"""Years that vary and trend, against theory, simulation and later years."""

import math
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from scipy import stats

import evicore

pytestmark = pytest.mark.filterwarnings("error")


def book(rng, rates):
    """Pareto claims from 1, with γ = 0.5, and their years."""
    dates = np.repeat(2000 + np.arange(len(rates)), rng.poisson(rates))
    return rng.random(len(dates)) ** -0.5, {"dates": dates, "years": len(rates)}


# The estimate is then that of one Pareto tail and one level, whose law is known.
CENTRAL = {"method": "rptb", "trend": 0}


def varying(rng, years=10, variation=0.2):
    return book(rng, 200 * rng.gamma(variation**-2, variation**2, years))


def test_a_thin_layer_counts_negative_binomial_claims():
    y, time = varying(np.random.default_rng(0), variation=0.4)
    width, time = 2.0**-20, time | CENTRAL
    mean = evicore.layer_loss(y, 3, width, **time)
    variance = mean.year_variation**2
    law = stats.nbinom(1 / variance, 1 / (1 + variance * mean.estimate / width))
    for p in (0.025, 0.995):
        assert evicore.annual_loss(y, 3, width, quantile=p, **time).estimate == law.ppf(p) * width


def test_the_total_and_the_premium_are_those_of_a_simulation():
    rng = np.random.default_rng(1)
    y, time = varying(rng, variation=0.4)
    terms = {"aggregate_deductible": 5, "reinstatements": 3, "reinstatement_rate": 0.5}
    terms |= time | CENTRAL
    mean, bad = (evicore.annual_loss(y, 10, 20, quantile=p, **terms) for p in (None, 0.995))
    variance, size = mean.year_variation**2, 1_000_000
    counts = rng.poisson(mean.expected_count / 10 * rng.gamma(1 / variance, variance, size))
    payouts = np.minimum(10 * rng.random(counts.sum()) ** -mean.gamma - 10, 20)
    paid = np.clip(np.bincount(np.repeat(np.arange(size), counts), payouts, size) - 5, 0, 80)
    assert mean.estimate == pytest.approx(paid.mean(), rel=0.01)
    assert bad.estimate == pytest.approx(np.quantile(paid, 0.995), rel=0.01)
    income = mean.premium * (1 + 0.5 * np.minimum(paid, 60) / 20)
    assert income.mean() == pytest.approx(paid.mean(), rel=0.01)
    assert mean.premium_lower < mean.premium < mean.premium_upper < mean.upper


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_varying_years_widen_the_mean_and_leave_its_estimate(method):
    y, time = varying(np.random.default_rng(0), variation=0.4)
    time |= {"method": method, "k": 500, "trend": 0}
    for price in (
        lambda **law: evicore.layer_loss(y, 2, 5, **time, **law),
        lambda **law: evicore.return_level(y, 0.05, **time, **law),
    ):
        varied, poisson = price(), price(counts="poisson")
        assert varied.estimate == pytest.approx(poisson.estimate, rel=0.01)
        assert varied.lower < poisson.lower < poisson.upper < varied.upper
        assert ("overdispersed" in varied.flags, "overdispersed" in poisson.flags) == (False, True)


def test_poisson_counts_give_the_price_without_dates():
    y, time = varying(np.random.default_rng(0))
    dated = evicore.annual_loss(y, 5, 5, quantile=0.995, counts="poisson", trend=0, **time)
    plain = evicore.annual_loss(y, 5, 5, quantile=0.995, years=10)
    assert (dated.estimate, dated.lower, dated.upper) == (plain.estimate, plain.lower, plain.upper)


def test_one_year_cannot_show_variation_and_says_so(frechet):
    price = evicore.layer_loss(frechet, 5, 5, years=1, dates=np.full(2000, 2020))
    assert (price.year_variation, "count is Poisson" in " ".join(price.notes)) == (None, True)


def test_the_intervals_cover_where_years_vary():
    """50 claims a year use up a thin layer, so the truth is a negative binomial's."""
    rng, width, covered = np.random.default_rng(0), 2.0**-20, []
    truths = {None: 50, 0.995: stats.nbinom(25, 1 / 3).ppf(0.995)}
    for _ in range(100):
        y, time = varying(rng, 20)
        fit = evicore.fit(y, **time)
        found = {p: fit.annual_loss(2, width, quantile=p) for p in truths}
        covered.append([found[p].lower <= t * width <= found[p].upper for p, t in truths.items()])
    for hits in np.sum(covered, axis=0):
        assert stats.binomtest(hits, 100, 0.95, "less").pvalue > 0.01


def test_a_stated_trend_is_an_exposure_that_grows_at_that_rate():
    y, time = book(np.random.default_rng(0), 100 * 1.1 ** np.arange(8))
    exposure = {2000 + i: 1.1**i for i in range(9)}
    stated, exposed = (
        evicore.annual_loss(y, 3, 5, aggregate_deductible=40, **time, **keywords)
        for keywords in ({"trend": 0.1}, {"exposure": exposure, "trend": 0})
    )
    for name in ("estimate", "lower", "upper", "observed"):
        assert getattr(stated, name) == pytest.approx(getattr(exposed, name), rel=1e-3)
    assert (stated.trend, stated.flags) == (0.1, exposed.flags)


def test_a_fitted_trend_finds_next_year_with_its_uncertainty():
    rng, truth = np.random.default_rng(0), 100 * 1.05**12 * (1 / 2 - 1 / 4)
    books = [book(rng, 100 * 1.05 ** np.arange(12)) for _ in range(100)]
    found = [evicore.layer_loss(y, 2, 2, k=400, trend="fit", **time) for y, time in books]
    assert np.median([price.estimate for price in found]) == pytest.approx(truth, rel=0.04)
    hits = sum(price.lower <= truth <= price.upper for price in found)
    assert stats.binomtest(hits, 100, 0.95).pvalue > 0.01
    assert np.mean(["frequency_not_constant" in price.flags for price in found]) <= 0.05


def test_a_flagged_price_states_the_change_and_the_price_under_a_trend():
    y, time = book(np.random.default_rng(0), 100 * 1.08 ** np.arange(15))
    flat, fitted = (evicore.layer_loss(y, 2, 2, trend=t, **time) for t in (0, "fit"))
    assert "frequency_not_constant" in flat.flags
    assert flat.estimate_with_trend == pytest.approx(fitted.estimate, rel=1e-3)
    said = " ".join(flat.notes)
    assert "more frequent" in said
    assert f"{flat.estimate_with_trend:.4g}" in said


def test_an_immature_year_lowers_neither_the_price_nor_the_burning_cost():
    y, time = book(np.random.default_rng(1), [400] * 9 + [100])
    price, mature = evicore.layer_loss(y, 2, 2, trend=0, **time), y[time["dates"] < 2009]
    assert price.observed == pytest.approx(np.clip(mature - 2, 0, 2).sum() / 9)
    assert price.estimate == pytest.approx(400 * (1 / 2 - 1 / 4), rel=0.06)
    assert "frequency_not_constant" in price.flags
    assert "the claim rate leaves out 2009" in price.notes
    [told] = [note for note in price.notes if note.startswith("frequency not constant")]
    assert f"and {len(y) - len(mature)} in all fall in 2009" in told
    assert told.endswith(f" and {len(mature) / 9:.0f}")


@pytest.mark.parametrize("trend", ["auto", "fit", 0, 0.03])
def test_adjoining_layers_add_up_under_every_trend(trend):
    y, time = book(np.random.default_rng(0), 40 * 1.08 ** np.arange(15))
    fit = evicore.fit(y, trend=trend, **time)
    parts = [fit.layer_loss(low, high - low) for low, high in pairwise([0, 2, 10, 80, 500])]
    assert sum(p.estimate for p in parts) == pytest.approx(fit.layer_loss(0, 500).estimate, 1e-3)
    assert len({part.trend for part in parts}) == 1


def test_a_mistyped_date_gives_no_figure_per_year_unless_the_years_are_stated():
    y, time = book(np.random.default_rng(0), [100] * 10)
    right = evicore.fit(y, dates=time["dates"]).layer_loss(2, 2).estimate
    time["dates"][0] = 1901
    with pytest.raises(evicore.AnalysisError, match="no long gap"):
        evicore.fit(y, dates=time["dates"]).layer_loss(2, 2)
    assert evicore.fit(y, **time).layer_loss(2, 2).estimate == pytest.approx(right, rel=0.03)


def test_small_claims_that_the_layer_never_sees_seldom_flag_it():
    rng, raised = np.random.default_rng(0), []
    for _ in range(100):
        large, time = book(rng, [20] * 12)
        small = np.repeat(2000 + np.arange(12), rng.poisson(np.linspace(50, 400, 12)))
        y, dates = np.append(large, rng.random(len(small))), np.append(time["dates"], small)
        assert "frequency_not_constant" in evicore.yearly_experience(y, dates).flags
        raised += evicore.layer_loss(y, 3, 3, years=12, dates=dates).flags
    assert (
        stats.binomtest(raised.count("frequency_not_constant"), 100, 0.05, "greater").pvalue > 0.05
    )


def test_yearly_totals_that_the_model_cannot_explain_disagree():
    y, time = book(np.random.default_rng(0), [200, 400, 150, 380, 210, 170, 190, 230])
    terms = {"aggregate_deductible": 40, **time}
    assert "experience_disagrees" in evicore.annual_loss(y, 2, 1, counts="poisson", **terms).flags
    assert "experience_disagrees" not in evicore.annual_loss(y, 2, 1, **terms).flags


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_norwegian_fire_has_no_year_beyond_its_200_year_total(shared_data, method):
    index = pl.read_csv(shared_data / "norwegian_index.csv")
    fire = pl.read_csv(shared_data / "norwegian_fire.csv").filter(pl.col("year") >= 1983)
    fire = fire.join(index, left_on="year", right_on="Year")
    y = fire["loss"] / fire["index"] * fire["index"].max()
    time = {"years": 10, "dates": fire["year"], "method": method, "trend": 0}
    worst = np.bincount(fire["year"], np.clip(y - 2000, 0, 3000)).max()
    assert evicore.annual_loss(y, 2000, 3000, quantile=0.995, **time).estimate > worst
    price = evicore.annual_loss(y, 2000, 3000, aggregate_deductible=330_000, **time)
    assert price.lower < price.observed == pytest.approx(11_638, abs=1)
    assert price.observed < price.upper


@pytest.mark.parametrize("method", ["rptb", "robust"])
@pytest.mark.parametrize("first", [1988, 1995, 1998])
def test_secura_points_to_development_whichever_years_are_kept(shared_data, method, first):
    claims = pl.read_csv(shared_data / "secura.csv").filter(pl.col("year") >= first)
    time = {"years": 2002 - first, "dates": claims["year"], "method": method}
    price = evicore.layer_loss(claims["loss"], 5e6, 5e6, **time)
    assert "frequency_not_constant" in price.flags
    assert any("`development`" in note for note in price.notes)
    advice = " ".join([*price.notes, *(evicore.FLAGS[flag] for flag in price.flags)])
    assert "keep" not in advice


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"trend": "fit", "dates": None}, "needs the claims' dates"),
        (
            {"trend": 0.03, "dates": np.resize([2020, 2021, 2022, 2023], 2000), "years": 4},
            "5 years",
        ),
        ({"trend": 3}, "write 3% as 0.03"),
        ({"trend": math.nan}, "trend must be"),
        ({"trend": True}, "trend must be"),
        ({"counts": "binomial"}, "counts must be"),
        ({"reinstatement_rate": 1}, "there are none"),
        ({"reinstatement_rate": 1, "reinstatements": 0}, "there are none"),
        ({"reinstatement_rate": 100, "reinstatements": 1}, "write 100% as 1"),
    ],
)
def test_bad_input_is_refused_by_name(frechet, keywords, cause):
    time = {"years": 10, "dates": 2000 + np.arange(2000) % 10}
    with pytest.raises(evicore.AnalysisError, match=cause):
        evicore.annual_loss(frechet, 10, 10, **time | keywords)
