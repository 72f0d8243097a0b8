import csv
import json
import os
import subprocess
import sys

import pytest

from tasks.config.load import load_model
from tasks.config.study import Study
from tasks.study.simulate import blocks, simulate
from tasks.study.summarise import summarise
from tasks.study.targets import read_targets

CONFIG = """
laws: [pareto, student_t]
sizes: [60, 500]
methods: [rptb, para]
k: 30
draws: 200
"""


@pytest.fixture
def evi_study(tmp_path):
    (tmp_path / "study.yaml").write_text(CONFIG)

    def run(*arguments):
        command = [sys.executable, "-c", "from flows.cli import main; main()", "study", *arguments]
        env = {name: value for name, value in os.environ.items() if "PREFECT" not in name}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


@pytest.mark.slow
def test_the_flow_gives_what_the_plain_functions_give(evi_study, tmp_path):
    execution = ["--set", "batch_size=1", "--set", "workers=2"]
    done = evi_study("study.yaml", "--samples", "210", *execution, "--format", "json")
    assert done.returncode == 0, done.stderr
    rows = json.loads(done.stdout)

    study = load_model(Study, tmp_path / "study.yaml")
    cells = [
        cell
        for law in read_targets(study)
        for n in study.sizes
        for cell in summarise(study, law, n, [simulate(blocks(law, n, 210), study)])
    ]
    measures = ("law", "n", "samples", "coverage", "mean_length", "median_log_ratio", "failed")
    assert [[row[name] for name in measures] for row in rows] == [
        [getattr(cell, name) for name in measures] for cell in cells
    ]
    assert f"{sum(cell.failed for cell in cells)} of 1,680 intervals failed" in done.stderr
    with (tmp_path / "evi-study" / "coverage.csv").open(encoding="utf-8") as file:
        stored = [float(row["coverage"]) for row in csv.DictReader(file)]
    assert stored == [row["coverage"] for row in rows]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["study.yaml", "--set", "method=ptb"], "Did you mean 'methods'"), (["no.yaml"], "no.yaml")],
)
def test_a_bad_config_stops_before_any_work(evi_study, tmp_path, arguments, message):
    done = evi_study(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "evi-study").exists()
