"""Runs that must not be published as they are, and what is said of them."""

import json
import os
import shutil
import socket
import sqlite3
import threading
import time
from contextlib import closing

import numpy as np
import pytest
import yaml


def cut(path, size):
    path.write_bytes(path.read_bytes()[:size])


def test_a_cut_file_is_held_until_it_is_accepted(
    evi, sql, config, tmp_path, inbox, events_of, ask_prefect, until
):
    path, claims = config(notify={"urls": [inbox.url]}), tmp_path / "claims.csv"
    evi("run", path)
    evi("status", path)
    assert inbox.messages == []
    before = sql("FROM tail_index"), sql("FROM privacy_ledger")

    cut(claims, claims.read_text().index(".", int(0.6 * claims.stat().st_size)) - 1)
    told = evi("run", path, "--set", "release.epsilon=0.5", code=1).stderr
    assert "--accept-changes" in told
    assert "2 series vanished since run 1: 'aviation', 'marine'" in told
    cut(claims, 300)
    evi("run", path, code=1)  # the held night is no baseline for this one
    assert (sql("FROM tail_index"), sql("FROM privacy_ledger")) == before
    assert [message["title"][-8:] for message in inbox.messages] == ["was held"] * 2
    assert "against 1,308 in the last good run" in inbox.messages[1]["message"]
    [status] = json.loads(evi("status", "--format", "json", code=1).stdout)
    assert (status["run_id"], status["status"], status["last_good_run"]) == (3, "held", 1)

    events = until(lambda: len(found := events_of(tmp_path / "evi-store")) == 3 and found, 30)
    assert events["evicore.series.vanished"]["payload"]["count"] == 2
    assert "--accept-changes" in events["evicore.run.held"]["payload"]["error"]
    held = {"id": {"any_": [sql("FROM runs")[1]["flow_run_id"]]}}
    [summary] = [a for a in ask_prefect("artifacts", flow_runs=held) if a["type"] == "markdown"]
    assert "Run 2 was held" in summary["data"]

    assert "2 series vanished" in evi("run", path, "--accept-changes").stderr
    assert [row["series"] for row in sql("FROM tail_index")] == ["motor"]
    assert len(inbox.messages) == 3
    assert "'marine'" in inbox.messages[2]["message"]
    evi("diff")
    assert "3 series" in evi("diff", "--max-move", 0.1, code=1).stderr


def test_a_price_that_moves_is_a_message_and_an_event(
    evi, config, tmp_path, inbox, events_of, until
):
    keys = {"risk": {"return_periods": 200}, "release": {"enabled": False}}
    path = config(notify={"urls": [inbox.url]}, **keys)
    for years in (10, 1):
        evi("run", path, "--set", f"exposure_years={years}")
    [message] = inbox.messages
    assert "moved in price since run 1, because the settings changed" in message["message"]
    event = until(lambda: events_of(tmp_path / "evi-store").get("evicore.series.price_moved"), 30)
    for change in event["payload"]["changes"]:
        assert change["detail"] == f"200-year claim: up {change['price_move']:.0%}"
        assert change["detail"] in message["message"]


def test_a_second_config_says_what_it_displaces_and_a_prune_spares_that(evi, sql, config, tmp_path):
    keys = yaml.safe_load(config(release={"enabled": False}).read_text())
    keys["datasets"][0]["name"] = "other"
    (tmp_path / "other.yaml").write_text(yaml.safe_dump(keys))
    evi("run", "nightly.yaml")
    first = sql("FROM tail_index")
    assert "displaces the data set 'book'" in evi("run", "other.yaml").stderr
    assert {row["dataset"] for row in sql("FROM tail_index")} == {"other"}
    assert "--drop-dataset" in evi("prune", "--keep-runs", 1).stderr
    assert sql("FROM tail_index_by_dataset") == first + sql("FROM tail_index")

    evi("prune", "--drop-dataset", "other", code=2)
    evi("prune", "--keep-runs", 1, "--drop-dataset", "book")
    assert sql("FROM tail_index_by_dataset") == sql("FROM tail_index")
    assert [run["run_id"] for run in sql("FROM runs")] == [2]
    assert "other.yaml made" in evi("run", "nightly.yaml", "--dataset", "other").stderr


def test_a_narrowed_run_draws_no_release(evi, sql, tmp_path, pareto):
    rows = [f"{2015 + place % 8}-06-30,{loss}" for place, loss in enumerate(pareto(2000, 1))]
    (tmp_path / "claims.csv").write_text("\n".join(["day,loss", *rows, ""]))
    (tmp_path / "a.yaml").write_text("datasets: [{path: claims.csv, amount: loss, date: day}]")
    told = evi("run", "a.yaml", "--set", "date_to=2018").stderr
    assert "--adhoc would have left the live results alone" in told
    assert (sql("SELECT n FROM tail_index"), sql("FROM privacy_ledger")) == ([{"n": 1000}], [])
    assert "--adhoc" not in evi("run", "a.yaml", "--set", "intervals.seed=1").stderr
    assert [spend["run_id"] for spend in sql("FROM privacy_ledger")] == [2]


