import json
import re

import httpx
import numpy as np
import polars as pl
import pytest

import evicore

INTERVALS = "SELECT * EXCLUDE (run_id) FROM latest_intervals ORDER BY series, k, method, level"


def task_names(api, flow_run_id):
    query = {"flow_runs": {"id": {"any_": [flow_run_id]}}}
    runs = httpx.post(f"{api}/task_runs/filter", json=query).json()
    return [run["name"] for run in runs if run["state_type"] == "COMPLETED"]


def test_norwegian_fire_is_stored_and_a_second_run_adds_a_version(evi, sql, shared_data):
    path = shared_data / "norwegian_fire.csv"
    result = evi("run", path, "--amount", "loss", "--series", "year")
    assert "9,181 rows read = 9,181 accepted" in result.stderr
    assert len(result.stdout.splitlines()) == 2 + 21
    claims = pl.read_csv(path)
    for row in sql("FROM tail_index"):
        top = claims.filter(year=int(row["series"]))["loss"].sort(descending=True).to_numpy()
        assert (row["status"], row["n"], row["threshold"]) == ("ok", len(top), top[row["k"]])
        assert row["hill"] == pytest.approx(np.log(top[: row["k"]] / top[row["k"]]).mean())
    by_threshold = sql("SELECT list(method) AS methods FROM intervals GROUP BY series, k")
    assert all({"ptb", "rptb"} <= set(row["methods"]) for row in by_threshold)
    assert sql("SELECT count(DISTINCT series) AS n FROM synthetic_exceedances")[0]["n"] >= 15
    assert {row["success"] for row in sql("FROM validations")} == {True}

    first = sql("FROM intervals_as_of(1) ORDER BY ALL")
    evi("run", path, "--amount", "loss", "--series", "year", "--level", "0.9")
    assert sql("FROM intervals_as_of(1) ORDER BY ALL") == first
    assert sql("SELECT DISTINCT run_id, level FROM tail_index") == [{"run_id": 2, "level": 0.9}]


def test_the_store_the_quick_answer_and_the_library_agree(evi, sql, config, book):
    evi("run", config())
    stored = sql("FROM tail_index")
    quick = json.loads(evi("ci", config(), "--format", "json").stdout)
    assert quick == [{name: row[name] for name in quick[0]} for row in stored]
    aviation, _, motor = stored
    expected = evicore.interval(book["motor"])
    assert (motor["gamma_lower"], motor["gamma_upper"]) == (expected.lower, expected.upper)
    assert (aviation["status"], aviation["gamma_lower"]) == ("too_few", None)
    assert aviation["reason"]


def test_task_runs_are_named_for_their_work_and_packing_or_row_order_changes_no_interval(
    evi, sql, config, tmp_path, prefect_api, until
):
    keys = {"intervals": {"engine": "monte_carlo"}, "release": {"enabled": False}}
    evi("run", config(**keys, workers=1, batch_size=3), "--store", "packed")
    pl.read_csv("claims.csv").sample(fraction=1, shuffle=True, seed=1).write_csv("claims.csv")
    evi("run", config(**keys, workers=3))
    assert sql(INTERVALS) == sql(INTERVALS, "--store", "packed")

    def are_named(store, *names):
        [run] = sql("FROM runs", "--store", store)
        expected = {"read book", "validate book", "load book", *names, "commit run 1"}
        return until(lambda: set(task_names(prefect_api, run["flow_run_id"])) == expected, 30)

    cells = sql("SELECT DISTINCT format('{}, k = {}', series, k) AS name FROM intervals")
    assert are_named("evi-store", "aviation", *(cell["name"] for cell in cells))
    assert are_named("packed", "aviation to motor (3 series)")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, ["claims.csv"]),
        ("", ["claims.csv", "empty"]),
        ("line,paid\nmotor,1\n", ["loss", "paid"]),
    ],
    ids=["missing file", "empty file", "missing column"],
)
def test_bad_input_stops_the_run_and_changes_no_result(evi, sql, config, tmp_path, content, words):
    evi("run", config())
    before = sql("FROM tail_index")
    (tmp_path / "claims.csv").unlink()
    if content is not None:
        (tmp_path / "claims.csv").write_text(content)
    result = evi("run", "nightly.yaml", code=1)
    assert all(word in result.stderr for word in words)
    assert result.stderr.count("Error") == 1
    assert "Traceback" not in result.output
    assert sql("FROM tail_index") == before
    assert [run["status"] for run in sql("FROM runs")] == ["completed", "failed"]


