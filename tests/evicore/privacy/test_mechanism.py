"""`release` as users call it. Its noise has no seed, so each bound here is far out in the tail."""

import pickle
from contextlib import suppress

import numpy as np
import pytest

from evicore import AnalysisError
from evicore.laws import law
from evicore.privacy.mechanism import release
from evicore.privacy.results import Refusal

PUBLIC = {"threshold": 2, "gamma": 0.5, "k": 30}


def pareto(n, gamma=0.5):
    """Quantiles, so that only the release's own noise is left."""
    return ((np.arange(n) + 0.5) / n) ** -gamma


def releases(samples, *args, **options):
    drawn = []
    for y in samples:
        with suppress(Refusal):
            drawn.append(release(y, *args, **options))
    return drawn


def hill(drawn):
    return np.log(drawn.amounts / drawn.threshold).mean()


@pytest.mark.parametrize("model", ["gpd", "rgpd"])
def test_a_release_describes_itself(model):
    y = law("frechet").sample(20_000, rng=1)
    drawn = release(y, 2, model=model)
    assert (drawn.calibration, drawn.model, drawn.protects) == ("private", model, "every claim")
    assert drawn.epsilon == 2 == pytest.approx(sum(drawn.epsilon_split.values()))
    assert drawn.lower <= drawn.gamma <= drawn.upper
    assert (drawn.rgpd_delta is None) == (model == "gpd")
    assert (
        len(drawn.exceedances) == drawn.size == pytest.approx((y > drawn.threshold).sum(), abs=99)
    )
    assert (np.diff(drawn.exceedances) >= 0).all() and drawn.exceedances[0] >= 0
    assert not np.isin([drawn.threshold, *drawn.amounts], y).any()


@pytest.mark.parametrize(("n", "most_error"), [(2000, 0.10), (20_000, 0.05)])
def test_frechet_is_recovered_and_covered(n, most_error):
    drawn = releases(law("frechet").sample((100, n), rng=n))
    assert len(drawn) >= 98
    # Unlike the RMSE, this cannot be swayed by one stray release.
    assert np.mean([min(abs(hill(one) - 0.5), 0.5) for one in drawn]) < most_error
    assert np.mean([one.lower <= 0.5 <= one.upper for one in drawn]) >= 0.92
    assert np.median([one.upper - one.lower for one in drawn]) < 10 * most_error


@pytest.mark.parametrize("unit", [1e-12, 0.01, 1e12, 1e17])
@pytest.mark.parametrize("gamma", [0.2, 1.5])
def test_any_units_will_do_among_zeros_and_negatives(unit, gamma):
    y = unit * np.concatenate([pareto(5000, gamma), np.zeros(20_000), -pareto(5000)])
    drawn = releases([y] * 9, 4)
    assert np.median([one.gamma for one in drawn]) == pytest.approx(gamma, rel=0.15)
    assert np.median([(y > one.threshold).sum() / one.size for one in drawn]) == pytest.approx(
        1, abs=0.2
    )
    assert np.median([one.noisy_n for one in drawn]) == pytest.approx(5000, abs=20)


def test_only_the_largest_claims_of_each_unit_count_and_the_noise_grows_with_the_cap():
    y, unit = np.repeat([1.0, 2.0, 3.0], 4000) * np.tile(pareto(4000), 3), np.arange(12_000) % 4000
    drawn = release(y, 50, unit=[f"event {one}" for one in unit], unit_cap=2)
    assert (drawn.protects, drawn.unit_cap) == ("every unit, with all its claims", 2)
    expected = np.histogram(y[4000:], [-np.inf, 0, *drawn.histogram.edges, np.inf])[0]
    assert drawn.histogram.counts == pytest.approx(expected, abs=3)
    spreads = [release(y, unit=unit, unit_cap=cap).histogram.variance[0] ** 0.5 for cap in (1, 3)]
    assert spreads[1] / spreads[0] == pytest.approx(3, rel=0.1)


def test_a_hundred_claims_get_a_release_with_a_wide_interval():
    drawn = releases([500 * pareto(97, 0.7)] * 100)
    assert len(drawn) >= 85
    assert np.mean([one.lower <= 0.7 <= one.upper for one in drawn]) >= 0.88
    assert np.median([one.upper - one.lower for one in drawn]) > 1


@pytest.mark.parametrize("y", [[], [5.0], np.zeros(999), -pareto(999), 1e40 * pareto(999)])
def test_a_series_without_a_tail_in_reach_is_refused(y):
    assert len(releases([y] * 60)) <= 14


