"""Each method and engine against theory, and against the algorithm written out plainly."""

import numpy as np
import pytest
from scipy import optimize, stats

import evicore
from evicore.inference.engines import monte_carlo
from evicore.laws import law
from evicore.tail import rgpd

pytestmark = pytest.mark.filterwarnings("error")


def ends(result):
    return result.lower, result.upper


def log_excesses(y, k):
    top = np.sort(y)[::-1]
    return np.log(top[:k] / top[k])


def plain_scores(uniforms, b, draws, seed):
    x = uniforms + np.random.default_rng(seed).laplace(scale=1 / b, size=(draws, len(uniforms)))
    c = (1 - np.exp(-b)) / (2 * b)
    inside = x + (np.exp(-b * x) - np.exp(-b * (1 - x))) / (2 * b)
    cdf = np.select([x < 0, x > 1], [c * np.exp(b * x), 1 - c * np.exp(-b * (x - 1))], inside)
    return -np.log1p(-cdf)


def plain_rptb(y, k, c1, draws):
    """Algorithm 2 in double precision: the draws of γ from each fit, and the weight."""
    logs, b = log_excesses(y, k), c1 * k**-0.51
    hill = logs.mean()
    tau, uniforms = -1 / hill, 1 - np.exp(-logs / hill)
    delta = max(24 * hill * (np.exp(tau * logs).mean() - 0.5), 0.7 * max(-1, 1 / tau))
    gamma = hill + delta / 2

    def score(log):
        return (log + np.log(1 + delta - delta * np.exp(tau * log))) / gamma

    grid = np.geomspace(1e-7, 300, 20_000)
    inverted = np.interp(plain_scores(uniforms, 2 * b, draws, 1), score(grid), grid)
    w2 = [
        stats.cramervonmises(fitted, "uniform").statistic
        for fitted in (uniforms, 1 - np.exp(-score(logs)))
    ]
    from_gpd = hill / plain_scores(uniforms, b, draws, 2).mean(axis=1)
    return from_gpd, hill * gamma / inverted.mean(axis=1), w2[1] / sum(w2)


@pytest.mark.parametrize("engine", ["analytic", "monte_carlo"])
@pytest.mark.parametrize(
    ("source", "k", "c1"),
    [(law("student_t"), 10, 2.5), (law("frechet", gamma=2), 15, 2.5), (law("pareto"), 12, 12)],
)
def test_rptb_is_the_mixture_written_out_plainly(source, k, c1, engine):
    y = source.sample(500, 3)
    from_gpd, from_rgpd, weight = plain_rptb(y, k, c1, 100_000)
    r = evicore.interval(y, k, method="rptb", engine=engine, draws=250_000, c1=c1, rng=0)
    assert r.weight == pytest.approx(weight, rel=1e-9)
    for value, share in ((r.lower, 0.025), (r.gamma, 0.5), (r.upper, 0.975)):
        below = weight * np.mean(from_gpd < value) + (1 - weight) * np.mean(from_rgpd < value)
        assert below == pytest.approx(share, abs=0.011 * np.sqrt(share * (1 - share)))


@pytest.mark.parametrize("k", [5, 400])
def test_scores_of_one_exceedance_follow_their_law(k):
    uniforms = np.linspace(0.02, 0.98, k)
    blocks = monte_carlo.scores(uniforms, 1.5, 20_000, np.random.SFC64(0))
    drawn = np.hstack([block[[0, -1]] for block in blocks])
    plain = plain_scores(uniforms[[0, -1]], 1.5, 20_000, 0).T
    assert min(stats.ks_2samp(drawn, plain, axis=1).pvalue) > 0.01


@pytest.mark.parametrize(
    ("options", "tolerance"),
    [
        ({"method": "ptb", "c1": 1e-4}, 1e-3),
        ({"method": "ptb", "c1": 1e-4, "engine": "monte_carlo"}, 1e-2),
        ({"method": "para"}, 1e-2),
    ],
)
@pytest.mark.parametrize("k", [10, 60])
def test_endless_noise_gives_the_exact_pareto_interval(frechet, k, options, tolerance):
    r = evicore.interval(frechet, k, draws=100_000, rng=0, **options)
    exact = r.hill * k / stats.gamma(k).ppf([0.975, 0.025])
    assert ends(r) == pytest.approx(exact, rel=tolerance)


@pytest.mark.slow
@pytest.mark.parametrize(("outlier", "fit"), [(1, "linear"), (1e4, "linear"), (1e4, "ml")])
@pytest.mark.parametrize("k", [7, 10, 16])
def test_auto_is_within_half_a_percent_of_monte_carlo(k, outlier, fit):
    y = law("pareto", gamma=0.1).sample(300, 5)
    y[y.argmax()] *= outlier
    auto = evicore.interval(y, k, method="rptb", fit=fit, level=0.9)
    simulated = evicore.interval(
        y, k, method="rptb", fit=fit, level=0.9, engine="monte_carlo", draws=10**6, rng=0
    )
    assert (auto.engine, auto.draws, simulated.engine) == ("analytic", None, "monte_carlo")
    assert ends(auto) == pytest.approx(ends(simulated), rel=0.005)


