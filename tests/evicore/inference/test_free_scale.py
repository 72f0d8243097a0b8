"""`gpd` and `robust` against brute force, SciPy and theory."""

import numpy as np
import pytest
from scipy import stats

import evicore
from evicore.inference.methods.robust import _CURVE_SCORES, CURVE_WEIGHT
from evicore.laws import law
from evicore.tail.curve.process import smoothing
from evicore.tail.gpd.joint import TABLE_SCORES
from tests.evicore.tail.plain_curve import weighted_curves

pytestmark = pytest.mark.filterwarnings("error")


def plain_gpd(y, k, capped=None, prior_power=0, size=400_000):
    """Draws of γ and σ, from a fine grid in θ."""
    order = np.argsort(-y)
    x = y[order[:k]] - y[order[k]]
    own = np.ones(k) if capped is None else 1.0 - capped[order[:k]]
    d, rng = own.sum(), np.random.default_rng(0)
    t = np.linspace(-25, 40, 12_001)
    theta = np.expm1(t) / x[0]
    terms = np.log1p(np.outer(theta, x))
    s = terms.sum(axis=1)
    density = (d - 1) * np.log(theta / s) - terms @ own + t
    density -= prior_power * np.log1p(np.maximum(s / d, -0.5))
    weights = np.exp(density - density.max())
    at = rng.choice(len(t), size, p=weights / weights.sum())
    gamma = s[at] / rng.gamma(d - 1, size=size)
    return gamma, gamma / theta[at]


def assert_same_interval(found, draws, within):
    expected = np.quantile(draws, [0.025, 0.5, 0.975])
    assert found == pytest.approx(expected, abs=within * (expected[2] - expected[0]))


@pytest.mark.parametrize(
    ("source", "k"),
    [
        (law("pareto"), 190),
        (law("exponential"), 40),
        (law("frechet", gamma=2), 25),
        (law("uniform"), 60),
    ],
)
def test_gpd_is_its_joint_distribution_written_out_plainly(source, k):
    y = source.sample(2000, 1)
    gamma, _ = plain_gpd(y, k)
    r = evicore.interval(y, k, method="gpd", gamma0=max(np.quantile(gamma, 0.9), -0.99))
    assert_same_interval((r.lower, r.gamma, r.upper), gamma, 0.015)
    assert r.p_less == pytest.approx(np.mean(gamma > r.gamma0), abs=0.01)


def test_a_capped_claim_keeps_its_term_and_loses_its_density():
    y = law("gpd", gamma=0.3).sample(2000, 2)
    limits = np.random.default_rng(3).uniform(4, 25, 2000)
    paid, capped = np.minimum(y, limits), y >= limits
    r = evicore.interval(paid, 190, method="gpd", censored=capped)
    assert (r.method, r.gpd_p, r.n_censored > 20) == ("gpd", None, True)
    assert_same_interval((r.lower, r.gamma, r.upper), plain_gpd(paid, 190, capped)[0], 0.01)


@pytest.mark.parametrize("source", [law("frechet"), law("exponential")])
def test_robust_is_the_mixture_written_out_plainly(source):
    y, size = source.sample(2000, 4), 200_000
    whole, half = (round(share * size) for share in (1 - CURVE_WEIGHT - 0.025, 0.025))
    rng, (first, logs, weights) = np.random.default_rng(0), weighted_curves(y, 190)
    smooth, constant, variance = smoothing(first, first + logs.shape[1])
    edge = rng.normal(
        rng.choice(logs @ smooth + constant, size - whole - half, p=weights), variance**0.5
    )
    edge = np.exp(
        edge.mean() + edge.std() * np.interp(stats.zscore(edge), TABLE_SCORES, _CURVE_SCORES)
    )
    free = [plain_gpd(y, k, prior_power=1, size=n)[0] for k, n in ((190, whole), (95, half))]
    r = evicore.interval(y)
    assert (r.method, r.k) == ("robust", 190)
    assert_same_interval((r.lower, r.gamma, r.upper), np.concatenate([*free, edge]), 0.015)
    assert evicore.quantile(y, 0.9999).gamma == r.gamma


def test_a_mean_is_infinite_just_where_the_gamma_shown_reaches_one():
    seen = set()
    for y in law("pareto", gamma=0.95).sample((60, 1000), 5):
        r, shortfall = (
            evicore.interval(y, method="robust"),
            evicore.expected_shortfall(y, 0.99, method="robust"),
        )
        infinite = tuple(np.isinf([shortfall.lower, shortfall.estimate, shortfall.upper]))
        assert infinite == (r.lower >= 1, r.gamma >= 1, r.upper >= 1)
        seen.add(infinite[1])
    assert seen == {True, False}


@pytest.mark.parametrize(
    "source", [law("gpd", gamma=0.2), law("shifted_pareto", shift=5), law("exponential")]
)
def test_robust_covers_bent_tails_where_rptb_does_not(source):
    y = source.sample((1000, 2000), 6)

    def covered(method):
        r = evicore.intervals(y, method=method)
        return int(np.count_nonzero((r.lower <= source.gamma) & (source.gamma <= r.upper)))

    assert covered("robust") >= 930
    assert covered("rptb") < 750


