import numpy as np
import polars as pl
import pytest

import evicore
from tasks.config.load import resolve_config
from tasks.errors import ConfigError
from tasks.quick import quick_answer

ENDS = "series, gamma, gamma_lower, gamma_upper, group_gamma, credibility_weight"
ON = {"headline": "robust", "credibility": True, "release": {"enabled": False}}


@pytest.fixture
def book(pareto):
    return {name: pareto(n, n) for name, n in {"a": 14, "b": 200, "c": 400, "d": 900}.items()}


def in_python(samples, priors):
    found = evicore.intervals(list(samples.values()), method="robust", prior=priors)
    return [
        (name, r.gamma, r.lower, r.upper, r.group_gamma, r.credibility_weight)
        for name, r in zip(samples, found, strict=True)
    ]


def test_a_run_and_evi_ci_give_what_python_gives(night, rows, book, write_claims, tmp_path):
    night(book, **ON)
    priors = evicore.group_priors(list(book.values()))
    expected = in_python(book, priors)
    assert rows(f"SELECT {ENDS} FROM tail_index") == expected
    assert rows(f"SELECT {ENDS} FROM latest_intervals WHERE headline ORDER BY 1") == expected
    keys = {"datasets": [write_claims(tmp_path / "claims.csv", book)], **ON}
    quick = quick_answer(resolve_config(None, keys), ()).index
    assert quick.select(ENDS.split(", ")).values == expected

    own = [(None,), *((evicore.interval(book[s], method="robust").gamma,) for s in "bcd")]
    assert (
        rows("SELECT robust_gamma FROM tail_index") == own == quick.select(["robust_gamma"]).values
    )
    assert not rows("SELECT 1 FROM intervals GROUP BY series, k, method, level HAVING count(*) > 1")
    assert rows("SELECT count(DISTINCT series) FROM latest_second_opinions") == [(3,)]
    assert rows("SELECT count(DISTINCT method) FROM latest_intervals") == [(3,)]
    [(members, centre, p_same)] = rows("SELECT members, centre, p_same FROM credibility_groups")
    assert (members, centre) == (4, pytest.approx(0.5, abs=0.1))
    assert p_same > 0.05


def test_only_one_series_still_learns_from_the_others(night, rows, book):
    run_id = night(book, only=["a"], **ON)
    expected = in_python(book, evicore.group_priors(list(book.values())))[:1]
    assert rows(f"SELECT {ENDS} FROM tail_index_history WHERE run_id = {run_id}") == expected


def test_a_change_in_one_series_stores_only_the_headline_of_the_others(night, rows, book, pareto):
    def stored():
        return rows("SELECT count(*) FROM history.intervals")[0][0]

    night(book, **ON)
    before = stored()
    night(book, **ON)
    assert stored() == before
    book["a"] = pareto(20, 5)
    night(book, **ON)
    assert stored() == before + 4
    assert rows("SELECT series_computed FROM runs") == [(4,), (0,), (4,)]
    expected = in_python(book, evicore.group_priors(list(book.values())))
    assert rows(f"SELECT {ENDS} FROM tail_index") == expected


def test_a_stated_prior_needs_no_group(night, rows, book):
    small = {"a": book["a"]}
    night(small, **ON | {"credibility": {"prior": {"gamma": 0.6, "sd": 0.15}}})
    assert rows(f"SELECT {ENDS} FROM tail_index") == in_python(small, evicore.Prior(0.6, 0.15))
    assert rows("SELECT prior_source, centre, spread FROM credibility_groups") == [
        ("stated", 0.6, 0.15)
    ]


def test_each_value_of_a_column_is_a_group(store, store_run, rows, pareto, tmp_path):
    gammas = {("fire", "x"): 0.9, ("fire", "y"): 0.9, ("motor", "x"): 0.3, ("motor", "y"): 0.3}
    samples = {key: pareto(500, i, gamma) for i, (key, gamma) in enumerate(gammas.items())}
    samples |= {("cyber", "x"): pareto(300, 9), ("pets", "x"): pareto(15, 9)}
    frames = [pl.DataFrame({"line": a, "area": b, "loss": y}) for (a, b), y in samples.items()]
    pl.concat(frames).write_csv(tmp_path / "claims.csv")
    dataset = {"path": str(tmp_path / "claims.csv"), "amount": "loss", "series": ["area", "line"]}
    store_run(store, {"datasets": [dataset], **ON, "credibility": {"within": "Line"}})

    groups = rows("SELECT credibility_group, prior_source, members FROM latest_credibility_groups")
    assert groups == [
        ("cyber", "none", 1),
        ("fire", "group", 2),
        ("motor", "group", 2),
        ("pets", "none", 1),
    ]
    fire = {f"{area} / fire": samples["fire", area] for area in "xy"}
    expected = in_python(fire, evicore.group_priors(list(fire.values())))
    assert rows(f"SELECT {ENDS} FROM tail_index WHERE credibility_group = 'fire'") == expected
    alone = "SELECT gamma = robust_gamma, credibility_weight, flags FROM tail_index WHERE n = 300"
    assert rows(alone) == [(True, 1, ["no_group"])]
    assert "no other series" in rows("SELECT reason FROM tail_index WHERE n = 15")[0][0]


@pytest.mark.parametrize("currencies", [("EUR", "EUR", "EUR"), ("EUR", "EUR", "JPY")])
def test_series_are_balanced_only_in_one_currency(pareto, tmp_path, currencies):
    book = [pareto(300, 0), pareto(500, 1), 150 * pareto(400, 2)]
    frames = [
        pl.DataFrame({"line": line, "currency": currency, "loss": y})
        for line, currency, y in zip("abc", currencies, book, strict=True)
    ]
    pl.concat(frames).write_parquet(tmp_path / "claims.parquet")
    dataset = {"path": str(tmp_path / "claims.parquet"), "amount": "loss", "credibility": True}
    keys = {"datasets": [dataset | {"series": ["line", "currency"]}], "risk.quantiles": 0.999}
    prices = quick_answer(resolve_config(None, keys), ["quantile"]).prices.select(["estimate"])
    priors = evicore.group_priors(book, one_money=len(set(currencies)) == 1)
    expected = evicore.fits(book, prior=priors).quantile(0.999).estimate
    assert prices.values == [(one,) for one in expected]


def test_the_threshold_stays_above_a_floor(night, rows, book):
    floor = float(np.sort(book["a"])[-6])
    night(book, **ON, floor=floor)
    assert rows("SELECT count(*), min(threshold) FROM tail_index WHERE status = 'ok'") == [
        (4, floor)
    ]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"headline": "rptb"}, "headline: robust"),
        ({"credibility": {"within": "region"}}, "one of the `series` columns"),
        ({"credibility": {"prior": {"gamma": 0.5, "sd": 0}}}, "sd"),
    ],
)
def test_a_config_that_cannot_work_names_its_cause(night, book, keys, cause):
    with pytest.raises(ConfigError, match=cause):
        night(book, **ON | keys)
