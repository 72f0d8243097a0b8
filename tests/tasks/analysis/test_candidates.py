import numpy as np
import pytest
from pydantic import ValidationError

from evicore.tail.sample import from_sorted
from tasks.analysis.candidates import pick_candidates
from tasks.analysis.pieces import methods_of
from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

PARETO = (np.arange(1, 1001) / 1001) ** -0.5


def plan_of(amounts=PARETO, floor=None, **config):
    analysis = Analysis(**config)
    sample = from_sorted(amounts, floor=floor)
    return pick_candidates(sample, analysis.thresholds, methods_of(analysis))


def tables_of(amounts, **config):
    return analyse([Series("d", "s", amounts)], Analysis(**config), Executor()).tables


def origins(plan):
    return {candidate.k: candidate.origin for candidate in plan.by_k.values()}


def test_default_candidates_are_the_papers_and_a_ladder():
    plan = plan_of()
    paper = {10 * c0: f"c0={c0}" for c0 in range(1, 6)}
    assert origins(plan) == paper | dict.fromkeys((100, 200, 400), "ladder") | {134: "free_scale"}
    assert plan.planned == {"robust": 134, "ptb": 30, "rptb": 30}


def test_fixed_ks_and_amounts_join_the_candidates():
    fixed = {"c0": [], "ladder": 0, "k": [15, 5000], "amounts": [4, 1e9]}
    plan = plan_of(thresholds=fixed, headline="refit")
    above_four = np.count_nonzero(PARETO > 4)
    assert {c.k: (c.origin, c.status) for c in plan.by_k.values()} == {
        0: ("amount", "too_few"),
        15: ("fixed", "ok"),
        30: ("automatic", "ok"),
        above_four: ("amount", "ok"),
        134: ("refit", "ok"),
        5000: ("fixed", "too_few"),
    }


def test_no_candidate_goes_below_the_floor():
    assert max(origins(plan_of(floor=PARETO[45], headline="rptb"))) == 40
    assert max(origins(plan_of(floor=PARETO[45]))) == 45


def test_a_forced_k_is_recommended_or_the_series_says_why_not():
    assert set(plan_of(thresholds={"recommend_k": 77}).planned.values()) == {77}
    tables = tables_of(PARETO[:50], thresholds={"recommend_k": 77})
    [(status, reason)] = tables["results"].select("status", "reason").rows()
    assert (status, tables["intervals"]["recommended"].any()) == ("too_few", False)
    assert "k = 77" in reason


def test_a_small_series_still_gets_the_k_that_was_fixed():
    tables = tables_of(PARETO[:20], thresholds={"k": 8})
    assert tables["results"]["status"].item() == "too_few"
    assert set(tables["intervals"].select("k", "origin", "status").rows()) == {(8, "fixed", "ok")}


@pytest.mark.parametrize(
    "config",
    [
        {"intervals": {"rho": 0.5}},
        {"intervals": {"levels": [95]}},
        {"intervals": {"engine": "analytic"}, "headline": "refit"},
        {"risk": {"quantiles": [1]}},
        {"thresholds": {"k": [1]}},
    ],
)
def test_settings_that_cannot_be_computed_are_refused_when_read(config):
    with pytest.raises(ValidationError):
        Analysis(**config)
