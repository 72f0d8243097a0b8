import polars as pl
import pytest

from tasks.errors import EviError
from tasks.release.ledger.claim_sets import ClaimSets


def relabel(claims, **names):
    return claims.with_columns(pl.col("line").replace(names))


def test_a_renamed_and_grown_data_set_keeps_its_releases_and_another_book_gets_its_own(
    office, table
):
    claims = table(1)
    office.run(office.dataset(claims, "claims_2026-03.csv"), budget=1)
    ids = office.export()["release_id"]
    grown = office.dataset(pl.concat([claims, table(2, each=10)]), "claims_2026Q1.csv")
    assert set(office.run(grown, budget=1).values()) == {"current"}
    assert office.export()["release_id"].equals(ids)
    assert set(office.run(grown, year=2031, budget=1).values()) == {"budget_spent"}
    assert set(office.run(office.dataset(table(3), "other.csv"), budget=1).values()) == {"released"}
    assert len(office.export()) == 2 and len(office.export(every=True)) == 4
    assert office.stated_total == 1


def test_a_name_that_is_pointed_at_another_book_no_longer_describes_its_releases(office, table):
    office.run(office.dataset(table(1), "trial.csv", name="book"))
    assert set(office.run(office.dataset(table(2), name="book")).values()) == {"outdated"}
    with pytest.raises(EviError, match="its source"):
        office.export()
    assert 'same_claims: {"book": "book"}' in office.summary()
    told = office.run(office.dataset(table(2), name="book"), same_claims={"book": "book"})
    assert set(told.values()) == {"current"}


@pytest.mark.parametrize(
    ("answer", "status"),
    [({"same_claims": {"dollars": "claims"}}, "current"), ({"new_claims": "dollars"}, "released")],
)
def test_where_the_claims_cannot_tell_a_key_settles_it(office, table, answer, status):
    claims = table(1)
    office.run(office.dataset(claims), budget=1)
    converted = office.dataset(claims.with_columns((pl.col("paid") * 1.1).round(2)), "dollars.csv")
    assert set(office.run(converted, budget=1).values()) == {"unclear"}
    assert office.rows("SELECT DISTINCT status FROM tail_index") == [("ok",)]
    assert 'release.same_claims: {"dollars": "claims"}' in office.summary()
    assert set(office.run(converted, budget=1, **answer).values()) == {status}


def test_another_book_under_the_same_path_does_not_inherit_the_releases(office, table):
    office.run(office.dataset(table(1), name="first"), budget=1)
    second = office.dataset(table(2), name="second")
    assert set(office.run(second, budget=1).values()) == {"outdated"}
    assert 'release.new_claims: ["second"]' in office.summary()
    assert set(office.run(second, budget=2, new_claims="second").values()) == {"released"}
    assert office.spent() == 2  # they share a source


def test_the_claims_outweigh_the_users_word(office, table):
    office.run(office.dataset(table(1)), budget=1)
    part = office.dataset(table(1).gather_every(3), "part.csv")
    assert set(office.run(part, budget=1, new_claims="part").values()) == {"budget_spent"}


def test_names_that_are_joined_late_add_up(office, table):
    one, other = office.dataset(table(1), "a.csv"), office.dataset(table(2), "b.csv")
    office.run(one, other)
    office.run(one, other, same_claims={"b": "a", "typo": "a"})
    assert "no effect for 'typo'" in office.summary()
    assert "'a' from 1 to 2" in office.summary()
    assert office.rows("SELECT DISTINCT spent FROM privacy_budget") == [(2,)]


def test_a_respelled_series_waits_unless_it_is_given_its_former_release(office, table):
    office.run(office.dataset(table(1)))
    dataset = office.dataset(relabel(table(1), motor="auto"))
    assert office.run(dataset) == {"auto": "none", "fire": "current"}
    assert office.run(dataset, same_claims={"auto": "motor"})["auto"] == "current"
    assert office.run(dataset, year=2031) == {"auto": "released", "fire": "released"}
    assert office.spent() == 2


def test_a_book_reaches_through_a_config_that_drew_nothing(office, table):
    office.run(office.dataset(table(1), "old.csv", name="motor"), budget=1)
    office.run(office.dataset(table(2), "new.csv", name="motor"), enabled=False)
    renamed = office.dataset(table(2), "new.csv", name="fleet")
    assert set(office.run(renamed, budget=1).values()) == {"budget_spent"}


def test_a_quiet_night_reads_no_released_claim(office, table, monkeypatch):
    datasets = office.dataset(table(1), "a.csv"), office.dataset(table(2), "b.csv")
    office.run(*datasets)
    monkeypatch.delattr(ClaimSets, "of")
    assert set(office.run(*datasets).values()) == {"current"}
