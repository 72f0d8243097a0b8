from datetime import date

import polars as pl
import pytest

from tasks.errors import ConfigError, EviError

SPENT = "SELECT series, spent FROM privacy_budget"
STATED = {"calibration": "public", "threshold": 2000, "gamma": 0.5, "k": 5}


def both(status):
    return {"motor": status, "fire": status}


def test_series_are_disjoint_and_groupings_add_up(office, table):
    claims = table(1)
    by_line = office.dataset(claims, name="lines")
    by_region = by_line | {"name": "regions", "series": "region"}
    assert set(office.run(by_line, by_region, budget=2).values()) == {"released"}
    office.dataset(pl.concat([claims, table(2, ["marine"])]))
    assert office.run(by_line, by_region, budget=2)["lines: marine"] == "none"
    assert "waits for the next draw of 'lines': 'marine'" in office.summary()
    assert set(dict(office.rows(SPENT)).values()) == {2}
    assert office.run(by_line | {"series": []}, budget=2) == {"all": "budget_spent"}


def test_one_name_in_two_groupings_is_two_series(office, table):
    claims = table(1).with_columns(region=pl.col("line").reverse())
    office.run(office.dataset(claims))
    assert office.run(office.dataset(claims, series="region")) == both("released")
    assert len(office.export(every=True)) == 2
    assert office.stated_total == 2


def test_data_sets_whose_filters_share_no_row_have_a_budget_each(office, table):
    whole = office.dataset(table(1), series=None, date="day")
    early = whole | {"name": "early", "date_to": "2020-12-31"}
    late = whole | {"name": "late", "date_from": "2021-01-01"}
    assert office.run(early, late, whole, budget=1) == {
        "early: all": "released",
        "late: all": "released",
        "claims: all": "budget_spent",
    }


def test_claims_that_pass_from_one_filter_to_the_other_are_followed(office, table):
    claims = table(1).with_columns(state=pl.lit("open"))

    def only(state, rows):
        return office.dataset(rows, name=state, filters=[{"column": "state", "include": state}])

    office.run(only("open", claims), budget=1)
    closed = only("closed", claims.with_columns(state=pl.lit("closed")))
    assert office.run(closed, budget=1) == both("budget_spent")


@pytest.mark.parametrize(("budget", "second_year", "total"), [(1, False, 2), (4, True, 4)])
def test_the_columns_of_a_wide_file_add_up(office, table, budget, second_year, total):
    wide = office.dataset(table(1), amount=["paid", "incurred"])
    assert list(office.run(wide, budget=budget).values()) == ["released"] * 4
    assert ("above release.budget" in office.summary()) == (budget == 1)
    later = set(office.run(wide, year=2031, budget=budget).values())
    assert later == {"released" if second_year else "budget_spent"}
    assert len(office.export()) == 4
    assert office.stated_total == total


def test_a_holdout_is_guarded_by_the_same_account(office, table):
    claims, holdout = table(1), {"stated": False, "calibration": "holdout"}
    office.run(office.dataset(claims, id="ref", filters=[{"column": "line", "include": "fire"}]))
    renamed = office.dataset(claims, "other.csv", id="ref")
    statuses = office.run(renamed, year=2031, **holdout)
    assert statuses == both("holdout_refused")
    office.withdraw(unsent=True)
    assert "holdout_refused" not in office.run(renamed, year=2031, **holdout).values()
    assert office.run(renamed | {"id": "day"}, year=2032, **holdout) == both("holdout_refused")


def test_wrong_figures_are_drawn_again_only_on_purpose_and_at_their_price(office, table):
    wrong = office.dataset(table(1))
    right = wrong | {"amount": "incurred"}
    office.run(wrong, budget=2)
    office.export()
    assert office.run(right, budget=2) == both("outdated")
    assert "(amount)" in office.summary() and "--redraw" in office.summary()
    office.withdraw("Motor", redraw=True)
    assert office.run(right, budget=2) == both("released")  # at the price of one
    assert office.run(right, budget=2) == both("current")
    [exported_id] = office.export(only=["motor"], every=True)["release_id"]
    assert dict(office.rows(SPENT)) == both(2)

    office.withdraw(str(exported_id))
    assert office.rows("FROM synthetic_exceedances WHERE series = 'motor'") == []
    with pytest.raises(EviError, match="withdrawn: 'motor'"):
        office.export(only=["motor"], every=True)
    with pytest.raises(ConfigError, match="no release 99"):
        office.withdraw("99")


