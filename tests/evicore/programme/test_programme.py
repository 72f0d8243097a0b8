"""A fit's programme and its simulated years, against brute force and `annual_loss`."""

import math

import numpy as np
import pytest

import evicore

LAYERS = [
    {"attachment": 2, "limit": 3, "aggregate_deductible": 6, "aggregate_limit": 15},
    {"attachment": 8, "limit": 12, "reinstatement_rate": [0.5, 1]},
    {"attachment": 20, "limit": 30},
]
# Each one's attachment, width, deductible and cover.
TERMS = [(2, 3, 6, 15), (8, 12, 0, 36), (20, 30, 0, math.inf)]


def pareto(gamma, count):
    return ((np.arange(count) + 0.5) / count) ** -gamma


def parts_of(year, amounts, years):
    gross = np.bincount(year, amounts, years)
    paid = [
        (np.bincount(year, (amounts - start).clip(0, width), years) - deductible).clip(0, cover)
        for start, width, deductible, cover in TERMS
    ]
    return [gross, gross - sum(paid), *paid]


def measures(totals):
    level = np.quantile(totals, 0.995)
    return [totals.mean(), level, level + (totals - level).clip(0).mean() / 0.005]


def estimates(part):
    return [one.estimate for one in (part.mean, part.quantile[0.995], part.tvar[0.995])]


@pytest.fixture(scope="module")
def dated():
    rng = np.random.default_rng(4)
    levels = rng.gamma(10, size=15)
    dates = 2005 + rng.choice(15, 450, p=levels / levels.sum())
    return evicore.fit(rng.random(450) ** -0.5, dates=dates, max_loss=150)


@pytest.mark.parametrize("rate", [3, 20])
def test_given_the_parameters_every_part_agrees_with_brute_force(rate):
    fit = evicore.fit(pareto(0.5, 20_000), 5000, years=20_000 / rate, max_loss=250, method="ptb")
    rng, years = np.random.default_rng(0), 600_000
    year = np.repeat(np.arange(years), rng.poisson(rate, years))
    amounts = rng.uniform(250**-2, 1, len(year)) ** -0.5
    truth, found = parts_of(year, amounts, years), fit.programme(LAYERS)

    for part, totals in zip((found.gross, found.net), truth, strict=False):
        assert estimates(part) == pytest.approx(measures(totals), rel=0.02)
    for part, totals, terms in zip(found.layers, truth[2:], TERMS, strict=True):
        assert estimates(part) == pytest.approx(measures(totals), rel=0.1, abs=0.02)
        assert part.chance_hit == pytest.approx((totals > 0).mean(), abs=0.01)
        used_up = totals == terms[3] if terms[3] < math.inf else np.bincount(year, amounts > 50) > 0
        assert part.chance_exhausted == pytest.approx(used_up.mean(), rel=0.2, abs=0.001)


def test_simulated_years_have_the_programmes_figures_and_those_of_annual_loss(dated):
    found, years = dated.programme(LAYERS), dated.simulate(200_000, LAYERS)
    gross = np.bincount(years.year, years.gross)[1:]
    paid = [np.bincount(years.year, column)[1:] for column in years.recoveries.T]

    assert estimates(found.gross) == pytest.approx(measures(gross), rel=0.02)
    assert estimates(found.net) == pytest.approx(measures(gross - sum(paid)), rel=0.02)
    for layer, part, totals in zip(LAYERS, found.layers, paid, strict=True):
        price = dated.annual_loss(**layer)
        assert part.mean.estimate == price.estimate == pytest.approx(totals.mean(), rel=0.02)
        assert estimates(part) == pytest.approx(measures(totals), rel=0.06)
    whole = dated.annual_loss(quantile=0.995)
    ends = whole.estimate, whole.lower, whole.upper
    assert found.gross.quantile[0.995][:3] == pytest.approx(ends, rel=0.05)


def test_each_simulated_year_keeps_the_terms(dated):
    years = dated.simulate(3000, LAYERS)
    large = years.rank >= 0

    assert years.year[~large].tolist() == list(range(1, 3001))
    assert years.gross[large].max() <= 150
    assert not years.recoveries[~large].any()
    expected = parts_of(years.year[large], years.gross[large], 3001)[2:]
    for column, totals in zip(years.recoveries.T, expected, strict=True):
        assert np.bincount(years.year, column) == pytest.approx(totals)
    assert np.array_equal(years.gross, dated.simulate(3000, LAYERS).gross)
    assert not np.array_equal(years.gross[:9], dated.simulate(3000, LAYERS, rng=1).gross[:9])


