import numpy as np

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
