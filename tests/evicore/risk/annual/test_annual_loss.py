import math
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import evicore
from evicore.inference.options import Method
from evicore.laws import law
from evicore.risk.annual.compound import Payouts
from evicore.risk.annual.loss import AnnualLoss
from evicore.risk.request import Terms
from evicore.risk.severity import Severity
from tests.evicore.inference.options import suited

pytestmark = pytest.mark.filterwarnings("error")


def numbers(result):
    return result.estimate, result.lower, result.upper


def simulated_years(y, fit, attachment, limit, years, count, max_loss=math.inf):
    """Totals of the model that the estimate rests on: the claims, then a Pareto above them."""
    rng, u, n = np.random.default_rng(0), fit.threshold, len(y)
    body = y[(y > attachment) & (y < u)]
    start = max(attachment, u)
    beyond = (max_loss / u) ** (-1 / fit.gamma)
    reach = (start / u) ** (-1 / fit.gamma)
    in_tail = n * (fit.k + 1) / (n + 1) * (reach - beyond) / (1 - beyond)

    def totals(rate, draw):
        counts = rng.poisson(rate / years, count)
        paid = np.minimum(draw(counts.sum()) - attachment, limit or math.inf)
        return np.bincount(np.repeat(np.arange(count), counts), paid, count)

    found = totals(in_tail, lambda size: u * rng.uniform(beyond, reach, size) ** -fit.gamma)
    return found + totals(len(body), lambda size: rng.choice(body, size)) if len(body) else found


@pytest.mark.parametrize(
    ("attachment", "limit", "reinstatements", "deductible", "max_loss", "count"),
    [
        (10, 40, None, 0, math.inf, 1_000_000),
        (10, 20, 2, 0, math.inf, 1_000_000),
        (10, 20, None, 15, math.inf, 1_000_000),
        (10, 1e9, 0, 5, 80, 1_000_000),
        (4, 10, 9, 20, math.inf, 200_000),  # across the threshold
        (0, None, None, 200, 60, 30_000),  # every claim
    ],
)
def test_the_mean_and_quantile_are_those_of_a_simulation(
    frechet, attachment, limit, reinstatements, deductible, max_loss, count
):
    terms = {"reinstatements": reinstatements, "aggregate_deductible": deductible}
    mean, quantile = (
        evicore.annual_loss(
            frechet,
            attachment,
            limit,
            method="rptb",
            years=10,
            quantile=p,
            max_loss=max_loss,
            **terms,
        )
        for p in (None, 0.995)
    )
    totals = simulated_years(frechet, mean, attachment, limit, 10, count, max_loss)
    cover = math.inf if reinstatements is None else (reinstatements + 1) * limit
    paid = np.clip(totals - deductible, 0, cover)
    assert mean.estimate == pytest.approx(paid.mean(), rel=0.01)
    assert quantile.estimate == pytest.approx(np.quantile(paid, 0.995), rel=0.01)


@pytest.mark.parametrize("years", [0.05, 10, 300])
def test_a_thin_layer_counts_its_claims(frechet, years):
    """Every claim that reaches it takes all of it, so the total is Poisson, at any frequency."""
    width = 2.0**-20
    rate = evicore.layer_loss(frechet, 10, width, method="rptb", years=years).estimate / width
    counts, cover = stats.poisson(rate), round(rate) + 1
    found = evicore.annual_loss(frechet, 10, width, method="rptb", years=years, quantile=0.995)
    limited = evicore.annual_loss(
        frechet, 10, width, method="rptb", years=years, reinstatements=cover - 1
    )
    assert found.estimate == counts.ppf(0.995) * width
    assert limited.estimate / width == pytest.approx(counts.sf(np.arange(cover)).sum(), rel=1e-4)


@pytest.mark.parametrize("years", [1, 0.02])
def test_a_stop_loss_on_very_many_claims_follows_their_moments(frechet, years):
    """The total is then nearly a shifted gamma, and its spread is tiny beside its mean."""
    limit = float(np.quantile(frechet, 0.9))
    mean, variance, third = ((np.minimum(frechet, limit) ** j).sum() / years for j in (1, 2, 3))
    total = stats.pearson3(third / variance**1.5, 0, variance**0.5)
    model = evicore.fit(frechet, method="rptb").pricer.model
    central = Severity(model).take(np.zeros(8, dtype=np.int64))
    loss = AnnualLoss(Payouts(central, 0, limit, years), Terms(0, limit, mean))
    assert loss.quantile(0.995).estimate == pytest.approx(total.ppf(0.995), rel=0.005)
    assert loss.mean().estimate == pytest.approx(total.expect(lb=0), rel=0.005)


