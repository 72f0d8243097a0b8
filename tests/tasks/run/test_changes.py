import numpy as np

from tasks.run.changes import Change, describe_changes


def test_a_run_records_what_changed_and_retention_leaves_that(night, rows, book, pareto):
    keys = {"release.enabled": False, "retention": {"keep_runs": 1, "after_run": True}}
    steady = {"steady": pareto(3000, 4), "small": pareto(100, 5)}
    night(book | steady, **keys)
    before = dict(rows("SELECT series, gamma FROM tail_index"))
    capped = np.minimum(book["marine"], np.quantile(book["marine"], 0.95))
    later = {"motor": book["motor"] ** 2 / 1000, "marine": capped, "small": pareto(5, 5)}
    night(steady | later, **keys)

    assert rows("SELECT run_id FROM runs") == [(2,)]
    found = {(series, kind): detail for _, _, series, kind, detail, _ in rows("FROM changes")}
    after = dict(rows("SELECT series, gamma FROM tail_index"))
    assert found["motor", "moved"] == f"{before['motor']:.3f} to {after['motor']:.3f}"
    assert found["small", "lost_interval"] == "too_few"
    assert {("aviation", "vanished"), ("marine", "flagged")} <= set(found)
    assert "steady" not in {series for series, _ in found}


def test_a_long_list_is_cut_and_a_name_stays_on_its_line():
    [line] = describe_changes([Change("book", f"a\n{n}", "vanished", None, 7) for n in range(25)])
    assert line.startswith("book: 25 series vanished since run 7: 'a\\n0', ")
    assert line.endswith("'a\\n9', and 15 more in the view `changes`.")
