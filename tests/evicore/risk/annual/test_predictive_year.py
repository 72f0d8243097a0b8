"""`robust`'s year against a simulation in which every draw of the model has years of its own."""

import math

import numpy as np
import pytest

import evicore
from evicore.laws import law

pytestmark = pytest.mark.filterwarnings("error")

ATTACHMENT, LIMIT, YEARS_A_DRAW = 10, 20, 1000


@pytest.fixture(scope="module", params=["poisson", "varying years", "limits"])
def simulated(request):
    """A fit, and the layer's totals in a row of years for each of its draws."""
    rng = np.random.default_rng(0)
    y, given = law("frechet").sample(1000, rng), {"years": 8}
    if request.param == "varying years":
        given["dates"] = 2010 + rng.choice(8, 1000, p=rng.dirichlet(np.full(8, 8)))
    if request.param == "limits":
        given["policy_limits"] = rng.choice([14, 22, math.inf], 1000)
        y = np.minimum(y, given["policy_limits"])
    book = evicore.fit(y, **given)
    severity, next_year = book.pricer.severity, book.pricer.next_year
    assert (next_year.variance is not None) == (request.param == "varying years")

    amounts = np.linspace(ATTACHMENT, ATTACHMENT + LIMIT, 801)
    rates = severity.survival(amounts[:, None]) * severity.model.claims / next_year.years
    totals = []
    for draw, above in enumerate(rates.T[1:], 1):
        levels = np.ones(YEARS_A_DRAW)
        if next_year.variance is not None:
            levels = rng.gamma(1 / next_year.variance[draw], next_year.variance[draw], len(levels))
        counts = rng.poisson(above[0] * levels)
        paid = np.interp(-rng.uniform(0, above[0], counts.sum()), -above, amounts) - ATTACHMENT
        totals.append(np.bincount(np.repeat(np.arange(len(counts)), counts), paid, len(counts)))
    return book, np.array(totals)


@pytest.mark.parametrize(
    ("terms", "cover"),
    [
        ({}, math.inf),
        ({"reinstatements": 0}, LIMIT),
        ({"aggregate_deductible": 15}, math.inf),
        ({"aggregate_deductible": 5, "aggregate_limit": 50, "reinstatements": 4}, 50),
    ],
)
def test_the_mean_and_the_quantiles_are_those_of_all_the_years(simulated, terms, cover):
    book, totals = simulated
    paid = np.clip(totals - terms.get("aggregate_deductible", 0), 0, cover)
    mean = book.annual_loss(ATTACHMENT, LIMIT, **terms)
    assert (mean.statistic, mean.estimate) == ("predictive", pytest.approx(paid.mean(), rel=0.015))
    for p in (0.9, 0.995):
        bad = book.annual_loss(ATTACHMENT, LIMIT, quantile=p, **terms)
        assert bad.estimate == pytest.approx(np.quantile(paid, p), rel=0.015)


@pytest.mark.parametrize(
    ("terms", "rates", "cover"),
    [
        ({"reinstatements": 2, "reinstatement_rate": 1}, [1, 1], 3 * LIMIT),
        ({"reinstatement_rate": [0, 0.5, 2]}, [0, 0.5, 2], 4 * LIMIT),
        ({"reinstatement_rate": [0.5, 3], "aggregate_limit": 48}, [0.5, 3], 48),
        ({"reinstatement_rate": [1], "aggregate_deductible": 10}, [1], 2 * LIMIT),
    ],
)
def test_the_premiums_pay_the_losses_over_all_the_years(simulated, terms, rates, cover):
    book, totals = simulated
    paid = np.clip(totals - terms.get("aggregate_deductible", 0), 0, cover)
    restored = np.minimum(paid, cover - LIMIT) / LIMIT
    income = 1 + sum(rate * np.clip(restored - j, 0, 1) for j, rate in enumerate(rates))
    price = book.annual_loss(ATTACHMENT, LIMIT, **terms)
    assert price.premium * income.mean() == pytest.approx(paid.mean(), rel=0.01)
    ends = np.quantile(paid.mean(axis=1) / income.mean(axis=1), [0.025, 0.975])
    assert (price.premium_lower, price.premium_upper) == pytest.approx(ends, rel=0.08)


@pytest.mark.parametrize("seed", [4, 9, 10])
def test_a_whole_books_bad_year_is_that_of_every_draw_worked_out_in_full(seed):
    rng = np.random.default_rng(seed)
    levels = rng.gamma(10, size=15)
    dates = 2005 + rng.choice(15, 450, p=levels / levels.sum())
    book = evicore.fit(rng.random(450) ** -0.5, dates=dates, max_loss=150)
    pricer, step = book.pricer, 0.25
    above = np.array([pricer.severity.layer(a, step) / step for a in step * np.arange(601)]).T
    sizes = np.fft.rfft(-np.diff(above, prepend=1, append=0), 8192)
    rates = (pricer.model.claims / pricer.next_year.years)[:, None]
    variances = pricer.next_year.variance[:, None].clip(1e-8)
    chances = np.fft.irfft((1 - variances * rates * (sizes - 1)) ** (-1 / variances)).cumsum(axis=1)

    year = book.annual_loss(quantile=0.995)
    assert year.estimate == pytest.approx(
        step * (chances[1:].mean(axis=0) < 0.995).sum(), rel=0.025
    )
    ends = pricer.model.summarise(step * (chances < 0.995).sum(axis=1))[1:]
    assert (year.lower, year.upper) == pytest.approx(ends, rel=0.04)