def test_means_and_premiums_add_up(dated):
    found = dated.programme(LAYERS[::-1])
    parts, priced = (found.net, *found.layers), found.layers[1]

    for field in ("estimate", "observed"):
        total = sum(getattr(part.mean, field) for part in parts)
        assert total == pytest.approx(getattr(found.gross.mean, field))
    assert priced.premium == dated.annual_loss(**LAYERS[1]).premium < priced.mean.estimate
    assert priced.premium + priced.reinstatement_premium == pytest.approx(priced.mean.estimate)
    assert priced.rate_on_line == priced.premium / 12


def test_the_past_years_own_figures():
    amounts, dates = pareto(0.5, 400), 2000 + np.arange(400) % 10
    found = evicore.fit(amounts, dates=dates, trend=0).programme(LAYERS, [0.8, 0.995])

    for part, totals in zip(
        (found.gross, found.net), parts_of(dates - 2000, amounts, 10), strict=False
    ):
        worst = np.sort(totals)[::-1]
        seen = part.worst_year, part.quantile[0.8].observed, part.tvar[0.8].observed
        assert seen == pytest.approx((worst[0], worst[2], worst[:2].mean()))
        assert part.quantile[0.995].observed is None


def test_an_infinite_mean_is_said_to_be_so_and_an_unlimited_layer_takes_it_from_the_net():
    amounts = pareto(1.4, 3000)
    found = evicore.fit(amounts, years=10).programme([(1000, None)])

    for part in (found.gross, *found.layers):
        for figure in (part.mean, part.tvar[0.995]):
            assert figure.estimate == math.inf
            assert any("infinite" in note and "max_loss" in note for note in figure.notes)
    assert found.net.mean.estimate == pytest.approx(amounts.clip(max=1000).sum() / 10, rel=0.05)
    assert found.net.tvar[0.995].upper < math.inf > found.gross.quantile[0.995].estimate
    bounded = evicore.fit(amounts, years=10, max_loss=1e7).programme()
    assert bounded.gross.tvar[0.995].upper < math.inf


def test_the_papers_infinite_net_is_not_called_a_median():
    net = evicore.fit(pareto(1.4, 3000), years=10, method="ptb").programme([(10, 10)]).net
    assert (net.mean.estimate, net.mean.statistic) == (math.inf, "central")


@pytest.mark.parametrize("method", ["robust", "rptb", "gpd"])
@pytest.mark.parametrize("gamma", [0.2, 0.7])
def test_figures_are_in_order(method, gamma):
    amounts = np.random.default_rng(1).random(600) ** -gamma
    found = evicore.fit(amounts, years=6, method=method).programme(LAYERS, [0.9, 0.99, 0.999])

    for part in (found.gross, found.net, *found.layers):
        levels, tvars = ([f.estimate for f in each.values()] for each in (part.quantile, part.tvar))
        assert levels == sorted(levels) and tvars == pytest.approx(sorted(tvars))
        for p, level in part.quantile.items():
            assert np.all(np.array(level[:3]) <= part.tvar[p][:3])
        for figure in (part.mean, *part.quantile.values(), *part.tvar.values()):
            assert 0 <= figure.lower <= figure.estimate <= figure.upper
    assert np.all(np.array(estimates_at(found.net)) <= estimates_at(found.gross))


def estimates_at(part):
    return [one.estimate for one in (part.mean, *part.quantile.values(), *part.tvar.values())]


@pytest.mark.parametrize(
    ("keywords", "layers", "told"),
    [
        ({"years": 5}, [(10, 20), (25, 10)], "may not overlap"),
        ({"years": 5}, [(10, None), (25, 10)], "may not overlap"),
        ({"years": 5}, (10, 20), "each of them is"),
        ({}, [], "claim rate is unknown"),
        ({"years": 5, "floor": 1}, [(0.5, 1)], "below the reporting floor"),
    ],
)
def test_what_cannot_be_priced_says_why(keywords, layers, told):
    fit = evicore.fit(pareto(0.5, 500), **keywords)
    for ask in (lambda: fit.programme(layers), lambda: fit.simulate(10, layers)):
        with pytest.raises(evicore.AnalysisError, match=told):
            ask()
