def test_a_withdrawn_release_stays_paid_for_and_is_never_sent_again(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    office.export()
    office.withdraw("MOTOR")
    assert office.run(dataset) == {"motor": "withdrawn", "fire": "current"}
    assert office.export(every=True)["series"].to_list() == ["fire"]
    assert "'motor' of 'claims', as it was withdrawn" in office.notes and office.spent() == 1

    office.withdraw("motor", redraw=True)
    assert set(office.run(dataset).values()) == {"released"}
    assert set(office.run(dataset).values()) == {"current"}
    assert len(office.export()) == 2 and office.stated_total == 2


def test_exports_withdrawals_and_run_ids_outlast_a_restored_backup(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    backup = office.store.warehouse.read_bytes()
    office.run(dataset)
    office.export(series=["motor"])
    office.withdraw("fire")
    office.store.warehouse.write_bytes(backup)
    assert office.run(dataset) == {"motor": "current", "fire": "withdrawn"}
    assert (office.spent(), office.run_id) == (1, 3)


def test_every_data_set_named_is_withdrawn(office, table):
    office.run(*(office.dataset(table(1), name=name) for name in "abc"))
    assert sorted(office.withdraw(datasets=["a", "B"])["dataset"]) == ["a", "a", "b", "b"]
    assert set(office.export()["dataset"]) == {"c"}
