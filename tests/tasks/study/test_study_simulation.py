import math
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import evicore
from tasks.study.simulate import Outcomes, blocks, simulate
from tasks.study.summarise import summarise
from tasks.study.targets import read_targets


def test_the_normal_interval_on_pareto_matches_its_exact_law(make_study, cells_of):
    """Hill's estimate is γ·Gamma(k)/k, which fixes every figure of the cell."""
    k, samples = 10, 6000
    [cell] = cells_of(make_study(methods="an", k=k, sizes=50, samples=samples, level=0.9))
    half, hill = stats.norm.ppf(0.95) / math.sqrt(k), stats.gamma(k, scale=0.5 / k)
    too_low, too_high = hill.cdf(0.5 / (1 + half)), hill.sf(0.5 / (1 - half))
    for share, exact in [
        (cell.too_low, too_low),
        (cell.too_high, too_high),
        (cell.coverage, 1 - too_low - too_high),
    ]:
        assert stats.binomtest(round(share * samples), samples, exact).pvalue > 0.001
    hits = np.arange(samples) < round(cell.coverage * samples)
    assert cell.coverage_se == pytest.approx(stats.sem(hits, ddof=0))
    assert cell.mean_length == pytest.approx(2 * half * 0.5, rel=0.015)
    assert cell.median_log_ratio == pytest.approx(math.log((1 + half) / (1 - half)))
    assert (cell.median_k, cell.samples, cell.failed) == (k, samples, 0)


def test_settings_reach_the_method(make_study):
    settings = {"level": 0.8, "c1": 1.5, "fit": "ml", "rho": -2, "engine": "analytic"}
    study = make_study(k=40, samples=5, **settings)
    [block] = blocks(read_targets(study)[0], 500, 5)
    [outcomes] = simulate([block], study)
    alone = [
        evicore.interval(y, 40, method="rptb", **settings).upper for y in block.draw(study.seed)
    ]
    assert outcomes.upper == pytest.approx(alone)


def test_batching_changes_nothing(make_study):
    study = make_study(methods=["rptb", "boot"], samples=230)
    [law] = read_targets(study)
    every = blocks(law, 500, study.samples)
    together = summarise(study, law, 500, [simulate(every, study)])
    apart = summarise(study, law, 500, [simulate([block], study) for block in every])
    assert len(every) == 3
    assert together == apart


def test_a_cell_does_not_depend_on_the_rest_of_the_study(make_study, cells_of):
    [alone] = cells_of(make_study(methods="para"))
    laws = ["frechet", {"family": "pareto", "gamma": 0.5}]
    among = cells_of(make_study(laws=laws, sizes=[200, 500], methods=["boot", "para"]))
    assert among[-1] == alone
    assert cells_of(make_study(methods="para", seed=1)) != [alone]


def test_more_samples_extend_fewer_and_none_repeats(make_study):
    study = make_study(methods="para")
    few, many = (
        simulate(blocks(read_targets(study)[0], 500, count), study)[0] for count in (130, 250)
    )
    assert np.array_equal(few.upper, many.upper[:130])
    # para's upper/lower depends on its noise alone, so each sample must have noise of its own.
    assert len(set((many.upper / many.lower).round(10))) == 250


def test_methods_see_the_same_samples(make_study):
    study = make_study(methods=["an", "ptb"], k=30)
    normal, perturbed = simulate(blocks(read_targets(study)[0], 500, 100), study)
    assert np.corrcoef(normal.upper, perturbed.upper)[0, 1] > 0.99


def test_refusals_are_counted_as_misses(make_study, cells_of):
    """Half of a t sample is positive, so k = 30 of 60 is possible only some of the time."""
    study = make_study(laws="student_t", sizes=60, k=30, methods="an", samples=100)
    [cell] = cells_of(study)
    [block] = blocks(read_targets(study)[0], 60, 100)
    impossible = np.count_nonzero((block.draw(study.seed) > 0).sum(axis=1) <= 30)
    [failure] = cell.failures
    assert 0 < impossible == cell.failed < cell.samples == 100
    assert failure.status == "too_few"
    assert "not positive" in failure.commonest_reason
    assert cell.coverage + cell.too_low + cell.too_high == pytest.approx(1 - impossible / 100)


@pytest.mark.parametrize("keys", [{"k": 500}, {"laws": {"family": "pareto", "gamma": 500}}])
def test_a_cell_without_any_interval_has_no_length(make_study, cells_of, keys):
    [cell] = cells_of(make_study(**keys))
    assert (cell.coverage, cell.failed, cell.mean_length, cell.median_k) == (0, 30, None, None)


def test_a_cell_by_hand(make_study):
    study = make_study()
    lower, upper = np.array([0.0, 0.5, 0.1, 0.6]), np.array([1.0, 2.0, 0.2, 1.8])
    failures = Counter({("failed", "rare"): 1, ("failed", "common"): 3})
    flags = Counter([(), (), ("ties",), ("ties", "unstable")])
    outcomes = Outcomes(lower, upper, np.arange(4), flags, failures)
    [cell] = summarise(study, read_targets(study)[0], 500, [[outcomes]])
    assert (cell.coverage, cell.too_low, cell.too_high) == (2 / 8, 1 / 8, 1 / 8)
    assert cell.mean_length == pytest.approx(0.95)
    assert cell.median_log_ratio == pytest.approx(math.log(3 * 4) / 2)
    assert (cell.flagged, cell.flags) == (2 / 8, {"ties": 2 / 8, "unstable": 1 / 8})
    assert [(f.samples, f.commonest_reason) for f in cell.failures] == [(4, "common")]


def test_samples_are_not_all_held_at_once(make_study, cells_of):
    study = make_study(methods="an", sizes=200_000, samples=100)
    tracemalloc.start()
    cells_of(study)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 8 * 200_000 * 100 / 3