def test_a_withdrawal_outlasts_a_restored_backup(office, table):
    dataset = office.dataset(table(1))
    office.run(dataset)
    backup = office.store.warehouse.read_bytes()
    office.withdraw("fire")
    office.store.warehouse.write_bytes(backup)
    assert office.run(dataset) == {"motor": "current", "fire": "withdrawn"}


def test_listed_series_are_released_whether_or_not_they_have_claims(office, table):
    dataset = office.dataset(table(1, ("motor", "secret")))
    assert office.run(dataset, series=["Motor", "Fire"]) == {
        "motor": "released",
        "secret": "unlisted",
    }
    before = office.export()
    assert before["series"].to_list() == ["Fire", "Motor"]
    assert "listed the series in advance" in office.statement
    office.dataset(pl.concat([table(1, ("motor", "secret")), table(2, ["fire"], 1)]))
    assert office.run(dataset, series=["Motor", "Fire"])["fire"] == "current"
    assert office.export().equals(before)
    assert office.run(dataset | {"series": []}, series=["Fire"]) == {"all": "unlisted"}
    with pytest.raises(ConfigError, match="no data set 'clams'"):
        office.run(dataset, series={"clams": ["Fire"]})


def test_a_unit_is_capped_across_its_series_and_every_draw_costs_it(office, table):
    # 50 claimants, each with 8 claims in either line, and 100 claims of nobody in particular.
    claimants = [f" C{n % 50}" if n % 2 else f"c{n % 50}" for n in range(400)] + [None] * 50
    claims = table(1, each=450).with_columns(claimant=pl.Series(claimants * 2))
    settings = {"stated": False, "unit": "Claimant", "unit_cap": 3, "epsilon": 100, "budget": 500}
    office.run(office.dataset(claims), **settings)
    [(kept,)] = office.rows("SELECT sum(noisy_n) FROM releases")
    assert kept == pytest.approx(50 * 3 + 100, abs=15)
    office.export()
    assert "Only its 3 largest claims" in office.statement

    more = office.dataset(pl.concat([claims, table(2, ["marine"]).with_columns(claimant=None)]))
    assert office.run(more, **settings)["marine"] == "none"
    office.withdraw("fire", redraw=True)
    assert office.run(more, **settings)["motor"] == "current"
    assert dict(office.rows(SPENT)) == {"motor": 200, "fire": 200, "marine": 200}


def test_a_sum_of_columns_is_one_amount(office, table):
    both_columns = {"sum": ["paid", "incurred"]}
    office.run(office.dataset(table(1), amount=both_columns))
    assert office.spent() == 1
    assert office.run(office.dataset(table(1))) == both("outdated")
    office.run(office.dataset(table(1), amount=[both_columns, "paid"]), year=2031)
    assert len(office.export()) == 4 and office.stated_total == 3


def test_a_data_set_that_is_left_out_spends_nothing_and_keeps_its_release(office, store_run, table):
    datasets = [office.dataset(table(1), "a.csv"), office.dataset(table(2), "b.csv")]
    keys = {"datasets": datasets, "release": STATED, "on_dataset_failure": "continue"}
    store_run(office.store, keys, today=date(2030, 1, 1))
    (office.folder / "b.csv").write_text("other,columns\n1,2\n")
    store_run(office.store, keys, today=date(2031, 1, 1))
    sent = office.export().select("dataset", "period", "total_epsilon").unique()
    assert sorted(sent.rows()) == [("a", "2031", 2), ("b", "2030", 1)]


def test_the_parts_of_a_source_wait_for_one_that_fails(office, store_run, table):
    parts = [
        office.dataset(table(1), name=line, filters=[{"column": "line", "include": line}])
        for line in ("motor", "fire")
    ]
    keys = {"release": STATED, "on_dataset_failure": "continue"}
    broken = [parts[0] | {"amount": "misspelt"}, parts[1]]
    store_run(office.store, keys | {"datasets": broken}, today=date(2030, 1, 1))
    assert office.spent() == 0
    store_run(office.store, keys | {"datasets": parts}, today=date(2030, 1, 2))
    assert len(office.export()) == 2 and office.stated_total == 1
