import math
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import evicore
from evicore.inference.options import Method
from evicore.laws import law
from evicore.tail.empirical import Empirical
from evicore.tail.sample import prepare
from tests.evicore.inference.options import suited

pytestmark = pytest.mark.filterwarnings("error")


def numbers(result):
    return result.estimate, result.lower, result.upper


def test_the_quantiles_interval_is_that_of_a_plain_simulation(frechet):
    q, rng = evicore.quantile(frechet, 0.9995, 40, method="ptb", c1=1e-4), np.random.default_rng(0)
    gamma = q.tail.hill * 40 / rng.gamma(40, size=400_000)
    draws = q.threshold * (rng.beta(41, 1960, len(gamma)) / 0.0005) ** gamma
    assert (q.lower, q.upper) == pytest.approx(np.quantile(draws, [0.025, 0.975]), rel=0.015)


def test_closed_forms_of_the_pareto_tail(frechet):
    q = evicore.quantile(frechet, 0.999, 40, method="rptb")
    hill, u = q.tail.hill, q.threshold
    layer = integrate.quad(lambda x: 41 / 2001 * (x / u) ** (-1 / hill), 20, 50)[0]
    assert evicore.expected_shortfall(frechet, 0.999, 40, method="rptb").estimate == pytest.approx(
        q.estimate / (1 - hill)
    )
    assert evicore.return_level(frechet, 5, 40, method="rptb", years=10).estimate == pytest.approx(
        q.estimate
    )
    assert evicore.layer_loss(frechet, 20, 30, 40, method="rptb").estimate == pytest.approx(layer)
    assert evicore.layer_loss(
        frechet, 20, 30, 40, method="rptb", years=10
    ).estimate == pytest.approx(200 * layer)


def test_refit_extrapolates_along_its_rgpd():
    y = law("burr").sample(2000, 0)
    q = evicore.quantile(y, 0.999, method="refit", rng=0)
    fit = q.threshold, q.tail.rgpd_gamma, q.tail.rgpd_delta, q.tail.rgpd_tau

    def survival(x):
        return (q.k + 1) / 2001 * evicore.rgpd_survival(x, *fit)

    assert survival(q.estimate) == pytest.approx(0.001)
    for limit in (30, math.inf):
        assert evicore.layer_loss(y, 5, limit, method="refit", rng=0).estimate == pytest.approx(
            integrate.quad(survival, 5, 5 + limit)[0], rel=1e-3
        )


def test_below_the_threshold_the_data_answer(frechet):
    q, layer = (
        evicore.quantile(frechet, 0.9, method="rptb"),
        evicore.layer_loss(frechet, 1, 2, method="rptb"),
    )
    payouts = np.clip(frechet - 1, 0, 2)
    exact = stats.quantile_test(frechet, p=0.9).confidence_interval(0.95)
    assert (q.basis, layer.basis) == ("empirical", "empirical")
    assert numbers(q) == (np.quantile(frechet, 0.9, method="inverted_cdf"), *exact)
    assert layer.estimate == pytest.approx(payouts.mean())
    assert (layer.lower, layer.upper) == pytest.approx(
        stats.norm(payouts.mean(), stats.sem(payouts)).interval(0.95), rel=0.005
    )


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_adjacent_layers_add_up_across_the_threshold(frechet, method):
    book = evicore.fit(frechet, method=method)
    parts = [book.layer_loss(*layer) for layer in ((0, 3), (3, 17), (20, None))]
    assert sum(part.estimate for part in parts) == pytest.approx(book.layer_loss(0).estimate)


def test_the_body_of_censored_data_is_kaplan_meier(frechet):
    limits = law("pareto", gamma=1).sample(2000, 0)
    y, capped = np.minimum(frechet, limits), frechet >= limits
    ours = Empirical.of(prepare(y, capped))
    theirs = stats.ecdf(stats.CensoredData.right_censored(y, capped)).sf
    assert ours.survival == pytest.approx(theirs.evaluate(ours.amounts))


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_quantiles_cover_when_each_claim_has_its_own_limit(method):
    rng, source, hits = np.random.default_rng(0), law("pareto"), []
    for _ in range(250):
        y, limits = source.sample(2000, rng), law("pareto", gamma=2).sample(2000, rng)
        book = evicore.fit(np.minimum(y, limits), method=method, censored=y >= limits)
        found = [book.quantile(p) for p in (0.9, 0.999)]
        truths = source.quantile([0.9, 0.999])
        hits.append([q.lower <= t <= q.upper for q, t in zip(found, truths, strict=True)])
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.035)


