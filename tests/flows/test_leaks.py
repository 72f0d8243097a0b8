"""No claim and no secret gets outside the store's confidential files, however a run fails."""

import base64
import contextlib
import json
import os
import re
import signal
import time
from pathlib import Path

import duckdb
import pytest
import yaml

AMOUNT, ID, SECRET = "7654321.09", "MARKEDID77", "hunter2marked"
MARKS = re.compile(rb"7[,. ]?654[,. ]?321|MARKEDID77|hunter2marked", re.IGNORECASE)
CONFIDENTIAL = ("warehouse.duckdb", "last-error.txt")


def decodings(data):
    """The bytes, and whatever base64 hides in them: Prefect stores its pickles so."""
    yield data
    for blob in re.findall(rb"[A-Za-z0-9+/]{24,}={0,2}", data.replace(b"\\n", b"")):
        with contextlib.suppress(ValueError):
            yield base64.b64decode(blob + b"==")


def leaks(places):
    return [name for name, data in places.items() if any(map(MARKS.search, decodings(data)))]


def published(path):
    with duckdb.connect(path, read_only=True) as results:
        tables = results.sql("SELECT table_name FROM duckdb_tables()").fetchall()
        return repr([results.sql(f"FROM history.{name}").fetchall() for (name,) in tables])


def test_the_search_finds_a_claim_in_a_stored_exception():
    import pickle

    stored = json.dumps({"result": base64.encodebytes(pickle.dumps(ValueError(ID * 3))).decode()})
    assert ID not in stored
    assert leaks({"pickle": stored.encode()}) == ["pickle"]


@pytest.fixture
def failures(tmp_path, pareto, monkeypatch):
    """Each kind of failure: the file's text, config keys, and what goes wrong inside."""
    rows = [f"{ID}-0,2020-01-01,{AMOUNT}"]
    rows += [f"C{place},2020-01-01,{loss}" for place, loss in enumerate(pareto(300, 1))]
    good = ["ref,day,loss", *rows]

    def quote_a_claim(*_):
        raise ValueError(f"cannot use {ID}, {AMOUNT} with {SECRET}")

    def stop(*_):
        try:
            quote_a_claim()
        except ValueError:
            signal.raise_signal(signal.SIGTERM)

    def hang(*_):
        try:
            quote_a_claim()
        except ValueError:
            time.sleep(60)

    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    at_most = {"expectation": "expect_column_max_to_be_between", "column": "loss"}
    inside = "tasks.run.stages.series_of"
    return {
        "good": (good, {}, None),
        "no header": (rows, {}, None),
        "bad amount": ([*good, f"{ID},2020-01-01,{AMOUNT} or so"], {"max_rejected": 0}, None),
        "bad date": ([*good, f"{ID},{ID},{AMOUNT}"], {"max_rejected": 0, "date_from": 2000}, None),
        "long row": ([*good, f"{ID},2020-01-01,1,{AMOUNT}"], {"max_rejected": 0}, None),
        "repeated id": ([*good, rows[0]], {}, None),
        "expectation": (
            good,
            {"validation.expectations": [at_most | {"kwargs": {"max_value": 1}}]},
            None,
        ),
        "held": (good[:50], {}, None),
        "stale": (good, {"validation.max_age_hours": 1e-9}, None),
        "wrong key": (good, {"notify.url": f"json://127.0.0.1/{SECRET}"}, None),
        "task": (good, {}, (inside, quote_a_claim)),
        "worker": (
            good,
            {"intervals.seed": 1},
            ("tasks.analysis.pieces.fit_all", quote_a_claim),
        ),
        "flow": (good, {}, ("flows.pipeline.plan_releases", quote_a_claim)),
        "disk": (good, {}, ("tasks.run.record.Run.complete", fill_the_disk)),
        "signal": (good, {}, (inside, stop)),
        "timeout": (good, {"timeout_minutes": 0.02}, (inside, hang)),
    }


def test_no_failure_lets_a_claim_or_a_secret_out(
    evi, sql, failures, tmp_path, inbox, shared_server, ask_prefect, until, monkeypatch, caplog
):
    monkeypatch.setenv("HOOK", f"{inbox.url}/{SECRET}")
    dataset = {"path": "claims.csv", "amount": "loss", "id": "ref", "date": "day"}
    config = {"datasets": [dataset], "retries": 0, "notify": {"urls": ["${HOOK}"]}}
    Path("a.yaml").write_text(yaml.safe_dump(config | {"release": {"enabled": False}}))
    places = {}
    for name, (lines, keys, fault) in failures.items():
        Path("claims.csv").write_text("\n".join([*lines, ""]))
        if name != "task":  # which has the variable; the others have the secret written out
            keys = {"notify.urls": [os.environ["HOOK"]], **keys}
        options = [f"--set={key}={json.dumps(value)}" for key, value in keys.items()]
        code = {"good": 0, "wrong key": 2, "signal": 130}.get(name, 1)
        with monkeypatch.context() as patch:
            if fault:
                patch.setattr(*fault)
            places[name] = evi("run", "a.yaml", *options, code=code).output.encode()
        if name == "task":
            assert AMOUNT in Path("evi-store/last-error.txt").read_text()
    assert len(inbox.messages) == len(failures) - 1

    last = {"id": {"any_": [sql("FROM runs")[-1]["flow_run_id"]]}}
    until(lambda: len(ask_prefect("task_runs", flow_runs=last)) == 2, 30)
    homes = [shared_server.log.parent, Path(os.environ["PREFECT_HOME"]), tmp_path / "evi-store"]
    files = [file for home in homes for file in home.rglob("*") if file.is_file()]
    assert {"prefect.db", "storage"} <= {part for file in files for part in file.parts}
    places |= {file: file.read_bytes() for file in files if file.name not in CONFIDENTIAL}
    places["published"] = published("evi-store/results.duckdb").encode()
    places["notifications"] = json.dumps(inbox.messages).encode()
    places["log"] = caplog.text.encode()
    assert leaks(places) == []

    evi("report")
    assert SECRET not in Path("evi-store/report.html").read_text()
