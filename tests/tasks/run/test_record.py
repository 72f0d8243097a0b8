import errno
import stat

import duckdb
import numpy as np
import pytest

import evicore
from tasks.config.operations import Retention
from tasks.errors import InputError, StoreError
from tasks.run.reproduce import reproduce
from tasks.store.prune import prune
from tasks.store.warehouse import open_warehouse

COUNTS = "SELECT series_computed, series_reused FROM latest_run"


def test_only_changed_series_are_computed_and_stored_yet_the_run_reads_whole(night, rows, book):
    night(book)
    first = rows("FROM intervals_as_of(1) ORDER BY ALL")
    night({**book, "motor": book["motor"][::-1], "marine": np.append(book["marine"], 1e6)})
    assert rows(COUNTS) == [(1, 2)]
    assert rows("SELECT series, n, computed_in_run FROM tail_index") == [
        ("aviation", 8, 1),
        ("marine", 401, 2),
        ("motor", 900, 1),
    ]
    assert rows("FROM intervals_as_of(1) ORDER BY ALL") == first
    assert rows("SELECT count(*) FROM history.results") == [(4,)]
    assert rows("SELECT count(*) FROM confidential.claims", confidential=True) == [(1308 + 1,)]
    assert rows("SELECT count(DISTINCT series) FROM risk_measures WHERE run_id = 2") == [(2,)]


def test_intervals_that_a_small_claim_leaves_alone_are_stored_once(night, rows, book, store):
    def run(count, into=store):
        night({"motor": np.append(book["motor"], [1001.0] * count)}, into=into)
        return rows("SELECT * EXCLUDE (run_id) FROM latest_intervals ORDER BY ALL", of=into)

    size = len(run(0))
    run(1)
    last = run(2)
    assert rows("SELECT count(*) FROM history.intervals")[0][0] < 2 * size
    assert last == run(2, type(store)(store.folder.with_name("fresh")))
    with open_warehouse(store) as warehouse:
        prune(warehouse, Retention(keep_runs=1))
    assert rows("SELECT * EXCLUDE (run_id) FROM intervals ORDER BY ALL") == last
    assert rows("SELECT count(*) FROM history.intervals") == [(size,)]
    assert reproduce(store, 3).differences == []


def test_a_run_that_fails_before_it_is_recorded_gives_its_cause(night, rows, book, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("tasks.run.record.note_unpublished", full)
        with pytest.raises(StoreError, match="space"):
            night(book)
    night(book)
    assert rows("SELECT status FROM runs") == [("completed",)]


def test_an_incremental_run_equals_a_fresh_one(night, rows, book, tmp_path, store):
    changed, fresh = book | {"marine": book["marine"][:300]}, type(store)(tmp_path / "fresh")
    night(book)
    night(changed)
    night(changed, into=fresh)
    for view in ("latest_intervals", "latest_risk_measures"):
        everything = f"SELECT * EXCLUDE (run_id) FROM {view} ORDER BY ALL"
        assert rows(everything) == rows(everything, of=fresh)


@pytest.mark.parametrize(
    ("keys", "computed"),
    [
        ({"intervals.levels": 0.9}, 3),
        ({"risk.quantiles": 0.9999}, 3),
        ({"headline": "ptb"}, 3),
        ({"floor": {"marine": 1200}}, 1),
        ({"limit": 5e4}, 3),
        ({"batch_size": 1, "workers": 1, "release.epsilon": 0.5}, 0),
    ],
)
def test_a_setting_recomputes_what_it_decides(night, rows, book, keys, computed):
    night(book)
    night(book, **keys)
    assert rows(COUNTS) == [(computed, 3 - computed)]


def test_a_new_method_version_recomputes(night, rows, book, monkeypatch):
    night(book)
    monkeypatch.setattr(evicore, "METHOD_VERSION", evicore.METHOD_VERSION + 1)
    night(book)
    assert rows(COUNTS) == [(3, 0)]


def test_a_file_in_cents_fails_again_the_next_night(night, rows, book):
    night(book)
    for _ in range(2):
        with pytest.raises(InputError, match="failed validation"):
            night({name: 100 * amounts for name, amounts in book.items()})
    assert rows("SELECT DISTINCT run_id FROM tail_index") == [(1,)]


def test_the_snapshot_has_no_claims_and_a_new_store_is_private(night, rows, book, store):
    night(book)
    assert rows("SELECT DISTINCT schema_name FROM duckdb_tables()") == [("history",)]
    assert sorted(
        rows("SELECT amount FROM claims WHERE series = 'aviation'", confidential=True)
    ) == [(amount,) for amount in sorted(book["aviation"])]
    for path in {store.folder, *store.folder.iterdir()} - {store.lock}:
        assert path.stat().st_mode & 0o077 == 0
    store.folder.chmod(0o750)
    store.results.chmod(0o640)
    night(book)
    assert stat.S_IMODE(store.results.stat().st_mode) == 0o640
    assert stat.S_IMODE(store.folder.stat().st_mode) == 0o750


@pytest.mark.comments
@pytest.mark.parametrize("confidential", [False, True])
def test_every_view_and_column_has_a_comment(night, rows, book, confidential):
    night(book)
    described = rows(
        "SELECT view_name, comment FROM duckdb_views() WHERE NOT internal UNION ALL "
        "SELECT table_name || '.' || column_name, comment FROM duckdb_columns() "
        "WHERE table_oid IN (SELECT view_oid FROM duckdb_views() WHERE NOT internal)",
        confidential=confidential,
    )
    assert len(described) > 150
    assert [name for name, comment in described if not comment] == []


def test_a_reader_that_stays_connected_blocks_nothing(night, book, store):
    night(book)
    with duckdb.connect(store.results, read_only=True) as dashboard:
        assert night(book) == 2
        assert dashboard.sql("SELECT max(run_id) FROM runs").fetchall() == [(1,)]


def test_names_never_become_sql(night, rows, pareto, tmp_path, store):
    name, odd = "x'); DROP TABLE history.runs; --", type(store)(tmp_path / 'it\'s "here"')
    night({name: pareto(200, 1)}, into=odd, name=name)
    assert rows("SELECT dataset, series, status FROM tail_index", of=odd) == [(name, name, "ok")]
