import struct

import pytest

from tasks.errors import EviError
from tasks.release.sharing.files import write_export

KEPT = "SELECT series, period FROM releases ORDER BY ALL"


def test_only_what_was_never_exported_is_erased_and_refunded(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    office.export()
    office.run(dataset, year=2031)
    values = office.rows("SELECT exceedance FROM synthetic_exceedances WHERE latest")
    assert office.withdraw(unsent=True)["period"].to_list() == ["2031"] * 2
    assert office.rows(KEPT) == [("fire", "2030"), ("motor", "2030")]
    assert office.rows("SELECT sum(epsilon) FROM privacy_ledger") == [(2,)] and office.spent() == 1
    assert office.rows("SELECT DISTINCT release_id FROM tail_index") == [(None,)]
    files = office.store.warehouse.read_bytes() + office.store.results.read_bytes()
    assert not any(struct.pack("<d", value) in files for (value,) in values)

    assert office.withdraw(unsent=True).is_empty()
    with pytest.raises(EviError, match="never refunded"):
        office.withdraw("motor", unsent=True)
    office.run(dataset, year=2031)
    assert office.rows("SELECT min(release_id) FROM tail_index") == [(5,)]


def test_a_draw_stays_paid_for_while_one_of_its_releases_was_sent(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    office.export(only=["motor"])
    office.withdraw("fire", unsent=True, redraw=True)
    assert office.spent() == 1
    assert office.run(dataset) == {"motor": "current", "fire": "released"}
    assert office.spent() == 2


def test_a_refusal_that_an_export_showed_is_not_refunded(office, table):
    large = office.dataset(table(1, ["motor"], 2000), "large.csv")
    office.run(large, office.dataset(table(2, ["fire"], 1)), stated=False, epsilon=40, budget=40)
    assert office.export()["series"].to_list() == ["motor"]
    assert office.withdraw(unsent=True).is_empty()


def test_an_export_is_recorded_if_and_only_if_its_files_appear(office, table, tmp_path):
    office.run(office.dataset(table(1)))
    export = office.select()
    (tmp_path / "file").touch()
    with pytest.raises(EviError, match="Cannot write"):
        write_export(export, tmp_path / "file", "csv")
    assert len(office.withdraw(unsent=True)) == 2
    with pytest.raises(EviError, match="was erased"):
        write_export(export, tmp_path / "out", "csv")
    assert not list((tmp_path / "out").iterdir())


def test_exports_refunds_and_run_ids_outlast_a_restored_backup(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    backup = office.store.warehouse.read_bytes()
    office.export(only=["motor"])
    office.run(dataset, year=2031)
    office.run(dataset, year=2031)
    office.withdraw(unsent=True)
    office.store.warehouse.write_bytes(backup)
    assert office.withdraw(unsent=True).is_empty()
    assert office.run(dataset) == {"motor": "current", "fire": "none"}
    assert office.rows(KEPT) == [("motor", "2030")] and office.spent() == 1
    assert office.run_id == 4


def test_a_refund_is_not_advised_where_another_data_set_would_take_it(office, table):
    by_line = office.dataset(table(1), name="lines")
    by_region = by_line | {"name": "regions", "series": "region"}
    for _ in range(2):
        assert office.run(by_line, by_region, budget=1)["regions: north"] == "budget_spent"
        assert "--unsent" not in office.summary()
    office.run(by_region, budget=1)
    assert "--unsent" in office.summary()