@pytest.mark.parametrize("damage", ["rounded", "capped"])
def test_robust_covers_under_ties_and_caps(damage):
    y = law("gpd", gamma=0.3).sample((400, 2000), 7)
    capped = y >= 9 if damage == "capped" else None
    y = np.minimum(y, 9) if damage == "capped" else (y * 4).round() / 4
    r = evicore.intervals(y, method="robust", censored=capped)
    covered = int(np.count_nonzero((r.lower <= 0.3) & (r.upper >= 0.3)))
    assert set(r.method) == {"robust"}
    assert stats.binomtest(covered, 400, 0.95, alternative="less").pvalue > 0.01


def test_gpd_does_not_depend_on_the_origin_or_the_unit(frechet):
    plain, moved = (evicore.interval(y, method="gpd") for y in (frechet, 1e6 * (frechet + 40)))
    assert (moved.lower, moved.upper) == pytest.approx((plain.lower, plain.upper), abs=1e-7)
    assert moved.gpd_scale == pytest.approx(1e6 * plain.gpd_scale, rel=1e-5)


@pytest.mark.parametrize("method", ["gpd", "robust"])
def test_a_batch_equals_its_rows_whatever_the_seed(method):
    ys = [law("burr").sample(n, n).round(2) for n in (40, 300, 5000, 90)]
    ys += [law("frechet").sample(3000, seed).round(digits) for seed, digits in enumerate((0, 1, 0))]
    marks = [None, ys[1] > 9, None, None, None, ys[5] == 5, None]
    together = evicore.intervals(ys * 30, method=method, censored=marks * 30, rng=1)
    alone = [evicore.interval(y, method=method, censored=m) for y, m in zip(ys, marks, strict=True)]
    assert list(together) == alone * 30


def test_the_fit_is_at_least_as_likely_as_scipys(losses):
    for name, y in losses.items():
        r = evicore.interval(y, method="gpd")
        x = y[y > r.gpd_threshold] - r.gpd_threshold
        with np.errstate(all="ignore"):
            theirs = stats.genpareto.logpdf(x, *stats.genpareto.fit(x, floc=0)).sum()
        assert stats.genpareto.logpdf(x, r.gpd_gamma, 0, r.gpd_scale).sum() >= theirs - 1e-9, name


@pytest.mark.parametrize("gamma", [-0.2, 0.7])
def test_the_p_value_of_the_fit_is_uniform_on_a_gpd(gamma):
    y = stats.genpareto(gamma).rvs((500, 2000), random_state=8)
    assert stats.kstest(evicore.intervals(y, method="gpd").gpd_p, "uniform").pvalue > 0.01


def test_a_tail_with_a_hump_is_a_poor_fit():
    y = np.append(law("exponential").sample(2000, 9), np.linspace(7, 8, 60))
    assert "poor_fit" in evicore.interval(y, method="robust").flags


def test_a_light_tail_has_a_negative_gamma_and_finite_prices():
    y = np.arange(0.5, 5000) / 5000
    r = evicore.interval(y, method="gpd", gamma0=0)
    assert r.lower < -1 < r.upper < 0
    assert r.p_less < 1e-6
    assert "heavy_tail_unconfirmed" not in r.flags
    shortfall = evicore.expected_shortfall(y, 0.99, method="gpd")
    assert shortfall.lower < 0.995 < shortfall.upper < 1
    assert evicore.layer_loss(y, 2, None, method="gpd").upper == 0


def test_too_few_claims_above_a_given_threshold_is_a_named_refusal(frechet):
    with pytest.raises(evicore.AnalysisError, match="use a larger k"):
        evicore.interval(frechet, 2, method="robust")
    with pytest.raises(evicore.AnalysisError, match="under `gpd` or `robust`"):
        evicore.interval(frechet, method="rptb", gamma0=0)


@pytest.mark.parametrize("fit", ["linear", "ml"])
def test_rptbs_lower_end_does_not_collapse(fit):
    r = evicore.intervals(law("pareto", gamma=1).sample((300, 500), 11), method="rptb", fit=fit)
    assert np.mean(r.lower < r.hill / 3) <= 0.01


def test_refit_retreats_where_the_tail_bends_more_than_its_model(pareto_quantiles):
    straight, bent = (
        evicore.interval(y, method="refit", rng=0)
        for y in (pareto_quantiles, np.log(pareto_quantiles))
    )
    assert straight.k == 190
    assert bent.k < 190
    assert "bends" in bent.k_reason


@pytest.mark.parametrize("step", [1, 2])
def test_a_coarse_grid_neither_stops_nor_lowers_a_free_scale(step):
    y = law("frechet").sample((150, 5000), 3)
    exact, rounded = (evicore.intervals(x, method="gpd") for x in (y, np.round(y / step) * step))
    assert np.mean(rounded.gamma - exact.gamma) == pytest.approx(0, abs=0.02)
    assert not any("coarse_amounts" in flags for flags in rounded.flags)
