"""One data set fails, or is held, beside a sound one."""

import datetime as dt

import numpy as np
import pytest

from tasks.config.load import resolve_config
from tasks.config.operations import Retention
from tasks.errors import ConfigError, InputError
from tasks.notify import require_ready
from tasks.run.ending.status import read_status
from tasks.store.prune import prune
from tasks.store.warehouse import open_warehouse


@pytest.fixture
def night_of(store, store_run, write_claims, tmp_path):
    """`night_of(fire=amounts, hull=None)`: a data set for each, whose file is absent for None."""

    def run(keys=(), options=(), **books):
        datasets = []
        for name, amounts in books.items():
            path = tmp_path / f"{name}.csv"
            datasets.append(write_claims(path, {name: np.ones(1) if amounts is None else amounts}))
            datasets[-1]["name"] = name
            if amounts is None:
                path.unlink()
        return store_run(store, {"datasets": datasets, **dict(keys)}, **dict(options))

    return run


def test_every_data_set_is_checked_before_a_run_fails(night_of, rows, pareto):
    fire, hull, auto = (pareto(300, seed) for seed in range(3))
    night_of(fire=fire, hull=hull, auto=auto, life=fire + 1)
    with pytest.raises(InputError) as caught:
        night_of(fire=None, hull=hull[:100], auto=100 * auto, life=fire + 2)
    for words in ("'fire': The file", "'hull': It has 100 claims", "'auto': It failed validation"):
        assert f"Data set {words}" in str(caught.value)
    failures = rows("SELECT dataset, status FROM dataset_failures")
    assert failures == [("fire", "failed"), ("hull", "held"), ("auto", "failed")]
    assert rows("SELECT DISTINCT run_id FROM tail_index") == [(1,)]


def test_the_sound_ones_are_published_and_the_others_are_stale(night_of, rows, pareto, store):
    keys = {"on_dataset_failure": "continue", "release.refresh": "monthly"}
    fire, hull, auto = (pareto(900, seed) for seed in range(3))
    results = "SELECT dataset, n, gamma, gamma_upper FROM tail_index WHERE dataset <> 'auto'"
    prices = "SELECT * EXCLUDE (run_id, flags) FROM latest_risk_measures WHERE dataset = 'fire'"
    night_of(keys, {"today": dt.date(2026, 1, 5)}, fire=fire, hull=hull, auto=auto[:800])
    before = rows(results), set(rows(prices))
    for _ in range(2):  # the second night must be judged by the first run too
        night_of(keys, {"today": dt.date(2026, 2, 5)}, fire=None, hull=hull[:100], auto=auto)
        with open_warehouse(store) as warehouse:
            prune(warehouse, Retention(keep_runs=1))

    assert (rows(results), set(rows(prices))) == before
    for view in ("tail_index", "tail_index_by_dataset"):
        stale = rows(f"SELECT dataset, n, 'stale' IN flags, stale_since FROM {view}")
        assert stale == [("auto", 900, False, None), ("fire", 900, True, 1), ("hull", 900, True, 1)]
    spends = rows("SELECT dataset, count(*) FROM privacy_ledger GROUP BY 1 ORDER BY 1")
    assert spends == [("auto", 2), ("fire", 1), ("hull", 1)]
    assert rows("FROM changes WHERE dataset <> 'auto'") == []
    status = read_status(store, None, None)
    assert (status["healthy"], status["last_good_run"]) == (False, 1)
    assert "Data set 'fire'" in status["problem"]

    night_of(keys, fire=fire, hull=hull, auto=auto)
    assert rows("FROM tail_index WHERE 'stale' IN flags") == []
    assert read_status(store, None, None)["healthy"]


def test_a_lone_data_set_goes_stale_unless_it_has_no_results(night_of, rows, pareto):
    keys = {"on_dataset_failure": "continue"}
    with pytest.raises(InputError, match="does not exist"):
        night_of(keys, fire=None)
    night_of(keys, fire=pareto(300, 1))
    night_of(keys, fire=None)
    assert rows("SELECT run_id, stale_since FROM tail_index") == [(3, 2)]


def test_a_missing_secret_names_its_data_set_and_need_not_stop_the_others():
    keys = {"datasets": [{"name": "fire", "url": "${UNSET_4711}", "amount": "loss"}]}
    with pytest.raises(ConfigError, match=r"Data set 'fire'.*UNSET_4711"):
        require_ready(resolve_config(None, keys))
    require_ready(resolve_config(None, keys | {"on_dataset_failure": "continue"}))
