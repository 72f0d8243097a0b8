from tasks.config.operations import Retention
from tasks.store.prune import expired_runs, prune
from tasks.store.warehouse import open_warehouse


def test_pruning_gives_the_space_back_and_keeps_what_later_runs_reuse(
    night, rows, store, pareto, book
):
    for seed in range(3):
        night({"big": pareto(300_000, seed), "marine": book["marine"]}, release={"enabled": False})
    latest, size = rows("FROM latest_intervals ORDER BY ALL"), store.size()
    with open_warehouse(store) as warehouse:
        assert prune(warehouse, Retention(keep_runs=1)) == [1, 2]
    assert store.size() < size - 2 * 300_000 * 2  # an amount takes at least two bytes
    assert rows("FROM latest_intervals ORDER BY ALL") == latest
    assert rows("SELECT count(*) FROM confidential.claims", confidential=True) == [(300_400,)]
    assert night({"big": pareto(300_000, 2)}) == 4


def test_ad_hoc_runs_never_push_out_the_nightly_one(night, store, book):
    for adhoc in (False, False, True, True):
        night(book, adhoc=adhoc)
    with open_warehouse(store) as warehouse:
        assert expired_runs(warehouse.connection, Retention(keep_runs=1)) == [1]
        assert expired_runs(warehouse.connection, Retention(keep_runs=1, keep_days=1)) == []
        warehouse.rows("UPDATE history.runs SET started_at = started_at - INTERVAL 9 DAY")
        assert expired_runs(warehouse.connection, Retention(keep_days=8)) == [1]
        assert expired_runs(warehouse.connection, Retention(keep_days=8, keep_runs=2)) == []
