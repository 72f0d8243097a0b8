from dataclasses import asdict

import numpy as np
import pytest

import evicore
from evicore.inference.analysis import analyse
from evicore.inference.options import Options
from evicore.laws import law
from evicore.tail import thresholds
from evicore.tail.sample import from_sorted


def coverage(found):
    ok = found.status == "ok"
    return np.mean((found.lower[ok] <= 0.5) & (found.upper[ok] >= 0.5))


def test_the_papers_k_is_exact_in_integers():
    for n in [*range(1, 3000), 10**6 - 1, 10**6, 10**9 - 1, 10**9]:
        for c0 in range(1, 6):
            k = thresholds.paper_k(n, c0)
            assert k**3 <= c0**3 * n < (k + 1) ** 3


@pytest.mark.parametrize(
    ("n", "method", "k"),
    [
        (30, "rptb", 10),
        (1000, "rptb", 30),
        (2000, "ptb", 37),
        (30, "refit", 10),
        (200, "refit", 40),
        (2000, "refit", 190),
        (30, "robust", 15),
        (2000, "robust", 190),
    ],
)
def test_automatic_k(frechet, n, method, k):
    assert evicore.interval(frechet[:n], method=method).k == k


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_knowing_that_the_largest_amounts_are_plain_changes_no_result(method):
    rng, options = np.random.default_rng(0), Options(method)
    samples = []
    for n in np.geomspace(25, 4000, 300).astype(int):
        y = np.sort(law("frechet").sample(n, rng).round(rng.integers(1, 5)))[::-1]
        capped = np.arange(n) == rng.integers(n // 3) if n % 3 == 0 else None
        samples.append(from_sorted(y, capped, floor=y[n // 9] if n % 5 == 0 else None))
    assert 0.2 < np.mean([sample.plain > 40 for sample in samples]) < 0.8
    quick, slow = (
        analyse(each, [None] * 300, options, [0] * 300).intervals
        for each in (samples, [sample._replace(plain=0) for sample in samples])
    )
    np.testing.assert_equal(asdict(quick), asdict(slow))


def test_a_mass_of_zeros_does_not_deepen_the_threshold(frechet):
    few, many = (
        evicore.interval([*frechet[:400], *[0] * zeros], method="rptb") for zeros in (600, 50_000)
    )
    assert (few.k, many.k, many.n) == (30, 30, 50_400)
    assert "zero or negative" in many.k_reason


def test_the_threshold_stays_above_a_floor(pareto_quantiles):
    sample = from_sorted(pareto_quantiles, floor=pareto_quantiles[20])
    k, reason = thresholds.recommend(sample)
    assert k == 20
    assert "floor" in reason
    with pytest.raises(evicore.AnalysisError, match="below the reporting floor"):
        thresholds.check_k(sample, 21)


def test_the_automatic_k_moves_to_the_middle_of_a_run_of_ties(pareto_quantiles):
    y = pareto_quantiles
    y[36:45] = y[40]
    automatic, fixed = evicore.interval(y, method="rptb"), evicore.interval(y, 37, method="rptb")
    assert (automatic.k, fixed.k) == (40, 37)
    assert "middle of a run of ties" in automatic.k_reason
    assert "ties" in automatic.flags


@pytest.mark.parametrize("step", [0.5, 1])
def test_rounding_leaves_hill_unbiased_and_the_interval_covering(step):
    y = law("pareto").sample((1000, 2000), 1)
    exact = evicore.intervals(y, method="rptb")
    rounded = evicore.intervals(np.round(y / step) * step, method="rptb", errors="status")
    assert np.mean(rounded.status == "ok") > 0.98
    assert np.nanmean(rounded.hill) == pytest.approx(exact.hill.mean(), rel=0.015)
    assert coverage(rounded) > 0.92


def test_coarse_amounts_are_refused_unless_k_is_fixed(pareto_quantiles):
    y = np.concatenate([np.ceil(pareto_quantiles / 15) * 15, np.linspace(1, 2, 20)])
    with pytest.raises(evicore.AnalysisError, match="too many ties") as caught:
        evicore.interval(y, method="rptb")
    assert caught.value.status == "too_many_ties"
    assert "coarse_amounts" in evicore.interval(y, 37, method="rptb").flags


@pytest.mark.parametrize(("capped", "k"), [(3, 25), (7, 25), (30, 48), (300, 318)])
def test_a_censored_tail_takes_a_smaller_k_that_holds_enough_uncensored(
    pareto_quantiles, capped, k
):
    limit = pareto_quantiles[capped - 1]
    r = evicore.interval(
        np.minimum(pareto_quantiles, limit), method="rptb", censored=pareto_quantiles >= limit
    )
    assert (r.k, r.n_censored) == (k, capped)
    assert ("heavily_censored" in r.flags) == (capped > k / 2)


@pytest.mark.parametrize("method", ["rptb", "robust"])
@pytest.mark.parametrize("k", [None, 40])
def test_a_tail_that_is_all_censored_is_refused(pareto_quantiles, k, method):
    with pytest.raises(evicore.AnalysisError) as caught:
        evicore.interval(pareto_quantiles, k, method=method, censored=pareto_quantiles > 1.2)
    assert caught.value.status == "too_many_censored"
