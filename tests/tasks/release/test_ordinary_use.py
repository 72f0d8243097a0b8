"""Ordinary use that must neither understate a total nor waste the budget."""

import polars as pl
import pytest

from tasks.errors import EviError


def statuses(by_series):
    return set(by_series.values())


def with_line(claims, line, count):
    is_moved = pl.int_range(pl.len()) < count
    return claims.with_columns(line=pl.when(is_moved).then(pl.lit(line)).otherwise("line"))


@pytest.mark.parametrize(("label", "count"), [("Cyber", 300), ("", 1)])
def test_claims_that_are_mislabelled_for_a_night_stay_within_the_budget(
    office, table, label, count
):
    claims, terms = table(1, each=400), {"epsilon": 2}
    office.run(office.dataset(claims), **terms)
    night = office.run(office.dataset(with_line(claims, label, count)), **terms)
    assert night == {"motor": "current", "fire": "current", label or "(blank)": "none"}
    assert statuses(office.run(office.dataset(claims), year=2031, **terms)) == {"released"}
    assert statuses(office.run(office.dataset(claims), year=2032, **terms)) == {"budget_spent"}
    assert len(office.export(every=True)) == 4 == len(office.rows("FROM privacy_ledger"))
    assert office.stated_total == 4


def test_a_line_that_is_carved_out_as_the_index_moves_pays_for_its_past(office, table):
    def indexed(claims, year):
        return office.dataset(claims, date="day", inflation={"rate": 0.03, "to": year})

    office.run(indexed(table(1), 2030), epsilon=2)
    office.run(indexed(with_line(table(1), "fleet", 30), 2031), year=2031, epsilon=2)
    assert dict(office.export().select("series", "total_epsilon").rows())["fleet"] == 4
    assert office.stated_total == 4


def test_claims_that_close_at_new_amounts_pay_in_both_data_sets(office, table):
    def by_state(claims):
        whole = office.dataset(claims)
        return [
            whole | {"name": state, "filters": [{"column": "state", "include": state}]}
            for state in ("open", "closed")
        ]

    claims = table(1).with_columns(state=pl.Series(["open", "closed"] * 60))
    office.run(*by_state(claims), epsilon=2)
    assert office.spent() == 2  # within one draw no claim is in both
    closing = pl.int_range(pl.len()) % 4 == 0
    claims = claims.with_columns(
        state=pl.when(closing).then(pl.lit("closed")).otherwise("state"),
        paid=pl.when(closing).then("incurred").otherwise("paid"),
    )
    office.run(*by_state(claims), year=2031, epsilon=2)
    assert set(office.export()["total_epsilon"]) == {4} and office.stated_total == 4


def test_a_new_system_under_the_same_name_earns_no_new_budget(office, table):
    office.run(office.dataset(table(1), id="ref"), epsilon=4)
    migrated = table(1).with_columns(
        ref="N" + pl.col("ref").str.reverse(),
        line=pl.col("line").replace({"motor": "L01", "fire": "L02"}),
        paid=(pl.col("incurred") * 7.46).round(),
    )
    dataset = office.dataset(migrated, id="ref")
    assert statuses(office.run(dataset, epsilon=4)) == {"none"}
    assert statuses(office.run(dataset, year=2031, epsilon=4)) == {"budget_spent"}
    assert office.spent() == 4


def test_one_claims_line_changes_no_period_and_no_total(office, other_office, table):
    exports = []
    for company, moved in ((office, 0), (other_office, 1)):
        company.run(company.dataset(table(1), id="ref"), series=["motor"], budget=2)
        later = company.dataset(with_line(table(1), "fire", moved), id="ref")
        for year in (2031, 2032):
            company.run(later, year=year, series=["motor", "fire"], budget=2)
        exports.append(company.export(every=True).select("series", "period", "total_epsilon"))
    expected = [("fire", "2031", 2), ("motor", "2030", 2), ("motor", "2031", 2)]
    assert sorted(exports[0].rows()) == sorted(exports[1].rows()) == expected


def test_groupings_that_were_only_tried_are_refunded(office, table):
    dataset = office.dataset(table(1))
    for grouping in ([], ["region"], ["line", "region"], ["day"]):
        office.run(dataset | {"series": grouping})
    assert statuses(office.run(dataset)) == {"budget_spent"}
    assert "`evi withdraw --unsent`" in office.summary()
    office.withdraw(unsent=True)
    assert statuses(office.run(dataset)) == {"released"}
    office.export(every=True)
    assert office.stated_total == 1


def test_reindexing_each_january_costs_one_draw_a_year(office, table):
    def indexed(year):
        return office.dataset(table(1), date="day", inflation={"rate": 0.03, "to": year})

    office.run(indexed(2030))
    office.export()
    for year in (2031, 2032, 2033):
        office.run(indexed(year - 1), year=year)  # the first night of the year
        assert statuses(office.run(indexed(year), year=year)) == {"outdated"}
        assert "`evi withdraw --unsent`, then run again" in office.summary()
        office.withdraw(unsent=True)
        office.run(indexed(year), year=year)
        assert set(office.export()["period"]) == {str(year)}
    assert office.stated_total == 4


def test_a_redraw_that_cannot_be_paid_for_is_neither_advised_nor_made(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset, budget=1)
    sent = office.export()
    assert statuses(office.run(dataset | {"amount": "incurred"}, budget=1)) == {"outdated"}
    assert "--" not in office.summary() and "Raise release.budget" in office.summary()
    for asked in ({"dataset": "claims"}, {"series": ["motor"]}):
        with pytest.raises(EviError, match=r"Nothing was withdrawn.*ε = 2, above release.budget"):
            office.withdraw(redraw=True, **asked)
    office.run(dataset, budget=1)
    assert office.export().equals(sent)


def test_each_accident_year_has_a_budget_of_its_own(office, table):
    dataset = office.dataset(table(1), date="day")
    for year in (2020, 2021, 2022):
        latest = dataset | {"date_from": year, "date_to": year}
        assert statuses(office.run(latest, year=year + 1, budget=1)) == {"released"}
        assert len(office.export()) == 2 and office.stated_total == 1
    assert "Dates of loss are taken as fixed" in office.statement
    two_years = dataset | {"date_from": 2022, "date_to": 2023}
    assert statuses(office.run(two_years, year=2024, budget=1)) == {"budget_spent"}
