import numpy as np
import polars as pl
import pytest

from tasks.run.ending.changes import Change, describe_changes
from tasks.store.warehouse import open_warehouse


def test_a_run_records_what_changed_and_retention_leaves_that(night, rows, book, pareto):
    keys = {"release.enabled": False, "retention": {"keep_runs": 1, "after_run": True}}
    steady = {"steady": pareto(3000, 4), "small": pareto(100, 5)}
    night(book | steady, **keys)
    before = dict(rows("SELECT series, gamma FROM tail_index"))
    capped = np.minimum(book["marine"], np.quantile(book["marine"], 0.95))
    later = {"motor": book["motor"] ** 2 / 1000, "marine": capped, "small": pareto(5, 5)}
    night(steady | later, **keys)

    assert rows("SELECT run_id FROM runs") == [(2,)]
    found = {(series, kind): detail for _, _, series, kind, detail, *_ in rows("FROM changes")}
    after = dict(rows("SELECT series, gamma FROM tail_index"))
    assert found["motor", "moved"] == f"{before['motor']:.3f} to {after['motor']:.3f}"
    assert found["small", "lost_interval"] == "too_few"
    assert {("aviation", "vanished"), ("marine", "flagged")} <= set(found)
    assert "steady" not in {series for series, _ in found}


def test_a_long_list_is_cut_and_a_name_stays_on_its_line():
    [line] = describe_changes([Change("book", f"a\n{n}", "vanished", None, 7) for n in range(25)])
    assert line.startswith("book: 25 series vanished since run 7: 'a\\n0', ")
    assert line.endswith("'a\\n9', and 15 more in the view `changes`.")


def test_a_change_says_why(night, rows, book):
    """Each night moves the γ of motor, for the cause beside it."""
    keys = {"release.enabled": False, "notify.max_move": 1e-9, "thresholds.recommend_k": 100}
    heavier = book | {"motor": book["motor"] ** 1.1}
    night(book, **keys)
    night(heavier, **keys)
    keys["thresholds.recommend_k"] = 150
    night(heavier, **keys)
    keys["floor"] = {"motor": 4000}
    night(book, **keys | {"thresholds.recommend_k": 40})
    causes = ["claims", "settings", "claims, settings"]
    moves = "SELECT cause FROM changes WHERE series = 'motor' AND change = 'moved'"
    assert [cause for (cause,) in rows(moves)] == causes
    assert rows("SELECT cause FROM run_diff(1, 4) WHERE series = 'motor'") == [("settings",)]


def test_an_upgrade_is_not_blamed_on_the_claims(night, rows, book, store):
    night(book, **{"release.enabled": False})
    with open_warehouse(store) as warehouse:  # as a release with another method left it
        warehouse.rows("UPDATE history.runs SET method_version = 0")
        warehouse.rows("UPDATE history.inputs SET settings_hash = NULL")
        warehouse.rows("UPDATE history.results SET fingerprint = 'old ' || fingerprint")
        warehouse.rows("UPDATE history.intervals SET gamma = gamma + 0.2")
    night(book, **{"release.enabled": False})
    [line] = describe_changes([Change(*row[1:]) for row in rows("FROM changes")])
    assert line.startswith("book: 2 series moved in γ since run 1, because the method's version")


def test_a_series_that_moves_with_its_group_says_so(night, rows, pareto):
    keys = {"headline": "robust", "credibility": True, "notify.max_move": 1e-9}
    book = {name: pareto(150, seed) for seed, name in enumerate("abcd")}
    night(book, **keys, **{"release.enabled": False})
    night(book | {"a": pareto(150, 0, gamma=0.7)}, **keys, **{"release.enabled": False})
    causes = dict(rows("SELECT series, cause FROM changes WHERE change = 'moved'"))
    assert causes == dict.fromkeys("bcd", "other_series") | {"a": "claims"}


def test_a_check_is_news_on_the_night_when_it_starts_to_fail(night, rows, book):
    def at_most(amount):
        rule = {"expectation": "expect_column_values_to_be_between", "column": "loss"}
        return rule | {"kwargs": {"max_value": amount}, "severity": "warn"}

    keys = {"validation.expectations": [at_most(1e6), at_most(1e7)], "release.enabled": False}
    for largest in (2e6, 2e6, 2e7, 1e5, 2e6):
        night({"motor": np.append(book["motor"], largest)}, **keys)
    found = rows("SELECT run_id, detail FROM changes WHERE change = 'check_failed'")
    detail = "expect_column_values_to_be_between (loss): 1 of 901 rows are not as expected"
    assert found == [(1, detail), (3, detail), (5, detail)]


LAYER = {"attachment": 10_000, "limit": 20_000}
PRICED = {"release.enabled": False, "exposure_years": 10, "risk.layers": LAYER}