@pytest.mark.parametrize("method", ["rptb", "refit", "an"])
@pytest.mark.parametrize(
    ("gamma", "infinite"),
    [
        (0.4, [False, False, False]),
        (0.9, [False, False, True]),
        (1.1, [True, False, True]),
        (3, [True, True, True]),
    ],
)
def test_a_mean_is_infinite_where_gamma_reaches_one(pareto_quantiles, gamma, infinite, method):
    y, options = pareto_quantiles ** (2 * gamma), {"method": method, "rng": 0}
    for unlimited in (
        evicore.expected_shortfall(y, 0.5, **options),
        evicore.expected_shortfall(y, 0.999, **options),
        evicore.layer_loss(y, 2, **options),
    ):
        assert list(np.isinf(numbers(unlimited))) == infinite
    assert evicore.layer_loss(y, 2, 100, **options).upper <= 100


@given(
    st.sampled_from([0.02, 0.5, 1, 5]),
    st.integers(30, 1000),
    st.sampled_from(get_args(Method)),
    st.sampled_from([1e-3, 0.5, 0.9, 0.99, 1 - 1e-9]),
    st.sampled_from([1e-200, 1e6, 1e100]),
    st.sampled_from([0, 0.1]),
)
def test_measures_are_ordered_and_scale_with_the_units(gamma, n, method, p, unit, capped):
    y = law("frechet", gamma=gamma).sample(n, n)
    censored = np.random.default_rng(0).random(n) < capped
    options = suited({"k": 10, "method": method, "rng": 0, "draws": 300, "censored": censored})
    attachment = np.quantile(y, p)

    def measures(scale):
        return [
            evicore.quantile(y * scale, p, **options),
            evicore.expected_shortfall(y * scale, p, **options),
            evicore.return_level(y * scale, 1 / (1 - p), years=n, **options),
            evicore.layer_loss(y * scale, attachment * scale, attachment * scale, **options),
        ]

    plain = measures(1)
    assert plain[0].estimate <= plain[1].estimate
    assert plain[3].upper <= attachment
    for one, scaled in zip(plain, measures(unit), strict=True):
        assert 0 <= one.lower <= one.estimate <= one.upper
        assert scaled.estimate / unit == pytest.approx(one.estimate, rel=1e-6)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda y: evicore.quantile(y, 99.9), "below 1"),
        (lambda y: evicore.expected_shortfall(y, 0), "level_of_loss"),
        (lambda y: evicore.return_level(y, 100, years=0), "years"),
        (lambda y: evicore.return_level(y, 0.001, years=10), "longer return period"),
        (lambda y: evicore.layer_loss(y, -1), "attachment"),
        (lambda y: evicore.layer_loss(y, 1, 0), "limit"),
    ],
)
def test_a_bad_request_is_refused_by_name(frechet, call, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        call(frechet)


def test_an_unknown_keyword_is_refused(frechet):
    with pytest.raises(TypeError, match="'levl'"):
        evicore.quantile(frechet, 0.99, levl=0.9)


@pytest.mark.parametrize(
    ("attachment", "limit"),
    [
        (np.int32(1_500_000_000), np.int32(1_000_000_000)),
        (np.float32(2**26), np.float32(1)),
        (1e20, 1),
    ],
)
def test_a_layer_is_not_lost_to_the_type_of_its_bounds(frechet, attachment, limit):
    found = evicore.layer_loss(1e6 * frechet, attachment, limit, method="rptb")
    tail = found.tail

    def survival(share):
        amount = float(attachment) + share * float(limit)
        return (tail.k + 1) / (tail.n + 1) * (amount / tail.threshold) ** (-1 / tail.hill)

    mean = integrate.quad(survival, 0, 1, epsabs=0)[0]
    assert found.estimate == pytest.approx(float(limit) * mean, rel=1e-9, abs=0)


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_narrow_scalars_give_what_their_values_give(frechet, method):
    def measures(number):
        p, settings = number(0.875), {"level": number(0.9375), "c1": number(2.5), "method": method}
        return [
            evicore.quantile(frechet, p, **settings),
            evicore.expected_shortfall(frechet, p, **settings),
            evicore.return_level(frechet, number(200), years=number(7), **settings),
        ]

    assert measures(np.float16) == measures(float)
