import numpy as np
import pytest
from scipy import special, stats

import evicore
from evicore import AnalysisError, Prior, group_priors
from evicore.inference.methods.robust import inform
from evicore.laws import law
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.joint import TABLE_SCORES, joint_laws
from evicore.tail.sample import prepare


def robust(samples, prior=None, **keywords):
    return evicore.intervals(samples, method="robust", prior=prior, **keywords)


def covered(found, truth):
    return (found.lower <= truth) & (truth <= found.upper)


@pytest.mark.parametrize(("n", "true", "stated"), [(16, 0.5, 0.7), (200, 0.6, 0.3), (60, -0.2, 0)])
def test_the_gpds_posterior_of_gamma_is_bayes_rule(n, true, stated):
    """Against sums over a plain grid of γ and σ, with SciPy's densities."""
    above = FreeExcesses.of([prepare(stats.genpareto(true).rvs(n, 1))], [n // 2])
    gamma, log_scale = np.linspace(-0.69, 2.5, 700)[:, None], np.linspace(-4, 3, 150)
    height = sum(stats.genpareto.logpdf(x, gamma, 0, np.exp(log_scale)) for x in above.values)
    scale = 0.2 / (1 + stated) / np.sqrt(2)
    mass = np.exp(height) * stats.t(4, np.log1p(stated), scale).pdf(np.log1p(gamma))
    chances = [0.025, 0.5, 0.975]
    expected = np.interp(chances, mass.sum(axis=1).cumsum() / mass.sum(), gamma[:, 0])
    [gammas] = inform(joint_laws([above]).tables, [Prior(stated, 0.2)]).gammas
    found = np.interp(special.ndtri(chances), TABLE_SCORES, gammas)
    assert found == pytest.approx(expected, abs=0.015)


def test_a_batch_may_mix_stated_priors_with_a_groups_and_with_none():
    ys = law("burr").sample((210, 80), 0)
    priors = [
        (one, Prior(0.3 + i / 500, 0.1), None)[i % 3] for i, one in enumerate(group_priors(ys))
    ]
    alone = [evicore.interval(y, method="robust", prior=p) for y, p in zip(ys, priors, strict=True)]
    assert list(robust(ys, priors)) == alone


def test_a_wide_prior_changes_little_and_a_tight_one_decides():
    y = law("frechet").sample(500, 0)
    alone = evicore.interval(y, method="robust")
    wide, tight = robust([y, y], [Prior(0.5, 10), Prior(0.6, 0.01)])
    assert (wide.lower, wide.upper) == pytest.approx((alone.lower, alone.upper), abs=0.005)
    assert (tight.lower, tight.upper) == pytest.approx((0.58, 0.62), abs=0.003)
    assert tight.credibility_weight < 0.01 < 0.99 < wide.credibility_weight
    assert (alone.credibility_weight, tight.group_gamma) == (None, 0.6)


def test_priors_come_from_the_others_whatever_their_order():
    ys = [law("frechet").sample(n, n) for n in (8, 12, 40, 300, 300, 900)]
    priors = group_priors(ys)
    backwards = group_priors(ys[::-1])[::-1]
    assert list(robust(ys[1:], priors[1:])) == list(robust(ys[1:], backwards[1:]))
    changed = group_priors([*ys[:-1], ys[-1] ** 2])
    assert changed[-1].of_gpd == pytest.approx(priors[-1].of_gpd, abs=1e-6)
    # Its own claims enter its curve's prior only by showing that the series differ more.
    assert changed[-1].gamma == pytest.approx(priors[-1].gamma, abs=0.01)
    assert changed[-1].sd > priors[-1].sd
    assert changed[1].gamma > priors[1].gamma + 0.01
    assert robust(ys[1:], priors[1:])[0] == evicore.interval(
        ys[1], method="robust", prior=priors[1]
    )


@pytest.mark.parametrize("source", [law("gpd", gamma=0.2), law("frechet"), law("exponential")])
def test_a_group_from_one_law_is_covered_by_shorter_intervals(source):
    ys = source.sample((120, 500), 0)
    found, alone = robust(ys, group_priors(ys)), robust(ys)
    assert stats.binomtest(covered(found, source.gamma).sum(), 120, 0.95, "less").pvalue > 0.01
    assert np.mean(found.upper - found.lower) < 0.85 * np.mean(alone.upper - alone.lower)
    assert np.mean(["unlike_its_group" in flags for flags in found.flags]) <= 0.05


def test_a_series_unlike_its_group_is_flagged_and_keeps_its_own_gamma():
    ys = [
        *law("frechet", gamma=0.3).sample((20, 1000), 0),
        law("frechet", gamma=1.2).sample(2000, 1),
    ]
    found = robust(ys, group_priors(ys))
    assert ["unlike_its_group" in flags for flags in found.flags] == [False] * 20 + [True]
    assert covered(found, 1.2)[-1]


@pytest.fixture(scope="module")
def members():
    """Twelve series of one bending law, whose claims differ in size."""
    sizes = np.geomspace(40, 900, 12).astype(int)
    return [(1 + n % 3) * law("lognormal").sample(n, n) for n in sizes]


def test_a_groups_prices_add_up_to_those_of_its_pooled_claims(members):
    pooled = np.concatenate(members)
    balanced, apart = (
        evicore.fits(members, years=1, prior=group_priors(members, one_money=one_money))
        for one_money in (True, False)
    )
    whole, gaps = evicore.fit(pooled, years=1), []
    for start in (*np.quantile(pooled, [0.95, 0.995]), pooled.max()):
        expected = whole.layer_loss(start, start).estimate
        sums = [one.layer_loss(start, start).estimate.sum() for one in (balanced, apart)]
        gaps.append(np.abs(np.array(sums) / expected - 1))
    assert np.max(gaps, axis=0)[0] < 0.05 < np.max(gaps, axis=0)[1]


def test_a_series_currency_moves_no_others_price_unless_they_are_in_one_money(members):
    def prices(ys, **money):
        return evicore.fits(ys, prior=group_priors(ys, **money)).quantile(0.999).estimate

    units = np.append(1000, np.ones(11))
    converted = [y * unit for y, unit in zip(members, units, strict=True)]
    assert prices(converted, one_money=False) == pytest.approx(
        units * prices(members, one_money=False), rel=1e-5
    )
    assert prices([1000 * y for y in members]) == pytest.approx(1000 * prices(members), rel=1e-5)


def test_a_few_far_larger_claims_are_not_priced_up_by_pooling_them_with_small_ones():
    rng, source, ratios = np.random.default_rng(0), law("lognormal"), []
    for _ in range(20):
        ys = [1000 * source.sample(100, rng), source.sample(5000, rng)]
        found = evicore.quantile(ys[0], 0.99, prior=group_priors(ys)[0])
        ratios.append(found.estimate / (1000 * source.quantile(0.99)))
    assert np.median(ratios) == pytest.approx(1, abs=0.3)


def test_no_price_depends_on_the_order_of_the_series(members):
    forwards, backwards = (
        list(evicore.fits(ys, prior=group_priors(ys)).layer_loss(30, 30))
        for ys in (members, members[::-1])
    )
    assert forwards == backwards[::-1]


def test_a_series_unlike_its_group_keeps_its_own_prices():
    rng, odd, hits = np.random.default_rng(0), law("pareto", gamma=0.9), 0
    for _ in range(25):
        ys = [odd.sample(500, rng), *law("pareto", gamma=0.3).sample((8, 500), rng)]
        found = evicore.quantile(ys[0], 0.998, prior=group_priors(ys)[0])
        hits += found.lower <= odd.quantile(0.998) <= found.upper
    assert stats.binomtest(hits, 25, 0.9, "less").pvalue > 0.01


def test_a_stated_prior_moves_the_prices_its_way():
    y = law("frechet").sample(100, 0)
    priors = [Prior(0.3, 0.05), None, Prior(0.8, 0.05), Prior(0.5, 10)]
    light, alone, heavy, vague = evicore.fits([y] * 4, prior=priors).quantile(0.999)
    assert light.estimate < alone.estimate < heavy.estimate
    assert light.upper / light.lower < alone.upper / alone.lower
    assert vague.estimate == pytest.approx(alone.estimate, rel=0.1)


def test_ten_claims_are_enough_with_a_prior_even_if_some_are_capped_or_tied():
    y, prior = np.sort(law("frechet").sample(10, 3)), Prior(0.5, 0.2)
    capped, tied = np.minimum(y, y[-3]), np.maximum(y, y[-4])
    found = robust(
        [y, capped, tied, y[1:]], prior, censored=[None, y >= y[-3], None, None], errors="status"
    )
    assert found.status.tolist() == ["ok", "ok", "ok", "too_few"]
    assert covered(found, 0.5)[:3].all()
    with pytest.raises(AnalysisError, match="`credibility`"):
        evicore.interval(y, method="robust")
    assert "credibility" not in robust([y[1:]], errors="status").reason[0]


def test_capped_claims_do_not_lower_the_prior():
    ys = law("pareto").sample((30, 400), 0)
    limit = np.quantile(ys, 0.97)
    declared = group_priors(np.minimum(ys, limit), censored=ys >= limit)[0]
    assert declared.gamma == pytest.approx(0.5, abs=0.08)
    assert group_priors(np.minimum(ys, limit))[0].gamma < 0.35


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda y: Prior(0.5, 0), "sd must be"),
        (lambda y: Prior(float("nan"), 0.1), "gamma must be"),
        (lambda y: group_priors([y]), "two series"),
        (lambda y: group_priors([y, y[:5]]), "two series"),
        (lambda y: group_priors([y, y, y * np.nan]), "series 2.*NaN"),
        (lambda y: evicore.interval(y, method="rptb", prior=Prior(0.5, 0.1)), 'method="robust"'),
        (lambda y: evicore.interval(y, method="robust", prior=0.5), "must be a `Prior"),
        (lambda y: robust([y, y], [Prior(0.5, 0.1)]), "1 entries for 2"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(AnalysisError, match=cause):
        call(law("frechet").sample(100, 0))
