"""The model of the yearly counts, against plain integration and simulated books."""

import numpy as np
import pytest
from scipy import integrate, stats

from evicore.risk.years.counts import count_bands, posterior
from evicore.risk.years.history import History, Span
from evicore.risk.years.model import Timed, next_years
from evicore.tail.sample import prepare

pytestmark = pytest.mark.filterwarnings("error")


def timed(rng, rates):
    """A book with so many claims expected in each year from 2000."""
    dates = rng.permutation(np.repeat(2000 + np.arange(len(rates)), rng.poisson(rates)))
    history = History(Span(2000, 2000 + len(rates)), dates.astype(np.int16))
    k = min(int(4.25 * len(dates) ** 0.5), len(dates) // 2)
    return Timed(prepare(rng.random(len(dates)) ** -0.5), k, history, len(rates))


def modelled(rates, trend="auto", books=200):
    """Each book's claim rate for next year, and its model."""
    rng = np.random.default_rng(0)
    batch = [timed(rng, rates(rng) if callable(rates) else rates) for _ in range(books)]
    found = next_years(batch, "negative_binomial", trend, 400)
    return np.array([a.sample.n / b.years[0] for a, b in zip(batch, found, strict=True)]), found


@pytest.mark.parametrize("trend", [0.0, "fit", "auto"])
def test_the_posterior_is_that_of_a_plain_integration(trend):
    counts, lags = np.array([4, 9, 6, 11, 5, 19, 12, 22]), np.arange(-8.0, 0)
    v, b = np.linspace(1e-4, 1.6, 81), np.linspace(-0.3, 0.3, 61)
    means = np.geomspace(4, 30, 40)[:, None, None, None] * np.exp(b[:, None] * (lags - lags.mean()))
    shape = v[:, None, None] ** -2
    likelihood = stats.nbinom.pmf(counts, shape, shape / (shape + means)).prod(axis=3).sum(axis=0)
    of_v = stats.halfnorm(scale=0.4).pdf(v) * integrate.trapezoid(np.eye(len(v)), v) + (v == v[0])
    flat = np.abs(b) < 1e-9
    rise = stats.halfnorm(scale=0.08).pdf(b.round(9)) * 0.01 * (1 - flat / 2)
    of_b = {0.0: flat, "fit": stats.norm(scale=0.06).pdf(b), "auto": 3 * flat + rise}[trend]
    weights = likelihood * np.outer(of_v, of_b)
    weights /= weights.sum()

    yes = np.array([True])
    found = posterior(counts[None], np.ones((1, 8)), lags[None], yes, trend, yes & bool(trend))
    assert found.slope[0] == pytest.approx(weights.sum(axis=0) @ b, abs=0.002)
    assert found.chances[0] @ found.variances == pytest.approx(weights.sum(axis=1) @ v**2, rel=0.05)
    weights[0] *= 0.2  # the draws' odds of years that do not vary
    _, variances, [error] = found.draws(1597, np.ones((1, 8)), lags[None], np.zeros(1))
    assert variances[0, 1:].mean() == pytest.approx(
        np.average(v**2, weights=weights.sum(axis=1)), 0.05
    )
    spread = np.cov(b, aweights=weights.sum(axis=0), ddof=0) ** 0.5
    assert error == pytest.approx(spread, abs=0.002)


@pytest.mark.parametrize(("mean", "variance"), [(0.01, 0.1), (1, 0.04), (50, 1e-9), (1e6, 0.01)])
def test_the_band_of_a_known_law_is_its_quantiles(mean, variance):
    law = stats.nbinom(1 / variance, 1 / (1 + variance * mean))
    [found] = count_bands(np.full((1, 9), mean), np.full((1, 9), variance), 0.95)
    assert found == law.ppf([0.025, 0.975]).tolist()


@pytest.mark.parametrize("years", [5, 10, 30])
@pytest.mark.parametrize("claims", [100, 1000])
def test_the_default_adds_little_to_a_steady_book(years, claims):
    _, found = modelled(lambda rng: claims / years * rng.gamma(44, 1 / 44, years))
    assert 1 < np.mean([years / one.years[1:] for one in found]) < 1.05
    assert np.mean([bool(one.flags) for one in found]) < 0.08


def test_the_default_follows_a_rise_and_not_a_fall():
    rates, found = modelled(200 * 1.08 ** np.arange(15))
    assert np.median(rates) == pytest.approx(200 * 1.08**15, rel=0.06)
    assert all(f"{one.trend:+.1%} a year" in one.notes[0] for one in found)
    assert np.mean([bool(one.flags) for one in found]) < 0.08
    _, found = modelled(200 * 0.92 ** np.arange(15))
    assert {one.trend for one in found} == {0}
    flagged = [one for one in found if one.fitted_years]
    assert len(flagged) > 180
    assert np.median([one.fitted_years / one.years[0] for one in flagged]) > 1.5


def test_a_thin_first_year_is_hardly_taken_for_a_rise():
    rates, _ = modelled(np.append(40, np.full(11, 100)))
    assert np.mean(rates) == pytest.approx(100, rel=0.08)


def test_the_trend_that_is_stated_gives_the_same_level():
    book = timed(np.random.default_rng(0), 100 * 1.06 ** np.arange(12))
    [auto] = next_years([book], "negative_binomial", "auto", 400)
    [stated] = next_years([book], "negative_binomial", auto.trend, 400)
    assert stated.years[0] == pytest.approx(auto.years[0])
    assert np.mean(1 / auto.years[1:]) == pytest.approx(1 / auto.years[0])
    assert auto.years[1:].std() > 1.5 * stated.years[1:].std()


@pytest.mark.parametrize("trend", ["auto", 0.0, "fit"])
@pytest.mark.parametrize("reported", [[0.3], [0.5, 0.2], [0.6, 0.4, 0.1]])
def test_last_years_that_fall_short_leave_the_level(trend, reported):
    rates, found = modelled(300 * np.append(np.ones(12 - len(reported)), reported), trend, 60)
    assert np.median(rates) == pytest.approx(300, rel=0.12 if trend == "fit" else 0.06)
    told = [one for one in found if 2011 in one.left_out and "frequency_not_constant" in one.flags]
    assert len(told) > 54
    assert all(one.notes[-1].startswith("the claim rate leaves out 20") for one in told)
    if not trend:
        assert all(one.burn_years == 12 - len(one.left_out) for one in found)


def test_a_rise_does_not_hide_a_short_year_and_a_pause_in_it_is_none():
    rise = 200 * 1.1 ** np.arange(12)
    _, found = modelled(rise * np.append(np.ones(11), 0.5), books=60)
    assert sum(2011 in one.left_out for one in found) > 50
    _, found = modelled(np.minimum(rise, rise[8]), books=60)
    assert sum(bool(one.left_out) for one in found) < 6


def test_a_fall_that_has_lasted_three_years_mostly_stays_in_the_level():
    _, found = modelled(np.repeat([400, 200], [9, 3]), books=60)
    assert sum(bool(one.left_out) for one in found) < 30
    assert sum("frequency_not_constant" in one.flags for one in found) > 54


def test_a_series_gets_the_same_model_alone_as_in_a_batch():
    rng = np.random.default_rng(0)
    shapes = [[300], [90, 30], [40] * 6, [9, 20, 30, 50, 90, 99], [200] * 5 + [20], [0, 0, 0, 1, 3]]
    batch = [timed(rng, rates) for rates in shapes]
    batch += [batch[2]._replace(k=0), batch[2]._replace(history=None)]
    for one, together in zip(batch, next_years(batch, "negative_binomial", "auto", 9), strict=True):
        [alone] = next_years([one], "negative_binomial", "auto", 9)
        assert alone.years == pytest.approx(together.years, rel=1e-9)
        assert (alone.flags, alone.notes, alone.problem) == (together.flags, together.notes, None)


def test_a_stray_date_is_not_taken_for_a_rise():
    sample, k, history, years = timed(np.random.default_rng(0), [100] * 10)
    history.claim_years[500] = 1900
    strayed = Timed(sample, k, History(Span(1900, 2010), history.claim_years), years)
    [found] = next_years([strayed], "negative_binomial", "auto", 9)
    assert (found.trend, found.years[0]) == (0, pytest.approx(10))
    assert "do not span the stated years" in found.notes[0]
    [unstated] = next_years([strayed._replace(years=None)], "negative_binomial", "auto", 9)
    assert unstated.problem.status == "no_exposure"
