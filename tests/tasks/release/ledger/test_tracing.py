import polars as pl
import pytest

from tasks.errors import EviError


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
    assert set(office.run(second, budget=1).values()) == {"unclear"}
    assert set(office.run(second, budget=1, new_claims="second").values()) == {"released"}


def test_the_claims_outweigh_the_users_word(office, table):
    office.run(office.dataset(table(1)), budget=1)
    part = office.dataset(table(1).gather_every(3), "part.csv")
    assert set(office.run(part, budget=1, new_claims="part").values()) == {"budget_spent"}


def test_names_that_are_joined_late_add_up(office, table):
    one, other = office.dataset(table(1), "a.csv"), office.dataset(table(2), "b.csv")
    office.run(one, other)
    office.run(one, other, same_claims={"b": "a", "typo": "a"})
    assert "no effect for 'typo'" in office.summary()
    assert office.rows("SELECT DISTINCT spent FROM privacy_budget") == [(2,)]


def test_series_are_followed_when_respelled_split_and_replaced(office, table):
    claims = table(1, ("motor", "fire", "marine", "cyber"))
    office.run(office.dataset(claims), budget=1)
    split = pl.when(line="fire", region="north").then(pl.lit("wildfire")).otherwise("line")
    claims = (
        relabel(claims, motor="auto").with_columns(line=split).filter(pl.col("line") != "cyber")
    )
    assert office.run(office.dataset(pl.concat([claims, table(2, ["pets"])])), budget=1) == {
        "auto": "current",
        "fire": "current",
        "marine": "current",
        "wildfire": "budget_spent",
        "pets": "released",
    }
    assert office.export()["series"].to_list() == ["fire", "marine", "motor", "pets"]
    assert "did not have its series: 'cyber'" in office.notes


def test_a_series_that_is_respelled_and_revalued_at_once_is_unclear(office, table):
    office.run(office.dataset(table(1)))
    dataset = office.dataset(relabel(table(1), motor="auto").with_columns(paid="incurred"))
    assert office.run(dataset) == {"auto": "unclear", "fire": "current"}
    assert office.run(dataset, same_claims={"auto": "motor"})["auto"] == "current"


@pytest.mark.parametrize("keys", [{"id": "ref"}, {}])
def test_one_reclassified_claim_takes_its_cost_with_it(office, table, keys):
    claims = table(1, ["motor"])
    office.run(office.dataset(claims, **keys), budget=2)
    claims = pl.concat([claims, table(2, ["fire"])])
    office.run(office.dataset(claims, **keys), year=2031, budget=2)
    largest = claims.filter(line="motor")["paid"].max()
    moved = pl.when(paid=largest).then(pl.lit("fire")).otherwise("line")
    dataset = office.dataset(claims.with_columns(line=moved), **keys)
    assert office.run(dataset, year=2032, budget=2)["fire"] == "budget_spent"