def test_auto_simulates_the_shortest_tails_unless_told_otherwise(frechet):
    auto = evicore.interval(frechet, 3, method="rptb", draws=400_000, rng=0)
    forced = evicore.interval(frechet, 3, method="rptb", engine="analytic")
    assert (auto.engine, forced.engine) == ("monte_carlo", "analytic")
    assert ends(forced) == pytest.approx(ends(auto), rel=0.02)


def test_draws_are_raised_to_reach_a_high_level(frechet):
    assert evicore.interval(frechet, level=0.999, method="para").draws == 10_000


def test_normal_interval(frechet):
    r = evicore.interval(frechet, 50, method="an")
    assert ends(r) == pytest.approx(stats.norm(r.hill, r.hill / 50**0.5).interval(0.95))


def test_boot_agrees_with_scipy(frechet):
    y = frechet[:300]
    theirs = stats.bootstrap(
        (y,),
        lambda resample: log_excesses(resample, 30).mean(),
        method="percentile",
        n_resamples=20_000,
        rng=np.random.default_rng(0),
    )
    ours = evicore.interval(y, 30, method="boot", draws=50_000, rng=0)
    assert ends(ours) == pytest.approx(tuple(theirs.confidence_interval), rel=0.015)


def test_boot_refuses_resamples_whose_threshold_is_not_positive(frechet):
    with pytest.raises(evicore.AnalysisError, match="smaller k"):
        evicore.interval([*frechet[:32], *[0] * 100], 30, method="boot", rng=0)


@pytest.mark.parametrize("fit", ["linear", "ml"])
def test_refit_has_the_asymptotic_width_of_the_rgpd_estimator(fit):
    y = law("pareto").sample(5000, 0)
    r = evicore.interval(y, 500, method="refit", rho=-1, fit=fit, level=0.8, draws=1000, rng=0)
    # Beirlant, Joossens and Segers: the relative error is (1 − ρ)/|ρ| over √k.
    assert np.log(r.upper / r.lower) == pytest.approx(2 * 1.2816 * 2 / 500**0.5, rel=0.12)


@pytest.mark.parametrize("seed", range(4))
def test_likelihood_fit_is_a_maximum_of_the_likelihood(seed):
    y = law("burr").sample(2000, seed)
    r, ratios = evicore.interval(y, 200, method="rptb", fit="ml"), np.exp(log_excesses(y, 200))

    def deviance(parameters):
        fitted = (1, *parameters, r.rgpd_tau)
        drop = evicore.rgpd_survival(ratios, *fitted) - evicore.rgpd_survival(
            ratios + 1e-5, *fitted
        )
        return -np.log(drop).sum()

    best = optimize.minimize(deviance, [r.hill, 0], method="Nelder-Mead", options={"xatol": 1e-6})
    assert (r.rgpd_gamma, r.rgpd_delta) == pytest.approx(best.x, abs=1e-3)


@pytest.mark.parametrize("tau", [-0.02, -0.3, -1.0, -2.0, -50.0])
def test_rgpd_inverse_holds_from_the_bound_to_a_large_delta(tau):
    logs = np.geomspace(1e-6, 40, 200) / -tau
    for delta in (rgpd.lowest_delta(np.array(tau)), 0.0, 0.3, 5.0, 100.0):
        assert rgpd.unbend(rgpd.bend(logs, delta, tau), delta, tau) == pytest.approx(logs, rel=1e-5)


def test_gpd_survival_is_scipys():
    amounts = np.array([5.0, 10, 11, 400])
    expected = stats.genpareto(0.4, loc=10, scale=4).sf(amounts)
    assert evicore.gpd_survival(amounts, 10, 0.4) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["rptb", "refit", "an", "boot"])
def test_a_capped_tail_gets_the_gamma_pivot_whatever_was_asked(frechet, method):
    limit = np.sort(frechet)[-10]
    y = np.minimum(frechet, limit)
    [r] = evicore.intervals([y], 50, method=method, censored=[frechet >= limit], check_model=False)
    total = log_excesses(y, 50).sum()
    assert (r.method, r.n_censored, r.weight, r.flags) == ("censored", 10, None, ("censored",))
    assert r.gamma == pytest.approx(total / 40)
    assert ends(r) == pytest.approx(total / stats.gamma(40.5).ppf([0.975, 0.025]))


def test_caps_below_the_threshold_leave_the_method_alone(frechet):
    marked, plain = evicore.intervals([frechet] * 2, method="rptb", censored=[frechet < 1, None])
    assert marked == plain


def test_coverage_with_a_fifth_of_the_tail_capped():
    y, limit = law("frechet").sample((1500, 1000), 0), (6 / 1000) ** -0.5
    r = evicore.intervals(np.minimum(y, limit), method="rptb", censored=y >= limit)
    assert 0.93 < np.mean((r.lower <= 0.5) & (r.upper >= 0.5)) < 0.97
