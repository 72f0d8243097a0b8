import numpy as np
import pytest

import evicore
from evicore.laws import law
from evicore.tail.diagnostics import sign_of_cap
from evicore.tail.sample import prepare


def share(flag, samples, **options):
    return np.mean([flag in flags for flags in evicore.intervals(samples, **options).flags])


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [("exponential", 0.85, 1), ("uniform", 0.85, 1), ("pareto", 0, 0.05), ("frechet", 0, 0.05)],
)
def test_light_tails_are_unconfirmed_and_heavy_ones_are_not(name, least, most):
    assert (
        least
        <= share("heavy_tail_unconfirmed", law(name).sample((300, 2000), 0), method="rptb")
        <= most
    )


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_a_clean_pareto_sample_has_no_flag(pareto_quantiles, method):
    assert evicore.interval(pareto_quantiles, method=method).flags == ()


def test_a_cap_is_suspected_even_under_a_few_larger_claims(pareto_quantiles):
    y = np.minimum(pareto_quantiles, pareto_quantiles[9])
    assert "cap_suspected" in evicore.interval(y).flags
    y[:3] = pareto_quantiles[:3]
    assert "cap_suspected" in evicore.interval(y).flags


def test_a_cap_is_suspected_when_the_declared_limits_miss_it(pareto_quantiles):
    y = np.minimum(pareto_quantiles, pareto_quantiles[9])
    assert "cap_suspected" in evicore.interval(y, censored=np.zeros(len(y))).flags


def test_largest_claims_that_bunch_are_a_suspected_cap_and_the_price_names_the_keys():
    y = -np.sort(-law("pareto", gamma=0.8).sample((100, 1000), 0))
    y[:, :6] = y[:, 5:6] * np.linspace(1.17, 1, 6)
    assert share("cap_suspected", y) > 0.8
    price = evicore.quantile(y[0], 0.999)
    [note] = (note for note in price.notes if note.startswith("cap suspected"))
    assert all(words in note for words in ("largest claims lie within", "`limit`", "`max_loss`"))


@pytest.mark.parametrize("n", [200, 3000])
@pytest.mark.parametrize("name", ["pareto", "lognormal", "exponential"])
def test_sound_claims_seldom_bunch(name, n):
    samples = map(prepare, law(name).sample((500, n), 0))
    assert np.mean([bool(sign_of_cap(sample)) for sample in samples]) < 0.04


def test_rounding_is_seldom_taken_for_a_cap():
    y = law("frechet").sample((400, 2000), 0)
    step = 10 ** (np.floor(np.log10(y)) - 1)
    assert share("cap_suspected", np.round(y / step) * step) < 0.05


@pytest.mark.parametrize("method", ["gpd", "robust"])
def test_a_free_scale_is_unstable_where_claims_crowd_above_the_threshold(pareto_quantiles, method):
    y = pareto_quantiles
    assert "unstable" not in evicore.interval(y, method=method).flags
    y[95:] = y[95] * (y[95:] / y[95]) ** 0.1
    assert "unstable" in evicore.interval(y, method=method).flags


@pytest.mark.parametrize(("method", "kink"), [("rptb", 37), ("refit", 95)])
def test_a_kink_in_the_tail_is_unstable(pareto_quantiles, method, kink):
    y = pareto_quantiles
    k = None if method == "rptb" else 190  # refit would retreat from the kink
    y[kink:] = y[kink] * (y[kink:] / y[kink]) ** 5
    assert "unstable" in evicore.interval(y, k, method=method, rng=0).flags


@pytest.mark.parametrize(("method", "name"), [("rptb", "pareto"), ("refit", "student_t")])
def test_a_tail_that_the_method_models_is_seldom_unstable(method, name):
    assert share("unstable", law(name).sample((300, 2000), 0), method=method, draws=200) < 0.05


@pytest.mark.parametrize(
    ("options", "flag"),
    [
        ({"k": 9, "method": "ptb"}, "few_exceedances"),
        ({"k": 200, "method": "rptb"}, "low_threshold"),
        ({"k": 900, "method": "refit"}, "low_threshold"),
        ({"c1": 20, "method": "rptb"}, "undercovers"),
    ],
)
def test_doubtful_settings_are_flagged(pareto_quantiles, options, flag):
    found = evicore.intervals([pareto_quantiles], rng=0, check_model=False, **options)
    assert found[0].flags == (flag,)


def test_an_estimate_of_rho_is_used_within_its_range_and_flagged_outside():
    inside = evicore.interval(law("burr", rho=-2).sample(20_000, 0), method="rptb", rho="estimate")
    outside = evicore.interval(
        law("burr", rho=-10).sample(20_000, 0), method="rptb", rho="estimate"
    )
    assert inside.rho == pytest.approx(-2, rel=0.3)
    assert "rho_clipped" not in inside.flags
    assert (outside.rho, "rho_clipped" in outside.flags) == (-4, True)