def test_a_price_that_moves_is_told_by_its_share_and_its_cause(night, rows, book):
    night(book, **PRICED)
    night(book | {"marine": 2 * book["marine"]}, **PRICED)
    sql = "SELECT estimate FROM risk_measures WHERE measure = 'layer_per_year'"
    [(before,), (after,)] = rows(f"{sql} AND series = 'marine' ORDER BY run_id")
    assert describe_changes([Change(*row[1:]) for row in rows("FROM changes")]) == [
        "book: 1 series moved in price since run 1, because their claims changed: 'marine' "
        f"(20,000 xs 10,000, per year: up {after / before - 1:.0%}; 99% quantile: up 100%)."
    ]
    assert rows("SELECT series, price_move, cause FROM run_diff(1, 2)") == [
        ("marine", pytest.approx(after / before - 1), "claims")
    ]


def test_amounts_in_another_unit_show_no_move_of_gamma(night, rows, book):
    night(book, **PRICED)
    night({name: 3 * amounts for name, amounts in book.items()}, **PRICED)
    assert rows("SELECT DISTINCT move FROM run_diff(1, 2) WHERE status_after = 'ok'") == [(0,)]


@pytest.mark.parametrize(
    "risk",
    [
        {},
        {"layers": {"attachment": 1e9, "limit": 1e9}},  # out of the claims' reach
        {"layers": {"attachment": 0, "limit": 500}},  # which every claim uses up
    ],
)
def test_doubled_amounts_are_news_whatever_is_priced(night, rows, book, risk):
    keys = {"release.enabled": False, "exposure_years": 10, "risk": risk}
    night(book, **keys)
    night(book | {"marine": 2 * book["marine"]}, **keys)
    found = rows("SELECT series, detail FROM changes WHERE change = 'price_moved'")
    assert ("marine", "99% quantile: up 100%") in found
    assert not any(" xs " in detail or series != "marine" for series, detail in found)


@pytest.mark.parametrize("years", [10, None])
def test_claims_far_below_a_layer_are_no_news(night, rows, pareto, years):
    keys, motor = PRICED | {"exposure_years": years, "notify.max_move": 1e-6}, pareto(2000, 1)
    night({"motor": motor}, **keys)
    night({"motor": np.append(motor, np.linspace(10, 900, 2000))}, **keys)
    assert rows("SELECT change FROM run_diff(1, 2)") == [("moved",)]
    assert rows("FROM changes WHERE series IS NOT NULL") == []


@pytest.mark.parametrize(("attachment", "told"), [(20, False), (2, True)])
def test_claims_just_past_the_threshold_are_news_only_near_a_layer(
    night, rows, pareto, attachment, told
):
    motor = pareto(2000, 1)
    threshold = np.sort(motor)[-191]
    keys = {"risk.layers": {"attachment": attachment * threshold}, "notify.max_move": 1e-6}
    for more in (0, 100):
        amounts = np.append(motor, threshold * np.linspace(0.5, 1.3, more))
        night({"motor": amounts}, **keys, **{"release.enabled": False})
    assert bool(rows("FROM changes WHERE change = 'moved'")) == told


def test_a_flag_that_comes_and_goes_is_told_once(night, rows, pareto):
    smooth = pareto(900, 1)
    for amounts in (smooth, smooth.round(-2)) * 2:
        night({"motor": amounts}, **{"release.enabled": False})
    assert rows("SELECT run_id FROM tail_index_history WHERE 'ties' IN flags ORDER BY 1") == [
        (2,),
        (4,),
    ]
    assert rows("SELECT run_id FROM changes WHERE change = 'flagged'") == [(2,)]


def test_a_setting_that_moves_only_prices_is_named_as_the_cause(store, store_run, rows, pareto):
    path = store.folder.with_name("dated.csv")
    pl.DataFrame({"loss": pareto(900, 1), "year": [*range(2018, 2024)] * 150}).write_csv(path)
    dataset = {"path": str(path), "amount": "loss", "date": "year"}
    dataset["exposure"] = dict.fromkeys(range(2018, 2024), 1)
    for exposure, trend in ((1, 0), (2, 0), (2, 0.3)):
        keys = {"datasets": [dataset | {"next_exposure": exposure}], "release.enabled": False}
        store_run(store, keys | {"risk": {"layers": LAYER, "trend": trend}})
    found = rows("SELECT run_id, cause, price_move FROM changes WHERE change = 'price_moved'")
    assert found == [(2, "settings", pytest.approx(1, 0.01)), (3, "settings", found[1][2])]


def test_a_move_of_the_programme_is_a_change_of_its_data_set(night, rows, book):
    keys = {"release.enabled": False, "exposure_years": 10, "programme": {}, "max_loss": 1e6}
    night(book, **keys)
    night(book, **keys | {"exposure_years": 5})
    changes = [Change(*row[1:]) for row in rows("FROM changes")]
    assert {(change.series, change.change) for change in changes} == {(None, "programme_moved")}
    [line] = describe_changes(changes)
    assert line.startswith("book: the programme moved since run 1, because the settings changed (")
    assert "gross, mean year: up 100%" in line
    assert rows("SELECT series, change FROM run_diff(1, 2)") == [(None, "price_moved")]
