"""Ordinary use that must neither understate a total nor waste the budget."""

import re

import polars as pl
import pytest

from tasks.errors import EviError
from tasks.release import stage


def refusal(office, **options):
    with pytest.raises(EviError, match="Nothing was exported") as raised:
        office.export(**options)
    return str(raised.value)


def test_trying_settings_is_free_and_going_back_draws_nothing(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    office.run(dataset | {"series": "region"}, epsilon=2)
    assert set(office.run(dataset).values()) == {"current"}
    assert office.rows("SELECT DISTINCT spent, drawn_epsilon FROM privacy_budget") == [(0, 3)]
    office.run(dataset, epsilon=3)
    office.run(dataset)
    assert office.rows("SELECT max(epsilon) FROM releases WHERE latest AND series = 'fire'") == [
        (1,)
    ]
    for _ in range(2):
        office.export(every=True)
        assert office.stated_total == 1


def test_each_accident_year_has_a_budget_of_its_own(office, table):
    dataset = office.dataset(table(1), date="day")
    for year in (2020, 2021):
        office.run(dataset | {"date_from": year, "date_to": year}, budget=1)
        assert len(office.export()) == 2 and office.stated_total == 1
    assert "Dates of loss are taken as fixed" in office.statement
    office.run(dataset | {"date_from": 2021, "date_to": 2023}, budget=1)
    assert "ε = 2, above" in refusal(office)
    office.run(dataset | {"date_from": 2022}, budget=1, unit="ref")
    assert "ε = 2, above" in refusal(office)


def test_new_claims_are_the_senders_word_on_what_was_there_by_then(office, table):
    first, second = (office.dataset(table(n), f"{n}.csv") for n in (1, 2))
    office.run(first, epsilon=3)
    office.export()
    office.run(first, second, epsilon=2)
    assert 'add `new_claims: ["1", "2"]`' not in refusal(office)  # '1' would be at 5 all the same
    office.run(second, epsilon=3)
    assert "Only if no claim is in two of '1', '2', add `new_claims: [\"2\"]`" in refusal(office)
    office.run(first, second, epsilon=3, new_claims="2")
    assert len(office.export()) == 4 and office.stated_total == 3
    assert "the sender's word" in office.statement and "with them: '2'." in office.statement
    office.run(second | {"name": "again"}, epsilon=3, new_claims=["1", "2"])
    assert "ε = 6, above" in refusal(office)


def test_each_way_out_of_an_export_over_the_budget_works(office, table):
    by_line = office.dataset(table(1), name="by line")
    both = by_line, by_line | {"name": "by region", "series": "region"}
    office.run(*both, budget=3)
    office.export()
    office.run(*both, year=2031, budget=3)
    said = refusal(office, out="refused")
    assert not (office.folder / "refused").exists() and office.spent() == 2
    assert "`evi export --dataset 'by line'`" in said and "`epsilon: 0.5`" in said
    assert set(office.export(datasets=["by line"])["period"]) == {"2031"}
    assert "`evi export --paid`" in refusal(office, datasets=["by region"])
    assert sorted(office.export(paid=True)["period"]) == ["2030", "2030", "2031", "2031"]
    office.run(*both, year=2031, budget=float(re.search(r"`budget: (\S+)`", said)[1]))
    assert len(office.export()) == 4 and office.stated_total == 4


def test_some_amount_columns_can_go_where_all_would_not(office, table):
    dataset = office.dataset(table(1), series=None, amount=["paid", "incurred"])
    terms = {"budget": 3, "series": None}
    office.run(dataset, **terms)
    office.export()
    office.run(dataset, year=2031, **terms)
    assert "`evi export --dataset claims --series incurred`" in refusal(office)
    assert len(office.export(datasets=["claims"], series=["incurred"])) == 1
    assert office.stated_total == 3


def test_a_draw_is_paid_for_even_if_nothing_of_it_may_go(office, table):
    large = office.dataset(table(1, ["motor"], 200), "large.csv")
    small = office.dataset(table(2, ["Smith"], 1), "small.csv")
    office.run(large, small, stated=False, epsilon=40, budget=80)
    assert office.export(series=["motor"])["series"].to_list() == ["motor"]
    assert office.stated_total == 80 and "delta = 8e-07" in office.statement


def test_one_claim_changes_no_name_period_or_total(office, other_office, table):
    exports = []
    for company, capitals in ((office, 100), (other_office, 101)):
        line = ["MOTOR"] * capitals + ["Motor"] * (201 - capitals)
        claims = table(1, ["motor"], 201).with_columns(line=pl.Series(line))
        company.run(company.dataset(claims), series=None, epsilon=40, budget=40)
        releases = company.export().select("series", "period", "total_epsilon")
        exports.append((releases.rows(), company.statement))
    assert exports[0] == exports[1] and exports[0][0] == [("motor", "2030", 40)]


@pytest.fixture
def given(monkeypatch):
    """The series that the mechanism gets."""
    seen, draw = [], stage.draw_releases
    monkeypatch.setattr(stage, "draw_releases", lambda s, *a: seen.extend(s) or draw(s, *a))
    return seen


def test_a_release_has_the_amounts_as_reported(office, table, given):
    claims, factors = table(1), {"amounts": [3, 2, 1.5], "as_of": 2022}
    dataset = office.dataset(claims, series=None, date="day", development=factors)
    office.run(dataset)
    assert sorted(given[0].amounts) == sorted(claims["paid"])
    assert (given[0].development, given[0].prior, given[0].history) == (None, None, None)
    assert office.run(dataset | {"development": factors | {"amounts": 2}}) == {"all": "current"}


def test_a_unit_is_capped_across_the_series_of_a_draw(office, given):
    rows = {"fire": [(9, "a"), (7, "A"), (2, "b")], "wind": [(8, "a"), (6, "a"), (5, ""), (1, "")]}
    claims = pl.DataFrame(
        [(line, paid, 10 * paid, who) for line in rows for paid, who in rows[line]],
        ["line", "paid", "incurred", "who"],
        orient="row",
    )
    dataset = office.dataset(claims, amount=["paid", "incurred"], totals="keep", limit=80)
    names = ["fire / paid", "hail / paid", "wind / paid", "wind / incurred"]
    office.run(dataset, series=names, unit="who", unit_cap=2)
    assert [one.amounts.tolist() for one in given] == [[9, 2], [], [8, 5, 1], [80, 60, 50, 10]]
    assert [one.censored.sum() for one in given] == [0, 0, 0, 1]


def test_no_spelling_decides_which_of_a_units_equal_claims_counts(office, other_office, given):
    for company, wind in ((office, "Wind"), (other_office, "wind")):
        claims = pl.DataFrame({"line": ["fire", wind], "paid": 5, "who": "a"})
        company.run(company.dataset(claims), series=None, unit="who")
    assert len({one.name.lower() for one in given if len(one.amounts)}) == 1


def test_the_statement_names_the_unit_of_the_releases_that_go(office, table):
    office.run(office.dataset(table(1), "former.csv"), unit="region", unit_cap=2)
    office.run(office.dataset(table(2)), unit="ref")
    office.export(every=True, datasets=["former"])
    assert "one value of 'region', of which only the 2 largest" in office.statement
    assert "'ref'" not in office.statement and "total covers a unit" in office.statement
    office.export()
    assert "total holds for one claim only" in office.statement


def test_windows_on_valuation_dates_save_nothing(office, table):
    moves = pl.concat(table(1).with_columns(day=pl.date(y, 12, 31)) for y in (2020, 2021, 2022))
    history = {"id": "ref", "date": "day", "development": {"valuation": "day", "movements": True}}
    for total, year in enumerate((2021, 2022), 1):
        office.run(office.dataset(moves, **history, date_from=year, date_to=year, as_of=year))
        office.export()
        assert office.stated_total == total


@pytest.mark.parametrize(("shared", "combine"), [(3, "sum"), (60, None)])
def test_a_claim_in_two_series_goes_only_as_a_unit(office, table, shared, combine):
    claims = table(1, ["motor"])
    recoded = claims.head(shared).with_columns(line=pl.lit("fire"))
    claims = pl.concat([claims, recoded, table(2, ["fire"], 60 - shared)])
    dataset = office.dataset(claims, id="ref", date="day", combine=combine)
    office.run(dataset)
    assert re.search('in several series.*add `unit: "ref"` under `release`', refusal(office))
    office.run(dataset, unit="ref")
    assert len(office.export()) == 2 and office.stated_total == 1


@pytest.mark.parametrize("amount", ["paid", ["paid", "incurred"]])
def test_series_may_each_number_their_own_claims(office, table, amount):
    claims = table(1).with_columns(ref=pl.int_range(pl.len()).over("line"))
    dataset = office.dataset(claims, id="ref", date="day", amount=amount)
    office.run(dataset, series=["fire", "fire / paid"])
    assert len(office.export()) and office.stated_total == 1


def test_a_listed_series_with_no_claims_is_drawn_under_a_unit(office, table):
    office.run(office.dataset(table(1)), series="hail", unit="ref")
    assert office.export()["series"].to_list() == ["hail"]
