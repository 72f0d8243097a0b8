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


def test_nights_of_changing_data_draw_once(night, rows, motor):
    night(motor, today=date(2030, 3, 1))
    released = rows(SYNTHETIC)
    for day in (1, 30, 300):
        claims = {" MOTOR": np.append(motor["motor"], 5000.0 + np.arange(day))}
        night(claims, today=date(2030, 3, 1) + timedelta(day), accept=True)
    assert rows("SELECT sum(epsilon) FROM privacy_ledger") == [(1,)]
    assert rows(SYNTHETIC) == released != []
    assert rows(STATUS) == [("ok", "current", 1)]


@pytest.mark.parametrize(
    ("refresh", "spends"), [("never", 1), ("yearly", 2), ("quarterly", 3), ("monthly", 4)]
)
def test_releases_follow_the_calendar_though_the_data_stand_still(
    night, rows, motor, refresh, spends
):
    for day in ("2030-01-31", "2030-02-01", "2030-04-01", "2031-01-01", "2030-06-01"):
        night(motor, today=date.fromisoformat(day), release={"refresh": refresh})
    assert rows("SELECT count(*) FROM privacy_ledger") == [(spends,)]


def test_an_ad_hoc_run_draws_nothing_and_a_refusal_stands_like_a_release(night, rows):
    night({"tiny": [1.0, 2.0]}, adhoc=True)
    assert rows("FROM privacy_ledger") == []
    for _ in range(2):
        night({"tiny": [1.0, 2.0]}, release={"epsilon": 40, "budget": 40})
    assert rows("SELECT release_status, release_id FROM tail_index") == [("too_few", 1)]


def test_concurrent_runs_wait_and_draw_once(store_run, write_claims, rows, store, motor, tmp_path):
    keys = {"datasets": [write_claims(tmp_path / "claims.csv", motor)]}
    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(lambda _: store_run(store, keys), range(3))) == [1, 2, 3]
    assert rows("SELECT count(*) FROM privacy_ledger") == [(1,)]


def test_pruning_erases_no_draw(night, rows, motor, store, book):
    night(motor)
    released = rows(SYNTHETIC)
    night({"other": motor["motor"]}, release={"enabled": False})
    with open_warehouse(store) as warehouse:
        assert prune(warehouse, Retention(keep_runs=1)) == [1]
    night(motor)
    assert rows("SELECT count(*) FROM privacy_ledger") == [(1,)]
    assert rows(SYNTHETIC) == released


def test_a_restored_backup_forgets_no_draw(night, rows, motor, store):
    night(motor, today=date(2030, 1, 1))
    backup = store.warehouse.read_bytes()
    night(motor, today=date(2031, 1, 1))
    released = rows(SYNTHETIC)
    store.warehouse.write_bytes(backup)
    night(motor, today=date(2031, 1, 2))
    assert rows(SYNTHETIC) == released
    assert rows("SELECT drawn_epsilon FROM privacy_budget") == [(2,)]

    store.warehouse.write_bytes(backup)
    store.results.unlink()
    with pytest.raises(StoreError, match="forgotten"):
        night(motor, today=date(2031, 1, 3))


def test_a_lost_warehouse_does_not_reset_the_budget(night, motor, store):
    night(motor)
    store.warehouse.unlink()
    with pytest.raises(StoreError, match="privacy budget"):
        night(motor)
