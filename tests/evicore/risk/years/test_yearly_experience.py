from collections import Counter

import numpy as np
import pandas as pd
import pytest

import evicore
from evicore.laws import law

pytestmark = pytest.mark.filterwarnings("error")

EVEN = np.full(20, 100.0)
GROWTH = 2 ** np.linspace(0, 1, 20)


def book(rng, rates, gammas=0.5):
    place = np.repeat(np.arange(len(rates)), rng.poisson(rates))
    return rng.random(len(place)) ** -np.broadcast_to(gammas, len(rates))[place], 2000 + place


def shares(count, make, **keywords):
    rng, keywords["method"] = np.random.default_rng(0), "rptb"  # the flags are those of any method
    found = (evicore.yearly_experience(*make(rng), **keywords).flags for _ in range(count))
    return Counter({flag: n / count for flag, n in Counter(sum(found, ())).items()})


def test_steady_books_are_seldom_flagged():
    assert 0 < max(shares(400, lambda rng: book(rng, EVEN)).values()) <= 0.05


@pytest.mark.parametrize(
    "rates", [69 * GROWTH, np.repeat([80, 120], 10), np.append(EVEN[1:], 45), [900, 900, 250]]
)
def test_a_trend_a_step_or_an_immature_year_is_caught(rates):
    assert shares(30, lambda rng: book(rng, rates))["frequency_not_constant"] > 0.9


def test_a_missing_year_is_caught():
    y, years = book(np.random.default_rng(0), [100, 100, 0, 100, 0, 100, 100])
    assert "frequency_not_constant" in evicore.yearly_experience(y, years).flags


def test_growth_that_the_exposure_explains_is_not_flagged():
    exposure = dict(enumerate(GROWTH, 2000))
    found = shares(100, lambda rng: book(rng, 69 * GROWTH), exposure=exposure)
    assert found["frequency_not_constant"] <= 0.06


def test_years_that_only_vary_are_overdispersed():
    found = shares(100, lambda rng: book(rng, rng.gamma(25, 4, 20)))
    assert found["overdispersed"] > 0.9 > 0.12 > found["frequency_not_constant"]


def test_a_tail_that_thickens_is_caught():
    def make(rng):
        y, years = book(rng, EVEN)
        return np.where(y > 3, 3 * (y / 3) ** np.where(years < 2010, 0.6, 1.6), y), years

    assert shares(30, make)["tail_not_constant"] > 0.9


def test_tied_amounts_and_rising_limits_are_no_drift():
    rng, raised = np.random.default_rng(0), []
    for _ in range(60):
        y, years = book(rng, EVEN)
        limits = 6 + 2 * (years - 2000)
        capped = evicore.yearly_experience(np.minimum(y, limits), years, censored=y >= limits)
        raised += [*capped.flags, *evicore.yearly_experience(y.round(), years, 50).flags]
    assert raised.count("tail_not_constant") <= 6


def test_partial_years_count_for_their_share():
    days = np.arange("2019-10-01", "2024-04-01", dtype="datetime64[D]")
    y = law("pareto").sample(len(days), 0)
    found = evicore.yearly_experience(y, days)
    assert found.share_of_year == pytest.approx([92 / 365, 1, 1, 1, 1, 91 / 366])
    assert found.expected_claims == pytest.approx(found.claims, rel=0.003)
    above = pd.Series(y > found.threshold).groupby(pd.DatetimeIndex(days).year).sum()
    assert (found.exceedances.tolist(), found.flags) == (above.tolist(), ())
    for same in (pd.Series(days), days.tolist(), days.astype(str)):
        assert evicore.yearly_experience(y, same).exposure.tolist() == found.exposure.tolist()


def test_exposure_scales_every_figure_per_year(frechet):
    dates, exposure = np.repeat([2021, 2022], [500, 1500]), {2021: 10, 2022: 30, 2023: 50}

    def figures(**time):
        found = [
            evicore.layer_loss(frechet, 10, 20, **time),
            evicore.return_level(frechet, 100, **time),
            evicore.annual_loss(frechet, 10, 20, reinstatements=9, **time),
        ]
        return [*(one.estimate for one in found), found[0].observed]

    known = {"years": 2, "dates": dates, "exposure": exposure, "counts": "poisson"}
    assert figures(**known) == pytest.approx(figures(years=40 / 50))
    assert figures(**known, next_exposure=8) == pytest.approx(figures(years=40 / 8))
    empty_first = known | {"years": 4, "exposure": {2019: 1, 2020: 4} | exposure}
    assert figures(**empty_first) == pytest.approx(figures(years=45 / 50))


@pytest.mark.parametrize(
    ("time", "cause"),
    [
        ({"exposure": {2021: 1, 2022: 1}}, r"2023 has claims \(1,000\) but no exposure"),
        ({"exposure": {2021: 1, 2022: 1, 2023: 0}}, "2023 has claims"),
        ({"exposure": {2021: 1, 2023: 1}}, "leaves out 2022"),
        ({"exposure": {2019: 1, 2023: 1}, "dates": np.full(2000, 2023)}, "the dates span 1:"),
        ({"exposure": {2021: -1}}, "the exposure of 2021"),
        ({"exposure": [1, 2, 3]}, "must map each year"),
        ({"exposure": {2021: 1}, "dates": None}, "give dates"),
        ({"next_exposure": 5}, "give exposure"),
        ({"dates": [2021]}, "give one each"),
        ({"dates": np.full(2000, 20210131)}, "must all be dates"),
        ({"dates": np.full(2000, np.nan)}, "none missing"),
        ({"dates": ["2021-01-31", None] * 1000}, "none missing"),
    ],
)
def test_bad_time_is_refused_by_name(frechet, time, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        evicore.layer_loss(frechet, 10, years=3, **{"dates": np.repeat([2021, 2023], 1000)} | time)