def test_a_locked_source_is_read_once_it_is_free(evi, sql, tmp_path, pareto):
    with closing(sqlite3.connect(tmp_path / "claims.db", check_same_thread=False)) as writer:
        writer.execute("CREATE TABLE claims (loss REAL)")
        writer.executemany("INSERT INTO claims VALUES (?)", [(x,) for x in pareto(200, 1).tolist()])
        writer.commit()
        writer.execute("BEGIN EXCLUSIVE")
        writer.execute("INSERT INTO claims VALUES (1500)")

        def commit_late():
            while not (tmp_path / "evi-store" / "unpublished").exists():
                time.sleep(0.05)
            time.sleep(3)
            writer.commit()

        threading.Thread(target=commit_late, daemon=True).start()
        evi("run", "claims.db", "--amount", "loss", "--set", "table=claims")
    assert sql("SELECT n FROM tail_index") == [{"n": 201}]


def test_a_file_that_grows_while_it_is_read_is_read_again(evi, sql, config, tmp_path, monkeypatch):
    from tasks.ingest import read

    path, claims = config(release={"enabled": False}), tmp_path / "claims.csv"
    whole, prepare = claims.read_bytes(), read.prepare
    cut(claims, whole.index(b"marine"))

    def finish_the_export(*arguments, **options):
        if claims.stat().st_size < len(whole):
            claims.write_bytes(whole)
        return prepare(*arguments, **options)

    monkeypatch.setattr(read, "prepare", finish_the_export)
    evi("run", path)
    assert sql("SELECT claims FROM inputs") == [{"claims": 1308}]


def test_expectations_see_the_files_own_columns(evi, sql, tmp_path, pareto):
    losses = np.append(pareto(200, 1), 0.0)
    rows = [f"{'closed' if loss else 'open'},{loss}" for loss in losses]
    (tmp_path / "claims.csv").write_text("\n".join(["State,Loss", *rows, ""]))
    positive = {"expectation": "expect_column_values_to_be_between", "column": "Loss"}
    expectations = [
        {
            "expectation": "expect_table_columns_to_match_set",
            "kwargs": {"column_set": ["Loss", "State"]},
        },
        positive | {"kwargs": {"min_value": 1, "row_condition": 'col("State") == "closed"'}},
    ]
    setting = f"validation.expectations={json.dumps(expectations)}"
    evi("run", "claims.csv", "--amount", "Loss", "--set", setting)
    assert sql("SELECT observed FROM validations WHERE column_name = 'Loss'") == [
        {"observed": "0 of 200 rows are not as expected"}
    ]


def test_a_notifier_that_is_down_changes_nothing(evi, sql, config, tmp_path, inbox, caplog):
    with socket.create_server(("127.0.0.1", 0)) as closed:
        down = f"json://127.0.0.1:{closed.getsockname()[1]}"
    path, claims = config(notify={"urls": [down, inbox.url]}), tmp_path / "claims.csv"
    evi("run", path)
    cut(claims, claims.read_bytes().index(b"aviation"))
    assert "1 series vanished since run 1: 'aviation'" in evi("run", path).stderr
    assert "notify.urls[0] was not delivered" in caplog.text
    assert [message["type"] for message in inbox.messages] == ["warning"]


def test_a_broken_config_is_announced(evi, config, inbox):
    evi("run", config(notify={"urls": [inbox.url]}, retries="often"), code=2)
    [message] = inbox.messages
    assert "retries" in message["message"]


@pytest.mark.skipif(os.geteuid() or not shutil.which("setpriv"), reason="needs root and setpriv")
def test_a_group_that_cannot_be_kept_does_not_stop_publishing(
    evi, sql, start, config, tmp_path, inbox
):
    evi("run", config(notify={"urls": [inbox.url]}))
    results = tmp_path / "evi-store" / "results.duckdb"
    os.chown(results, -1, 54321)
    results.chmod(0o640)
    as_outsider = [shutil.which("setpriv"), "--bounding-set=-chown", "--inh-caps=-chown"]
    run = start("evi", "run", "nightly.yaml", through=as_outsider)
    told = run.communicate()[1]
    assert run.returncode == 0, told
    assert "could not keep its group (54321)" in told
    assert "group" in inbox.messages[0]["message"]
    assert sql("SELECT DISTINCT run_id FROM tail_index") == [{"run_id": 2}]
    assert results.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    "line",
    [
        "run nightly.yaml --adhoc --accept-changes",
        "run nightly.yaml --set schedule.timezone=UTC",
        "run nightly.yaml --set retention.keep_runs=3",
        "run nightly.yaml --set store=a --store b",
        "trigger --set store=a",
        "trigger --level 0.9 --set intervals.levels=0.8",
        "trigger --accept-changes --series motor",
    ],
)
def test_a_setting_that_would_not_be_used_is_refused(evi, config, tmp_path, line):
    config()
    assert "Usage:" in evi(*line.split(), code=2).stderr
