"""What an engineer sees of a night that went partly wrong, and takes away from a good one."""

import json
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

import polars as pl
import pytest

from tests.local_servers import NotInstalledError, program


def test_a_run_without_one_data_set_publishes_notifies_and_exits_with_1(
    evi, sql, config, inbox, tmp_path, events_of, until
):
    deltalake = pytest.importorskip("deltalake")
    rows = pl.read_csv(tmp_path / "claims.csv")
    for part in rows.iter_slices(700):
        deltalake.write_deltalake(tmp_path / "lake", part.to_arrow(), mode="append")
    datasets = [{"path": path, "amount": "loss"} for path in ("claims.csv", "lake")]
    path = config(datasets=datasets, on_dataset_failure="continue", notify={"urls": [inbox.url]})
    evi("run", path)
    deltalake.write_deltalake(tmp_path / "lake", rows.to_arrow(), mode="append")

    done = evi("run", path, code=1)
    assert "stale" in done.stdout
    [message] = inbox.messages
    for text in (done.stderr, message["message"]):
        assert "Data set 'lake': It has claims that seem to have been loaded twice" in text
    until(lambda: "evicore.dataset.failed" in events_of(tmp_path / "evi-store"), 60)
    evi("status", code=1)
    read = sql("SELECT delta_versions FROM inputs WHERE dataset = 'lake' ORDER BY run_id")
    assert [[*json.loads(row["delta_versions"]).values()] for row in read] == [[1], [2]]
    [run] = sql("SELECT libraries FROM latest_run")
    assert json.loads(run["libraries"])["numpy"] == version("numpy")

    evi("run", path, "--accept-changes")
    assert sql("FROM tail_index WHERE 'stale' IN flags") == []


def test_rows_are_written_to_parquet_with_their_types(evi, sql, config, store_run, store, tmp_path):
    dataset = {"path": str(tmp_path / "claims.csv"), "amount": "loss", "series": "line"}
    store_run(store, {"datasets": [dataset]})

    def write(query, *options, code=0):
        return evi("sql", query, "--store", store.folder, *options, code=code)

    write("FROM tail_index", "--format", "parquet", "--out", "index")
    written = pl.read_parquet(tmp_path / "index")
    assert written.to_dicts() == sql("FROM tail_index", "--store", store.folder)
    write("FROM absent", "--format", "parquet", "--out", "index", code=1)
    assert pl.read_parquet(tmp_path / "index").equals(written)
    write("FROM runs WHERE false", "--out", "runs.parquet")
    assert pl.read_parquet(tmp_path / "runs.parquet").schema["started_at"] == pl.Datetime
    write("FROM claims", "--warehouse", "--out", "all.csv")
    assert len(pl.read_csv(tmp_path / "all.csv")) == 1308
    assert (tmp_path / "all.csv").stat().st_mode & 0o077 == 0
    write("FROM runs", "--format", "parquet", code=2)
    write("FROM runs", "--out", store.results, code=2)
    assert "Cannot write" in write("FROM runs", "--out", "absent/a.csv", code=1).stderr


def test_systemd_accepts_the_manuals_unit(tmp_path):
    try:
        analyze = program("systemd-analyze", "systemd")
    except NotInstalledError as error:
        pytest.skip(str(error))
    manual = (Path(__file__).parents[2] / "docs" / "operations.md").read_text(encoding="utf-8")
    [unit] = re.findall(r"^```ini\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    (path := tmp_path / "evicore.service").write_text(unit)
    done = subprocess.run([analyze, "verify", path], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
