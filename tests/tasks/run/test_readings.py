"""A source that has not changed is not parsed again, and one that has always is."""

import datetime as dt
import os
from dataclasses import fields

import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from tasks.config.load import resolve_config
from tasks.errors import InputError
from tasks.ingest import read_claims
from tasks.run import readings
from tasks.store.warehouse import open_warehouse


@pytest.fixture
def parsed(monkeypatch):
    """Has an entry for each time that a source was parsed."""
    calls, parse = [], readings.claims_in
    monkeypatch.setattr(readings, "claims_in", lambda *given: calls.append(1) or parse(*given))
    return calls


@pytest.fixture
def keys(tmp_path, pareto):
    (folder := tmp_path / "in" / "line=Motor").mkdir(parents=True)
    rows = {"loss": pareto(300, 1), "year": [2020, 2021, 2022] * 100, "claim": range(300)}
    (folder / "a.csv").write_text(pl.DataFrame(rows).write_csv() + "lost,2020,999\n")
    (tmp_path / "index.csv").write_text("year,index\n2020,100\n2021,104\n2022,111\n")
    dataset = {
        **{"path": str(tmp_path / "in"), "amount": "loss", "series": "line", "date": "year"},
        **{"id": "claim", "limit": 9000, "floor": 1100, "risk": {"return_periods": [50]}},
        "inflation": {"index": str(tmp_path / "index.csv"), "to": 2022},
    }
    return {"datasets": [dataset], "release.refresh": "monthly"}


def test_a_stored_reading_is_the_reading(store, store_run, keys):
    store_run(store, keys)
    [dataset] = resolve_config(None, keys).datasets
    with open_warehouse(store) as warehouse:
        stored = readings.stored_reading(warehouse.connection, 1, dataset.name).claims
    fresh = read_claims(dataset)
    for field in fields(fresh):
        given, wanted = getattr(stored, field.name), getattr(fresh, field.name)
        if isinstance(wanted, pl.DataFrame):
            assert_frame_equal(given, wanted, check_row_order=False)
        else:
            assert given == wanted


def test_a_night_without_parsing_records_the_same_and_draws_what_is_due(
    store, store_run, keys, parsed, rows
):
    store_run(store, keys, today=dt.date(2026, 1, 5))
    store_run(store, keys, today=dt.date(2026, 2, 5))
    assert len(parsed) == 1
    assert rows("SELECT series_computed, series_reused FROM latest_run") == [(0, 1)]
    assert rows("SELECT run_id FROM privacy_ledger ORDER BY 1") == [(1,), (2,)]
    for view in ("inputs", "validations", "rejected_rows"):
        query = f"SELECT * EXCLUDE (run_id) FROM {view} WHERE run_id ="
        assert rows(f"{query} 1 EXCEPT {query} 2", confidential=True) == []


def test_every_change_is_seen(store, store_run, keys, parsed, rows, tmp_path, monkeypatch):
    def rewrite(path, old, new):
        """Keeps the file's size and times, as a copy that preserves them may."""
        before = path.stat()
        path.write_text(path.read_text().replace(old, new, 1))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    class NextYear(dt.date):
        @classmethod
        def today(cls):
            return dt.date(dt.datetime.now().year + 1, 1, 1)

    folder, keys = tmp_path / "in" / "line=Motor", keys | {"release.enabled": False}
    changes = [
        lambda: None,
        lambda: rewrite(folder / "a.csv", ",2021,", ",2022,"),
        lambda: rewrite(tmp_path / "index.csv", "104", "105"),
        lambda: folder.rename(folder.with_name("line=Fleet")),
        lambda: keys.update({"validation.min_rows": 2}),
        lambda: keys.update({"flip_sign": False}),
        lambda: monkeypatch.setattr(readings, "dt", type("dt", (), {"date": NextYear})),
        lambda: monkeypatch.setattr(readings, "_code_hash", lambda: "a later release"),
    ]
    for count, change in enumerate(changes, 1):
        change()
        store_run(store, keys)
        assert len(parsed) == count


def test_an_index_rewritten_while_it_is_read_is_not_kept_under_its_old_hash(
    store, store_run, keys, rows, tmp_path, monkeypatch
):
    index, parse = tmp_path / "index.csv", readings.claims_in
    first = index.read_text()
    with monkeypatch.context() as patch:
        rewritten = first.replace("111", "115")
        patch.setattr(readings, "claims_in", lambda *a: index.write_text(rewritten) and parse(*a))
        store_run(store, keys)
    index.write_text(first)
    store_run(store, keys)
    assert rows("SELECT series_computed FROM latest_run") == [(1,)]


def test_an_unchanged_source_still_grows_old(store, store_run, keys, parsed, tmp_path):
    keys |= {"validation.max_age_hours": 26}
    store_run(store, keys)
    os.utime(tmp_path / "in" / "line=Motor" / "a.csv", (1e9, 1e9))
    with pytest.raises(InputError, match="last changed"):
        store_run(store, keys)
    assert len(parsed) == 1


def test_a_view_in_a_database_file_is_always_read(store, store_run, rows, tmp_path):
    with duckdb.connect(tmp_path / "a.duckdb") as database:
        database.execute("CREATE VIEW claims AS SELECT 1 / random() AS loss FROM range(50)")
    for _ in range(2):
        store_run(store, {"datasets": [{"path": str(tmp_path / "a.duckdb"), "amount": "loss"}]})
    assert rows("SELECT series_computed FROM latest_run") == [(1,)]
