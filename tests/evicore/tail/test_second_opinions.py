import numpy as np
import pytest
from scipy import optimize, stats

from evicore.laws import law
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.sample import prepare
from evicore.tail.second_opinions import gpd_leads, second_opinions

FAMILIES = {
    "pareto": (lambda p, u: stats.pareto(np.exp(p[0]), scale=u), [0.5]),
    "gpd": (lambda p, u: stats.genpareto(p[0], u, np.exp(p[1])), [0.2, 0]),
    "lognormal": (lambda p, u: stats.lognorm(np.exp(p[0]), scale=np.exp(p[1])), [0, 0]),
    "weibull": (lambda p, u: stats.weibull_min(np.exp(p[0]), scale=np.exp(p[1])), [-0.5, 0]),
}


@pytest.mark.parametrize("limit", [np.inf, 9])
def test_each_law_agrees_with_scipys_densities_maximised(limit):
    y = law("lognormal").sample(3000, 1)
    sample = prepare(np.minimum(y, limit), y >= limit)
    top, capped, u = sample.amounts[:300], sample.censored[:300], sample.amounts[300]
    for opinion in second_opinions(FreeExcesses.of([sample], [300]), np.array([0.01])):
        build, start = FAMILIES[opinion.law]

        def misfit(p, build=build):
            fitted = build(p, u)
            each = np.where(capped, fitted.logsf(top), fitted.logpdf(top))
            return -(each - fitted.logsf(u)).sum()

        best = optimize.minimize(misfit, start, method="Nelder-Mead", tol=1e-6)
        fitted = build(best.x, u)
        assert opinion.aic[0] == pytest.approx(2 * len(start) + 2 * best.fun, abs=1e-3), opinion.law
        assert opinion.amount[0] == pytest.approx(fitted.isf(0.01 * fitted.sf(u)), rel=1e-3)


def test_on_a_tail_heavier_than_they_can_be_the_light_laws_become_pareto():
    sample = prepare(law("shifted_pareto", shift=20).sample(3000, 2))
    pareto, gpd, *light = second_opinions(FreeExcesses.of([sample], [200]), np.array([0.01]))
    assert gpd.aic[0] < pareto.aic[0] - 10
    for opinion in light:
        assert opinion.aic[0] == pytest.approx(pareto.aic[0] + 2, abs=0.1)
        assert opinion.amount[0] == pytest.approx(pareto.amount[0], rel=0.01)


@pytest.mark.parametrize("k", [5, 12, 50, 190, 1500])
def test_the_quick_look_at_the_gpds_lead_agrees_with_the_whole_fits(k):
    sources = [law("pareto", gamma=gamma) for gamma in (0.1, 0.5, 3)]
    sources += [law("frechet"), law("gpd", gamma=0.2), law("exponential"), law("lognormal")]
    samples = [prepare(y) for one in sources for y in one.sample((100, 3000), k)]
    tails = FreeExcesses.of(samples, [k] * len(samples))
    pareto, gpd, *_ = second_opinions(tails, np.full(len(tails), 0.01))
    leads = pareto.aic - gpd.aic > 2
    assert 0.02 < leads.mean() < 0.9
    assert gpd_leads(tails, 2).tolist() == leads.tolist()
    alone = [gpd_leads(FreeExcesses.of([sample], [k]), 2).item() for sample in samples[::5]]
    assert alone == leads[::5].tolist()