def test_terms_that_never_bite_leave_the_loss_per_year(frechet):
    plain = evicore.layer_loss(frechet, 10, 40, years=10)
    assert numbers(evicore.annual_loss(frechet, 10, 40, years=10)) == numbers(plain)
    remote = evicore.annual_loss(frechet, 10, 40, years=10, reinstatements=1000)
    assert numbers(remote) == pytest.approx(numbers(plain), rel=0.005)


def test_a_layer_that_is_seldom_reached_has_a_quantile_of_nothing(frechet):
    assert evicore.annual_loss(frechet, 1000, 1000, years=10, quantile=0.995).estimate == 0


@pytest.mark.parametrize("method", get_args(Method))
def test_the_interval_is_that_of_all_the_draws(frechet, method):
    """Against a simulation in which each draw of the model has years of its own."""
    model = evicore.fit(frechet, method=method, rng=0).pricer.model
    start, rng = max(10, model.threshold), np.random.default_rng(0)
    width = 2.0**-20
    rate = model.claims / 10 * Severity(model).survival(start)
    counts = rng.poisson(rate, (1000, len(rate)))
    expected = model.summarise(np.clip(counts - 1, 0, 3).mean(axis=0) * width)
    with np.errstate(over="ignore"):
        payouts = Payouts(Severity(model), start, width, 10)
        found = AnnualLoss(payouts, Terms(start, width, width, 3 * width)).mean()
    assert found[1:3] == pytest.approx(expected[1:], rel=0.03)


def test_an_unlimited_total_has_a_quantile_where_it_has_no_mean(pareto_quantiles):
    y, terms = pareto_quantiles**2.6, {"years": 10, "aggregate_deductible": 1000}
    assert evicore.annual_loss(y, 100, None, **terms).estimate == math.inf
    assert math.isfinite(evicore.annual_loss(y, 100, None, quantile=0.995, **terms).upper)


@given(
    st.sampled_from([0.05, 0.5, 1.5]),
    st.sampled_from([40, 1000]),
    st.sampled_from(get_args(Method)),
    st.sampled_from([0.3, 0.95, 1]),
    st.sampled_from([(None, None), (0.01, 0), (1, 1), (1e6, None), (1e6, 3)]),
    st.sampled_from([0, 0.5, 30]),
    st.sampled_from([None, 0.01, 0.5, 0.995]),
)
def test_results_are_ordered_and_scale_with_the_units(gamma, n, method, place, layer, share, p):
    y = law("frechet", gamma=gamma).sample(n, n)
    start, (ratio, reinstatements) = np.quantile(y, place), layer

    def in_units(unit):
        return evicore.annual_loss(
            y * unit,
            start * unit,
            ratio and ratio * start * unit,
            years=10,
            reinstatements=reinstatements,
            aggregate_deductible=share * start * unit,
            quantile=p,
            **suited({"method": method, "rng": 0, "draws": 300}),
        )

    found = in_units(1)
    cover = math.inf if reinstatements is None else (reinstatements + 1) * ratio * start
    assert 0 <= found.lower <= found.estimate <= found.upper <= cover * (1 + 1e-9)
    assert in_units(2.0**40).estimate / 2**40 == pytest.approx(found.estimate, rel=1e-3, abs=1e-9)


@pytest.mark.parametrize(
    ("limit", "terms", "cause"),
    [
        (None, {"reinstatements": 1}, "unlimited layer has nothing to reinstate"),
        (10, {"reinstatements": -1}, "reinstatements must be a whole number"),
        (10, {"reinstatements": 1.5}, "reinstatements must be a whole number"),
        (10, {"aggregate_deductible": -5}, "aggregate_deductible"),
        (10, {"quantile": 99.5}, "quantile must be below 1"),
        (-10, {}, "limit"),
    ],
)
def test_bad_terms_are_refused_by_name(frechet, limit, terms, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        evicore.annual_loss(frechet, 10, limit, years=10, **terms)


@pytest.mark.parametrize("method", ["gpd", "rptb"])
def test_a_year_beyond_all_numbers_is_infinite(frechet, method):
    book = evicore.fit(np.append(frechet, 1e30), 3, method=method, years=5)
    year = book.annual_loss(3, None, quantile=0.995)
    assert 3 < year.lower <= year.estimate <= year.upper == math.inf
