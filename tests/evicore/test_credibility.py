import numpy as np
import pytest
from scipy import special, stats

import evicore
from evicore import AnalysisError, Prior, group_priors
from evicore.inference.engines.posterior import Posterior, inform
from evicore.laws import law
from evicore.tail.draws import lattice
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.gpd.joint import joint_laws
from evicore.tail.prior import GPD
from evicore.tail.sample import prepare


def robust(samples, prior=None, **keywords):
    return evicore.intervals(samples, method="robust", prior=prior, **keywords)


def covered(found, truth):
    return (found.lower <= truth) & (truth <= found.upper)


@pytest.mark.parametrize(("n", "true", "stated"), [(16, 0.5, 0.7), (200, 0.6, 0.3), (60, -0.2, 0)])
def test_the_posterior_of_gamma_and_sigma_is_bayes_rule(n, true, stated):
    """Against sums over a plain grid of γ and σ, with SciPy's densities."""
    above = FreeExcesses.of([prepare(stats.genpareto(true).rvs(n, 1))], [n // 2])
    gamma, log_scale = np.linspace(-0.69, 2.5, 700)[:, None], np.linspace(-4, 3, 500)
    height = sum(stats.genpareto.logpdf(x, gamma, 0, np.exp(log_scale)) for x in above.values)
    scale = 0.2 / (1 + stated) / np.sqrt(2)
    mass = np.exp(height) * stats.t(4, np.log1p(stated), scale).pdf(np.log1p(gamma))
    chances = [0.025, 0.5, 0.975]
    # The 1-in-100 excess tests how γ and σ go together.
    far = (log_scale + np.log(special.boxcox(100, gamma))).ravel()
    order = far.argsort()
    cdf = mass.ravel()[order].cumsum() / mass.sum()

    laws = joint_laws([above])
    inform(laws.tables[None], np.ones(1), [GPD], [Prior(stated, 0.2)])
    part = Posterior(laws.law(0), laws.tables[0, 0])
    gammas, scales = part.draws(*lattice(10946)[[0, 4], 1:])
    by_gamma = np.interp(chances, mass.sum(axis=1).cumsum() / mass.sum(), gamma[:, 0])
    assert np.quantile(gammas, chances) == pytest.approx(by_gamma, abs=0.015)
    drawn = np.log(scales * special.boxcox(100, gammas))
    assert np.quantile(drawn, chances) == pytest.approx(
        far[order][cdf.searchsorted(chances)], abs=0.05
    )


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
    assert changed[-1].gamma == pytest.approx(priors[-1].gamma, abs=1e-6)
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
        (lambda y: evicore.interval(y, prior=Prior(0.5, 0.1)), 'method="robust"'),
        (lambda y: evicore.interval(y, method="robust", prior=0.5), "must be a `Prior"),
        (lambda y: robust([y, y], [Prior(0.5, 0.1)]), "1 entries for 2"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(AnalysisError, match=cause):
        call(law("frechet").sample(100, 0))
