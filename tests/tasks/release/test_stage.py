from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import numpy as np
import pytest

from tasks.config.operations import Retention
from tasks.errors import StoreError
from tasks.store.prune import prune
from tasks.store.warehouse import open_warehouse

SYNTHETIC = "SELECT release_id, exceedance FROM synthetic_exceedances ORDER BY ALL"
STATUS = "SELECT status, release_status, release_id FROM tail_index"


@pytest.fixture
def motor(pareto):
    return {"motor": pareto(2000, 1)}


def test_thirty_nights_of_changing_data_spend_one_epsilon(night, rows, motor):
    night(motor, today=date(2030, 3, 1))
    released = rows(SYNTHETIC)
    for day in range(1, 30):
        claims = {"motor": np.append(motor["motor"], 5000.0 + np.arange(day))}
        night(claims, today=date(2030, 3, 1) + timedelta(day))
    assert rows("SELECT sum(epsilon) FROM privacy_ledger") == [(1,)]
    assert rows("SELECT sum(series_computed) FROM runs") == [(30,)]
    assert rows(SYNTHETIC) == released != []
    assert rows(STATUS) == [("ok", "current", 1)]


@pytest.mark.parametrize(
    ("refresh", "spends"), [("never", 1), ("yearly", 2), ("quarterly", 3), ("monthly", 4)]
)
def test_releases_follow_the_calendar_though_the_data_stand_still(
    night, rows, motor, refresh, spends
):
    for day in ("2030-01-31", "2030-02-01", "2030-04-01", "2031-01-01", "2030-06-01"):
        night(motor, today=date.fromisoformat(day), release={"refresh": refresh, "budget": 9})
    assert rows("SELECT count(*) FROM privacy_ledger") == [(spends,)]


def test_a_spent_budget_stops_releases_but_not_intervals(night, rows, motor):
    for year in range(2030, 2034):
        night(motor, today=date(year, 1, 1), release={"epsilon": 1.1, "budget": 3.3})
    assert rows(STATUS) == [("ok", "budget_spent", 3)]
    assert rows("SELECT releases, spent, remaining FROM privacy_budget") == [(3, 3.3, 0)]


def test_no_other_spelling_setting_or_ad_hoc_run_earns_a_release(night, rows, motor):
    night(motor, adhoc=True)
    assert rows("FROM privacy_ledger") == []
    night(motor)
    night({" MOTOR": motor["motor"]})
    night(motor, release={"epsilon": 2, "model": "rgpd", "refresh": "monthly"})
    assert rows("SELECT epsilon FROM privacy_ledger") == [(1,)]


def test_a_refusal_is_paid_for_too(night, rows):
    night({"tiny": [1.0, 2.0]})
    night({"tiny": [1.0, 2.0]})
    assert rows("SELECT epsilon FROM privacy_ledger") == [(1,)]


def test_concurrent_runs_wait_and_spend_once(store_run, write_claims, rows, store, motor, tmp_path):
    keys = {"datasets": [write_claims(tmp_path / "claims.csv", motor)]}
    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(lambda _: store_run(store, keys), range(3))) == [1, 2, 3]
    assert rows("SELECT count(*) FROM privacy_ledger") == [(1,)]


def test_pruning_erases_no_spend(night, rows, motor, store, book):
    night(motor)
    released = rows(SYNTHETIC)
    night({"other": motor["motor"]}, release={"enabled": False})
    with open_warehouse(store) as warehouse:
        assert prune(warehouse, Retention(keep_runs=1)) == [1]
    night(motor)
    assert rows("SELECT count(*) FROM privacy_ledger") == [(1,)]
    assert rows(SYNTHETIC) == released


def test_a_restored_backup_forgets_no_spend(night, rows, motor, store):
    night(motor, today=date(2030, 1, 1))
    backup = store.warehouse.read_bytes()
    night(motor, today=date(2031, 1, 1))
    released = rows(SYNTHETIC)
    store.warehouse.write_bytes(backup)
    night(motor, today=date(2031, 1, 2))
    assert rows(SYNTHETIC) == released
    assert rows("SELECT spent FROM privacy_budget") == [(2,)]

    store.warehouse.write_bytes(backup)
    store.results.unlink()
    with pytest.raises(StoreError, match="forgotten"):
        night(motor, today=date(2031, 1, 3))


def test_a_holdout_cannot_follow_a_release_that_protects_every_claim(
    store_run, store, rows, motor, tmp_path
):
    path = tmp_path / "claims.csv"
    path.write_text("ref,loss\n" + "".join(f"{i},{x}\n" for i, x in enumerate(motor["motor"])))
    keys = {"datasets": [{"path": str(path), "amount": "loss", "id": "ref"}]}
    store_run(store, keys, today=date(2030, 1, 1))
    store_run(store, keys | {"release": {"calibration": "holdout"}}, today=date(2031, 1, 1))
    assert rows(STATUS) == [("ok", "holdout_refused", 1)]


def test_a_later_refusal_leaves_the_last_release_standing(night, rows, motor):
    night(motor, today=date(2030, 1, 1))
    for day in (1, 2):
        night({"motor": [1500.0]}, today=date(2031, 1, day), accept=True)
    assert rows("SELECT release_id FROM tail_index") == rows(
        "SELECT release_id FROM releases WHERE latest"
    )


def test_a_lost_warehouse_does_not_reset_the_budget(night, motor, store):
    night(motor)
    store.warehouse.unlink()
    with pytest.raises(StoreError, match="privacy budget"):
        night(motor)
