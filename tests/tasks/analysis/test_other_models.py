import numpy as np
import polars as pl
import pytest

import evicore
from evicore.laws import law
from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series


def tables_of(samples, **settings):
    series = [Series("book", str(i), np.sort(y)[::-1]) for i, y in enumerate(samples)]
    settings.setdefault("thresholds", {"c0": [], "ladder": 0})
    settings.setdefault("risk", {"quantiles": [], "shortfalls": []})
    return analyse(series, Analysis.model_validate(settings), Executor()).tables


def headline_flags(tables):
    return tables["intervals"].filter("headline")["flags"]


@pytest.mark.parametrize("headline", ["robust", "rptb", "gpd"])
@pytest.mark.parametrize("methods", [["ptb", "rptb"], []])
def test_every_series_gets_both_intervals_that_python_gives(headline, methods):
    ys = [law("frechet").sample(n, n) for n in (900, 9, 2000)]
    intervals = {"levels": [0.9, 0.99], "methods": methods, "c1": 2}
    results = tables_of(ys, headline=headline, intervals=intervals)["results"]
    for method, options in (("robust", {}), ("rptb", {"c1": 2})):
        found = results.select(f"{method}_{end}" for end in ("gamma", "lower", "upper")).rows()
        assert found[1] == (None, None, None)
        for y, row in zip(ys[::2], found[::2], strict=True):
            r = evicore.interval(y, method=method, level=0.9, **options)
            assert row == (r.gamma, r.lower, r.upper)


def test_the_papers_methods_are_computed_at_every_candidate_by_default():
    rows = tables_of([law("frechet").sample(1000, 0)], thresholds={})["intervals"]
    methods = rows.group_by("k").agg(pl.col("method").sort())["method"].to_list()
    assert methods == [["ptb", "robust", "rptb"]] * 9


def test_a_bent_tail_is_model_sensitive_and_a_straight_one_seldom():
    def share(name, **settings):
        flags = headline_flags(tables_of(law(name).sample((100, 2000), 0), **settings))
        return flags.list.contains("model_sensitive").mean()

    assert share("exponential", headline="rptb") > 0.9
    assert share("pareto", headline="rptb") < 0.1
    assert share("exponential", headline="robust") == 0


def test_second_opinions_prefer_the_true_law_and_give_its_quantile():
    source = law("lognormal", sigma=0.6)
    ys = [source.sample(200_000, 0), law("pareto").sample(200_000, 0)]
    rows = tables_of(ys, risk={"quantiles": [0.9, 0.9999]})["second_opinions"]
    lognormal, pareto = (
        {row["law"]: row for row in rows.filter(series_no=no).to_dicts()} for no in (0, 1)
    )
    assert lognormal["lognormal"]["aic"] < lognormal["pareto"]["aic"] - 2
    assert lognormal["lognormal"]["quantile"] == pytest.approx(source.quantile(0.9999), rel=0.06)
    assert pareto["pareto"]["quantile"] == pytest.approx(100, rel=0.12)
    assert rows["probability"].unique().to_list() == [0.9999]

    below = tables_of(ys[:1], risk={"quantiles": [0.5]})["second_opinions"]
    assert below["quantile"].null_count() == below["aic"].count() == 4


def test_an_amount_fixes_the_recommended_threshold():
    y = law("frechet").sample(2000, 1)
    tables = tables_of([y, y / 1000], thresholds={"recommend_amount": 5})
    [row] = tables["intervals"].filter("headline").to_dicts()
    expected = evicore.interval(y, int((y > 5).sum()))
    assert (row["k"], row["gamma"], row["origin"]) == (expected.k, expected.gamma, "amount")
    assert tables["results"]["status"].to_list() == ["ok", "too_few"]
    with pytest.raises(ValueError, match="Keep one"):
        Analysis.model_validate({"thresholds": {"recommend_amount": 5, "recommend_k": 30}})


def test_a_method_that_has_no_k_does_not_stop_the_headline():
    y = np.sort(law("frechet").sample(120, 2))[::-1]
    series = [Series("book", "all", np.minimum(y, y[34]), censored=y >= y[34])]
    tables = analyse(series, Analysis(headline="robust"), Executor()).tables
    assert tables["intervals"].filter(pl.col("recommended"))["method"].to_list() == ["robust"]
    refused = analyse(series, Analysis(headline="rptb"), Executor()).tables["results"]
    assert refused["status"].to_list() == ["too_many_censored"]


def test_robust_can_test_for_a_heavy_tail_beside_methods_that_cannot():
    ys = [law("frechet").sample(2000, 3)]
    rows = tables_of(ys, headline="robust", intervals={"gamma0": 0})["intervals"]
    assert dict(rows.select("method", "gamma0").rows()) == {"robust": 0, "rptb": 1, "ptb": 1}


@pytest.mark.parametrize(("method", "k"), [("rptb", None), ("ptb", 80), ("robust", None)])
def test_python_gives_the_flags_that_a_run_gives(method, k):
    ys = [*law("gpd", gamma=0.2).sample((20, 2000), 0), *law("pareto").sample((5, 500), 0)]
    stored = headline_flags(tables_of(ys, headline=method, thresholds={"recommend_k": k}))
    found = evicore.intervals(ys, k, method=method).flags
    assert [list(flags) for flags in found] == stored.to_list()
    assert evicore.interval(ys[0], k, method=method).flags == found[0]
    assert (stored.list.contains("model_sensitive").sum() >= 10) == (method != "robust")
    unchecked = evicore.intervals(ys, k, method=method, check_model=False).flags
    assert not any("model_sensitive" in flags for flags in unchecked)


@pytest.mark.parametrize("thresholds", [{"recommend_k": 20}, {"recommend_amount": 4}])
def test_a_fixed_threshold_alone_does_not_make_a_result_model_sensitive(thresholds):
    def share(ys):
        flags = headline_flags(
            tables_of(ys, headline="rptb", thresholds=thresholds | {"c0": [], "ladder": 0})
        )
        return flags.list.contains("model_sensitive").mean()

    assert share(law("pareto").sample((100, 2000), 0)) < 0.1
    assert share(law("exponential").sample((100, 2000), 0)) > 0.8
