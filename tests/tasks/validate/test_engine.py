import subprocess
import sys

import pytest

PROGRAM = """
import polars as pl
from tasks.validate.engine import evaluate, preload

preload()
even = {"values": [1, 2], "weights": [0.5, 0.5]}
name = "expect_column_kl_divergence_to_be_less_than"
for values in ([1, 2] * 10, [1] * 19 + [2]):
    arguments = {"column": "x", "partition_object": even, "threshold": 0.1}
    verdict = evaluate(name, arguments, pl.DataFrame({"x": values}))
    print(verdict.success, verdict.error)
import sqlalchemy
from scipy.stats import norm
"""


@pytest.mark.slow
def test_the_libraries_that_are_left_out_at_the_start_come_when_they_are_needed():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()) == (0, ["True None", "False None"])
