import hashlib
from datetime import date

import duckdb
import pytest

from tasks.config.load import Config
from tasks.errors import StoreError
from tasks.store.layout import connect
from tasks.store.schema import MIGRATIONS
from tasks.store.snapshot import open_read_only
from tasks.store.warehouse import open_warehouse

# The hash of each released migration. Add a format when it is released.
RELEASED = {
    1: "72e505998f812e77",
    2: "5ecb2ced93bca390",
    3: "8a2e9622b4d60a73",
    4: "c8fb722cdd46a9fb",
}


def contents(path, like=None):
    """Every view's rows, in the columns that it has in `like`."""
    with connect(path, read_only=True) as connection:
        return views_of(connection, like)


def views_of(connection, like):
    views = like or {name: {} for (name,) in connection.sql("SHOW TABLES").fetchall()}
    found = {}
    for view, columns in views.items():
        rows = connection.sql(f"SELECT {', '.join(columns) or '*'} FROM {view} ORDER BY ALL")
        # A migration takes out the keys that have gone.
        found[view] = rows.pl().drop("config", strict=False).to_dict(as_series=False)
    return found


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    script = tmp_path / "next" / "change.sql"
    script.parent.mkdir()
    script.write_text("ALTER TABLE history.results ADD COLUMN added INTEGER;")
    monkeypatch.setattr("tasks.store.schema.MIGRATIONS", [*MIGRATIONS, script.parent])
    return script


@pytest.mark.parametrize("number", range(1, len(MIGRATIONS) + 1))
def test_a_store_of_each_format_opens_whole_and_takes_a_run(
    night, rows, book, store, frozen_store, number
):
    before = contents(frozen_store(number).warehouse)
    assert all(all(view.values()) for view in before.values())  # no view is empty
    with open_read_only(store, confidential=True) as as_it_is:
        unmigrated = views_of(as_it_is, before)
    with open_warehouse(store) as warehouse:
        assert warehouse.rows("FROM inputs WHERE settings_hash IS NULL") == []
    assert unmigrated == contents(store.warehouse, like=before) == before
    run_id = night(
        book, validation={"max_claims_lost": 1, "max_claims_repeated": 1}, today=date(2099, 1, 1)
    )
    assert run_id == len(before["runs"]["run_id"]) + 1
    assert rows(f"SELECT count(*) FROM privacy_ledger WHERE run_id = {run_id}") == [(3,)]


@pytest.mark.parametrize("number", RELEASED)
def test_no_released_migration_changes(number):
    scripts = sorted(MIGRATIONS[number - 1].iterdir())
    text = "".join(f"{path.name}\n{path.read_text(encoding='utf-8')}" for path in scripts)
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == RELEASED[number]


def test_the_migrations_make_the_tables_that_were_frozen(frozen_store, store):
    frozen = frozen_store(len(MIGRATIONS), "frozen")
    tables = "SELECT sql FROM duckdb_tables() ORDER BY 1"
    with open_warehouse(store, create=True) as made, open_warehouse(frozen) as kept:
        assert made.rows(tables) == kept.rows(tables)


@pytest.mark.parametrize("number", [1, 2])
def test_an_old_run_still_reads_as_rptb(frozen_store, number):
    with open_warehouse(frozen_store(number)) as warehouse:
        for (config,) in warehouse.rows("SELECT config FROM runs"):
            assert Config.model_validate_json(config).headline == "rptb"


def test_an_older_store_is_backed_up_and_migrated(store, frozen_store, next_format):
    before = contents(frozen_store(1).warehouse)
    with open_warehouse(store) as warehouse:
        assert warehouse.rows("SELECT DISTINCT added FROM history.results") == [(None,)]
    [backup] = (store.folder / "backups").iterdir()
    assert contents(backup) == contents(store.warehouse, like=before) == before


def test_a_migration_that_fails_changes_nothing(store, frozen_store, next_format):
    before = contents(frozen_store(1).warehouse)
    next_format.write_text("DELETE FROM history.ledger; SELECT no_such_function();")
    with pytest.raises(duckdb.Error), open_warehouse(store):
        pass
    assert contents(store.warehouse) == before


def test_a_newer_store_is_refused_untouched(night, rows, book, store, next_format, monkeypatch):
    with open_warehouse(store, create=True) as warehouse:
        warehouse.publish()
    monkeypatch.undo()
    written = store.warehouse.read_bytes()
    with pytest.raises(StoreError, match="newer evicore"):
        night(book)
    with pytest.raises(StoreError, match="newer evicore"):
        rows("FROM tail_index")
    assert store.warehouse.read_bytes() == written


def test_both_files_are_written_for_duckdb_1(night, book, store):
    night(book)
    for path in (store.warehouse, store.results):
        assert int.from_bytes(path.read_bytes()[12:20], "little") == 64  # the header's version