def test_a_refusal_says_what_it_spent_and_can_cross_processes():
    with pytest.raises(ValueError, match="too few claims") as caught:
        for _ in range(9):  # the noisy count can pass by chance, and then no tail is found
            try:
                release([1.0, 2.0], 0.5)
            except Refusal as refusal:
                if refusal.status != "no_tail":
                    raise
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.status, copy.epsilon_split) == ("too_few", {"n": 0.05})


def test_capped_claims_do_not_lighten_the_tail_when_they_are_marked():
    y = pareto(20_000)
    limit = y[170]  # two fifths of the tail
    marked = releases([np.minimum(y, limit)] * 9, 4, censored=y >= limit)
    unmarked = releases([np.minimum(y, limit)] * 9, 4)
    assert np.median([one.gamma for one in marked]) == pytest.approx(0.5, abs=0.04)
    assert np.median([one.size - (y > one.threshold).sum() for one in marked]) == pytest.approx(
        0, abs=20
    )
    assert np.median([one.gamma for one in unmarked]) < 0.4


@pytest.mark.parametrize("y", [[], [1.0], np.ones(50), pareto(500)])
def test_a_public_release_has_the_stated_shape_whatever_the_claims(y):
    drawn = release(y, 0.5, **PUBLIC)
    assert (drawn.calibration, drawn.threshold, drawn.gamma, drawn.size) == ("public", 2, 0.5, 30)
    assert (drawn.epsilon_split, drawn.lower, drawn.noisy_n) == ({"sample": 0.5}, None, None)


@pytest.mark.parametrize("model", ["gpd", "rgpd"])
def test_a_holdout_release_is_sized_for_the_protected_part(model):
    y, held = pareto(20_000), np.arange(20_000) % 5 == 2
    drawn = release(y, held_out=held, holdout_share=0.2, model=model)
    assert drawn.protects == "only the claims outside the holdout part"
    assert drawn.gamma == pytest.approx(0.5, abs=0.02)
    assert drawn.size == pytest.approx((y[~held] > drawn.threshold).sum(), abs=4)
    assert drawn.threshold not in y


@pytest.mark.parametrize(
    ("holdout", "status"), [([], "too_few"), (pareto(12), "too_few"), ([7] * 99, "too_many_ties")]
)
def test_a_poor_holdout_part_is_refused(holdout, status):
    y = np.concatenate([holdout, pareto(999)])
    with pytest.raises(Refusal, match="in the holdout part") as caught:
        release(y, held_out=np.arange(len(y)) < len(holdout))
    assert caught.value.status == status


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *[({"epsilon": bad}, "epsilon must be") for bad in (0, -1, np.nan, np.inf, "1", True)],
        ({"level": 95}, "level must be"),
        ({"model": "normal"}, "model must be"),
        ({"y": [1, np.nan]}, "NaN"),
        ({"y": [1, np.inf]}, "infinite"),
        ({"y": [[1, 2]]}, "one-dimensional"),
        ({"threshold": 2, "gamma": 0.5}, "all of threshold, gamma and k"),
        (PUBLIC | {"threshold": 0}, "threshold must be"),
        (PUBLIC | {"gamma": -1}, "gamma must be"),
        (PUBLIC | {"k": 2.5}, "k must be"),
        (PUBLIC | {"k": 10**12}, "k must be"),
        (PUBLIC | {"delta": 0.1}, "belong to the model 'rgpd'"),
        (PUBLIC | {"model": "rgpd"}, "needs delta"),
        (PUBLIC | {"model": "rgpd", "delta": -0.6}, "delta must be above"),
        (PUBLIC | {"held_out": [True, False]}, "not both"),
        ({"unit": [1, 2]}, "unit and unit_cap together"),
        ({"unit_cap": 2}, "unit and unit_cap together"),
        ({"unit": [1, 2], "unit_cap": 0}, "unit_cap must be"),
        ({"unit": [1], "unit_cap": 1}, "one id per amount"),
        *[({"unit": ["a", gap], "unit_cap": 1}, "none missing") for gap in (None, np.nan, "")],
        ({"held_out": [True]}, "held_out must be"),
        ({"held_out": [True, False], "holdout_share": 1}, "holdout_share must be"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(AnalysisError, match=cause) as caught:
        release(**{"y": [1.0, 2.0], **options})
    assert not isinstance(caught.value, Refusal)