def test_a_blocking_expectation_stops_the_run_and_its_result_is_kept(evi, sql, config):
    result = evi("run", config(), "--set", "validation.min_rows=5000", code=1)
    assert "expect_table_row_count" in result.stderr
    assert len(sql("FROM validations WHERE NOT success")) == 1
    assert sql("FROM tail_index") == sql("FROM privacy_ledger") == []


def test_a_run_on_some_series_leaves_tail_index_alone(evi, sql, config):
    evi("run", config())
    before = sql("FROM tail_index")
    evi("run", config(), "--only", " MOTOR", "--level", "0.8")
    assert sql("FROM tail_index") == before
    assert sql("SELECT DISTINCT series, level FROM intervals_as_of(2)") == [
        {"series": "motor", "level": 0.8}
    ]
    assert "Did you mean 'motor'" in evi("run", config(), "--only", "motr", code=1).stderr


def test_no_claim_reaches_prefect_or_the_terminal(evi, sql, tmp_path, prefect_api, until):
    amounts = 7_700_000 + (np.random.default_rng(0).random(400) ** -0.5 * 1000).round(2)
    rows = [f"SECRET{place},<b>motor</b>,{amount}" for place, amount in enumerate(amounts)]
    path = tmp_path / "claims.csv"
    path.write_text("\n".join(["ref,line,loss", *rows, "SECRETX,motor,7712345.67 or so"]))
    options = [path, "--amount", "loss", "--series", "line", "--id", "ref"]
    told = evi("run", *options).output
    told += evi("run", *options, "--set", "max_rejected=0", code=1).output
    assert "7712345.67 or so" in (tmp_path / "evi-store" / "last-error.txt").read_text()
    path.write_text("\n".join(["ref,line,loss", *rows, rows[0]]))
    told += evi("run", *options, code=1).output

    runs = sql("FROM runs")
    ours = {"flow_runs": {"id": {"any_": [run["flow_run_id"] for run in runs]}}}
    until(lambda: "validate claims" in task_names(prefect_api, runs[0]["flow_run_id"]))
    kept = {
        kind: httpx.post(f"{prefect_api}/{kind}/filter", json=ours).text
        for kind in ("flow_runs", "task_runs", "artifacts")
    }
    logs = {"logs": {"flow_run_id": ours["flow_runs"]["id"]}}
    kept["logs"] = httpx.post(f"{prefect_api}/logs/filter", json=logs).text
    assert "rows read" in kept["logs"]
    artifacts = {artifact["type"]: artifact["data"] for artifact in json.loads(kept["artifacts"])}
    assert set(artifacts) >= {"progress", "markdown", "table"}
    shown, stored = json.loads(artifacts["table"])[0], sql("FROM tail_index")[0]
    assert (shown["series"], shown["gamma"]) == ("<b>motor</b>", round(stored["gamma"], 3))
    published = json.dumps([runs, sql("FROM validations"), sql("FROM inputs")])
    for text in (told, published, *kept.values()):
        assert not re.search(r"SECRET|\b7,?7\d\d,?\d{3}\.\d|7\.7\d+e", text)


def test_the_demo_shows_each_true_index_beside_its_interval(evi, tmp_path):
    result = evi("demo", "--format", "json")
    rows = json.loads(result.stdout)
    assert [row["status"] for row in rows].count("too_few") == 1
    covered = [r["gamma_lower"] < r["true_gamma"] < r["gamma_upper"] for r in rows if r["gamma"]]
    assert len(covered) == 7
    assert sum(covered) >= 6
    [rescued] = [row for row in rows if row["gamma"] and not row["robust_gamma"]]
    assert (rescued["n"], rescued["credibility_weight"] < 0.5) == (18, True)
    assert "only 18 claims" in result.stderr
    assert str(tmp_path / "evi-store" / "report.html") in result.stderr


def test_the_demo_stays_out_of_a_later_export_and_report(evi, config, tmp_path):
    from tasks.report.overview import Overview
    from tasks.store.layout import Store
    from tasks.store.snapshot import open_read_only

    evi("demo")
    evi("run", config())
    for options, datasets in (([], {"book"}), (["--all"], {"book", "demo"})):
        evi("export", "--format", "parquet", *options)
        assert set(pl.read_parquet("evi-export/releases.parquet")["dataset"]) == datasets
    with open_read_only(Store(tmp_path / "evi-store"), confidential=True) as warehouse:
        assert Overview(warehouse, None).previous is None


def test_the_demo_does_not_displace_real_results(evi, config):
    evi("run", config())
    assert "--store" in evi("demo", code=1).stderr
